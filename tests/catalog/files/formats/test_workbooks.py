import datetime
import io
import re

import pytest
import xlsxwriter

from catalog.files import limits
from catalog.files.formats.grids import read_grids
from selector.errors import TooLargeError
from tests.catalog.files.samples import column, fault, read, warnings, with_sheet_xml, workbook

HEADER = ["model", "mass [kg]"]


def written(fill):
    """Written by XlsxWriter, which stores text and formulas as Excel does."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["model", "total work [J]"])
        sheet.write(1, 0, "A-1")
        fill(book, sheet)
    return out.getvalue()


def formatted(header, value, code):
    def edit(sheet):
        sheet["A2"].number_format = code

    second = "mass [kg]" if header == "model" else "model"
    return workbook([[header, second], [value, 1]], edit)


def test_merged_cells_hold_for_their_whole_range():
    def merge(sheet):
        for cells in ("A1:D1", "A2:A3", "A4:A5", "B4:B5", "D4:D5", "A6:D6"):
            sheet.merge_cells(cells)

    rows = [
        ["Range of 2026"],
        ["Maker", "Series", "Model", "Voltage"],
        [None, None, None, "V"],
        ["Fictional", "FX", 6, 24],
        [None, None, 8],
        ["All figures invented"],
    ]
    found = read(workbook(rows, merge), defaults={})
    assert [(row.sheet, row.row, row.values) for row in found.rows] == [
        ("Data", 4, {"maker": "Fictional", "series": "FX", "model": "6", "coil_voltage": 24}),
        ("Data", 5, {"maker": "Fictional", "series": "FX", "model": "8", "coil_voltage": 24}),
    ]
    assert [warning.row for warning in found.warnings] == [6]


def test_several_sheets():
    def add(sheet):
        for title, rows in {
            "Read me": [["Invented figures"]],
            "Turned": [["Model", "B-1", "B-2"], ["Mass [g]", 500, 250]],
            "Old": [HEADER, ["C-1", 9]],
        }.items():
            other = sheet.parent.create_sheet(title)
            for row in rows:
                other.append(row)
        other.sheet_state = "hidden"

    data = workbook([HEADER, ["A-1", 2]], add)
    assert column(data, "mass") == [2, 0.5, 0.25]
    assert {warning.sheet for warning in read(data).warnings} == {"Read me", "Old"}
    assert column(data, "mass", sheet="old") == [9]
    assert "'Turned'" in fault(data, sheet="Nope").message


@pytest.mark.parametrize(
    ("row", "place", "words"),
    [
        ([datetime.date(2026, 2, 1), 1], "model", "into a date"),
        ([1.2e17, 1], "model", "rounded number"),
        (["#N/A", 1], "model", "error"),
        (["A-1", datetime.date(2026, 5, 1)], "mass [kg]", "into a date"),
        (["A-1", "#DIV/0!"], "mass [kg]", "error"),
        (["A-1", "=1+1"], "mass [kg]", "no stored result"),
        (["A-1", True], "mass [kg]", "TRUE"),
    ],
)
def test_cells_that_are_not_what_was_typed(row, place, words):
    found = fault(workbook([HEADER, row]))
    assert (found.sheet, found.row, found.column) == ("Data", 2, place)
    assert words in found.message


def test_a_formula_gives_its_stored_result_but_not_a_placeholder():
    data = written(lambda _, sheet: sheet.write_formula("B2", "=2*3", None, 6))
    assert column(data, "total_work") == [6]
    placeholder = written(lambda _, sheet: sheet.write_formula("B2", "=2*3"))
    assert "no stored result" in fault(placeholder).message


@pytest.mark.parametrize(("base", "expected"), [("2×10", 2e6), ("10", 1e6)])
def test_a_superscript_is_a_power(base, expected):
    def fill(book, sheet):
        sheet.write_rich_string("B2", base, book.add_format({"font_script": 1}), "6")

    assert column(written(fill), "total_work") == [expected]


def test_a_superscript_footnote_does_not_join_the_number():
    def fill(book, sheet):
        sheet.write_rich_string("B2", "25", book.add_format({"font_script": 1}), "1")

    assert fault(written(fill)).value == "25¹"


@pytest.mark.parametrize(
    ("header", "value", "code", "expected"),
    [
        ("torque_derating [%]", 0.6, "0%", 60),
        ("torque_derating [%]", 60, '0"%"', 60),
        ("torque_derating", 0.625, "0.0%", 62.5),
        ("friction_coefficient", 0.3, "0%", 0.3),
        ("mass [kg]", 250, '0 "g"', 0.25),
        ("mass [kg]", 1.2345, "#,##0.00", 1.2345),
        ("model", 7, "000", "007"),
        ("model", 7, '"FX-"00', "FX-07"),
        ("model", 10203, "000\\-00", "102-03"),
    ],
)
def test_number_formats_that_carry_meaning(header, value, code, expected):
    assert column(formatted(header, value, code), header.split()[0]) == [expected]


def test_stored_numbers_ignore_the_decimal_mark():
    data = workbook([HEADER, ["A-1", 1.125], ["A-2", "1.125"], ["A-3", "0,5"]])
    assert column(data, "mass") == [1.125, 1125, 0.5]


def test_hidden_rows_are_read_and_named():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    data = workbook([HEADER, ["A-1", 1], ["A-2", 2]], hide)
    assert column(data, "mass") == [1, 2]
    assert "hidden rows" in warnings(data)


def test_formatting_far_from_the_table_is_no_data():
    def paint(sheet):
        sheet["XFD1000000"].number_format = "0.0"

    assert column(workbook([HEADER, ["A-1", 1]], paint), "mass") == [1]


def test_xml_as_other_programs_write_it():
    def rewrite(xml):
        xml = re.sub(rb' r="[A-Z]+\d+"', b"", xml).replace(b"xmlns=", b"xmlns:x=")
        return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml)

    data = with_sheet_xml(workbook([HEADER, ["A-1", 1], ["A-2", "=1+1"]]), rewrite)
    assert fault(data).row == 3


def test_a_long_text_used_in_many_cells_counts_each_time():
    data = written(lambda _, sheet: sheet.write_column(1, 2, ["x" * 30_000] * 50))
    with pytest.raises(TooLargeError, match="unpacked"):
        read_grids(data, budget=limits.Budget(unpacked_bytes=limits.MEGABYTE))
