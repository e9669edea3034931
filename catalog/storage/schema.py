"""Brings a database's schema up to this program's. Only a real upgrade pays for loading Alembic."""

import re
import sqlite3
import time
from contextlib import closing
from functools import cache
from importlib.resources import files

from sqlalchemy import URL, Connection, inspect, text

from catalog.errors import UnusableDatabaseError
from catalog.storage.connections import WRITE_WAIT_SECONDS, connect

VERSION_TABLE = "alembic_version"


@cache
def known_versions() -> tuple[str, ...]:
    """Newest first, from the names of the revisions' files."""
    names = (file.name for file in (files("migrations") / "versions").iterdir())
    found = (re.fullmatch(r"r(\d{4})_\w+\.py", name) for name in names)
    return tuple(sorted((match[1] for match in found if match), reverse=True))


def version_of(connection: Connection) -> str | None:
    """None for an empty database. One that a newer program has upgraded is refused."""
    if not inspect(connection).has_table(VERSION_TABLE):
        return None
    version: str | None = connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}"))
    if version and version not in known_versions():
        raise UnusableDatabaseError(
            f"The database (schema {version}) is newer than this program "
            f"(schema {known_versions()[0]}). Upgrade Clutchwright to open it."
        )
    return version


def is_ready(connection: Connection) -> bool:
    """Whether `upgrade` has nothing to do."""
    if version_of(connection) != known_versions()[0]:
        return False
    is_sqlite = connection.dialect.name == "sqlite"
    return not is_sqlite or connection.scalar(text("PRAGMA journal_mode")) == "wal"


def upgrade(url: URL, target: str = "head") -> None:
    """All or nothing, under the write lock, so that servers starting together migrate once."""
    engine = connect(url, foreign_keys=False)
    try:
        with engine.begin() as connection:
            is_current = version_of(connection) == known_versions()[0]
        if engine.name == "sqlite":
            _use_write_ahead_log(str(url.database))
        if not is_current:
            with engine.execution_options(writes=True, patient=True).begin() as connection:
                migrate(connection, target)
    finally:
        engine.dispose()


def migrate(connection: Connection, target: str = "head") -> None:
    """Run the revisions inside a writing transaction."""
    from alembic import command
    from alembic.config import Config

    version_of(connection)
    config = Config()
    config.set_main_option("script_location", str(files("migrations")).replace("%", "%%"))
    config.attributes["connection"] = connection
    command.upgrade(config, target)


def _use_write_ahead_log(path: str) -> None:
    """Lets selections go on during an import. SQLite does not wait its turn for this switch."""
    deadline = time.monotonic() + WRITE_WAIT_SECONDS
    with closing(sqlite3.connect(path)) as connection:
        while True:
            try:
                connection.execute("PRAGMA journal_mode = WAL")
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise UnusableDatabaseError(f"Cannot write to the database: {error}") from None
                time.sleep(0.05)
            else:
                return
