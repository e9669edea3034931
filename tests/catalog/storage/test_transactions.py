"""Opening a database, and waiting for a turn to write."""

import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from datetime import timedelta
from itertools import islice

import pytest
from alembic.script import ScriptDirectory
from sqlalchemy import insert

from catalog.access import tokens
from catalog.errors import BusyError
from catalog.storage import schema, write_queue
from catalog.storage.transactions import Storage
from catalog.tables.access import browsers
from catalog.tables.base import now
from tests.support.processes import ROOT, cli

OPEN = """
import sys
from catalog.database import Database
print(Database.open().revision(), "alembic" in sys.modules)
"""


def write(database, **options):
    try:
        with database.writing(**options):
            return "written"
    except BusyError:
        return "busy"


def test_the_versions_in_the_file_names_are_alembics():
    scripts = ScriptDirectory(str(ROOT / "migrations")).walk_revisions()
    assert schema.known_versions() == tuple(script.revision for script in scripts)


def test_a_current_database_opens_without_alembic_and_without_the_write_lock(database):
    with database.writing():
        said = subprocess.check_output([sys.executable, "-c", OPEN], cwd=ROOT, timeout=100)
    assert said.split() == [b"1", b"False"]


def test_an_old_sqlite_is_refused(monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    result = cli("db", "upgrade")
    assert result.exit_code == 2
    assert "SQLite 3.35 or newer is needed, and this Python has 3.34.1" in result.stderr


def test_upgrade_prints_a_plain_path(tmp_path, monkeypatch):
    path = tmp_path / "C: Jürgen's 資料" / "catalog.sqlite3"
    monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", f"sqlite:///{path}")
    assert cli("db", "upgrade").stdout.startswith(f"{path} has schema")


def test_a_writer_gives_up_when_its_time_is_over(database, database_url):
    with closing(Storage(database_url)) as elsewhere, elsewhere.writing():
        assert write(database, wait=0.1) == "busy"
    assert write(database, wait=0.1) == "written"


def test_only_a_few_writers_wait_for_a_long_one(database, database_url, monkeypatch):
    monkeypatch.setattr(write_queue, "STALLED_SECONDS", 0.2)
    database.write_queue.most_waiting = 2
    with closing(Storage(database_url)) as elsewhere, ThreadPoolExecutor(8) as pool:
        with elsewhere.writing():
            ending = as_completed([pool.submit(write, database) for _ in range(8)], 60)
            assert [each.result() for each in islice(ending, 6)] == ["busy"] * 6
        assert [each.result() for each in ending] == ["written"] * 2


@pytest.mark.parametrize("backend", ["sqlite"])
def test_nobody_is_sent_away_from_a_line_that_moves(database):
    def write_slowly(_):
        with database.writing():
            time.sleep(0.1)
        return "written"

    database.write_queue.most_waiting = 1
    with ThreadPoolExecutor(25) as pool:
        assert list(pool.map(write_slowly, range(25))) == ["written"] * 25


def test_an_upgrade_in_place_lists_the_first_releases_link_administrator(empty_url):
    with closing(Storage(empty_url)) as old:
        schema.upgrade(old.url, "0002")
        with old.writing() as connection:
            row = {"secret_hash": tokens.hashed("cookie"), "expires_at": now() + timedelta(days=1)}
            connection.execute(insert(browsers).values(row))
    with closing(Storage.open(empty_url)) as upgraded:
        with upgraded.reading() as connection:
            assert tokens.user_of_browser(connection, "cookie") == ("owner", "admin")
        tokens.revoke_token(upgraded, "owner")
        with upgraded.reading() as connection:
            assert tokens.user_of_browser(connection, "cookie") is None
