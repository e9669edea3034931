"""A table with a few models changed is the table that a whole rebuild gives."""

import random

import numpy as np
import pytest

from selector.products.ratings import FAMILY_NAMES, RATINGS, ROLES
from selector.products.table import CatalogTable
from tests.support.fictional import unit
from tests.support.same_tables import assert_same_tables


def random_model(chance, model_id):
    names = {"maker": chance.choice("aAbc"), "model": chance.choice("xXyYz") + chance.choice("12")}
    rows = []
    for role in chance.choice([["clutch"], ["brake"], ["clutch"], ["brake"], ROLES]):
        row = {"id": model_id, "role": role, "family": chance.choice(FAMILY_NAMES), **names}
        row["set"] = chance.choice([None, "1", "2"])
        share = chance.choice([0, 0.3, 1])
        for name, rating in RATINGS.items():
            if chance.random() < share:
                speeds = sorted(chance.sample(range(0, 4000, 500), chance.randint(1, 4)))
                is_curve = rating.is_curve and chance.random() < 0.6
                curve = [[speed, chance.randint(1, 9)] for speed in speeds]
                row[name] = curve if is_curve else chance.randint(1, 9)
        rows.append(row)
    return rows


def built(models):
    return CatalogTable.from_rows(row for id_ in sorted(models) for row in models[id_])


@pytest.mark.parametrize("seed", range(25))
def test_changing_a_few_models_equals_a_whole_rebuild(seed):
    chance = random.Random(seed)
    models = {id_: random_model(chance, id_) for id_ in chance.sample(range(1, 20), seed % 13)}
    table = first = built(models)
    first_models = dict(models)
    for _ in range(6):
        removed = chance.sample(range(1, 20), chance.choice([0, 0, 1, 5]))
        ids = chance.sample(range(1, 20), chance.choice([0, 1, 1, 3]))
        changed = {id_: random_model(chance, id_) for id_ in ids}
        if models and chance.random() < 0.5:
            id_ = chance.choice(sorted(models))
            name = chance.choice(["static_torque", "dynamic_torque", "inertia", "max_speed"])
            changed = {id_: [row | {name: chance.randint(1, 9)} for row in models[id_]]}
        models = {id_: rows for id_, rows in models.items() if id_ not in removed} | changed
        table = table.with_models([row for rows in changed.values() for row in rows], removed)
        assert_same_tables(table, built(models))
    assert_same_tables(first, built(first_models))


@pytest.mark.parametrize("seed", range(10))
def test_a_row_reads_back_as_it_was_given(seed):
    rows = random_model(random.Random(seed), 7)
    table = CatalogTable.from_rows(rows)
    for row in rows:
        assert table.units(row["role"]).row(0) == {k: v for k, v in row.items() if v is not None}


def test_what_does_not_change_is_shared_and_nothing_can_be_written():
    table = CatalogTable.from_rows([unit(model="A"), unit(model="B"), unit("brake", model="C")])
    changed = table.with_models([unit(model="B", id=2, max_speed=10)])
    old, new = table.units("clutch"), changed.units("clutch")
    assert changed.units("brake") is table.units("brake")
    assert new.columns["static_torque"] is old.columns["static_torque"]
    assert np.allclose(new.columns["max_speed"] * 30 / np.pi, [3000, 10])
    assert not any(column.flags.writeable for column in new.columns.values())


def test_curves_give_the_same_in_whatever_order_speeds_are_asked():
    chance = random.Random(1)
    speeds = [sorted(chance.sample(range(100, 3000, 100), 3)) for _ in range(5)]
    rows = [
        unit(model=str(at), dynamic_torque=list(zip(at, (9, 4, 6), strict=True))) for at in speeds
    ]
    curves = CatalogTable.from_rows(rows).units("clutch").curves["dynamic_torque"]
    for rpm in chance.choices(range(0, 3100, 50), k=300):
        expected = [np.interp(rpm, at, (9, 4, 6), right=np.nan) for at in speeds]
        np.testing.assert_allclose(curves.at(rpm * np.pi / 30), expected)
