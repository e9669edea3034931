"""A table as columns of cells, each of which knows where it stands in the file."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.files.cells import Cell, Cells, Grid, Indices, Mask, cell_text, column_letter, shown
from catalog.files.findings import FaultList
from selector.errors import Fault


@dataclass(frozen=True, eq=False)
class Column:
    """One property of every record. In a transposed table it is a row of the file.

    `header` joins the `parts` written above it. `label` is the header made unique in its table,
    and `name` is what the vocabulary recognised it as. The numbers are those that a user sees:
    `position` of this column, `header_at` of the header, and `records_at` of each record.
    `groups` are the names that stand over it and its neighbours, and are not among its `parts`.
    """

    header: str
    parts: tuple[str, ...]
    label: str
    name: str | None
    cells: Cells
    grid: Grid
    transposed: bool
    position: int
    header_at: int
    records_at: Indices
    groups: tuple[str, ...] = ()

    @cached_property
    def distinct(self) -> tuple[list[Cell], Indices]:
        """The different cells, and which of them each record has."""
        import pandas as pd

        # With only strings, pandas hashes them as C strings and would cut them at a NUL.
        codes, cells = pd.factorize(np.append(self.cells, np.array([None])))
        return cells.tolist(), codes[:-1]

    @cached_property
    def lines(self) -> str:
        """The text cells, one a line: searching this is far quicker than visiting each."""
        cells = self.cells.tolist()
        try:
            return "\n".join(cells)
        except TypeError:
            return "\n".join([cell for cell in cells if type(cell) is str])

    def place(self, record: int | None = None) -> tuple[int, str]:
        """The row and column of a record's cell, or of the header, as a Fault names them."""
        at = self.header_at if record is None else int(self.records_at[record])
        return (self.position, column_letter(at)) if self.transposed else (at, self.label)

    def fault(self, message: str, record: int | None = None) -> Fault:
        """A fault on a record's cell, or on the header."""
        row, column = self.place(record)
        text = self.header if record is None else cell_text(self.cells[record])
        return Fault(
            self.name or "file", message, row or None, column, shown(text), self.grid.sheet
        )

    def report(self, found: FaultList, records: Mask, message: str) -> None:
        """Add the same fault, or warning, for each of these records."""
        found.add_each(np.flatnonzero(records).tolist(), lambda record: self.fault(message, record))


@dataclass(frozen=True)
class Aside:
    """Text by a table that is neither header nor record: a title, group name or footnote."""

    text: str
    row: int | None = None
    is_group: bool = False
    is_below: bool = False


@dataclass(frozen=True, eq=False)
class Table:
    """Records under one header. `records_at` holds their rows, or columns if it is transposed."""

    columns: list[Column]
    grid: Grid
    transposed: bool
    header_at: int
    records_at: Indices
    asides: tuple[Aside, ...] = ()

    def __len__(self) -> int:
        return len(self.records_at)

    def fault(self, field: str, message: str) -> Fault:
        """A fault in the header as a whole."""
        row = None if self.transposed else self.header_at or None
        return Fault(field, message, row, sheet=self.grid.sheet)

    def aside_fault(self, aside: Aside, field: str, message: str) -> Fault:
        return Fault(field, message, aside.row, None, shown(aside.text), self.grid.sheet)


def joined_text(cells: Cells) -> str:
    """The cells of a title or footnote as one text. A merged cell counts once."""
    return " ".join(dict.fromkeys(cell_text(cell).strip() for cell in cells if cell != ""))
