"""Warnings find slips of the decimal point, and leave real series alone."""

import pytest

from catalog.builtin import builtin_rows
from catalog.models.demo import demo_rows
from catalog.models.importer import records_of
from catalog.models.plausibility import doubts, strays
from tests.support.fictional import MAKER
from tests.support.tables import brakes, imported, patch

# The rotors of MWM's EMSL/DF-R, which its catalog prints with 0.639 in the sixth place.
ROTORS = [0.0004, 0.0017, 0.0034, 0.0076, 0.0235, 0.0639, 0.1620, 0.5322, 1.2762, 3.0425]


@pytest.fixture
def backend():
    return "sqlite"


def found(**columns):
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    records = {
        id_: {"maker": MAKER, "model": str(id_), "ratings": {"clutch": values}}
        for id_, values in enumerate(rows)
    }
    return [(id_, remark.field) for id_, _, remark in strays(records)]


@pytest.mark.parametrize("factor", [10, 0.1, 1000])
@pytest.mark.parametrize("place", range(2, 10))
def test_a_slip_is_found_and_its_neighbours_are_not_blamed(place, factor):
    rotors = [value * (factor if at == place else 1) for at, value in enumerate(ROTORS)]
    assert found(inertia_rotor=rotors) == [(place, "inertia_rotor")]


@pytest.mark.parametrize(
    "columns",
    [
        {"inertia_rotor": ROTORS},
        {"static_torque": [5, 20, 80, 320, 5, 20, 80, 320]},
        {"static_torque": [1, 2, 4, 8, 160], "mass": [1, 1.5, 2.2, 3.3, 30]},
        {"coil_voltage": [24, 24, 205, 24, 24]},
        {"max_speed": [9000, 9000, 500, 9000, 9000, 500, 9000, 9000]},
    ],
    ids=["steady", "starts again", "skips sizes", "another coil", "a variant"],
)
def test_a_real_series_draws_no_warning(columns):
    assert found(**columns) == []


@pytest.mark.parametrize("rows", [builtin_rows, demo_rows])
def test_our_own_ratings_draw_no_warning(rows):
    records = dict(enumerate(records_of(rows())))
    assert list(strays(records)) == []
    halves = (values for record in records.values() for values in record["ratings"].values())
    assert [remark for values in halves for remark in doubts(values, None)] == []


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"rise_time": 0.2, "rise_time_ac": 0.1}, "rise_time_ac"),
        ({"pull_in_time_ac": 0.2, "rise_time_ac": 0.1}, "rise_time_ac"),
        ({"max_speed": 1800, "max_speed_vertical": 3600}, "max_speed_vertical"),
        ({"dynamic_torque": 10, "drag_torque": 90}, "drag_torque"),
        ({"actuation": "power_on"}, "actuation"),
    ],
)
def test_ratings_that_do_not_fit_together(values, field):
    assert [remark.field for remark in doubts({"family": "spring_applied", **values}, None)] == [
        field
    ]


def test_imports_and_edits_warn_alike(editor):
    [warning] = imported(editor, brakes(5, 10, 200, 40, 80))["warnings"]
    assert (warning["row"], warning["field"]) == (4, "static_torque")
    assert "10 times off its series, which suggests 20 N*m" in warning["message"]
    for torque, count in ((20, 0), (2, 1)):
        saved = patch(editor, "B-3", {"ratings": {"brake": {"static_torque": torque}}}).json
        assert len(saved["warnings"]) == count


def test_a_slip_is_found_in_a_rating_that_only_the_last_of_many_models_have():
    rated = [{"mass": 5.0}] * 1195 + [{"inertia_rotor": value} for value in ROTORS]
    rated[1200] = {"inertia_rotor": 0.639}
    records = {
        id_: {"maker": MAKER, "model": str(id_), "ratings": {"clutch": values}}
        for id_, values in enumerate(rated)
    }
    assert [(id_, remark.field) for id_, _, remark in strays(records)] == [(1200, "inertia_rotor")]


def test_sizes_without_the_rating_leave_a_gap_in_its_trend():
    assert found(dynamic_torque=[1, 0, 0, 0, 16, 32, 64, 128]) == []
