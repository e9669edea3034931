"""An open database, and its transactions."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Self

from sqlalchemy import URL, Connection, select
from sqlalchemy.exc import DBAPIError

from catalog.errors import UnusableDatabaseError
from catalog.storage import schema
from catalog.storage.connections import connect, database_url
from catalog.tables.history import catalog_state


class Storage:
    """Safe to share between threads. Any number of processes may open the same database."""

    def __init__(self, url: str | URL | None = None) -> None:
        self.url = database_url(url)
        self.engine = connect(self.url)
        self._writer = self.engine.execution_options(writes=True)

    @classmethod
    def open(cls, url: str | URL | None = None) -> Self:
        """Open at the newest schema."""
        storage = cls(url)
        with storage._closed_on_failure():
            schema.upgrade(storage.url)
        return storage

    @contextmanager
    def _closed_on_failure(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            self.close()
            raise UnusableDatabaseError(self.describe_failure(error)) from None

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
            return int(connection.execute(select(catalog_state.c.revision)).scalar_one())
