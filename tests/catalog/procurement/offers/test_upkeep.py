"""Undoing price imports, and what renaming, retiring and merging models mean for offers."""

import gzip

import pytest

from catalog.database import Database
from catalog.errors import ConflictError
from catalog.models.demo import MAKER
from catalog.models.undo import undo
from catalog.procurement.offers import offers, suppliers
from tests.catalog.procurement.shop import breaks, day, import_list, offer, stored_offers
from tests.compatibility.record import RELEASES
from tests.support.processes import cli

pytestmark = pytest.mark.usefixtures("demo")

LIST = f"Model,Price EUR,Valid until\nDEMO-C-10,11,{day(9)}\nDEMO-C-20,22,"


def without_revisions(database):
    return [it | {"revision": None} for it in stored_offers(database)]


def supplier_names(database):
    with database.reading() as connection:
        return [it["name"] for it in suppliers.suppliers_by_name(connection).values()]


def changed(editor, method, path, body):
    seen = {"If-Match": editor.get(path.removesuffix("/merge")).headers["ETag"]}
    answer = editor.open(path, method=method, json=body, headers=seen)
    assert answer.status_code == 200, answer.text
    return answer.json


def test_a_price_import_is_listed_and_undone_by_the_route_of_ratings(database, editor):
    offer(database, "DEMO-C-10", "10", valid_from=day(-3), min_order=2)
    before = without_revisions(database)
    revision = import_list(database, LIST, supplier="Fictional A")["revision"]
    assert editor.get("/api/v1/imports?of=prices").json["items"][0]["revision"] == revision
    report = editor.post(f"/api/v1/imports/{revision}/undo").json
    assert (report["restored"], report["removed"], without_revisions(database)) == (1, 1, before)
    assert editor.post(f"/api/v1/imports/{revision}/undo").status_code == 409
    feed = editor.get(f"/api/v1/changes?since={revision}").json["items"]
    assert [it["change"] for it in feed] == ["removed", "updated"]


def test_the_command_removes_a_new_supplier_and_can_bring_it_back(database):
    revision = import_list(database, LIST, supplier="Fictional New")["revision"]
    imported = without_revisions(database)
    assert "3 removed" in cli("catalog", "undo", revision).output
    assert (stored_offers(database), supplier_names(database)) == ([], [])
    undo(database, database.revision(), "test")
    assert without_revisions(database) == imported


def test_later_work_is_never_lost(database):
    revision = import_list(database, LIST, supplier="Fictional A")["revision"]
    later = import_list(database, "Model,Price EUR\nDEMO-C-20,23", supplier="Fictional A")
    offer(database, "DEMO-B-10", "5")
    with pytest.raises(ConflictError, match=r"1 of its offers changed .*DEMO-C-20"):
        undo(database, revision, "test")
    undo(database, later["revision"], "test")
    undo(database, revision, "test")
    assert [it["model"] for it in stored_offers(database)] == ["DEMO-B-10"]
    assert supplier_names(database) == ["Fictional A"]


def test_a_removed_offer_does_not_come_back_as_a_twin(database):
    made = offer(database, "DEMO-C-10", "10")
    offers.remove_offer(database, made["id"], {str(made["revision"])}, "test")
    removal = database.revision()
    offer(database, "DEMO-C-10", "12")
    with pytest.raises(ConflictError, match="were replaced"):
        undo(database, removal, "test")


@pytest.mark.parametrize("backend", ["sqlite"])
def test_an_import_of_the_first_release_can_be_undone(tmp_path):
    path = tmp_path / "old.sqlite3"
    path.write_bytes(gzip.decompress((RELEASES / "0.1.0" / "backup.sqlite3.gz").read_bytes()))
    database = Database.open(f"sqlite:///{path}")
    first = stored_offers(database)[0]
    assert undo(database, first["revision"], "test")["removed"] > 1
    assert first["id"] not in [it["id"] for it in stored_offers(database)]
    database.close()


def test_offers_follow_a_merge_and_its_undo(database, editor):
    stays = offer(database, "DEMO-C-10", "10", part_number="same")["model_id"]
    goes = offer(database, "DEMO-C-20", "20", part_number="same")["model_id"]
    offer(database, "DEMO-C-20", "21", part_number="other")
    before = without_revisions(database)
    merge = changed(editor, "POST", f"/api/v1/models/{goes}/merge", {"into": stays})
    held = [(it["model"], breaks(it)[1]) for it in stored_offers(database)]
    assert held == [("DEMO-C-10", "20.00"), ("DEMO-C-10", "21.00")]
    text = "Model,Part no.,Price EUR\nDEMO-C-20,other,21"
    assert import_list(database, text, supplier="Fictional A")["unchanged"] == 1
    undo(database, merge["revision"], "test")
    assert without_revisions(database) == before


def test_a_makers_old_name_is_known(database, editor):
    renamed = editor.post("/api/v1/makers/rename", json={"maker": "Sinfonia", "to": "Renamed"})
    assert renamed.status_code == 200
    import_list(database, "Maker,Model,Price EUR\nSINFONIA,JC-1.2,on request", supplier="A")
    assert [it["maker"] for it in stored_offers(database)] == ["Renamed"]


def test_a_retired_model_does_not_make_a_line_ambiguous(database, editor):
    body = {"maker": "Fictional Twin", "model": "DEMO-C-10"}
    body["ratings"] = {"clutch": {"family": "dry_plate"}}
    twin = editor.post("/api/v1/models", json=body).json["id"]
    text = "Model,Price EUR\nDEMO-C-10,5"
    assert import_list(database, text, supplier="Fictional A")["unmatched"] == 1
    changed(editor, "PATCH", f"/api/v1/models/{twin}", {"status": "discontinued"})
    import_list(database, text, supplier="Fictional A")
    assert [it["maker"] for it in stored_offers(database)] == [MAKER]
