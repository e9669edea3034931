"""Find the tables in a file's grids."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from catalog.files import limits
from catalog.files.cells import Cells, Formatted, Grid, Indices, cell_text, column_letter, shown
from catalog.files.findings import Findings
from catalog.files.tables.body import Body, line_fault, warn_of_skipped
from catalog.files.tables.columns import Aside, Column, Table
from catalog.files.tables.layout import (
    Block,
    HeaderBand,
    Vocabulary,
    header_band,
    orient,
    starts_with_number,
    unused_groups,
)
from selector.errors import Fault, InputError, quoted

# A template's instructions. No warning is given for passing over this sheet.
HELP_SHEET = "Clutchwright help"
_MOST_ASIDES = 1000


def find_tables(
    grids: list[Grid], vocabulary: Vocabulary, findings: Findings, sheet: str | None = None
) -> list[Table]:
    """Every table in the grids, or in the one named `sheet`.

    A sheet without a known header is skipped with a warning. If all are like that, the best
    guesses are given, so that their headers can be mapped. A missing key column is a fault.
    """
    by_grid = []
    room = limits.MOST_TABLES
    for grid in _chosen(grids, sheet, findings):
        own = Findings()
        tables = list(islice(_tables_in(grid, vocabulary, own), room + 1))
        if (room := room - len(tables)) < 0:
            raise limits.too_large(f"{limits.MOST_TABLES} tables")
        by_grid.append((grid, tables, own))
    any_known = any(_is_known(table, vocabulary) for _, tables, _ in by_grid for table in tables)
    found: list[Table] = []
    for grid, tables, own in by_grid:
        if any_known and tables and not any(_is_known(table, vocabulary) for table in tables):
            message = "This sheet was skipped: no table with known headers was found in it."
            findings.warnings.add(Fault("sheet", message, sheet=grid.sheet))
        else:
            found += tables
            findings.take(own)
            findings.warnings.add(*grid.warnings)
    _check(found, vocabulary, findings)
    return [table for table in found if len(table)] or found


def _chosen(grids: list[Grid], sheet: str | None, findings: Findings) -> list[Grid]:
    if sheet is not None:
        names = [(grid.sheet or "").strip() for grid in grids]
        pairs = zip(grids, names, strict=True)
        if chosen := [grid for grid, name in pairs if name.casefold() == sheet.casefold()]:
            return chosen
        listed = ", ".join(quoted(name) for name in names if name)
        mend = f"The sheets are {listed}." if listed else "This file has no sheets."
        raise InputError(Fault("sheet", f"There is no sheet {quoted(sheet)}. {mend}"))
    for grid in grids:
        if grid.hidden and grid.cells.size:
            message = "This hidden sheet was skipped. Name it in the sheet option to read it."
            findings.warnings.add(Fault("sheet", message, sheet=grid.sheet))
    return [grid for grid in grids if not grid.hidden and grid.sheet != HELP_SHEET]


def _is_known(table: Table, vocabulary: Vocabulary) -> bool:
    names = {column.name for column in table.columns if column.name}
    return vocabulary.is_header(names) or bool(names - vocabulary.texts)


def _check(tables: list[Table], vocabulary: Vocabulary, findings: Findings) -> None:
    records = sum(map(len, tables))
    if records > limits.MOST_ROWS:
        raise limits.too_many_rows()
    key = vocabulary.key
    for table in tables:
        if key and all(column.name != key for column in table.columns):
            headers = ", ".join(quoted(column.label) for column in table.columns[:10])
            message = f"No {key} column was found among {headers}. Name one '{key}', or map one."
            findings.faults.add(table.fault(key, message))
    if not records:
        findings.warnings.add(Fault("file", "The file has no rows of data."))


def _tables_in(grid: Grid, vocabulary: Vocabulary, findings: Findings) -> Iterator[Table]:
    for block, first in orient(grid, vocabulary):
        line: int | None = min(first, len(block.cells) - 1)
        floor = 0
        while line is not None:
            band = _keyed_band(block) if grid.keyed else header_band(block, line, floor, vocabulary)
            above = [] if floor else _lines_with_data(block, band.start)
            labels = _labels(block, band)
            names = [
                vocabulary.name_of(label) or vocabulary.name_of(" ".join(parts))
                for label, parts in zip(labels, band.parts, strict=True)
            ]
            header_at = int(block.lines_at[line])
            records, skipped, line = Body(grid, block, band, names, vocabulary).split(findings)
            if above and not len(records) and line is None:
                message = "The data stands before its header. Move the header to the start."
                findings.faults.add(line_fault(grid, block, above[0], message))
            warn_of_skipped(grid, block, above, findings)
            groups = [] if grid.keyed else unused_groups(block, band, floor)
            titles = range(floor, band.start)
            floor = int(records[-1]) + 1 if len(records) else band.end
            table = _table(grid, block, band, names, header_at, records)
            table = _with_asides(table, block, groups, [*titles, *skipped], floor)
            if grid.has_formats:
                table = replace(table, columns=[_unpadded(it, vocabulary) for it in table.columns])
            yield _tidy_labels(table, vocabulary, findings) if block.transposed else table


def _keyed_band(block: Block) -> HeaderBand:
    return HeaderBand([(cell_text(key).strip(),) for key in block.cells[0]], 0, 1)


def _lines_with_data(block: Block, end: int) -> list[int]:
    """Above the header, a line with several numbers is more than a title."""
    return [line for line in range(end) if sum(map(starts_with_number, block.cells[line])) > 1]


def _labels(block: Block, band: HeaderBand) -> list[str]:
    """The headers, with its place added to one that is empty or stands twice."""
    headers = [shown(" ".join(parts)) for parts in band.parts]
    uses = Counter(headers)
    labels = []
    for header, position in zip(headers, block.positions.tolist(), strict=True):
        where = f"row {position}" if block.transposed else f"column {column_letter(position)}"
        labels.append((header if uses[header] == 1 else f"{header} ({where})") if header else where)
    return labels


def _table(
    grid: Grid,
    block: Block,
    band: HeaderBand,
    names: list[str | None],
    header_at: int,
    records: Indices,
) -> Table:
    cells, records_at = block.cells[records], block.lines_at[records]
    columns = []
    for index, label in enumerate(_labels(block, band)):
        header = shown(" ".join(band.parts[index]))
        if not header and not (cells[:, index] != "").any():
            continue
        columns.append(
            Column(
                header=header,
                parts=band.parts[index],
                label=label,
                name=names[index],
                cells=cells[:, index],
                grid=grid,
                transposed=block.transposed,
                position=int(block.positions[index]),
                header_at=header_at,
                records_at=records_at,
            )
        )
    return Table(columns, grid, block.transposed, header_at, records_at)


def _with_asides(
    table: Table, block: Block, groups: list[dict[str, int]], lines: list[int], end: int
) -> Table:
    """`lines` are the titles and the lines skipped, and `end` is the line after the last record."""

    def row(line: int) -> int | None:
        return None if block.transposed else int(block.lines_at[line])

    named = {name: line for own in groups for name, line in own.items()}
    group_lines = set(named.values())
    asides = [Aside(name, row(line), is_group=True) for name, line in named.items()]
    asides += [
        Aside(_joined(block.cells[line]), row(line), is_below=line >= end)
        for line in lines[:_MOST_ASIDES] + lines[_MOST_ASIDES:][-_MOST_ASIDES:]
        if line not in group_lines
    ]
    by_position = dict(zip(block.positions.tolist(), groups, strict=False))
    columns = [replace(it, groups=tuple(by_position.get(it.position, ()))) for it in table.columns]
    return replace(table, columns=columns, asides=tuple(asides))


def _joined(cells: Cells) -> str:
    return " ".join(dict.fromkeys(cell_text(cell).strip() for cell in cells if cell != ""))


def _unpadded(column: Column, vocabulary: Vocabulary) -> Column:
    """The zero of `2.10` matters in a name. A figure is read quicker without it."""
    if column.name is None or column.name in vocabulary.texts:
        return column
    cells = [
        cell.value if isinstance(cell, Formatted) and cell.is_plain else cell
        for cell in column.cells.tolist()
    ]
    return replace(column, cells=np.array(cells, dtype=object))


def _tidy_labels(table: Table, vocabulary: Vocabulary, findings: Findings) -> Table:
    """Turned on its side, a title or footnote is an unknown column without cells."""
    columns: list[Column] = []
    asides = list(table.asides)
    filled = {it.name: it.position for it in table.columns if it.name and np.any(it.cells != "")}
    last = max(filled.values(), default=0)
    for column in table.columns:
        # A title such as `Inertia ×10^-4` is recognised, but another row has its figures.
        may_be_aside = not column.name or (column.name in filled and column.header)
        if may_be_aside and np.count_nonzero(column.cells != "") <= (not column.header):
            text = column.header or _joined(column.cells)
            asides.append(Aside(text, column.position, is_below=column.position > last))
        if column.name or np.any(column.cells != ""):
            columns.append(column)
        elif columns:
            message = f"Skipped as a heading or footnote: {quoted(column.header)}."
            findings.warnings.add(column.fault(message))
    key = vocabulary.key
    if key and columns and all(column.name != key for column in columns):
        corner = columns[0]
        if not corner.header and not corner.name and np.all(corner.cells != ""):
            columns[0] = replace(corner, name=key)
            findings.warnings.add(corner.fault(f"This row has no label, and was read as {key}."))
    return replace(table, columns=columns, asides=tuple(asides))
