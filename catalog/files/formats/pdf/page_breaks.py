"""A table that runs on from one page to the next."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from catalog.files.cells import Cells, Grid, Span, cell_text, column_letter
from catalog.files.formats.pdf.shapes import Phrase, is_value, lines_of
from catalog.files.formats.pdf.table import read_row
from selector.errors import Fault

# As shares of the page.
_FOOT, _HEAD, _SHIFT = 0.8, 0.2, 0.06
# In points, between a text and the column that it belongs to.
_SLACK = 8
# In ems, from a row's figures to the other lines of its cells.
_LEADING = 1.35


def lone_rows(last: Grid, free: list[Phrase]) -> Iterator[tuple[list[Phrase], Grid]]:
    """One row makes no table, but may be like those of the table before, column for column."""
    for line in lines_of(free):
        # A running head has a name and the page's number.
        if line.values < min(2, len(last.extents) - 1):
            continue
        own = [it for it in free if abs(it.y - line.y) < _LEADING * line.size]
        places = {it: _column_at((it.box.left, it.box.right), last) for it in own}
        if None in places.values() or len(set(map(places.get, line.phrases))) < len(line.phrases):
            continue
        row = read_row([[it for it in own if places[it] == at] for at in range(len(last.extents))])
        row.extents = last.extents
        if _goes_on(last.cells, row.cells[0]):
            yield own, row


def _column_at(extent: tuple[float, float], grid: Grid) -> int | None:
    gaps = [max(left, extent[0]) - min(right, extent[1]) for left, right in grid.extents]
    return gaps.index(min(gaps)) if min(gaps) < _SLACK else None


def runs_on(last: Grid, row: Grid) -> bool:
    """Whether one of the `lone_rows` stands where the rest of the last table would."""
    return _places(last, row) is not None


def carry_header(last: Grid, grid: Grid) -> None:
    """Give a table that runs on from the page before the header that it has there."""
    places = _places(last, grid)
    if places is None:
        return
    cells = np.full((len(grid.cells), len(last.extents)), "", dtype=object)
    cells[:, places] = grid.cells
    count = _header_height(last.cells)
    if len(cells) > count and cells[:count].tolist() == last.cells[:count].tolist():
        _warn_of_cut_cells(last, grid, count)
        return
    if not _goes_on(last.cells, cells[0]):
        return
    # A heading between the rows holds up to the next one, so it is carried along.
    head = [*range(count), *_headings(last.cells, count)[-1:]]
    down = len(head)
    grid.cells, grid.extents = np.vstack([last.cells[head], cells]), last.extents
    grid.row_numbers = np.arange(len(grid.cells)) + 1
    grid.merged = [
        *(it for it in last.merged if it.bottom <= count),
        *(
            Span(it.top + down, places[it.left], it.bottom + down, places[it.right - 1] + 1)
            for it in grid.merged
        ),
    ]
    grid.above = (*last.above, *grid.above)
    message = f"This table has no header. It was read under that of {last.sheet}, which it goes on."
    grid.warnings.append(Fault("file", message, sheet=grid.sheet))
    _warn_of_cut_cells(last, grid, down)


def _places(last: Grid, grid: Grid) -> list[int] | None:
    """The last table's column for each of this one's. A column that is empty here is missing."""
    if not (last.box and grid.box and last.page):
        return None
    if grid.page != last.page + 1 or last.box[3] <= _FOOT or grid.box[1] >= _HEAD:
        return None
    shift = abs(last.box[0] - grid.box[0]) + abs(last.box[2] - grid.box[2])
    if shift < _SHIFT and len(grid.extents) == len(last.extents):
        return list(range(len(last.extents)))
    places = [at for it in grid.extents if (at := _column_at(it, last)) is not None]
    is_in_order = all(one < other for one, other in pairwise(places))
    return places if is_in_order and len(places) == len(grid.extents) else None


def _figures(row: Cells) -> list[bool]:
    return [is_value(cell_text(it).partition("\n")[0]) for it in row]


def _header_height(cells: Cells) -> int:
    """Speeds under a header are figures too, but have no name of their own before them."""
    least = max(1, max(sum(_figures(row)) for row in cells) / 2)
    for at, row in enumerate(cells):
        if sum(_figures(row)) >= least and not (at and row[0] in ("", cells[at - 1, 0])):
            return max(at, 1)
    return 1


def _goes_on(above: Cells, row: Cells) -> bool:
    """Whether the row has a new name, and figures where the last record above has them."""
    name = row[0]
    if name == "" or (name in above[:, 0].tolist() and not is_value(cell_text(name))):
        return False
    record = next((it for it in above[::-1] if any(_figures(it))), above[-1])
    kinds = zip(_figures(record), _figures(row), (record != "") & (row != ""), strict=True)
    both = [(one, other) for one, other, is_filled in kinds if is_filled]
    unlike = sum(one != other for one, other in both)
    return (True, True) in both[1:] and 4 * unlike <= len(both)


def _headings(cells: Cells, start: int) -> list[int]:
    def is_heading(texts: Sequence[str]) -> bool:
        return len(texts) == 1 and (" " in texts[0] or not any(map(str.isdigit, texts[0])))

    filled = ([cell_text(it) for it in row if it != ""] for row in cells)
    return [at for at, texts in enumerate(filled) if at >= start and is_heading(texts)]


def _warn_of_cut_cells(last: Grid, grid: Grid, first: int) -> None:
    """A merged cell that the break cuts has its text on one page only."""
    if grid.cells.shape[1] != last.cells.shape[1]:
        return
    tall = {
        column
        for it in (*last.merged, *grid.merged)
        if it.bottom - it.top > 1 and it.top > 0
        for column in range(it.left, it.right)
    }
    for column in sorted(tall):
        if (last.cells[-1, column] == "") != (grid.cells[first, column] == ""):
            own, row = (grid, first + 1) if last.cells[-1, column] else (last, len(last.cells))
            message = (
                "The empty cells at the page break may belong to a merged cell on the other page. "
                "They were left empty. Compare with the pages."
            )
            letter = column_letter(column + 1)
            own.warnings.append(Fault("file", message, row, letter, sheet=own.sheet))
