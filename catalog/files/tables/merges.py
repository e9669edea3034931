"""Cells that were merged across the records, before the table was copied or saved as text."""

from dataclasses import replace

import numpy as np

from catalog.files.findings import Findings
from catalog.files.tables.columns import Column


def spread_merged(column: Column, findings: Findings) -> Column:
    """A value for the first record alone, with two or more empty cells after it, is for all.

    Other gaps may as well be figures that the maker does not give, so they stay empty.
    """
    if not column.transposed or column.grid.delimiter is None or len(column.cells) < 2:
        return column
    is_empty = column.cells == ""
    if is_empty[0] or not is_empty.any():
        return column
    if is_empty[1:].all() and len(is_empty) > 2:
        message = (
            "Only the first cell of this row is filled. It was read as merged, and holds for all. "
            "If it does not, write a dash in the others."
        )
        findings.warnings.add(column.fault(message, 0))
        return replace(column, cells=np.full(len(is_empty), column.cells[0], dtype=object))
    message = (
        "This cell is empty, and was read so. If it was merged with the one before it, "
        "write the value in both."
    )
    findings.warnings.add(column.fault(message, int(is_empty.argmax())))
    return column
