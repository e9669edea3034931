"""What the purchasing templates call, also where the other pages include them."""

from collections.abc import Collection
from decimal import Decimal
from typing import Any

from flask import Blueprint, Flask

from api.access import only_supplier
from api.context import database
from api.procurement.punchout.visiting import current_visit
from catalog.procurement.offers.caveats import caveat_sentences, unpublished
from catalog.procurement.offers.items import money_text
from catalog.procurement.offers.price_book import offers_in_force, today
from catalog.procurement.punchout import carts
from catalog.procurement.punchout.assortment import Assortment
from catalog.procurement.requisitions.requisitions import supplier_notes

_files = Blueprint("procurement", "api.procurement", "static", "/static/procurement", "templates")


def install(app: Flask) -> None:
    app.register_blueprint(_files)
    app.jinja_env.globals.update(
        cart_obstacles=_cart_obstacles,
        cart_size=_cart_size,
        caveat_sentences=caveat_sentences,
        current_offers=_current_offers,
        current_visit=current_visit,
        model_path=model_path,
        supplier_notes=supplier_notes,
        today=today,
        unpublished=unpublished,
    )
    app.jinja_env.filters["money"] = money


def model_path(model_id: int) -> str:
    return f"/models/{model_id}"


def money(amount: str, currency: str) -> str:
    """
    >>> money("1234.50", "EUR").split()
    ['1,234.50', 'EUR']
    """
    return f"{Decimal(money_text(amount, currency)):,}\N{NO-BREAK SPACE}{currency}"


def _cart_size() -> int:
    if (visit := current_visit()) is None:
        return 0
    with database().reading() as connection:
        return carts.line_count(connection, visit)


def _cart_obstacles(model_ids: Collection[int]) -> list[str]:
    if (visit := current_visit()) is None:
        return []
    with database().reading() as connection:
        assortment = Assortment(connection, visit.buyer, model_ids)
    return list(filter(None, map(assortment.obstacle, model_ids)))


def _current_offers(model_id: int) -> list[Any]:
    with database().reading() as connection:
        return list(offers_in_force(connection, today(), [model_id], only_supplier()))
