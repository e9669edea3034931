"""Inputs that release 0.1.0 got wrong. Each file gives its right result, and why."""

import json
from pathlib import Path

import pytest

from catalog.datasheets.reader import read_ratings
from selector.engine import select
from selector.errors import InputError
from selector.products.table import CatalogTable
from selector.report import sentences
from tests.support.fictional import checks, order, results, statuses

FAULTS = Path(__file__).parent / "faults"


def asked(name, **changes):
    fault = json.loads((FAULTS / f"{name}.json").read_text("utf-8"))
    rows = read_ratings(json.dumps(fault["models"]).encode(), "models.json").rows
    answer = select(fault["request"] | changes, CatalogTable.from_rows(row.values for row in rows))
    listed = answer["candidates"] + answer["rejected"]
    names = order(answer) + order(answer, "rejected")
    by_name = {name.partition("-")[2]: each for name, each in zip(names, listed, strict=True)}
    return answer, by_name, fault["right"]


def near(value):
    return pytest.approx(value, rel=0.01)


def warns(answer, text):
    return any(text in warning for warning in answer["warnings"])


@pytest.mark.parametrize(
    ("name", "rule", "figures"),
    [
        (
            "clutch-overhauling",
            "heat",
            {
                "time_s": "t",
                "energy_j": "E",
                "peak_speed_rpm": "top",
                "heat_w": "heat_w",
                "life_cycles": "life_cycles",
            },
        ),
        ("derating-not-on-dynamic", "time", {"time_on_curve_s": "t", "peak_speed_rpm": "top"}),
        ("hoist-runaway", "dynamic_torque", {}),
        ("motor-inertia-dropped", "time", {"time_s": "t", "energy_j": "E"}),
        ("overspeed-during-rise", "overspeed", {"peak_speed_rpm": "peak_rpm"}),
        ("release-time-ignored", "cycle", {}),
        (
            "wet-published-heat-ignored",
            "heat",
            {"heat_w": "heat_w", "heat_capacity_w": "heat_capacity_w"},
        ),
    ],
)
def test_a_wrong_pass_now_fails(name, rule, figures):
    answer, _, right = asked(name)
    [candidate] = answer["rejected"]
    assert statuses(candidate)[rule] == "fail"
    assert {key: results(candidate)[key] for key in figures} == {
        key: near(right[x]) for key, x in figures.items()
    }


def test_a_brake_that_never_stops_has_no_time():
    _, models, _ = asked("hoist-runaway")
    assert results(models["H120"])["time_s"] is None
    assert statuses(models["H120"])["time"] == "fail"


def test_the_better_true_motion_is_told_in_a_note():
    _, models, right = asked("derating-not-on-dynamic")
    assert results(models["D32"])["energy_j"] > right["E"]
    assert any("takes 4.72 s" in note for note in models["D32"]["brake"]["notes"])


@pytest.mark.parametrize(
    ("name", "demand"),
    [("coupling-ignores-load", "peak_nm"), ("coupling-losses-wrong-way", "coupling_torque_nm")],
)
def test_a_coupling_behind_a_brake(name, demand):
    _, models, right = asked(name)
    check = checks(models["B32"])["coupling_torque"]
    assert (check["status"], check["demand"], check["capacity"]) == (
        "fail",
        near(right[demand]),
        near(right["capacity_nm"]),
    )


def test_a_driveline_keeps_its_stages_warnings():
    assert warns(asked("coupling-48-teeth")[0], "2.86")


def test_bare_millimetres_are_refused():
    with pytest.raises(InputError, match=r"driveline\[1\].face_width.*metres"):
        asked("coupling-bare-millimetres")


def test_a_holding_brake_is_read_at_rest():
    _, models, right = asked("derating-at-rest-false-fail")
    assert models["D32"]["verdict"] == "pass"
    assert checks(models["D32"])["static_torque"]["capacity"] == right["holds_nm"]


def test_a_missing_energy_limit_earns_no_pass():
    answer, models, _ = asked("flywheel-1MJ")
    assert (models["B6"]["verdict"], models["S400"]["verdict"]) == ("unverified", "fail")
    assert checks(models["B6"])["energy"]["needs"] == [
        {"rating": "max_energy", "at_least": near(1e6), "unit": "J"}
    ]
    assert warns(answer, "2121 s")


def test_a_brake_that_lets_go_without_power_fails_a_hoist():
    answer, models, _ = asked("hoist-power-on-brake")
    assert order(answer) == ["R03-SPRING-32"]
    assert statuses(models["POWER-ON-50"])["fail_safe"] == "fail"
    _, models, _ = asked("hoist-power-on-brake", require={"fail_safe": False})
    assert "fail_safe" not in statuses(models["POWER-ON-50"])


def test_a_pass_without_an_inertia_says_what_it_covers():
    answer, models, _ = asked("inertia-omitted")
    assert answer["unchecked"] == ["time", "energy", "heat", "life"]
    assert (
        sentences.scope(answer, models["B32"])
        == "Pass on torque and speed. Time, energy, heat and life are not checked."
    )


def test_a_joints_ripple_beyond_the_unit_is_warned_of():
    # The load's inertia is charged with the joint's losses and ripple, so 72 N·m becomes more.
    assert warns(asked("joint-ripple")[0], "ripple puts about 77.2 N·m")


def test_a_long_slip_is_not_averaged_away():
    _, models, _ = asked("long-slip-averaged")
    assert (models["L12"]["verdict"], statuses(models["L12"])["energy"]) == (
        "unverified",
        "unknown",
    )


def test_a_clutch_is_no_faster_than_its_motor():
    answer, models, right = asked("motor-cannot-deliver")
    assert answer["counts"]["fail"] == 2
    assert results(models["C160"])["time_s"] == near(right["least_time_s"])
    answer, *_ = asked("motor-cannot-deliver", motor={"power": 0.75})
    assert warns(answer, "R09-C160: The dynamic torque is over three times the motor's")
    answer, *_ = asked("motor-cannot-deliver", load={"torque": 50})
    assert warns(answer, "above the motor's rated torque")


def test_an_oversize_first_pass_names_the_smaller_model():
    answer, models, _ = asked("oversize-first", limit=1)
    assert models["B50"]["oversize"] == near(38 / 1.5)
    assert answer["smaller_unverified"]["brake"]["model"] == "R18-S4"
    assert warns(answer, "R18-S4 is smaller")
    assert order(asked("oversize-first", rank_by="fit")[0]) == ["R18-S4", "R18-B50"]


def test_overspeed_does_not_vanish_with_a_rating():
    _, models, right = asked("overspeed-vanishes")
    assert {name: candidate["verdict"] for name, candidate in models.items()} == right
    assert (
        statuses(models["NO-INERTIA"])["overspeed"]
        == statuses(models["NO-PULL-IN"])["overspeed"]
        == "unknown"
    )
