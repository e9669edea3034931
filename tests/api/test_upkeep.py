"""Renaming, merging and deleting, by API and command line, on both databases."""

import pytest
from click.testing import CliRunner

from api.cli import main
from tests.support.tables import all_records, imported, model_named, patch

API = "/api/v1"
ANYWAY = {"If-Match": "*"}
HEADER = "maker,series,model,role,family,static_torque [N*m],max_speed [rpm],source\n"
TABLE = f"""{HEADER}\
Fictional Müller,F,FB 1,brake,spring_applied,5,,Leaflet 1
Fictional Müller,F,FB-1,brake,spring_applied,6,3000,Leaflet 2
Fictional Müller,F,FC-1,clutch,dry_plate,7,3000,Leaflet 2
Fictional Mueller GmbH,F,FB-1,brake,spring_applied,8,,Leaflet 3
Fictional Mueller GmbH,F,FB-2,brake,spring_applied,9,,Leaflet 3
"""
FB_SPACE, FB, FC, OTHERS_FB, FB2 = range(224, 229)


@pytest.fixture(autouse=True)
def _table(editor):
    [warning] = imported(editor, TABLE)["warnings"]
    assert "beside 'Fictional Müller'" in warning["message"]


def post(client, path, status=200, **body):
    response = client.post(f"{API}/{path}", json=body, headers=ANYWAY)
    assert response.status_code == status, response.json
    return response.json


def undo(client, report, status=200):
    return post(client, f"imports/{report['revision']}/undo", status)


def offer(client, model_id, part):
    client.post(f"{API}/suppliers", json={"name": "Fictional Supply"})
    post(client, "offers", 201, supplier="Fictional Supply", model_id=model_id, part_number=part)


def offered(client):
    return {it["part_number"]: it["model_id"] for it in client.get(f"{API}/offers").json["items"]}


def fictional(database):
    records = (r for id_, r in all_records(database).items() if id_ >= FB_SPACE)
    return [(record["maker"], record["series"], record["model"]) for record in records]


def test_old_names_are_known_in_later_imports_through_several_renamings(editor, database):
    post(editor, "series/rename", maker="fictional müller", series="F", to="G")
    post(editor, "makers/rename", maker="Fictional Müller", to="Fictional Two")
    post(editor, "series/rename", maker="Fictional Two", series="G", to="H")
    report = post(editor, "makers/rename", maker="Fictional Two", to="Fictional Three")
    assert report["changed"] == 3
    again = imported(editor, TABLE + "FICTIONAL TWO,G,FB-9,brake,spring_applied,9,,")
    assert (again["created"], again["updated"]) == (1, 0)
    assert "'Fictional Müller' is stored as 'Fictional Three'" in again["warnings"][0]["message"]
    assert fictional(database)[-1] == ("Fictional Three", "H", "FB-9")
    assert {
        "name": "Fictional Three",
        "models": 4,
        "series": ["H"],
        "former_names": ["Fictional Müller", "Fictional Two"],
    } in editor.get(f"{API}/makers").json["items"]


def test_a_renaming_is_in_the_history_and_the_feed_and_its_undo_forgets_the_name(editor, database):
    before = all_records(database)
    report = post(editor, "makers/rename", maker="Fictional Müller", to="Fictional Two")
    entry = editor.get(f"{API}/models/{FB}/history").json["items"][0]
    assert (entry["action"], entry["differences"][0]["new"]) == ("rename", "Fictional Two")
    fed = editor.get(f"{API}/changes?since={report['revision'] - 1}").json["items"]
    assert [it["record"]["maker"] for it in fed] == ["Fictional Two"] * 3
    undo(editor, report)
    assert all_records(database) == before
    assert not any(it["former_names"] for it in editor.get(f"{API}/makers").json["items"])


def test_a_name_can_come_back_into_use(editor, database):
    before = fictional(database)
    for was, now in ("FG", "GF"):
        post(editor, "series/rename", maker="Fictional Müller", series=was, to=now)
    assert imported(editor, TABLE)["unchanged"] == 5
    assert fictional(database) == before


def test_a_merge_moves_offers_fills_gaps_and_can_be_undone_and_redone(editor, database):
    offer(editor, FB, "P1")
    before = all_records(database)
    report = post(editor, f"models/{FB}/merge", into=FB_SPACE)
    assert (report["removed"], report["offers_moved"], offered(editor)) == (1, 1, {"P1": FB_SPACE})
    assert [(k["field"], k["value"], k["other"]) for k in report["kept"]] == [
        ("static_torque", 5, 6)
    ]
    brake = model_named(editor, "FB 1")["ratings"]["brake"]
    assert (brake["max_speed_rpm"], brake["source"]) == (3000, "Leaflet 1; max_speed: Leaflet 2")
    undone = undo(editor, report)
    assert (all_records(database), offered(editor)) == (before, {"P1": FB})
    undo(editor, undone)
    assert offered(editor) == {"P1": FB_SPACE}


def test_a_merged_model_does_not_come_back_with_its_file(editor):
    post(editor, f"models/{FB}/merge", into=FB_SPACE)
    assert imported(editor, TABLE)["created"] == 0
    assert model_named(editor, "FB 1")["ratings"]["brake"]["static_torque_nm"] == 5
    post(editor, f"models/{FB_SPACE}/merge", into=FB2)
    report = imported(editor, "maker,model,mass [kg]\nFictional Müller,FB-1,2")
    assert "merged into 'FB-2'" in report["warnings"][0]["message"]
    assert model_named(editor, "FB-2")["ratings"]["brake"]["mass_kg"] == 2


def test_makers_that_differ_in_spelling_are_found_and_merged(editor, database):
    makers, models = editor.get(f"{API}/duplicates").json["items"]
    assert makers["makers"] == ["Fictional Mueller GmbH", "Fictional Müller"]
    assert [model["id"] for model in models["models"]] == [FB_SPACE, FB]
    offer(editor, OTHERS_FB, "P1")
    before = all_records(database)
    report = post(editor, "makers/merge", maker="Fictional Mueller GmbH", into="Fictional Müller")
    assert [name for _, _, name in fictional(database)] == ["FB 1", "FB-1", "FC-1", "FB-2"]
    assert {maker for maker, _, _ in fictional(database)} == {"Fictional Müller"}
    assert (offered(editor), report["kept"][0]["other"]) == ({"P1": FB}, 8)
    undo(editor, report)
    assert (all_records(database), offered(editor)) == (before, {"P1": OTHERS_FB})


def test_a_deleted_model_keeps_its_history_and_its_id(editor):
    assert editor.post(f"{API}/models/{FB2}/delete").status_code == 428
    report = post(editor, f"models/{FB2}/delete")
    assert editor.get(f"{API}/models/{FB2}").status_code == 404
    assert editor.get(f"{API}/models/{FB2}/history").json["items"][0]["change"] == "removed"
    again = imported(editor, TABLE)
    assert model_named(editor, "FB-2")["id"] == FB2 + 1
    undo(editor, report, 409)
    undo(editor, again)
    undo(editor, report)
    assert model_named(editor, "FB-2")["id"] == FB2


@pytest.mark.parametrize(
    ("path", "renamed"), [("makers/rename", {}), ("series/rename", {"series": "F"})]
)
def test_undoing_a_deletion_brings_back_no_former_name(editor, database, path, renamed):
    before = all_records(database)
    deletion = post(editor, f"models/{FC}/delete")
    renaming = post(editor, path, maker="Fictional Müller", to="Fictional Two", **renamed)
    assert "has become 'Fictional Two'" in str(undo(editor, deletion, 409))
    undo(editor, renaming)
    undo(editor, deletion)
    assert all_records(database) == before


@pytest.mark.parametrize(("maker", "count"), [("FICTIONAL MÜLLER", 3), ("Müller", 0), ("%ü%", 0)])
def test_the_maker_filter_ignores_the_case_of_any_letter(editor, maker, count):
    found = editor.get(f"{API}/models", query_string={"maker": maker}).json["items"]
    assert len(found) == count


def test_a_model_that_something_refers_to_is_not_deleted(editor):
    offer(editor, FC, "P1")
    application = {"function": "clutch", "speed": 1500, "motor": {"power": 0.1}}
    post(editor, "selections", 201, application=application | {"filter": {"model": "FC-1"}})
    post(editor, "requisitions", 201, name="Spares", lines=[{"model_id": FC}])
    refusal = post(editor, f"models/{FC}/delete", 409)["detail"]
    assert "offer 1, saved selection 1, requisition 1" in refusal


def test_what_is_refused_changes_nothing(editor, viewer, database):
    patch(editor, "FB 1", {"ratings": {"brake": {"bore_max": 0.01}}})
    patch(editor, "FB-2", {"ratings": {"brake": {"bore_min": 0.02}}})
    imported(editor, HEADER + "Fictional Drives,F,D-1,brake,dry_plate,5,,")
    revision = database.revision()
    for path, body, status, words in [
        ("makers/rename", {"maker": "Fictional Muller", "to": "X"}, 422, "mean 'Fictional Müller'"),
        ("makers/rename", {"maker": "Fictional Müller", "to": "sinfonia"}, 409, "Merge the two"),
        ("makers/rename", {"maker": "Fictional Drives", "to": "Real"}, 409, "invented"),
        ("makers/merge", {"maker": "MWM", "into": "mwm"}, 422, "another maker"),
        ("series/rename", {"maker": "MWM", "series": "F", "to": "G"}, 422, "no series of MWM"),
        (f"models/{FB}/merge", {"into": FB}, 422, "another model"),
        (f"models/{FB}/merge", {"into": 9999}, 422, "no model 9999"),
        (f"models/{FB}/merge", {"into": FC}, 409, "a clutch and a brake"),
        (f"models/{FB}/merge", {"into": FB2 + 1}, 409, "correct the family"),
        (f"models/{FB2}/merge", {"into": FB_SPACE}, 409, "bore_min is above"),
    ]:
        assert words in str(post(editor, path, status, **body)), path
        post(viewer, path, 403, **body)
    assert database.revision() == revision


def test_a_maker_in_another_case_is_the_same_maker(editor, database):
    rows = "Fictional Works,F,FT-1,brake,tooth,5,,\nFICTIONAL  WORKS,F,FT-{},brake,tooth,6,,"
    report = imported(editor, HEADER + rows.format(1))
    assert any("safer figure is kept" in warning["message"] for warning in report["warnings"])
    assert model_named(editor, "FT-1")["ratings"]["brake"]["static_torque_nm"] == 5
    imported(editor, HEADER + rows.format(2))
    assert [maker for maker, _, _ in fictional(database)[-2:]] == ["Fictional Works"] * 2


@pytest.mark.parametrize("backend", ["sqlite"])
def test_the_command_line_does_the_same(database):
    def run(*arguments, status=0):
        result = CliRunner().invoke(main, ["catalog", *arguments])
        assert result.exit_code == status, result.output
        return result.output

    assert "Models of Fictional Müller: 'FB 1', 'FB-1'" in run("duplicates")
    assert "5 N*m (the duplicate: 6 N*m)" in run("merge", "Fictional Müller", "FB-1", "FB 1")
    run("merge-makers", "Fictional Mueller GmbH", "Fictional Müller")
    run("rename-maker", "Fictional Müller", "Fictional Two")
    run("rename-series", "Fictional Two", "F", "G")
    run("delete", "fictional two", "fc-1")
    assert "no model 'FC-1'" in run("delete", "Fictional Two", "FC-1", status=2)
    assert fictional(database) == [("Fictional Two", "G", it) for it in ("FB 1", "FB-1", "FB-2")]
