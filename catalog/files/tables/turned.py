"""Tables whose records run across the columns, and whose row of names may have no label."""

from dataclasses import replace

import numpy as np

from catalog.files.cells import cell_text, column_letter
from catalog.files.findings import Findings
from catalog.files.tables.columns import Aside, Column, Table, joined_text
from catalog.files.tables.headers import split_header
from catalog.files.tables.layout import Vocabulary
from selector.errors import Fault, quoted


def tidy_turned(table: Table, vocabulary: Vocabulary, findings: Findings) -> Table:
    """Turned on its side, a title or footnote is an unknown column without cells.

    Between the other columns it is a heading, and a group of those that follow.
    """
    table = _without_remarks(table, vocabulary, findings)
    columns: list[Column] = []
    asides = list(table.asides)
    filled = {it.name: it.position for it in table.columns if it.name and np.any(it.cells != "")}
    last = max(filled.values(), default=0)
    heading: tuple[str, ...] = ()
    for column in table.columns:
        # A title such as `Inertia ×10^-4` is recognised, but another row has its figures.
        may_be_aside = not column.name or (column.name in filled and column.header)
        if may_be_aside and np.count_nonzero(column.cells != "") <= (not column.header):
            text = column.header or joined_text(column.cells)
            asides.append(Aside(text, column.position, is_below=column.position > last))
        if np.any(column.cells != "") or (column.name and not may_be_aside):
            columns.append(replace(column, groups=heading + column.groups) if heading else column)
        elif columns:
            heading = (column.header,)
            message = f"Skipped as a heading or footnote: {quoted(column.header)}."
            findings.warnings.add(column.fault(message))
    return replace(table, columns=columns, asides=tuple(asides))


def _without_remarks(table: Table, vocabulary: Vocabulary, findings: Findings) -> Table:
    """A column headed `Notes` beside the records is no record."""
    names = next((it for it in table.columns if it.name == vocabulary.key and it.name), None)
    names = names or next((it for it in table.columns if np.all(it.cells != "")), None)
    if names is None or vocabulary.key is None or len(table) < 2:
        return table
    others = vocabulary.texts - {vocabulary.key}
    is_record = np.array([vocabulary.name_of(cell) not in others for cell in names.cells.tolist()])
    for record in np.flatnonzero(~is_record).tolist():
        message = f"Skipped as a column of remarks: {quoted(cell_text(names.cells[record]))}."
        letter = column_letter(int(table.records_at[record]))
        findings.warnings.add(Fault("file", message, None, letter, sheet=table.grid.sheet))
    at = table.records_at[is_record]
    columns = [replace(it, cells=it.cells[is_record], records_at=at) for it in table.columns]
    return replace(table, columns=columns, records_at=at)


def with_key(table: Table, vocabulary: Vocabulary, findings: Findings) -> Table:
    """Without a key, take the names that stand before all figures, under an empty corner."""
    key = vocabulary.key
    if key is None or any(column.name == key for column in table.columns) or not len(table):
        return table
    for index, column in enumerate(table.columns):
        if (column.name or vocabulary.likeness_of(column.header)) not in (None, *vocabulary.texts):
            break
        # Over a row of sizes, the corner often has the name of the series or of the table.
        is_corner = not column.header or (
            table.transposed and not split_header(column.header).units
        )
        cells = column.cells.tolist()
        if column.name is None and is_corner and "" not in cells and len(set(cells)) == len(cells):
            kind = "row" if table.transposed else "column"
            label = f"is not labelled {key}" if column.header else "has no label"
            findings.warnings.add(column.fault(f"This {kind} {label}, and was read as {key}."))
            columns = list(table.columns)
            columns[index] = replace(column, name=key)
            return replace(table, columns=columns)
    return table
