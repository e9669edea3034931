"""Cells as a file holds them, before any meaning is given to them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from selector.errors import Fault, InputError


@dataclass(frozen=True)
class Formatted:
    """A number that is displayed in its own way: `007`, or `60%` with its unit.

    `value` includes the format's power of ten, if it `has_power`. `unread` is what else the format
    writes beside the number. One that `is_plain` has only zeros added, as in `2.10`.
    """

    value: float
    text: str
    unit: str = ""
    has_power: bool = False
    unread: str = ""
    is_plain: bool = False


@dataclass(frozen=True)
class Unreadable:
    """A cell that is a fault in any column that is read."""

    text: str
    problem: str


@dataclass(frozen=True)
class Date:
    """A date or time in a workbook, as ISO 8601 text."""

    text: str


# An empty cell is "". A float is a number that the format stores as one.
Cell: TypeAlias = str | float | Formatted | Date | Unreadable
Cells: TypeAlias = NDArray[np.object_]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

STRUCK_OUT = (
    "All or part of this cell is struck out. Delete what no longer holds, "
    "or take the strike-through off."
)

SMALL_FRACTION = "(?:[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+[/⁄∕][₀-₉]+)"
DASHES = re.compile(r"[-‐‑‒–—―−ー－ｰ─]{1,3}")
NOT_PUBLISHED = re.compile(rf"(?i:{DASHES.pattern}|n/a|n\. ?a\.?|k\. ?a\.?|ｎ／ａ|該当なし)")


class Span(NamedTuple):
    """The rows from `top` to before `bottom`, and the columns from `left` to before `right`."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(eq=False)
class Grid:
    """One sheet, text file, or table of a document. `row_numbers` are those that its user sees.

    Delimited text has a `delimiter`, and the number of cells written in each row as `widths`.
    A `keyed` grid comes from JSON: its header is the first row, numbered 0.
    A `merged` cell's value stands in all its places, unless it is alone in its row.
    A table of a PDF or a web page has the lines of text `above` and `below` it. In a PDF it has a
    `page`, and a `box` there: left, top, right and bottom, as shares of the page's size.
    `extents` are the left and right ends of its columns there, in points.
    """

    cells: Cells
    row_numbers: Indices
    sheet: str | None = None
    delimiter: str | None = None
    widths: Indices | None = None
    keyed: bool = False
    hidden: bool = False
    has_formats: bool = False
    warnings: list[Fault] = field(default_factory=list)
    merged: Sequence[Span] = ()
    above: tuple[str, ...] = ()
    below: tuple[str, ...] = ()
    page: int | None = None
    box: tuple[float, float, float, float] | None = None
    extents: Sequence[tuple[float, float]] = ()


def cell_array(rows: Sequence[Sequence[Cell]]) -> Cells:
    """Rows of equal length as an array, which has two dimensions even when it is empty."""
    return np.array(rows, dtype=object).reshape(len(rows), len(rows[0]) if rows else 0)


def cell_text(cell: Cell) -> str:
    """What a person sees in the cell."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return cell.text


def column_letter(number: int) -> str:
    """A spreadsheet's name for a column: 1 is A, 27 is AA."""
    higher, last = divmod(number - 1, 26)
    return (column_letter(higher) if higher else "") + chr(ord("A") + last)


def bad_file(message: str, row: int | None = None) -> InputError:
    return InputError(Fault("file", message, row=row))


_LONGEST_VALUE = 200


def shown(text: str) -> str:
    """A cell's text for an answer: cut short, and encodable."""
    text = text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…"
    return text.encode(errors="replace").decode().replace("\0", "?")
