"""Finds out whether a database is damaged, by reading all of it."""

from concurrent.futures import Future, wait
from threading import Lock, Thread
from time import monotonic

from sqlalchemy import Connection, func, select, text
from sqlalchemy.exc import DBAPIError

from catalog.errors import DamagedDatabaseError
from catalog.storage import schema
from catalog.storage.connections import sqlite_file
from catalog.storage.sqlite import read_only_engine
from catalog.storage.transactions import Storage
from catalog.tables import metadata
from catalog.tables.history import catalog_state

# PostgreSQL's codes for a table, a column or a data file that is gone.
_GONE = ("42P01", "42703", "58P01")


def refuse_damaged(database: Storage, with_indexes: bool = True) -> None:
    """Raise DamagedDatabaseError. An empty database is sound, and so may an older schema be."""
    path = sqlite_file(database.url)
    if path and not path.exists():
        return
    engine = read_only_engine(path) if path else database.engine
    try:
        with engine.execution_options(patient=with_indexes).begin() as connection:
            version = schema.version_of(connection)
            if path:
                check = "integrity_check" if with_indexes else "quick_check"
                if connection.scalar(text(f"PRAGMA {check}(1)")) != "ok":
                    raise DamagedDatabaseError("it fails SQLite's check")
            if version == schema.known_versions()[0]:
                _read_tables(connection)
            if version and connection.scalar(select(catalog_state.c.id)) is None:
                raise DamagedDatabaseError("it has lost its revision")
    except DBAPIError as error:
        cause = str(error.orig).partition("\n")[0]
        if getattr(error.orig, "sqlstate", None) in _GONE or cause.startswith("no such "):
            raise DamagedDatabaseError(cause) from None
        raise


def _read_tables(connection: Connection) -> None:
    for table in metadata.sorted_tables:
        connection.execute(select(table).limit(1)).all()
        if connection.dialect.name == "postgresql":
            # A plain count could be taken from an index.
            rows = text(f'"{table.name}".*')
            connection.execute(select(func.count(rows)).select_from(table))


class DamageWatch:
    """Checks for a frequent probe: a small database every time, and a large one now and then."""

    CHEAP_SECONDS = 0.1
    # A costly check takes about one part in this many of the time.
    REST = 50
    WAIT_SECONDS = 0.8
    FIRST_WAIT_SECONDS = 10

    def __init__(self, database: Storage) -> None:
        self._database = database
        self._starting = Lock()
        self._running: Future[None] | None = None
        self._due: float | None = None
        self._damage: DamagedDatabaseError | None = None

    def refuse_damaged(self) -> None:
        """Where the check takes long, the last finding stands until it ends."""
        with self._starting:
            is_first = self._due is None
            if (not self._running or self._running.done()) and monotonic() >= (self._due or 0):
                self._running = Future()
                Thread(target=self._check, args=[self._running], daemon=True).start()
        if running := self._running:
            wait([running], self.FIRST_WAIT_SECONDS if is_first else self.WAIT_SECONDS)
        if damage := self._damage:
            raise damage.with_traceback(None)

    def _check(self, running: Future[None]) -> None:
        began = monotonic()
        try:
            refuse_damaged(self._database, with_indexes=False)
        except DamagedDatabaseError as damage:
            self._damage, self._due = damage, 0
        except Exception as error:
            # A database that is away is not damaged, and the probe's own query tells of that.
            running.set_exception(error)
            return
        else:
            cost = monotonic() - began
            self._damage = None
            self._due = monotonic() + self.REST * cost if cost > self.CHEAP_SECONDS else 0
        running.set_result(None)
