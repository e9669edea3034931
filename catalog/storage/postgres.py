"""PostgreSQL's engine. It keeps nothing in a session, and gives up on a link that goes silent."""

import time
from typing import Any

import psycopg
from psycopg.abc import RV, PQGen
from sqlalchemy import URL, Connection, Engine, create_engine, event, text
from sqlalchemy.engine import ExceptionContext

from catalog.errors import BusyError, DamagedDatabaseError

SILENCE_SECONDS = 30.0
# For upgrades and restores, where one statement can rewrite a whole table.
PATIENT_SECONDS = 1800.0
# After this the server ends a silent writer's transaction, so that others get the lock.
IDLE_WRITER_SECONDS = 120.0

_WRITE_LOCK = 0x636C7574
_LONGEST_PAUSE = 0.05
_CORRUPTION = ("XX001", "XX002")
_TRY_LOCK = text(f"SELECT pg_try_advisory_xact_lock({_WRITE_LOCK}), pg_backend_pid(), now()")
_END_TRANSACTION = text(
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid = :pid AND xact_start = :at"
)


class _Link(psycopg.Connection[Any]):
    """TCP's own timeouts miss a proxy that acknowledges and forwards nothing, so we keep time."""

    longest_silence = SILENCE_SECONDS

    def wait(self, gen: PQGen[RV], *args: Any, **kwargs: Any) -> RV:
        try:
            return super().wait(self._timed(gen), *args, **kwargs)
        except TimeoutError:
            self.pgconn.finish()
            message = f"The server was silent for {self.longest_silence:g} seconds."
            raise psycopg.OperationalError(message) from None

    def _timed(self, exchange: PQGen[RV]) -> PQGen[RV]:
        heard = time.monotonic()
        try:
            awaited = next(exchange)
            while True:
                if ready := (yield awaited):
                    heard = time.monotonic()
                elif time.monotonic() - heard > self.longest_silence:
                    raise TimeoutError
                awaited = exchange.send(ready)
        except StopIteration as end:
            result: RV = end.value
            return result


class _WriteLock:
    """Asked for again and again, since a blocking wait could not be told from a silent link."""

    def __init__(self) -> None:
        self._holder: tuple[_Link, dict[str, Any]] | None = None

    def take(self, connection: Connection, link: _Link, seconds: float) -> None:
        deadline, pause = time.monotonic() + seconds, 0.002
        while True:
            is_taken, pid, began = connection.execute(_TRY_LOCK).one()
            if is_taken:
                self._holder = link, {"pid": pid, "at": began}
                return
            if (holder := self._holder) and holder[0].closed:
                # The server may not have heard that we gave that link up.
                connection.execute(_END_TRANSACTION, holder[1])
            if time.monotonic() >= deadline:
                raise BusyError
            time.sleep(pause := min(2 * pause, _LONGEST_PAUSE))


def postgres_engine(url: URL, connect_seconds: int, write_wait: float) -> Engine:
    engine = create_engine(url, pool_pre_ping=True, max_overflow=30, hide_parameters=True)
    lock = _WriteLock()

    @event.listens_for(engine, "do_connect")
    def open_link(_dialect: object, _record: object, arguments: Any, options: Any) -> _Link:
        # A prepared statement lives in a session, which a pooler does not keep for us.
        ours = {"client_encoding": "utf8", "prepare_threshold": None}
        return _Link.connect(*arguments, **{"connect_timeout": connect_seconds} | options | ours)

    @event.listens_for(engine, "checkin")
    def expect_a_quick_ping(link: _Link | None, _: object) -> None:
        if link is not None:
            link.longest_silence = connect_seconds

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        options = connection.get_execution_options()
        link: Any = connection.connection.dbapi_connection
        link.longest_silence = SILENCE_SECONDS
        silence = PATIENT_SECONDS if options.get("patient") else SILENCE_SECONDS
        if options.get("writes"):
            idle = max(silence, IDLE_WRITER_SECONDS)
            # Any stricter level would take its snapshot before the lock, and miss the last writer.
            connection.exec_driver_sql(
                "SET TRANSACTION ISOLATION LEVEL READ COMMITTED;"
                f"SET LOCAL lock_timeout = {silence * 1000:.0f};"
                f"SET LOCAL idle_in_transaction_session_timeout = {idle * 1000:.0f}"
            )
            lock.take(connection, link, options.get("wait", write_wait))
        else:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        link.longest_silence = silence

    @event.listens_for(engine, "handle_error")
    def name_damage(context: ExceptionContext) -> None:
        if getattr(context.original_exception, "sqlstate", None) in _CORRUPTION:
            raise DamagedDatabaseError(str(context.original_exception).splitlines()[0])

    return engine
