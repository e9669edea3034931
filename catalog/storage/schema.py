"""Brings a database's schema up to this program's, through the Alembic revisions."""

import sqlite3
import time
from contextlib import closing
from functools import cache
from importlib.resources import files

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Connection

from catalog.errors import UnusableDatabaseError
from catalog.storage.connections import WRITE_WAIT_SECONDS, connect


def _config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(files("migrations")).replace("%", "%%"))
    return config


@cache
def known_versions() -> tuple[str, ...]:
    """Newest first."""
    scripts = ScriptDirectory.from_config(_config())
    return tuple(script.revision for script in scripts.walk_revisions())


def version_of(connection: Connection) -> str | None:
    """None for an empty database. One that a newer program has upgraded is refused."""
    version = MigrationContext.configure(connection).get_current_revision()
    if version and version not in known_versions():
        raise UnusableDatabaseError(
            f"The database (schema {version}) is newer than this program "
            f"(schema {known_versions()[0]}). Upgrade Clutchwright to open it."
        )
    return version


def upgrade(url: URL, target: str = "head") -> None:
    """All or nothing, under the write lock, so that servers starting together migrate once."""
    engine = connect(url, foreign_keys=False)
    try:
        with engine.begin() as connection:
            is_current = version_of(connection) == known_versions()[0]
        if engine.name == "sqlite":
            _use_write_ahead_log(str(url.database))
        if not is_current:
            with engine.execution_options(writes=True).begin() as connection:
                version_of(connection)
                config = _config()
                config.attributes["connection"] = connection
                command.upgrade(config, target)
    finally:
        engine.dispose()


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
