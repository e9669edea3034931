"""An XLSX workbook as one grid a sheet, and what the other kinds of workbook share with it."""

import datetime
import math
from typing import Any
from zipfile import ZipFile

import numpy as np
from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    SheetMetadata,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from catalog.files import limits
from catalog.files.cells import STRUCK_OUT, Cell, Cells, Date, Grid, Span, Unreadable, cell_array
from catalog.files.formats.merges import fill_merged
from catalog.files.formats.workbook_parts import MARK, STRUCK, Package, repack
from selector.errors import Fault

UNCALCULATED = Unreadable(
    "=…",
    "This formula has no stored result. Recalculate and save the workbook in a spreadsheet, "
    "or type the value.",
)
HIDDEN_LINES = Fault(
    "file", "The workbook has hidden rows or columns. They were read like the others."
)
LOCKED = "The workbook is encrypted. Save a copy without a password."


def read_workbook(archive: ZipFile, budget: limits.Budget) -> list[Grid]:
    package = repack(archive, budget)
    grids: list[Grid] = []
    with CalamineWorkbook.from_filelike(package.archive) as workbook:
        for _, about in worksheets(workbook):
            sheet = workbook.get_sheet_by_name(about.name)
            rows, columns = sheet.end or (0, 0)
            budget.check_extent(rows + 1, columns + 1, sum(grid.cells.size for grid in grids))
            cells = sheet_cells(sheet, package if package.has_marks else None)
            grids.append(sheet_grid(cells, sheet, about, bool(package.shown)))
            grids[-1].warnings += [HIDDEN_LINES] * package.has_hidden_lines
    return grids


def worksheets(workbook: CalamineWorkbook) -> list[tuple[int, SheetMetadata]]:
    """The sheets that have cells, each with its place among all the sheets."""
    sheets = list(enumerate(workbook.sheets_metadata))
    sheets = [(index, it) for index, it in sheets if it.typ == SheetTypeEnum.WorkSheet]
    if len(sheets) > limits.MOST_SHEETS:
        raise limits.too_large(f"{limits.MOST_SHEETS} sheets")
    return sheets


def sheet_cells(sheet: CalamineSheet, marked: Package | None = None) -> Cells:
    rows = [
        [value if type(value) is float else _cell(value, marked) for value in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    return cell_array(rows)


def sheet_grid(cells: Cells, sheet: CalamineSheet, about: SheetMetadata, has_formats: bool) -> Grid:
    ranges = sheet.merged_cell_ranges or []
    spans = [Span(top, left, bottom + 1, right + 1) for (top, left), (bottom, right) in ranges]
    return Grid(
        cells,
        np.arange(len(cells)) + 1,
        about.name,
        hidden=about.visible != SheetVisibleEnum.Visible,
        has_formats=has_formats,
        merged=fill_merged(cells, spans),
    )


def truth_value(value: bool) -> Unreadable:
    return Unreadable(str(value).upper(), "Give text or a number, not TRUE or FALSE.")


def _cell(value: Any, marked: Package | None) -> Cell:
    if isinstance(value, str):
        if marked and value.startswith(MARK):
            return _marked_cell(value.removeprefix(MARK), marked)
        if marked and STRUCK in value:
            return Unreadable(value.replace(STRUCK, ""), STRUCK_OUT)
        return "" if value.isspace() else value
    if isinstance(value, bool):
        return truth_value(value)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Date(str(value))
    return float(value)


def _marked_cell(text: str, package: Package) -> Cell:
    if text == "=":
        return UNCALCULATED
    if text not in package.shown:
        style, number = text.split(maxsplit=1)
        value, number_format = float(number), package.styles.formats[int(style)]
        package.shown[text] = number_format.show(value) if math.isfinite(value) else number
    return package.shown[text]
