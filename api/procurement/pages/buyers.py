"""Registering and removing buyers."""

from flask import Blueprint
from werkzeug.wrappers import Response

from api.access import allow
from api.context import database
from api.procurement.pages.forms import REFUSALS, page, posted, refused
from api.web.forms.form import Form
from api.web.pages import see_other
from api.web.paging import asked_page
from catalog.procurement.punchout import buyers
from selector.quantities.fields import read

routes = Blueprint("web_buyers", __name__)


@routes.get("/buyers")
@allow("admin")
def listing(form: Form | None = None) -> Response:
    paging = asked_page()
    with database().reading() as connection:
        listed, total = buyers.list_buyers(connection, paging)
    return page("buyers", form, buyers=listed, total=total, paging=paging)


@routes.post("/buyers")
@allow("admin")
def create() -> Response:
    given = {name: text for name, text in posted(*buyers.NewBuyer.model_fields).items() if text}
    try:
        buyers.add_buyer(database(), read(buyers.NewBuyer, given))
    except REFUSALS as error:
        return listing(refused(error))
    return see_other(".listing")


@routes.post("/buyers/<id:buyer_id>/remove")
@allow("admin")
def remove(buyer_id: int) -> Response:
    buyers.remove_buyer(database(), buyer_id)
    return see_other(".listing")
