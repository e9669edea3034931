"""What a workbook shows in a cell counts, and not only what it stores."""

import pytest
from openpyxl.styles import Font

from catalog.files.formats.grids import read_grids
from tests.catalog.files.formats.test_workbooks import formatted, written
from tests.catalog.files.samples import column, fault, workbook


@pytest.mark.parametrize(
    ("code", "unit"),
    [
        (r"[$USD]\ #,##0.00", "USD"),
        ("[$£-809]#,##0.00", "£"),
        ("#,##0.00 [$€-407]", "€"),
        ("[$¥-411]#,##0", "¥"),
        ("#,##0.00 €", "€"),
        ('#,##0.00 "€"', "€"),
        (r"#,##0.00\ [$kr.-406];[Red]\-#,##0.00\ [$kr.-406]", "kr."),
        (r'_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)', "$"),
    ],
)
def test_a_currency_format_gives_its_unit(code, unit):
    cell = read_grids(formatted("price", 12.5, code))[0].cells[1, 0]
    assert (cell.value, cell.unit, unit in cell.text) == (12.5, unit, True)


def test_a_locale_is_no_currency():
    assert read_grids(formatted("price", 12.5, "[$-409]#,##0"))[0].cells[1, 0] == 12.5


@pytest.mark.parametrize(
    ("header", "value", "code", "expected"),
    [
        ("total_work [J]", 2, '0"×10⁶"', 2e6),
        ("total_work [J]", 2, '0" x 10^3 kJ"', 2e6),
        ("total_work [J]", 2e6, '0.0,,"×10⁶"', 2e6),
        ("total_work [J]", 2e6, "0.00E+00", 2e6),
        ("total_work [J]", 5000, '0,"k"', 5000),
        ("total_work [J]", 5000, '0.0," kJ"', 5000),
        ("inertia [kgm2]", 1.2, '0.0"×10⁻⁴"', 0.00012),
        ("mass [kg]", 500, '[<10]0.0" kg";0" g"', 0.5),
        ("mass [kg]", 1.5, "0.000", 1.5),
        ("mass [kg]", 1.5, "# ?/?", 1.5),
        ("mass [kg]", 1.5, "@", 1.5),
        ("coil_voltage", 24, '"DC"0"V"', 24),
        ("model", 2.1, "0.00", "2.10"),
        ("model", 6, "00.0", "06.0"),
        ("model", 2.125, "0.00", "2.125"),
    ],
)
def test_a_format_is_honoured(header, value, code, expected):
    assert column(formatted(header, value, code), header.split()[0]) == [expected]


@pytest.mark.parametrize(
    ("header", "code", "words"),
    [
        ("total_work [J]", '0" million"', "'million'"),
        ("total_work [J]", '0"×106"', "'×106'"),
        ("total_work [J]", '0"000"', "'000'"),
        ("total_work [J]", '"< "0', "'<'"),
        ("total_work [J]", "0.0,", "holds 2000"),
        ("total_work [×10^3 J]", '0"×10³"', "both have a power"),
    ],
)
def test_a_format_that_may_change_the_meaning_is_refused(header, code, words):
    assert words in fault(formatted(header, 2000, code)).message


@pytest.mark.parametrize("parts", [("struck", "12", " 150"), ("150 ", "struck", "12")])
def test_a_partly_struck_number_is_refused(parts):
    def fill(book, sheet):
        struck = book.add_format({"font_strikeout": True})
        sheet.write_rich_string("B2", *(struck if part == "struck" else part for part in parts))

    assert "struck out" in fault(written(fill)).message


@pytest.mark.parametrize("value", [12, "12 J"])
def test_a_wholly_struck_cell_is_refused(value):
    def fill(book, sheet):
        struck = book.add_format({"font_strikeout": True})
        sheet.write_blank("C1", None, struck)
        sheet.write("B2", value, struck)

    found = fault(written(fill))
    assert (found.row, found.value, "struck out" in found.message) == (2, str(value), True)


def test_a_font_may_say_that_it_is_not_struck():
    def edit(sheet):
        sheet["B2"].font = Font(strike=False)

    assert column(workbook([["model", "mass [kg]"], ["A-1", 2]], edit), "mass") == [2]


@pytest.mark.parametrize("cell", ["10¹", "10²", "10³ Nm"])
def test_ten_with_a_footnote_mark_is_no_power(cell):
    found = fault(f"model,static torque [Nm]\nA-1,5\nA-2,{cell}\nA-3,20\n")
    assert (found.row, "footnote mark" in found.message) == (3, True)
