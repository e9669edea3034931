"""Keeps the selector's table of the current revision beside an open database."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from sqlalchemy import URL, Connection, select

from catalog.models import arrays
from catalog.storage.transactions import Storage
from catalog.tables.history import catalog_state
from selector.products.table import CatalogTable

_STATE = select(catalog_state.c.revision, catalog_state.c.ratings_stamp)


class CachedCatalog(Storage):
    def __init__(self, url: str | URL | None = None) -> None:
        super().__init__(url)
        self._built: tuple[str, CatalogTable] | None = None
        self._building = Lock()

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
