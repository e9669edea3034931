"""Read a file of ratings, or preview how it would be read."""

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from catalog.datasheets.headers import MAPPED, READABLE, Meaning
from catalog.datasheets.mapping import ColumnMapping, likely_meanings
from catalog.datasheets.numbers import read_table_ratings
from catalog.datasheets.roles import check_roles
from catalog.datasheets.text_columns import TEXT_COLUMNS
from catalog.datasheets.texts import read_defaults, read_table_texts
from catalog.files.cells import Grid
from catalog.files.findings import Findings
from catalog.files.formats.grids import read_grids
from catalog.files.options import ImportOptions
from catalog.files.tables.asides import check_asides
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.decimals import Decimals, settle_decimals
from catalog.files.tables.finder import find_tables
from catalog.files.tables.previews import Preview, PreviewTable, preview_table
from catalog.records import FileRow, FileRows
from selector.collector import collector_paused
from selector.errors import Fault

__all__ = ["ImportOptions", "Preview", "Reading", "preview", "read_ratings", "read_sheets"]

_ARMATURE = re.compile("armature|吸引|釈放", re.IGNORECASE)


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
    _tables: list["_Understood"]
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
        return Preview([_previewed(it, faults, warnings) for it in self._tables], faults, warnings)


@collector_paused()
def _read_file(
    data: bytes | str, filename: str, options: ImportOptions, remembered: Mapping[str, str] | None
) -> Reading:
    grids = read_grids(data, filename, options.encoding, options.pages)
    return read_sheets(grids, filename, options, remembered)


def _previewed(
    understood: "_Understood", faults: list[Fault], warnings: list[Fault]
) -> PreviewTable:
    table, meanings = understood.table, understood.meanings
    shown = preview_table(table, [m.spec if m else None for m in meanings], faults, warnings)
    columns = []
    for column, meaning, it in zip(table.columns, meanings, shown.columns, strict=True):
        likely = likely_meanings(column, meaning)
        columns.append(replace(it, likely=likely, doubtful=meaning is None and bool(likely)))
    return replace(shown, columns=columns)


@dataclass(frozen=True)
class _Understood:
    """A table, with the meaning of each column."""

    table: Table
    meanings: list[Meaning | None]

    def columns_for(self, names: Container[str]) -> list[tuple[Column, Meaning]]:
        return [
            (column if column.name == meaning.name else replace(column, name=meaning.name), meaning)
            for column, meaning in zip(self.table.columns, self.meanings, strict=True)
            if meaning and meaning.name in names and not meaning.problem
        ]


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
    makers: set[str] = set()
    defaults = read_defaults(options.defaults, findings)
    mapping = ColumnMapping(options.mapping, findings, remembered)
    tables = find_tables(grids, mapping.vocabulary, findings, options.sheet)
    mapping.check_used(tables)
    understood = [_Understood(table, mapping.meanings(table)) for table in tables]
    numeric = [(it.table, [column for column, _ in it.columns_for(READABLE)]) for it in understood]
    marks = settle_decimals(numeric, options.decimal, findings)
    rows = []
    for it, decimals in zip(understood, marks, strict=True):
        rows += _rows(it, decimals, defaults, options.model_pattern, findings, makers)
    return Reading(makers, mapping.remembered_in(tables), understood, rows, findings)


def _rows(
    understood: _Understood,
    decimals: Decimals,
    defaults: Mapping[str, str],
    pattern: str | None,
    findings: Findings,
    makers: set[str],
) -> list[FileRow]:
    table = understood.table
    named = [(column, meaning.name) for column, meaning in understood.columns_for(TEXT_COLUMNS)]
    texts = read_table_texts(table, named, defaults, findings, pattern)
    makers.update(filter(None, texts.values.get("maker", ())))
    ratings = read_table_ratings(understood.columns_for(READABLE), decimals, findings)
    check_asides(table, findings, [m.spec for m in understood.meanings if m and m.rank == MAPPED])
    check_roles(table, [column for column, _ in understood.columns_for(READABLE)], texts, findings)
    _warn_of_swapped_times(understood, texts.values.get("family", []), findings)
    model = next((column for column, name in named if name == "model"), None)
    if model is None and any(column.name == "model" for column in table.columns):
        findings.faults.add(table.fault("model", "No column names the model. Add one, or map one."))
    if model is None or findings.faults:
        return []
    values = texts.values | ratings.values
    sheet, speeds = table.grid.sheet, ratings.curve_speeds
    rows = [
        FileRow(dict(zip(values, record, strict=False)), at, sheet, speeds, None, defaulted)
        for at, defaulted, record in zip(
            table.records_at.tolist(),
            texts.defaulted_names(len(table)),
            zip(*values.values(), strict=True),
            strict=True,
        )
    ]
    for record, row in enumerate(rows if table.transposed else ()):
        row.row, row.column = model.place(record)
    for name, records in ratings.whole.items():
        for row in (rows[record] for record in records):
            row.curve_speeds = {
                other: at for other, at in row.curve_speeds.items() if other != name
            }
    return rows


def _warn_of_swapped_times(
    understood: _Understood, families: list[Any], findings: Findings
) -> None:
    for column, meaning in understood.columns_for(("pull_in_time", "release_time")):
        is_named_by_armature = meaning.rank != MAPPED and _ARMATURE.search(column.header)
        if is_named_by_armature and "spring_applied" in families:
            message = (
                f"Read as {meaning.name}, but a spring-applied brake engages when its armature is "
                "released. If so, map the armature's release to pull_in_time, and its pull-in to "
                "release_time."
            )
            findings.warnings.add(column.fault(message))
