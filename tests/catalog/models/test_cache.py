"""The arrays follow edits made anywhere, and always equal a whole rebuild."""

import random
from contextlib import closing, suppress

import pytest

from catalog.database import Database
from catalog.errors import ConflictError
from catalog.models import arrays, editing, store
from catalog.models.documents import ModelBody
from catalog.models.undo import undo
from catalog.models.upkeep.deleting import delete_model
from catalog.storage.backup import back_up, restore
from selector.quantities.fields import read
from tests.support.fictional import MAKER
from tests.support.same_tables import assert_same_tables

ANY_REVISION = [str(number) for number in range(200)]
build_table = arrays.build_table


@pytest.fixture
def rebuilds(monkeypatch):
    counted = []
    monkeypatch.setattr(arrays, "build_table", lambda c: counted.append(1) or build_table(c))
    return counted


@pytest.fixture
def elsewhere(database_url):
    with closing(Database(database_url)) as other:
        other.table()
        yield other


def assert_is_current(database):
    with database.snapshot() as (connection, table):
        assert_same_tables(table, build_table(connection))


def edit(database, model_id, **body):
    editing.change_model(database, model_id, read(ModelBody, body), ANY_REVISION, "test")


def change_something(database, chance, step):
    with database.reading() as connection:
        model_id = chance.choice([id_ for id_ in store.all_ids(connection) if not 9 < id_ < 224])
    values = {"family": "dry_plate", "set": chance.choice("12"), "max_speed": step + 1}
    curve = [{"speed": speed, "dynamic_torque": step + 1} for speed in (0, 100 + step)]
    half = {chance.choice(["clutch", "brake"]): values | {"dynamic_torque_curve": curve}}
    new = read(ModelBody, {"maker": MAKER, "model": f"N{step}", "ratings": half})
    chance.choice(
        [
            lambda: editing.create_model(database, new, "test"),
            lambda: edit(database, model_id, ratings=half),
            lambda: edit(database, model_id, maker=MAKER, model=f"R{-step}"),
            lambda: edit(database, model_id, status="discontinued"),
            lambda: delete_model(database, model_id, None, "test"),
            lambda: step and undo(database, database.revision(), "test"),
        ]
    )()


def test_any_run_of_edits_is_followed_without_a_rebuild(database, elsewhere, rebuilds):
    chance = random.Random(1)
    for step in range(30):
        with suppress(ConflictError):
            change_something(database, chance, step)
        if step % 3 != 1:
            assert_is_current(elsewhere)
    assert database.revision() > 25
    assert rebuilds == []


def test_a_restore_is_followed_and_so_are_the_edits_after_it(
    database, elsewhere, rebuilds, tmp_path
):
    back_up(database, tmp_path / "backup")
    edit(database, 1, model="Lost with the restore")
    assert_is_current(elsewhere)
    restore(database, tmp_path / "backup")
    assert_is_current(elsewhere)
    rebuilds.clear()
    edit(database, 4, status="discontinued")
    assert_is_current(elsewhere)
    assert rebuilds == []


def test_many_changes_are_met_by_a_rebuild(database, elsewhere, rebuilds, monkeypatch):
    monkeypatch.setattr(store, "MOST_FOLLOWED", 1)
    for model_id in (1, 2):
        edit(database, model_id, status="discontinued")
    assert_is_current(elsewhere)
    assert rebuilds == [1]
