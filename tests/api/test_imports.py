"""Importing, exporting and undoing, over REST and on both databases."""

import io

import pytest

from catalog.database import Database
from catalog.datasheets.reader import read_ratings
from catalog.models.importer import import_rows
from tests.support.fictional import MAKER
from tests.support.tables import (
    HEADER,
    all_records,
    brakes,
    faults,
    imported,
    model_named,
    patch,
    post_table,
)


def counts(report):
    return report["created"], report["updated"], report["unchanged"]


def test_a_pasted_table_is_selectable_at_once(editor, client):
    pasted = "Type\tHolding torque [lb-ft]\tMax. speed [rpm]\n007\t10\t3600\n"
    form = {
        "text": pasted,
        "maker": MAKER,
        "defaults": '{"role": "brake", "family": "spring_applied"}',
    }
    assert counts(editor.post("/api/v1/imports", data=form).json) == (1, 0, 0)
    request = {
        "function": "brake",
        "speed": 100,
        "motor": {"power": 0.01},
        "filter": {"maker": MAKER},
    }
    [candidate] = client.post("/api/v1/select", json=request).json["candidates"]
    assert (candidate["verdict"], candidate["brake"]["model"]) == ("pass", "007")
    assert candidate["brake"]["ratings"]["static_torque_nm"] == pytest.approx(13.558179)


def test_repeating_an_import_changes_nothing(editor, database):
    assert counts(imported(editor, brakes(10, 20))) == (2, 0, 0)
    again = imported(editor, brakes(10, 20))
    assert (counts(again), again["revision"], database.revision()) == ((0, 0, 2), None, 2)


def test_a_dry_run_shows_old_beside_new_and_writes_nothing(editor, database):
    imported(editor, brakes(10, 20))
    before = all_records(database)
    report = post_table(editor, brakes(10, 25, 40), "?dry_run=true").json
    assert counts(report) == (1, 1, 1)
    assert report["changes"][0]["differences"] == [
        {"role": "brake", "field": "static_torque", "unit": "N*m", "old": 20, "new": 25}
    ]
    assert (all_records(database), database.revision()) == (before, 2)


def test_absent_columns_and_curve_points_are_kept_and_empty_cells_clear(editor):
    columns = (
        "maker,model,heat_dissipation @ 1750 rpm [W],heat_dissipation @ 900 rpm [W],total_work [J]"
    )
    imported(editor, f"{columns}\nSinfonia,JB-5,330,250,")
    brake = model_named(editor, "JB-5")["ratings"]["brake"]
    points = [tuple(point.values()) for point in brake["heat_dissipation_curve"]]
    assert points == [(0, 116), (900, 250), (1750, 330)]
    assert (brake["static_torque_nm"], brake["family"], brake["total_work_j"]) == (
        50,
        "dry_plate",
        None,
    )


@pytest.mark.parametrize(
    ("rows", "field", "words"),
    [
        ("M,,X,,dry_plate,1,1", "role", "clutch or a brake"),
        ("M,,X,brake,,1,1", "family", "dry_plate"),
        ("M,,X,brake,band,1,1", "family", "torque limiter"),
        (f"{MAKER},B,B-1,brake,dry_plate,11,3000", "model", "also in row 2"),
        (f"{MAKER},Other,B-1,clutch,dry_plate,10,3000", "series", "Row 2"),
        ("M,,X,brake,dry_plate,-1,1", "static_torque", "must be from"),
    ],
)
def test_one_bad_row_stops_the_whole_import(editor, database, rows, field, words):
    response = post_table(editor, f"{brakes(10)}\n{rows}")
    assert words in faults(response)[field]
    assert (response.status_code, response.json["errors"][0]["row"], database.revision()) == (
        422,
        3,
        1,
    )


def test_a_models_ratings_may_be_spread_over_several_tables(editor):
    tables = "model,static_torque [Nm],max_speed [rpm]\nA,5,900\n\n"
    tables += "model,mass [kg],coil_power [W]\nA,2,20"
    assert counts(imported(editor, tables, maker=MAKER, role="brake", family="tooth")) == (1, 0, 0)
    brake = model_named(editor, "A")["ratings"]["brake"]
    assert (brake["static_torque_nm"], brake["mass_kg"]) == (5, 2)


def test_a_default_never_replaces_a_stored_value(editor):
    imported(editor, brakes(10))
    imported(
        editor, "model,mass [kg]\nB-1,2", maker=MAKER, family="tooth", series="Z", source="New"
    )
    model = model_named(editor, "B-1")
    brake = model["ratings"]["brake"]
    assert (model["series"], brake["family"], brake["source"]) == ("B", "dry_plate", "New")


def test_a_set_cannot_grow_to_make_pairs_quadratic(editor):
    def members(numbers):
        return "\n".join(
            ["maker,model,role,family,set", *(f"M,C{n},clutch,dry_plate,S" for n in numbers)]
        )

    imported(editor, members(range(20)))
    assert "limit is 20" in faults(post_table(editor, members([20])))["set"]


@pytest.mark.parametrize(
    ("table", "row", "words"),
    [
        ("model,static_torque [Nm],dynamic_torque [Nm]\nA,10,12", 2, "above the static"),
        ("model,pull_in_time [ms],rise_time [ms]\nA,30,20", 2, "rise_after_delay"),
        ("model,static_torque [Nm]\nA,4\nB,8\nC,16000\nD,32\nE,64", 4, "off its series"),
        ("model,static_torque [Nm]\nA,4000\nB,8\nC,16", 2, "off its series"),
        ("maker,series,model,total_work [J]\nSinfonia,JB,JB-10,1.5e6", 2, "JB-5 has 8e8 J"),
        ("maker,model,static_torque [Nm]\nStearns,1-087-882-00,142000", 2, "changes from 142.4"),
        ("maker,model,mass [kg]\nSinfonia,ｊｂ- 5,1", 2, "beside 'JB-5'"),
        ("maker,model,mass [kg]\nSinfonia,JB5,1", 2, "beside 'JB-5'"),
        ("maker,model,mass [kg]\nSinfonia,JB-2. 5,1", 2, "beside 'JB-2.5'"),
        ("maker,model,static_torque [Nm]\nSINFONIA,A,1", 2, "is stored as 'Sinfonia'"),
    ],
)
def test_implausible_values_are_stored_with_a_warning(editor, table, row, words):
    report = imported(editor, table, maker=MAKER, role="brake", family="dry_plate")
    assert {warning["row"] for warning in report["warnings"]} == {row}
    assert words in report["warnings"][0]["message"]
    assert report["revision"] == 2


def test_a_mistyped_option_is_not_taken_for_a_real_import(editor, database):
    assert "dry_run" in faults(post_table(editor, brakes(1), "?dryrun=true"))["dryrun"]
    assert "dry_run" in faults(post_table(editor, brakes(1), dry_run="true"))
    assert database.revision() == 1


@pytest.mark.parametrize("extension", ["csv", "xlsx", "json"])
def test_an_export_fills_an_empty_database_exactly(editor, database, demo, tmp_path, extension):
    imported(
        editor, f"{HEADER},note,status\n{MAKER},@A,=1+1,brake,tooth,0.1,1,-ディスク,discontinued"
    )
    data = editor.get(f"/api/v1/exports/catalog.{extension}").data
    other = Database.open(f"sqlite:///{tmp_path / 'other.sqlite3'}", with_builtin=False)
    import_rows(other, read_ratings(data), "test", "copy")
    assert all_records(other) == all_records(database)
    other.close()
    again = editor.post("/api/v1/imports", data={"file": (io.BytesIO(data), f"c.{extension}")}).json
    assert (again["created"], again["updated"], again["warnings"]) == (0, 0, [])


def test_an_import_can_be_undone_and_the_undo_too(editor, database):
    imported(editor, brakes(10))
    before = all_records(database)
    revision = imported(editor, brakes(15, 20))["revision"]
    after = all_records(database)
    undone = editor.post(f"/api/v1/imports/{revision}/undo").json
    assert (undone["restored"], undone["removed"], all_records(database)) == (1, 1, before)
    assert editor.get("/api/v1/imports").json["items"][0]["undone_by"] == undone["revision"]
    assert editor.post(f"/api/v1/imports/{revision}/undo").status_code == 409
    editor.post(f"/api/v1/imports/{undone['revision']}/undo")
    assert all_records(database) == after


def test_an_undo_never_overwrites_later_work(editor, database):
    revision = imported(editor, brakes(10, 20))["revision"]
    patch(editor, "B-2", {"ratings": {"brake": {"mass": 1}}})
    response = editor.post(f"/api/v1/imports/{revision}/undo")
    assert (response.status_code, database.revision()) == (409, 3)
    assert "B-2" in response.json["detail"]


def test_a_removed_model_keeps_its_history_and_its_id(editor):
    report = imported(editor, brakes(10))
    gone = report["changes"][0]["id"]
    editor.post(f"/api/v1/imports/{report['revision']}/undo")
    entries = editor.get(f"/api/v1/models/{gone}/history").json["items"]
    assert [entry["change"] for entry in entries] == ["removed", "created"]
    assert imported(editor, brakes(10, series="N"))["changes"][0]["id"] == gone + 1
