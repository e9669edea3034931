"""What a price update leaves unsaid, and takes from the supplier's full catalog."""

from collections.abc import Iterable
from datetime import date

from catalog.procurement.offers.ledger import Record
from catalog.procurement.offers.offers import TERMS, inherited

_ORDER_TERMS = ("min_order", "order_multiple")


def _start(offer: Record) -> date:
    return offer["valid_from"] or date.min


def _begun(stored: Iterable[Record], values: Record, today: date) -> list[Record]:
    """The part's offers by the update's first day, oldest first, or else the next to begin."""
    own = sorted((it for it in stored if it["part_number"] == values["part_number"]), key=_start)
    day = max(values.get("valid_from") or today, _start(own[0]) if own else date.min)
    return [it for it in own if _start(it) <= day]


def catalog_offer(stored: Iterable[Record], values: Record, today: date) -> Record | None:
    """The offer whose pack holds on the update's first day, if that is clear.

    An inherited pack may be older than the last catalog, whatever its offer's date.
    """
    known = [it for it in _begun(stored, values, today) if it["pack"]]
    stated = [it for it in known if not it["pack"].get("inherited")]
    latest = {it["currency"]: it for it in stated or known}
    if own := latest.get(values.get("currency")):
        return own
    packs = {(it["pack"]["pieces"], it["pack"]["price_quantity"]) for it in latest.values()}
    return max(latest.values(), key=_start) if len(packs) == 1 else None


def carried_over(source: Record, old: Record | None, before: Record | None) -> Record:
    """From the `catalog_offer`, for an update that changes `old` or follows `before`."""
    if source is old:
        return {}
    names: tuple[str, ...] = TERMS
    if before:
        is_repacked = before["pack"] and before["pack"]["pieces"] != source["pack"]["pieces"]
        names = _ORDER_TERMS if is_repacked else ()
    return {name: source[name] for name in names} | {"pack": inherited(source["pack"])}
