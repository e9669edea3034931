"""Each rule, and what a missing rating does to it. Expected values are worked by hand."""

import math

import pytest
from pytest import approx  # noqa: PT013

from tests.support.fictional import RPM, ask, checks, only, order, results, statuses, unit

OMEGA = 1500 * RPM
# With the fictional unit's own 0.002 kg·m², this makes 0.05.
LOAD = {"inertia": 0.048}
KINETIC = 0.05 * OMEGA**2 / 2


def demand_on(role, **application):
    return checks(only(unit(role), **application))["static_torque"]["demand"]


@pytest.mark.parametrize(
    ("given", "factor"),
    [
        ({}, 2.5),
        ({"load_class": "light"}, 1.7),
        ({"machine": "Fans"}, 2.0),
        ({"machine": "rolling_mill"}, 3.4),
        ({"machine": "small machine tool"}, 2.0),
        ({"machine": "conveyor", "motor": {"kind": "turbine"}}, 2.5),
        ({"machine": "conveyor", "motor": {"kind": "petrol", "cylinders": 6}}, 3.5),
        ({"machine": "conveyor", "motor": {"kind": "petrol", "cylinders": 4}}, 4.3),
        ({"load_class": "shock", "motor": {"kind": "diesel", "cylinders": 6}}, 5.8),
    ],
)
def test_safety_factor(given, factor):
    motor = {"power": 2} | given.get("motor", {})
    assert demand_on("clutch", **given | {"motor": motor}) == approx(factor * 2000 / OMEGA)


def test_defaults_and_engines_are_spoken_of():
    answer = ask(unit(), motor={"power": 1, "kind": "petrol", "cylinders": 2})
    assumed = " ".join(answer["assumptions"])
    for words in ("taken as heavy", "flexible coupling", "upper safety factor", "No rate is given"):
        assert words in assumed
    assert "4 cylinders" in answer["warnings"][0]


@pytest.mark.parametrize(
    ("role", "application", "demand"),
    [
        ("clutch", {"load": {"torque": 10}, "motor": {"power": 0.1}}, 20),
        ("clutch", {"load": {"torque": -10}}, 20),
        ("clutch", {"load": {"torque": 10, "peak_torque": 33}}, 33),
        ("clutch", {"load": {"force": 500, "velocity": 2, "efficiency": 0.8}}, 2 * 1250 / OMEGA),
        ("brake", {"motor": {"power": 1}}, 2 * 1000 / OMEGA),
        ("brake", {"motor": {"power": 1}, "brake_ratio": 0.8, "load": {"torque": 30}}, 800 / OMEGA),
        ("brake", {"motor": {"power": 1}, "brake_ratio": 1.5, "load": {"torque": -10}}, 20),
        ("brake", {"load": {"force": -500, "velocity": 2, "efficiency": 0.8}}, 2 * 1000 / OMEGA),
        ("brake", {"load": {"torque": 10}, "engagement": "at_rest"}, 20),
    ],
)
def test_torque_demand(role, application, demand):
    assert demand_on(role, safety_factor=2, **application) == approx(demand)


def test_a_demand_equal_to_the_rating_passes_but_a_load_equal_to_dynamic_torque_fails():
    found = checks(only(unit(), load=LOAD | {"torque": 40}, safety_factor=1.25, duty={"rate": 1}))
    assert (found["static_torque"]["status"], found["static_torque"]["margin"]) == ("pass", 0)
    assert found["dynamic_torque"]["status"] == "fail"
    assert (found["heat"]["status"], found["heat"]["demand"]) == ("fail", None)


def test_at_rest_needs_only_torque_speed_and_rate_and_offers_tooth_clutches():
    rows = unit(model="plate"), unit(model="tooth", family="tooth")
    application = {"load": LOAD | {"torque": 5}, "duty": {"rate": 5}}
    at_rest = ask(*rows, engagement="at_rest", **application)
    assert [set(checks(c)) for c in at_rest["candidates"]] == [
        {"static_torque", "speed", "rate"}
    ] * 2
    assert only(*rows, **application)["clutch"]["model"] == "plate"


@pytest.mark.parametrize(
    ("speed", "torque"), [(100, 40), (500, 40), (1000, 35), (1500, 30), (1501, None)]
)
def test_dynamic_torque_holds_below_its_curve_and_is_unknown_above(speed, torque):
    candidate = only(unit(dynamic_torque=[(500, 40), (1500, 30)]), speed=speed, load=LOAD)
    assert results(candidate)["dynamic_torque_nm"] == approx(torque)


@pytest.mark.parametrize(("speed", "heat"), [(499, None), (500, 100), (1000, 150), (2900, 200)])
def test_dissipation_holds_above_its_curve_and_is_unknown_below(speed, heat):
    cooled = unit(heat_dissipation=[(500, 100), (1500, 200)])
    candidate = only(cooled, speed=speed, load=LOAD, duty={"rate": 1})
    assert checks(candidate)["heat"]["capacity"] == approx(heat)


@pytest.mark.parametrize(
    ("speed", "torque", "status"),
    [(400, 30, "pass"), (400, 31, "fail"), (401, 1, "unknown"), (401, 51, "fail")],
)
def test_derating_past_its_curve_can_fail_but_not_pass(speed, torque, status):
    tooth = unit(family="tooth", torque_derating=[(400, 60)])
    candidate = only(
        tooth, engagement="at_rest", speed=speed, load={"torque": torque}, safety_factor=1
    )
    assert statuses(candidate)["static_torque"] == status


@pytest.mark.parametrize(
    ("speed", "slip", "status"), [(1500, 1500, "pass"), (1000, 1501, "unknown")]
)
def test_a_curve_point_vouches_for_the_speed(speed, slip, status):
    candidate = only(unit(without=["max_speed"]), speed=speed, slip_speed=slip, load=LOAD)
    assert statuses(candidate)["speed"] == status
    assert candidate["limiting_rule"] == "energy"


@pytest.mark.parametrize("rating", ["dynamic_torque", "inertia", "rise_time"])
def test_a_missing_rating_leaves_a_time_that_can_fail_but_not_pass(rating):
    brake = unit("brake", without=[rating])
    generous = only(brake, load=LOAD, require={"stop_time": 100})
    assert generous["verdict"] == "unverified"
    assert checks(generous)["time"]["missing"] == [rating]
    assert results(generous)["time_s"] is None
    assert statuses(only(brake, load=LOAD, require={"stop_time": 0.1}))["time"] == "fail"


def test_a_rise_before_the_pull_in_is_not_believed():
    candidate = only(unit("brake", rise_time=0.01), load=LOAD, require={"stop_time": 100})
    assert checks(candidate)["time"]["missing"] == ["rise_time"]


def test_without_load_torque_the_energy_needs_no_torque_or_times():
    bare = unit(without=["dynamic_torque", "pull_in_time", "rise_time"])
    candidate = only(bare, load=LOAD, duty={"rate": 6})
    assert candidate["verdict"] == "pass"
    assert checks(candidate)["heat"]["demand"] == approx(KINETIC / 10)


def test_static_torque_does_not_fail_a_brake_whose_load_helps_it():
    """A weaker brake leaves more work to the load, so a ceiling of torque is no floor of heat."""
    brake = unit("brake", without=["dynamic_torque"], max_energy=0.7 * KINETIC)
    assert statuses(only(brake, load=LOAD | {"torque": 20}))["energy"] == "unknown"
    weak = brake | {"dynamic_torque": 20}
    assert checks(only(weak, load=LOAD | {"torque": 20}))["energy"]["demand"] == approx(KINETIC / 2)


@pytest.mark.parametrize(("speed", "status"), [(2785, "pass"), (2795, "fail")])
def test_an_overhauling_load_that_overspeeds_the_brake_fails(speed, status):
    """20 N·m gains for 0.04 s, and half of 0.03 s more: 22 rad/s or 210 r/min on 0.05 kg·m²."""
    candidate = only(unit("brake"), speed=speed, load=LOAD | {"torque": -20})
    assert statuses(candidate)["overspeed"] == status


def test_a_run_up_past_the_torque_curve_is_unknown():
    brake = unit("brake", actuation="power_off", dynamic_torque=[(500, 45), (1500, 30)])
    found = checks(only(brake, load=LOAD | {"torque": -20}, require={"stop_time": 9}))
    for rule in ("dynamic_torque", "time", "energy"):
        assert (found[rule]["status"], found[rule]["missing"]) == ("unknown", ["dynamic_torque"])
    assert found["time"]["needs"][0]["speed_rpm"] > 1700


def test_a_missing_pull_in_time_takes_its_worse_end():
    """The torque comes at once after the rise time, 0.1 s, or rises from the start."""
    brake, slip = unit("brake", without=["pull_in_time"]), 0.05 * 1500 * RPM / 40
    limits = (slip + 0.04, slip + 0.07, slip + 0.11)
    found = [only(brake, load=LOAD, require={"stop_time": limit}) for limit in limits]
    assert [statuses(each)["time"] for each in found] == ["fail", "unknown", "pass"]
    assert results(found[2])["time_s"] == approx(slip + 0.1)


def test_no_message_calls_the_makers_figure_a_floor_on_a_curve():
    brake = unit("brake", dynamic_torque=[(100, 45), (1500, 20)], without=["rise_time"])
    check = checks(only(brake, load=LOAD, require={"stop_time": 0.3}))["time"]
    assert check["status"] == "fail"
    assert "at least" not in check["message"]


@pytest.mark.parametrize(("inertia", "status"), [(1.2, "pass"), (1.22, "unknown")])
def test_without_an_energy_limit_a_unit_takes_a_minute_of_its_dissipation(inertia, status):
    """250 W for 60 s is ½Jω² of 1.216 kg·m² at 1500 r/min."""
    candidate = only(unit(without=["max_energy"]), load={"inertia": inertia})
    assert statuses(candidate)["energy"] == status


@pytest.mark.parametrize(("longest", "status"), [(0.2, "pass"), (0.19, "unknown")])
def test_a_heat_rating_holds_only_for_its_slip_time(longest, status):
    candidate = only(unit("brake", max_slip_time=longest), load=LOAD, duty={"rate": 1})
    assert statuses(candidate)["heat"] == status


@pytest.mark.parametrize(("factor", "status"), [(2.6, "pass"), (2.7, "fail")])
def test_a_safety_factor_with_no_torque_multiplies_what_the_time_needs(factor, status):
    """0.048 kg·m² at 1500 r/min needs 15.1 N·m to stop in 0.5 s, and the brake gives 40."""
    candidate = only(unit("brake"), load=LOAD, safety_factor=factor, require={"stop_time": 0.5})
    assert statuses(candidate)["dynamic_torque"] == status
    assert "no torque to multiply" in ask(unit(), load=LOAD, safety_factor=factor)["warnings"][0]


@pytest.mark.parametrize(
    ("ratings", "status"),
    [
        ({"family": "permanent_magnet"}, "pass"),
        ({"actuation": "power_off"}, "pass"),
        ({"family": "spring_applied", "actuation": "power_on"}, "fail"),
        ({"family": "wet_multi_plate"}, "unknown"),
    ],
)
def test_a_load_that_can_fall_needs_a_power_off_brake(ratings, status):
    brake = unit("brake", **ratings)
    assert statuses(only(brake, load=LOAD | {"torque": -5}))["fail_safe"] == status
    assert statuses(only(brake, load=LOAD, require={"fail_safe": True}))["fail_safe"] == status
    assert "weight being raised" in ask(brake, load=LOAD | {"torque": 5})["warnings"][0]


def test_a_unit_that_slips_for_over_ten_seconds_goes_last():
    small = unit("brake", "small", static_torque=1, dynamic_torque=0.7)
    assert order(ask(small, unit("brake", "large"), load=LOAD)) == ["large", "small"]
    assert "slips for 11.3 s" in ask(small, load=LOAD)["warnings"][0]


def test_no_greatest_inertia_is_offered_where_too_little_is_the_trouble():
    load = {"inertia": 0.0005, "inertia_includes_unit": True, "torque": -20}
    candidate = only(unit("brake"), load=load, duty={"rate": 2.7})
    assert "inertia" not in checks(candidate)["heat"]["remedy"]


@pytest.mark.parametrize(
    ("load", "overload", "status"), [(7.9, 12.1, "pass"), (8.1, 12.1, "fail"), (7.9, 11.9, "fail")]
)
def test_a_plate_limiter_holds_the_load_and_slips_below_the_overload(load, overload, status):
    slip = {"torque": 10, "max_torque": overload}
    candidate = only(
        unit(), function="torque_limiter", slip=slip, load={"torque": load}, friction_tolerance=0.2
    )
    assert statuses(candidate)["torque_window"] == status


def test_a_pairs_greatest_rate_leaves_time_for_both_slips():
    cool = {"set": "1", "heat_dissipation": 1e6, "max_rate": 1000}
    pair = unit("clutch", "C", **cool), unit("brake", "B", **cool)
    candidate = only(*pair, function="clutch_brake", load={"inertia": 0.046})
    assert results(candidate)["max_rate_per_min"] == approx(30 / (0.07 + 0.05 * OMEGA / 40))


def test_a_stages_inertia_can_fail_a_check_without_the_loads():
    stage = {"kind": "gear", "ratio": "5:1", "inertia": 50}
    assert statuses(only(unit("brake"), motor={"power": 1}, driveline=[stage]))["energy"] == "fail"


def test_a_lone_brake_stops_the_motor_too_but_a_pairs_does_not():
    motor, halves = {"power": 1, "inertia": 0.1}, [unit("clutch"), unit("brake")]
    alone = ask(halves[1], motor=motor, load=LOAD)["demand"]["brake"]
    paired = ask(*halves, function="clutch_brake", motor=motor, load=LOAD)["demand"]["brake"]
    assert (alone["load_inertia_kgm2"], paired["load_inertia_kgm2"]) == approx((0.148, 0.048))


def test_dynamic_torque_stands_in_for_static_with_a_note():
    candidate = only(unit(without=["static_torque"]), load={"torque": 10})
    assert checks(candidate)["static_torque"]["capacity"] == 40
    assert any("stands in" in note for note in candidate["clutch"]["notes"])
    assert any("taken as constant" in note for note in candidate["clutch"]["notes"])


@pytest.mark.parametrize(("share", "status"), [(0.99, "pass"), (1.01, "unknown")])
def test_work_to_readjust_can_pass_a_life_but_not_fail_it(share, status):
    worn = unit(without=["total_work"], work_to_readjust=1e8)
    candidate = only(worn, load=LOAD, life_factor=2, require={"life": share * 1e8 / (2 * KINETIC)})
    assert statuses(candidate)["life"] == status


@pytest.mark.parametrize(
    ("life", "cycles"),
    [
        ("2 million", 2e6),
        ("500 h", 60_000),
        ("10 days", 9600),
        ("6 months", 120_000),
        ("2 years", 480_000),
    ],
)
def test_life_as_a_count_or_a_duration(life, cycles):
    duty = {"rate": 2, "hours_per_day": 8, "days_per_year": 250}
    assert checks(only(unit(), load=LOAD, duty=duty, require={"life": life}))["life"][
        "demand"
    ] == approx(cycles)


def test_no_load_inertia_is_not_taken_for_none():
    assert only(unit(), motor={"power": 1})["verdict"] == "pass"
    candidate = only(unit(), motor={"power": 1}, duty={"rate": 1})
    assert checks(candidate)["heat"]["missing"] == ["load.inertia"]


@pytest.mark.parametrize(
    ("mounting", "inertia", "capacity"),
    [("armature_on_driver", 0.051, 250), ("armature_on_load", 0.049, 130)],
)
def test_mounting_picks_the_inertia_and_the_cooling(mounting, inertia, capacity):
    clutch = unit(inertia_rotor=0.003, inertia_armature=0.001)
    found = results(
        only(clutch, load=LOAD, mounting=mounting, duty={"rate": 1, "rotating_fraction": 0.2})
    )
    assert (found["inertia_kgm2"], found["heat_capacity_w"]) == approx((inertia, capacity))


def test_a_spring_applied_brake_is_limited_by_its_energy_and_transition_rate():
    brake = unit(
        "brake", family="spring_applied", without=["heat_dissipation"], transition_rate=0.5
    )
    candidate = only(brake, load=LOAD, duty={"rate": 2})
    assert checks(candidate)["heat"]["capacity"] == approx(20_000 * (1 - math.exp(-0.25)) / 30)
    assert results(candidate)["max_rate_per_min"] == approx(-0.5 / math.log(1 - KINETIC / 20_000))


@pytest.mark.parametrize(
    ("role", "torque"), [("clutch", 0), ("clutch", 25), ("brake", 10), ("brake", -15)]
)
@pytest.mark.parametrize(
    ("result", "group", "key"),
    [("max_load_inertia_kgm2", "load", "inertia"), ("max_rate_per_min", "duty", "rate")],
)
def test_an_inverse_answer_is_where_the_heat_check_turns(role, torque, result, group, key):
    application = {"load": LOAD | {"torque": torque}, "duty": {"rate": 3}}
    limit = results(only(unit(role), **application))[result]
    for factor, status in ((1, "pass"), (1.001, "fail")):
        application[group][key] = limit * factor
        assert statuses(only(unit(role), **application))["heat"] == status


def test_a_pair_carries_both_inertias_shares_the_cycle_and_lives_as_its_weaker_half():
    pair = unit("clutch", "C", set="1"), unit("brake", "B", set="1", inertia=0.01, total_work=3e8)
    candidate = only(*pair, function="clutch_brake", load={"inertia": 0.038}, duty={"rate": 10})
    assert candidate["life_cycles"] == approx(3e8 / (1.5 * KINETIC))
    one_slip = 0.04 + (0.05 * OMEGA + 40 * 0.06 / 2) / 40
    assert checks(candidate, "brake")["cycle"]["demand"] == approx(2 * one_slip)


def test_a_pair_names_the_half_whose_inertia_is_missing():
    pair = unit("clutch", "C", set="1"), unit("brake", "B", set="1", without=["inertia"])
    candidate = only(*pair, function="clutch_brake", load=LOAD)
    assert checks(candidate, "clutch")["energy"]["missing"] == ["brake.inertia"]
    assert checks(candidate, "brake")["energy"]["missing"] == ["inertia"]


def test_pairs_are_sets_of_one_maker_and_combined_units():
    rows = [unit("clutch", "C", set="1"), unit("clutch", "loose"), unit("brake", "also loose")]
    rows += [unit("brake", name, set="1") for name in ("B1", "B2")]
    rows += [
        unit("brake", "foreign", set="1", maker="Other fictional"),
        unit("brake", "B3", set="2"),
    ]
    rows += [unit(role, "CB", set="1") for role in ("clutch", "brake")]
    answer = ask(*rows, function="clutch_brake", load=LOAD)
    pairs = [(c["clutch"]["model"], c["brake"]["model"]) for c in answer["candidates"]]
    assert pairs == [("C", "B1"), ("C", "B2"), ("CB", "CB")]


def test_a_combined_unit_carries_its_other_half_even_alone():
    assert results(only(unit("clutch"), unit("brake"), load=LOAD))["inertia_kgm2"] == approx(0.052)


@pytest.mark.parametrize(("setting", "status"), [(16, "pass"), (17, "fail")])
def test_torque_limiter(setting, status):
    slip = {"torque": setting, "time": 2}
    found = checks(only(unit(), function="torque_limiter", slip=slip, duty={"rate": 0.5}))
    assert (found["slip_torque"]["status"], found["slip_torque"]["capacity"]) == (
        status,
        approx(50 / 3),
    )
    assert found["energy"]["demand"] == approx(OMEGA * setting * 2)
    assert found["heat"]["demand"] == approx(OMEGA * setting * 2 / 120)


def test_friction_tolerance_checks_each_rule_at_its_own_worse_end():
    candidate = only(
        unit("brake"),
        motor={"power": 1},
        load=LOAD | {"torque": 10},
        require={"stop_time": 1},
        friction_tolerance="10 %",
    )
    found = checks(candidate)
    assert found["static_torque"]["capacity"] == approx(45)
    assert found["time"]["demand"] == approx(0.04 + (0.05 * OMEGA + 36 * 0.03) / 46)
    assert found["energy"]["demand"] == results(candidate)["energy_j"] == approx(KINETIC * 44 / 54)
    assert (found["time"]["friction_factor"], found["energy"]["friction_factor"]) == approx(
        (0.9, 1.1)
    )


@pytest.mark.parametrize(("torque", "verdict"), [(12.7, "pass"), (12.8, "fail")])
def test_no_clutch_passes_where_the_load_stalls_the_motor(torque, verdict):
    """1 kW at 1500 r/min is 6.37 N·m, and twice that is 12.73."""
    motor = {"power": 1, "peak_torque_ratio": 2}
    assert only(unit(), motor=motor, load=LOAD | {"torque": torque})["verdict"] == verdict


def test_a_geared_machine_without_its_motors_inertia_is_warned_of():
    table = {"kind": "rotary", "inertia": 10, "ratio": 20}
    assert "motor.inertia is not given" in ask(unit("brake"), mechanism=table)["warnings"][0]
    assert ask(unit("brake"), mechanism=table, motor={"inertia": 0.01})["warnings"] == []


def test_what_is_required_of_a_brake_at_rest_is_unchecked():
    holding = {"engagement": "at_rest", "load": {"torque": 5}}
    assert ask(unit("brake"), **holding)["unchecked"] == []
    answer = ask(unit("brake"), **holding, require={"stop_time": 1, "life": 1000})
    assert answer["unchecked"] == ["time", "life"]
