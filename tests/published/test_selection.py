"""The worked examples of Sinfonia's selection method, through the selector and through HTTP.

Printed values hold to 1 %. Those marked computed come from numerical integration.
"""

import math

import pytest

from selector.engine import select
from selector.physics.engagement import engage_brake, engage_clutch, instant_energy
from selector.products.table import CatalogTable
from tests.support.fictional import only, unit

RPM = math.pi / 30


def printed(value, rel=0.01):
    return pytest.approx(value, rel=rel)


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture(params=["selector", "http"])
def sinfonia(request, database, client):
    def run(only=None, **application):
        application["filter"] = {"maker": ["Sinfonia"], **(only or {})}
        if request.param == "selector":
            return select(application, database.table())
        response = client.post("/api/v1/select", json=application)
        assert response.status_code == 200, response.json
        return response.json

    return run


def first(answer, role):
    return answer["candidates"][0][role]


def check(unit, rule):
    return next(check for check in unit["checks"] if check["rule"] == rule)


def test_clutch_torque(sinfonia):
    answer = sinfonia(function="clutch", speed=1750, motor={"power": 0.75}, safety_factor=2.5)
    assert check(first(answer, "clutch"), "static_torque")["demand"] == printed(10.2)
    assert [c["clutch"]["model"] for c in answer["candidates"][:2]] == ["JC-1.2", "JCC-1.2"]


def test_brake_ratio(sinfonia):
    answer = sinfonia(function="brake", speed=1450, motor={"power": 2.2}, brake_ratio="150 %")
    assert first(answer, "brake")["model"] == "JB-2.5"
    assert check(first(answer, "brake"), "static_torque")["demand"] == printed(21.7)


def test_stop_time(sinfonia):
    answer = sinfonia(function="brake", speed=1750, load={"inertia": 0.5}, require={"stop_time": 3})
    assert answer["demand"]["brake"]["min_dynamic_torque_nm"] == printed(30.5)
    assert answer["counts"] == {"pass": 1, "unverified": 0, "fail": 3}
    assert first(answer, "brake")["model"] == "JB-5"
    assert first(answer, "brake")["results"]["time_s"] == printed(2.73, 0.002)


def test_tooth_clutch_torque(sinfonia):
    motor = {"power": 3.7, "peak_torque_ratio": "300 %", "inertia": 0.025}
    answer = sinfonia(
        function="clutch", engagement="at_rest", speed=1750, motor=motor, load={"inertia": 0.0225}
    )
    assert answer["demand"]["clutch"]["design_torque_nm"] == printed(28.7)


def test_tooth_clutch_size(sinfonia):
    answer = sinfonia(
        {"family": ["tooth"]},
        function="clutch",
        engagement="at_rest",
        speed=400,
        load={"torque": 50},
        safety_factor=2,
    )
    assert answer["candidates"][0]["verdict"] == "pass"
    assert first(answer, "clutch")["model"] == "TO-20"
    assert first(answer, "clutch")["results"]["required_static_torque_nm"] == printed(167)


def test_engagement_and_mean_dissipation(sinfonia):
    answer = sinfonia(
        function="clutch",
        speed=1750,
        load={"inertia": 0.025, "inertia_includes_unit": True, "torque": 1.5},
        mounting="armature_on_load",
        duty={"rate": "3/min", "rotating_fraction": 5 / 20},
    )
    assert first(answer, "clutch")["model"] == "JCC-1.2"
    results = first(answer, "clutch")["results"]
    assert results["time_s"] == printed(0.635, 0.001)
    assert results["energy_instant_j"] == printed(500)
    assert results["energy_j"] == results["energy_with_rise_j"] == printed(504.3, 1e-4)
    assert results["heat_capacity_w"] == printed(61)


def test_brake_heat(sinfonia):
    application = {"function": "brake", "speed": 1750, "load": {"inertia": 0.5}}
    at_rest = sinfonia({"model": ["JB-5"]}, **application, duty={"rate": 1})["rejected"][0]["brake"]
    assert at_rest["results"]["heat_w"] == printed(141)
    assert at_rest["results"]["min_rotating_fraction"] == printed(0.120, 0.005)
    assert "rotating fraction of at least 0.121" in check(at_rest, "heat")["remedy"]
    turning = sinfonia(**application, duty={"rate": 1, "rotating_fraction": 0.123})
    assert turning["candidates"][0]["verdict"] == "pass"
    assert first(turning, "brake")["model"] == "JB-5"


def test_greatest_inertia(sinfonia):
    answer = sinfonia(
        {"model": ["JC-10"]}, function="clutch", speed=1750, load={"torque": 10}, duty={"rate": 10}
    )
    assert first(answer, "clutch")["results"]["max_load_inertia_kgm2"] == printed(0.145)
    # No switching times are published, so the true figure is a little lower.
    assert "at_most" in first(answer, "clutch")["bounds"]["max_load_inertia_kgm2"]


def test_life(sinfonia):
    answer = sinfonia(
        function="clutch_brake",
        speed=4000,
        load={"inertia": 3.38e-4},
        duty={"rate": 12, "hours_per_day": 8, "days_per_year": 300},
        require={"life": "1 year"},
    )
    assert (first(answer, "clutch")["model"], first(answer, "brake")["model"]) == (
        "JC-1.2",
        "JB-1.2",
    )
    pairs = {pair["clutch"]["model"]: pair for pair in answer["candidates"] + answer["rejected"]}
    sizes = [pairs[f"JC-{size}"] for size in (0.6, 1.2, 2.5, 5)]
    for role in ("clutch", "brake"):
        energies = [pair[role]["results"]["energy_j"] for pair in sizes]
        assert energies == printed([47.65, 81.85, 191.47, 419.16])
    assert [pair["life_cycles"] for pair in sizes] == printed([1.82e6, 1.88e6, 1.57e6, 1.28e6])
    assert [pair["verdict"] for pair in sizes] == ["unverified", "unverified", "fail", "fail"]


def steel(diameter, length, **more):
    return {
        "shape": "cylinder",
        "material": "steel",
        "diameter": diameter,
        "length": length,
        **more,
    }


def known(inertia, speed):
    return {"shape": "known", "inertia": inertia, "speed": speed}


FLYWHEEL = [steel("500 mm", "76 mm"), steel("430 mm", "38 mm", bore="150 mm", subtract=True)]
HOLES = steel("100 mm", "38 mm", offset="145 mm", count=4, subtract=True)
GOODS = {"shape": "linear", "mass": 34, "velocity": "30.7 m/min"}


@pytest.mark.parametrize(
    ("speed", "parts", "inertia"),
    [
        pytest.param(1000, FLYWHEEL, 2.675, id="flywheel"),
        pytest.param(1000, [*FLYWHEEL, HOLES], 2.47, id="flywheel with holes"),
        pytest.param(1800, [known(0.92796, 600), known(0.04218, 1800)], 0.14528, id="belt drive"),
        pytest.param(160, [GOODS, known(0.5484, 32), known(0.02109, 160)], 0.07474, id="conveyor"),
        pytest.param(1000, [steel("500 mm", "10 mm")], 0.48167, id="look-up table"),
    ],
)
def test_inertia(client, sinfonia, speed, parts, inertia):
    analysed = client.post("/api/v1/analyses/inertia", json={"speed": speed, "parts": parts}).json
    assert analysed["inertia_kgm2"] == printed(inertia, 0.002)
    assert sum(part["share"] for part in analysed["parts"]) == pytest.approx(1)
    answer = sinfonia(function="brake", speed=speed, load={"parts": parts})
    assert answer["demand"]["brake"]["load_inertia_kgm2"] == printed(inertia, 0.002)


def test_computed_clutch_that_ends_in_the_rise():
    engagement = engage_clutch(1e-4, 1750 * RPM, 9.4, 4, 0.035, 0.070)
    assert engagement.time == printed(0.0616, 1e-3)
    assert engagement.work == printed(12.85, 1e-3)
    assert instant_energy(1e-4, 1750 * RPM, 9.4, 4) == printed(2.92, 2e-3)


def test_computed_brake_that_ends_in_the_rise():
    brake = {"maker": "Fictional", "model": "B", "role": "brake", "family": "dry_plate"}
    table = CatalogTable.from_rows(
        [brake | {"dynamic_torque": 9.4, "pull_in_time": 0.035, "rise_time": 0.07}]
    )
    load = {"inertia": 5e-4, "inertia_includes_unit": True, "torque": 4}
    results = first(select({"function": "brake", "speed": 1750, "load": load}, table), "brake")[
        "results"
    ]
    assert results["time_s"] == printed(0.0502, 1e-3)
    assert results["energy_with_rise_j"] == printed(2.21, 3e-3)
    assert results["energy_j"] == printed(5.89, 1e-3)


def test_computed_overhauling_load(sinfonia):
    assert engage_brake(0.05, 1450 * RPM, 35, -20, 0.065, 0.13).time == printed(0.734, 1e-3)
    load = {"inertia": 0.05, "inertia_includes_unit": True, "torque": -20}
    # JB-5 has these figures, but the load runs it to 1769 r/min, just past its last torque point.
    [real] = sinfonia({"model": ["JB-5"]}, function="brake", speed=1450, load=load)["rejected"]
    assert real["brake"]["bounds"]["time_s"] == {"at_least": printed(0.734, 1e-3)}
    level = unit("brake", dynamic_torque=35, pull_in_time=0.065, rise_time=0.13)
    results = only(level, speed=1450, load=load)["brake"]["results"]
    assert results["time_s"] == printed(0.734, 1e-3)
    assert results["energy_j"] == printed(2122, 1e-3)
    assert results["energy_instant_j"] == printed(1345, 1e-3)
