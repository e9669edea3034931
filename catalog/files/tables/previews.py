"""The start of a file as it was understood, for a person to confirm before importing."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from catalog.files.cells import cell_text, column_letter, shown
from catalog.files.tables.columns import Column, Table
from selector.errors import Fault

SHOWN_ROWS = 200


@dataclass(frozen=True)
class Choice:
    """A meaning that a column may have. `value` is what a mapping says for it."""

    value: str
    label: str


@dataclass(frozen=True)
class PreviewColumn:
    """`header` is the key to use in a mapping; `recognised` is a column spec, or "ignore".

    `likely` has the meanings to choose from, the likeliest first. A `doubtful` column is not read
    until one is chosen, or is read in a way that a person should confirm.
    """

    header: str
    recognised: str | None
    faults: list[str]
    warnings: list[str]
    likely: list[Choice] = field(default_factory=list)
    doubtful: bool = False


@dataclass(frozen=True)
class PreviewCell:
    """A cell's text, and its place as a Fault names it."""

    text: str
    row: int
    column: str
    faults: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class PreviewRow:
    """One record. `label` is its row number, or its column letter in a transposed table."""

    label: str
    cells: list[PreviewCell]


@dataclass(frozen=True)
class PreviewTable:
    """One record a row, however the file lays it out. `row_count` includes rows not shown."""

    sheet: str | None
    transposed: bool
    columns: list[PreviewColumn]
    rows: list[PreviewRow]
    row_count: int


@dataclass(frozen=True)
class Preview:
    """`faults` and `warnings` are complete; those on a shown cell or header are also on it."""

    tables: list[PreviewTable]
    faults: list[Fault]
    warnings: list[Fault]


def preview_table(
    table: Table, recognised: Sequence[str | None], faults: list[Fault], warnings: list[Fault]
) -> PreviewTable:
    """The first records of a table. `recognised` has an entry for each of its columns."""
    marks = [_by_place(found, table.grid.sheet) for found in (faults, warnings)]

    def cell(column: Column, record: int) -> PreviewCell:
        place = column.place(record)
        # A fault in a whole row is shown on its first cell.
        whole = (0, place[1]) if table.transposed else (place[0], None)
        places = [place, whole] if column is table.columns[0] else [place]
        on_cell = ([text for at in places for text in found.get(at, [])] for found in marks)
        return PreviewCell(shown(cell_text(column.cells[record])), *place, *on_cell)

    columns = [
        PreviewColumn(it.label, spec, marks[0].get(it.place(), []), marks[1].get(it.place(), []))
        for it, spec in zip(table.columns, recognised, strict=True)
    ]
    rows = [
        PreviewRow(
            column_letter(at) if table.transposed else str(at),
            [cell(column, record) for column in table.columns],
        )
        for record, at in enumerate(table.records_at[:SHOWN_ROWS].tolist())
    ]
    return PreviewTable(table.grid.sheet, table.transposed, columns, rows, len(table))


def _by_place(faults: list[Fault], sheet: str | None) -> dict[tuple[int, str | None], list[str]]:
    messages: dict[tuple[int, str | None], list[str]] = {}
    for fault in faults:
        if fault.sheet == sheet:
            messages.setdefault((fault.row or 0, fault.column), []).append(fault.message)
    return messages
