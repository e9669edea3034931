"""An open database: its transactions, and the selector's table of its current revision."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from threading import Lock
from typing import Self

from sqlalchemy import URL, Connection, select
from sqlalchemy.exc import DBAPIError

from catalog import arrays, schema
from catalog.connections import connect, database_url
from catalog.errors import UnusableDatabaseError
from catalog.tables.history import catalog_state
from selector.table import CatalogTable

_STATE = select(catalog_state.c.revision, catalog_state.c.ratings_stamp)


class Database:
    """Safe to share between threads. Any number of processes may open the same database."""

    def __init__(self, url: str | URL | None = None) -> None:
        self.url = database_url(url)
        self.engine = connect(self.url)
        self._writer = self.engine.execution_options(writes=True)
        self._built: tuple[str, CatalogTable] | None = None
        self._building = Lock()

    @classmethod
    def open(cls, url: str | URL | None = None, with_builtin: bool = True) -> Self:
        """Open at the newest schema. A new database gets the built-in ratings, once."""
        database = cls(url)
        try:
            schema.upgrade(database.url)
            if with_builtin and database.revision() == 0:
                # Only a first start pays for loading the file readers.
                from catalog.builtin import load_builtin

                load_builtin(database)
        except DBAPIError as error:
            database.close()
            raise UnusableDatabaseError(database.describe_failure(error)) from None
        return database

    def describe_failure(self, error: DBAPIError) -> str:
        cause = str(error.orig).strip().splitlines() or ["no reason given"]
        return f"Cannot use the database {self.url.set(query={})}: {cause[0]}"

    def close(self) -> None:
        self.engine.dispose()

    def reading(self) -> AbstractContextManager[Connection]:
        """A transaction that sees one snapshot, whatever is written meanwhile."""
        return self.engine.begin()

    def writing(self) -> AbstractContextManager[Connection]:
        """A transaction that no other writer overlaps, in any process. Never nest two."""
        return self._writer.begin()

    def revision(self) -> int:
        with self.reading() as connection:
            return int(connection.execute(_STATE).one().revision)

    def table(self) -> CatalogTable:
        """The current revision's arrays, rebuilt only when a model has changed."""
        with self.snapshot() as (_, table):
            return table

    @contextmanager
    def snapshot(self) -> Iterator[tuple[Connection, CatalogTable]]:
        """A reading transaction, with the arrays of the revision that it sees."""
        with self.reading() as connection:
            revision, stamp = connection.execute(_STATE).one()
            built = self._built
            if built and built[0] == stamp:
                yield connection, built[1].at_revision(revision)
                return
        built = None
        with self.reading() as connection:
            # The snapshot starts inside the lock, so that waiting threads share one rebuild.
            with self._building:
                revision, stamp = connection.execute(_STATE).one()
                if self._built is None or self._built[0] != stamp:
                    self._built = None
                    self._built = stamp, arrays.build_table(connection)
                table = self._built[1]
            yield connection, table.at_revision(revision)
