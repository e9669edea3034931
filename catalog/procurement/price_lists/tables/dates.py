"""A column of dates, as people and spreadsheets write them."""

import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime

from catalog.files.cells import NOT_PUBLISHED, Cell, cell_text
from catalog.files.tables.columns import Column
from catalog.files.tables.headers import name_key
from selector.errors import quoted
from selector.quantities.numerals import plain_text

_TIME = re.compile(r"[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[AP]M|Z|[+-]\d\d:?\d\d)?$", re.I)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.年](\d\d?)[-/.月](\d\d?)日?|(\d\d)(\d\d))", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
_NAMED_MONTHS = ("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y")


def _text(cell: Cell) -> str:
    return _TIME.sub("", plain_text(cell_text(cell)[:100]))


def date_reader(column: Column, peers: list[Column]) -> Callable[[Cell], date | None]:
    """`03/04/2027` is read only where another date among `peers` shows which is the day."""
    shown: dict[str, set[str]] = defaultdict(set)
    for cell in (cell for peer in peers for cell in peer.distinct[0]):
        if (match := _YEAR_LAST.fullmatch(_text(cell))) and len(found := _readings(match)) == 1:
            shown[match[2]].update(found)
    is_german = "gueltig" in name_key(column.header)
    return lambda cell: _date(_text(cell), shown, is_german)


def _readings(match: re.Match[str]) -> dict[str, date]:
    """By the order of day, month and year. `27/03/31` may start with its year."""
    first, second, last = int(match[1]), int(match[3]), int(match[4])
    is_short = len(match[4]) == 2
    orders = {"dmy": (last, second, first), "mdy": (last, first, second)}
    if is_short and len(match[1]) == 2:
        orders["ymd"] = first, second, last
    found = {}
    for order, (year, month, day) in orders.items():
        with suppress(ValueError):
            found[order] = date(year + 2000 * is_short, month, day)
    return found


def _settled(match: re.Match[str], shown: dict[str, set[str]], is_german: bool) -> date | None:
    """`shown` holds the orders that other dates prove, by their separator."""
    readings = _readings(match)
    if len(days := set(readings.values())) < 2:
        return next(iter(days), None)
    orders = shown.get(match[2], set())
    if not orders and match[2] == "." and (is_german or "ymd" not in readings):
        # Points mean that the day is first, unless the list shows another habit.
        orders = {"dmy"}.union(*shown.values())
    if len(orders) == 1 and (day := readings.get(min(orders))):
        return day
    part = "year" if "ymd" in readings else "day"
    raise ValueError(f"In {quoted(match[0])} either could be the {part}. Write it as YYYY-MM-DD.")


def _date(text: str, shown: dict[str, set[str]], is_german: bool) -> date | None:
    if not text or NOT_PUBLISHED.fullmatch(text):
        return None
    if match := _YEAR_FIRST.fullmatch(text):
        with suppress(ValueError):
            return date(*(int(part) for part in match.groups() if part))
    elif (match := _YEAR_LAST.fullmatch(text)) and (day := _settled(match, shown, is_german)):
        return day
    for form in _NAMED_MONTHS:
        with suppress(ValueError):
            return datetime.strptime(" ".join(re.split(r"[-,. ]+", text)), form).date()
    raise ValueError(f"{quoted(text)} is not a date. Write it as YYYY-MM-DD.")
