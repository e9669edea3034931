"""What the purchasing templates call, also where the other pages include them."""

from decimal import Decimal
from typing import Any

from flask import Blueprint, Flask

from api.context import database
from api.procurement.punchout.visiting import current_visit
from catalog.procurement.offers import items
from catalog.procurement.offers.price_book import offers_in_force, today
from catalog.procurement.punchout import carts

_files = Blueprint("procurement", "api.procurement", "static", "/static/procurement", "templates")


def install(app: Flask) -> None:
    app.register_blueprint(_files)
    app.jinja_env.globals.update(
        cart_size=_cart_size,
        confirmation_request=items.confirmation_request,
        current_offers=_current_offers,
        current_visit=current_visit,
        model_path=model_path,
        today=today,
        unpublished=items.unpublished,
    )
    app.jinja_env.filters["money"] = money


def model_path(model_id: int) -> str:
    return f"/models/{model_id}"


def money(amount: str, currency: str) -> str:
    """
    >>> money("1234.50", "EUR").split()
    ['1,234.50', 'EUR']
    """
    return f"{Decimal(amount):,}\N{NO-BREAK SPACE}{currency}"


def _cart_size() -> int:
    if (visit := current_visit()) is None:
        return 0
    with database().reading() as connection:
        return carts.line_count(connection, visit)


def _current_offers(model_id: int) -> list[Any]:
    with database().reading() as connection:
        return list(offers_in_force(connection, today(), [model_id]))
