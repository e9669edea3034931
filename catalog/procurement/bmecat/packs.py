"""How many pieces one of BMEcat's order units holds, and so what one piece costs."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from catalog.procurement.offers.ledger import Record
from catalog.procurement.offers.offers import Pack
from catalog.procurement.offers.price_lines import PriceLine, whole_quantity

_PIECES_IN = {
    **dict.fromkeys(("C62", "PCE", "EA", "H87", "NAR", "ST", "STK", "PC", "PCS"), 1),
    **{"PR": 2, "NPR": 2, "DZN": 12, "DPC": 12, "DPR": 24, "CEN": 100, "GRO": 144, "MIL": 1000},
}


def pieces_in(
    order_unit: str | None, content_unit: str | None, count: Decimal | None
) -> int | None:
    """None where the file does not say, or says two things.

    A piece is one, whatever it is said to contain.
    """
    outer, inner = (order_unit or "").upper(), (content_unit or "").upper()
    by_name = _PIECES_IN.get(outer)
    if by_name == 1 or (not outer and count in (None, 1)):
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
            "stored for this part. Import the supplier's full catalog first, and then the update."
        )
        line.refuse("price", message, part)
    elif (pieces := pack["pieces"]) is None:
        message = (
            "It is not clear how many pieces the catalog's order unit holds, so this is on "
            "request. Give CONTENT_UNIT as C62, and the pieces as NO_CU_PER_OU."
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
    """That of the part's latest offer which has one, in the line's own currency if possible."""
    known = [it for it in stored if it["pack"] and it["part_number"] == line.values["part_number"]]
    known.sort(
        key=lambda it: (it["currency"] == line.values.get("currency"), it["valid_from"] or date.min)
    )
    return known[-1]["pack"] if known else None
