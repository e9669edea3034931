"""The buyer's cart. The visit's key in the address stands in for a CSRF token."""

from flask import Blueprint, g, request
from werkzeug.exceptions import NotFound
from werkzeug.wrappers import Response

from api.access import allow
from api.context import database
from api.procurement.pages.forms import REFUSALS, page, refused
from api.procurement.punchout.return_forms import return_form
from api.procurement.punchout.visiting import current_visit
from api.web.forms.form import Form
from api.web.pages import see_other
from catalog.errors import ConflictError
from catalog.procurement.offers.items import totals_of
from catalog.procurement.punchout import carts
from catalog.procurement.punchout.visits import Visit
from selector.quantities.fields import read

routes = Blueprint("web_cart", __name__, url_prefix="/punchout")


def _visit() -> Visit:
    visit = current_visit()
    if visit is None or visit.return_url is None:
        raise NotFound("There is a cart only when the catalog is opened from a purchasing system.")
    return visit


def _entries() -> list[carts.CartEntry]:
    """A pair is added as two models."""
    return [
        read(
            carts.CartEntry,
            {
                "model_id": model_id,
                "quantity": "0" if "remove" in request.form else request.form.get("quantity", "1"),
                "missing": request.form.getlist(f"missing-{model_id}"),
            },
        )
        for model_id in request.form.getlist("model_id")[: carts.MOST_LINES]
    ]


@routes.get("/cart")
@allow("public")
def show(form: Form | None = None) -> Response:
    visit, home, obstacle = _visit(), None, None
    with database().reading() as connection:
        items = carts.cart_items(connection, visit)
        dropped = carts.line_count(connection, visit) - len(items)
        try:
            home = return_form(connection, visit, items)
            g.form_targets = [home.policy_source]
        except ConflictError as error:
            obstacle = str(error)
    context = {"items": items, "totals": totals_of(items), "dropped": dropped}
    return page("cart", form, home=home, obstacle=obstacle, **context)


@routes.post("/cart")
@allow("public")
def add() -> Response:
    try:
        carts.add_to_cart(database(), _visit(), _entries())
    except REFUSALS as error:
        return show(refused(error))
    return see_other(".show")


@routes.post("/cart/quantity")
@allow("public")
def change() -> Response:
    visit = _visit()
    try:
        for entry in _entries():
            carts.set_quantity(database(), visit, entry)
    except REFUSALS as error:
        return show(refused(error))
    return see_other(".show")
