"""Keeping the exchange rates."""

from flask import Blueprint
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.procurement.pages.forms import REFUSALS, page, posted, refused, seen
from api.web.forms.form import Form
from api.web.pages import see_other
from api.web.paging import asked_page
from catalog.procurement.offers import rates
from selector.quantities.fields import read

routes = Blueprint("web_rates", __name__)

RATES = "/exchange-rates"


@routes.get(RATES)
@allow("viewer")
def listing(form: Form | None = None) -> Response:
    paging = asked_page()
    with database().reading() as connection:
        listed, total = rates.list_rates(connection, paging)
    return page("rates", form, rates=listed, total=total, paging=paging)


@routes.post(RATES)
@allow("editor")
def save() -> Response:
    try:
        body = read(rates.RateBody, posted("base", "quote", "rate"))
        rates.create_rate(database(), body, actor(), replace=True)
    except REFUSALS as error:
        return listing(refused(error))
    return see_other(".listing")


@routes.post(f"{RATES}/<id:rate_id>/remove")
@allow("editor")
def remove(rate_id: int) -> Response:
    rates.remove_rate(database(), rate_id, seen(), actor())
    return see_other(".listing")
