"""SAP OCI 4 and 5: the round trip, DETAIL, VALIDATE and BACKGROUND_SEARCH."""

import math
import re

from flask import Blueprint, Response, render_template, request
from werkzeug.wrappers import Response as Redirect

from api.access import allow
from api.context import database
from api.procurement.pages.template_globals import model_path
from api.procurement.punchout.oci_calls import LARGEST_CALL, Call, read_call
from api.procurement.punchout.return_forms import oci_form
from api.procurement.punchout.visiting import FRAMED_POLICY, enter, problem_page
from catalog.models import search, store
from catalog.procurement.amounts import LARGEST_QUANTITY
from catalog.procurement.offers import offers
from catalog.procurement.punchout import buyers, visits
from catalog.procurement.punchout.buyers import Buyer, Credential
from catalog.procurement.punchout.carts import CartEntry, priced_items
from catalog.tables.base import LARGEST_ID
from selector.errors import Fault, InputError, quoted
from selector.quantities.fields import LONGEST_NAME

routes = Blueprint("oci", __name__)
routes.register_error_handler(Exception, problem_page)

MOST_FOUND = 50


@routes.route("/punchout/oci", methods=["GET", "POST"])
@allow("public", largest_body=LARGEST_CALL)
def receive() -> Redirect:
    call = read_call()
    credential = Credential(call.get("USERNAME"), call.get("PASSWORD"))
    buyer = buyers.authenticate(database(), request.remote_addr or "", [credential])
    function = call.get("FUNCTION").upper()
    if not function:
        return _visit(call, buyer, call.hook_url(is_required=True), "/")
    if function == "DETAIL":
        return _detail(call, buyer)
    if function == "VALIDATE":
        model_id, quantity = _product_id(call), _quantity(call)
        entries = [CartEntry(model_id=model_id, quantity=quantity)] if model_id else []
        return _items_page(call, buyer, entries, is_sent_at_once=True)
    if function == "BACKGROUND_SEARCH":
        return _items_page(call, buyer, _found(call.get("SEARCHSTRING")), is_sent_at_once=False)
    message = f"{quoted(function)} is not supported. Use DETAIL, VALIDATE or BACKGROUND_SEARCH."
    raise InputError(Fault("FUNCTION", message))


def _visit(call: Call, buyer: Buyer, hook_url: str | None, path: str) -> Redirect:
    echo = call.echo(hook_url, default_target="_top")
    return enter(visits.open_visit(database(), buyer, "oci", hook_url, echo), path)


def _product_id(call: Call) -> int | None:
    """Our EXT_PRODUCT_ID is the model's id. None is one that we cannot have given."""
    if not (text := call.get("PRODUCTID")):
        raise InputError(Fault("PRODUCTID", "This parameter is required."))
    is_id = re.fullmatch("[0-9]{1,40}", text) and 1 <= int(text) <= LARGEST_ID
    return int(text) if is_id else None


def _quantity(call: Call) -> int:
    """SAP writes three decimals, so `2.000` is two."""
    text = call.get("QUANTITY") or "1"
    if re.fullmatch(r"[0-9]{1,15}(\.[0-9]{0,3})?", text) and 0 < float(text) <= LARGEST_QUANTITY:
        return math.ceil(float(text))
    message = f"Give a number from 1 to {LARGEST_QUANTITY}, with a point as its decimal mark."
    raise InputError(Fault("QUANTITY", message))


def _detail(call: Call, buyer: Buyer) -> Redirect:
    if (model_id := _product_id(call)) is None:
        raise InputError(Fault("PRODUCTID", "Give the EXT_PRODUCT_ID that came with the item."))
    with database().reading() as connection:
        store.load_one(connection, model_id)
    return _visit(call, buyer, call.hook_url(is_required=False), model_path(model_id))


def _found(text: str) -> list[CartEntry]:
    """By maker, series, model or part number. SAP's wildcard is implied."""
    if not (words := text.replace("*", " ").strip()[:LONGEST_NAME]) and not text:
        raise InputError(Fault("SEARCHSTRING", "This parameter is required."))
    with database().reading() as connection:
        models, _ = search.find_models(connection, search.Search(q=words, limit=MOST_FOUND))
        by_part = offers.OfferSearch(q=words or None, limit=MOST_FOUND)
        offered, _ = offers.find_offers(connection, by_part)
    ids = dict.fromkeys([model["id"] for model in models] + [it["model_id"] for it in offered])
    return [CartEntry(model_id=model_id) for model_id in list(ids)[:MOST_FOUND]]


def _items_page(
    call: Call, buyer: Buyer, entries: list[CartEntry], is_sent_at_once: bool
) -> Response:
    """A form without items tells SAP that there is no such product, or no longer."""
    hook_url = call.hook_url(is_required=False)
    with database().reading() as connection:
        items = priced_items(connection, entries, buyer["currency"])
    # Browsers let a frame replace the whole window only after a click.
    form = oci_form(buyer, hook_url, call.echo(hook_url, default_target="_self"), items)
    page = render_template(
        "procurement/oci_items.html", form=form, is_sent_at_once=is_sent_at_once and hook_url
    )
    policy = f"{FRAMED_POLICY}; script-src 'self'; form-action 'self' {form.policy_source}"
    return Response(
        page.encode(call.charset, "xmlcharrefreplace"),
        headers={"Content-Security-Policy": policy.strip()},
        content_type=f"text/html; charset={call.charset}",
    )
