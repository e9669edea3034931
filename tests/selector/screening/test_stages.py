"""The short cuts that a large pool takes change no answer."""

import random
from collections import Counter

import pytest

from selector.engine import select, select_many
from selector.products import views
from selector.products.table import CatalogTable
from selector.screening import ranking, rules, stages
from tests.support import drawn
from tests.support.fictional import unit

RANKS = ["recommended", "recommended", "life", "time", "margin", "fit"]


def drawn_table(chance):
    whole = [
        drawn.model(chance, role, f"{role[0]}{n}")
        for n in range(400)
        for role in ("clutch", "brake")
    ]
    return CatalogTable.from_rows(
        drawn.without(row, chance.sample(drawn.BLANKED, chance.choice([0, 0, 1]))) for row in whole
    )


def drawn_requests(chance):
    requests = [
        drawn.application(chance) | {"limit": 8, "rank_by": chance.choice(RANKS)} for _ in range(18)
    ]
    return requests + [request | {"speed": request["speed"] * 0.8} for request in requests[:6]]


@pytest.mark.parametrize("lot", range(3))
def test_bounds_and_the_full_motion_give_the_same_answer(lot, monkeypatch):
    chance = random.Random(lot)
    table, requests = drawn_table(chance), drawn_requests(chance)
    monkeypatch.setattr(stages, "MOST_UNSIFTED", [1000, 300, 300][lot])
    monkeypatch.setattr(stages, "_MOST_KEPT", [200_000, 200_000, 500][lot])
    by_bounds = select_many(requests, table)
    monkeypatch.setattr(stages, "MOST_IN_FULL", 1000)
    monkeypatch.setattr(stages, "MOST_UNSIFTED", 1000)
    for request, answer in zip(requests, by_bounds, strict=True):
        full = select(request, table)
        assert answer["counts"] == full["counts"], request
        assert answer["candidates"] == full["candidates"], request
        for miss, nearest in zip(answer["rejected"], full["rejected"], strict=True):
            assert 1 + (miss["margin"] or -1) >= 0.9 * (1 + (nearest["margin"] or -1)), request


@pytest.mark.parametrize("lot", range(2))
def test_sifting_keeps_the_candidates_and_the_nearest_misses(lot, monkeypatch):
    chance = random.Random(lot)
    table = drawn_table(chance)
    requests = [
        each | {"safety_factor": chance.choice([1.2, 5])} for each in drawn_requests(chance)
    ]
    unsifted = [select(request, table) for request in requests]
    monkeypatch.setattr(stages, "MOST_UNSIFTED", 300)
    monkeypatch.setattr(stages, "_MOST_LEFT", 1)
    monkeypatch.setattr(views, "_FEW", 0)
    monkeypatch.setattr(ranking, "_LOOKED_THROUGH", 7)
    assert [select(request, table) for request in requests] == unsifted
    assert select_many(requests, table) == unsifted


def test_a_narrow_miss_that_also_stalls_on_its_curve_is_not_the_nearest():
    # The demand is 80 N·m, and the load pulls with 40 N·m.
    brake = {"family": "spring_applied", "dynamic_torque": 70, "max_energy": 1e6}
    rows = [unit("brake", model=f"B{n}", static_torque=100, **brake) for n in range(200)]
    rows.append(unit("brake", model="Near", static_torque=78, **brake))
    dip = {"dynamic_torque": [(0, 70), (700, 30), (1400, 70), (3000, 70)]}
    rows.append(unit("brake", model="Far", static_torque=79.5, **brake | dip))
    request = {"function": "brake", "speed": 1450, "safety_factor": 2, "limit": 1}
    request["load"] = {"inertia": 0.1, "torque": -40}
    [miss] = select(request, CatalogTable.from_rows(rows))["rejected"]
    assert (miss["brake"]["model"], miss["margin"]) == ("Near", pytest.approx(78 / 80 - 1))


def test_a_dip_below_the_load_fails_a_brake_that_lacks_its_rise_time():
    # At 500 r/min the first gives 15 N·m, and the load pulls with 20 N·m.
    rows = [
        unit(
            "brake",
            without=["rise_time"],
            model=f"B{n}",
            family="spring_applied",
            dynamic_torque=[(100, 40), (500, 30 if n else 15), (6000, 40)],
        )
        for n in range(stages.MOST_IN_FULL + 1)
    ]
    request = {"function": "brake", "speed": 1500, "safety_factor": 1.2}
    answer = select(
        request | {"load": {"inertia": 0.02, "torque": -20}}, CatalogTable.from_rows(rows)
    )
    assert answer["counts"] == {"pass": 0, "unverified": stages.MOST_IN_FULL, "fail": 1}


@pytest.mark.parametrize(("dip", "verdict"), [(2, "fail"), (4.5, "unverified"), (30, "pass")])
def test_a_cycle_has_no_room_to_spare_where_a_dip_in_the_curve_takes_it(dip, verdict):
    # At 40 N·m the start takes 0.8 s of a 6 s cycle. Below 1000 r/min alone, J·ω/T is 10.6 s at
    # 2 N·m. At 4.5 N·m the whole start takes 5.4 s, which leaves less than the second of room.
    rows = [
        unit(
            without=["rise_time"],
            model=f"C{n}",
            heat_dissipation=1000,
            dynamic_torque=[(100, 40 if n else dip), (1000, 40 if n else dip), (1500, 40)],
        )
        for n in range(stages.MOST_IN_FULL + 1)
    ]
    request = {"function": "clutch", "speed": 1500, "safety_factor": 1.2, "duty": {"rate": 10}}
    request |= {"load": {"inertia": 0.2}, "rank_by": "fit"}
    answer = select(request, CatalogTable.from_rows(rows))
    expected = Counter({"pass": stages.MOST_IN_FULL}) + Counter([verdict])
    assert +Counter(answer["counts"]) == expected


def test_every_running_family_checks_the_cycle_as_screening_a_pair_assumes():
    running = [family for family in rules.FAMILIES.values() if "running" in family.serves]
    assert running
    assert all(rules.cycle in family.rules for family in running)
