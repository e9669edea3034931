import pytest

from catalog.files.formats.grids import read_grids
from selector.errors import TooLargeError
from tests.catalog.files.formats.opendocument import number, ods, row, text
from tests.catalog.files.samples import column, fault, warnings

EMPTY = '<table:table-cell table:number-columns-repeated="16000"/>'
FONTS = (
    "".join(
        f'<style:style style:name="{name}"><style:text-properties {setting}/></style:style>'
        for name, setting in {
            "up": 'style:text-position="super 58%"',
            "up2": 'style:text-position="33% 58%"',
            "level": 'style:text-position="0% 100%"',
            "struck": 'style:text-line-through-style="solid"',
        }.items()
    )
    + '<style:style style:name="heir" style:parent-style-name="struck"/>'
)


def work(cell):
    return ods(row(text("model"), text("total work [J]")) + row(text("A-1"), cell), FONTS)


def span(style, content):
    return f'<text:span text:style-name="{style}">{content}</text:span>'


def test_repeated_and_merged_cells_and_the_empty_rest_of_a_sheet():
    data = ods(
        row(*map(text, ("model", "mass [kg]", "coil power [W]", "voltage [V]")), EMPTY)
        + row(
            text('A<text:s text:c="1"/>1'),
            number(2.5, 'table:number-columns-repeated="2"'),
            number(24, 'table:number-rows-spanned="2"'),
        )
        + row(text("A 2"), number(3), number(4), "<table:covered-table-cell/>", EMPTY)
        + row(EMPTY, attributes='table:number-rows-repeated="1048000"')
    )
    names = ("model", "mass", "coil_power", "coil_voltage")
    assert [column(data, it) for it in names] == [["A 1", "A 2"], [2.5, 3], [2.5, 4], [24, 24]]


@pytest.mark.parametrize(("style", "expected"), [("up", 1e6), ("up2", 1e6), ("level", 106)])
def test_a_superscript_is_a_power(style, expected):
    assert column(work(text("10" + span(style, 6))), "total_work") == [expected]


def test_a_comment_is_not_part_of_its_cell():
    note = "<office:annotation><text:p>9</text:p></office:annotation>"
    assert column(work(text("5").replace("<text:p>", note + "<text:p>")), "total_work") == [5]


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (text(span("struck", 5) + " 4"), "struck out"),
        (number(5, 'table:style-name="heir"'), "struck out"),
        (text("#DIV/0!", 'office:string-value="" calcext:value-type="error"'), "error"),
        ('<table:table-cell table:formula="of:=1+1"/>', "no stored result"),
        ('<table:table-cell office:value-type="date" office:date-value="2026-05-01"/>', "date"),
        ('<table:table-cell office:value-type="boolean" office:boolean-value="true"/>', "TRUE"),
    ],
)
def test_cells_that_are_not_what_was_typed(cell, words):
    found = fault(work(cell))
    assert (found.sheet, found.row) == ("Data", 2)
    assert words in found.message


DIGITS = '<number:number number:decimal-places="{}" number:min-integer-digits="{}"/>'


@pytest.mark.parametrize(
    ("header", "value", "kind", "parts", "expected"),
    [
        ("model", 7, "number", "<number:text>FX-</number:text>" + DIGITS.format(0, 3), "FX-007"),
        ("model", 2.1, "number", DIGITS.format(2, 1), "2.10"),
        ("mass [kg]", 250, "number", DIGITS.format(0, 1) + "<number:text> g</number:text>", 0.25),
        (
            "torque_derating",
            0.6,
            "percentage",
            DIGITS.format(0, 1) + "<number:text>%</number:text>",
            60,
        ),
    ],
)
def test_formats_that_carry_meaning_also_as_a_columns_default(header, value, kind, parts, expected):
    styles = (
        f'<number:{kind}-style style:name="N">{parts}</number:{kind}-style>'
        '<style:style style:name="ce" style:data-style-name="N"/>'
    )
    rows = '<table:table-column table:default-cell-style-name="ce"/>'
    rows += row(text(header), text("mass [kg]" if header == "model" else "model"))
    assert column(ods(rows + row(number(value), number(1)), styles), header.split()[0]) == [
        expected
    ]


def test_hidden_rows_and_sheets():
    rows = row(text("model"), text("mass [kg]"))
    rows += row(text("A"), number(1), attributes='table:visibility="collapse"')
    assert "hidden rows" in warnings(ods(rows))
    style = '<style:style style:name="ta"><style:table-properties table:display="false"/>'
    [grid] = read_grids(ods(rows, style + "</style:style>", 'table:style-name="ta"'))
    assert grid.hidden


@pytest.mark.parametrize(
    "rows",
    [
        row(number(1), attributes='table:number-rows-repeated="999999999"'),
        row(number(1, 'table:number-columns-repeated="999999999"')),
        row(EMPTY, number(1)),
    ],
)
def test_repeats_are_refused_before_memory_is_taken(rows):
    with pytest.raises(TooLargeError):
        read_grids(ods(rows))


def test_other_documents_are_named():
    assert "not a spreadsheet" in fault(ods("", kind="text")).message
    assert "password" in fault(ods("", manifest="<manifest:encryption-data/>")).message
    assert "damaged" in fault(ods("<table:table-row>")).message
