"""What users stored with a release opens whole, and programs written against it keep working."""

import copy
import gzip
import json

import pytest

from api.app import create_app
from api.settings import Settings
from catalog.database import Database
from catalog.storage.backup import restore
from tests.compatibility.contracts import Comparison
from tests.compatibility.record import BUYER, RELEASES

each_release = pytest.mark.parametrize(
    "release", sorted(RELEASES.iterdir()), ids=lambda path: path.name
)


def within(recorded, current):
    """`current` without the keys that later versions have added."""
    if isinstance(recorded, dict) and isinstance(current, dict):
        return {key: within(recorded[key], current[key]) for key in recorded if key in current}
    if isinstance(recorded, list) and isinstance(current, list) and len(recorded) == len(current):
        return list(map(within, recorded, current))
    return current


def assert_reads_back(release, database):
    recorded = json.loads(gzip.decompress((release / "reads.json.gz").read_bytes()))
    client = create_app(database, Settings()).test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {recorded['token']}"
    for path, answer in recorded["reads"].items():
        assert within(answer, client.get(f"/api/v1/{path}").json) == answer, path
    assert client.get("/api/v1/selections/recheck").json["items"] == []
    call = {"USERNAME": BUYER["identity"], "PASSWORD": BUYER["secret"], "HOOK_URL": "SAPEVENT:POST"}
    assert client.post("/punchout/oci", data=call).status_code == 303


@pytest.fixture
def backup(release, tmp_path):
    path = tmp_path / "released.sqlite3"
    path.write_bytes(gzip.decompress((release / "backup.sqlite3.gz").read_bytes()))
    return path


@each_release
def test_its_backup_restores_whole(release, backup, database):
    restore(database, backup)
    assert_reads_back(release, database)


@each_release
def test_its_database_opens_whole_in_place(release, backup):
    database = Database.open(f"sqlite:///{backup}")
    assert_reads_back(release, database)
    database.close()


@each_release
@pytest.mark.parametrize("backend", ["sqlite"])
def test_its_openapi_document_still_holds(release, client):
    old = json.loads((release / "openapi.json").read_bytes())
    assert list(Comparison(old, client.get("/api/v1/openapi.json").json).breaks()) == []


@pytest.mark.parametrize(
    ("schema", "change", "fault"),
    [
        ("Motor", lambda s: s["properties"].pop("kind"), "motor: kind is gone"),
        ("Motor", lambda s: s["required"].append("kind"), "kind is now required"),
        (
            "Application",
            lambda s: s["properties"]["limit"].update(maximum=5),
            "maximum is stricter",
        ),
        ("Application", lambda s: s["properties"]["function"]["enum"].pop(), "fewer values"),
        ("Candidate", lambda s: s["required"].remove("rank"), "rank is no longer certain"),
        ("Candidate", lambda s: s["properties"]["rank"].update(type="string"), "has become string"),
    ],
)
def test_the_comparison_notices_a_break(schema, change, fault):
    old = json.loads((min(RELEASES.iterdir()) / "openapi.json").read_bytes())
    new = copy.deepcopy(old)
    change(new["components"]["schemas"][schema])
    assert any(fault in found for found in Comparison(old, new).breaks())
