import quopri

import pytest

from catalog.files.cells import Span
from catalog.files.formats.grids import read_grids
from selector.errors import InputError, TooLargeError
from tests.catalog.files.samples import column, fault

ROWS = "<tr><th>Model<th>Total work [J]<tr><td>{}<td>{}"
TABLE = f"<table>{ROWS}</table>"


def cells(html):
    return [grid.cells.tolist() for grid in read_grids(html)]


def test_spans():
    [grid] = read_grids(
        "<table><tfoot><tr><td colspan=99>Invented</tfoot>"
        "<thead><tr><th rowspan=9>Model<th colspan=2>Torque<tr><th>static<th>dynamic</thead>"
        "<tbody><tr><td>A<td rowspan=0>5<td>4<tr><td>B<td>3</tbody></table>"
    )
    assert grid.cells.tolist() == [
        ["Model", "Torque", "Torque"],
        ["Model", "static", "dynamic"],
        ["A", "5", "4"],
        ["B", "5", "3"],
        ["Invented", "", ""],
    ]
    assert grid.merged == [Span(0, 0, 2, 1), Span(0, 1, 1, 3), Span(2, 1, 4, 2), Span(4, 0, 5, 3)]


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("2&times;10<sup>6</sup>", 2e6),
        ('10<span style="VERTICAL-ALIGN: super">6</span>', 1e6),
        ("10<span class='x up'>6</span>", 1e6),
        (
            '<span style="display: none">0009</span>12<script>3</script><!-- 4 --><i hidden>5</i>',
            12,
        ),
        ("\n 1&nbsp;500\n", 1500),
        ("<table><tr><td><b>1</b>2</table>", 12),
    ],
)
def test_a_cell_is_what_it_shows(html, expected):
    page = "<style>p, span.up { vertical-align : super }</style>" + TABLE.format("A", html)
    assert column(page, "total_work") == [expected]


def test_lines_and_subscripts():
    assert cells(TABLE.format("t<sub>11</sub><br>M<sub>K</sub>", "<p>1<p>2"))[0][1] == [
        "t₁₁\nMK",
        "1\n2",
    ]


def test_a_struck_out_figure_is_not_read():
    assert "struck out" in fault(TABLE.format("A", "<del>5</del> 4")).message


@pytest.mark.parametrize(
    "wrapping",
    [
        "{}",
        "<table>{}",
        "<meta charset='utf-8'><tbody>{}</tbody>",
        "Version:0.9\r\nStartHTML:0000000105\r\n<html><body><!--StartFragment--><table>{}</table>",
        "<?xml version='1.0' encoding='utf-8'?><html><body><table>{}</table></body></html>",
        "<table><tr><td>Menu<td>Logo<tr><td>News<td><table>{}</table></table>",
        "<div hidden><table><form>{}</form></table></div>",
    ],
)
def test_pieces_of_pages(wrapping):
    assert cells(wrapping.format(ROWS.format("A", 1))) == [
        [["Model", "Total work [J]"], ["A", "1"]]
    ]


def test_several_tables_with_their_titles_and_notes():
    table = TABLE.format("A", 1)
    captioned = table.replace("<table>", "<table><caption>Large</caption>")
    grids = read_grids(f"<p>Menu<h2>Brakes</h2>{table}<p>1) Dry<h2>Clutches</h2>{captioned}")
    assert [(it.sheet, it.above, it.below) for it in grids] == [
        ("table 1", ("Brakes",), ("1) Dry",)),
        ("table 2", ("Clutches", "Large"), ()),
    ]


@pytest.mark.parametrize(
    ("name", "declared", "encoding"),
    [
        ("Größe €", "iso-8859-1", "cp1252"),
        ("Größe", "iso-8859-1", "utf-8"),
        ("Größe", "utf-8", "cp1252"),
        ("Größe", "utf-8", "utf-16"),
        ("架空①", "Shift_JIS", "cp932"),
        ("架空", "EUC-JP", "euc-jp"),
        ("虚构", "gb2312", "gbk"),
        ("Łódź", "windows-1250", "cp1250"),
    ],
)
def test_charsets(name, declared, encoding):
    head = f'<html><meta http-equiv="Content-Type" content="text/html; charset={declared}">'
    assert cells((head + TABLE.format(name, 1)).encode(encoding))[0][1][0] == name


def test_a_page_saved_as_a_single_file():
    data = (
        b'From: <Saved by Blink>\nContent-Type: multipart/related; boundary="b"\n\n--b\n'
        b"Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n%s\n--b--\n"
    ) % quopri.encodestring(TABLE.format("Größe", 1).encode())
    assert cells(data)[0][1] == ["Größe", "1"]


def test_text_that_only_starts_like_a_tag_is_no_page():
    assert cells("<5 kg,b\n1,2") == [[["<5 kg", "b"], ["1", "2"]]]


def test_a_page_is_never_read_in_part():
    with pytest.raises(InputError, match="nested too deeply"):
        read_grids(TABLE.format("A", "<div>" * 300 + "1<tr><td>B<td>2"))


def test_spans_take_no_memory_past_the_limits():
    with pytest.raises(TooLargeError, match="columns"):
        read_grids(TABLE.format("A<td colspan=99999999 rowspan=99999999>1", 2))
