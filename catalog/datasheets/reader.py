"""Read a file of ratings, or preview how it would be read."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import PureWindowsPath

from catalog.datasheets.mapping import ColumnMapping
from catalog.datasheets.texts import read_defaults
from catalog.datasheets.thousands import with_thousands
from catalog.datasheets.understanding import Understood, understand
from catalog.files.cells import Grid, shown
from catalog.files.findings import Findings
from catalog.files.formats.grids import read_grids
from catalog.files.options import IGNORE, ImportOptions
from catalog.files.tables.columns import Table
from catalog.files.tables.decimals import settle_decimals
from catalog.files.tables.finder import find_tables
from catalog.files.tables.previews import Preview
from catalog.records import FileRow, FileRows
from selector.collector import collector_paused
from selector.errors import Fault, quoted

__all__ = ["ImportOptions", "Preview", "Reading", "preview", "read_ratings", "read_sheets"]

# A table of a document that gives no more than these is about something else, such as dimensions.
_INCIDENTAL = ("mass", "coil_", "outer_", "inner_", "bore_", "gap")
_MOST_NAMED = 5


@collector_paused()
def read_ratings(
    data: bytes | str,
    filename: str = "",
    options: ImportOptions | None = None,
    remembered: Mapping[str, str] | None = None,
) -> FileRows:
    """Read any supported file from bytes, or pasted text from a string.

    Raises InputError with all the faults at once, and TooLargeError past a limit.
    """
    return _read_file(data, filename, options or ImportOptions(), remembered).rows


def preview(
    data: bytes | str,
    filename: str = "",
    options: ImportOptions | None = None,
    remembered: Mapping[str, str] | None = None,
) -> Preview:
    """What `read_ratings` makes of a file. Raises only where no cells can be shown."""
    return _read_file(data, filename, options or ImportOptions(), remembered).preview


@dataclass(frozen=True)
class Reading:
    """What a file's grids mean. `makers` are known even where there are faults."""

    makers: set[str]
    remembered_used: dict[str, str]
    _tables: list[Understood]
    _rows: list[FileRow]
    _findings: Findings

    @property
    def rows(self) -> FileRows:
        """Raises InputError with all the faults at once."""
        self._findings.refuse()
        return FileRows(self._rows, self._findings.warnings.listed())

    @cached_property
    def preview(self) -> Preview:
        faults, warnings = self._findings.faults.listed(), self._findings.warnings.listed()
        return Preview([it.preview(faults, warnings) for it in self._tables], faults, warnings)


@collector_paused()
def _read_file(
    data: bytes | str, filename: str, options: ImportOptions, remembered: Mapping[str, str] | None
) -> Reading:
    grids = read_grids(data, filename, options.encoding, options.pages)
    return read_sheets(grids, filename, options, remembered)


@collector_paused()
def read_sheets(
    grids: list[Grid],
    filename: str,
    options: ImportOptions,
    remembered: Mapping[str, str] | None = None,
) -> Reading:
    """`remembered` is a mapping that was confirmed earlier.

    It holds for the headers that the file has and the options do not map.
    """
    findings = Findings()
    defaults = read_defaults(options.defaults, findings)
    mapping = ColumnMapping(options.mapping, findings, remembered)

    @cache
    def understood(table: Table) -> Understood:
        return understand(
            table, mapping, _source(filename, table) | defaults, options.model_pattern
        )

    found = find_tables(
        grids, mapping.vocabulary, findings, options.sheet, lambda it: _worth(understood(it))
    )
    tables = list(map(understood, found))
    seen = [*found, *(it.table for it in tables)]
    mapping.check_used(seen)
    numeric = [(it.table, [column for column, _ in it.figures]) for it in tables]
    witnesses = [each.column for it in tables for each in it.passed_over if each.parts.units]
    marks = settle_decimals(numeric, options.decimal, findings, witnesses)
    marks = [
        with_thousands(mark, it.candidates, findings)
        for it, mark in zip(tables, marks, strict=True)
    ]
    rows = [row for it, mark in zip(tables, marks, strict=True) for row in it.rows(mark, findings)]
    if not findings.faults:
        _check_for_ratings(tables, findings)
    makers = {maker for it in tables for maker in set(it.texts.values.get("maker", ())) if maker}
    return Reading(makers, mapping.remembered_in(seen), tables, rows, findings)


def _source(filename: str, table: Table) -> dict[str, str]:
    if table.grid.page is None:
        return {}
    name = shown(PureWindowsPath(filename).name) or "PDF file"
    return {"source": f"{name}, page {table.grid.page}"}


def _worth(it: Understood) -> int:
    """Of a file's tables, those of the greatest worth are read."""
    names = {each.name for each in it.candidates} - {""}
    is_doubtful = any(each.is_doubtful for each in it.candidates)
    grid = it.table.grid
    if grid.page is None and not grid.above and not grid.below:
        return 2 * (bool(names - {"model"}) or is_doubtful or not it.passed_over)
    if "model" not in names or not len(it.table):
        return 0
    is_rated = any(not meaning.name.startswith(_INCIDENTAL) for _, meaning in it.figures)
    return 2 if is_rated else int(is_doubtful or bool(it.figures))


def _check_for_ratings(tables: list[Understood], findings: Findings) -> None:
    passed = [each for it in tables for each in it.passed_over]
    if passed and not any(it.figures for it in tables):
        passed.sort(key=lambda it: not it.likely)
        reasons = " ".join(f"{quoted(it.column.label)} {it.reason}" for it in passed[:_MOST_NAMED])
        more = f" So it is with {len(passed) - _MOST_NAMED} more." * (len(passed) > _MOST_NAMED)
        message = (
            f"No rating was understood. {reasons}{more} "
            f"Map the columns that hold ratings, or map them all to '{IGNORE}'."
        )
        findings.faults.add(Fault("mapping", message, sheet=passed[0].column.grid.sheet))
