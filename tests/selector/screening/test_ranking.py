"""Order, filters, costs and consolidation."""

import numpy as np
import pytest

from selector.consolidation import consolidate
from selector.engine import select
from selector.errors import InputError
from selector.products.table import CatalogTable
from selector.screening.costs import Quotes
from tests.benchmarks import generated, model_by_model
from tests.support.fictional import RPM, ask, order, unit

# 1000 J an engagement, so that a life is the total work over 1500.
LOAD = {"inertia": 2000 / (1500 * RPM) ** 2, "inertia_includes_unit": True, "torque": 0}
ROWS = (
    unit(
        model="large", static_torque=90, dynamic_torque=80, total_work=1.5e8 * 1.3, max_energy=1100
    ),
    unit(
        model="medium", static_torque=60, dynamic_torque=50, total_work=1.5e8 * 1.2, max_speed=9000
    ),
    unit(model="small", static_torque=30, dynamic_torque=25, total_work=1.5e8 * 1.1),
    unit(model="largest", static_torque=200, dynamic_torque=70, total_work=1.5e8 * 9),
    unit(
        model="doubtful",
        static_torque=10,
        dynamic_torque=9,
        without=["max_speed", "heat_dissipation"],
    ),
)


@pytest.mark.parametrize(
    ("application", "expected"),
    [
        ({}, ["small", "medium", "large", "largest"]),
        ({"require": {"life": 1e5}}, ["large", "largest", "medium", "small"]),
        ({"require": {"life": 1e5}, "rank_by": "size"}, ["small", "medium", "large", "largest"]),
        ({"rank_by": "life"}, ["largest", "large", "medium", "small"]),
        ({"rank_by": "time"}, ["large", "largest", "medium", "small"]),
        ({"rank_by": "margin"}, ["medium", "largest", "small", "large"]),
    ],
)
@pytest.mark.parametrize("limit", [1, 3, 20])
def test_rankings_put_passes_before_the_unverified(application, expected, limit):
    answer = ask(*ROWS, load=LOAD, limit=limit, **application)
    assert order(answer) == [*expected, "doubtful"][:limit]
    assert [c["rank"] for c in answer["candidates"]] == [1, 2, 3, 4, 5][:limit]
    assert answer["counts"] == {"pass": 4, "unverified": 1, "fail": 0}


def test_the_nearest_miss_comes_first_and_says_what_would_pass():
    answer = ask(*ROWS, load={"peak_torque": 250}, limit=2)
    assert order(answer, "rejected") == ["largest", "large"]
    assert answer["rejected"][0]["margin"] == pytest.approx(-0.2)
    assert "at most 200 N·m" in answer["rejected"][0]["clutch"]["checks"][0]["remedy"]


def test_filters_ignore_letter_case_and_tell_of_a_name_that_matches_nothing():
    answer = ask(*ROWS, load=LOAD, filter={"model": ["SMALL", "medum"]})
    assert order(answer) == ["small"]
    assert "Did you mean 'medium'" in answer["warnings"][0]


@pytest.mark.parametrize(
    "wanted",
    [
        {"coil_voltage": "24 V"},
        {"bore": "1 in"},
        {"max_mass": "5 lb"},
        {"max_outer_diameter": "100 mm"},
    ],
)
def test_size_filters_pass_only_what_is_known_to_fit(wanted):
    fits = {
        "coil_voltage": 24,
        "bore_min": 0.02,
        "bore_max": 0.0254,
        "mass": 2,
        "outer_diameter": 0.1,
    }
    other = {
        "coil_voltage": 90,
        "bore_min": 0.03,
        "bore_max": 0.05,
        "mass": 3,
        "outer_diameter": 0.11,
    }
    rows = unit(model="fits", **fits), unit(model="other", **other), unit(model="silent")
    assert order(ask(*rows, load=LOAD, filter=wanted)) == ["fits"]


def test_naming_one_half_of_a_pair_leaves_the_other_free():
    rows = [unit(role, f"{role}{size}", set=size) for role in ("clutch", "brake") for size in "12"]
    assert order(ask(*rows, function="clutch_brake", load=LOAD, filter={"model": "brake2"})) == [
        "clutch2"
    ]


def priced(**application):
    """Fictional prices for large, medium and largest."""
    prices, days = np.array([100.0, 80, 250]), np.array([30, 5, np.nan])
    quotes = Quotes(np.array([1, 2, 4]), prices, days, "EUR", lambda id_: None)
    request = {"function": "clutch", "speed": 1500, "load": LOAD, **application}
    return select(request, CatalogTable.from_rows(ROWS[:4]), lambda _: quotes)


def test_price_rankings_put_the_unpriced_last():
    assert order(priced(rank_by="price")) == ["medium", "large", "largest", "small"]
    answer = priced(rank_by="lifetime_cost", service_period=3.7e5, quantity=2)
    assert order(answer) == ["largest", "large", "medium", "small"]
    assert [c["cost"]["lifetime"] for c in answer["candidates"]] == [500, 600, 640, None]


def test_price_and_lead_time_filters():
    assert order(priced(filter={"max_price": 100})) == ["medium", "large"]
    assert order(priced(filter={"max_lead_time": "2 weeks"})) == ["medium"]


def test_without_prices_nothing_is_ranked_by_them():
    with pytest.raises(InputError, match="rank_by: This needs prices"):
        ask(*ROWS, load=LOAD, rank_by="price")


def needing(torque, speed=100):
    return {"function": "clutch", "speed": speed, "load": {"peak_torque": torque}}


SIZES = CatalogTable.from_rows(
    unit(model=f"T{torque}", static_torque=torque, max_speed=speed)
    for torque, speed in ((10, 6000), (20, 5000), (40, 4000), (80, 2000), (160, 2000))
)


def test_consolidation_takes_the_fewest_and_then_the_smallest_models():
    plant = [needing(9), needing(9, 4500), needing(15), needing(70), needing(999), needing(0)]
    merged = consolidate(plant, SIZES)
    assert {m["model"]: m["applications"] for m in merged["models"]} == {
        "T10": [0, 1],
        "T80": [2, 3],
    }
    assert [a["oversize"] for a in merged["assignments"]] == [1, 1, 4, 1]
    assert (merged["models_before"], merged["mean_oversize"], merged["uncovered"]) == (
        3,
        1.75,
        [4, 5],
    )


def test_consolidation_keeps_to_the_permitted_oversize():
    merged = consolidate([needing(9), needing(15), needing(70)], SIZES, max_oversize=2)
    assert [m["model"] for m in merged["models"]] == ["T20", "T80"]


def test_every_consolidated_choice_passes_by_a_plain_loop_too():
    rows, plant = generated.catalog_rows(300), generated.applications(80)
    merged = consolidate(plant, CatalogTable.from_rows(rows))
    assert len(merged["models"]) < merged["models_before"] / 2
    for assignment in merged["assignments"]:
        application, candidate = plant[assignment["application"]], assignment["candidate"]
        assert candidate["verdict"] == "pass"
        if model_by_model.covers(application):
            role = application["function"]
            assert model_by_model.verdicts(rows, application)[candidate[role]["model"]] == "pass"


def test_of_brakes_that_cannot_stop_the_load_the_largest_is_the_nearest_miss():
    rows = [unit("brake", f"B{t}", static_torque=t, dynamic_torque=t) for t in (5, 80, 20)]
    answer = ask(*rows, load={"inertia": 1, "torque": -100}, require={"stop_time": 1})
    assert order(answer, "rejected") == ["B80", "B20", "B5"]


def test_a_unit_rated_below_the_need_is_neither_first_nor_the_smaller_one():
    def rated_slowly(model, torque):
        return unit("brake", model, ["static_torque"], dynamic_torque=[(100, torque)])

    rows = rated_slowly("tiny", 0.5), rated_slowly("likely", 6), unit("brake", "large")
    # 0.025 kg·m² from 1500 r/min in 1 s takes 3.9 N·m.
    duty = {"load": {"inertia": 0.025}, "require": {"stop_time": 1}}
    answer = ask(*rows, **duty)
    assert order(answer) == ["large", "likely", "tiny"]
    assert answer["smaller_unverified"]["brake"]["model"] == "likely"
    assert order(ask(*rows, **duty, rank_by="size")) == ["large", "tiny", "likely"]
