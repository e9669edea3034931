"""Wet and band units, and drivelines, as parts of a selection."""

import math

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from selector.engine import select
from selector.products.table import CatalogTable
from tests.support.fictional import MAKER, RPM, ask, checks, only, results, statuses, unit

KGF = 9.80665

# The method's computed example: 347.4 N·m, and 30.84 K when 15 kJ come in 1.5 s of every 10.
WET = {
    "maker": MAKER,
    "model": "W",
    "role": "clutch",
    "family": "wet_multi_plate",
    "max_speed": 3000,
    "max_energy": 1e6,
    "pull_in_time": 0,
    "rise_time": 0,
    "outer_diameter": 0.112,
    "inner_diameter": 0.0865,
    "plate_pairs": 10,
    "friction_coefficient": 0.07,
    "clamp_force": 5000,
    "friction_plate_thickness": 0.0025,
    "mating_plate_thickness": 0.0025,
    "plate_density": 7800,
    "plate_specific_heat": 460,
    "heat_transfer": 1000,
    "heat_transfer_flow": 10,
}
WET_SPEED = 20_000 / 347.375
WET_DUTY = {
    "speed": WET_SPEED / RPM,
    "load": {"inertia": 2 * 15_000 / WET_SPEED**2, "inertia_includes_unit": True},
    "duty": {"rate": 6},
}


def test_a_wet_unit_is_ranked_by_plate_temperature_in_place_of_heat():
    candidate = only(WET, **WET_DUTY, oil={"flow": 10, "temperature": 60})
    assert candidate["verdict"] == "pass"
    assert "heat" not in checks(candidate)
    assert results(candidate)["dynamic_torque_nm"] == approx(347.4, rel=1e-4)
    check = checks(candidate)["plate_temperature"]
    assert (check["demand"], check["capacity"]) == approx((90.84, 170), abs=0.01)


def test_one_engagement_of_a_wet_unit():
    candidate = only(WET, **WET_DUTY | {"duty": {}}, oil={"flow": 10, "temperature": 60})
    assert results(candidate)["peak_temperature_c"] == approx(79.18, abs=0.01)


def test_a_wet_unit_that_seizes_is_told_the_oil_flow_that_it_needs():
    hot = only(WET, **WET_DUTY, oil={"flow": 10, "temperature": 145})
    assert "oil flow of at least" in checks(hot)["plate_temperature"]["remedy"]
    flow = results(hot)["min_oil_flow_l_per_min"]
    for factor, verdict in ((1, "pass"), (0.999, "fail")):
        assert (
            only(WET, **WET_DUTY, oil={"flow": flow * factor, "temperature": 145})["verdict"]
            == verdict
        )


def test_a_wet_unit_is_unverified_without_oil_or_its_heat_transfer():
    assert checks(only(WET, **WET_DUTY))["plate_temperature"]["missing"] == [
        "oil.flow",
        "oil.temperature",
    ]
    candidate = only(WET | {"heat_transfer": None}, **WET_DUTY, oil={"flow": 10, "temperature": 60})
    assert checks(candidate)["plate_temperature"]["missing"] == ["heat_transfer"]


@pytest.mark.parametrize(("role", "torque"), [("clutch", 150), ("brake", 100), ("brake", -150)])
def test_the_derived_heat_pulse_is_no_cooler_than_a_simulated_engagement(role, torque):
    inertia, speed, rise, step = 1.0, 150.0, 0.3, 1e-4
    area = 20 * math.pi / 4 * (0.112**2 - 0.0865**2)
    capacity, resistance = (
        7800 * 460 * 0.0025 * area,
        1 / (1000 * area) + 1 / (2 * 1.7e6 * 10 / 60e3),
    )
    slip, heat, peak = speed, 0.0, 0.0
    for time in np.arange(0, 5, step):
        friction = 347.375 * min(time / rise, 1)
        slip -= (
            (max(friction - torque, 0) if role == "clutch" else friction + torque) / inertia * step
        )
        if slip <= 0:
            break
        heat += (friction * slip - heat / resistance) / capacity * step
        peak = max(peak, heat)
    load = {"inertia": inertia, "inertia_includes_unit": True, "torque": torque}
    wet = WET | {"role": role, "rise_time": rise}
    found = results(only(wet, speed=speed / RPM, load=load, oil={"flow": 10, "temperature": 0}))
    assert peak <= found["peak_temperature_c"] < 1.25 * peak


# The paper's rig, which slips at 948 kgf·m at μ 0.30, 1500 at 0.40 and 1882 at 0.50.
BAND = {
    "maker": MAKER,
    "model": "L",
    "role": "clutch",
    "family": "band",
    "max_speed": 300,
    "drum_radius": 0.35,
    "wrap_angle": math.degrees(5.41),
    "lever_ratio": 1.83,
    "spring_force": 508 * KGF,
    "spring_rate": 70.4e3 * KGF,
    "gap_stiffness": 200e3 * KGF,
    "gap": 0.0029,
    "gap_set_force": 508 * KGF,
    "friction_coefficient": 0.4,
}


def limiter(band, load, overload, **more):
    torques = {"load": {"torque": f"{load} kgf*m"}, "slip": {"max_torque": f"{overload} kgf*m"}}
    return only(band, function="torque_limiter", speed=100, **torques, **more)


@pytest.mark.parametrize(
    ("load", "overload", "verdict"), [(930, 1900, "pass"), (970, 1900, "fail"), (930, 1860, "fail")]
)
def test_torque_window(load, overload, verdict):
    by_tolerance = limiter(BAND, load, overload, friction_tolerance="25 %")
    by_range = limiter(BAND | {"friction_min": 0.3, "friction_max": 0.5}, load, overload)
    for candidate in (by_tolerance, by_range):
        assert statuses(candidate) == {"speed": "pass", "torque_window": verdict}
        window = results(candidate)["min_slip_torque_nm"], results(candidate)["max_slip_torque_nm"]
        assert window == approx((948 * KGF, 1882 * KGF), rel=0.01)


def test_a_capped_dead_end_narrows_the_window():
    capped = limiter(BAND | {"dead_end_force": 4843 * KGF}, 900, 1600, friction_tolerance=0.25)
    assert results(capped)["max_slip_torque_nm"] == approx(1582 * KGF, rel=0.01)


def test_no_range_of_friction_is_guessed_for_a_band():
    assert checks(limiter(BAND, 100, 9000))["torque_window"]["missing"] == [
        "friction_min",
        "friction_max",
    ]
    assert limiter(BAND, 1600, 9000)["verdict"] == "fail"


def test_a_band_is_offered_only_as_a_limiter():
    assert ask(BAND, load={"torque": 1})["counts"] == {"pass": 0, "unverified": 0, "fail": 0}


GEAR = {"kind": "gear", "ratio": 5, "efficiency": 0.8}
JOINT = {"kind": "universal_joint", "shaft_angle": 30, "efficiency": 1}
COS = math.cos(math.radians(30))


@pytest.mark.parametrize(
    ("role", "stages", "torque", "expected"),
    [
        ("clutch", [GEAR], 50, (1 / 25 / 0.8, 12.5)),
        ("brake", [GEAR], 50, (1 / 25, 10)),
        ("brake", [GEAR], -50, (1 / 25, -10)),
        ("clutch", [GEAR, JOINT], 50, (1 / 25 / 0.8 / COS**2, 12.5 / COS)),
        ("brake", [GEAR, JOINT], 50, (1 / 25 / COS**2, 10 * COS)),
        ("brake", [GEAR, JOINT], -50, (1 / 25 / COS**2, -10 / COS)),
    ],
)
def test_a_driveline_reflects_the_load_on_the_safe_side(role, stages, torque, expected):
    demand = ask(unit(role), driveline=stages, load={"inertia": 1, "torque": torque})["demand"][
        role
    ]
    assert (demand["load_inertia_kgm2"], demand["load_torque_nm"]) == approx(expected)


def test_peak_torque_and_parts_pass_through_the_driveline():
    parts = [{"shape": "known", "inertia": 1}, {"shape": "known", "inertia": 9, "speed": 100}]
    demand = ask(unit(), driveline=[GEAR], load={"parts": parts, "peak_torque": 100})["demand"][
        "clutch"
    ]
    assert (demand["load_inertia_kgm2"], demand["peak_torque_nm"]) == approx((2 / 25 / 0.8, 25))


# The method's computed coupling, whose two teeth carry 1068 N·m.
COUPLING = {
    "kind": "gear_coupling",
    "module": "3 mm",
    "teeth": 48,
    "face_width": "20 mm",
    "crown_radius": "60 mm",
    "misalignment": 6,
    "allowable_stress": "1000 MPa",
}


@pytest.mark.parametrize(
    ("rated", "status"),
    [
        ({"static_torque": 200}, "pass"),
        ({"static_torque": 220}, "fail"),
        ({"static_torque": None, "dynamic_torque": 200}, "unknown"),
    ],
)
def test_each_coupling_is_checked_at_the_torque_that_the_unit_can_put_through_it(rated, status):
    candidate = only(unit(**rated), driveline=[COUPLING, GEAR, COUPLING], load={"torque": 10})
    check = checks(candidate)["coupling_torque"]
    assert (check["status"], check["capacity"]) == (status, approx(1068, rel=0.02))
    if torque := rated["static_torque"]:
        assert [c["torque_nm"] for c in candidate["clutch"]["couplings"]] == approx(
            [torque, 5 * torque]
        )


def test_a_bound_on_the_oil_flow_does_not_depend_on_the_other_candidates():
    lacks_rise = {name: value for name, value in WET.items() if name != "rise_time"}
    lacks_pull_in = {name: value for name, value in WET.items() if name != "pull_in_time"}
    request = {"function": "clutch", **WET_DUTY, "oil": {"flow": 10, "temperature": 60}}
    request["load"] = request["load"] | {"torque": 20}

    def bounds(*rows):
        listed = select(request, CatalogTable.from_rows(rows))["candidates"]
        return next(it["clutch"]["bounds"] for it in listed if it["clutch"]["model"] == "W")

    alone = bounds(lacks_rise)
    assert "at_least" in alone["min_oil_flow_l_per_min"]
    assert bounds(lacks_rise, lacks_pull_in | {"model": "V", "rise_time": 0.1}) == alone
