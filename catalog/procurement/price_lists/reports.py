"""What an import of prices tells its user: the changes, and those that look like slips."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any, Literal

from typing_extensions import TypedDict

from catalog.procurement.offers.ledger import Record
from catalog.procurement.offers.rates import Rates
from selector.errors import quoted

# A price that moves by this factor has more often lost its decimal mark than changed.
_SUSPICIOUS_FACTOR = 5
LEAP_FACTOR = 10


class OfferDifference(TypedDict):
    field: str
    old: str | None
    new: str | None


class OfferChange(TypedDict):
    change: Literal["created", "updated"]
    supplier: str
    maker: str
    model: str
    differences: list[OfferDifference]


class PriceLeap(TypedDict):
    """The price of a piece changes by a factor of ten or more, at this quantity."""

    supplier: str
    model: str
    quantity: int
    old: str
    new: str


class PriceReport(TypedDict):
    """`unmatched` counts the lines that name no model of the catalog; `warnings` names each."""

    created: int
    updated: int
    unchanged: int
    unmatched: int
    new_suppliers: list[str]
    warnings: list[dict[str, Any]]
    changes: list[OfferChange]
    leaps: list[PriceLeap]
    dry_run: bool
    revision: int | None


def doubts(old: Record | None, new: Record, day: date) -> Iterator[tuple[str, str]]:
    if (new["valid_until"] or day) < day:
        yield "valid_until", f"This offer ended on {new['valid_until']}, so it does not count."
    prices = [Decimal(step["price"]) for step in new["prices"]]
    if any(later > earlier for earlier, later in pairwise(prices)):
        yield "price", "The price rises with the quantity. Check that each is for one piece."
    if prices and (least := new["prices"][0]["min_quantity"]) > new["min_order"]:
        yield "price", f"There is no price below {least} pieces, so no fewer can be ordered."
    if old and old["prices"] and not prices:
        yield "price", "This offer had a price, and is now on request."
    if prices and new["daily_price"]:
        yield "price", "This is a daily price, which is not firm. Ask for it before you order."
    if old and (moves := list(_moves(old, new, Rates([])))):
        factor, _, was, now = max(moves)
        if factor >= _SUSPICIOUS_FACTOR:
            yield "price", f"The price was {quoted(was)} and is now {now}. Check it."


def _moves(old: Record, new: Record, rates: Rates) -> Iterator[tuple[Decimal, int, str, str]]:
    """At each break of either offer: the factor between them, the quantity, and both prices.

    The quantity is negative, so that of equal factors the lowest break is the largest move.
    """

    def price_at(offer: Record, quantity: int) -> str:
        reached = [step for step in offer["prices"] if step["min_quantity"] <= quantity]
        return str((reached or offer["prices"][:1])[-1]["price"])

    if old["prices"] and new["prices"]:
        for quantity in {step["min_quantity"] for step in old["prices"] + new["prices"]}:
            was, now = price_at(old, quantity), price_at(new, quantity)
            if before := rates.convert(Decimal(was), old["currency"], new["currency"]):
                low, high = sorted((before, Decimal(now)))
                yield high / low, -quantity, was, now


def largest_leap(old: Record | None, new: Record, rates: Rates) -> dict[str, Any] | None:
    if old is None or not (moves := list(_moves(old, new, rates))) or max(moves)[0] < LEAP_FACTOR:
        return None
    _, order, was, now = max(moves)
    return {
        "quantity": -order,
        "old": f"{was} {old['currency']}",
        "new": f"{now} {new['currency']}",
    }


def differences(old: Record, new: Record) -> list[OfferDifference]:
    def shown(value: Any) -> str | None:
        if isinstance(value, list):
            steps = (f"{step['price']} from {step['min_quantity']}" for step in value)
            return "; ".join(steps) or None
        if isinstance(value, dict):
            pieces = value["pieces"] or "unknown"
            return f"order unit of {pieces}, priced per {value['price_quantity']}"
        if isinstance(value, bool):
            return "yes" if value else "no"
        return None if value is None else str(value)

    return [
        {"field": name, "old": shown(old.get(name)), "new": shown(value)}
        for name, value in new.items()
        if value != old.get(name) and not name.endswith("_id")
    ]
