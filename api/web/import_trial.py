"""What importing a file would do, with each fault and doubt on its cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from api.access import actor
from api.context import database
from catalog.files.cells import Grid
from catalog.files.options import ImportOptions
from catalog.files.tables.previews import PreviewRow, PreviewTable
from catalog.models.loading.file_import import ImportReport, understand_grids
from selector.errors import Fault, InputError


@dataclass(frozen=True)
class Trial:
    """With faults there is no `report`. `recalled` is the mapping taken from earlier imports."""

    options: ImportOptions
    recalled: dict[str, str]
    tables: list[PreviewTable]
    faults: Sequence[Fault]
    warnings: Sequence[Fault]
    report: ImportReport | None = None


def try_out(grids: list[Grid], name: str, options: ImportOptions) -> Trial:
    """Raises InputError only where no cells can be shown."""
    file = understand_grids(database(), grids, name, options)
    headers = {column.header for table in file.reading.preview.tables for column in table.columns}
    if options.mapping.keys() - headers:
        # These were chosen for another table, and the page has no control left to clear them.
        mapping = {header: it for header, it in options.mapping.items() if header in headers}
        options = options.model_copy(update={"mapping": mapping})
        file = understand_grids(database(), grids, name, options)
    shown, recalled = file.reading.preview, file.reading.remembered_used
    trial = Trial(options, recalled, shown.tables, shown.faults, [*file.notices, *shown.warnings])
    if shown.faults:
        return trial
    try:
        report = file.run(database(), actor(), dry_run=True)
    except InputError as error:
        tables = [_marked(it, error.faults, []) for it in shown.tables]
        return replace(trial, tables=tables, faults=error.faults)
    warnings = [Fault(**warning) for warning in report["warnings"]]
    of_the_merge = list(set(warnings) - set(shown.warnings))
    tables = [_marked(it, [], of_the_merge) for it in shown.tables]
    return replace(trial, tables=tables, warnings=warnings, report=report)


def _marked(
    table: PreviewTable, faults: Sequence[Fault], warnings: Sequence[Fault]
) -> PreviewTable:
    """Adds what the merge with the catalog found, which names a cell by its record and meaning."""
    meanings = [(column.recognised or "").partition(" ")[0] for column in table.columns]

    def on(row: PreviewRow, found: Sequence[Fault]) -> Iterator[tuple[int, str]]:
        for fault in found:
            record = fault.column if table.transposed else str(fault.row)
            if (fault.sheet, record) == (table.sheet, row.label):
                yield meanings.index(fault.field) if fault.field in meanings else 0, fault.message

    rows = []
    for row in table.rows:
        cells = list(row.cells)
        for index, message in on(row, faults):
            cells[index] = replace(cells[index], faults=[*cells[index].faults, message])
        for index, message in on(row, warnings):
            cells[index] = replace(cells[index], warnings=[*cells[index].warnings, message])
        rows.append(replace(row, cells=cells))
    return replace(table, rows=rows)
