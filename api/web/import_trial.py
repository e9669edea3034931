"""What importing a file would do, with each fault and doubt on its cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from api.access import actor
from api.context import database
from api.uploads import Upload
from catalog.datasheets.reader import preview, read_ratings
from catalog.files.options import ImportOptions
from catalog.files.tables.previews import PreviewRow, PreviewTable
from catalog.models.importer import ImportReport, import_rows
from selector.errors import Fault, InputError


@dataclass(frozen=True)
class Trial:
    """With faults there is no `report`."""

    tables: list[PreviewTable]
    faults: Sequence[Fault]
    warnings: Sequence[Fault]
    report: ImportReport | None = None


def import_file(file: Upload, options: ImportOptions, dry_run: bool) -> ImportReport:
    rows = read_ratings(file.data, file.name, options)
    return import_rows(database(), rows, actor(), file.name or "Pasted table", dry_run)


def try_out(file: Upload, options: ImportOptions) -> Trial:
    """Raises InputError only where no cells can be shown."""
    shown = preview(file.data, file.name, options)
    if shown.faults:
        return Trial(shown.tables, shown.faults, shown.warnings)
    try:
        report = import_file(file, options, dry_run=True)
    except InputError as error:
        return Trial(
            [_marked(t, error.faults, []) for t in shown.tables], error.faults, shown.warnings
        )
    warnings = [Fault(**warning) for warning in report["warnings"]]
    of_the_merge = list(set(warnings) - set(shown.warnings))
    return Trial([_marked(t, [], of_the_merge) for t in shown.tables], [], warnings, report)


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
