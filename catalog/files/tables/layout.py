"""Where a table's header stands, and which way its records run."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from catalog.files.cells import NOT_PUBLISHED, Cell, Cells, Grid, Indices, cell_text
from catalog.files.tables.headers import LONGEST_HEADER, is_unit_label, name_key, split_header

_MOST_TITLE_ROWS = 100
_MOST_TITLE_CELLS = 10_000
_MOST_LABEL_COLUMNS = 5
_MOST_LABELS = 1000
_MOST_SUBHEADERS = 3
_MOST_GROUP_LINES = 2
_UNIT_CAPTIONS = {"unit", "units", "einheit", "einheiten", "単位"}
_SYMBOL_CAPTIONS = {"symbol", "symbols", "formelzeichen", "zeichen", "記号"}
_NUMBER_START = re.compile(r"\s*[-+−]?[.,]?\d")
_QUALIFIED_NUMBER = re.compile(r"[\d.,' ]+[^\d.,' ]")


@dataclass(frozen=True)
class Vocabulary:
    """What one kind of table may hold.

    `recognise` gives the name of the column that a header means, or None. `key` is the column
    that names a record, if each must have one. `texts` are the columns that hold no numbers.
    """

    recognise: Callable[[str], str | None]
    key: str | None
    texts: frozenset[str]
    _known: dict[str, str | None] = field(default_factory=dict, init=False, compare=False)

    def name_of(self, cell: Cell) -> str | None:
        if not isinstance(cell, str) or not 0 < len(cell) <= LONGEST_HEADER:
            return None
        if cell not in self._known:
            self._known[cell] = self.recognise(cell.strip())
        return self._known[cell]

    def names_in(self, line: Iterable[Cell]) -> set[str]:
        return set(filter(None, map(self.name_of, line)))

    def is_header(self, names: set[str]) -> bool:
        return len(names) > 1 and (self.key is None or self.key in names)


@dataclass(frozen=True, eq=False)
class Block:
    """Cells turned so that a record is a line, with the numbers that a user sees for both axes."""

    cells: Cells
    lines_at: Indices
    positions: Indices
    transposed: bool = False
    widths: Indices | None = None

    def turned(self, lines: slice) -> "Block":
        cells = self.cells[lines].T
        written = np.flatnonzero((cells != "").any(axis=1))
        return Block(cells[written], self.positions[written], self.lines_at[lines], True)


@dataclass(frozen=True)
class HeaderBand:
    """The lines from `start` to before `end`, as the parts of each column's header."""

    parts: list[tuple[str, ...]]
    start: int
    end: int


class _Likeness(NamedTuple):
    """How much a line is like a header, by counts of falling weight."""

    known_quantities: int
    known_columns: int
    with_unit: int
    texts: int
    names: int


def starts_with_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_NUMBER_START.match(cell))


def orient(grid: Grid, vocabulary: Vocabulary) -> list[tuple[Block, int]]:
    """The blocks of a grid, each with the line of its header, which may be only a best guess."""
    written = (grid.cells != "").any(axis=1)
    written[:1] |= grid.keyed
    lines = np.flatnonzero(written)
    if not len(lines) or not grid.cells.size:
        return []
    upright = Block(
        grid.cells if written.all() else grid.cells[lines],
        grid.row_numbers[lines],
        np.arange(grid.cells.shape[1]) + 1,
        widths=None if grid.widths is None else grid.widths[lines],
    )
    if grid.keyed:
        return [(upright, 0)]
    row, across, is_clear_across = _best_line(upright, _MOST_TITLE_ROWS, vocabulary)
    labels = upright.turned(slice(_MOST_LABELS))
    column, down, is_clear_down = _best_line(labels, _MOST_LABEL_COLUMNS, vocabulary)
    # The headers of stacked tables also make a column of known names, but one without the key.
    is_upright = across[:3] >= down[:3] or (is_clear_across and not is_clear_down)
    if is_upright or len(lines) > _MOST_LABELS:
        return [(upright, row)]
    blocks = [upright.turned(rows) for rows in _stacked(labels.cells[column], vocabulary)]
    return [(b, int(np.searchsorted(b.lines_at, labels.lines_at[column]))) for b in blocks]


def _best_line(block: Block, most: int, vocabulary: Vocabulary) -> tuple[int, _Likeness, bool]:
    """The first line that is clearly a header, with True, or else the one most like a header."""
    scores = []
    for index, line in enumerate(
        block.cells[: min(most, _MOST_TITLE_CELLS // block.cells.shape[1])]
    ):
        names = vocabulary.names_in(line.tolist())
        if names == {vocabulary.key}:
            band = header_band(block, index, 0, vocabulary)
            names |= vocabulary.names_in(" ".join(parts) for parts in band.parts)
        texts = [cell for cell in line.tolist() if cell != "" and not starts_with_number(cell)]
        with_unit = sum(bool(split_header(text).units) for text in set(texts))
        # A lone name counts for little: it may be a title, or the corner of either layout.
        known = names if len(names) > 1 else set()
        # Texts count second: maker, series and source also stand in a list above a table.
        scores.append(
            _Likeness(len(known - vocabulary.texts), len(known), with_unit, len(texts), len(names))
        )
        if vocabulary.is_header(names):
            return index, scores[-1], True
    best = max(scores)
    return scores.index(best), best, False


def _stacked(labels: Cells, vocabulary: Vocabulary) -> list[slice]:
    """Data sheets continue a wide table below, and start again with the same label."""
    names = [vocabulary.name_of(label) for label in labels.tolist()]
    first = next((name for name in names if name and names.count(name) > 1), None)
    if vocabulary.key is None or names.count(vocabulary.key) < 2 or first not in vocabulary.texts:
        return [slice(None)]
    starts = [index for index, name in enumerate(names) if name == first]
    if len(starts) != names.count(vocabulary.key):
        starts = [index for index, name in enumerate(names) if name == vocabulary.key]
    return [slice(*bounds) for bounds in pairwise([0, *starts[1:], len(names)])]


def header_band(block: Block, line: int, floor: int, vocabulary: Vocabulary) -> HeaderBand:
    """Join the header with units or subheadings below it, and group names above, from `floor`."""
    parts: list[tuple[str, ...]] = [(text,) if text else () for text in _texts(block.cells[line])]
    start, end = line, line + 1
    while end < min(len(block.cells), line + 1 + _MOST_SUBHEADERS):
        joined = _with_line_below(parts, block.cells[end], vocabulary)
        if joined is None:
            break
        parts, end = joined, end + 1
    if line > floor and not any(map(_is_value, block.cells[line - 1].tolist())):
        joined = _with_line_above(parts, _texts(block.cells[line - 1]), vocabulary)
        parts, start = joined, line - (joined != parts)
    return HeaderBand(parts, start, end)


def unused_groups(block: Block, band: HeaderBand, floor: int) -> list[dict[str, int]]:
    """For each column, the names over it that are not in its header, with their lines.

    A name reaches to the next one. A text alone at the start of its line is a title instead.
    """
    groups: list[dict[str, int]] = [{} for _ in band.parts]
    first = next((index for index, parts in enumerate(band.parts) if parts), 0)
    for line in range(max(floor, band.start - _MOST_GROUP_LINES), band.end):
        texts = _texts(block.cells[line])
        if not any(texts[first + 1 :]) or (line < band.start and _is_title(block, line, first)):
            continue
        group = ""
        for own, parts, text in zip(groups, band.parts, texts, strict=True):
            is_used = text and (text in parts or _as_unit(text) in parts)
            group = "" if is_used else text or group
            if group and group not in parts and (text or line < band.end - 1):
                own[group] = line
    return groups


def _is_title(block: Block, line: int, first: int) -> bool:
    """`Source: | Brake catalogue`, or a sentence that fell apart at its commas."""
    start = cell_text(block.cells[line, first]).strip()
    is_short = block.widths is not None and block.widths[line] < block.cells.shape[1]
    return start.endswith((":", "：")) or bool(start and is_short)


def _texts(line: Cells) -> list[str]:
    return [" ".join(cell_text(cell).split()) for cell in line.tolist()]


def _is_value(cell: Cell) -> bool:
    return starts_with_number(cell) and not (isinstance(cell, str) and is_unit_label(cell))


def _as_unit(text: str) -> str:
    return text if text[0] in "[(（［" else f"[{text}]"


def _with_line_below(
    parts: list[tuple[str, ...]], line: Cells, vocabulary: Vocabulary
) -> list[tuple[str, ...]] | None:
    """The header with this line in it, or None if the line is a record."""
    texts = _texts(line)
    captions = {name_key(text[:LONGEST_HEADER]) for text in texts[:_MOST_TITLE_ROWS]}
    added = [
        "" if text in own or NOT_PUBLISHED.fullmatch(text) or _is_caption(text) else text
        for own, text in zip(parts, texts, strict=True)
    ]
    names = [vocabulary.name_of(" ".join(own)) for own in parts]
    if any(text and name in vocabulary.texts for text, name in zip(added, names, strict=True)):
        return None
    if captions & _SYMBOL_CAPTIONS:
        return parts
    filled = list(filter(None, added))
    is_merged_down = any(
        name and text in own for name, own, text in zip(names, parts, texts, strict=True)
    )
    if 2 * sum(map(is_unit_label, filled)) >= len(filled):
        if any(map(_is_value, filled)) and not all(map(_is_unit_like, filled)):
            return _with_all(parts, added) if is_merged_down else None
        return [(*own, _as_unit(t)) if t else own for own, t in zip(parts, added, strict=True)]
    joined = _with_subheadings(parts, added, vocabulary)
    return joined or (_with_all(parts, added) if is_merged_down else None)


def _with_all(parts: list[tuple[str, ...]], added: list[str]) -> list[tuple[str, ...]]:
    """A line that a header is merged into is no record, even if its other cells mean nothing."""
    return [(*own, text) if text else own for own, text in zip(parts, added, strict=True)]


def _is_caption(text: str) -> bool:
    return name_key(text[:LONGEST_HEADER]) in _UNIT_CAPTIONS | _SYMBOL_CAPTIONS


def _is_unit_like(text: str) -> bool:
    return not _is_value(text) or text == "1" or bool(re.match(r"1/|10\d? ?[^\W\d]", text))


def _with_subheadings(
    parts: list[tuple[str, ...]], added: list[str], vocabulary: Vocabulary
) -> list[tuple[str, ...]] | None:
    joined: list[tuple[str, ...]] = []
    group: tuple[str, ...] = ()
    is_useful = False
    for own, text in zip(parts, added, strict=True):
        # A merged group name comes out of a spreadsheet as one cell and empty ones after it.
        group = own or group
        if not text:
            joined.append(own)
            continue
        whole = (*group, _as_unit(text) if is_unit_label(text) else text)
        is_known = vocabulary.name_of(" ".join(whole)) is not None
        # A bare number is a subheading only where it completes its group, as a speed does.
        is_subheading = _QUALIFIED_NUMBER.match(text) or not vocabulary.name_of(" ".join(group))
        if _is_value(text) and not (is_known and is_subheading):
            return None
        if not is_known and vocabulary.name_of(text) and not vocabulary.name_of(" ".join(group)):
            whole, is_known = (text,), True
        is_useful |= is_known
        joined.append(whole)
    return joined if is_useful else None


def _with_line_above(
    parts: list[tuple[str, ...]], above: list[str], vocabulary: Vocabulary
) -> list[tuple[str, ...]]:
    """A group name is taken where it completes a header; a title over a sound one is not."""
    joined = []
    group = ""
    for own, text in zip(parts, above, strict=True):
        group = text or group
        if text and is_unit_label(text):
            whole, group = (*own, _as_unit(text)), ""
        elif own and not vocabulary.name_of(" ".join(own)):
            whole = (group, *own)
        else:
            whole = (text, *own)
        is_better = whole[0] and text not in own and vocabulary.name_of(" ".join(whole))
        joined.append(whole if is_better else own)
    return joined
