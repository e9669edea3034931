"""A confirmed mapping holds for the maker's later files."""

import json

import pytest
from click.testing import CliRunner

from api.cli import main
from catalog.models.upkeep.renaming import MakerMerging, MakerRenaming, merge_makers, rename_maker
from catalog.storage.backup import back_up, restore
from tests.catalog.files.formats.pdf.drawn import pdf_of, table_stream
from tests.support.fictional import MAKER
from tests.support.tables import faults, imported, model_named, post_table

KIND = {"role": "brake", "family": "dry_plate"}
STATIC = json.dumps({"Grip": "static_torque"})


def send(client, model, header="Grip [Nm]", maker=MAKER, **fields):
    text = f"Model,Max speed [rpm],{header}\n{model},3000,7\n"
    return imported(client, text, maker=maker, **KIND, **fields)


def remembered(client):
    listed = client.get("/api/v1/mappings").json["items"]
    return [(it["maker"], it["header"], it["column"]) for it in listed]


def test_a_mapping_is_used_again_reported_changed_and_forgotten(editor):
    assert send(editor, "A", mapping=STATIC)["remembered"] == {"Grip [Nm]": "static_torque"}
    report = send(editor, "B", maker=MAKER.upper())
    assert report["recalled"] == {"Grip [Nm]": "static_torque"}
    assert "as remembered for" in report["warnings"][0]["message"]
    assert model_named(editor, "B")["ratings"]["brake"]["static_torque_nm"] == 7

    send(editor, "C", mapping=json.dumps({"Grip [Nm]": "dynamic_torque"}))
    assert remembered(editor) == [(MAKER, "Grip [Nm]", "dynamic_torque")]
    [entry] = editor.get("/api/v1/mappings", query_string={"maker": MAKER}).json["items"]
    assert editor.delete(f"/api/v1/mappings/{entry['id']}").status_code == 200
    assert editor.delete(f"/api/v1/mappings/{entry['id']}").status_code == 404
    assert send(editor, "D")["recalled"] == {}


def test_the_maker_may_stand_in_the_file(editor):
    send(editor, "A", mapping=STATIC)
    table = f"Maker,Model,Max speed [rpm],Grip [Nm]\n{MAKER},B,3000,7\n"
    assert imported(editor, table, **KIND)["recalled"]
    assert not imported(editor, table + "Other Fictional,C,3000,7\n", **KIND)["recalled"]
    assert not imported(editor, table.replace(MAKER, "Third"), maker=MAKER, **KIND)["recalled"]


def test_only_the_same_whole_header_of_the_same_maker_is_recalled(editor):
    send(editor, "A", "Grip", mapping=json.dumps({"Grip": "static_torque [lbf*ft]"}))
    assert send(editor, "B", "GRIP")["recalled"]
    assert not send(editor, "C", "Grip [Nm]")["recalled"]
    assert not send(editor, "D", "Grip", maker="Other Fictional")["recalled"]
    assert not send(editor, "E", "Grip", remember="false")["recalled"]


def test_what_is_not_kept(editor):
    table = "Model,Grip [Nm]\nA,7\n"
    given = {"maker": MAKER, "mapping": STATIC, **KIND}
    assert post_table(editor, table, "?dry_run=true", **given).status_code == 200
    assert post_table(editor, table + "A,8\n", **given).status_code == 422
    assert post_table(editor, table, remember="false", **given).status_code == 200
    assert "remember" in faults(post_table(editor, table, remember="no", **given))
    send(editor, "B", "", mapping=json.dumps({"column C": "mass [kg]"}))
    send(editor, "C", "mass [kg]", mapping=json.dumps({"mass": "ignore"}))
    assert remembered(editor) == []


def test_it_follows_a_renaming_and_a_merge(editor, database):
    send(editor, "A", mapping=STATIC)
    send(editor, "Z", maker="Larger Fictional")
    rename_maker(database, MakerRenaming(maker=MAKER, to="New Fictional"), "test")
    assert send(editor, "B", maker="New Fictional")["recalled"]
    merge_makers(database, MakerMerging(maker="New Fictional", into="Larger Fictional"), "test")
    assert send(editor, "C", maker="Larger Fictional")["recalled"]
    send(editor, "D", mapping=json.dumps({"Grip": "ignore"}))
    assert remembered(editor) == [("Larger Fictional", "Grip [Nm]", "ignore")]


def test_it_is_in_backups(editor, database, tmp_path):
    send(editor, "A", mapping=STATIC)
    back_up(database, tmp_path / "copy.backup")
    send(editor, "B", mapping=json.dumps({"Grip": "ignore"}))
    restore(database, tmp_path / "copy.backup")
    assert remembered(editor) == [(MAKER, "Grip [Nm]", "static_torque")]
    assert send(editor, "C", "Hold [Nm]", mapping='{"Hold": "static_torque"}')["remembered"]


@pytest.fixture
def two_pages():
    return pdf_of(
        *(table_stream([["Size", "Grip [Nm]"], [f"{n}0", "5"], [f"{n}5", "9"]]) for n in (1, 2))
    )


def test_pages_and_a_model_pattern_over_http(editor, two_pages):
    given = {"maker": MAKER, "mapping": STATIC, "model_pattern": "FX{size}", **KIND}
    report = imported(editor, two_pages, pages="2", **given)
    assert [it["model"] for it in report["changes"]] == ["FX20", "FX25"]
    assert "pages" in faults(post_table(editor, two_pages, pages="3", **given))


def test_on_the_command_line(database_url, two_pages, tmp_path):
    def run(*words):
        result = CliRunner().invoke(main, ["catalog", *words])
        assert result.exit_code == 0, result.output
        return result.output

    (path := tmp_path / "sheet.pdf").write_bytes(two_pages)
    start = ["import", str(path), "--maker", MAKER, "--role", "brake", "--family", "dry_plate"]
    start += ["--model-pattern", "FX{size}", "--pages"]
    assert "Remembered for this maker" in run(*start, "1", "--map", "Grip=static_torque")
    again = run(*start, "2", "--dry-run")
    assert "as remembered" in again
    assert "FX25" in again
    number, rest = run("mappings").split(maxsplit=1)
    assert rest == f"{MAKER}: Grip [Nm] = static_torque\n"
    run("mappings", "--forget", number)
    assert run("mappings") == "No column is remembered.\n"
