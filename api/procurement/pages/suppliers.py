"""Listing and editing suppliers."""

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.procurement.pages.forms import REFUSALS, filled, page, posted, refused, seen
from api.web.forms.form import Form
from api.web.pages import see_other
from api.web.paging import asked_page
from catalog.procurement.offers import suppliers
from selector.quantities.fields import read

routes = Blueprint("web_suppliers", __name__)

SUPPLIER = "/suppliers/<id:supplier_id>"


def _body() -> suppliers.SupplierBody:
    given = posted("name", "vendor_number", "email", "note")
    return read(suppliers.SupplierBody, given | {"fictional": "fictional" in request.form})


@routes.get("/suppliers")
@allow("viewer")
def listing(form: Form | None = None) -> Response:
    paging = asked_page()
    with database().reading() as connection:
        listed, total = suppliers.list_suppliers(connection, paging)
    return page("suppliers", form, suppliers=listed, total=total, paging=paging)


@routes.post("/suppliers")
@allow("editor")
def create() -> Response:
    try:
        suppliers.create_supplier(database(), _body(), actor())
    except REFUSALS as error:
        return listing(refused(error))
    return see_other(".listing")


@routes.get(SUPPLIER)
@allow("editor")
def edit(supplier_id: int, form: Form | None = None) -> Response:
    with database().reading() as connection:
        supplier = suppliers.get_supplier(connection, supplier_id)
    return page("supplier", form or filled(supplier), supplier=supplier)


@routes.post(SUPPLIER)
@allow("editor")
def change(supplier_id: int) -> Response:
    try:
        suppliers.change_supplier(database(), supplier_id, _body(), seen(), actor())
    except REFUSALS as error:
        return edit(supplier_id, refused(error))
    return see_other(".listing")


@routes.post(f"{SUPPLIER}/remove")
@allow("editor")
def remove(supplier_id: int) -> Response:
    suppliers.remove_supplier(database(), supplier_id, seen(), actor(), with_offers=True)
    return see_other(".listing")
