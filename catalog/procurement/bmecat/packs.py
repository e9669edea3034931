"""How many pieces one of BMEcat's order units holds, and so what one piece costs."""

from collections.abc import Iterable
from decimal import Decimal

from catalog.procurement.bmecat.updates import catalog_offer
from catalog.procurement.offers.ledger import Record
from catalog.procurement.offers.offers import Pack
from catalog.procurement.offers.price_book import today
from catalog.procurement.offers.price_lines import PriceLine, whole_quantity

_PIECES_IN = {
    **dict.fromkeys(("C62", "PCE", "EA", "H87", "NAR", "ST", "STK", "PC", "PCS"), 1),
    **{"PR": 2, "NPR": 2, "DZN": 12, "DPC": 12, "DPR": 24, "CEN": 100, "GRO": 144, "MIL": 1000},
}


def pieces_in(
    order_unit: str | None, content_unit: str | None, count: Decimal | None
) -> int | None:
    """None where the file does not say, or says two things.

    A piece may contain metres or litres. One that contains several pieces is a pack by BMEcat's
    rules, but may as well be a single part with its carton's size, so it says two things.
    """
    outer, inner = (order_unit or "").upper(), (content_unit or "").upper()
    by_name = _PIECES_IN.get(outer)
    if by_name == 1:
        return 1 if (count or 1) * _PIECES_IN.get(inner, 0 if inner else 1) <= 1 else None
    if not outer and count in (None, 1):
        return 1
    if count and inner in _PIECES_IN:
        by_content = whole_quantity(count * _PIECES_IN[inner])
        return by_content if by_name in (None, by_content) else None
    return by_name if count in (None, 1, by_name) else None


def unpack(line: PriceLine, pack: Pack | None) -> None:
    """Turns the line's prices for order units into prices for a piece."""
    prices, line.order_prices = line.order_prices or [], None
    part = line.values["part_number"]
    if pack is None:
        message = (
            "A price update does not say how many pieces its prices are for, and that is not "
            "known for this part on their first day. Import the supplier's full catalog first, "
            "and then the update."
        )
        line.refuse("price", message, part)
    elif (pieces := pack["pieces"]) is None:
        message = (
            "It is not clear how many pieces the catalog's order unit holds, so this is on "
            "request. For a pack, give an ORDER_UNIT such as PK, CONTENT_UNIT as C62, and the "
            "pieces as NO_CU_PER_OU. For a single piece, NO_CU_PER_OU must be 1."
        )
        line.warn("price", message, part)
    else:
        try:
            for bound, amount in prices:
                start = whole_quantity(bound * pieces)
                if amount is None:
                    line.on_request_from.append(start)
                else:
                    line.add_price(start, amount / (Decimal(pack["price_quantity"]) * pieces))
        except ValueError as error:
            line.refuse("price", str(error), part)


def remembered_pack(stored: Iterable[Record], line: PriceLine) -> Pack | None:
    """The one that holds on the line's first day."""
    source = catalog_offer(stored, line.values, today())
    return source["pack"] if source else None
