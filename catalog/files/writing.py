"""Tables as CSV and XLSX, in which text stays text when a spreadsheet opens them."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

from catalog.files.cells import cell_text
from catalog.files.guards import guarded

Value: TypeAlias = str | float | Decimal | None
Rows: TypeAlias = Iterable[Sequence[Value]]

TEXT_FORMAT = {"num_format": "@"}
HEADER_FORMAT = {**TEXT_FORMAT, "bold": True, "bottom": 1, "bg_color": "#E8EDF2"}

_LONGEST_SHEET_NAME = 31
_LOOKS_LIKE_MARKUP = re.compile(r"^<r>|_x[0-9A-Fa-f]{4}")


def csv_bytes(header: Sequence[str], rows: Rows) -> bytes:
    """UTF-8 with the byte-order mark that Excel needs.

    Text that would start a formula gets an apostrophe before it, which `read_grids` takes off.
    """
    out = io.StringIO(newline="")
    writer = csv.writer(out)
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return out.getvalue().encode("utf-8-sig")


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        return guarded(value)
    if value is None or not math.isfinite(value):
        return ""
    return cell_text(float(value)) if isinstance(value, float) else str(value)


def xlsx_bytes(sheets: Mapping[str, tuple[Sequence[str], Rows]]) -> bytes:
    """One sheet for each (header, rows). A name is cut to what a workbook allows."""
    from xlsxwriter import Workbook

    out = io.BytesIO()
    with Workbook(out, {"constant_memory": True}) as workbook:
        text, heading = workbook.add_format(TEXT_FORMAT), workbook.add_format(HEADER_FORMAT)
        for name, (header, rows) in sheets.items():
            sheet = workbook.add_worksheet(_sheet_name(name, workbook.sheetnames))
            write_header(sheet, header, heading)
            for number, row in enumerate(rows, 1):
                for column, value in enumerate(row):
                    if isinstance(value, str):
                        _write_text(sheet, number, column, value, text)
                    elif value is not None and math.isfinite(value):
                        sheet.write_number(number, column, float(value))
    return out.getvalue()


def write_header(sheet: Any, header: Sequence[str], style: Any) -> None:
    """Write the first row of an XlsxWriter sheet, and keep it in view."""
    sheet.freeze_panes(1, 0)
    for column, title in enumerate(header):
        sheet.set_column(column, column, column_width(title))
        _write_text(sheet, 0, column, title, style)


def column_width(title: str) -> int:
    return min(max(len(title) + 2, 16), 50)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if _LOOKS_LIKE_MARKUP.search(text):
        # XlsxWriter does not escape these fully. One run for each character breaks them up.
        sheet.write_rich_string(row, column, *text, style)
    elif text:
        sheet.write_string(row, column, text, style)


def _sheet_name(wanted: str, taken: Iterable[str]) -> str:
    base = re.sub(r"[\[\]:*?/\\\0-\x1f]", " ", wanted)[:_LONGEST_SHEET_NAME].strip("' ") or "Sheet"
    names = {name.lower() for name in taken}
    name, copy = base, 1
    while name.lower() in names:
        copy += 1
        name = f"{base[: _LONGEST_SHEET_NAME - 5]} {copy}"
    return name
