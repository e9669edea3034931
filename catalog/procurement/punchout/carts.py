"""A visit's cart. It holds models and quantities, and is priced whenever it is read."""

import math
import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, Field
from sqlalchemy import Connection, Row, delete, func, insert, select, update

from catalog.errors import ConflictError
from catalog.procurement.amounts import LARGEST_QUANTITY, amount_text, rounded
from catalog.procurement.offers.caveats import unsized
from catalog.procurement.offers.items import WHOLE_CURRENCIES, Item, offer_remarks, totals_of
from catalog.procurement.offers.rates import load_rates
from catalog.procurement.punchout.assortment import Assortment
from catalog.procurement.punchout.sizings import (
    Sizing,
    Standing,
    find_sizings,
    keep_sizing,
    standing,
)
from catalog.procurement.punchout.visits import Visit, VisitOverError
from catalog.storage.transactions import Storage
from catalog.tables.base import LARGEST_ID
from catalog.tables.buying import cart_lines, sizings, visits
from selector.errors import Fault, InputError, refuse
from selector.products.ratings import RATINGS
from selector.products.table import CatalogTable
from selector.quantities.fields import Request
from selector.report.answer import Selection, Verdict

MOST_LINES = 100


def _known_ratings(names: list[str]) -> list[str]:
    return [name for name in RATINGS if name in names]


class CartEntry(Request):
    """`missing` are the ratings that the sizing lacked. A quantity of 0 is not wanted."""

    model_id: int = Field(ge=1, le=LARGEST_ID)
    quantity: int = Field(1, ge=0, le=LARGEST_QUANTITY)
    missing: Annotated[list[str], AfterValidator(_known_ratings)] = []


class LineChange(Request):
    """Names a line, or else the first line of a model. A quantity of 0 removes it."""

    line_id: int | None = Field(None, ge=1, le=LARGEST_ID)
    model_id: int | None = Field(None, ge=1, le=LARGEST_ID)
    quantity: int = Field(ge=0, le=LARGEST_QUANTITY)


class CartItem(Item):
    """`remarks` are for the user, and stay here."""

    line_id: int
    sizing: Sizing | None
    verdict: Verdict | None
    may_lack_price: bool
    remarks: list[str]


class Cart(NamedTuple):
    """`left_out` says, of each line that will not be sent, why."""

    items: list[CartItem]
    left_out: list[str]

    @property
    def unconfirmed(self) -> list[CartItem]:
        """Those without a price that the user has not yet agreed to send."""
        return [it for it in self.items if not (it["unit_price"] or it["may_lack_price"])]


class Total(NamedTuple):
    amount: str
    currency: str | None


def sent_quantity(text: str, field: str) -> int:
    """Buyers' systems write decimals, so `2.000` is two. Part of a piece takes a whole one."""
    if re.fullmatch(r"[0-9]{1,15}(\.[0-9]{0,15})?", text) and 0 < float(text) <= LARGEST_QUANTITY:
        return math.ceil(float(text))
    message = f"Give a number from 1 to {LARGEST_QUANTITY}, with a point as its decimal mark."
    raise InputError(Fault(field, message))


def _refuse_if_closed(visit: Visit) -> None:
    if visit.operation == "inspect":
        raise ConflictError("Your purchasing system opened this cart to view, not to change.")


def add_to_cart(
    database: Storage,
    visit: Visit,
    entries: Sequence[CartEntry],
    sized: tuple[dict[str, Any], Selection] | None = None,
) -> None:
    """`sized` is the request, and the answer whose one candidate the entries are.

    A model that is already there from the same sizing gets the quantity added.
    """
    _refuse_if_closed(visit)
    if not (wanted := [entry for entry in entries if entry.quantity]):
        return
    with database.writing() as connection:
        if connection.scalar(select(visits.c.id).where(visits.c.id == visit.id)) is None:
            raise VisitOverError
        assortment = Assortment(connection, visit.buyer, {entry.model_id for entry in wanted})
        obstacles = (assortment.obstacle(entry.model_id) for entry in wanted)
        refuse(Fault("", obstacle) for obstacle in obstacles if obstacle)
        sizing_id = keep_sizing(connection, visit.buyer["id"], *sized) if sized else None
        for entry in wanted:
            _add(connection, visit.id, entry, sizing_id)
        if line_count(connection, visit) > MOST_LINES:
            raise ConflictError(f"A cart holds at most {MOST_LINES} lines. Send this one first.")


def _add(connection: Connection, visit_id: int, entry: CartEntry, sizing_id: int | None) -> None:
    place = {"visit_id": visit_id, "sizing_id": sizing_id}
    same = select(cart_lines).filter_by(model_id=entry.model_id, **place).order_by(cart_lines.c.id)
    if held := connection.execute(same).first():
        quantity = min(held.quantity + entry.quantity, LARGEST_QUANTITY)
        missing = _known_ratings(held.missing + entry.missing)
        own = update(cart_lines).filter_by(id=held.id)
        connection.execute(own.values(quantity=quantity, missing=missing))
    else:
        connection.execute(insert(cart_lines).values(**place, **entry.model_dump()))


def set_quantity(database: Storage, visit: Visit, change: LineChange) -> None:
    _refuse_if_closed(visit)
    named = {"id": change.line_id} if change.line_id else {"model_id": change.model_id}
    first = select(cart_lines.c.id).filter_by(visit_id=visit.id, **named).order_by(cart_lines.c.id)
    with database.writing() as connection:
        own = cart_lines.c.id == connection.scalar(first)
        if change.quantity:
            connection.execute(update(cart_lines).where(own).values(quantity=change.quantity))
        else:
            connection.execute(delete(cart_lines).where(own))


def accept_unpriced(database: Storage, visit: Visit, line_ids: Collection[int]) -> None:
    """Only the lines that the user was shown, so that one added since is asked about again."""
    _refuse_if_closed(visit)
    own = update(cart_lines).where(cart_lines.c.visit_id == visit.id, cart_lines.c.id.in_(line_ids))
    with database.writing() as connection:
        connection.execute(own.values(may_lack_price=True))


def line_count(connection: Connection, visit: Visit) -> int:
    query = select(func.count()).where(cart_lines.c.visit_id == visit.id)
    return connection.execute(query).scalar_one()


def read_cart(connection: Connection, table: CatalogTable, visit: Visit) -> Cart:
    """A new line takes today's cheapest offer, and a reopened one keeps its own."""
    query = select(cart_lines).where(cart_lines.c.visit_id == visit.id).order_by(cart_lines.c.id)
    rows = connection.execute(query).all()
    assortment = Assortment(connection, visit.buyer, {row.model_id for row in rows})
    used = sizings.c.id.in_({row.sizing_id for row in rows} - {None})
    kept = {it.id: standing(connection, table, it) for it in find_sizings(connection, used)}
    cart = Cart([], list(visit.echo.get("lost", ())))
    for row in rows:
        if obstacle := assortment.obstacle(row.model_id):
            cart.left_out.append(obstacle)
        else:
            cart.items.append(_item(row, assortment, kept.get(row.sizing_id)))
    return cart


def _item(row: Row[Any], assortment: Assortment, sized: Standing | None) -> CartItem:
    remarks = []
    offers = assortment.offers(row.model_id, row.offer_id)
    if row.offer_id and not offers:
        offers = assortment.offers(row.model_id)
        remarks.append("The offer on which this line was sent has ended. Check the supplier.")
    caveats = (sized.caveats.get(row.model_id) if sized else None) or unsized(row.missing)
    item = assortment.item(row.model_id, row.quantity, offers, caveats)
    return {
        **item,
        "line_id": row.id,
        "sizing": sized.sizing if sized else None,
        "verdict": sized.verdict if sized else None,
        "may_lack_price": row.may_lack_price,
        "remarks": [*remarks, *offer_remarks(item, offers)],
    }


def single_total(connection: Connection, items: Sequence[Item], preferred: str | None) -> Total:
    """The sum in one currency, converted only where the items have several."""
    totals = totals_of(items)
    if len(totals) < 2:
        return _total(Decimal(next(iter(totals.values()), 0)), next(iter(totals), preferred), 4)
    rates = load_rates(connection)
    for currency in filter(None, (preferred, *totals)):
        parts = [rates.convert(Decimal(total), own, currency) for own, total in totals.items()]
        if None not in parts:
            return _total(sum(filter(None, parts), Decimal()), currency, 2)
    raise ConflictError(
        f"The cart has prices in {' and '.join(totals)}, and no exchange rate gives it one total. "
        "Send one currency at a time."
    )


def _total(amount: Decimal, currency: str | None, places: int) -> Total:
    if currency in WHOLE_CURRENCIES:
        return Total(f"{rounded(amount, 0):f}", currency)
    return Total(amount_text(rounded(amount, places)), currency)
