"""Real processes on loopback: crashes, concurrent work, several servers, and stopping."""

import json
import signal
import socket
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest
import requests

from catalog.database import Database
from catalog.datasheets.reader import read_ratings
from catalog.models import store
from catalog.models.importer import import_rows
from catalog.storage.backup import back_up
from tests.support import postgres
from tests.support.fictional import MAKER
from tests.support.processes import ROOT, serving, start
from tests.support.tables import all_records, brakes

BRAKE = {
    "function": "brake",
    "speed": 100,
    "load": {"inertia": 1},
    "filter": {"maker": MAKER},
    "limit": 500,
}

# Imports a table, and stops for good with the models written but not their history.
STALLED_IMPORT = """
import sys, time
from api.cli import main
from catalog.models import history
history.record = lambda *_: print("half written", flush=True) or time.sleep(60)
main(["catalog", "import", sys.argv[1]])
"""


def call(server, method, path, token=None, **options):
    with requests.Session() as session:
        session.trust_env = False
        headers = options.pop("headers", {}) | (
            {"Authorization": f"Bearer {token}"} if token else {}
        )
        return session.request(method, server.url + path, headers=headers, timeout=60, **options)


def torques(answer):
    return Counter(c["brake"]["ratings"]["static_torque_nm"] for c in answer["candidates"])


def test_an_import_is_unseen_until_it_ends_and_a_kill_leaves_the_old_catalog(
    database, database_url, client, tmp_path
):
    import_rows(database, read_ratings(brakes(*[10] * 5)), "test", "old")
    before = all_records(database)
    (tmp_path / "new.csv").write_text(brakes(*[20] * 20_000))
    command = [sys.executable, "-c", STALLED_IMPORT, tmp_path / "new.csv"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "half written\n"
            assert torques(client.post("/api/v1/select", json=BRAKE).json) == {10: 5}
            back_up(database, tmp_path / "backup")
        finally:
            process.kill()
    for url in (database_url, f"sqlite:///{tmp_path / 'backup'}"):
        reopened = Database.open(url)
        assert (all_records(reopened), reopened.revision()) == (before, 2)
        assert import_rows(reopened, read_ratings(brakes(30)), "test", "next")["revision"] == 3
        reopened.close()


def test_a_mixed_load_on_two_servers_gives_no_5xx_no_mix_and_loses_no_write(
    database, database_url, token_for
):
    token = token_for("editor")

    def selecting(server):
        for _ in range(40):
            response = call(server, "POST", "/api/v1/select", json=BRAKE)
            assert response.status_code == 200, response.text
            assert list(torques(response.json()).values()) in ([], [50])

    def importing(server, first):
        for torque in range(first, first + 6):
            response = call(
                server, "POST", "/api/v1/imports", token, data={"text": brakes(*[torque] * 50)}
            )
            assert response.status_code == 200
        return 6

    def adding_a_kilogram(server):
        statuses = []
        for _ in range(15):
            read = call(server, "GET", "/api/v1/models/1")
            body = {"ratings": {"brake": {"mass": read.json()["ratings"]["brake"]["mass_kg"] + 1}}}
            tag = {"If-Match": read.headers["ETag"]}
            statuses.append(
                call(server, "PATCH", "/api/v1/models/1", token, json=body, headers=tag).status_code
            )
        assert set(statuses) <= {200, 412}
        return statuses.count(200)

    mass = all_records(database)[1]["ratings"]["brake"]["mass"]
    with (
        serving(database_url) as one,
        serving(database_url) as other,
        ThreadPoolExecutor(10) as pool,
    ):
        selections = [pool.submit(selecting, server) for server in (one, other) * 2]
        imports = [pool.submit(importing, one, 10), pool.submit(importing, other, 20)]
        edits = [pool.submit(adding_a_kilogram, server) for server in (one, other) * 2]
        _, imported, edited = (
            sum(f.result() or 0 for f in kind) for kind in (selections, imports, edits)
        )
        call(other, "POST", "/api/v1/select", json=BRAKE)
        call(one, "POST", "/api/v1/imports", token, data={"text": brakes(*[99] * 50)})
        assert torques(call(other, "POST", "/api/v1/select", json=BRAKE).json()) == {99: 50}
    with database.reading() as connection:
        assert store.load_one(connection, 1)[0]["ratings"]["brake"]["mass"] == pytest.approx(
            mass + edited
        )
    assert database.revision() == 1 + imported + edited + 1


def test_programs_that_start_together_migrate_and_load_once(empty_url):
    environment = {"CLUTCHWRIGHT_DATABASE_URL": empty_url}
    started = [
        start("db", "upgrade", environment=environment, stdout=subprocess.DEVNULL) for _ in range(3)
    ]
    assert [process.wait(120) for process in started] == [0, 0, 0]
    database = Database(empty_url)
    assert (database.revision(), len(all_records(database))) == (1, 223)
    database.close()


@pytest.mark.parametrize("backend", ["postgresql"])
def test_a_lost_database_gives_503_and_then_recovers(client, database_url):
    name = postgres.name_of(database_url)
    assert client.post("/api/v1/select", json=BRAKE).status_code == 200
    postgres.administer(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
    postgres.administer(
        f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'"
    )
    away = client.post("/api/v1/select", json=BRAKE)
    assert (away.json["status"], away.headers["Retry-After"]) == (503, "5")
    assert client.get("/", headers={"Accept": "text/html"}).status_code in (200, 503)
    assert [client.get(path).status_code for path in ("/healthz", "/readyz")] == [200, 503]
    postgres.administer(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    assert client.post("/api/v1/select", json=BRAKE).status_code == 200


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM")
@pytest.mark.parametrize("backend", ["sqlite"])
def test_sigterm_lets_a_request_finish_and_the_log_holds_no_secret(database_url, token_for):
    token, body = token_for("viewer"), json.dumps(BRAKE)
    head = "POST /api/v1/select?key=hush HTTP/1.1\r\nHost: localhost\r\n"
    head += f"Authorization: Bearer {token}\r\n"
    head += f"X-Request-ID: last-one\r\nExpect: 100-continue\r\nContent-Length: {len(body)}\r\n\r\n"
    with (
        serving(database_url) as server,
        socket.create_connection(("127.0.0.1", urlsplit(server.url).port), 30) as sent,
    ):
        sent.sendall(head.encode())
        assert b"100 Continue" in sent.recv(100)
        server.process.send_signal(signal.SIGTERM)
        for _ in range(600):
            if "Stopping" in server.log():
                break
            time.sleep(0.05)
        sent.sendall(body.encode())
        assert sent.recv(100).startswith(b"HTTP/1.1 200")
        assert server.process.wait(30) == 0
        log = server.log()
    stopping, request = map(json.loads, log.splitlines())
    assert "Stopping" in stopping["message"]
    assert (request["request_id"], request["status"], request["user"]) == (
        "last-one",
        200,
        "the viewer",
    )
    assert token not in log
    assert "hush" not in log
