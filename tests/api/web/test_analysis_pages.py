import pytest

from selector.components.analyses import ANALYSES
from tests.api.web.reading import visit

EXPECTED = {
    "inertia": (["0.0746"], []),
    "wet-clutch": (
        ["347.4 N·m", "10.23 s", "30.84 K", "Under the seizure limit"],
        ["Plate temperature (°C) against Time (s)"],
    ),
    "band-clutch": (
        ["Governing law Gap open"],
        ["Torque (N·m) against Spring force (N)", "Torque (N·m) against Friction coefficient"],
    ),
    "gear-coupling": (
        ["7.526 mm", "7890 N", "1068 N·m", "0.1574°"],
        ["Shift (mm) against Angle of rotation (°)"],
    ),
    "universal-joint": (
        ["95.22 %", "0.866", "1.155"],
        ["Output over input speed against Angle of rotation (°)"],
    ),
}


@pytest.mark.parametrize("name", ANALYSES)
def test_each_analysis_works_its_example_and_takes_its_own_form(guest, name):
    example = visit(guest, f"/analyses/{name}")
    figures, plots = EXPECTED[name]
    for page in (example, example.press("Calculate")):
        labels = " ".join(page.tree.xpath("//figure/svg/@aria-label"))
        assert [text for text in figures if text not in page.text] == []
        assert [text for text in plots if text not in labels] == []
    assert "This field is required." in example.follow("Empty form").press("Calculate").text


@pytest.mark.parametrize("name", ANALYSES)
def test_no_value_breaks_an_analysis(guest, name):
    example = visit(guest, f"/analyses/{name}")
    for field in example.tree.xpath('//input[@type="text"]/@name'):
        for value in ("1e-14", "1e14"):
            assert example.press("Calculate", {field: value}).status == 200, (field, value)


def test_an_error_stands_beside_its_field(guest):
    page = visit(guest, "/analyses/wet-clutch").press("Calculate", {"cycle[1].duration": "soon"})
    assert "number" in page.error("cycle[1].duration")
    assert page.value("cycle[1].duration") == "soon"


def test_us_units_convert_temperatures_rises_and_ranges(guest):
    page = visit(guest, "/analyses/wet-clutch").follow("US")
    assert "Peak temperature 231.5 °F" in page.text
    assert "Peak rise 55.5" in page.text
    assert "Seizure temperature 338 °F" in page.text
    assert "4.41 to 8.82 in" in page.press("Calculate", {"outer_diameter": "100 mm"}).text
