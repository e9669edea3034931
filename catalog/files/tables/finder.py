"""Find the tables in a file's grids."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from catalog.files import limits
from catalog.files.cells import Formatted, Grid, Indices, cell_text, column_letter, shown
from catalog.files.findings import Findings
from catalog.files.tables.body import Body, line_fault, warn_of_skipped
from catalog.files.tables.columns import Aside, Column, Table, joined_text
from catalog.files.tables.layout import (
    Block,
    HeaderBand,
    Vocabulary,
    header_band,
    orient,
    starts_with_number,
    unused_groups,
)
from catalog.files.tables.lists import as_table, refuse_a_cell_per_line
from catalog.files.tables.turned import tidy_turned, with_key
from selector.errors import Fault, InputError, quoted

# A template's instructions. No warning is given for passing over this sheet.
HELP_SHEET = "Clutchwright help"
_MOST_ASIDES = 1000
_MOST_NAMED = 40


def find_tables(
    grids: list[Grid],
    vocabulary: Vocabulary,
    findings: Findings,
    sheet: str | None = None,
    worth: Callable[[Table], int] = lambda table: 0,
) -> list[Table]:
    """Every table in the grids, or in the one named `sheet`.

    A sheet without a known header is skipped with a warning, and so is a table of less `worth`
    than another. If no header is known, the best guesses are given, so that they can be mapped.
    A missing key column is a fault.
    """
    by_grid = []
    room = limits.MOST_TABLES
    for grid in _chosen(grids, sheet, findings):
        own = Findings()
        refuse_a_cell_per_line(grid, vocabulary)
        tables = list(islice(_tables_in(as_table(grid, vocabulary), vocabulary, own), room + 1))
        if (room := room - len(tables)) < 0:
            raise limits.too_large(f"{limits.MOST_TABLES} tables")
        by_grid.append((grid, tables, own))
    known = [tables for _, tables, _ in by_grid if any(_is_known(it, vocabulary) for it in tables)]
    fair = [table for tables in known or (it[1] for it in by_grid) for table in tables]
    worths = {table: worth(table) for table in fair}
    greatest = max(worths.values(), default=0)
    kept = {table for table in fair if worths[table] == greatest}
    found: list[Table] = []
    on_pages, unknown = [], []
    for grid, tables, own in by_grid:
        if (not tables and grid.page is None) or not kept.isdisjoint(tables):
            found += [table for table in tables if table in kept]
            findings.take(own)
            findings.warnings.add(*grid.warnings)
            message = "This table was skipped: it has no known column besides its first."
            findings.warnings.add(*(it.fault("file", message) for it in tables if it not in kept))
        elif grid.page is not None:
            if any(_is_known(it, vocabulary) for it in tables):
                on_pages.append(grid.page)
            elif any(map(starts_with_number, grid.cells[:, 1:].ravel().tolist())):
                unknown.append(str(grid.sheet))
        else:
            message = "This sheet was skipped: no table with known headers was found in it."
            findings.warnings.add(Fault("sheet", message, sheet=grid.sheet))
    if on_pages:
        pages = ", ".join(map(str, dict.fromkeys(on_pages)))
        message = f"Tables about other things were skipped, on these pages: {pages}."
        findings.warnings.add(Fault("pages", message))
    if unknown:
        named = "; ".join(unknown[:_MOST_NAMED]) + (" and more" if unknown[_MOST_NAMED:] else "")
        message = f"These tables of figures have no known header, and were not read: {named}."
        findings.warnings.add(Fault("pages", message))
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
    names = set(
        filter(None, (it.name or vocabulary.likeness_of(it.header) for it in table.columns))
    )
    return vocabulary.is_header(names) or bool(names - vocabulary.texts)


def _check(tables: list[Table], vocabulary: Vocabulary, findings: Findings) -> None:
    records = sum(map(len, tables))
    if records > limits.MOST_ROWS:
        raise limits.too_many_rows()
    # Where headers are guessed at, their reader may still find the key by its cells.
    if (key := vocabulary.key) and not vocabulary.guess:
        keyless = (it for it in tables if all(column.name != key for column in it.columns))
        findings.faults.add(*(lack_of_key(table, key) for table in keyless))
    if not records:
        findings.warnings.add(Fault("file", "The file has no rows of data."))


def lack_of_key(table: Table, key: str) -> Fault:
    headers = ", ".join(quoted(column.label) for column in table.columns[:10])
    message = f"No {key} column was found among {headers}. Name one '{key}', or map one."
    return table.fault(key, message)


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
            likely = [
                name or vocabulary.likeness_of(" ".join(parts))
                for name, parts in zip(names, band.parts, strict=True)
            ]
            header_at = int(block.lines_at[line])
            records, skipped, line = Body(grid, block, band, likely, vocabulary).split(findings)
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
            table = tidy_turned(table, vocabulary, findings) if block.transposed else table
            yield with_key(table, vocabulary, findings)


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
        Aside(joined_text(block.cells[line]), row(line), is_below=line >= end)
        for line in lines[:_MOST_ASIDES] + lines[_MOST_ASIDES:][-_MOST_ASIDES:]
        if line not in group_lines
    ]
    asides += [Aside(text) for text in table.grid.above]
    asides += [Aside(text, is_below=True) for text in table.grid.below]
    by_position = dict(zip(block.positions.tolist(), groups, strict=False))
    columns = [replace(it, groups=tuple(by_position.get(it.position, ()))) for it in table.columns]
    return replace(table, columns=columns, asides=tuple(asides))


def _unpadded(column: Column, vocabulary: Vocabulary) -> Column:
    """The zero of `2.10` matters in a name. A figure is read quicker without it."""
    if column.name is None or column.name in vocabulary.texts:
        return column
    cells = [
        cell.value if isinstance(cell, Formatted) and cell.is_plain else cell
        for cell in column.cells.tolist()
    ]
    return replace(column, cells=np.array(cells, dtype=object))
