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
from catalog.procurement.price_lists.headers import CALENDAR_WEEK, CURRENCY_WORD, DAYS_IN, PIECES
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
_QUANTITY_START = re.compile(r"^(?:≥|>=|from|ab) ?", re.IGNORECASE)
_QUANTITY_END = re.compile(
    rf"(?:{PIECES})? ?(?:\+|以上|[-~〜] ?[\d,.' ]+|[~〜])? ?(?:{PIECES})?", re.IGNORECASE
)
_COMMA_THOUSANDS = re.compile(r"^([1-9]\d{0,2}),(\d{3})(?![\d.,])")
# Japanese and Korean encodings have their currency's sign where others have the backslash.
_BACKSLASH_CURRENCIES = ("JPY", "KRW")
_NO_CENTS = re.compile(r"(?<=\d)([.,])-{1,2}$")


class Money(NamedTuple):
    """`currencies` are those that the cell's own sign or code can mean. No amount: on request."""

    amount: Decimal | None
    currencies: tuple[str, ...]


def _without_currency(text: str) -> tuple[str, tuple[str, ...]]:
    text, currencies = plain_text(text), ()
    if text.startswith("\\"):
        return text[1:].strip(), _BACKSLASH_CURRENCIES
    for word in CURRENCY_WORD.findall(text):
        if found := meanings(word):
            return _NO_CENTS.sub(r"\g<1>00", text.replace(word, " ", 1).strip()), found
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
        return cell.value, re.sub(r"[\d.,]+", "", text).strip()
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
    if rest and not re.fullmatch(rf"/? ?{PIECES}", rest, re.IGNORECASE):
        raise ValueError(f"{quoted(cell_text(cell))} is more than one price. Write one amount.")
    return Money(decimal_of(number), currencies)


def read_count(cell: Cell, decimals: Decimals) -> int | None:
    """A range such as `10-49` starts at its first number."""
    text = _QUANTITY_START.sub("", plain_text(cell_text(cell)))
    if _is_absent(text):
        return None
    if re.fullmatch(PIECES, text, re.IGNORECASE):
        return 1
    # No count has three decimals, so `1.000` and `1,000` are a thousand unless the mark is known.
    if decimals.mark is None:
        text = re.sub(r"^([1-9]\d{0,2})[.,](\d{3})(?![\d.,])", r"\1\2", text)
    number, rest = _number(cell, text, decimals)
    if not _QUANTITY_END.fullmatch(rest):
        raise ValueError(f"{quoted(text)} is not a number of pieces.")
    return whole_quantity(number)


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
