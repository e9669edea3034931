"""An XLSX workbook as one grid a sheet."""

import datetime
import math
from typing import Any

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from catalog.files import limits
from catalog.files.cells import Cell, Cells, Date, Grid, Unreadable, bad_file, cell_array
from catalog.files.formats.workbook_parts import MARK, STRUCK, Package, repack
from selector.errors import Fault, InputError

_UNCALCULATED = Unreadable(
    "=…",
    "This formula has no stored result. Recalculate and save the workbook in a spreadsheet, "
    "or type the value.",
)
_STRUCK_PROBLEM = (
    "All or part of this cell is struck out. Delete what no longer holds, "
    "or take the strike-through off."
)


def read_workbook(data: bytes) -> list[Grid]:
    try:
        return _read_sheets(repack(data))
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    # Damage shows as any of a dozen errors, and a panic in calamine is not even an Exception.
    except BaseException as error:
        raise bad_file("The workbook is damaged. Save it again as XLSX, or as CSV.") from error


def _read_sheets(package: Package) -> list[Grid]:
    grids: list[Grid] = []
    with CalamineWorkbook.from_filelike(package.archive) as workbook:
        sheets = [s for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        if len(sheets) > limits.MOST_SHEETS:
            raise limits.too_large(f"{limits.MOST_SHEETS} sheets")
        for about in sheets:
            sheet = workbook.get_sheet_by_name(about.name)
            rows, columns = sheet.end or (0, 0)
            limits.check_extent(rows + 1, columns + 1, sum(grid.cells.size for grid in grids))
            cells = _cells(sheet, package)
            hidden = about.visible != SheetVisibleEnum.Visible
            numbers, has_formats = np.arange(len(cells)) + 1, bool(package.shown)
            grids.append(Grid(cells, numbers, about.name, hidden=hidden, has_formats=has_formats))
    if package.has_hidden_lines:
        for grid in grids:
            message = "The workbook has hidden rows or columns. They were read like the others."
            grid.warnings.append(Fault("file", message))
    return grids


def _cells(sheet: CalamineSheet, package: Package) -> Cells:
    rows = [
        [value if type(value) is float else _cell(value, package) for value in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    cells = cell_array(rows)
    _fill_merged(cells, sheet.merged_cell_ranges or [])
    return cells


def _cell(value: Any, package: Package) -> Cell:
    if isinstance(value, str):
        if package.has_marks and value.startswith(MARK):
            return _marked_cell(value.removeprefix(MARK), package)
        if package.has_marks and STRUCK in value:
            return Unreadable(value.replace(STRUCK, ""), _STRUCK_PROBLEM)
        return "" if value.isspace() else value
    if isinstance(value, bool):
        return Unreadable(str(value).upper(), "Give text or a number, not TRUE or FALSE.")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Date(str(value))
    return float(value)


def _marked_cell(text: str, package: Package) -> Cell:
    if text == "=":
        return _UNCALCULATED
    if text not in package.shown:
        style, number = text.split(maxsplit=1)
        value, number_format = float(number), package.styles.formats[int(style)]
        package.shown[text] = number_format.show(value) if math.isfinite(value) else number
    return package.shown[text]


def _fill_merged(cells: Cells, ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """Repeat a merged value in all its cells, except a title or footnote alone in its row."""
    if not ranges:
        return
    filled_in_row = (cells != "").sum(axis=1)
    area = 0
    for (top, left), (bottom, right) in ranges:
        block = cells[top : bottom + 1, left : right + 1]
        area += block.size
        if area > cells.size:
            raise ValueError("Merged ranges overlap.")
        is_banner = block.size and right > left and filled_in_row[top] == 1
        if block.size and not is_banner:
            block[...] = block[0, 0]
