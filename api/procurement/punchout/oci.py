"""SAP OCI: the round trip, DETAIL, VALIDATE and BACKGROUND_SEARCH. Not OCI 5's JSON functions."""

from flask import Blueprint, Response, render_template, request
from werkzeug.wrappers import Response as Redirect

from api.access import allow
from api.context import database
from api.procurement.pages.template_globals import model_path
from api.procurement.punchout.oci_calls import LARGEST_CALL, Call, read_call
from api.procurement.punchout.return_forms import oci_form
from api.procurement.punchout.visiting import FRAMED_POLICY, enter, problem_page
from catalog.models import store
from catalog.procurement.offers.items import Item
from catalog.procurement.punchout import buyers, visits
from catalog.procurement.punchout.assortment import validated
from catalog.procurement.punchout.buyers import Buyer, Credential
from catalog.procurement.punchout.carts import sent_quantity
from catalog.procurement.punchout.references import read_reference
from catalog.procurement.punchout.search import find_items
from selector.errors import Fault, InputError, quoted
from selector.quantities.fields import LONGEST_NAME

routes = Blueprint("oci", __name__)
routes.register_error_handler(Exception, problem_page)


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
        return _items_page(call, buyer, _validated(call, buyer), is_sent_at_once=True)
    if function == "BACKGROUND_SEARCH":
        return _items_page(call, buyer, _found(call, buyer), is_sent_at_once=False)
    message = (
        f"{quoted(function)} is not offered. Use DETAIL, VALIDATE or BACKGROUND_SEARCH, "
        "or leave FUNCTION out to open the catalog."
    )
    raise InputError(Fault("FUNCTION", message))


def _visit(call: Call, buyer: Buyer, hook_url: str | None, path: str) -> Redirect:
    echo = call.echo(hook_url, default_target="_top")
    return enter(visits.open_visit(database(), buyer, "oci", hook_url, echo), path)


def _validated(call: Call, buyer: Buyer) -> list[Item]:
    product_id = call.required("PRODUCTID")
    quantity = sent_quantity(call.get("QUANTITY") or "1", "QUANTITY")
    with database().reading() as connection:
        reference = read_reference(connection, product_id)
        item = validated(connection, buyer, reference, quantity) if reference else None
    return [item] if item else []


def _detail(call: Call, buyer: Buyer) -> Redirect:
    with database().reading() as connection:
        if (reference := read_reference(connection, call.required("PRODUCTID"))) is None:
            raise InputError(Fault("PRODUCTID", "Give the EXT_PRODUCT_ID that came with the item."))
        store.load_one(connection, reference.model_id)
    return _visit(call, buyer, call.hook_url(is_required=False), model_path(reference.model_id))


def _found(call: Call, buyer: Buyer) -> list[Item]:
    with database().reading() as connection:
        return find_items(connection, buyer, call.required("SEARCHSTRING")[:LONGEST_NAME])


def _items_page(call: Call, buyer: Buyer, items: list[Item], is_sent_at_once: bool) -> Response:
    """A form without items tells SAP that there is no such product, or no longer."""
    hook_url = call.hook_url(is_required=False)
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
