"""How many pieces one of BMEcat's order units holds."""

from decimal import Decimal

from catalog.procurement.offers.price_lines import whole_quantity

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
