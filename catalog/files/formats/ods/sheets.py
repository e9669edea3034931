"""An ODS workbook as one grid a sheet.

It is read here and not by calamine, which takes memory for every repeated cell, and leaves out
formats, superscripts and merged cells.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from zipfile import ZipFile

import numpy as np
from lxml import etree

from catalog.files import limits
from catalog.files.cells import (
    STRUCK_OUT,
    Cell,
    Date,
    Formatted,
    Grid,
    Span,
    Unreadable,
    bad_file,
    cell_text,
)
from catalog.files.formats.archives import read_part
from catalog.files.formats.merges import fill_merged
from catalog.files.formats.ods.styles import STYLE_TAGS, TABLE, Styles
from catalog.files.formats.scripts import Font, rich_cell
from catalog.files.formats.workbooks import HIDDEN_LINES, LOCKED, UNCALCULATED, truth_value

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SHEET, _ROW, _COLUMN = (f"{TABLE}table{part}" for part in ("", "-row", "-column"))
_CELLS = (f"{TABLE}table-cell", f"{TABLE}covered-table-cell")
_PARAGRAPHS = (f"{_TEXT}p", f"{_TEXT}h")
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}
# The code of libxml2's error.
_NO_MEMORY = 2
_TYPE, _VALUE = f"{_OFFICE}value-type", f"{_OFFICE}value"
_STYLE, _DEFAULT_STYLE = f"{TABLE}style-name", f"{TABLE}default-cell-style-name"
_REPEATS, _ROWS_SPANNED, _COLUMNS_SPANNED = (
    f"{TABLE}number-{it}" for it in ("columns-repeated", "rows-spanned", "columns-spanned")
)


@dataclass
class _Sheet:
    """`rows` are those with content: where each starts, how often it repeats, and its cells."""

    rows: list[tuple[int, int, list[Cell]]] = field(default_factory=list)
    column_styles: list[str | None] = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)
    next_row: int = 0
    height: int = 0
    width: int = 0
    has_hidden_lines: bool = False


def read_ods(archive: ZipFile, budget: limits.Budget) -> list[Grid]:
    names = archive.namelist()
    manifest = "META-INF/manifest.xml"
    if manifest in names and b"encryption-data" in read_part(archive, manifest):
        raise bad_file(LOCKED)
    if "mimetype" in names and b"spreadsheet" not in read_part(archive, "mimetype"):
        raise bad_file("This document is not a spreadsheet. Copy its table, or save it as a PDF.")
    reader = _Reader(budget)
    for name in ["styles.xml"] * ("styles.xml" in names) + ["content.xml"]:
        with archive.open(name) as part:
            for element in _elements(part):
                reader.take(element)
                element.clear()
                while element.getprevious() is not None:
                    del element.getparent()[0]
    return reader.grids


def _elements(part: Any) -> Iterator[Any]:
    tags = [*STYLE_TAGS, _SHEET, _ROW, _COLUMN]
    try:
        for _, element in etree.iterparse(part, tag=tags, resolve_entities=False):
            yield element
    except etree.XMLSyntaxError as error:
        if getattr(error, "code", None) == _NO_MEMORY:
            raise MemoryError from error
        raise


class _Reader:
    def __init__(self, budget: limits.Budget) -> None:
        self.grids: list[Grid] = []
        self._budget, self._styles, self._sheet = budget, Styles(), _Sheet()
        self._fonts: dict[str | None, Font] = {}
        self._cells = 0
        self._has_formats = False

    def take(self, element: Any) -> None:
        sheet = self._sheet
        if element.tag in STYLE_TAGS:
            self._styles.add(element)
        elif element.tag == _SHEET:
            self._end_sheet(element)
        elif element.tag == _ROW:
            self._row(element)
        else:
            count = min(_count(element, _REPEATS), limits.MOST_COLUMNS - len(sheet.column_styles))
            sheet.column_styles += [element.get(_DEFAULT_STYLE)] * count
        sheet.has_hidden_lines |= element.get(f"{TABLE}visibility", "visible") != "visible"

    def _row(self, row: Any) -> None:
        sheet, cells, column = self._sheet, list[Cell](), 0
        top, repeats = sheet.next_row, _count(row, f"{TABLE}number-rows-repeated")
        sheet.next_row += repeats
        for element in row.iterchildren(*_CELLS):
            given = dict(element.items())
            count = _count(given, _REPEATS)
            is_covered = element.tag != _CELLS[0]
            by_column = sheet.column_styles[column] if column < len(sheet.column_styles) else None
            style = given.get(_STYLE) or row.get(_DEFAULT_STYLE) or by_column
            if not is_covered and (cell := self._cell(element, given, style)) != "":
                if sheet.next_row > sheet.height or column + count > sheet.width:
                    sheet.height, sheet.width = sheet.next_row, max(sheet.width, column + count)
                    self._budget.check_extent(sheet.height, sheet.width, self._cells)
                cells += [""] * (column - len(cells)) + [cell] * count
                if _ROWS_SPANNED in given or _COLUMNS_SPANNED in given:
                    down, across = _count(given, _ROWS_SPANNED), _count(given, _COLUMNS_SPANNED)
                    for at in range(top, top + (repeats if down == 1 else 1)):
                        sheet.merged.append(Span(at, column, at + down, column + across))
            column += count
        if cells:
            sheet.rows.append((top, repeats, cells))

    def _cell(self, element: Any, given: dict[str, str], style: str | None) -> Cell:
        kind = None if given.get(_CALC_TYPE) == "error" else given.get(_TYPE)
        if style not in self._fonts:
            self._fonts[style] = self._styles.font(style, Font())
        font = self._fonts[style]
        cell: Cell
        if kind in ("float", "percentage", "currency") and _VALUE in given:
            cell = self._number(given, style)
        elif kind in ("date", "time"):
            cell = Date(given.get(f"{_OFFICE}{kind}-value", "").replace("T", " ", kind == "date"))
        elif kind == "boolean":
            return truth_value(given.get(f"{_OFFICE}boolean-value") == "true")
        elif paragraphs := list(element.iterchildren(*_PARAGRAPHS)):
            runs = [run for it in paragraphs for run in (("\n", font), *self._runs(it, font))]
            return rich_cell(runs[1:])
        elif kind is None and f"{TABLE}formula" in given and _CALC_TYPE not in given:
            return UNCALCULATED
        else:
            return rich_cell([(given.get(f"{_OFFICE}string-value", ""), font)])
        return Unreadable(cell_text(cell), STRUCK_OUT) if font.is_struck else cell

    def _number(self, given: dict[str, str], style: str | None) -> Cell:
        value = float(given[_VALUE])
        if not math.isfinite(value):
            return given[_VALUE]
        number_format = self._styles.number_format(style)
        self._has_formats |= number_format is not None
        if number_format:
            return number_format.show(value)
        if given[_TYPE] == "percentage":
            return Formatted(share := float(f"{100 * value:.15g}"), f"{cell_text(share)}%", "%")
        currency = given.get(f"{_OFFICE}currency")
        return Formatted(value, f"{cell_text(value)} {currency}", currency) if currency else value

    def _runs(self, element: Any, font: Font) -> Iterator[tuple[str, Font]]:
        if name := element.get(f"{_TEXT}style-name"):
            font = self._styles.font(name, font)
        yield _SPACES.get(element.tag) or element.text or "", font
        for child in element:
            if str(child.tag).startswith(_TEXT) and child.tag != f"{_TEXT}ruby-text":
                yield from self._runs(child, font)
            yield child.tail or "", font

    def _end_sheet(self, element: Any) -> None:
        if len(self.grids) == limits.MOST_SHEETS:
            raise limits.too_large(f"{limits.MOST_SHEETS} sheets")
        sheet, self._sheet = self._sheet, _Sheet()
        cells = np.full((sheet.height, sheet.width), "", dtype=object)
        for top, repeats, row in sheet.rows:
            cells[top : top + repeats, : len(row)] = np.array(row, dtype=object)
        self._cells += cells.size
        grid = Grid(cells, np.arange(sheet.height) + 1, element.get(f"{TABLE}name", "Sheet"))
        grid.merged = fill_merged(cells, sheet.merged)
        grid.hidden, grid.has_formats = (
            self._styles.is_hidden(element.get(_STYLE)),
            self._has_formats,
        )
        grid.warnings += [HIDDEN_LINES] * sheet.has_hidden_lines
        self.grids.append(grid)


def _count(attributes: Any, name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)
