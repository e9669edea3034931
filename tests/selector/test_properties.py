"""What must hold for any application and any ratings."""

import json
import math

from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.models.demo import demo_rows
from selector.engine import select
from selector.errors import InputError
from selector.products.table import CatalogTable
from selector.report.answer import halves
from tests.support.fictional import RATED, RPM, only, statuses, unit

DEMO = CatalogTable.from_rows(row.values for row in demo_rows().rows)
GRAVITY, POUND, FOOT = 9.80665, 0.45359237, 0.3048


def spread(low, high):
    return st.floats(math.log10(low), math.log10(high)).map(lambda power: 10**power)


def numbers(answer):
    return [
        (
            half["model"],
            check["rule"],
            check["status"],
            check["demand"] and f"{check['demand']:.6g}",
        )
        for candidate in answer["candidates"] + answer["rejected"]
        for half in halves(candidate).values()
        for check in half["checks"]
    ]


@settings(max_examples=25)
@given(
    st.sampled_from(["clutch", "brake", "clutch_brake"]),
    spread(100, 4000),
    spread(0.1, 20),
    spread(1e-4, 1),
    st.integers(-20, 20),
    spread(0.1, 30),
)
def test_the_answer_is_the_same_in_any_units(function, speed, power, inertia, torque, rate):
    def asked(speed, power, inertia, torque, rate):
        load = {"inertia": inertia, "torque": torque}
        request = {"speed": speed, "motor": {"power": power}, "load": load, "duty": {"rate": rate}}
        return select(request | {"function": function, "require": {"life": 1e5}}, DEMO)

    metric = asked(speed, power, inertia, torque, rate)
    american = asked(
        f"{speed} RPM",
        f"{power * 1000 / (550 * FOOT * POUND * GRAVITY)} hp",
        f"{inertia / (POUND * FOOT**2)} lb-ft^2",
        f"{torque / (POUND * GRAVITY * FOOT)} ft-lbs",
        f"{rate * 60}/h",
    )
    gravitational = asked(
        f"{speed * RPM} rad/s",
        f"{power * 1000 / (75 * GRAVITY)} PS",
        f"{4 * inertia} kgf·m²",
        f"{torque / GRAVITY} kgf·m",
        f"{rate} min⁻¹",
    )
    assert numbers(american) == numbers(metric) == numbers(gravitational)
    assert american["counts"] == metric["counts"] == gravitational["counts"]


DUTIES = st.fixed_dictionaries(
    {
        "speed": spread(50, 4000),
        "load": st.fixed_dictionaries(
            {
                "inertia": spread(1e-5, 3),
                "torque": st.sampled_from([0, 2, 15, 38, 45, -2, -15, -38, -45]),
            }
        ),
        "safety_factor": st.just(1),
        "duty": st.fixed_dictionaries({"rate": spread(0.1, 200)}),
        "friction_tolerance": st.sampled_from([None, 0.1]),
    }
)


@settings(max_examples=300)
@given(
    st.sampled_from(["clutch", "brake"]),
    DUTIES,
    spread(0.05, 5),
    spread(1e3, 1e8),
    st.sets(st.sampled_from(list(RATED)), min_size=1, max_size=3),
)
def test_taking_ratings_away_never_reverses_a_check(role, duty, time, life, taken):
    duty["require"] = {"engage_time" if role == "clutch" else "stop_time": time, "life": life}
    known = statuses(only(unit(role), **duty))
    for rule, status in statuses(only(unit(role, without=taken), **duty)).items():
        # The dynamic torque that stands in for a static one is lower, and may fail in its place.
        is_stand_in = rule == "static_torque" and "static_torque" in taken and status == "fail"
        assert status in (known[rule], "unknown") or is_stand_in, (rule, known)


EXTREME = st.sampled_from([1e-14, 1e-6, 1, 1750, 1e7, 1e12])


def some_of(**fields):
    return st.fixed_dictionaries({}, optional=fields)


@settings(max_examples=300)
@given(
    st.sampled_from(["clutch", "brake", "clutch_brake", "torque_limiter"]),
    EXTREME,
    some_of(inertia=EXTREME, torque=EXTREME | EXTREME.map(lambda value: -value)),
    some_of(
        engagement=st.sampled_from(["running", "at_rest"]),
        motor=st.fixed_dictionaries({"power": EXTREME}),
        duty=some_of(rate=EXTREME, rotating_fraction=st.sampled_from([0, 0.5, 1])),
        require=some_of(life=EXTREME),
        oil=st.fixed_dictionaries(
            {"flow": EXTREME, "temperature": st.sampled_from([-60, 80, 300])}
        ),
        friction_tolerance=st.sampled_from([0, 0.1, 0.999999]),
        rank_by=st.sampled_from(["size", "life", "time", "margin"]),
        driveline=st.builds(lambda ratio: [{"kind": "gear", "ratio": ratio}], EXTREME),
    ),
    some_of(torque=EXTREME, time=EXTREME),
)
def test_any_application_is_answered_in_plain_numbers_or_refused_by_field(
    function, speed, load, more, slip
):
    request = {"function": function, "speed": speed, "load": load, "limit": 60, **more}
    try:
        answer = select(request | ({"slip": slip} if function == "torque_limiter" else {}), DEMO)
    except InputError as error:
        faults = error.faults
    else:
        faults, text = (), json.dumps(answer, allow_nan=False)
        assert " inf " not in text
        assert " nan " not in text
        explained = [
            candidate["verdict"] for candidate in answer["candidates"] + answer["rejected"]
        ]
        assert {name: explained.count(name) for name in answer["counts"]} == answer["counts"]
    assert all(fault.field for fault in faults)
