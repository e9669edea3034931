"""SQLite's engine and files. They hold prices and hashes, and so are for their owner alone."""

import os
import sqlite3
from contextlib import suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, NullPool, QueuePool, create_engine, event
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import DisconnectionError

from catalog.errors import BusyError, DamagedDatabaseError, UnusableDatabaseError

# The first with RETURNING.
LOWEST_VERSION = (3, 35)
# What SQLite keeps beside a file. It gives them the file's own permissions.
COMPANIONS = ("-wal", "-shm", "-journal")


def companion(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


def create_private(path: Path) -> None:
    """An existing file is not opened: closing it would drop this process's SQLite locks on it."""
    os.close(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600))


def open_read_only(path: Path) -> sqlite3.Connection:
    """Changes nothing in the file, and does not fold its log into it."""
    return sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)


def read_only_engine(path: Path, *pragmas: str) -> Engine:
    """Each connection is new, so that no cached page hides what is on the disk."""

    def open_file() -> sqlite3.Connection:
        connection = open_read_only(path)
        connection.isolation_level = None
        for pragma in pragmas:
            connection.execute(f"PRAGMA {pragma}")
        return connection

    engine = create_engine("sqlite://", creator=open_file, poolclass=NullPool)
    event.listen(engine, "handle_error", _name_failure)
    return engine


def sqlite_engine(url: URL, foreign_keys: bool, write_wait: float) -> Engine:
    if sqlite3.sqlite_version_info < LOWEST_VERSION:
        raise UnusableDatabaseError(
            f"SQLite {'.'.join(map(str, LOWEST_VERSION))} or newer is needed, and this Python has "
            f"{'.'.join(map(str, sqlite3.sqlite_version_info))}. Install a newer Python or SQLite."
        )
    path = Path(str(url.database)).resolve()
    engine = create_engine(
        url,
        poolclass=QueuePool,
        max_overflow=-1,
        hide_parameters=True,
        connect_args={"timeout": write_wait, "check_same_thread": False},
    )
    event.listen(engine, "handle_error", _name_failure)

    @event.listens_for(engine, "do_connect")
    def make_file(_dialect: object, record: Any, *_: object) -> None:
        try:
            path.parent.mkdir(0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise UnusableDatabaseError(f"Cannot make the database's folder: {error}") from None
        # SQLite reports what is wrong with the path.
        with suppress(OSError):
            create_private(path)
        record.info["file"] = _identity(path)

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: object) -> None:
        connection.isolation_level = None
        connection.execute(f"PRAGMA foreign_keys = {int(foreign_keys)}")

    @event.listens_for(engine, "checkout")
    def follow_a_replaced_file(_: object, record: Any, __: object) -> None:
        if record.info["file"] != _identity(path):
            raise DisconnectionError

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        options = connection.get_execution_options()
        if not options.get("writes"):
            connection.exec_driver_sql("BEGIN")
            return
        driver: Any = connection.connection.dbapi_connection
        driver.execute(f"PRAGMA busy_timeout = {options.get('wait', write_wait) * 1000:.0f}")
        try:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        finally:
            driver.execute(f"PRAGMA busy_timeout = {write_wait * 1000:.0f}")

    return engine


def _identity(path: Path) -> int | None:
    try:
        return path.stat().st_ino
    except OSError:
        return None


def _name_failure(context: ExceptionContext) -> None:
    code = getattr(context.original_exception, "sqlite_errorcode", 0) & 0xFF
    if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        raise DamagedDatabaseError(str(context.original_exception))
    if code == sqlite3.SQLITE_BUSY:
        raise BusyError
