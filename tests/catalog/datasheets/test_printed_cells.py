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
        ("FX-2*", "", "FX-2*"),
        ("ECO<sup>2</sup>", "All 2 sizes are stocked", "ECO²"),
        ("FX-1*", "* Another design", "FX-1*"),
    ],
)
def test_a_mark_leaves_a_name_only_where_it_has_a_footnote(name, note, expected):
    data = page(TORQUE, ["FX-1", "4"], [name, "8"], after=f"<p>{note}")
    assert column(data, "model") == ["FX-1", expected]
    assert "footnote" in warnings(data)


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
