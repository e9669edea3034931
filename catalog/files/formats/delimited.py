"""CSV, TSV and pasted text as a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from catalog.files import limits
from catalog.files.cells import Cells, Grid, bad_file
from catalog.files.formats.spaced import split_at_spaces
from catalog.files.guards import GUARD_STARTS, unguarded
from selector.errors import Fault

_SAMPLE_CHARACTERS = 100_000
_SEP_LINE = re.compile(r'"?sep=([^\w\r\n"])"?[,;\t ]*(?=[\r\n]|$)', re.IGNORECASE)
_MARKDOWN_RULE = re.compile(r"^[ |:]*-{3}[-|: ]*(?=\r?$)", re.MULTILINE)


class _Split(NamedTuple):
    """How a delimiter divides the first lines. `start` is the first line of the usual width."""

    lines: int
    cells: int
    start: int


def read_delimited(text: str, budget: limits.Budget = limits.USUAL) -> Grid:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise bad_file("The text has a NUL character. Remove it, or give the encoding.", line)
    declared = _SEP_LINE.match(text)
    text = text[declared.end() :] if declared else text
    delimiter = declared[1] if declared else _find_delimiter(text[:_SAMPLE_CHARACTERS])
    # Splitting takes memory for every cell and line, so count them first.
    budget.check_extent(max(text.count("\n"), text.count("\r")) // 4, 1)
    if text.count(delimiter or " ") > budget.cells:
        raise limits.too_large(f"{budget.cells} cells")
    if delimiter == "|":
        text = _MARKDOWN_RULE.sub("", text)
    rows = _split(text, delimiter) if delimiter else split_at_spaces(text)
    grid = _grid(rows, delimiter or " ", budget)
    if "'" in text or '="' in text:
        _remove_guards(grid.cells)
    if delimiter and '"' in text and text.count("\n") > len(rows):
        grid.warnings += _swallowed_rows(grid, delimiter)
    return grid


def _reader(text: str, delimiter: str, strict: bool, quoted: bool = True) -> Iterator[list[str]]:
    return csv.reader(
        io.StringIO(text, newline=""),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=strict,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )


def _find_delimiter(sample: str) -> str | None:
    """Commas also stand in numbers and prose, so another delimiter wins where it can."""
    splits = {delimiter: _try_delimiter(sample, delimiter) for delimiter in "\t;|,"}
    spaced = len(re.findall(r"(?m)^[^,;|\t\n]+(?: [-\d.,]*\d){2} *\r?$", sample))
    most_lines = max(split.lines for split in splits.values())
    comma = splits.pop(",")
    for delimiter, split in splits.items():
        is_likely = split.start <= comma.start or split.cells >= comma.cells
        if split.lines > max(most_lines / 2, spaced / 2) and is_likely:
            return delimiter
    return "," if comma.lines and not _has_only_number_commas(sample) else None


def _has_only_number_commas(sample: str) -> bool:
    """A CSV header has a comma beside a word; text split by spaces has them between digits."""
    return not re.search(r"(?<!\d),|,(?!\d)", sample) and " " in sample


def _try_delimiter(sample: str, delimiter: str) -> _Split:
    widths: list[int] = []
    with suppress(csv.Error):
        widths.extend(map(len, islice(_reader(sample, delimiter, strict=False), 200)))
    split = [width for width in widths if width > 1]
    if not split:
        return _Split(0, 0, len(widths))
    _, usual = max((count, width) for width, count in Counter(split).items())
    return _Split(len(split), sum(split) - len(split), widths.index(usual))


def _split(text: str, delimiter: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(_reader(text, delimiter, strict=True))
        return rows
    # Stray quotes, such as inch marks, are harmless as long as they join no lines.
    with suppress(csv.Error):
        lenient = list(_reader(text + "\n", delimiter, strict=False, quoted=delimiter != "\t"))
        if not any(map(_has_line_break, lenient[len(rows) :])):
            return lenient
    raise bad_file(
        "A quotation mark opens a cell that is never closed, or the cell is far too long. "
        'Close it, and write a quotation mark inside a cell as "".',
        len(rows) + 1,
    )


def _has_line_break(cells: Iterable[str]) -> bool:
    return any("\n" in cell or "\r" in cell for cell in cells)


def _grid(rows: list[list[str]], delimiter: str, budget: limits.Budget) -> Grid:
    widths = np.fromiter(map(len, rows), np.intp, len(rows))
    written = np.flatnonzero(widths)
    widths = widths[written]
    width = int(widths.max(initial=0))
    budget.check_extent(len(written), width)
    flat = np.fromiter(chain.from_iterable(rows), object, widths.sum())
    flat[np.fromiter(map(str.isspace, chain.from_iterable(rows)), bool, len(flat))] = ""
    if len(flat) == len(written) * width:
        cells = flat.reshape(len(written), width)
    else:
        cells = np.full((len(written), width), "", dtype=object)
        cells[np.arange(width) < widths[:, None]] = flat
    return Grid(cells, written + 1, delimiter=delimiter, widths=widths)


def _remove_guards(cells: Cells) -> None:
    flat = cells.reshape(-1)
    for index in [at for at, cell in enumerate(flat.tolist()) if cell and cell[0] in GUARD_STARTS]:
        flat[index] = unguarded(flat[index])


def _swallowed_rows(grid: Grid, delimiter: str) -> list[Fault]:
    """Two stray quotes make one cell of all that lies between them."""
    least = max(grid.cells.shape[1] - 1, 2)
    message = "A quoted cell here seems to hold a whole row. Check its quotation marks."
    return [
        Fault("file", message, row=int(number))
        for number, row in zip(grid.row_numbers, grid.cells.tolist(), strict=True)
        if any("\n" in cell and cell.count(delimiter) >= least for cell in row)
    ]
