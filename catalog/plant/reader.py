"""Reads one application from each row of a table. A bad cell spoils only its own row."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

from pydantic_core import from_json

from catalog.files.cells import NOT_PUBLISHED, Cell, Unreadable, cell_text
from catalog.files.findings import Findings
from catalog.files.formats.grids import read_grids
from catalog.files.options import ReadingOptions
from catalog.files.tables.asides import check_asides
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.decimals import Decimals, settle_decimals
from catalog.files.tables.finder import find_tables
from catalog.files.tables.headers import name_key, split_header
from catalog.files.tables.layout import Vocabulary
from catalog.files.tables.values import Measure, checked_text
from catalog.plant.fields import FIELDS, NAME, PATHS_BY_KEY, may_matter, recognise
from selector.errors import Fault, InputError, TooLargeError, quoted, refuse
from selector.quantities import units
from selector.quantities.numerals import plain_text
from selector.request.application import ONLY_FOR, SAFETY_FIELDS

MOST_APPLICATIONS = 10_000

_NUMERIC = ("quantity", "period", "count")
_TEXTS = frozenset(path for path, known in FIELDS.items() if known.kind not in _NUMERIC)
_SWITCHES = dict.fromkeys(("true", "yes", "y", "x", "1", "wahr", "ja"), True)
_SWITCHES |= dict.fromkeys(("false", "no", "n", "0", "falsch", "nein"), False)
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
        barred = {path for path, functions in ONLY_FOR.items() if function not in functions}
        barred.update(SAFETY_FIELDS if own.keys() & SAFETY_FIELDS else ())
        for name, value in common.items():
            if name not in barred and isinstance(value, dict):
                allowed = {
                    key: part for key, part in value.items() if f"{name}.{key}" not in barred
                }
                own[name] = allowed | own.get(name, {})
            elif name not in barred:
                own.setdefault(name, value)


def read_applications(
    data: bytes | str, filename: str, options: ReadingOptions, common: dict[str, Any]
) -> tuple[list[PlantRow], list[Fault]]:
    """The rows, each filled from `common`, and the warnings about the file."""
    findings = Findings()
    vocabulary = Vocabulary(_path_of, None, _TEXTS)
    grids = read_grids(data, filename, options.encoding)
    tables = find_tables(grids, vocabulary, findings, options.sheet)
    if sum(map(len, tables)) > MOST_APPLICATIONS:
        message = f"The file has more than {MOST_APPLICATIONS} applications. Split it."
        raise TooLargeError(Fault("file", message))
    for table in tables:
        _check_headers(table, findings, common)
        check_asides(table, findings)
    numeric = [(t, [c for c in t.columns if c.name and c.name not in _TEXTS]) for t in tables]
    marks = settle_decimals(numeric, options.decimal, findings)
    faults = _faults_by_row(tables, findings)
    rows = [
        row
        for table, decimals in zip(tables, marks, strict=True)
        for row in _rows(table, decimals, findings)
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
    for column in table.columns:
        key = name_key(split_header(column.header).name)
        if column.name in seen and column.name != NAME:
            findings.faults.add(column.fault(f"Another column gives {column.name} too. Keep one."))
        elif column.name:
            seen.add(column.name)
        elif column.header.startswith("#"):
            continue
        # Passing over a mistyped requirement could turn a fail into a pass.
        elif near := get_close_matches(key, PATHS_BY_KEY, n=1, cutoff=_LOOKS_MISTYPED):
            message = f"Unknown column. Did you mean '{PATHS_BY_KEY[near[0]]}'? If not, rename it."
            findings.faults.add(column.fault(message))
        elif may_matter(column.header):
            message = "This looks like part of the duty. Name it as a field, or put # before it."
            findings.faults.add(column.fault(message))
        else:
            findings.warnings.add(column.fault("This column was not recognised, and is not used."))
    for required in sorted({"function", "speed"} - seen - set(common)):
        findings.faults.add(table.fault(required, f"No column is named '{required}'. Add one."))


def _rows(table: Table, decimals: Decimals, findings: Findings) -> list[PlantRow]:
    rows = [PlantRow(number, table.grid.sheet, {}) for number in table.records_at.tolist()]
    for column in reversed(table.columns):
        if column.name is None:
            continue
        parse = _parser(column, decimals, findings)
        cells, codes = column.distinct
        values = list(_parsed(cells, parse))
        for record, (row, code) in enumerate(zip(rows, codes.tolist(), strict=True)):
            if isinstance(values[code], ValueError):
                row.faults.insert(0, column.fault(str(values[code]), record))
            elif values[code] is not None:
                row.set(column.name, values[code])
    return rows


def _parsed(cells: list[Cell], parse: Callable[[Cell], Any]) -> Iterator[Any]:
    for cell in cells:
        try:
            if isinstance(cell, Unreadable):
                raise ValueError(cell.problem)
            is_empty = isinstance(cell, str) and (
                not cell.strip() or NOT_PUBLISHED.fullmatch(cell.strip())
            )
            yield None if is_empty else parse(cell)
        except ValueError as error:
            yield error


def _parser(column: Column, decimals: Decimals, findings: Findings) -> Callable[[Cell], Any]:
    header, (recognised, unit) = split_header(column.header), recognise(column.header)
    known = recognised or FIELDS[column.name or NAME]
    # An unknown word in brackets is probably a unit, and must not be passed over.
    remarks = header.remarks if known is FIELDS[known.path] else ()
    unit = " and ".join(dict.fromkeys(header.units or remarks)) or unit
    quantity = known.quantity or units.COUNT
    as_given = FIELDS[known.path].quantity or units.COUNT
    measure = Measure(quantity, decimals, unit or quantity.unit, header.power)
    is_unit_open = not unit and quantity.unit and "_per_" not in known.path

    def amount(cell: Cell) -> float | None:
        is_limit = known.path.startswith("require.") and isinstance(cell, str)
        value = measure.read(str(cell).lstrip("<≤= ") if is_limit else cell)
        if is_unit_open and not re.search(r"[^\d\s.,'eE+-]", cell_text(cell)):
            message = f"It names no unit, so its bare numbers are read in {quantity.unit}."
            findings.warnings.add(column.fault(message))
        if math.isnan(value):
            return None
        return (
            int(value) if known.kind == "count" and value.is_integer() else as_given.from_si(value)
        )

    def period(cell: Cell) -> str:
        number, word = (cell, "") if isinstance(cell, float) else decimals.split(_text(cell))
        if not (word or unit):
            findings.warnings.add(column.fault("It names no unit, so bare numbers are cycles."))
        return f"{number * 10.0**header.power!r} {word or unit}"

    parsers: dict[str, Callable[[Cell], Any]] = {
        "quantity": amount,
        "count": amount,
        "period": period,
        "switch": _switch,
        "choice": _choice,
        "text": _text,
        "names": lambda cell: _names(cell, _choice if known.path == "filter.family" else str.strip),
        "json": _json,
    }
    return parsers[known.kind]


def _text(cell: Cell) -> str:
    return checked_text(cell_text(cell).strip(), prose=True)


def _choice(cell: Cell) -> str:
    return re.sub(r"[\s/+&-]+", "_", plain_text(_text(cell)).lower())


def _switch(cell: Cell) -> bool:
    if _choice(cell) not in _SWITCHES:
        raise ValueError(f"Write yes or no, not {quoted(cell_text(cell))}.")
    return _SWITCHES[_choice(cell)]


def _names(cell: Cell, tidy: Callable[[str], str]) -> list[str]:
    return [tidy(name) for name in re.split(r"[;|\n]|, ", _text(cell)) if name.strip()]


def _json(cell: Cell) -> Any:
    try:
        return from_json(_text(cell))
    except ValueError as error:
        raise ValueError(f"Write this list as JSON: {error}.") from None
