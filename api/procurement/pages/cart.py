"""The buyer's cart. The visit's key in the address stands in for a CSRF token."""

from typing import Any

from flask import Blueprint, g, request
from werkzeug.exceptions import NotFound
from werkzeug.wrappers import Response

from api.access import allow
from api.context import database
from api.documents import read_json
from api.procurement.pages.forms import REFUSALS, page, posted, refused, whole
from api.procurement.punchout.return_forms import return_form, unchanged_form
from api.procurement.punchout.visiting import current_visit
from api.web.forms.form import Form
from api.web.pages import see_other
from api.web.views.selecting import form_address
from catalog.errors import ConflictError
from catalog.models import store
from catalog.procurement.offers.items import totals_of
from catalog.procurement.offers.ledger import Id
from catalog.procurement.punchout import carts, sizings
from catalog.procurement.punchout.visits import Visit
from selector.errors import Fault, InputError
from selector.quantities.fields import Request, read
from selector.report.answer import model_names
from selector.request.application import Application

routes = Blueprint("web_cart", __name__, url_prefix="/punchout")

# The application in it is stored.
_LARGEST_FORM = 200_000


class _Accepted(Request):
    line_id: list[Id]


def _visit() -> Visit:
    visit = current_visit()
    if visit is None or visit.return_url is None:
        raise NotFound("There is a cart only when the catalog is opened from a purchasing system.")
    return visit


def _entries(usual_quantity: int) -> list[carts.CartEntry]:
    """A pair is added as two models."""
    return [
        read(
            carts.CartEntry,
            {
                "model_id": model_id,
                "quantity": request.form.get("quantity", usual_quantity),
                "missing": request.form.getlist(f"missing-{model_id}"),
            },
        )
        for model_id in request.form.getlist("model_id")[: carts.MOST_LINES]
    ]


def _add_sized(visit: Visit, typed: Any) -> None:
    """The verdict is worked out again here, and never taken from the browser."""
    application = read(Application, typed)
    entries = _entries(application.pieces)
    with database().snapshot() as (connection, table):
        records = store.load(connection, {entry.model_id for entry in entries})
    answer = sizings.sized(typed, table, records)
    if (candidate := answer["candidates"][0])["verdict"] == "fail":
        raise ConflictError(f"{model_names(candidate)} fails for this application.")
    carts.add_to_cart(database(), visit, entries, (typed, answer))


@routes.get("/cart")
@allow("public")
def show(form: Form | None = None) -> Response:
    """The form that carries the cart home is on the page only when the cart may be sent."""
    visit, home, obstacle = _visit(), None, None
    with database().snapshot() as (connection, table):
        cart = carts.read_cart(connection, table, visit)
        try:
            if visit.may_shop and not cart.unconfirmed:
                home = return_form(connection, visit, cart.items)
        except ConflictError as error:
            obstacle = str(error)
        unchanged = None if visit.operation == "create" else unchanged_form(connection, visit)
    if way_home := home or unchanged:
        g.form_targets = [way_home.policy_source]
    ways = {"home": home, "unchanged": unchanged, "obstacle": obstacle}
    totals = totals_of(cart.items)
    return page("cart", form, cart=cart, totals=totals, form_address=form_address, **ways)


@routes.post("/cart")
@allow("public", largest_body=_LARGEST_FORM)
def add() -> Response:
    visit = _visit()
    try:
        if text := request.form.get("application"):
            _add_sized(visit, read_json(text, "application"))
        else:
            carts.add_to_cart(database(), visit, _entries(1))
    except REFUSALS as error:
        return show(refused(error))
    return see_other(".show")


@routes.post("/cart/quantity")
@allow("public")
def change() -> Response:
    visit, given = _visit(), posted("line_id", "model_id", "quantity")
    if "remove" in request.form:
        given["quantity"] = 0
    try:
        carts.set_quantity(database(), visit, read(carts.LineChange, given))
    except REFUSALS as error:
        return show(refused(error))
    return see_other(".show")


@routes.post("/cart/unpriced")
@allow("public")
def accept() -> Response:
    visit = _visit()
    given = [whole(text) for text in request.form.getlist("line_id")[: carts.MOST_LINES]]
    try:
        if not request.form.get("accepted"):
            raise InputError(Fault("", "Tick the box to send items without a price."))
        carts.accept_unpriced(database(), visit, read(_Accepted, {"line_id": given}).line_id)
    except REFUSALS as error:
        return show(refused(error))
    return see_other(".show")
