"""The built-in ratings reach an existing database, and never overwrite its users' work."""

import gzip
import json
from contextlib import closing

import pytest
from click.testing import CliRunner

from api.cli import main
from catalog import builtin
from catalog.builtin import update_is_waiting
from catalog.builtin.update import update_builtin
from catalog.database import Database
from catalog.models.undo import undo
from catalog.storage.backup import back_up, restore
from tests.compatibility.record import RELEASES
from tests.support.tables import all_records, imported, model_named, patch

HEADER = "maker,series,model,role,family,static_torque [N*m],bore_min [mm],bore_max [mm],status\n"
FIRST = """\
Fictional Works,A,A-1,brake,dry_plate,10,,20,
Fictional Works,A,A-2,brake,dry_plate,20,,20,
Fictional Works,A,A-3,brake,dry_plate,30,,20,
"""
SECOND = """\
Fictional Works,A,A-1,brake,dry_plate,11,10,,
Fictional Works,A,A-2,brake,dry_plate,22,10,20,
Fictional Works,A,A-3,brake,dry_plate,33,10,20,
Fictional Works,A,A-4,brake,dry_plate,44,10,20,
"""


def by_name(database):
    return {record["model"]: record for record in all_records(database).values()}


def torques(database):
    return {name: r["ratings"]["brake"]["static_torque"] for name, r in by_name(database).items()}


@pytest.fixture
def ship(monkeypatch):
    def release(rows):
        monkeypatch.setattr(builtin, "_tables", lambda: {"f.csv": (HEADER + rows).encode()})

    return release


@pytest.fixture
def database(empty_url, ship):
    ship(FIRST)
    with closing(Database.open(empty_url)) as opened:
        assert not update_is_waiting(opened)
        ship(SECOND)
        yield opened


def test_an_update_is_one_revision_and_can_be_undone(database):
    before = all_records(database)
    assert update_is_waiting(database)
    tried = update_builtin(database, "Kim", dry_run=True)
    assert (tried["created"], tried["updated"], database.revision()) == (1, 3, 1)
    assert update_builtin(database, "Kim")["revision"] == 2
    assert torques(database) == {"A-1": 11, "A-2": 22, "A-3": 33, "A-4": 44}
    assert "bore_max" not in by_name(database)["A-1"]["ratings"]["brake"]
    assert not update_is_waiting(database)
    assert update_builtin(database, "Kim")["revision"] is None
    undo(database, 2, "Kim")
    assert all_records(database) == before
    assert update_is_waiting(database)
    assert update_builtin(database, "Kim")["created"] == 1


def test_what_the_user_changed_stays_and_is_listed_release_after_release(database, editor, ship):
    patch(editor, "A-1", {"ratings": {"brake": {"static_torque": 9}}})
    patch(editor, "A-2", {"status": "discontinued", "ratings": {"brake": {"bore_max": None}}})
    patch(editor, "A-3", {"model": "Mine"})
    kept = update_builtin(database, "Kim")["kept"]
    assert [(k["model"], k["field"], k["value"], k["other"]) for k in kept] == [
        ("A-1", "static_torque", 9, 11),
        ("A-2", "status", "discontinued", "active"),
        ("A-2", "bore_max", None, 0.02),
        ("Mine", "model", "Mine", "A-3"),
    ]
    assert by_name(database)["A-1"]["ratings"]["brake"]["bore_min"] == 0.01
    ship(SECOND.replace("11", "12").replace("33", "34").replace("44,10,20,", "45,,,discontinued"))
    update_builtin(database, "Kim")
    assert torques(database) == {"A-1": 9, "A-2": 22, "Mine": 34, "A-4": 45}
    statuses = [record["status"] for record in by_name(database).values()]
    assert statuses == ["active", "discontinued", "active", "discontinued"]


def test_renamed_deleted_and_merged_models_stay_so(database, editor):
    anyway = {"headers": {"If-Match": "*"}}
    editor.post("/api/v1/makers/rename", json={"maker": "Fictional Works", "to": "Fictional Two"})
    editor.post("/api/v1/series/rename", json={"maker": "Fictional Two", "series": "A", "to": "Z"})
    editor.post("/api/v1/models/1/delete", **anyway)
    editor.post("/api/v1/models/2/merge", json={"into": 3}, **anyway)
    report = update_builtin(database, "Kim")
    assert torques(database) == {"A-3": 33, "A-4": 44}
    assert {(r["maker"], r["series"]) for r in by_name(database).values()} == {
        ("Fictional Two", "Z")
    }
    assert ([it["model"] for it in report["skipped"]], report["kept"]) == (["A-1", "A-2"], [])


def test_a_model_that_the_user_entered_first_only_gains_what_it_lacks(database, editor):
    imported(editor, HEADER + "Fictional Works,A,A-4,brake,dry_plate,40,,,")
    report = update_builtin(database, "Kim")
    brake = model_named(editor, "A-4")["ratings"]["brake"]
    assert (brake["static_torque_nm"], brake["bore_max_m"], report["created"]) == (40, 0.02, 0)
    assert [(kept["value"], kept["other"]) for kept in report["kept"]] == [(40, 44)]


def test_figures_that_contradict_the_users_wait_until_they_do_not(database, editor):
    patch(editor, "A-2", {"ratings": {"brake": {"bore_max": "8 mm"}}})
    [skipped] = update_builtin(database, "Kim")["skipped"]
    assert "bore_min is above bore_max" in skipped["reason"]
    assert torques(database)["A-2"] == 20
    patch(editor, "A-2", {"ratings": {"brake": {"bore_max": "18 mm"}}})
    update_builtin(database, "Kim")
    assert torques(database)["A-2"] == 22


def test_a_restore_from_before_the_update_makes_it_wait_again(database, editor, tmp_path):
    back_up(database, tmp_path / "backup")
    update_builtin(database, "Kim")
    editor.post("/api/v1/makers/rename", json={"maker": "Fictional Works", "to": "Fictional Two"})
    restore(database, tmp_path / "backup")
    assert update_is_waiting(database)
    update_builtin(database, "Kim")
    assert torques(database) == {"A-1": 11, "A-2": 22, "A-3": 33, "A-4": 44}


def test_only_an_admin_updates(editor, admin):
    assert editor.post("/api/v1/catalog/update").status_code == 403
    assert admin.post("/api/v1/catalog/update?dry_run=true").json["revision"] is None
    assert admin.post("/api/v1/catalog/update").json["revision"] == 2


def test_a_database_of_the_first_release_gets_what_a_new_one_has(tmp_path, monkeypatch):
    path = tmp_path / "old.sqlite3"
    path.write_bytes(gzip.decompress((RELEASES / "0.1.0/backup.sqlite3.gz").read_bytes()))
    monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", f"sqlite:///{path}")
    tried = CliRunner().invoke(main, ["catalog", "update", "--dry-run"]).output
    assert "0.4 N*m -> 0.4 N*m at 100 rpm" in tried
    report = json.loads(CliRunner().invoke(main, ["catalog", "update", "--json"]).output)
    assert report["created"] == 223 - 58
    with (
        closing(Database.open(f"sqlite:///{path}")) as old,
        closing(Database.open(f"sqlite:///{tmp_path / 'new.sqlite3'}")) as new,
    ):
        updated, fresh, named = all_records(old), all_records(new), by_name(old)
    assert [updated[id_]["model"] for id_ in range(1, 59)] == [
        fresh[id_]["model"] for id_ in range(1, 59)
    ]
    differing = {r["model"] for r in fresh.values() if named[r["model"]] != r}
    assert differing == {kept["model"] for kept in report["kept"]}
