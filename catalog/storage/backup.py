"""Backups. Whatever the database, a backup is one SQLite file, which later versions migrate."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection, delete, func, insert, select, text, update
from sqlalchemy.exc import DBAPIError

from catalog.errors import DamagedDatabaseError, UnusableDatabaseError
from catalog.storage import schema
from catalog.storage.connections import connect, sqlite_url
from catalog.storage.transactions import Storage
from catalog.tables import metadata
from catalog.tables.access import tokens
from catalog.tables.base import now
from catalog.tables.history import catalog_state
from selector.errors import Fault, InputError

_ROWS_AT_ONCE = 5000
_SQLITE_MARK = b"SQLite format 3"
# Users' work that moves no revision.
_OUTSIDE_HISTORY = ("tokens", "selections", "requisitions", "buyers")


def back_up(database: Storage, path: Path) -> None:
    """Write one snapshot to `path`, which appears whole or not at all. Serving may go on."""
    _refuse_the_database_itself(database, path)
    if path.exists():
        with path.open("rb") as file:
            if file.read(len(_SQLITE_MARK)) not in (b"", _SQLITE_MARK):
                raise InputError(
                    Fault("file", f"{path} exists and is no backup. Name another file.")
                )
    with database.reading() as connection:
        _write_backup(connection, path)


def restore(database: Storage, path: Path) -> Path | None:
    """Replace everything with the backup, all or nothing. Revoked tokens stay revoked.

    Where that overwrites users' work, it is first backed up beside `path`, and its file returned.
    """
    _refuse_the_database_itself(database, path)
    with TemporaryDirectory() as folder:
        copy = Path(shutil.copyfile(path, Path(folder, "backup.sqlite3")))
        _refuse_unsound(copy, path.name)
        backup = Storage.open(sqlite_url(copy))
        try:
            with backup.reading() as source, database.writing() as target:
                kept = _keep_users_work(target, path)
                revoked = select(tokens.c.secret_hash, tokens.c.revoked_at)
                revocations = target.execute(revoked.where(tokens.c.revoked_at.is_not(None))).all()
                _copy(source, target)
                for secret_hash, at in revocations:
                    same = update(tokens).where(tokens.c.secret_hash == secret_hash)
                    target.execute(same.values(revoked_at=at))
        finally:
            backup.close()
    return kept


def _refuse_the_database_itself(database: Storage, path: Path) -> None:
    is_sqlite = database.engine.name == "sqlite"
    if is_sqlite and path.exists() and path.samefile(str(database.url.database)):
        raise InputError(Fault("file", f"{path} is the database itself. Name another file."))


def _refuse_unsound(copy: Path, name: str) -> None:
    engine = connect(sqlite_url(copy))
    try:
        with engine.begin() as connection:
            is_sound = connection.scalar(text("PRAGMA integrity_check")) == "ok"
            is_sound = is_sound and schema.version_of(connection) is not None
            is_sound = is_sound and connection.scalar(select(catalog_state.c.id)) == 1
    except (DBAPIError, DamagedDatabaseError):
        is_sound = False
    finally:
        engine.dispose()
    if not is_sound:
        raise UnusableDatabaseError(f"{name} is damaged, or is not a Clutchwright backup.")


def _keep_users_work(connection: Connection, beside: Path) -> Path | None:
    counts = (select(func.count()).select_from(metadata.tables[name]) for name in _OUTSIDE_HISTORY)
    revision = connection.execute(select(catalog_state.c.revision)).scalar_one()
    has_work = revision > 1 or any(map(connection.scalar, counts))
    if not has_work:
        return None
    stem = f"before-restore-{now():%Y%m%d-%H%M%S}"
    earlier = len(list(beside.parent.glob(f"{stem}*")))
    path = beside.with_name(f"{stem}{f'-{earlier}' if earlier else ''}.sqlite3")
    _write_backup(connection, path)
    return path


def _write_backup(source: Connection, path: Path) -> None:
    with TemporaryDirectory(dir=path.parent) as folder:
        partial = Path(folder, "backup.sqlite3")
        backup = Storage.open(sqlite_url(partial))
        try:
            with backup.writing() as target:
                _copy(source, target)
        finally:
            backup.close()
        with closing(sqlite3.connect(partial)) as connection:
            connection.execute("PRAGMA journal_mode = DELETE")
        partial.chmod(0o600)
        os.replace(partial, path)


def _copy(source: Connection, target: Connection) -> None:
    for table in reversed(metadata.sorted_tables):
        target.execute(delete(table))
    for table in metadata.sorted_tables:
        query = (
            select(table).order_by(*table.primary_key).execution_options(yield_per=_ROWS_AT_ONCE)
        )
        for rows in source.execute(query).mappings().partitions():
            target.execute(insert(table), [dict(row) for row in rows])
        counter = table.autoincrement_column
        if counter is not None and target.dialect.name == "postgresql":
            sequence = func.pg_get_serial_sequence(table.name, counter.name)
            target.execute(
                select(func.setval(sequence, func.coalesce(func.max(counter), 0) + 1, False))
            )
