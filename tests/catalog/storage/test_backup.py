"""A backup holds everything, and neither it nor a restore destroys the only copy of anything."""

import errno
import os
import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import JSON, Column, Integer, MetaData, Table, insert, null, select, text

from catalog.database import Database
from catalog.errors import UnusableDatabaseError
from catalog.storage import backup, backup_files, copying
from catalog.storage.backup import back_up, restore
from catalog.storage.connections import sqlite_url
from catalog.storage.transactions import Storage
from tests.catalog.storage.helpers import everything, file_of, spoil_table
from tests.support.processes import cli
from tests.support.tables import all_records, brakes, imported

on_sqlite = pytest.mark.parametrize("backend", ["sqlite"])


def test_a_backup_moves_everything_to_either_kind_of_database(tmp_path, monkeypatch, empty_url):
    """From SQLite to the backend, and from there back to SQLite."""
    assert cli("catalog", "demo").exit_code == 0
    cli("token", "create", "first", "--role", "admin")
    original = Database()
    for url in (empty_url, f"sqlite:///{tmp_path / 'back.sqlite3'}"):
        assert cli("db", "backup", tmp_path / "backup").exit_code == 0
        monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", url)
        assert cli("db", "restore", tmp_path / "backup").stdout.startswith("Restored")
        with closing(Database()) as restored:
            assert everything(restored) == everything(original)
    original.close()
    monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", empty_url)
    assert cli("token", "create", "second", "--role", "admin").exit_code == 0


def test_any_table_is_copied_with_its_nulls_and_its_counter(empty_url, tmp_path, monkeypatch):
    monkeypatch.setattr(copying, "metadata", tables := MetaData())
    columns = Column("id", Integer, primary_key=True), Column("value", JSON)
    later = Table("later", tables, *columns, sqlite_autoincrement=True)
    with (
        closing(Storage(sqlite_url(tmp_path / "source"))) as one,
        closing(Storage(empty_url)) as other,
        one.writing() as source,
        other.writing() as target,
    ):
        for connection in (source, target):
            tables.create_all(connection)
        for value in (null(), None, {"é": [1]}, "removed"):
            source.execute(insert(later).values(value=value))
        source.execute(later.delete().where(later.c.id == 4))
        copying.copy_tables(source, target)
        target.execute(insert(later).values(value=7))
        rows = target.execute(select(later, later.c.value.is_(None)).order_by(later.c.id)).all()
    assert rows == [(1, None, True), (2, None, False), (3, {"é": [1]}, False), (5, 7, False)]


def test_a_database_that_does_not_exist_is_not_made_and_backed_up(empty_url, tmp_path, monkeypatch):
    cli("catalog", "demo")
    cli("db", "backup", good := tmp_path / "good")
    before = good.read_bytes()
    for url in (empty_url, f"sqlite:///{tmp_path / 'mistyped' / 'catalog.sqlite3'}"):
        monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", url)
        result = cli("db", "backup", good, "--force")
        assert (result.exit_code, good.read_bytes()) == (2, before)
        assert "There is no Clutchwright database" in result.stderr
    assert {path.name for path in tmp_path.iterdir()} == {"default.sqlite3", "good"}
    # Another command has made the mistyped database.
    cli("token", "create", "first", "--role", "admin")
    assert "holds work" in cli("db", "backup", good).stderr
    assert good.read_bytes() == before


def another_programs_database(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE alembic_version (version_num)")


@on_sqlite
@pytest.mark.parametrize(
    "make",
    [
        lambda path: path.write_text("Notes"),
        another_programs_database,
        lambda path: Storage.open(sqlite_url(path)).close(),
    ],
)
def test_only_force_overwrites_what_is_no_backup(database, tmp_path, make):
    make(path := tmp_path / "theirs")
    before = path.read_bytes()
    result = cli("db", "backup", path)
    assert (result.exit_code, path.read_bytes()) == (2, before)
    assert "--force" in result.stderr
    assert cli("db", "backup", path, "--force").exit_code == 0
    assert cli("db", "backup", path).exit_code == 0


@on_sqlite
@pytest.mark.parametrize("suffix", ["", "-wal"])
def test_not_even_force_overwrites_the_database(database, suffix):
    result = cli("db", "backup", database.url.database + suffix, "--force")
    assert "the database itself" in result.stderr


@on_sqlite
def test_a_damaged_database_does_not_replace_a_good_backup(database, tmp_path):
    back_up(database, good := tmp_path / "good")
    before = good.read_bytes()
    spoil_table(file_of(database), "ix_changes_revision")
    assert "damaged" in cli("db", "backup", good).stderr
    assert good.read_bytes() == before


@pytest.mark.parametrize("left", [None, ("", "-wal"), ("", "-wal", "-shm")])
def test_a_live_or_crashed_servers_file_is_restored_with_its_log(database, tmp_path, left):
    path = tmp_path / "live"
    with closing(Database.open(sqlite_url(path))) as live:
        file_of(live)
        with live.writing() as connection:
            connection.execute(text("UPDATE ratings SET note = 'Only in the log'"))
        expected = all_records(live)
        for suffix in left or ():
            path = tmp_path / "crashed"
            shutil.copy(f"{live.url.database}{suffix}", f"{path}{suffix}")
        assert Path(f"{path}-wal").stat().st_size
        before = path.read_bytes()
        restore(database, path)
        assert (all_records(database), path.read_bytes()) == (expected, before)


def test_an_interrupted_restore_changes_nothing(database, token_for, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    back_up(database, tmp_path / "backup")
    token_for("viewer")
    before = everything(database)
    monkeypatch.setattr(backup, "carry_over", interrupt)
    with pytest.raises(KeyboardInterrupt):
        restore(database, tmp_path / "backup")
    assert everything(database) == before
    assert token_for("editor")


def test_a_restore_keeps_what_it_replaces_and_servers_see_it(editor, database, tmp_path):
    back_up(database, tmp_path / "first")
    first = database.table().pools["brake",].count
    imported(editor, brakes(10))
    replaced, _ = all_records(database), database.table()
    kept = restore(database, tmp_path / "first")
    assert database.table().pools["brake",].count == first
    imported(editor, brakes(10, 20))
    assert database.table().pools["brake",].count == first + 2
    restore(database, kept)
    assert all_records(database) == replaced
    assert database.table().pools["brake",].count == first + 1


def test_a_restore_keeps_work_that_moved_no_revision(database, tmp_path):
    back_up(database, tmp_path / "backup")
    assert restore(database, tmp_path / "backup") is None
    cli("buyer", "add", "Fictional", "--identity", "f", "--secret", "a fictional secret")
    restore(database, restore(database, tmp_path / "backup"))
    assert "Fictional" in cli("buyer", "list").stdout


def test_a_restore_from_a_read_only_folder(database, token_for, tmp_path, monkeypatch):
    def make_folder(name, *arguments, make=os.mkdir, **options):
        """Permissions would not stop root."""
        if Path(name).parent == shelf:
            raise OSError(errno.EROFS, "Read-only file system")
        make(name, *arguments, **options)

    (shelf := tmp_path / "shelf").mkdir()
    back_up(database, shelf / "backup")
    token_for("viewer")
    monkeypatch.setattr(os, "mkdir", make_folder)
    monkeypatch.setattr(backup, "data_folder", lambda: tmp_path)
    kept = restore(database, shelf / "backup")
    assert (kept.parent, backup_files.backed_up_revision(kept)) == (tmp_path, 1)
    assert os.listdir(shelf) == ["backup"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: b"",
        lambda data: data[:9000] + bytes(60_000) + data[69_000:],
    ],
)
def test_a_damaged_backup_changes_nothing(database, tmp_path, damage):
    back_up(database, path := tmp_path / "backup")
    path.write_bytes(damage(path.read_bytes()))
    before = everything(database)
    with pytest.raises(UnusableDatabaseError, match="backup is damaged"):
        restore(database, path)
    assert everything(database) == before


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")
def test_every_file_is_for_its_owner_alone(tmp_path, monkeypatch):
    folder = tmp_path / "new"
    monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", f"sqlite:///{folder / 'db'}")
    mask = os.umask(0)
    try:
        cli("token", "create", "first", "--role", "admin")
        cli("db", "backup", folder / "backup")
        cli("db", "restore", folder / "backup")
        spoil_table(folder / "db", "ratings")
        cli("db", "restore", folder / "backup")
        with closing(Database.open()):
            modes = {path.name: path.stat().st_mode & 0o077 for path in (folder, *folder.iterdir())}
    finally:
        os.umask(mask)
    assert {"db", "db-wal", "db-shm", "backup"} < modes.keys()
    assert all(any(word in name for name in modes) for word in ("damaged", "before-restore"))
    assert set(modes.values()) == {0}
