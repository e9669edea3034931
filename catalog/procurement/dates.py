"""A column of dates, as people and spreadsheets write them."""

import re
from contextlib import suppress
from datetime import date, datetime

from catalog.files.cells import NOT_PUBLISHED, Cell, Cells, cell_text
from catalog.files.columns import Column
from catalog.files.findings import Findings
from catalog.files.values import read_cells
from selector.errors import quoted
from selector.numerals import plain_text

_TIME = re.compile(r"[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[AP]M|Z|[+-]\d\d:?\d\d)?$", re.I)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.年](\d\d?)[-/.月](\d\d?)日?|(\d\d)(\d\d))", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
_NAMED_MONTHS = ("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y")


def _text(cell: Cell) -> str:
    return _TIME.sub("", plain_text(cell_text(cell)[:100]))


def read_dates(column: Column, peers: list[Column], findings: Findings) -> Cells:
    """`03/04/2027` is read only where another date among `peers` shows which is the day."""
    found = (_YEAR_LAST.fullmatch(_text(cell)) for peer in peers for cell in peer.distinct[0])
    orders = {
        int(match[1]) > 12 for match in found if match and max(int(match[1]), int(match[3])) > 12
    }
    is_day_first = orders.pop() if len(orders) == 1 else None
    return read_cells(column, lambda cell: _date(_text(cell), is_day_first), findings)


def _date(text: str, is_day_first: bool | None) -> date | None:
    if not text or NOT_PUBLISHED.fullmatch(text):
        return None
    parts = None
    if match := _YEAR_FIRST.fullmatch(text):
        parts = tuple(int(part) for part in match.groups() if part)
    elif match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        if is_day_first is None and first != second and match[2] != ".":
            raise ValueError(f"In {quoted(text)} either could be the day. Write it as YYYY-MM-DD.")
        day, month = (second, first) if is_day_first is False else (first, second)
        parts = year + 2000 * (year < 100), month, day
    with suppress(ValueError):
        if parts:
            return date(*parts)
    for form in _NAMED_MONTHS:
        with suppress(ValueError):
            return datetime.strptime(" ".join(re.split(r"[-,. ]+", text)), form).date()
    raise ValueError(f"{quoted(text)} is not a date. Write it as YYYY-MM-DD.")
