"""What a workbook says of prices outside their sheet's cells: names, comments, other sheets."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from catalog.files.cells import Grid, cell_text, column_letter
from catalog.files.formats.workbook_comments import Comment
from catalog.files.tables.columns import Table, joined_text
from catalog.files.tables.finder import HELP_SHEET
from catalog.procurement.price_lists.tables.columns import Known
from catalog.procurement.price_lists.tables.headers import read_header
from catalog.procurement.price_lists.tables.notes import Note, about_prices, read_remark
from catalog.procurement.price_lists.tables.remarks import RowComments
from selector.errors import quoted

# Terms and a table's header are near the top. A longer sheet holds data.
_MOST_LINES_OF_TERMS = 1000
_MOST_LINES_OF_TITLES = 50
_ABOUT_THE_OFFER = ("price", "model", "part_number", "description")


def name_of_sheet(table: Table) -> list[Note]:
    if not (name := table.grid.sheet) or table.grid.keyed:
        return []
    return [replace(read_remark(name.replace("_", " ")), text=name, place="The sheet's name")]


def terms_in(grids: list[Grid], tables: list[Table]) -> list[Note]:
    """The sentences about prices on the visible sheets that hold no price list."""
    passed = {None, HELP_SHEET, *(table.grid.sheet for table in tables)}
    return [
        replace(read_remark(sentence), place=f"The sheet {quoted(grid.sheet)}")
        for grid in grids
        if not (grid.sheet in passed or grid.hidden or grid.keyed or _is_price_list(grid))
        for line in dict.fromkeys(islice(_lines(grid), _MOST_LINES_OF_TERMS))
        for sentence in about_prices(line)
    ]


def _lines(grid: Grid) -> Iterator[str]:
    return filter(None, map(joined_text, grid.cells))


def _is_price_list(grid: Grid) -> bool:
    """One that the sheet option left out. Its titles are about its own prices."""
    for line in [*grid.cells[:_MOST_LINES_OF_TITLES], *grid.cells[:_MOST_LINES_OF_TITLES].T[:1]]:
        names = {it.name for cell in line if cell != "" and (it := read_header(cell_text(cell)))}
        if "price" in names and names & {"model", "part_number"}:
            return True
    return False


def comments_on(
    table: Table, tables: list[Table], columns: Known, comments: list[Comment]
) -> tuple[list[Note], RowComments]:
    """Those on the table as a whole, and those on its records.

    One on another column, such as a weight, counts only where it speaks of prices.
    """
    if not (own := [it for it in comments if it.sheet == table.grid.sheet]):
        return [], {}
    notes: list[Note] = []
    on_rows: RowComments = defaultdict(list)
    records = {at: record for record, at in enumerate(table.records_at.tolist())}
    others = (it for it in tables if it is not table and it.grid.sheet == table.grid.sheet)
    foreign = {at for it in others for at in (it.header_at, *it.records_at.tolist())}
    known = {column.position: column for column, _ in columns}
    for _, row, letter, text in own:
        at, position = (letter, row) if table.transposed else (row, letter)
        column = known.get(position, columns[0][0])
        name = column.name if position in known else None
        is_aside = at not in records and at != table.header_at
        said = [text] if is_aside or name in _ABOUT_THE_OFFER else about_prices(text)
        if at in records:
            on_rows[records[at]] += [(column, it) for it in said]
        elif at == table.header_at or at not in foreign:
            place = f"The comment on {column_letter(letter)}{row}"
            notes += [replace(read_remark(it), place=place) for it in said]
    return notes, on_rows
