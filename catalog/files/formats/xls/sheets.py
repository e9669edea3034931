"""An XLS workbook as one grid a sheet: calamine's values, as its records show them."""

import io
import math
from itertools import pairwise

from python_calamine import CalamineWorkbook

from catalog.files import limits
from catalog.files.cells import STRUCK_OUT, Cells, Grid, Unreadable, cell_text
from catalog.files.formats.archives import damage_refused
from catalog.files.formats.scripts import Font, rich_cell
from catalog.files.formats.workbooks import HIDDEN_LINES, sheet_cells, sheet_grid, worksheets
from catalog.files.formats.xls.container import workbook_stream
from catalog.files.formats.xls.records import Records, SheetMarks


def read_xls(data: bytes, budget: limits.Budget) -> list[Grid]:
    with damage_refused():
        records = Records(workbook_stream(data))
        if len(records.sheet_starts) > limits.MOST_SHEETS:
            raise limits.too_large(f"{limits.MOST_SHEETS} sheets")
        # Calamine takes memory for every sheet's whole extent when it opens the workbook.
        sheets: list[SheetMarks] = []
        for start in records.sheet_starts:
            marks = records.sheet(start)
            budget.check_extent(
                marks.height, marks.width, sum(it.height * it.width for it in sheets)
            )
            sheets.append(marks)
        grids = []
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            for index, about in worksheets(workbook):
                sheet, marks = workbook.get_sheet_by_name(about.name), sheets[index]
                cells = sheet_cells(sheet)
                _apply(cells, marks, records)
                grids.append(sheet_grid(cells, sheet, about, bool(marks.styles)))
                grids[-1].warnings += [HIDDEN_LINES] * marks.has_hidden_lines
        return grids


def _apply(cells: Cells, marks: SheetMarks, records: Records) -> None:
    for place in marks.styles.keys() | marks.runs.keys() | marks.errors.keys():
        if place[0] >= cells.shape[0] or place[1] >= cells.shape[1]:
            continue
        cell = marks.errors.get(place) or cells[place]
        number_format, font = marks.styles.get(place, (None, Font()))
        if isinstance(cell, str):
            runs = [(at, records.font(index)) for at, index in marks.runs.get(place, ())]
            stretches = pairwise([(0, font), *runs, (len(cell), font)])
            cell = rich_cell((cell[start:end], own) for (start, own), (end, _) in stretches)
        elif font.is_struck:
            cell = Unreadable(cell_text(cell), STRUCK_OUT)
        elif number_format and isinstance(cell, float) and math.isfinite(cell):
            cell = number_format.show(cell)
        cells[place] = cell
