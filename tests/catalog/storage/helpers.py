"""Looking at a whole database, and damaging one."""

import sqlite3
from contextlib import closing
from pathlib import Path

from sqlalchemy import select

from catalog.tables import metadata


def everything(database):
    with database.reading() as connection:
        return {
            name: connection.execute(select(table).order_by(*table.primary_key)).all()
            for name, table in metadata.tables.items()
        }


def file_of(database):
    """With its log folded in."""
    with closing(sqlite3.connect(database.url.database)) as connection:
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return Path(database.url.database)


def overwrite(path, start, length):
    with path.open("r+b") as file:
        file.seek(start)
        file.write(b"\xa5" * length)


def spoil_table(path, name):
    with closing(sqlite3.connect(path)) as connection:
        [[size]] = connection.execute("PRAGMA page_size")
        [[page]] = connection.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", [name])
    overwrite(path, (page - 1) * size, size)
