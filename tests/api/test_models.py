"""Reading, searching and editing models, on both databases."""

import gzip
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from api.app import create_app
from api.settings import Settings
from catalog.database import Database
from tests.compatibility.record import RELEASES
from tests.support.fictional import MAKER
from tests.support.tables import faults, imported, model_named, patch

MODELS = "/api/v1/models"
NEW = {
    "maker": MAKER,
    "model": "Ü 100%",
    "ratings": {"brake": {"family": "tooth", "static_torque": "1 kgf*m"}},
}


def names(client, **query):
    return [model["model"] for model in client.get(MODELS, query_string=query).json["items"]]


def test_the_built_in_catalog_is_real_and_every_model_names_its_source(client):
    listed = client.get(f"{MODELS}?limit=1000").json
    assert (listed["total"], listed["next"]) == (223, None)
    assert len({model["maker"] for model in listed["items"]}) == 15
    assert all(role["source"] for model in listed["items"] for role in model["ratings"].values())
    assert not any("fictional" in model["maker"].lower() for model in listed["items"])
    fsbr = model_named(client, "FSBR100")["ratings"]["brake"]
    assert fsbr["static_torque_nm"] == pytest.approx(11.29848)
    assert fsbr["max_speed_rpm"] is None


def test_paging_follows_next_to_the_end(client):
    address, seen = f"{MODELS}?limit=25&sort=-static_torque", []
    while address:
        page = client.get(address).json
        seen, address = seen + page["items"], page["next"]
    assert len({model["id"] for model in seen}) == len(seen) == 223
    assert seen[0]["model"] == "EMSL600/DF-B"


def test_search(editor):
    editor.post(MODELS, json=NEW)
    assert names(editor, q="sinfonia jb 2") == ["JB-1.2", "JB-2.5"]
    assert names(editor, q="ü 100%") == names(editor, q="%") == ["Ü 100%"]
    assert names(editor, q="' OR 1=1 --") == []
    assert names(editor, maker="sinfonia", role="clutch", family="tooth") == ["TO-20"]
    in_range = names(
        editor, q="stearns", min_static_torque="330 lb-ft", max_static_torque="5280 lb-in"
    )
    assert in_range == ["82000 / 330 lb-ft", "82000 / 440 lb-ft"]
    within = {"min_dynamic_torque": 33, "max_dynamic_torque": 63, "sort": "-dynamic_torque"}
    assert names(editor, maker="Sinfonia", **within) == ["JC-10", "JB-5"]


def test_search_ignores_spacing_hyphens_and_accents(editor):
    imported(editor, "maker,model,role,family,mass [kg]\nMüller Fictional,FB 458-06,brake,tooth,5")
    for q in ("FB458-06", "fb45806", "FB-458 06", "muller", "MÜLLER fb", "ＦＢ４５８－０６"):
        assert names(editor, q=q) == ["FB 458-06"], q


def test_the_first_releases_rows_are_found_in_the_same_way(tmp_path):
    path = tmp_path / "old.sqlite3"
    path.write_bytes(gzip.decompress((RELEASES / "0.1.0/backup.sqlite3.gz").read_bytes()))
    maker = "Mönninghøff ｶﾞ Fictional—Straße_1,5"
    with closing(sqlite3.connect(path)) as old, old:
        old.execute("UPDATE makers SET name = ? WHERE name = 'INTORQ'", [maker])
    with closing(Database.open(f"sqlite:///{path}")) as database:
        client = create_app(database, Settings()).test_client()
        assert names(client, q="monninghoff bfk45806") == ["BFK458-06"]
        assert len(names(client, q=maker)) == 9


KINDS = """\
    maker,model,family,static_torque [Nm],actuation,service,built_into
    Fictional A,plain,spring_applied,9000,,,
    Fictional A,powered,spring_applied,9000,power_on,,
    Fictional A,holding,spring_applied,9000,,holding,
    Fictional A,in X,spring_applied,9000,,holding,X motor
    Fictional A,also in X,spring_applied,9000,,holding,X motor
    Fictional A,in Y,spring_applied,9000,,,Y motor
    Fictional A,stated,spring_applied,9000,power_off,working,
    Fictional A,wet,wet_multi_plate,9000,,,
    Fictional A,wet off,wet_multi_plate,9000,power_off,,
    Fictional A,wet on,wet_multi_plate,9000,power_on,,"""


def test_search_by_actuation_service_and_motor(editor):
    imported(editor, KINDS, role="brake")
    for query, expected in [
        ({"actuation": "power_on"}, ["powered", "wet on"]),
        ({"actuation": "power_off", "service": "working"}, ["plain", "in Y", "stated", "wet off"]),
        ({"service": "holding", "sold_alone": "true"}, ["holding"]),
        ({"built_into": "x"}, ["in X", "also in X"]),
    ]:
        assert names(editor, maker="Fictional A", **query) == expected


def test_a_replacement_engages_in_the_same_way_and_can_be_bought_for_the_job(editor):
    imported(editor, KINDS, role="brake")
    for original, expected in {
        "plain": {"stated": []},
        "powered": {},
        "holding": {"plain": [], "stated": []},
        "in X": {"also in X": [], "holding": [], "plain": [], "stated": []},
        "wet off": {},
        "wet on": {"wet": ["actuation"]},
        "wet": {"wet off": ["actuation"], "wet on": ["actuation"]},
    }.items():
        found = editor.get(f"{MODELS}/{model_named(editor, original)['id']}/replacements").json
        assert {item["model"]: item["unknown"] for item in found["items"]} == expected, original
        assert all((it["verdict"] == "as_good") != bool(it["unknown"]) for it in found["items"])


@pytest.mark.parametrize(
    "query", ["min_mass=3 rpm", "sort=weight", "limit=1001", "colour=red", "q=%00", "q=a&q=b"]
)
def test_a_bad_search_names_its_parameter(client, query):
    assert list(faults(client.get(f"{MODELS}?{query}"))) == [query.partition("=")[0]]


def test_create_read_and_write_back(editor, database):
    created = editor.post(MODELS, json=NEW)
    assert (created.status_code, created.json["ratings"]["brake"]["static_torque_nm"]) == (
        201,
        9.80665,
    )
    assert editor.post(MODELS, json=NEW).status_code == 409
    for address in (created.headers["Location"], f"{MODELS}/{model_named(editor, 'JB-5')['id']}"):
        read = editor.get(address)
        written = editor.put(address, json=read.json, headers={"If-Match": read.headers["ETag"]})
        assert (written.json, written.headers["ETag"]) == (read.json, read.headers["ETag"])
    assert database.revision() == 2


def test_a_patch_changes_only_what_it_names_and_the_history_has_it(editor):
    change = {"total_work": None, "dynamic_torque": 60, "heat_dissipation_w": None}
    response = patch(editor, "JB-5", {"ratings": {"brake": change}})
    assert "above the static" in response.json["warnings"][0]["message"]
    latest = editor.get(f"{MODELS}/{response.json['id']}/history").json["items"][0]
    assert (latest["actor"], latest["action"], latest["at"][-1]) == ("the editor", "edit", "Z")
    assert [(d["field"], d["old"], d["new"]) for d in latest["differences"]] == [
        ("dynamic_torque", [[1750, 35]], 60),
        ("total_work", 8e8, None),
    ]


@pytest.mark.parametrize(
    ("brake", "field"),
    [
        ({"static_torque": "5 kW"}, "static_torque"),
        ({"static_torque": 5, "static_torque_nm": 6}, "static_torque"),
        ({"statik_torque": 5}, "statik_torque"),
        ({"family": None}, "family"),
        ({"bore_min": 0.02, "bore_max": 0.01}, "bore_min"),
        ({"dynamic_torque_curve": [{"speed": 1, "dynamic_torque": 2}] * 2}, "dynamic_torque_curve"),
    ],
)
def test_a_bad_edit_names_its_field(editor, database, brake, field):
    assert list(faults(patch(editor, "JB-5", {"ratings": {"brake": brake}}))) == [
        f"ratings.brake.{field}"
    ]
    assert database.revision() == 1


def test_of_editors_who_read_the_same_model_only_one_writes(app, token_for):
    headers = {"Authorization": f"Bearer {token_for('editor')}"}

    def edit(mass, **precondition):
        body = {"ratings": {"brake": {"mass": mass}}}
        return app.test_client().patch(f"{MODELS}/1", json=body, headers=headers | precondition)

    assert edit(1).status_code == 428
    with ThreadPoolExecutor(6) as pool:
        statuses = list(
            pool.map(lambda mass: edit(mass, **{"If-Match": '"1"'}).status_code, range(1, 7))
        )
    assert sorted(statuses) == [200] + [412] * 5
    stored = app.test_client().get(f"{MODELS}/1").json["ratings"]["brake"]["mass_kg"]
    assert stored == statuses.index(200) + 1


def test_a_retired_model_leaves_selections_stays_readable_and_no_import_revives_it(editor):
    address = f"{MODELS}/{model_named(editor, 'JB-5')['id']}"
    assert editor.delete(address, headers={"If-Match": '"1"'}).status_code == 200
    imported(editor, "maker,model,status,mass [kg]\nSinfonia,JB-5,,3")
    assert editor.get(address).json["status"] == "discontinued"
    assert names(editor, status="discontinued") == ["JB-5"]
    request = {"function": "brake", "speed": 1, "motor": {"power": 1}, "filter": {"series": "JB"}}
    assert sum(editor.post("/api/v1/select", json=request).json["counts"].values()) == 3


def test_replacements_are_as_good_and_name_what_is_unknown(editor):
    imported(
        editor,
        """\
        maker,model,family,static_torque [Nm],dynamic_torque [Nm],max_speed [rpm],inertia [kg*m^2]
        Fictional A,old,dry_plate,50000,40000,3000,0.02
        Fictional B,larger,dry_plate,90000,70000,3000,0.01
        Fictional B,equal,dry_plate,50000,40000,3000,0.02
        Fictional B,silent,dry_plate,60000,,,0.02
        Fictional B,heavy,dry_plate,90000,70000,3000,0.03
        Fictional B,slow,dry_plate,90000,70000,2000,0.01
        Fictional B,weak,dry_plate,39000,,3000,0.01
        Fictional B,fail-safe,spring_applied,90000,70000,3000,0.01""",
        role="brake",
    )
    found = editor.get(f"{MODELS}/{model_named(editor, 'old')['id']}/replacements").json
    assert [(item["model"], item["verdict"], item["unknown"]) for item in found["items"]] == [
        ("equal", "as_good", []),
        ("larger", "as_good", []),
        ("silent", "unverified", ["dynamic_torque", "max_speed"]),
    ]
    [heavy] = found["trade_offs"]
    assert [(d["original"], d["replacement"], d["standing"]) for d in heavy["differences"]] == [
        (50000, 90000, "better"),
        (40000, 70000, "better"),
        (3000, 3000, "same"),
        (0.02, 0.03, "worse"),
    ]


def test_a_replacement_crosses_makers(client):
    found = client.get(f"{MODELS}/{model_named(client, 'BFK458-12')['id']}/replacements").json
    assert (found["items"][0]["model"], found["items"][0]["verdict"]) == (
        "Motor brake size 12",
        "as_good",
    )


@pytest.mark.parametrize(
    "path", ["9999", "9999/history", "9999/replacements", "99999999999999999999"]
)
def test_an_unknown_model_is_not_found(client, path):
    assert client.get(f"{MODELS}/{path}").json["status"] == 404
