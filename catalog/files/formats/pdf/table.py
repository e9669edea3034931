"""An area of a page as a grid, with its merged cells."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from catalog.files.cells import (
    STRUCK_OUT,
    Cell,
    Grid,
    Span,
    Unreadable,
    cell_array,
    cell_text,
    column_letter,
)
from catalog.files.formats.merges import fill_merged
from catalog.files.formats.pdf.areas import Area
from catalog.files.formats.pdf.columns import Columns, find_columns, parted, reach
from catalog.files.formats.pdf.content import UNKNOWN
from catalog.files.formats.pdf.rows import Row, find_rows
from catalog.files.formats.pdf.shapes import Line, Phrase, Rule, lines_of
from selector.errors import Fault, quoted

_MOST_CELLS = 30_000
_STACKED_LETTERS = re.compile(r"(?:[ぁ-ヿ一-鿿]\n)+[ぁ-ヿ一-鿿]")
_BREAK_AT_HYPHEN = re.compile(r"(?<=\w-)\n")
_UNKNOWN_SIGN = "The PDF does not say which characters stand here. Type the table, or this cell."


@dataclass(eq=False)
class _Cell:
    span: Span
    phrases: list[Phrase]
    is_guess: bool = False

    @property
    def has_figure(self) -> bool:
        return any(it.is_value for it in self.phrases)

    def content(self) -> Cell:
        text = "\n".join(line.text for line in lines_of(self.phrases))
        text = _BREAK_AT_HYPHEN.sub("", text)
        if any(it.is_struck for it in self.phrases):
            return Unreadable(text, STRUCK_OUT)
        if UNKNOWN in text and not re.search(r"[^\W\d]", text):
            return Unreadable(text, _UNKNOWN_SIGN)
        return text.replace("\n", "") if _STACKED_LETTERS.fullmatch(text) else text


def read_table(area: Area) -> Grid | None:
    """None for what is no table, such as a chart or a drawing with its measures."""
    columns = find_columns(area)
    if len(columns) < 2:
        return None
    phrases = [part for it in area.phrases for part in parted(it, columns)]
    has_gaps = not all(columns.walls[1:-1])
    places = {
        it: reach(it, line, columns, _hints(it, area))
        if has_gaps
        else range(columns.at(it.x), columns.at(it.x) + 1)
        for line in lines_of(phrases)
        for it in line.phrases
    }
    rows = find_rows(area, phrases, places)
    if len(rows) * len(columns) > _MOST_CELLS:
        return None
    layout = _Layout(rows, columns, places)
    layout.merge_within_rules()
    layout.merge_between_rows()
    return _grid(list(dict.fromkeys(layout.cells.values())), columns)


def read_row(columns: list[list[Phrase]]) -> Grid:
    """A row that is alone on its page, from the phrases of each of its columns."""
    cells = [_Cell(Span(0, at, 1, at + 1), it).content() for at, it in enumerate(columns)]
    return Grid(cell_array([cells]), np.array([1]))


def _hints(phrase: Phrase, area: Area) -> list[Rule]:
    below = [it for it in area.drawing.across if 0 < it.at - phrase.y < 1.6 * phrase.size]
    behind = [box for box, _ in area.drawing.shades if box.holds(phrase.x, phrase.y)]
    # Under a figure, a short rule more likely ends a row beside a merged cell.
    return [*(() if phrase.is_value else below), *(Rule(0, it.left, it.right) for it in behind)]


class _Layout:
    """`cells` has the filled places, by row and column."""

    def __init__(self, rows: list[Row], columns: Columns, places: dict[Phrase, range]) -> None:
        self.rows, self.columns = rows, columns
        self.cells: dict[tuple[int, int], _Cell] = {}
        for index, row in enumerate(rows):
            for phrase in (it for line in row.lines for it in line.phrases):
                own = places[phrase]
                span = Span(index, own.start, index + 1, own.stop)
                self._merge(span, [phrase], is_guess=len(own) > 1 and phrase.is_value)

    def _within(self, span: Span) -> list[_Cell]:
        found = (self.cells.get(place) for place in _places(span))
        return list(dict.fromkeys(filter(None, found)))

    def _merge(self, span: Span, phrases: list[Phrase], is_guess: bool = False) -> None:
        """Make one cell of the span, and of all the cells that reach into it."""
        while (whole := _around([span, *(it.span for it in self._within(span))])) != span:
            span = whole
        held = [phrase for it in self._within(span) for phrase in it.phrases]
        self.cells |= dict.fromkeys(_places(span), _Cell(span, [*held, *phrases], is_guess))

    def _height(self, row: int) -> float:
        lines, ceiling = self.rows[row].lines, self.rows[row].ceiling
        return (lines[0].y + lines[-1].y) / 2 if lines else ceiling[0].at + 2

    def _is_open_left(self, row: int, column: int) -> bool:
        """Whether a rule that parts these columns elsewhere is left out here."""
        wall = self.columns.walls[column]
        return bool(wall) and not any(rule.covers(self._height(row)) for rule in wall)

    def _is_open_above(self, row: int, column: int) -> bool:
        ceiling = self.rows[row].ceiling
        return bool(ceiling) and not any(it.covers(self.columns.middle(column)) for it in ceiling)

    def merge_within_rules(self) -> None:
        height, width = len(self.rows), len(self.columns)
        # Rules that are also left out between two figures do not tell of merged cells.
        telling = [
            not any(
                self._is_open_left(row, column)
                and self._are_figures((row, column - 1), (row, column))
                for row in range(height)
            )
            for column in range(width)
        ]
        seen: set[tuple[int, int]] = set()
        for top, left in _places(Span(0, 0, height, width)):
            if (top, left) in seen:
                continue
            right, bottom = left + 1, top + 1
            while right < width and telling[right] and self._is_open_left(top, right):
                right += 1
            while bottom < height and self._continues(bottom, left, right):
                bottom += 1
            span = Span(top, left, bottom, right)
            seen.update(_places(span))
            if bottom - top > 1 and not self._is_one_cell(span):
                for row in range(top, bottom):
                    self._merge_if_one(Span(row, left, row + 1, right))
            elif (bottom - top) * (right - left) > 1:
                self._merge_if_one(span)

    def _continues(self, row: int, left: int, right: int) -> bool:
        return all(self._is_open_above(row, column) for column in range(left, right)) and all(
            self._is_open_left(row, column) for column in range(left + 1, right)
        )

    def _are_figures(self, *places: tuple[int, int]) -> bool:
        cells = {self.cells.get(place) for place in places}
        return len(cells) == len(places) and all(it and it.has_figure for it in cells)

    def _merge_if_one(self, span: Span) -> None:
        if self._within(span) and self._is_one_cell(span):
            self._merge(span, [])

    def _is_one_cell(self, span: Span) -> bool:
        """Whether the texts in the span are the lines of one text."""
        cells = self._within(span)
        if len(cells) < 2:
            return all(_around([span, it.span]) == span for it in cells)
        lines = lines_of(phrase for it in cells for phrase in it.phrases)
        return (
            sum(it.has_figure for it in cells) < 2
            and all(len(line.phrases) == 1 for line in lines)
            and all(below.y - above.y < 1.5 * above.size for above, below in pairwise(lines))
        )

    def merge_between_rows(self) -> None:
        """Without a rule between two rows, a text at their common edge belongs to both."""
        for cell in list(dict.fromkeys(self.cells.values())):
            top, left, bottom, right = cell.span
            y = sum(it.y for it in cell.phrases) / len(cell.phrases)
            own = self._main_height(top, cell)
            other = top + (1 if y > own else -1)
            if bottom - top > 1 or not 0 <= other < len(self.rows):
                continue
            if self.rows[other].band != self.rows[top].band:
                continue
            is_between = abs(2 * y - own - self._main_height(other)) < 0.3 * cell.phrases[0].size
            if is_between and not self._within(Span(other, left, other + 1, right)):
                span = Span(min(top, other), left, max(top, other) + 1, right)
                self._merge(span, [], is_guess=cell.has_figure)

    def _main_height(self, row: int, apart: _Cell | None = None) -> float:
        """That of the row's line of figures, or else of its fullest line `apart` from a cell's."""
        lines = self.rows[row].lines

        def weight(line: Line) -> tuple[int, bool, int]:
            return line.values, not apart or apart.phrases[0] not in line.phrases, len(line.phrases)

        return max(lines, key=weight).y if lines else self._height(row)


def _places(span: Span) -> list[tuple[int, int]]:
    return [(r, c) for r in range(span.top, span.bottom) for c in range(span.left, span.right)]


def _around(spans: list[Span]) -> Span:
    tops, lefts, bottoms, rights = zip(*spans, strict=True)
    return Span(min(tops), min(lefts), max(bottoms), max(rights))


def _grid(found: list[_Cell], columns: Columns) -> Grid | None:
    """Rows and columns in which no text starts are left out."""
    notes: list[str] = []
    while _ends_with_note(found := sorted(found, key=lambda it: it.span)):
        notes.insert(0, cell_text(found.pop().content()))
    tops, lefts = sorted({it.span.top for it in found}), sorted({it.span.left for it in found})
    if len(tops) < 2 or len(lefts) < 2:
        return None
    cells = np.full((len(tops), len(lefts)), "", dtype=object)
    merged, warnings = [], []
    for cell in found:
        top, bottom = np.searchsorted(tops, cell.span[::2]).tolist()
        left, right = np.searchsorted(lefts, cell.span[1::2]).tolist()
        cells[top, left] = cell.content()
        if (bottom - top) * (right - left) > 1:
            merged.append(Span(top, left, bottom, right))
            if cell.is_guess:
                warnings.append(_guess(merged[-1], cell.phrases[0].text))
    if np.count_nonzero((cells != "").sum(axis=1) > 1) < 2:
        return None
    fill_merged(cells, merged)
    if 3 * np.count_nonzero(cells != "") < cells.size:
        return None
    grid = Grid(cells, np.arange(len(tops)) + 1, merged=merged, warnings=warnings)
    grid.below, grid.extents = tuple(notes), [columns.texts[left] for left in lefts]
    return grid


def _ends_with_note(cells: list[_Cell]) -> bool:
    """A footnote may stand inside the table's frame."""
    *others, last = cells
    is_alone = bool(others) and all(it.span.bottom <= last.span.top for it in others)
    return is_alone and sum(len(it.words) for it in last.phrases) > 3


def _guess(span: Span, text: str) -> Fault:
    first = f"{column_letter(span.left + 1)}{span.top + 1}"
    last = f"{column_letter(span.right)}{span.bottom}"
    message = (
        f"No rules show how far {quoted(text)} reaches. It was read for the cells {first} to "
        f"{last}. Compare with the page."
    )
    return Fault("file", message, row=span.top + 1)
