"""What an import of prices tells its user: the changes, and those that look like slips."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any, Literal

from typing_extensions import TypedDict

from catalog.procurement.offers.ledger import Record
from selector.errors import quoted

# A price that moves by this factor has more often lost its decimal mark than changed.
_SUSPICIOUS_FACTOR = 5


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


class PriceReport(TypedDict):
    """`unmatched` counts the lines that name no model of the catalog; `warnings` names each."""

    created: int
    updated: int
    unchanged: int
    unmatched: int
    new_suppliers: list[str]
    warnings: list[dict[str, Any]]
    changes: list[OfferChange]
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
    if old and old["prices"] and prices:
        low, high = sorted((prices[0], Decimal(was := old["prices"][0]["price"])))
        if high >= _SUSPICIOUS_FACTOR * low:
            yield "price", f"The price was {quoted(was)} and is now {prices[0]}. Check it."


def differences(old: Record, new: Record) -> list[OfferDifference]:
    def shown(value: Any) -> str | None:
        if isinstance(value, list):
            steps = (f"{step['price']} from {step['min_quantity']}" for step in value)
            return "; ".join(steps) or None
        return None if value is None else str(value)

    return [
        {"field": name, "old": shown(old.get(name)), "new": shown(value)}
        for name, value in new.items()
        if value != old.get(name) and not name.endswith("_id")
    ]
