"""Where a table's header stands, and which way its records run."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from catalog.files.cells import NOT_PUBLISHED, Cell, Cells, Grid, Indices, cell_text
from catalog.files.tables.header_lines import (
    UNIT_CAPTIONS,
    as_unit,
    is_unit_like,
    is_value,
    line_texts,
    with_line_above,
    with_line_below,
    with_line_over_units,
)
from catalog.files.tables.headers import is_unit_label, name_key, split_header
from catalog.files.tables.vocabulary import Vocabulary, starts_with_number

__all__ = [
    "Block",
    "HeaderBand",
    "Vocabulary",
    "header_band",
    "orient",
    "starts_with_number",
    "unused_groups",
]

_MOST_TITLE_ROWS = 100
_MOST_TITLE_CELLS = 10_000
_MOST_LABEL_COLUMNS = 5
_MOST_LABELS = 1000
_MOST_SUBHEADERS = 4
_MOST_GROUP_LINES = 3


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
    if len(lines) > _MOST_LABELS:
        return [(upright, row)]
    labels = upright.turned(slice(None))
    column, down, is_clear_down = _best_line(labels, _MOST_LABEL_COLUMNS, vocabulary)
    # The headers of stacked tables also make a column of known names, but one without the key.
    is_upright = across[:3] >= down[:3] or (is_clear_across and not is_clear_down)
    if is_upright:
        return [(upright, row)]
    blocks = [upright.turned(rows) for rows in _stacked(labels.cells[column], vocabulary)]
    found = [(b, int(np.searchsorted(b.lines_at, labels.lines_at[column]))) for b in blocks]
    return [(_with_units_first(block, line), line) for block, line in found]


def _with_units_first(block: Block, header: int) -> Block:
    """A column of units may stand after the records. It belongs beside the labels."""
    order = list(range(len(block.cells)))
    for line in order[max(header + 2, len(order) - _MOST_SUBHEADERS) :]:
        texts = [
            it for it in line_texts(block.cells[line]) if it and not NOT_PUBLISHED.fullmatch(it)
        ]
        has_figures = any(map(is_value, texts)) and not all(map(is_unit_like, texts))
        if texts and name_key(texts[0]) in UNIT_CAPTIONS and not has_figures:
            first_record = next(
                (
                    at
                    for at in order[header + 1 : line]
                    if any(map(is_value, line_texts(block.cells[at])))
                ),
                line,
            )
            order.insert(first_record, order.pop(line))
            return replace(block, cells=block.cells[order], lines_at=block.lines_at[order])
    return block


def _best_line(block: Block, most: int, vocabulary: Vocabulary) -> tuple[int, _Likeness, bool]:
    """The first line that is clearly a header, with True, or else the one most like a header."""
    scores = []
    for index, line in enumerate(
        block.cells[: min(most, _MOST_TITLE_CELLS // block.cells.shape[1])]
    ):
        names = vocabulary.names_in(line.tolist())
        if names == {vocabulary.key} and not any(map(is_value, filter(None, line.tolist()))):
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
    texts = labels.tolist()
    names = [vocabulary.name_of(label) for label in texts]
    first = next((name for name in names if name and names.count(name) > 1), None)
    if vocabulary.key is None or names.count(vocabulary.key) < 2 or first not in vocabulary.texts:
        return [slice(None)]
    starts = [index for index, name in enumerate(names) if name == first]
    if len(starts) != names.count(vocabulary.key):
        starts = [index for index, name in enumerate(names) if name == vocabulary.key]
    # A row of sizes under the row of models is no new table, and nor is a later row `Size`.
    again = [
        start
        for before, start in pairwise(starts)
        if any(name not in vocabulary.texts for name in names[before:start])
        and not (texts[start] != texts[starts[0]] and _is_only_once(texts, start))
    ]
    return [slice(*bounds) for bounds in pairwise([0, *again, len(names)])]


def _is_only_once(labels: list[Cell], start: int) -> bool:
    return not any(label in labels[:start] for label in labels[start + 1 :] if label != "")


def header_band(block: Block, line: int, floor: int, vocabulary: Vocabulary) -> HeaderBand:
    """Join the header with units or subheadings below it, and group names above, from `floor`."""
    parts: list[tuple[str, ...]] = [
        (text,) if text else () for text in line_texts(block.cells[line])
    ]
    start, end = line, line + 1
    highest = max(floor, line - (_MOST_SUBHEADERS if vocabulary.guess else 1))
    # A column with its own name in the line above is not under its neighbour's.
    above = line_texts(block.cells[line - 1]) if vocabulary.guess and line > floor else []
    apart = {index for index, text in enumerate(above) if text and text != above[index - 1]}
    while end < min(len(block.cells), line + 1 + _MOST_SUBHEADERS):
        joined = with_line_below(parts, _own_cells(block, end), apart, vocabulary)
        if joined is None and vocabulary.guess and end + 1 < len(block.cells):
            joined = with_line_over_units(parts, block.cells[end], block.cells[end + 1], vocabulary)
        if joined is None:
            break
        parts, end = joined, end + 1
    while start > highest and not any(map(is_value, block.cells[start - 1].tolist())):
        joined = with_line_above(parts, line_texts(block.cells[start - 1]), vocabulary)
        if joined == parts:
            break
        parts, start = joined, start - 1
    return HeaderBand(parts, start, end)


def _own_cells(block: Block, line: int) -> Cells:
    """A value that is merged across all records often takes in the column of units too."""
    cells: Cells = block.cells[line]
    if not block.transposed or line + 1 == len(block.cells):
        return cells
    is_unit = np.array([bool(text) and is_unit_label(text) for text in line_texts(cells)])
    return (
        np.where((cells == block.cells[line + 1]) & ~is_unit, "", cells)
        if is_unit.sum() > 1
        else cells
    )


def unused_groups(block: Block, band: HeaderBand, floor: int) -> list[dict[str, int]]:
    """For each column, the names over it that are not in its header, with their lines.

    A name reaches to the next one. A text alone at the start of its line is a title instead.
    """
    groups: list[dict[str, int]] = [{} for _ in band.parts]
    first = next((index for index, parts in enumerate(band.parts) if parts), 0)
    for line in range(max(floor, band.start - _MOST_GROUP_LINES), band.end):
        texts = line_texts(block.cells[line])
        if not any(texts[first + 1 :]) or (line < band.start and _is_title(block, line, first)):
            continue
        group = ""
        for own, parts, text in zip(groups, band.parts, texts, strict=True):
            is_used = text and (text in parts or as_unit(text) in parts)
            group = "" if is_used else text or group
            if group and group not in parts and (text or line < band.end - 1):
                own[group] = line
    return groups


def _is_title(block: Block, line: int, first: int) -> bool:
    """`Source: | Brake catalogue`, or a sentence that fell apart at its commas."""
    start = cell_text(block.cells[line, first]).strip()
    is_short = block.widths is not None and block.widths[line] < block.cells.shape[1]
    return start.endswith((":", "：")) or bool(start and is_short)
