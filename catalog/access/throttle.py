"""Slows down failed sign-ins. The count is stored, so that all servers share it.

Tokens, and each of the buyers' identities, are counted apart: one stale secret stops no other.
"""

from collections import deque
from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from threading import Lock
from weakref import WeakKeyDictionary

from sqlalchemy import delete, insert, select

from catalog.access.tokens import hashed
from catalog.errors import BusyError, ThrottledError
from catalog.storage.transactions import Storage
from catalog.tables.access import failed_sign_ins
from catalog.tables.base import now

MOST_FAILURES = 20
MOST_OVER_ALL_IDENTITIES = 100
WINDOW = timedelta(minutes=1)

_MOST_UNSTORED = 10_000
# Failures that met another writer. They count in this process, and are stored with a later one.
_unstored: WeakKeyDictionary[Storage, deque[tuple[str, datetime]]] = WeakKeyDictionary()
_unstored_lock = Lock()


def refuse_if_throttled(database: Storage, client: str, identities: Collection[str] = ()) -> None:
    """For secrets that people chose, which could be guessed: call it before looking at one."""
    _refuse(database, _limits(client, identities))


def record_failure(database: Storage, client: str, identities: Collection[str] = ()) -> None:
    """Count a wrong secret, or raise ThrottledError where the client has had too many."""
    _record(database, _limits(client, identities))


def record_wrong_token(database: Storage, client: str) -> None:
    """As `record_failure`. Tokens and links are too long to guess, so a right one always passes."""
    _record(database, {f"{client} tokens": MOST_FAILURES})


def _limits(client: str, identities: Collection[str]) -> dict[str, int]:
    each = {f"{client} {hashed(identity)}": MOST_FAILURES for identity in identities or [""]}
    return each | {f"{client} identities": MOST_OVER_ALL_IDENTITIES}


def _refuse(database: Storage, limits: Mapping[str, int]) -> None:
    failure, since = failed_sign_ins.c, now() - WINDOW
    recent = select(failure.client, failure.at).where(
        failure.client.in_(limits), failure.at > since
    )
    with _unstored_lock:
        failures = list(_unstored.get(database, ()))
    with database.reading() as connection:
        failures += [(key, at) for key, at in connection.execute(recent)]
    for key, most in limits.items():
        times = sorted(at for counted, at in failures if counted == key and at > since)
        if len(times) >= most:
            raise ThrottledError(max(int((times[-most] - since).total_seconds()), 1))


def _record(database: Storage, limits: Mapping[str, int]) -> None:
    _refuse(database, limits)
    with _unstored_lock:
        unstored = _unstored.setdefault(database, deque(maxlen=_MOST_UNSTORED))
        unstored.extend((key, now()) for key in limits)
    with suppress(BusyError), database.writing(wait=0) as connection:
        with _unstored_lock:
            rows = [{"client": key, "at": at} for key, at in unstored]
            unstored.clear()
        if rows:
            connection.execute(insert(failed_sign_ins), rows)
        connection.execute(delete(failed_sign_ins).where(failed_sign_ins.c.at <= now() - WINDOW))
