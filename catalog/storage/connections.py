"""Engines for SQLite and PostgreSQL, on which a reader sees a snapshot and writers take turns."""

import os
from pathlib import Path
from typing import Any

import platformdirs
from sqlalchemy import URL, Connection, Engine, QueuePool, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError

from catalog.errors import UnusableDatabaseError

URL_VARIABLE = "CLUTCHWRIGHT_DATABASE_URL"
WRITE_WAIT_SECONDS = 120
CONNECT_SECONDS = 5
_WRITE_LOCK = 0x636C7574


def database_url(given: str | URL | None = None) -> URL:
    """The given URL, else the environment's, else a file in the user's data folder."""
    given = given or os.environ.get(URL_VARIABLE)
    if not given:
        return sqlite_url(platformdirs.user_data_path("clutchwright", False) / "catalog.sqlite3")
    try:
        url = make_url(given)
    except (ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        return url.set(drivername="postgresql+psycopg")
    if url.drivername in ("sqlite", "sqlite+pysqlite"):
        return url
    raise UnusableDatabaseError(
        f"{URL_VARIABLE} must look like sqlite:///catalog.sqlite3 or postgresql://user@host/name."
    )


def sqlite_url(path: Path) -> URL:
    return URL.create("sqlite", database=str(path))


def connect(url: URL, foreign_keys: bool = True) -> Engine:
    """Migrations go without foreign keys, since SQLite alters a table by copying it."""
    return _sqlite(url, foreign_keys) if url.get_backend_name() == "sqlite" else _postgresql(url)


def _sqlite(url: URL, foreign_keys: bool) -> Engine:
    if url.database in (None, "", ":memory:"):
        raise UnusableDatabaseError(f"{URL_VARIABLE} must name a file, not a database in memory.")
    try:
        Path(str(url.database)).parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UnusableDatabaseError(f"Cannot make the database's folder: {error}") from None
    engine = create_engine(
        url,
        poolclass=QueuePool,
        max_overflow=-1,
        hide_parameters=True,
        connect_args={"timeout": WRITE_WAIT_SECONDS, "check_same_thread": False},
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: object) -> None:
        connection.isolation_level = None
        connection.execute(f"PRAGMA foreign_keys = {int(foreign_keys)}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def _postgresql(url: URL) -> Engine:
    try:
        engine = create_engine(
            url,
            pool_pre_ping=True,
            max_overflow=30,
            hide_parameters=True,
            connect_args={"connect_timeout": CONNECT_SECONDS, "client_encoding": "utf8"},
        )
    except ImportError:
        raise UnusableDatabaseError(
            'PostgreSQL needs its driver: install the project with pip install ".[postgres]".'
        ) from None

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        if connection.get_execution_options().get("writes"):
            connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{WRITE_WAIT_SECONDS}s'")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")
        else:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")

    return engine
