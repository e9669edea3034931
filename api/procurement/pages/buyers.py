"""Registering, changing and removing buyers."""

from typing import Any

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import allow
from api.context import database
from api.procurement.pages.forms import REFUSALS, filled, page, posted, refused, whole
from api.web.forms.form import Form
from api.web.pages import see_other
from api.web.paging import asked_page
from catalog.procurement.offers.suppliers import suppliers_by_name
from catalog.procurement.punchout import buyers
from selector.quantities.fields import read

routes = Blueprint("web_buyers", __name__)


_FIELDS = [name for name in buyers.NewBuyer.model_fields if name != "supplier"]


def _supplier_names() -> dict[int, str]:
    with database().reading() as connection:
        return {it["id"]: it["name"] for it in suppliers_by_name(connection).values()}


def _posted() -> dict[str, Any]:
    return posted(*_FIELDS) | {"supplier_id": whole(request.form.get("supplier_id"))}


@routes.get("/buyers")
@allow("admin")
def listing(form: Form | None = None) -> Response:
    paging = asked_page()
    with database().reading() as connection:
        listed, total = buyers.list_buyers(connection, paging)
    context = {"buyers": listed, "total": total, "paging": paging}
    return page("buyers", form, suppliers=_supplier_names(), **context)


@routes.post("/buyers")
@allow("admin")
def create() -> Response:
    given = {name: value for name, value in _posted().items() if value is not None}
    try:
        buyers.add_buyer(database(), read(buyers.NewBuyer, given))
    except REFUSALS as error:
        return listing(refused(error))
    return see_other(".listing")


@routes.get("/buyers/<id:buyer_id>")
@allow("admin")
def edit(buyer_id: int, form: Form | None = None) -> Response:
    with database().reading() as connection:
        buyer = buyers.get_buyer(connection, buyer_id)
    names = _supplier_names()
    if buyer["supplier_id"]:
        names.setdefault(buyer["supplier_id"], "A supplier that was removed")
    return page("buyer", form or filled(buyer), buyer=buyer, suppliers=names)


@routes.post("/buyers/<id:buyer_id>")
@allow("admin")
def change(buyer_id: int) -> Response:
    given = _posted()
    if given["secret"] is None:
        del given["secret"]
    try:
        buyers.change_buyer(database(), buyer_id, read(buyers.BuyerChange, given))
    except REFUSALS as error:
        return edit(buyer_id, refused(error))
    return see_other(".listing")


@routes.post("/buyers/<id:buyer_id>/remove")
@allow("admin")
def remove(buyer_id: int) -> Response:
    buyers.remove_buyer(database(), buyer_id)
    return see_other(".listing")
