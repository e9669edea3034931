"""An open database, and its transactions."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Self

from sqlalchemy import URL, Connection, select
from sqlalchemy.exc import DBAPIError

from catalog.errors import UnusableDatabaseError
from catalog.storage import schema
from catalog.storage.connections import WRITE_WAIT_SECONDS, connect, database_url, describe
from catalog.storage.write_queue import WriteQueue
from catalog.tables.history import catalog_state


class Storage:
    """Safe to share between threads. Any number of processes may open the same database."""

    def __init__(self, url: str | URL | None = None) -> None:
        self.url = database_url(url)
        self.engine = connect(self.url)
        self.write_queue = WriteQueue()
        # A server sets this, to bound how many of its requests wait for the write lock.
        self.writers_line: Callable[[], AbstractContextManager[object]] = nullcontext

    @classmethod
    def open(cls, url: str | URL | None = None) -> Self:
        """Open at the newest schema."""
        storage = cls(url)
        with storage._closed_on_failure():
            with storage.reading() as connection:
                is_ready = schema.is_ready(connection)
            if not is_ready:
                storage.close()
                schema.upgrade(storage.url)
        return storage

    @contextmanager
    def _closed_on_failure(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            self.close()
            raise UnusableDatabaseError(self.describe_failure(error)) from None
        except UnusableDatabaseError:
            self.close()
            raise

    def describe_failure(self, error: DBAPIError) -> str:
        cause = str(error.orig).strip().splitlines() or ["no reason given"]
        return f"Cannot use the database {describe(self.url)}: {cause[0]}"

    def close(self) -> None:
        self.engine.dispose()

    def reading(self) -> AbstractContextManager[Connection]:
        """A transaction that sees one snapshot, whatever is written meanwhile."""
        return self.engine.begin()

    @contextmanager
    def writing(
        self, wait: float = WRITE_WAIT_SECONDS, patient: bool = False
    ) -> Iterator[Connection]:
        """A transaction that no other writer overlaps, in any process. Never nest two.

        BusyError follows `wait` seconds without a turn. `patient` allows very long statements.
        """
        with (
            self.writers_line() if wait else nullcontext(),
            self.write_queue.turn(wait) as left,
            self.engine.connect() as connection,
        ):
            connection.execution_options(writes=True, wait=left, patient=patient)
            with connection.begin():
                yield connection

    def revision(self) -> int:
        with self.reading() as connection:
            return int(connection.execute(select(catalog_state.c.revision)).scalar_one())
