"""The cells of a price list that hold numbers: prices, quantities and lead times."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from catalog.files.cells import NOT_PUBLISHED, Cell, Date, Formatted, Unreadable, cell_text
from catalog.files.tables.columns import Column
from catalog.files.tables.decimals import Decimals
from catalog.files.tables.headers import name_key
from catalog.procurement.amounts import decimal_of
from catalog.procurement.currencies import meanings
from catalog.procurement.offers.offers import whole_days
from catalog.procurement.offers.price_lines import whole_quantity
from catalog.procurement.price_lists.tables.headers import CALENDAR_WEEK, CURRENCY_WORD, DAYS_IN
from catalog.procurement.price_lists.tables.quantities import (
    PACKS,
    PIECES,
    Range,
    SaleUnit,
    counted_in,
    sale_unit,
    take_range,
)
from selector.errors import quoted
from selector.quantities.numerals import plain_text

_ON_REQUEST = re.compile(
    r"(?:price )?(?:on|upon) (?:request|application)|p\.?o\.?[ar]\.?|rfq|call|tbd"
    r"|(?:preis )?auf anfrage|a\. ?a\.?|要見積|別途見積",
    re.IGNORECASE,
)
_IN_STOCK = re.compile(r"(?:in |ex |from )?stock|ab lager|lagernd|sofort|在庫|即納", re.IGNORECASE)
_ROUGHLY = re.compile(r"^(?:ca\.?|circa|approx\.?|approximately|about|etwa|約|~) ?|程度$", re.I)
_RANGE_START = re.compile(r"^\d+(?:[.,]\d)? ?(?:-|to|bis|[~〜]) ?(?=\d)")
_THOUSANDS = re.compile(r"^([1-9]\d{0,2})[.,](\d{3})(?![\d.,])")
_PER = re.compile(r"(?:/|per|pro|je) ?(.+)", re.IGNORECASE)
_COMMA_THOUSANDS = re.compile(r"^([1-9]\d{0,2}),(\d{3})(?![\d.,])")
# Japanese and Korean encodings have their currency's sign where others have the backslash.
_BACKSLASH_CURRENCIES = ("JPY", "KRW")
_NO_CENTS = re.compile(r"(?<=\d)([.,])-{1,2}$")


class Money(NamedTuple):
    """`currencies` are those that the cell's own sign or code can mean. No amount: on request.

    `unit` is what the cell says that the amount is for, as in `12.50 / 100 pcs`.
    """

    amount: Decimal | None
    currencies: tuple[str, ...]
    unit: SaleUnit | None = None


def _without_currency(text: str) -> tuple[str, tuple[str, ...]]:
    text, currencies = plain_text(text), ()
    if text.startswith("\\"):
        return text[1:].strip(), _BACKSLASH_CURRENCIES
    for word in CURRENCY_WORD.findall(text):
        if found := meanings(word):
            before, _, after = (part.strip() for part in text.partition(word))
            # A space between two figures would be taken to group the digits of one.
            gap = "; " if before[-1:].isdigit() and after[:1].isdigit() else " "
            return _NO_CENTS.sub(r"\g<1>00", (before + gap + after).strip()), found
    return _NO_CENTS.sub(r"\g<1>00", text), currencies


def bare_amounts(column: Column) -> Column:
    """The column without currency signs, which would hide the decimal mark in `$1,200.50`."""
    cells, codes = column.distinct
    bare = [_without_currency(cell)[0] if isinstance(cell, str) else cell for cell in cells]
    return replace(column, cells=np.array([*bare, None], dtype=object)[codes])


def _number(cell: Cell, text: str, decimals: Decimals) -> tuple[float, str]:
    if isinstance(cell, Date):
        raise ValueError("The spreadsheet turned this into a date. Type the number again.")
    if isinstance(cell, Unreadable):
        raise ValueError(cell.problem)
    if isinstance(cell, Formatted):
        return cell.value, re.sub(r"[\d.,]*\d", "", text, count=1).strip()
    return (cell, "") if isinstance(cell, float) else decimals.split(text)


def _is_absent(text: str) -> bool:
    return not text or bool(NOT_PUBLISHED.fullmatch(text) or _ON_REQUEST.fullmatch(text))


def read_money(cell: Cell, decimals: Decimals, is_in_yen: bool) -> Money | None:
    text, currencies = _without_currency(cell_text(cell))
    if isinstance(cell, Formatted):
        currencies = meanings(cell.unit) or currencies
    if _is_absent(text):
        return Money(None, ()) if _ON_REQUEST.fullmatch(text) else None
    # Nobody writes yen with a decimal comma and three places.
    if decimals.mark is None and ("JPY" in currencies if currencies else is_in_yen):
        text = _COMMA_THOUSANDS.sub(r"\1\2", text)
    number, rest = _number(cell, text, decimals)
    if (per := _PER.fullmatch(rest)) and re.search(r"[^\W\d]|^10+$", per[1]):
        return Money(decimal_of(number), currencies, sale_unit(per[1]))
    if rest and not re.fullmatch(PIECES, rest, re.IGNORECASE):
        raise ValueError(f"{quoted(cell_text(cell))} is more than one price. Write one amount.")
    return Money(decimal_of(number), currencies)


def read_range(cell: Cell, decimals: Decimals) -> Range | None:
    """A number alone is a start."""
    text = plain_text(cell_text(cell))
    if _is_absent(text):
        return None
    if isinstance(cell, str | Formatted) and not text.isdigit():
        span, rest = take_range(text.removesuffix("-"))
        if span and not rest.strip():
            if whole_quantity(span.start or 1) > whole_quantity(span.end or span.start or 1):
                raise ValueError(f"{quoted(text)} ends before it starts.")
            return span
    if re.fullmatch(PIECES, text, re.IGNORECASE):
        return Range(1)
    # No count has three decimals, so `1.000` and `1,000` are a thousand.
    number, rest = _number(cell, _THOUSANDS.sub(r"\1\2", text), decimals)
    if not re.fullmatch(rf"(?:{PIECES}|{PACKS})?-?", rest, re.IGNORECASE):
        raise ValueError(f"{quoted(text)} is not a number of pieces.")
    return Range(whole_quantity(number), None, counted_in(rest))


def read_unit(cell: Cell, decimals: Decimals) -> SaleUnit | None:
    text = plain_text(cell_text(cell))
    if _is_absent(text):
        return None
    if isinstance(cell, str | Formatted) and not re.fullmatch(r"[-+\d.,]+(?:[eE][-+]?\d+)?", text):
        unit = sale_unit(text)
        return unit._replace(pieces=unit.pieces and whole_quantity(unit.pieces))
    number, rest = _number(cell, _THOUSANDS.sub(r"\1\2", text), decimals)
    if number == 0:
        raise ValueError("0 is no number of pieces. If this column holds codes, write the numbers.")
    return sale_unit(f"{whole_quantity(number)} {rest}".strip())


def read_factor(cell: Cell, decimals: Decimals, is_discount: bool) -> Decimal | None:
    """What is left to pay: 0.7 for a discount of `30 %` or `30`, or for a multiplier of `0.7`."""
    text = plain_text(cell_text(cell))
    if not text or NOT_PUBLISHED.fullmatch(text):
        return None
    figure, rest = decimals.split(text) if "%" in text else _number(cell, text, decimals)
    number = decimal_of(figure)
    if is_discount and rest in ("", "%") and (1 <= abs(number) < 100 or not number or rest):
        factor = 1 - abs(number) / 100
    elif not is_discount and rest in ("", "%"):
        factor = number / 100 if rest else number
    else:
        factor = Decimal(0)
    if not 0 < factor <= 2:
        raise ValueError(f"{quoted(text)} is not clear. Write it as a percentage, such as 30 %.")
    return factor


def read_lead_time(cell: Cell, decimals: Decimals, header_days: float | None) -> int | None:
    """In days. A range such as `2-3 weeks` counts as its end."""
    text = _RANGE_START.sub("", _ROUGHLY.sub("", plain_text(cell_text(cell))))
    if _is_absent(text):
        return None
    if _IN_STOCK.fullmatch(text):
        return 0
    if CALENDAR_WEEK.search(text):
        raise ValueError(f"{quoted(cell_text(cell))} is a calendar week. Give days or weeks.")
    number, unit = _number(cell, text, decimals)
    days = DAYS_IN.get(name_key(unit)) if unit else header_days
    if days is None and (unit or number):
        raise ValueError(
            f"{quoted(cell_text(cell))} needs days or weeks as its unit, in the cell or the header."
        )
    return whole_days(number * (days or 0))
