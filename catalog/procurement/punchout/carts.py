"""A visit's cart. It holds models and quantities, and is priced whenever it is read."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, Field
from sqlalchemy import Connection, delete, func, insert, select, update

from catalog.errors import ConflictError
from catalog.models import store
from catalog.procurement.amounts import LARGEST_QUANTITY, amount_text, rounded
from catalog.procurement.offers.items import Item, item_of, totals_of
from catalog.procurement.offers.price_book import PriceBook, Terms
from catalog.procurement.offers.rates import load_rates
from catalog.procurement.punchout.visits import Visit, VisitOverError
from catalog.storage.transactions import Storage
from catalog.tables.base import LARGEST_ID
from catalog.tables.buying import cart_lines, visits
from selector.errors import Fault, InputError
from selector.products.ratings import RATINGS
from selector.quantities.fields import Request

MOST_LINES = 100


def _known_ratings(names: list[str]) -> list[str]:
    return [name for name in RATINGS if name in names]


class CartEntry(Request):
    """`missing` are the ratings that the sizing lacked. A quantity of 0 is not wanted."""

    model_id: int = Field(ge=1, le=LARGEST_ID)
    quantity: int = Field(1, ge=0, le=LARGEST_QUANTITY)
    missing: Annotated[list[str], AfterValidator(_known_ratings)] = []


class Total(NamedTuple):
    amount: str
    currency: str | None


def add_to_cart(database: Storage, visit: Visit, entries: Sequence[CartEntry]) -> None:
    """A model that is already there gets the quantity added."""
    with database.writing() as connection:
        if connection.scalar(select(visits.c.id).where(visits.c.id == visit.id)) is None:
            raise VisitOverError
        for entry in (entry for entry in entries if entry.quantity):
            record, _ = store.load_one(connection, entry.model_id)
            if record["status"] != "active":
                raise InputError(Fault("model_id", f"{record['model']} is discontinued."))
            _add(connection, visit.id, entry)
        if line_count(connection, visit) > MOST_LINES:
            raise ConflictError(f"A cart holds at most {MOST_LINES} lines. Send this one first.")


def _add(connection: Connection, visit_id: int, entry: CartEntry) -> None:
    own = (cart_lines.c.visit_id == visit_id) & (cart_lines.c.model_id == entry.model_id)
    if held := connection.execute(select(cart_lines).where(own)).first():
        quantity = min(held.quantity + entry.quantity, LARGEST_QUANTITY)
        missing = _known_ratings(held.missing + entry.missing)
        connection.execute(update(cart_lines).where(own).values(quantity=quantity, missing=missing))
    else:
        connection.execute(insert(cart_lines).values(visit_id=visit_id, **entry.model_dump()))


def set_quantity(database: Storage, visit: Visit, entry: CartEntry) -> None:
    own = (cart_lines.c.visit_id == visit.id) & (cart_lines.c.model_id == entry.model_id)
    with database.writing() as connection:
        if entry.quantity:
            connection.execute(update(cart_lines).where(own).values(quantity=entry.quantity))
        else:
            connection.execute(delete(cart_lines).where(own))


def line_count(connection: Connection, visit: Visit) -> int:
    query = select(func.count()).where(cart_lines.c.visit_id == visit.id)
    return connection.execute(query).scalar_one()


def cart_items(connection: Connection, visit: Visit) -> list[Item]:
    query = select(cart_lines).where(cart_lines.c.visit_id == visit.id).order_by(cart_lines.c.id)
    entries = [
        CartEntry(model_id=row.model_id, quantity=row.quantity, missing=row.missing)
        for row in connection.execute(query)
    ]
    return priced_items(connection, entries, visit.buyer["currency"])


def priced_items(
    connection: Connection, entries: Sequence[CartEntry], currency: str | None
) -> list[Item]:
    """Each on its cheapest offer of today. Models that are no longer sold are left out."""
    records = store.load(connection, {entry.model_id for entry in entries})
    book = PriceBook.load(connection, records.keys())
    return [
        item_of(
            entry.model_id,
            record,
            entry.quantity,
            book.best(entry.model_id, Terms(entry.quantity, currency or book.main_currency)),
            entry.missing,
        )
        for entry in entries
        if (record := records.get(entry.model_id)) and record["status"] == "active"
    ]


def single_total(connection: Connection, items: Sequence[Item], preferred: str | None) -> Total:
    """The sum in one currency, converted only where the items have several."""
    totals = totals_of(items)
    if len(totals) < 2:
        return Total(next(iter(totals.values()), "0.00"), next(iter(totals), preferred))
    rates = load_rates(connection)
    for currency in filter(None, (preferred, *totals)):
        parts = [rates.convert(Decimal(total), own, currency) for own, total in totals.items()]
        if None not in parts:
            return Total(amount_text(rounded(sum(filter(None, parts), Decimal()), 2)), currency)
    raise ConflictError(
        f"The cart has prices in {' and '.join(totals)}, and no exchange rate gives it one total. "
        "Send one currency at a time."
    )
