"""Engines for SQLite and PostgreSQL, on which a reader sees a snapshot and writers take turns."""

import os
from pathlib import Path

import platformdirs
from sqlalchemy import URL, Engine, make_url
from sqlalchemy.exc import ArgumentError

from catalog.errors import UnusableDatabaseError
from catalog.storage.sqlite import sqlite_engine

URL_VARIABLE = "CLUTCHWRIGHT_DATABASE_URL"
WRITE_WAIT_SECONDS = 120
CONNECT_SECONDS = 5


def data_folder() -> Path:
    return platformdirs.user_data_path("clutchwright", False)


def database_url(given: str | URL | None = None) -> URL:
    """The given URL, else the environment's, else a file in the user's data folder."""
    given = given or os.environ.get(URL_VARIABLE)
    if not given:
        return sqlite_url(data_folder() / "catalog.sqlite3")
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


def sqlite_file(url: URL) -> Path | None:
    """None for PostgreSQL."""
    return Path(str(url.database)).resolve() if url.get_backend_name() == "sqlite" else None


def describe(url: URL) -> str:
    """A plain path, or an address without its secrets."""
    return str(sqlite_file(url) or url.set(drivername="postgresql", query={}))


def connect(url: URL, foreign_keys: bool = True) -> Engine:
    """Migrations go without foreign keys, since SQLite alters a table by copying it.

    The execution option `writes` takes the write lock, `wait` is the seconds to wait for it, and
    `patient` allows very long statements.
    """
    if url.get_backend_name() == "sqlite":
        if url.database in (None, "", ":memory:"):
            message = f"{URL_VARIABLE} must name a file, not a database in memory."
            raise UnusableDatabaseError(message)
        return sqlite_engine(url, foreign_keys, WRITE_WAIT_SECONDS)
    try:
        from catalog.storage.postgres import postgres_engine
    except ImportError:
        raise UnusableDatabaseError(
            'PostgreSQL needs its driver: install the project with pip install ".[postgres]".'
        ) from None
    return postgres_engine(url, CONNECT_SECONDS, WRITE_WAIT_SECONDS)
