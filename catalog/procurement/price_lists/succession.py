"""Which stored offer a line of a price list follows, where it does not say so itself."""

from collections.abc import Collection
from datetime import date

from catalog.procurement.offers.ledger import Record
from selector.errors import quoted


def in_currency(stored: Collection[Record], currency: str | None) -> list[Record]:
    """An offer without a currency is on request, and goes with any."""
    return [old for old in stored if len({old["currency"], currency} - {None}) < 2]


def running(stored: Collection[Record], day: date) -> list[Record]:
    return [old for old in stored if (old["valid_until"] or day) >= day]


def implied_part_number(
    stored: Collection[Record], model: str, currency: str | None, day: date
) -> str:
    """For a line without one. `stored` are the supplier's offers for the model."""
    likely = in_currency(stored, currency) or stored
    parts: set[str] = {old["part_number"] for old in running(likely, day) or likely}
    if not parts or model in parts:
        return model
    if len(parts) > 1:
        listed = " and ".join(map(quoted, sorted(parts)[:3]))
        raise LookupError(f"The supplier offers this model as {listed}. Give the part number.")
    return parts.pop()


def predecessor(stored: Collection[Record], values: Record) -> Record | None:
    """The offer that a new one with these values replaces on its first day."""
    start = values.get("valid_from") or date.min
    earlier = [
        old
        for old in in_currency(stored, values.get("currency"))
        if old["part_number"] == values["part_number"] and (old["valid_from"] or date.min) < start
    ]
    return max(earlier, key=lambda old: old["valid_from"] or date.min, default=None)
