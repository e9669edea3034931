"""Text that lists one thing's properties, a line for each, in place of a table."""

import re
from dataclasses import replace

import numpy as np

from catalog.files.cells import Grid, bad_file, cell_array, cell_text
from catalog.files.tables.layout import Vocabulary, starts_with_number

_ENTRY = re.compile(r"\s*(?:[-•*] +)?([^:：\t]+?)\s*[:：]\s*(\S.*?)\s*", re.DOTALL)
_LONGEST_LIST = 1000


def as_table(grid: Grid, vocabulary: Vocabulary) -> Grid:
    """Lines such as `Weight: 0.9 kg` as two columns. Any other grid stays as it is."""
    if grid.delimiter is None or not 1 < len(grid.cells) <= _LONGEST_LIST:
        return grid
    if not any(re.search("[:：]", cell_text(cell)) for cell in grid.cells[:, 0]):
        return grid
    lines = [grid.delimiter.join(filter(None, row)) for row in grid.cells.tolist()]
    entries = [_ENTRY.fullmatch(line) for line in lines]
    # A label that ends its cell, as in `Maker:,Acme`, is in a table already.
    labels = [
        it[1] for it in entries if it and not it[2].startswith(grid.delimiter.strip() or "\t")
    ]
    if 2 * len(labels) <= len(lines) or not vocabulary.is_header(vocabulary.names_in(labels)):
        return grid
    rows = [it.groups() if it else (line, "") for it, line in zip(entries, lines, strict=True)]
    return replace(grid, cells=cell_array(rows), widths=np.full(len(rows), 2))


def refuse_a_cell_per_line(grid: Grid, vocabulary: Vocabulary) -> None:
    """Some viewers copy a table so. An empty cell leaves no trace, so nothing can be placed."""
    if grid.delimiter is None or grid.cells.shape[1] != 1:
        return
    lines = grid.cells[:_LONGEST_LIST, 0].tolist()
    names = vocabulary.names_in(lines[:50])
    if (
        vocabulary.is_header(names)
        and names - vocabulary.texts
        and any(map(starts_with_number, lines))
    ):
        raise bad_file(
            "This text has one cell on each line, so its rows and columns cannot be told. "
            "Import the PDF or the page itself, or paste the table through a spreadsheet."
        )
