"""The commands, as a user runs them."""

import json
import subprocess
import sys

import pytest

from selector.components.analyses import ANALYSES
from tests.support.processes import ROOT, cli
from tests.support.tables import brakes

CONVEYOR = {
    "function": "clutch",
    "speed": "1750 rpm",
    "motor": {"power": "0.75 kW"},
    "machine": "conveyor",
}
FLAGS = (
    "--function",
    "clutch",
    "--speed",
    "1750 rpm",
    "--power",
    "0.75 kW",
    "--machine",
    "conveyor",
)
TOML = 'function = "clutch"\nspeed = "1750 rpm"\nmachine = "conveyor"\n[motor]\npower = "0.75 kW"\n'


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(database_url, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_select_prints_a_table_with_the_working():
    result = cli("select", *FLAGS)
    assert result.exit_code == 0
    assert "1 Sinfonia JC-1.2 pass" in " ".join(result.stdout.split())
    assert "The demand is 10.2 N·m; the unit holds 12 N·m." in result.stdout


def test_flags_json_and_toml_all_print_the_apis_answer(client, tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(CONVEYOR), "utf-16")
    (tmp_path / "a.toml").write_text(TOML, "utf-8-sig")
    expected = client.post("/api/v1/select", json=CONVEYOR).json
    for arguments in (FLAGS, ["a.json"], ["a.toml"], ["-"]):
        assert json.loads(cli("select", *arguments, "--json", stdin=TOML).stdout) == expected


def test_nothing_found_exits_with_1_and_shows_the_nearest_misses():
    result = cli("select", *FLAGS, "--power", "500 kW", "--maker", "Sinfonia")
    assert result.exit_code == 1
    assert "a torque demand of at most 100 N·m" in " ".join(result.stdout.split())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["select", *FLAGS, "--speed", "5 kW"], "speed: 'kW' is not a unit of speed"),
        (["select"], "function: This field is required"),
        (["select", "broken.json"], "broken.json: This is not valid JSON"),
        (["select", "absent.json"], "does not exist"),
        (["select", *FLAGS, "--consolidate"], "--consolidate: This is for a plant"),
        (["analyse", "wet_clutch"], "Did you mean 'wet-clutch'"),
        (["analyse", "universal-joint", "--shaft-angle"], "--name VALUE"),
        (["catalog", "import", "broken.json"], "JSON"),
        (["catalog", "export", "out.pdf"], ".csv, .xlsx or .json"),
        (["catalog", "export", "absent/out.csv"], "folder does not exist"),
        (["catalog", "undo", "9"], "no revision 9"),
        (["token", "revoke", "nobody"], "no live token"),
        (["db", "restore", "broken.json"], "not a Clutchwright backup"),
        (["db", "backup", "broken.json"], "is no backup"),
        (["db", "backup", "db.sqlite3"], "the database itself"),
    ],
)
def test_bad_input_exits_with_2(tmp_path, arguments, words):
    (tmp_path / "broken.json").write_text('[{"model": ')
    result = cli(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("nonsense", "must look like"),
        ("sqlite://", "must name a file"),
        ("sqlite:///notes.txt", "not a database"),
    ],
)
def test_an_unusable_database_is_named(monkeypatch, tmp_path, url, words):
    (tmp_path / "notes.txt").write_text("These are notes. " * 20)
    monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", url)
    result = cli("db", "upgrade")
    assert result.exit_code == 2
    assert words in result.stderr


def test_a_plant_gives_a_workbook_beside_it(tmp_path):
    (tmp_path / "plant.csv").write_text("speed [rpm],power [kW]\n1750,0.75\n0,1\n")
    result = cli("select", "plant.csv", "--function", "clutch")
    assert result.exit_code == 0
    assert "Pass: 1\nError: 1" in result.stdout
    assert "row 3, speed: Must be more than 0" in result.stderr
    assert (tmp_path / "plant-results.xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize("name", ANALYSES)
def test_each_analysis_prints_the_apis_answer(client, name):
    example = cli("analyse", name, "--example").stdout
    expected = client.post(f"/api/v1/analyses/{name}", data=example).json
    assert json.loads(cli("analyse", name, "-", "--json", stdin=example).stdout) == expected
    assert f"  {next(iter(expected))}: " in cli("analyse", name, "-", stdin=example).stdout


def test_an_analysis_takes_its_fields_as_flags():
    pins = ("--pin-distance", "30 mm", "--pin-radius=10 mm", "--friction-coefficient", "0.2")
    result = cli("analyse", "universal-joint", "--shaft-angle", "30", "--torque", "100", *pins)
    assert "efficiency: 0.9522" in result.stdout


def test_import_dry_run_history_and_undo(tmp_path):
    (tmp_path / "table.csv").write_text(brakes(10))
    assert (
        "static_torque [N*m]: (none) -> 10"
        in cli("catalog", "import", "table.csv", "--dry-run").stdout
    )
    assert (
        cli("catalog", "import", "table.csv").stdout
        == "1 created, 0 updated, 0 unchanged. This is revision 2.\n"
    )
    assert "0 restored, 1 removed" in cli("catalog", "undo", 2).stdout
    assert "import: table.csv" in cli("catalog", "history").stdout


def test_the_demo_range_is_labelled_fictional_and_fully_rated():
    assert "fictional" in cli("catalog", "demo").stdout
    duty = (
        "--inertia",
        "0.01",
        "--load-torque",
        "1",
        "--rate",
        "2",
        "--life",
        "1e5",
        "--engage-time",
        "1",
    )
    result = cli(
        "select", *FLAGS, *duty, "--maker", "Fictional Drives", "--family", "dry_plate", "--json"
    )
    answer = json.loads(result.stdout)
    assert answer["counts"]["unverified"] == 0
    assert "Fictional" in answer["candidates"][0]["clutch"]["source"]


def test_token_create_prints_only_the_token(client):
    token = cli("token", "create", "anna", "--role", "viewer").stdout
    headers = {"Authorization": f"Bearer {token.removesuffix(chr(10))}"}
    assert client.get("/api/v1/selections", headers=headers).status_code == 200
    cli("token", "revoke", "anna")
    assert "revoked  anna" in cli("token", "list").stdout


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "api", "--help"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"pandas", "sqlalchemy", "numpy", "flask"}
