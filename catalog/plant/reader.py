"""Reads one application from each row of a table. A bad cell spoils only its own row."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

from catalog.files import limits
from catalog.files.cells import cell_text
from catalog.files.findings import Findings
from catalog.files.formats.grids import read_grids
from catalog.files.options import ReadingOptions
from catalog.files.tables.asides import check_asides
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.decimals import Decimals, settle_decimals
from catalog.files.tables.finder import find_tables
from catalog.files.tables.headers import name_key, split_header
from catalog.files.tables.layout import Vocabulary
from catalog.plant.cell_values import as_choice, values_of
from catalog.plant.fields import (
    FIELDS,
    MACHINE_PATHS_BY_KEY,
    NAME,
    PATHS_BY_KEY,
    in_a_mechanism,
    may_matter,
    recognise,
)
from selector.errors import Fault, InputError, TooLargeError, refuse
from selector.request.application import SAFETY_FIELDS
from selector.request.paths import KIND, applies

MOST_APPLICATIONS = 10_000
MOST_FAULTS_IN_A_ROW = 10
# In the different cells that hold lists, which take up to thirty times their text's memory.
MOST_LIST_CHARACTERS = 3_000_000

_NUMERIC = ("quantity", "period", "accuracy", "count")
_TEXTS = frozenset(path for path, known in FIELDS.items() if known.kind not in _NUMERIC)
_LOOKS_MISTYPED = 0.85


@dataclass
class PlantRow:
    """`number` is the row that the user sees, and `application` a request as the API takes it."""

    number: int
    sheet: str | None
    application: dict[str, Any]
    name: str = ""
    faults: list[Fault] = field(default_factory=list)

    def placed(self, fault: Fault) -> Fault:
        return fault if fault.row else replace(fault, row=self.number, sheet=self.sheet)

    def set(self, path: str, value: Any) -> None:
        group, _, key = path.rpartition(".")
        if path == NAME:
            self.name = value
        elif group:
            self.application[group] = self.application.get(group, {}) | {key: value}
        else:
            self.application[key] = value

    def fill(self, common: dict[str, Any]) -> None:
        """Take the common fields that the row lacks, except those that would contradict it."""
        own = self.application
        function = own.get("function", common.get("function"))
        machine = own.get("mechanism", {})
        common_kind = None if "load" in own else common.get("mechanism", {}).get("kind")
        kind = machine.get("kind", common_kind)
        barred = set(SAFETY_FIELDS if own.keys() & SAFETY_FIELDS else ())
        for one, other in (
            ("speed", "mechanism.velocity"),
            ("mechanism.inertia", "mechanism.parts"),
        ):
            barred |= {b for a, b in ((one, other), (other, one)) if self._has(a)}
        for path, value in _by_path(common):
            if not (path in barred or self._has(path)) and applies(path, function or "", kind):
                self.set(path, value)

    def _has(self, path: str) -> bool:
        group, _, key = path.rpartition(".")
        return key in (self.application.get(group, {}) if group else self.application)


def _by_path(document: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in document.items():
        if isinstance(value, dict):
            yield from ((f"{name}.{key}", part) for key, part in value.items())
        else:
            yield name, value


def read_applications(
    data: bytes | str,
    filename: str,
    options: ReadingOptions,
    common: dict[str, Any],
    budget: limits.Budget = limits.USUAL,
) -> tuple[list[PlantRow], list[Fault]]:
    """The rows, each filled from `common`, and the warnings about the file."""
    findings = Findings()
    vocabulary = Vocabulary(_path_of, None, _TEXTS)
    grids = read_grids(data, filename, options.encoding, budget=budget)
    tables = find_tables(grids, vocabulary, findings, options.sheet)
    if sum(map(len, tables)) > MOST_APPLICATIONS:
        message = f"The file has more than {MOST_APPLICATIONS} applications. Split it."
        raise TooLargeError(Fault("file", message))
    tables = [_without_remarks(table, common) for table in tables]
    _check_list_sizes(tables)
    for table in tables:
        _check_headers(table, findings, common)
        check_asides(table, findings)
    numeric = [(t, [c for c in t.columns if c.name and c.name not in _TEXTS]) for t in tables]
    marks = settle_decimals(numeric, options.decimal, findings)
    faults = _faults_by_row(tables, findings)
    rows = [
        row
        for table, decimals in zip(tables, marks, strict=True)
        for row in _rows(table, decimals, findings, "mechanism" in common)
    ]
    for row in rows:
        row.faults += faults.get((row.sheet, row.number), [])
        row.fill(common)
    if not rows:
        raise InputError(Fault("file", "The file has no rows of applications."))
    return rows, findings.warnings.listed()


def _path_of(header: str) -> str | None:
    known, _ = recognise(header)
    return known.path if known and not header.startswith("#") else None


def _has_mechanisms(table: Table, common: dict[str, Any]) -> bool:
    return "mechanism" in common or any(column.name == KIND for column in table.columns)


def _without_remarks(table: Table, common: dict[str, Any]) -> Table:
    """Equipment lists have a `mass` or a `service` that is no field of the application."""
    has_mechanisms = _has_mechanisms(table, common)

    def is_remark(column: Column) -> bool:
        if column.name == "duty.service" and "duty" not in column.header.lower():
            words = set()
            for cell in column.distinct[0]:
                with suppress(ValueError):
                    words.add(as_choice(cell))
            return words.isdisjoint(FIELDS[column.name].choices) and bool(words - {""})
        return recognise(column.header, has_mechanisms)[0] is None

    columns = [replace(c, name=None) if c.name and is_remark(c) else c for c in table.columns]
    return replace(table, columns=columns)


def _check_list_sizes(tables: list[Table]) -> None:
    columns = (column for table in tables for column in table.columns if column.name)
    lists = (c for c in columns if FIELDS[c.name or NAME].kind in ("json", "names"))
    size = sum(len(cell) for c in lists for cell in c.distinct[0] if isinstance(cell, str))
    if size > MOST_LIST_CHARACTERS:
        raise limits.too_large(
            f"{MOST_LIST_CHARACTERS} characters in lists of parts, stages or names"
        )


def _faults_by_row(
    tables: list[Table], findings: Findings
) -> dict[tuple[str | None, int], list[Fault]]:
    """A fault in one record, such as a cell too many, is that row's own. Any other is raised."""
    by_row: dict[tuple[str | None, int], list[Fault]] = {
        (table.grid.sheet, number): []
        for table in tables
        for number in (() if table.transposed else table.records_at.tolist())
    }
    of_the_file: list[Fault] = []
    for fault in findings.faults.listed():
        by_row.get((fault.sheet, fault.row or 0), of_the_file).append(fault)
    refuse(of_the_file)
    return by_row


def _check_headers(table: Table, findings: Findings, common: dict[str, Any]) -> None:
    seen: set[str] = set()
    has_mechanisms = _has_mechanisms(table, common)
    by_key = MACHINE_PATHS_BY_KEY if has_mechanisms else PATHS_BY_KEY
    for column in table.columns:
        key = name_key(split_header(column.header).name)
        if column.name in seen and column.name != NAME:
            findings.faults.add(column.fault(f"Another column gives {column.name} too. Keep one."))
        elif column.name:
            seen.add(column.name)
            if column.name == "units" and any(map(cell_text, column.distinct[0])):
                message = "These units share one shaft's duty. Name a number to buy 'quantity'."
                findings.warnings.add(column.fault(message))
        elif column.header.startswith("#"):
            continue
        # Passing over a mistyped requirement could turn a fail into a pass.
        elif key not in by_key and (near := get_close_matches(key, by_key, 1, _LOOKS_MISTYPED)):
            message = f"Unknown column. Did you mean '{by_key[near[0]]}'? If not, rename it."
            findings.faults.add(column.fault(message))
        elif may_matter(column.header, has_mechanisms):
            message = "This looks like part of the duty. Name it as a field, or put # before it."
            findings.faults.add(column.fault(message))
        else:
            findings.warnings.add(column.fault("This column was not recognised, and is not used."))
    given = seen | set(common)
    needs_speed = not has_mechanisms and "engagement" not in given
    for required in sorted({"function", *["speed"] * needs_speed} - given):
        findings.faults.add(table.fault(required, f"No column is named '{required}'. Add one."))


def _rows(
    table: Table, decimals: Decimals, findings: Findings, has_common_mechanism: bool
) -> list[PlantRow]:
    rows = [PlantRow(number, table.grid.sheet, {}) for number in table.records_at.tolist()]
    named = {column.name for column in table.columns}
    # The kind is read first, as it decides what a column such as `inertia` gives.
    for column in sorted(table.columns, key=lambda column: (column.name != KIND, -column.position)):
        if column.name is None:
            continue
        twin = in_a_mechanism(column.header, column.name)
        twin = column.name if twin in named else twin
        values = values_of(column, decimals, findings)
        for record, (row, value) in enumerate(zip(rows, values, strict=True)):
            if isinstance(value, ValueError):
                row.faults.insert(0, column.fault(str(value), record))
                del row.faults[MOST_FAULTS_IN_A_ROW:]
            elif value is not None:
                is_machine = has_common_mechanism or "kind" in row.application.get("mechanism", ())
                row.set(twin if is_machine else column.name, value)
    return rows
