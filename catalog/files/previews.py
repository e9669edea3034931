"""The start of a file as it was understood, for a person to confirm before importing."""

from dataclasses import dataclass

from selector.errors import Fault


@dataclass(frozen=True)
class PreviewColumn:
    """`header` is the key to use in a mapping; `recognised` is a column spec, or "ignore"."""

    header: str
    recognised: str | None
    faults: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class PreviewCell:
    """A cell's text, and its place as a Fault names it."""

    text: str
    row: int
    column: str
    faults: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class PreviewRow:
    """One record. `label` is its row number, or its column letter in a transposed table."""

    label: str
    cells: list[PreviewCell]


@dataclass(frozen=True)
class PreviewTable:
    """One record a row, however the file lays it out. `row_count` includes rows not shown."""

    sheet: str | None
    transposed: bool
    columns: list[PreviewColumn]
    rows: list[PreviewRow]
    row_count: int


@dataclass(frozen=True)
class Preview:
    """`faults` and `warnings` are complete; those on a shown cell or header are also on it."""

    tables: list[PreviewTable]
    faults: list[Fault]
    warnings: list[Fault]
