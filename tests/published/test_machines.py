"""Worked examples of whole machines, from the FOSSEE companion 764 and Magne-Power's notes."""

import pytest

from tests.support.fictional import ask, checks, only, results, unit

POUND_FOOT = 1.3558179


def near(value):
    return pytest.approx(value, rel=0.01)


def ideal(role, torque, **more):
    return unit(
        role,
        static_torque=1e5,
        dynamic_torque=torque,
        inertia=0,
        pull_in_time=0,
        rise_time=0,
        **more,
    )


def test_example_12_3_a_hoist_stopped_in_half_a_metre():
    drum = {"shape": "gyration", "mass": "50 kg", "radius": "0.7 m"}
    hoist = {
        "kind": "hoist",
        "mass": "2500 kg",
        "diameter": "1.5 m",
        "velocity": "1.5 m/s",
        "parts": [drum],
    }
    answer = ask(
        ideal("brake", 22_686, family="spring_applied"),
        speed=None,
        mechanism=hoist,
        require={"stop_distance": "0.5 m"},
    )
    assert answer["demand"]["brake"]["min_dynamic_torque_nm"] == near(22_686)
    [candidate] = answer["candidates"]
    assert (results(candidate)["energy_j"], results(candidate)["stop_distance_m"]) == (
        near(15_124),
        near(0.5),
    )
    assert (candidate["verdict"], checks(candidate)["stop_distance"]["case"]) == (
        "pass",
        "lowering",
    )


def test_a_lift_lowering_raising_and_holding():
    lift = {
        "kind": "hoist",
        "mass": "1500 kg",
        "counterweight": "900 kg",
        "velocity": "4 m/s",
        "diameter": "1.2 m",
        "inertia": 95,
    }
    answer = ask(unit("brake"), speed=None, mechanism=lift, require={"stop_distance": "2.667 m"})
    torques = {case["name"]: case["min_dynamic_torque_nm"] for case in answer["cases"]}
    assert torques == {"lowering": near(8327), "raising": near(1263), "holding": near(3532)}
    assert answer["demand"]["brake"]["static_torque_nm"] == near(2 * 3532)


def test_example_11_14_two_free_inertias():
    motor = {"inertia": 0.1125, "free": True}
    found = results(only(ideal("clutch", 47.75), speed=2000, motor=motor, load={"inertia": 0.5469}))
    assert (found["time_s"], found["energy_j"]) == (near(0.409), near(2046))
    assert found["end_speed_rpm"] == near(2000 * 0.1125 / (0.1125 + 0.5469))


def test_an_unwinder():
    roll = {
        "kind": "unwinder",
        "tension": "12 lbf",
        "velocity": "200 ft/min",
        "roll_diameter": "30 in",
        "core_diameter": "3 in",
    }
    found = checks(
        only(unit("brake", family="powder", drag_torque=0.5), speed=None, mechanism=roll)
    )
    assert found["dynamic_torque"]["demand"] == near(15 * POUND_FOOT)
    assert found["drag_torque"]["capacity"] == near(1.5 * POUND_FOOT)
    assert found["heat"]["demand"] == near(54)
    assert {check["status"] for check in found.values()} == {"pass"}
