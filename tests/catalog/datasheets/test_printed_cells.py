"""What print does to a cell: two lines, a raised fraction, a footnote mark. All is fictional."""

import pytest

from catalog.datasheets.reader import ImportOptions
from catalog.files.options import ReadingOptions
from catalog.plant.reader import read_applications
from catalog.procurement.price_lists.reader import read_price_list
from tests.catalog.files.samples import MAKER, column, fault, warnings, workbook

SPRING = {"maker": MAKER, "role": "brake", "family": "spring_applied"}
TORQUE = ["Model", "Static torque [Nm]"]


def page(*rows, after=""):
    lines = ("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows)
    return f"<table>{''.join(lines)}</table>{after}"


@pytest.mark.parametrize(
    "data",
    [
        page(TORQUE, ["FX-1", "70<br>140"]),
        page(TORQUE, ["FX-1", "<p>70</p><p>140</p>"]),
        page(TORQUE, ["FX-1", "70<hr>140"]),
        page(TORQUE, ["FX-1", "1<br>1/2"]),
        page(TORQUE, ["FX-1", "0.125<br>250"]),
        workbook([TORQUE, ["FX-1", "70\n140"]]),
        'model,static_torque [Nm]\nFX-1,"70 \r\n140"',
    ],
    ids=range(7),
)
def test_a_line_break_joins_no_figures(data):
    assert "on two lines" in fault(data).message


def test_a_space_still_groups_digits_and_a_unit_may_have_its_own_line():
    data = page(TORQUE, ["FX-1", "70 140"], ["FX-2", "1 200<br>Nm"])
    assert column(data, "static_torque") == [70140, 1200]


@pytest.mark.parametrize(
    "price", ["70<br>140", "€70<br>140", "70<br>€ 140", "70 € 140", "70 EUR<br>140"]
)
def test_nor_does_it_join_prices(price):
    options = ImportOptions(defaults={"maker": MAKER, "supplier": "S", "currency": "EUR"})
    [line], _ = read_price_list(page(["Model", "Price"], ["FX-1", price]), "", options)
    assert line.breaks == {}
    assert "Write one" in str(line)


def test_nor_the_figures_of_a_plant():
    data = page(["name", "function", "speed [rpm]"], ["Belt", "brake", "1<br>450"])
    assert "on two lines" in str(read_applications(data, "", ReadingOptions(), {}))


@pytest.mark.parametrize(
    ("cell", "inches"),
    [
        ("1<sup>1</sup>/<sub>2</sub>", 1.5),
        ("<sup>5</sup>/<sub>8</sub>", 0.625),
        ("10 <sup>15</sup>&frasl;<sub>16</sub>", 10.9375),
        ("2-<sup>3</sup>/<sub>4</sub>", 2.75),
    ],
)
def test_a_typeset_fraction(cell, inches):
    data = page(["Model", "Max. bore [in]"], ["FX-1", cell])
    assert column(data, "bore_max") == [pytest.approx(inches * 0.0254)]


def test_a_marked_figure_before_a_slash_is_no_fraction():
    assert "more than one" in fault(page(TORQUE, ["FX-1", "5<sup>1</sup>/8"])).message


def test_a_wrapped_name_is_one_line():
    data = page(TORQUE, ["FX-100<br>HD", "4"], ["FX-<br>200", "8"], ["FX 3<br>100", "9"])
    assert column(data, "model") == ["FX-100 HD", "FX-200", "FX 3 100"]


@pytest.mark.parametrize(
    ("name", "note", "expected"),
    [
        ("FX-2<sup>1</sup>", "<sup>1</sup> On request", "FX-2"),
        ("FX-2 <sup>2)</sup>", "1) New. 2) On request", "FX-2"),
        ("FX-2*", "*On request", "FX-2"),
        ("FX-2※1", "※1 受注生産", "FX-2"),
        ("FX-2 1)", "1) On request", "FX-2"),
        ("FX-2 (3)", "(3) On request", "FX-2"),
        ("FX-2（1）", "（1）受注生産", "FX-2"),
        ("FX-2 1)", "", "FX-2 1)"),
        ("FX-2*", "", "FX-2*"),
        ("ECO<sup>2</sup>", "All 2 sizes are stocked", "ECO²"),
        ("FX-1*", "* Another design", "FX-1*"),
    ],
)
def test_a_mark_leaves_a_name_only_where_it_has_a_footnote(name, note, expected):
    data = page(TORQUE, ["FX-1", "4"], [name, "8"], after=f"<p>{note}")
    assert column(data, "model") == ["FX-1", expected]
    assert "footnote" in warnings(data)


@pytest.mark.parametrize(
    "cell",
    [
        "20<span class=note>1</span>",
        "20<span style='position: relative; top: -.5em'>1</span>",
        "20<span style='vertical-align: 4px'>1</span>",
        "20<span style='font-size: 60%'>1</span>",
        "20<a href=#note><b>1</b></a>",
        "20<small>1</small>",
        "<span class=line>20</span><span class=line>1</span>",
    ],
)
def test_digits_that_a_page_sets_apart_are_not_joined(cell):
    found = fault(page(TORQUE, ["FX-1", "10"], ["FX-2", cell]))
    assert (found.row, "sets '1' apart from '20'" in found.message) == (3, True)


@pytest.mark.parametrize(
    "cell",
    [
        "<a href=#note class=figure>201</a>",
        "<span lang=DE style='font-size:9.0pt; mso-bidi-font-size:7pt'>20</span><span>1</span>",
        "<b>2</b><font color=red>01</font>",
        "<span class=whole>201</span><span class=part>.0</span> <span class=unit>Nm</span>",
    ],
)
def test_markup_that_changes_only_the_lettering_keeps_a_figure_whole(cell):
    assert column(page(TORQUE, ["FX-1", cell]), "static_torque") == [201]


@pytest.mark.parametrize(
    "data", [page(TORQUE, ["FX-1", "20<sub>1</sub>"]), "Model,Static torque [Nm]\nFX-1,20₁"]
)
def test_a_lowered_digit_does_not_join_the_figure(data):
    assert fault(data).row == 2


@pytest.mark.parametrize("cell", ["2 x 100", "2 x 105", "4×102"])
def test_a_torque_of_several_circuits_is_no_power_of_ten(cell):
    assert "several brakes" in fault(page(TORQUE, ["FX-1", "40"], ["FX-2", cell])).message


def test_a_power_of_ten_is_not_applied_twice():
    header = ["Model", "Inertia [10⁻⁴ kg·m²]"]
    assert column(page(header, ["FX-1", "0.15"]), "inertia") == [1.5e-5]
    assert "both have a power" in fault(page(header, ["FX-1", "1.5×10⁻⁵"])).message


@pytest.mark.parametrize(
    ("header", "notes"),
    [
        ("Dynamic torque<sup>1)</sup> [Nm]", "<p>1) at 100 rpm"),
        ("Dynamic torque 2) [Nm]", "<p>1) Hub for 3000 rpm 2) Measured at a slip of 100 rpm"),
        ("Dynamic torque<sup>2</sup> [Nm]", "<p><sup>1</sup> Run in<p><sup>2</sup>100 r/min"),
        ("Kennmoment [Nm] *", "<p>* bezogen auf Δn = 100 min⁻¹"),
        ("動摩擦トルク（１）［N・m］", "<p>（１）100 r/min時"),
        ("Dynamic torque 1） [Nm]", "<p>1） at 100 rpm"),
        ("動摩擦トルク※1 [N・m]", "<p>※1 100 r/min時"),
    ],
)
def test_the_footnote_that_a_torque_points_to_gives_its_speed(header, notes):
    data = page(["Model", header], ["FX-1", "4"], after=notes)
    assert column(data, "dynamic_torque") == [[[100, 4]]]
    assert "speed in the footnote" in warnings(data)


@pytest.mark.parametrize(
    ("header", "notes", "words"),
    [
        ("Static torque<sup>1)</sup> [Nm]", "<p>1) Half of it when new", "'Half of it when new'"),
        ("Dynamic torque<sup>1)</sup> [Nm]", "", "counts as constant"),
        ("Dynamic torque<sup>1)</sup> [Nm]", "<p>1) 100 rpm to 900 rpm", "counts as constant"),
    ],
)
def test_a_rating_s_footnote_that_is_not_applied_is_named(header, notes, words):
    assert words in warnings(page(["Model", header], ["FX-1", "4"], after=notes))


def test_the_square_in_a_unit_points_to_no_footnote():
    data = page(["Model", "Inertia [kgcm²]"], ["FX-1", "4"], after="<p>2) On request")
    assert warnings(data) == ""


def test_a_prefix_beside_only_one_of_the_sizes_is_asked_about():
    data = page(TORQUE, ["06", "4"], ["08", "8"], ["FX-<br>10", "16"], ["12", "32"])
    assert "'FX-{size}'" in warnings(data)
    assert column(data, "model", model_pattern="FX-{size}") == ["FX-06", "FX-08", "FX-10", "FX-12"]
    assert warnings(data, model_pattern="FX-{size}") == ""


def test_the_mark_goes_before_the_pattern_is_applied():
    data = page(TORQUE, ["90*", "4"], after="<p>* New")
    assert column(data, "model", model_pattern="FX{size:3}/B") == ["FX090/B"]


@pytest.mark.parametrize(
    "data",
    [
        "Permanent magnet brakes\nModel\tStatic torque [Nm]\nFX-1\t4\n",
        "<html><h2>Permanent magnet brakes</h2>" + page(TORQUE, ["FX-1", "4"]),
    ],
)
def test_a_title_that_contradicts_the_default_family(data):
    assert "contradicts the default family" in warnings(data, defaults=SPRING)
    assert warnings(data, defaults=SPRING | {"family": "permanent_magnet"}) == ""
