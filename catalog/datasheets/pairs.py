"""Cells that hold two figures: one rating in two units, two ratings, or a range."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from catalog.files.cells import NOT_PUBLISHED, Cell, cell_text
from catalog.files.tables.columns import Column
from selector.quantities.numerals import plain_text

_FIGURE = r"[øØ⌀φΦ]?[.,]?\d+(?:[.,']\d+)*(?: \d{3})*(?: ?[x×] ?10\^?[+-]?\d+|[eE][+-]?\d+)?"
_IN_BRACKETS = re.compile(r"([.,]?\d[^()\[\]{}]*?) ?[(\[{] ?([.,]?\d[^()\[\]{}]*?) ?[)\]}]")
_SLASHED = re.compile(rf"({_FIGURE}|-) ?/ ?({_FIGURE}|-)")
_STACKED = re.compile(r"\s*([.,]?\d.*?)\s*\n\s*([.,]?\d.*?)\s*")
_RANGE = re.compile(rf"({_FIGURE}) ?(?:[-—~〜÷]|\.\.\.?|to|bis|à) ?({_FIGURE})")
_ALTERNATIVES = re.compile(r"([^\W\d][\w.-]*) ?/ ?([^\W\d][\w.-]*)")
_BOUNDS = re.compile(r"\bmin\.? ?(?:[-/~]|\.\.\.?|to) ?max\b\.?", re.IGNORECASE)
_SAMPLE = 20


def two_figures(cell: Cell) -> tuple[str, ...] | None:
    """
    >>> two_figures("12 (16)"), two_figures("20/80"), two_figures("5")
    (('12', '16'), ('20', '80'), None)
    """
    text = cell_text(cell)
    plain = plain_text(text)
    found = _IN_BRACKETS.fullmatch(plain) or _SLASHED.fullmatch(plain) or _STACKED.fullmatch(text)
    return found.groups() if found else None


def _ends(cell: Cell) -> tuple[str, ...] | None:
    found = _RANGE.fullmatch(plain_text(cell_text(cell)))
    return found.groups() if found else None


def halves(
    column: Column, split: Callable[[Cell], tuple[str, ...] | None] = two_figures
) -> tuple[Column, Column] | None:
    """A column of first figures and one of second figures, if every filled cell has both."""
    if not any(map(split, column.cells[:_SAMPLE].tolist())):
        return None
    cells, codes = column.distinct
    pairs = [("", "") if _is_blank(cell) else split(cell) for cell in cells]
    if None in pairs:
        return None
    both = np.array(pairs, dtype=object)[codes]
    return replace(column, cells=both[:, 0]), replace(column, cells=both[:, 1])


def ways_to_split(column: Column) -> Iterator[tuple[Column, Column]]:
    """`Engage/release time` over `20/80`, or `Bore` over `10-25`, as two columns."""
    header = plain_text(column.header)
    if ends := halves(column, _ends):
        rest = _BOUNDS.sub(" ", header)
        yield _headed(ends[0], f"min {rest}"), _headed(ends[1], f"max {rest}")
    elif "/" in header and (both := halves(column)):
        for found in _ALTERNATIVES.finditer(header):
            before, after = header[: found.start()], header[found.end() :]
            yield (
                _headed(both[0], before + found[1] + after),
                _headed(both[1], before + found[2] + after),
            )
        # Each half may be whole: `Opening time / closing time [ms]`.
        names, bracket, unit = header.partition("[" if "[" in header else "(")
        if len(named := names.split("/")) == 2:
            first, second = (f"{name.strip()} {bracket}{unit}" for name in named)
            yield _headed(both[0], first), _headed(both[1], second)


def _headed(column: Column, header: str) -> Column:
    header = " ".join(header.split())
    return replace(column, header=header, label=header)


def _is_blank(cell: Cell) -> bool:
    text = cell_text(cell).strip()
    return not text or bool(NOT_PUBLISHED.fullmatch(text))
