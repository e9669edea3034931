"""One fictional table, typeset in many styles by two programs, must give the same cells."""

import pytest

from catalog.files import limits
from catalog.files.formats.pdf.document import read_pdf
from tests.support.browser import chromium

HEADER = ["Model", "Static torque [N·m]", "Inertia [10⁻⁴ kg·m²]", "Time t₁₁ [ms]", "Work [J]"]
BODY = [
    ["FX-06", "5", "0.42", "15", "3×10⁶"],
    ["FX-08", "12.5", "", "20", "7.5×10⁶"],
    ["FX-10", "1 250", "18", "–", "12×10⁶"],
    ["FX-125 HD", "2400", "130.5", "110", "45×10⁶"],
]
TABLE = [HEADER, *BODY]
TURNED = [list(column) for column in zip(*TABLE, strict=True)]
PROSE = "These fictional brakes hold a load when the power fails, and need no care at all. " * 5


def texts(grid):
    return [[" ".join(cell.split()) for cell in row] for row in grid.cells.tolist()]


def read(data):
    return read_pdf(data, None, limits.USUAL)


def marked(text, up, down):
    for plain, pattern in (("-4", up), ("2", up), ("6", up), ("11", down)):
        script = {"-4": "⁻⁴", "2": "²", "6": "⁶", "11": "₁₁"}[plain]
        text = text.replace(script, pattern.format(plain))
    return text


def html_table(rows):
    def line(row, tag):
        cells = (marked(it, "<sup>{}</sup>", "<sub>{}</sub>") for it in row)
        return "<tr>" + "".join(f"<{tag}><div>{it}</div></{tag}>" for it in cells)

    return "<table>" + line(rows[0], "th") + "".join(line(it, "td") for it in rows[1:]) + "</table>"


def typst_table(rows, options="", rules=("", "", "")):
    def line(row):
        escaped = (it.replace("[", r"\[").replace("]", r"\]") for it in row)
        return "".join(f"[{marked(it, '#super[{}];', '#sub[{}];')}]," for it in escaped)

    body = "".join(map(line, rows[1:]))
    return (
        f"#table(columns: {len(rows[0])}, {options} {rules[0]} {line(rows[0])} {rules[1]} "
        f"{body} {rules[2]})\n"
    )


@pytest.fixture(scope="module")
def printed():
    with chromium() as browser:
        page = browser.new_page()

        def to_pdf(css, body, **options):
            base = "body{font:10pt sans-serif}table{border-collapse:collapse}td,th{padding:3px 9px}"
            page.set_content(f"<meta charset=utf-8><style>{base}{css}</style>{body}")
            return page.pdf(format="A4", print_background=True, **options)

        yield to_pdf


def typeset(source):
    return pytest.importorskip("typst").compile(source.encode(), ignore_system_fonts=True)


RULED = "td,th{border:1px solid}"
ROWS_RULED = "td,th{border-bottom:1px solid #888}"
STYLES = {
    "ruled": RULED,
    "ruled and tight": RULED + "td,th{padding:0 1px}",
    "ruled, wrapped": RULED + "th{width:50px}",
    "each cell boxed": RULED + "table{border-collapse:separate;border:1px solid}",
    "dotted": "td,th{border:1px dotted}",
    "rows ruled": ROWS_RULED,
    "rows ruled, wrapped": ROWS_RULED + "th{width:66px}td{text-align:center;white-space:nowrap}",
    "columns ruled": "td,th{border-left:1px solid}th{border-bottom:1px solid}",
    "only the header ruled": "th{border:1px solid}",
    "only the body ruled": "td{border:1px solid}",
    "unruled": "",
    "unruled, right": "td,th{text-align:right}",
    "unruled, left over right": "th{text-align:left}td{text-align:right}table{width:100%}",
    "unruled, airy": "td,th{padding:10px 14px;text-align:center}",
    "unruled, typewriter": "body{font:8pt monospace}",
    "striped": "tr:nth-child(odd){background:#dde}th{width:66px}td{white-space:nowrap}",
    "tiles": "table{border-collapse:separate}td{background:#eee}th{background:#036;color:#fff}",
    "framed": "body{border:2px solid;padding:20px}",
    "spaced letters": RULED + "td,th{letter-spacing:0.06em}",
    "underlined": RULED + "th{text-decoration:underline}",
}


@pytest.mark.parametrize("rows", [TABLE, TURNED], ids=["upright", "turned"])
@pytest.mark.parametrize("style", STYLES)
def test_a_printed_web_page(printed, style, rows):
    body = f"<p>{PROSE}<h3>Fictional range</h3>{html_table(rows)}<p>1) At 20 °C.<p>{PROSE}"
    [grid] = read(printed(STYLES[style], body))
    assert texts(grid) == rows
    assert (grid.above[-1], grid.below[0]) == ("Fictional range", "1) At 20 °C.")
    assert grid.warnings == []


BOOK = ("table.hline(),", "table.hline(stroke: 0.4pt),", "table.hline(),")
TYPESET = {
    "ruled": ("", ("", "", "")),
    "book": ("stroke: none, align: center,", BOOK),
    "book, tight": ("stroke: none, align: right, inset: (x: 4pt, y: 2.5pt),", BOOK),
    "unruled": ("stroke: none,", ("", "", "")),
    "striped": ("stroke: none, fill: (_, y) => if calc.odd(y) { silver },", ("", "", "")),
}


@pytest.mark.parametrize("rows", [TABLE, TURNED], ids=["upright", "turned"])
@pytest.mark.parametrize("style", TYPESET)
def test_a_typeset_page_with_the_fonts_own_superscripts(style, rows):
    source = (
        f"#set par(justify: true)\n{PROSE}\n= Range\n{typst_table(rows, *TYPESET[style])}{PROSE}"
    )
    [grid] = read(typeset(source))
    assert texts(grid) == rows


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_table_that_is_turned_on_its_page(angle):
    [grid] = read(typeset(f"Page 1\n#rotate({angle}deg, reflow: true)[{typst_table(TABLE)}]"))
    assert texts(grid) == TABLE


@pytest.mark.parametrize("css", [RULED, ROWS_RULED, ""])
@pytest.mark.parametrize(
    "turn", ["transform:rotate(180deg)", "", "height:70px;transform:rotate(180deg)"]
)
def test_turned_headers(printed, css, turn):
    css += f"th{{vertical-align:bottom}}th+th div{{writing-mode:vertical-rl;margin:auto;{turn}}}"
    [grid] = read(printed(css + "td{text-align:center}", html_table(TABLE)))
    assert texts(grid) == TABLE


@pytest.mark.parametrize("css", [RULED, ROWS_RULED, ""])
@pytest.mark.parametrize("layout", ["", "body{display:flex;gap:40px;align-items:start}"])
def test_several_tables_on_a_page(printed, css, layout):
    first, second = [row[:2] for row in TABLE], [[row[0], *row[3:]] for row in TABLE[:4]]
    body = f"<div><h3>One</h3>{html_table(first)}</div><div><h3>Two</h3>{html_table(second)}</div>"
    grids = read(printed(css + layout, body))
    assert [texts(it) for it in grids] == [first, second]
    assert [(it.sheet, it.above) for it in grids] == [
        ("page 1, table 1", ("One",)),
        ("page 1, table 2", ("Two",)),
    ]


@pytest.mark.parametrize("css", [RULED, ROWS_RULED, ""])
@pytest.mark.parametrize("side", ["left", "right"])
def test_prose_beside_a_table(printed, css, side):
    rows = [row[:3] for row in TABLE]
    [grid] = read(printed(css + f"table{{float:{side};margin:0 24px}}", html_table(rows) + PROSE))
    assert texts(grid) == rows


MERGED = """<table><tr><th rowspan=2>Model<th colspan=2 class=group>Torque<th rowspan=2>Voltage
<tr><th>static<th>dynamic
<tr><td>FX-06<td>5<td>4<td rowspan=2>24
<tr><td>FX-08<td>10<td>8
<tr><td>FX-10<td colspan=2>20<td>48
<tr><td>FX-12<td>40<td>32<td>96</table>"""


@pytest.mark.parametrize(
    ("css", "guesses"),
    [(RULED, 0), (ROWS_RULED, 1), (".group{border-bottom:1px solid}", 2), ("", 2)],
)
def test_merged_cells(printed, css, guesses):
    [grid] = read(printed(css + "td{text-align:center}", MERGED))
    assert texts(grid) == [
        ["Model", "Torque", "Torque", "Voltage"],
        ["Model", "static", "dynamic", "Voltage"],
        ["FX-06", "5", "4", "24"],
        ["FX-08", "10", "8", "24"],
        ["FX-10", "20", "20", "48"],
        ["FX-12", "40", "32", "96"],
    ]
    assert len(grid.merged) == 5
    assert len(grid.warnings) == guesses


def test_a_japanese_table(printed):
    rows = [
        ["型式", "静摩擦トルク [N·m]", "質量 [kg]"],
        ["ＦＸ－０６", "5", "0.5"],
        ["FX-08", "10", "1"],
    ]
    [grid] = read(printed(ROWS_RULED, html_table(rows)))
    assert texts(grid) == rows


def test_a_struck_out_figure_is_not_read(printed):
    [grid] = read(printed(RULED, html_table([["Model", "Torque"], ["FX-06", "<s>500</s> 450"]])))
    assert "struck out" in grid.cells[1, 1].problem


@pytest.mark.parametrize("options", ["", "stroke: none,"])
def test_a_table_that_runs_over_pages_keeps_its_header(options):
    rows = [["Model", "Torque", "Mass"], *([f"FX-{n}", f"{n}0", f"{n}.5"] for n in range(1, 90))]
    grids = read(typeset(typst_table(rows, options)))
    assert [texts(it)[0] for it in grids] == [rows[0]] * 3
    assert [row for it in grids for row in texts(it)[1:]] == rows[1:]
    assert "no header" in grids[1].warnings[0].message


def test_figures_that_are_closer_than_two_spaces():
    rows = [["Size", "100", "200"], ["Torque Nm", "120", "250"], ["Speed rpm", "900", "800"]]
    [grid] = read(typeset(typst_table(rows, "stroke: none, inset: (x: 2.7pt, y: 3pt),")))
    assert texts(grid) == rows


def test_the_rest_of_a_label_and_a_heading_do_not_join_the_next_row():
    rows = [
        ["Size", "6", "8"],
        ["Torque", "4", "8"],
        ["Friction work per operation", "300", "750"],
        ["Coil", "", ""],
        ["Power", "20", "25"],
    ]
    table = typst_table(rows, "stroke: none, inset: 3pt,")
    [grid] = read(typeset(table.replace("columns: 3", "columns: (3.5cm, 1cm, 1cm)")))
    assert texts(grid) == rows


def test_slanted_headers():
    slanted = "".join(
        f"box(width: 8pt, align(left, rotate(-45deg, origin: left, box(width: 4cm)[{it}]))),"
        for it in ("Static torque Nm", "Mass kg")
    )
    table = (
        f"#v(3cm)#table(columns: 3, stroke: none, [Model], {slanted} [A], [5], [1], [B], [9], [2])"
    )
    [grid] = read(typeset(table))
    assert texts(grid) == [
        ["Model", "Static torque Nm", "Mass kg"],
        ["A", "5", "1"],
        ["B", "9", "2"],
    ]


CENTRED = "td,th{text-align:center;font-weight:normal}"


@pytest.mark.parametrize("css", ["", ROWS_RULED, "table+table{margin-top:7px}"])
@pytest.mark.parametrize(
    "header",
    [
        ["Model", "Static<br>torque<br>[Nm]", "Max.<br>speed<br>[rpm]", "Mass<br>[kg]"],
        ["Model", "Torque<br>[Nm]", "Speed<br>[rpm]", "Mass<br>[kg]"],
        ["Model", "Torque", "Speed", "Mass"],
    ],
)
def test_tables_side_by_side_part_before_the_second_s_names(printed, css, header):
    left = [header, ["FX-1", "4", "6000", "0.7"], ["FX-2", "8", "5000", "1.2"]]
    right = [
        ["Model", "Coil<br>power<br>[W]", "Work<br>[J]"],
        ["GX-1", "9", "70"],
        ["GX-2", "12", "90"],
    ]
    css += CENTRED + "body{display:flex;gap:12px;align-items:start}"
    grids = read(printed(css, html_table(left) + html_table(right)))
    assert [texts(it) for it in grids] == [unbroken(left), unbroken(right)]


def unbroken(rows):
    return [[cell.replace("<br>", " ") for cell in row] for row in rows]


TWO_LINE_NAMES = [
    ["Model", "Torque [Nm]", "Speed [rpm]", "Mass [kg]"],
    *([f"FX-{n}00<br>HD", f"{n}5", f"{n}000", f"{n}.5"] for n in (1, 2, 3)),
]
TWO_UNITS = [
    ["Model", "Torque<br>Nm<br>(lb-ft)", "Speed<br>rpm", "Mass<br>kg<br>(lb)"],
    ["FX-1", "20<br>(14.8)", "6000", "5<br>(11)"],
    ["FX-2", "50<br>(36.9)", "5000", "10<br>(22)"],
    ["FX-3", "100<br>(73.8)", "4000", "20<br>(44.1)"],
]


@pytest.mark.parametrize("css", ["", ROWS_RULED, RULED])
@pytest.mark.parametrize("align", ["top", "middle", "bottom"])
@pytest.mark.parametrize("rows", [TWO_LINE_NAMES, TWO_UNITS], ids=["names", "units"])
def test_cells_of_two_lines(printed, css, align, rows):
    [grid] = read(printed(f"{css}{CENTRED}td,th{{vertical-align:{align}}}", html_table(rows)))
    assert texts(grid) == unbroken(rows)


@pytest.mark.parametrize("align", ["left", "center", "right"])
def test_headers_that_are_only_a_space_apart(printed, align):
    rows = [
        ["Type", "Haltemoment<br>[Nm]", "Max. Drehzahl<br>[1/min]", "Gewicht<br>[kg]"],
        ["FX-1", "80", "3600", "15"],
        ["FX-2", "120", "3000", "22"],
    ]
    css = f"td,th{{padding:6px 2px;text-align:{align}}}td:first-child{{padding-right:20px}}"
    [grid] = read(printed(css, html_table(rows)))
    assert texts(grid) == unbroken(rows)


@pytest.mark.parametrize("css", ["", RULED])
def test_typeset_fractions(printed, css):
    cells = ["<sup>5</sup>/<sub>8</sub>", "1<sup>1</sup>/<sub>8</sub>", "1-3/8"]
    rows = [["Model", "Bore"], *([f"FX-{n}", it] for n, it in enumerate(cells))]
    [grid] = read(printed(css, html_table(rows)))
    assert grid.cells[:, 1].tolist() == ["Bore", "⁵/₈", "1¹/₈", "1-3/8"]


def test_a_merged_cell_that_a_page_break_cuts_is_pointed_out(printed):
    def rows(start, speed):
        cells = [f"<td rowspan=3>{speed}", "", ""]
        return "".join(f"<tr><td>FX-{start + n}<td>{n + 1}0{it}" for n, it in enumerate(cells))

    body = "<table><tr><th>Model<th>Torque<th>Speed" + rows(1, 900) + rows(4, "") + "</table>"
    css = RULED + "table{margin-top:900px}tr:nth-child(5){break-before:page}"
    _, rest = read(printed(css, body))
    assert texts(rest)[:2] == [["Model", "Torque", "Speed"], ["FX-4", "10", ""]]
    assert "merged cell" in rest.warnings[-1].message


def test_a_wrapped_name_after_a_row_with_gaps_does_not_end_the_table(printed):
    rows = [
        ["Model", "Torque [Nm]", "Speed [rpm]", "Power [W]", "Mass [kg]"],
        ["FX 1", "5", "3600", "15", "1.1"],
        ["FX 2", "12", "", "20", "1.9"],
        ["FX 3 with a<br>long hub", "16", "3600", "", "3.1"],
        ["FX 4", "30", "3000", "30", ""],
    ]
    [grid] = read(printed("td,th{padding:3px 9px;text-align:center}", html_table(rows)))
    assert texts(grid) == unbroken(rows)
