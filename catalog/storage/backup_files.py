"""Writes, recognises and opens backups. Whatever the database, a backup is one SQLite file."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from catalog.errors import DamagedDatabaseError, UnusableDatabaseError
from catalog.storage import schema
from catalog.storage.connections import sqlite_url
from catalog.storage.copying import copy_tables
from catalog.storage.damage import refuse_damaged
from catalog.storage.sqlite import COMPANIONS, companion, open_read_only
from catalog.storage.transactions import Storage

# A SQLite file's mark, and where its header says whether it has a write-ahead log.
_MARK, _JOURNAL_BYTE, _NO_LOG = b"SQLite format 3\0", 18, 1


@contextmanager
def new_file(path: Path) -> Iterator[Connection]:
    """A transaction on a new database, which then takes the place of `path`, or leaves no trace."""
    with TemporaryDirectory(dir=path.parent, prefix=".clutchwright-") as folder:
        partial = Path(folder, "partial.sqlite3")
        with closing(Storage.open(sqlite_url(partial))) as storage, storage.writing() as target:
            yield target
        with closing(sqlite3.connect(partial)) as connection:
            connection.execute("PRAGMA journal_mode = DELETE")
        if path.exists() and hasattr(os, "chown"):
            # So that root does not lock the service's user out.
            with suppress(PermissionError):
                os.chown(partial, path.stat().st_uid, path.stat().st_gid)
        # SQLite would apply the old file's log to the new file.
        for suffix in COMPANIONS:
            companion(path, suffix).unlink(missing_ok=True)
        os.replace(partial, path)


def write_backup(source: Connection, path: Path) -> None:
    with new_file(path) as target:
        copy_tables(source, target)


def backed_up_revision(path: Path) -> int | None:
    """None for any other file, and for a database in use, which keeps a write-ahead log."""
    with path.open("rb") as file:
        header = file.read(_JOURNAL_BYTE + 1)
    if not header.startswith(_MARK) or header[-1] != _NO_LOG:
        return None
    ours = f"SELECT revision, ratings_stamp FROM catalog_state, {schema.VERSION_TABLE}"
    with suppress(sqlite3.Error), closing(open_read_only(path)) as connection:
        for revision, _ in connection.execute(ours):
            return int(revision)
    return None


@contextmanager
def opened_backup(path: Path) -> Iterator[Connection]:
    """A checked copy at the newest schema. `path` may also be a live or crashed server's file."""
    with TemporaryDirectory() as folder:
        copy = Path(folder, "backup.sqlite3")
        _copy_with_its_log(path.resolve(), copy)
        if not _is_sound(copy):
            raise UnusableDatabaseError(f"{path.name} is damaged, or is not a Clutchwright backup.")
        with closing(Storage.open(sqlite_url(copy))) as backup, backup.reading() as connection:
            yield connection


def _copy_with_its_log(path: Path, copy: Path) -> None:
    if companion(path, "-shm").exists():
        # A server may be writing, so SQLite takes the snapshot. It cannot in some read-only places.
        with (
            suppress(sqlite3.Error),
            closing(open_read_only(path)) as source,
            closing(sqlite3.connect(copy)) as target,
        ):
            source.backup(target)
            return
    shutil.copyfile(path, copy)
    for suffix in ("-wal", "-journal"):
        with suppress(FileNotFoundError):
            shutil.copyfile(companion(path, suffix), companion(copy, suffix))


def _is_sound(copy: Path) -> bool:
    with closing(Storage(sqlite_url(copy))) as backup:
        try:
            with backup.reading() as connection:
                version = schema.version_of(connection)
            refuse_damaged(backup)
        except (DBAPIError, DamagedDatabaseError):
            return False
    return version is not None
