"""Where a table's header stands, and which way its records run."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from catalog.files.cells import NOT_PUBLISHED, Cell, Cells, Grid, Indices, cell_text
from catalog.files.tables.headers import LONGEST_HEADER, is_unit_label, name_key, split_header

_MOST_TITLE_ROWS = 100
_MOST_TITLE_CELLS = 10_000
_MOST_LABEL_COLUMNS = 5
_MOST_LABELS = 1000
_MOST_SUBHEADERS = 4
_MOST_GROUP_LINES = 3
_UNIT_CAPTIONS = {
    "unit",
    "units",
    "einheit",
    "einheiten",
    "単位",
    "单位",
    "單位",
    "unità",
    "unité",
    "um",
    "dim",
}
_SYMBOL_CAPTIONS = {
    "condition",
    "conditions",
    "bedingung",
    "条件",
    "symbol",
    "symbols",
    "formelzeichen",
    "zeichen",
    "kurzzeichen",
    "記号",
    "符号",
    "代号",
    "simbolo",
    "symbole",
}
_NUMBER_START = re.compile(r"\s*[-+−]?[.,]?\d")
_FIGURE = re.compile(r"\s*[-+−]?[.,]?\d[\d.,]*(?:\s*[^\s\d]\S*)?\s*")
_CONDITION = re.compile(r"[\d.,' ]+(?:rpm|r/min|U/min|min\S{0,3}[1¹]|° ?[CF]|℃)", re.IGNORECASE)
_SYMBOL_AND_UNIT = re.compile(r"[A-Za-z]\w{0,2} [\[(].*")
_QUALIFIED_NUMBER = re.compile(r"[\d.,' ]+[^\d.,' ]")


@dataclass(frozen=True)
class Vocabulary:
    """What one kind of table may hold.

    `recognise` gives the name of the column that a header means, or None. `key` is the column
    that names a record, if each must have one. `texts` are the columns that hold no numbers.
    `guess` gives the likeliest column of a header that is not recognised, which helps to find the
    header and is never read.
    """

    recognise: Callable[[str], str | None]
    key: str | None
    texts: frozenset[str]
    guess: Callable[[str], str | None] | None = None
    _guessed: dict[str, str | None] = field(default_factory=dict, init=False, compare=False)
    _known: dict[str, str | None] = field(default_factory=dict, init=False, compare=False)

    def name_of(self, cell: Cell) -> str | None:
        if not isinstance(cell, str) or not 0 < len(cell) <= LONGEST_HEADER:
            return None
        if cell not in self._known:
            self._known[cell] = self.recognise(cell.strip())
        return self._known[cell]

    def likeness_of(self, cell: Cell) -> str | None:
        """The name of a header, or else the guess."""
        name = self.name_of(cell)
        if name or self.guess is None or not isinstance(cell, str) or cell not in self._known:
            return name
        if cell not in self._guessed:
            self._guessed[cell] = self.guess(cell.strip())
        return self._guessed[cell]

    def names_in(self, line: Iterable[Cell]) -> set[str]:
        """A figure or a bare unit names nothing, even if it shows a quantity."""
        texts = [cell for cell in line if isinstance(cell, str) and cell]
        if self.guess:
            texts = [it for it in texts if not _is_figure_or_unit(it[:LONGEST_HEADER])]
        return set(filter(None, map(self.likeness_of, texts)))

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
    if not isinstance(cell, str) or "0" <= cell < ":":
        return True
    return cell != "" and bool(_NUMBER_START.match(cell))


def _is_figure_or_unit(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text)) or is_unit_label(text)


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
    found = [(b, int(np.searchsorted(b.lines_at, labels.lines_at[column]))) for b in blocks]
    return [(_with_units_first(block, line), line) for block, line in found]


def _with_units_first(block: Block, header: int) -> Block:
    """A column of units may stand after the records. It belongs beside the labels."""
    order = list(range(len(block.cells)))
    for line in order[max(header + 2, len(order) - _MOST_SUBHEADERS) :]:
        texts = [it for it in _texts(block.cells[line]) if it and not NOT_PUBLISHED.fullmatch(it)]
        has_figures = any(map(_is_value, texts)) and not all(map(_is_unit_like, texts))
        if texts and name_key(texts[0]) in _UNIT_CAPTIONS and not has_figures:
            first_record = next(
                (
                    at
                    for at in order[header + 1 : line]
                    if any(map(_is_value, _texts(block.cells[at])))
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
        if names == {vocabulary.key} and not any(map(_is_value, filter(None, line.tolist()))):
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
    parts: list[tuple[str, ...]] = [(text,) if text else () for text in _texts(block.cells[line])]
    start, end = line, line + 1
    highest = max(floor, line - (_MOST_SUBHEADERS if vocabulary.guess else 1))
    # A column with its own name in the line above is not under its neighbour's.
    above = _texts(block.cells[line - 1]) if vocabulary.guess and line > floor else []
    apart = {index for index, text in enumerate(above) if text and text != above[index - 1]}
    while end < min(len(block.cells), line + 1 + _MOST_SUBHEADERS):
        joined = _with_line_below(parts, _own_cells(block, end), apart, vocabulary)
        if joined is None:
            break
        parts, end = joined, end + 1
    while start > highest and not any(map(_is_value, block.cells[start - 1].tolist())):
        joined = _with_line_above(parts, _texts(block.cells[start - 1]), vocabulary)
        if joined == parts:
            break
        parts, start = joined, start - 1
    return HeaderBand(parts, start, end)


def _own_cells(block: Block, line: int) -> Cells:
    """A value that is merged across all records often takes in the column of units too."""
    cells: Cells = block.cells[line]
    if not block.transposed or line + 1 == len(block.cells):
        return cells
    is_unit = np.array([bool(text) and is_unit_label(text) for text in _texts(cells)])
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
    parts: list[tuple[str, ...]], line: Cells, apart: set[int], vocabulary: Vocabulary
) -> list[tuple[str, ...]] | None:
    """The header with this line in it, or None if the line is a record."""
    texts = _texts(line)
    captions = {name_key(text[:LONGEST_HEADER]) for text in texts[:_MOST_TITLE_ROWS]}
    added = [
        "" if text in own or NOT_PUBLISHED.fullmatch(text) or _is_caption(text) else text
        for own, text in zip(parts, texts, strict=True)
    ]
    names = [vocabulary.name_of(" ".join(own)) for own in parts]
    # The header may be repeated in another language.
    of_texts = [
        text
        for text, name in zip(added, names, strict=True)
        if name in vocabulary.texts and not (vocabulary.guess and vocabulary.name_of(text) == name)
    ]
    added = ["" if name in vocabulary.texts else it for it, name in zip(added, names, strict=True)]
    filled = list(filter(None, added))
    has_figures = any(map(_is_value, filled)) and not all(map(_is_unit_like, filled))
    # Beside the label of the models, a column of units may say which of their names follow.
    is_of_units = vocabulary.guess and not has_figures and sum(map(is_unit_label, filled)) > 1
    if any(of_texts) and not is_of_units:
        return None
    if captions & _SYMBOL_CAPTIONS:
        return _with_all(parts, added) if vocabulary.guess else parts
    is_merged_down = any(
        name and text in own for name, own, text in zip(names, parts, texts, strict=True)
    )
    if 2 * sum(map(is_unit_label, filled)) >= len(filled):
        if has_figures:
            return _with_subheadings(parts, added, apart, vocabulary) or (
                _with_all(parts, added) if is_merged_down else None
            )
        if not vocabulary.guess:
            return [(*own, _as_unit(t)) if t else own for own, t in zip(parts, added, strict=True)]
    joined = _with_subheadings(parts, added, apart, vocabulary)
    return joined or (_with_all(parts, added) if is_merged_down else None)


def _with_all(parts: list[tuple[str, ...]], added: list[str]) -> list[tuple[str, ...]]:
    """A line that a header is merged into is no record, even if its other cells mean nothing."""
    return [(*own, text) if text else own for own, text in zip(parts, added, strict=True)]


def _is_caption(text: str) -> bool:
    return name_key(text[:LONGEST_HEADER]) in _UNIT_CAPTIONS | _SYMBOL_CAPTIONS


def _is_unit_like(text: str) -> bool:
    return not _is_value(text) or text == "1" or bool(re.match(r"1/|10\d? ?[^\W\d]", text))


def _with_subheadings(
    parts: list[tuple[str, ...]], added: list[str], apart: set[int], vocabulary: Vocabulary
) -> list[tuple[str, ...]] | None:
    joined: list[tuple[str, ...]] = []
    group: tuple[str, ...] = ()
    # Where the key is empty or merged from above, a line without figures is no record.
    is_useful = bool(vocabulary.guess) and _has_no_key(parts, added, vocabulary)
    for index, (own, text) in enumerate(zip(parts, added, strict=True)):
        # A merged group name comes out of a spreadsheet as one cell and empty ones after it.
        is_ended = index in apart or vocabulary.name_of(" ".join(group)) in vocabulary.texts
        group = own or (() if is_ended else group)
        if not text:
            joined.append(own)
            continue
        is_unit = is_unit_label(text) or (_is_unit_like(text) and _is_value(text))
        whole = (*group, _as_unit(text) if is_unit else text)
        is_known = vocabulary.name_of(" ".join(whole)) is not None
        group_name = vocabulary.name_of(" ".join(group))
        # A bare number is a subheading only where it completes its group, as a speed does.
        is_subheading = _QUALIFIED_NUMBER.match(text) or not group_name
        is_condition = is_useful and _CONDITION.fullmatch(text)
        is_heading = (is_known and is_subheading) or is_condition or (is_useful and is_unit)
        if _is_value(text) and not is_heading:
            return None
        if not is_unit and _stands_alone(text, own, group, is_known, vocabulary):
            whole, is_known = (text,), True
        is_useful |= is_known
        joined.append(whole)
    return joined if is_useful else None


def _stands_alone(
    text: str, own: tuple[str, ...], group: tuple[str, ...], is_known: bool, vocabulary: Vocabulary
) -> bool:
    """Whether a subheading is a sound header by itself. The name above it is then its group."""
    name, above = vocabulary.name_of(text), " ".join(group)
    if name is None or vocabulary.guess is None:
        return bool(name and not is_known and not vocabulary.name_of(above))
    if name in vocabulary.texts:
        return not group
    return not vocabulary.likeness_of(above) or not (own or is_known)


def _has_no_key(parts: list[tuple[str, ...]], added: list[str], vocabulary: Vocabulary) -> bool:
    keys = [
        at for at, own in enumerate(parts) if vocabulary.name_of(" ".join(own)) == vocabulary.key
    ]
    units = sum(map(is_unit_label, filter(None, added)))
    return bool(keys or units) or not added[0]


def _with_line_above(
    parts: list[tuple[str, ...]], above: list[str], vocabulary: Vocabulary
) -> list[tuple[str, ...]]:
    """A group name is taken where it completes a header; a title over a sound one is not."""
    joined = []
    group = ""
    is_title = len(set(above) - {""}) == 1 and bool(above[0])
    for own, text in zip(parts, above, strict=True):
        group = text or group
        header = " ".join(own)
        is_bare = bool(vocabulary.guess and own and is_unit_label(header))
        is_wordless = bool(vocabulary.guess and _SYMBOL_AND_UNIT.fullmatch(header))
        if text and is_unit_label(text) and not is_bare:
            whole, group = (*own, _as_unit(text)), ""
        elif own and (is_bare or is_wordless or not vocabulary.name_of(header)):
            whole = (group, *((_as_unit(header),) if is_bare else own))
        else:
            whole = (text, *own)
        is_better = vocabulary.name_of(" ".join(whole))
        if (
            vocabulary.guess
            and not is_title
            and (is_bare or is_wordless or not vocabulary.name_of(header))
        ):
            # A header in doubt is better shown whole. A bare unit must not stand for its name.
            is_better = text or is_bare or vocabulary.likeness_of(" ".join(whole))
        elif vocabulary.guess and vocabulary.name_of(header) and not is_unit_label(text):
            is_better = None if is_title or not vocabulary.likeness_of(text) else is_better
        joined.append(whole if whole[0] and text not in own and is_better else own)
    return joined
