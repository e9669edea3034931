"""Each mechanism against its cases, worked out here by statics and asked one by one."""

import math
import random

import pytest

from selector.errors import InputError
from tests.support.fictional import RPM, ask, checks, only, order, results, statuses, unit
from tests.support.simulation import Rig

G = 9.80665
HOIST = {"kind": "hoist", "mass": 300, "diameter": 0.3, "ratio": 40, "inertia": 30}
ROLL = {"tension": 100, "velocity": 2, "roll_diameter": 0.6, "core_diameter": 0.1}
SEVERITY = ["pass", "unverified", "fail"]


def spring(**ratings):
    return unit("brake", **{"family": "spring_applied", **ratings})


def drawn(chance, kind):
    """The mechanism, its travel in a radian, and (inertia, weight, friction) for any mass."""
    size, slope, mu = chance.uniform(0.1, 0.4), chance.choice([0, 20, 90]), chance.uniform(0, 0.3)
    if kind == "hoist":
        falls, counter = chance.choice([1, 2, 4]), chance.choice([0, 220])
        r = size / 2 / falls
        fields = {"diameter": size, "falls": falls, "counterweight": counter}
        return fields, r, lambda m: ((m + counter) * r * r, (m - counter) * G * r, 0)
    if kind == "arm":
        return {"radius": size}, None, lambda m: (m * size**2, m * G * size, 0)
    if kind == "rotary":
        return {"friction_torque": 90 * mu}, None, lambda m: (0, 0, 90 * mu)
    r = size / 2 if kind == "conveyor" else size / 2 / math.pi
    fields = {"diameter" if kind == "conveyor" else "lead": size, "slope": slope, "friction": mu}
    up, along = math.sin(math.radians(slope)), math.cos(math.radians(slope))
    return fields, r, lambda m: (m * r * r, m * G * up * r, mu * m * G * along * r)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", ["hoist", "conveyor", "screw", "arm", "rotary"])
def test_a_mechanism_agrees_with_its_cases_asked_one_by_one(kind, seed):
    chance = random.Random(f"{kind} {seed}")
    fields, travel, statics = drawn(chance, kind)
    masses = {"": 0} if kind == "rotary" else {"": chance.uniform(300, 500), "_empty": 150}
    fields |= {} if kind == "rotary" else {"mass": masses[""], "empty_mass": 150}
    ratio, efficiency = chance.uniform(30, 60), chance.uniform(0.7, 1)
    mechanism = {"kind": kind, "ratio": ratio, "efficiency": efficiency, "inertia": 40, **fields}
    brake = spring(dynamic_torque=[(100, 44), (3000, 34)], static_torque=chance.uniform(45, 70))
    common = {"speed": 1200, "safety_factor": 2, "require": {"stop_time": 0.4}}
    gears = [{"kind": "gear", "ratio": ratio, "efficiency": efficiency}]

    def plain(row, inertia, torque, **more):
        load = {"inertia": inertia + 40, "torque": torque}
        if row is brake and torque >= 0 and any(statics(mass)[1] for mass in masses.values()):
            # The mechanism spends its safety factor on the weight, and not on this case.
            more["safety_factor"] = None
        return only(row, **common | more, load=load, driveline=gears)

    cases = {}
    for ending, mass in masses.items():
        inertia, weight, friction = statics(mass)
        if weight:
            cases[f"lowering{ending}"] = plain(brake, inertia, friction - weight)
            cases[f"raising{ending}"] = plain(brake, inertia, friction + weight)
            cases[f"holding{ending}"] = plain(brake, inertia, -abs(weight), engagement="at_rest")
        else:
            cases[f"stopping{ending}"] = plain(brake, inertia, friction)
    answer = ask(brake, **common, mechanism=mechanism, duty={"rate": 0.5})
    [whole] = answer["candidates"] + answer["rejected"]
    assert [case["name"] for case in answer["cases"]] == list(cases)
    assert whole["verdict"] == max((each["verdict"] for each in cases.values()), key=SEVERITY.index)
    for rule, check in checks(whole).items():
        margins = {
            name: checks(each)[rule]["margin"]
            for name, each in cases.items()
            if rule in checks(each)
        }
        if check["margin"] is not None and margins:
            assert check["margin"] == pytest.approx(min(margins.values())), rule
            assert margins[check["case"]] == pytest.approx(check["margin"]), rule
    loaded = [
        results(each) for name, each in cases.items() if name in ("lowering", "raising", "stopping")
    ]
    if all(each["energy_j"] for each in loaded):
        assert results(whole)["heat_w"] == pytest.approx(
            sum(e["energy_j"] for e in loaded) / len(loaded) / 120
        )
    if travel and results(whole)["stop_distance_m"]:
        longest = max(results(each)["stop_angle_deg"] or 0 for each in cases.values())
        assert results(whole)["stop_distance_m"] == pytest.approx(
            math.radians(longest) * travel / ratio
        )

    inertia, weight, friction = statics(masses[""])
    common["require"] = {"engage_time": 0.5}
    start = only(unit(), **common, mechanism=mechanism)
    assert results(start)["time_s"] == pytest.approx(
        results(plain(unit(), inertia, weight + friction))["time_s"]
    )


def test_a_heavy_counterweight_pulls_the_empty_car_the_other_way():
    answer = ask(spring(), mechanism=HOIST | {"counterweight": 200, "empty_mass": 150})
    torques = {case["name"]: case["load_torque_nm"] for case in answer["cases"]}
    pull = 50 * G * 0.15 / 40
    assert [
        torques[f"{name}_empty"] for name in ("lowering", "raising", "holding")
    ] == pytest.approx([pull, -pull, -pull])


def test_the_velocity_gives_the_speed_and_the_working_shows_it():
    answer = ask(spring(), speed=None, mechanism=HOIST | {"velocity": "30 m/min"})
    assert answer["demand"]["brake"]["speed_rpm"] == pytest.approx(0.5 / 0.15 * 40 / RPM)
    assert {
        "name": "Torque of the weight, Tw",
        "formula": "(m − counterweight) × g × r",
        "numbers": "(300 − 0) × 9.807 × 0.15",
        "value": pytest.approx(441.3, 1e-3),
        "unit": "N*m",
    } in answer["working"]
    assert any("2.0, Ogura's" in text for text in answer["assumptions"])


def test_a_holding_brake_needs_no_speed():
    for load in ({"mechanism": HOIST}, {"load": {"torque": -11}}):
        answer = ask(spring(without=["max_speed"]), speed=None, engagement="at_rest", **load)
        assert (answer["unchecked"], answer["counts"]["pass"]) == (["speed"], 1)


def test_stop_accuracy_is_half_the_spread_over_friction_and_mass():
    belt = {
        "kind": "conveyor",
        "mass": 400,
        "empty_mass": 100,
        "diameter": 0.2,
        "velocity": 1,
        "ratio": 10,
    }
    brake = spring(inertia=0, pull_in_time=0, rise_time=0)
    candidate = only(
        brake,
        speed=None,
        mechanism=belt,
        friction_tolerance=0.2,
        require={"stop_accuracy": "±20 mm"},
    )
    # m·v²/(2F), where the brake's 40 N·m is 4000 N on the belt.
    longest, shortest = 400 / (2 * 3200), 100 / (2 * 4800)
    assert checks(candidate)["stop_accuracy"]["demand"] == pytest.approx((longest - shortest) / 2)
    assert statuses(candidate)["stop_accuracy"] == "fail"
    found = results(candidate)
    assert (found["min_stop_distance_m"], found["deceleration_ms2"]) == pytest.approx(
        (shortest, 48)
    )


def test_friction_before_the_pull_in_widens_the_spread():
    belt = {
        "kind": "conveyor",
        "mass": 600,
        "empty_mass": 100,
        "diameter": 0.2,
        "ratio": 10,
        "friction": 0.5,
        "velocity": 1,
        "inertia": 5,
    }
    brake, require = spring(inertia=0.001, pull_in_time=0.05), {"stop_accuracy": "5 mm"}
    found = only(
        brake,
        speed=None,
        mechanism=belt,
        friction_tolerance=0.05,
        control_delay=0.1,
        require=require,
    )
    stops = []
    for mass, friction in ((100, 0.95), (600, 1.05)):
        rig = Rig(0.051, mass * 1e-4, 0.5 * mass * G * 0.01, [(0, 40 * friction)], 0.15, 0.2)
        stops.append(rig.run(100, 0, 1e-3, 2).angle * 0.01)
    assert checks(found)["stop_accuracy"]["demand"] == pytest.approx(
        (stops[0] - stops[1]) / 2, rel=0.01
    )
    assert results(found)["min_stop_distance_m"] == pytest.approx(stops[1], rel=0.01)


def test_spares_are_failed_for_the_duty_and_counted_for_the_ceilings():
    belt = {"kind": "conveyor", "mass": 400, "diameter": 0.2, "velocity": 1, "ratio": 10}
    require = {"max_torque": 140, "max_deceleration": "3 g", "stop_time": 1}
    brake = spring(pull_in_time=0, rise_time=0)
    found = checks(only(brake, speed=None, mechanism=belt, units=3, spare_units=1, require=require))
    inertia = 400 * 0.01**2 + 3 * 0.002
    assert found["time"]["demand"] == pytest.approx(inertia * 100 / 80)
    assert (found["torque_ceiling"]["demand"], found["torque_ceiling"]["status"]) == (150, "fail")
    assert found["deceleration"]["demand"] == pytest.approx(120 / inertia * 0.01)


def test_a_curve_that_starts_fast_bounds_the_deceleration_by_static_torque():
    belt = {"kind": "conveyor", "mass": 380, "diameter": 0.2, "velocity": 1, "ratio": 10}
    brake = spring(dynamic_torque=[(1750, 40)])
    # 40 N·m gives 10 m/s², and the static 50 N·m 12.5.
    found = [
        statuses(only(brake, speed=None, mechanism=belt, require={"max_deceleration": limit}))[
            "deceleration"
        ]
        for limit in (9, 11, 13)
    ]
    assert found == ["fail", "unknown", "pass"]


def test_holding_service_makes_only_emergency_stops():
    brake, duty = spring(service="holding", total_work=1e5, max_rate=100), {"rate": 60}
    assert statuses(only(brake, mechanism=HOIST, duty=duty))["service"] == "fail"
    held = only(brake, mechanism=HOIST, duty=duty | {"service": "holding"})
    assert (held["verdict"], "heat" in checks(held)) == ("pass", False)
    often = only(brake, mechanism=HOIST, duty={"service": "holding", "emergency_stops": 500})
    assert checks(often)["life"]["capacity"] == pytest.approx(
        1e5 / 1.5 / results(often)["energy_j"]
    )
    assert statuses(often)["life"] == "fail"


def test_delay_and_ac_switching_lengthen_the_stop():
    def time(brake, **more):
        return checks(only(brake, load={"inertia": 0.1}, require={"stop_time": 0.6}, **more))[
            "time"
        ]

    plain = time(spring())["demand"]
    assert time(spring(), control_delay="30 ms")["demand"] == pytest.approx(plain + 0.03)
    assert time(spring(pull_in_time_ac=0.24, rise_time_ac=0.3), switching="ac")[
        "demand"
    ] == pytest.approx(plain + 0.2)
    assert time(spring(), switching="ac")["missing"] == ["pull_in_time_ac", "rise_time_ac"]
    assert time(spring(), switching="ac", control_delay=0.2)["status"] == "fail"


def test_vertical_mounting_reads_its_own_limits():
    brake = spring(max_speed_vertical=1200, heat_vertical=75)
    found = checks(only(brake, load={"inertia": 0.1}, duty={"rate": 1}, orientation="vertical"))
    assert (found["speed"]["capacity"], found["heat"]["capacity"]) == pytest.approx((1200, 75))


def test_a_rewinder_slips_at_the_full_rolls_torque():
    rows = [
        unit(model="P", family="hysteresis", drag_torque=6, heat_dissipation=2000),
        unit(model="D"),
    ]
    answer = ask(*rows, speed=None, mechanism=ROLL | {"kind": "rewinder"})
    assert order(answer, "rejected") == ["P"]
    found = checks(answer["rejected"][0])
    assert found["heat"]["demand"] == pytest.approx(30 * (1.1 * 40 - 2 / 0.3))
    assert (found["speed"]["demand"], found["drag_torque"]["status"]) == (
        pytest.approx(44 / RPM),
        "fail",
    )


def test_powder_units_limit_torque_up_to_their_rating_and_start_nothing():
    powder = unit(family="powder", without=["static_torque"])
    limiter = only(powder, function="torque_limiter", slip={"torque": 40})
    assert statuses(limiter)["slip_torque"] == "pass"
    short = powder | {"dynamic_torque": [(100, 45), (500, 44)]}
    limiter = only(short, function="torque_limiter", slip={"torque": 40})
    assert statuses(limiter)["slip_torque"] == "unknown"
    assert ask(powder, load={"inertia": 0.1})["counts"] == {"pass": 0, "unverified": 0, "fail": 0}


def test_a_brake_that_is_part_of_a_motor_must_be_named():
    rows = [spring(model="A"), spring(model="B", series="Servo", built_into="Fictional motors")]
    assert order(ask(*rows, load={"inertia": 0.1})) == ["A"]
    assert order(ask(*rows, load={"inertia": 0.1}, filter={"series": "servo"})) == ["B"]


@pytest.mark.parametrize(
    ("changes", "field", "text"),
    [
        ({"load": {"inertia": 1}}, "load", "takes the place"),
        ({"mechanism": HOIST | {"velocity": 1}}, "speed", "2546 r/min"),
        ({"slip_speed": 100}, "slip_speed", "full speed"),
        ({"speed": None}, "speed", "mechanism.velocity"),
        (
            {"mechanism": ROLL | {"kind": "unwinder", "core_diameter": 1}},
            "mechanism.core_diameter",
            "larger",
        ),
        ({"mechanism": ROLL | {"kind": "rewinder"}}, "function", "takes a clutch"),
        ({"mechanism": HOIST | {"lead": 0.01}}, "mechanism.lead", "Unknown key"),
        ({"mechanism": HOIST | {"empty_mass": 400}}, "mechanism.empty_mass", "above"),
        (
            {"mechanism": {"kind": "rotary", "inertia": 1}, "require": {"stop_distance": 1}},
            "require.stop_distance",
            "Nothing travels",
        ),
        ({"require": {"stop_accuracy": "1 mm"}}, "friction_tolerance", "tolerance"),
        ({"require": {"stop_accuracy": "1 kg"}}, "require.stop_accuracy", "length or angle"),
        ({"machine": "Hoists"}, "machine", '"kind": "hoist"'),
        ({"units": 2, "spare_units": 2}, "spare_units", "must be left"),
        ({"duty": {"emergency_stops": 3}}, "duty.emergency_stops", "holding service"),
        ({"motor": {"free": True}}, "motor.inertia", "free driver"),
    ],
)
def test_bad_input_names_its_field(changes, field, text):
    with pytest.raises(InputError) as raised:
        ask(spring(), **{"mechanism": HOIST} | changes)
    assert any(fault.field == field and text in fault.message for fault in raised.value.faults)
