"""A missing rating earns nothing, and what an unknown check asks for does settle it."""

import random

import pytest

from selector.engine import select
from selector.products.table import CatalogTable
from selector.report import sentences
from selector.report.answer import halves, model_names
from tests.support import drawn
from tests.support.drawn import BLANKED, without
from tests.support.fictional import checks, only, unit


def by_name(request, rows):
    answer = select(request, CatalogTable.from_rows(rows))
    return {model_names(each): each for each in answer["candidates"] + answer["rejected"]}


def failed_rules(candidate):
    return {rule for rule, check in checks(candidate).items() if check["status"] == "fail"}


@pytest.mark.parametrize("lot", range(4))
def test_blanking_a_rating_never_turns_a_fail_into_a_pass_nor_the_reverse(lot):
    chance, fails = random.Random(lot), 0
    for _ in range(15):
        request = drawn.application(chance, chance.choice(["clutch", "brake"]))
        rows = [drawn.model(chance, request["function"], f"M{n}") for n in range(12)]
        blanked = [
            without(row, {name}, f"{row['model']} {name}") for row in rows for name in BLANKED
        ]
        found = by_name(request, rows + blanked)
        for row in rows:
            whole = found[row["model"]]
            fails += whole["verdict"] == "fail"
            for name in BLANKED:
                verdict = found[f"{row['model']} {name}"]["verdict"]
                assert (
                    verdict != "pass"
                    or whole["verdict"] == "pass"
                    or (
                        # A stated exception: a slip that was too long for the heat rating.
                        whole["verdict"] == "unverified" and "max_slip_time" in row
                    )
                ), (request, row, name, failed_rules(whole))
                # Dynamic torque that stands in for the static one decides both ways.
                assert verdict != "fail" or whole["verdict"] != "pass" or name == "static_torque", (
                    request,
                    row,
                    name,
                )
    assert fails > 40


def with_needs(rows, candidate):
    """The candidate's rows, with each rating that it needs at its limit."""
    own = {role: dict(rows[half["model"]]) for role, half in halves(candidate).items()}
    for role, half in halves(candidate).items():
        for need in sentences.needs_of(half):
            other, _, name = need["rating"].rpartition(".")
            row, name = (
                own[other or role],
                name.replace("inertia_rotor", "inertia").replace("inertia_armature", "inertia"),
            )
            value = need.get("at_least", need.get("at_most"))
            earlier = row.get(name) if row.get(f"needed {name}") else value
            row |= {
                name: (max if "at_least" in need else min)(earlier, value),
                f"needed {name}": True,
            }
    return list(own.values())


@pytest.mark.parametrize("lot", range(4))
def test_the_values_in_needs_give_a_pass(lot):
    chance, settled, unsettled = random.Random(lot), 0, 0
    for _ in range(12):
        request = drawn.application(chance)
        whole = [
            drawn.model(chance, role, f"{role[0]}{n}")
            for n in range(10)
            for role in ("clutch", "brake")
        ]
        rows = {
            row["model"]: without(row, chance.sample(BLANKED, chance.randint(1, 3)))
            for row in whole
        }
        mended = []
        for candidate in by_name(request, rows.values()).values():
            if candidate["verdict"] == "unverified":
                unknown = [
                    c
                    for half in halves(candidate).values()
                    for c in half["checks"]
                    if c["status"] == "unknown"
                ]
                is_settled = all(check["needs"] for check in unknown)
                settled, unsettled = settled + is_settled, unsettled + (not is_settled)
                mended += with_needs(rows, candidate) if is_settled else []
        for name, candidate in by_name(request, mended).items():
            assert candidate["verdict"] == "pass", (request, name, mended)
    # No values pass where what is known already rules them all out together.
    assert settled > 20
    assert unsettled < 0.15 * settled


def test_one_missing_limit_is_the_demand_itself():
    check = checks(
        only(unit(without=["max_speed"], heat_dissipation=99), speed=1450, load={"torque": 5})
    )["speed"]
    assert check["needs"] == [{"rating": "max_speed", "at_least": 1450, "unit": "rpm"}]
    assert sentences.advice(check) == "It passes this if its maximum speed is at least 1450 r/min."


def test_one_missing_input_is_found_to_one_percent():
    # J·ω/Td + ta + tr/2 ≤ 1 s, with J 0.202, ω 157.08, ta 0.04 and tr 0.06.
    candidate = only(
        unit("brake", without=["dynamic_torque"]), load={"inertia": 0.2}, require={"stop_time": 1}
    )
    [need] = checks(candidate)["time"]["needs"]
    assert need["rating"] == "dynamic_torque"
    assert 34.12 <= need["at_least"] <= 34.12 * 1.01


def test_a_field_of_the_request_needs_no_rating():
    check = checks(only(unit(), load={"torque": 5}, duty={"rate": 5}))["heat"]
    assert (check["needs"], check["missing"]) == ([], ["load.inertia"])


def test_a_needed_dissipation_is_asked_at_a_speed_from_which_it_holds():
    roll = {
        "kind": "unwinder",
        "tension": 50,
        "velocity": 1,
        "roll_diameter": 0.75,
        "core_diameter": 0.1,
    }
    brake = unit("brake", family="powder", drag_torque=0.1, heat_dissipation=[(1800, 400)])
    [need] = checks(only(brake, speed=None, mechanism=roll))["heat"]["needs"]
    brake["heat_dissipation"].insert(0, (need["speed_rpm"], need["at_least"]))
    assert only(brake, speed=None, mechanism=roll)["verdict"] == "pass"


@pytest.mark.parametrize(("transition_rate", "asked"), [(0.5, []), (5, ["max_slip_time"])])
def test_a_longer_slip_time_is_asked_for_only_if_the_heat_would_pass(transition_rate, asked):
    # The heat is about 1100 W. At 6 a minute, the first rate permits 800 W and the second 5650 W.
    ratings = {"max_energy": 1e5, "transition_rate": transition_rate, "max_slip_time": 1}
    clutch = unit(without=["heat_dissipation"], dynamic_torque=30, **ratings)
    heat = checks(only(clutch, speed=1450, load={"inertia": 0.9, "torque": 2}, duty={"rate": 6}))
    assert [need["rating"] for need in heat["heat"]["needs"]] == asked


@pytest.mark.parametrize("torque", [90, [(0, 90), (1500, 80)]])
def test_the_needs_of_a_powder_limiter_past_its_curves_give_a_pass(torque):
    ratings = {"static_torque": 100, "torque_derating": [(0, 100), (1500, 80)]}
    clutch = unit(family="powder", dynamic_torque=torque, heat_dissipation=800, **ratings)
    request = {"function": "torque_limiter", "speed": 1750, "load": {"torque": 20}}
    request["slip"] = {"torque": 30, "time": 0.8}
    candidate = only(clutch, **request)
    assert candidate["verdict"] == "unverified"
    assert only(clutch, **request, supposed=supposing(candidate, 1))["verdict"] == "pass"


def test_a_needed_torque_brings_along_a_derating_that_ends_too_early():
    clutch = unit(without=["dynamic_torque"], torque_derating=[(500, 100), (1000, 60)])
    needs = checks(only(clutch, load={"inertia": 0.02}, require={"engage_time": 0.5}))["time"][
        "needs"
    ]
    assert {need["rating"]: need["speed_rpm"] for need in needs} == {
        "dynamic_torque": 1500,
        "torque_derating": 1500,
    }


def test_an_overhauling_load_past_a_clutchs_curve_is_asked_about():
    clutch = unit(dynamic_torque=[(100, 40), (1000, 30)])
    check = checks(
        only(clutch, load={"inertia": 0.025, "torque": -3.7}, require={"engage_time": 1})
    )["time"]
    assert (check["needs"][0]["rating"], check["needs"][0]["speed_rpm"]) == ("dynamic_torque", 1500)


def supposing(candidate, better):
    """Its needs as a designer would type them, each `better` times on the safe side."""
    [half] = halves(candidate).values()
    needs = sentences.needs_of(half)
    capped = {need["rating"] for need in needs if "at_most" in need}
    ratings = {}
    for need in sorted(needs, key=lambda need: "at_least" in need):
        name = need["rating"]
        if "at_most" in need:
            ratings[name] = need["at_most"] / better
        elif name in capped:
            ratings[name] = need["at_least"]
        else:
            at = f" @ {need['speed_rpm']} rpm" if "speed_rpm" in need else ""
            ratings[name + at] = need["at_least"] * better
    return [{"maker": half["maker"], "model": half["model"], "ratings": ratings}]


BELT = {"kind": "conveyor", "mass": 1000, "diameter": 0.2, "ratio": 15, "friction": 0.1}
HOIST = {"kind": "hoist", "mass": 250, "diameter": 0.2, "ratio": 30, "inertia": 4}


@pytest.mark.parametrize("better", [1, 1.2])
@pytest.mark.parametrize(
    ("curve", "application"),
    [
        (None, {"mechanism": BELT, "require": {"stop_time": 2, "max_deceleration": 1.5}}),
        (None, {"mechanism": BELT, "require": {"stop_time": 1}, "duty": {"rate": 2}}),
        ([(100, 30)], {"mechanism": BELT, "require": {"life": 1e5}}),
        (None, {"mechanism": HOIST, "require": {"stop_distance": 0.15}}),
    ],
)
def test_values_on_the_safe_side_of_the_needs_pass_too(curve, application, better):
    lacks = ["inertia", "pull_in_time", "rise_time", "max_energy", "heat_dissipation", "total_work"]
    brake = unit("brake", without=lacks, family="spring_applied", dynamic_torque=curve)
    brake = {name: value for name, value in brake.items() if value is not None}
    supposed = supposing(only(brake, **application), better)
    assert only(brake, **application, supposed=supposed)["verdict"] == "pass"
