"""Keeps the selector's table of the current revision beside an open database."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Protocol

from sqlalchemy import URL, Connection, select

from catalog.models import arrays, store
from catalog.models.history import Change
from catalog.storage.transactions import Storage
from catalog.tables.history import catalog_state
from selector.products.table import CatalogTable

_STATE = select(catalog_state.c.revision, catalog_state.c.ratings_stamp)


class Dependents(Protocol):
    """Offers and the like, which follow a revision that is being written."""

    def take_back(self, connection: Connection, undone: int, revision: int) -> list[Change]: ...

    def move_offers(
        self, connection: Connection, revision: int, source_id: int, target_id: int
    ) -> int: ...


class CachedCatalog(Storage):
    def __init__(self, url: str | URL | None = None) -> None:
        super().__init__(url)
        self._built: tuple[str, CatalogTable] | None = None
        self._building = Lock()

    @property
    def dependents(self) -> Dependents:
        """Purchasing builds on the models, so only `catalog.database.Database` can name it."""
        raise NotImplementedError

    def table(self) -> CatalogTable:
        """The current revision's arrays, in which only the changed models are read again."""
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
                    self._built = stamp, self._caught_up(connection)
                table = self._built[1]
            yield connection, table.at_revision(revision)

    def _caught_up(self, connection: Connection) -> CatalogTable:
        if self._built and (ids := store.changed_since(connection, self._built[0])) is not None:
            return arrays.with_changes(connection, self._built[1], ids)
        # The old arrays go first, so that two whole tables are never held at once.
        self._built = None
        return arrays.build_table(connection)
