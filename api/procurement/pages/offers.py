"""Listing and editing offers."""

from collections.abc import Mapping, Sequence
from typing import Any

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.procurement.pages.forms import REFUSALS, filled, page, posted, refused, seen, whole
from api.web.forms.form import Form
from api.web.pages import see_other
from api.web.paging import ROWS_A_PAGE
from catalog.procurement.offers import offers
from catalog.procurement.offers.suppliers import suppliers_by_name
from selector.quantities.fields import read

routes = Blueprint("web_offers", __name__)

OFFER = "/offers/<id:offer_id>"
_TEXTS = ("maker", "model", "part_number", "currency", "lead_time_days")
_DETAILS = ("valid_from", "valid_until", "unspsc", "eclass")
_SPARE_BREAKS = 2


def _supplier_options() -> dict[int, str]:
    with database().reading() as connection:
        return {it["id"]: it["name"] for it in suppliers_by_name(connection).values()}


def _break_fields(steps: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    return {f"prices[{n}].{name}": step[name] for n, step in enumerate(steps) for name in step}


def _posted_breaks() -> list[dict[str, Any]]:
    """Without the empty rows. A quantity alone is kept, to be refused for its missing price."""
    rows = (
        posted(f"prices[{n}].min_quantity", f"prices[{n}].price").values()
        for n in range(offers.MOST_BREAKS)
    )
    return [
        {"min_quantity": whole(quantity or "1"), "price": price}
        for quantity, price in rows
        if quantity or price
    ]


def _editor(form: Form, offer_id: int | None) -> Response:
    used = sum(name.endswith("].price") for name in form.values)
    rows = min(max(used, 1) + _SPARE_BREAKS, offers.MOST_BREAKS)
    return page("offer", form, offer_id=offer_id, break_rows=rows, suppliers=_supplier_options())


@routes.get("/offers")
@allow("viewer")
def listing() -> Response:
    names = ("q", "supplier_id", "model_id", "offset")
    given = {name: text for name in names if (text := request.args.get(name, "").strip())}
    search = read(offers.OfferSearch, given | {"limit": ROWS_A_PAGE})
    with database().reading() as connection:
        listed, total = offers.find_offers(connection, search)
    context = {"offers": listed, "total": total, "paging": search}
    return page("offers", Form(request.args), suppliers=_supplier_options(), **context)


@routes.get("/offers/new")
@allow("editor")
def new() -> Response:
    return _editor(Form(request.args), None)


@routes.get(OFFER)
@allow("editor")
def edit(offer_id: int) -> Response:
    with database().reading() as connection:
        offer = offers.get_offer(connection, offer_id)
    return _editor(filled({**offer, **_break_fields(offer["prices"])}), offer_id)


@routes.post("/offers/new", defaults={"offer_id": None})
@routes.post(OFFER)
@allow("editor")
def save(offer_id: int | None) -> Response:
    steps = _posted_breaks()
    given = posted(*_TEXTS, *_DETAILS) | {
        "supplier_id": whole(request.form.get("supplier_id")),
        "min_order": whole(request.form.get("min_order") or "1"),
        "order_multiple": whole(request.form.get("order_multiple") or "1"),
        "daily_price": "daily_price" in request.form,
    }
    try:
        body = read(offers.OfferBody, given | {"prices": steps})
        if offer_id is None:
            offer = offers.create_offer(database(), body, actor())
        else:
            offer = offers.change_offer(database(), offer_id, body, seen(), actor())
    except REFUSALS as error:
        return _editor(refused(error, given | posted("revision") | _break_fields(steps)), offer_id)
    return see_other(".listing", model_id=offer["model_id"])


@routes.post(f"{OFFER}/remove")
@allow("editor")
def remove(offer_id: int) -> Response:
    offers.remove_offer(database(), offer_id, seen(), actor())
    return see_other(".listing")
