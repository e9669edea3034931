"""Slows down failed sign-ins. The count is stored, so that all servers share it."""

from datetime import timedelta

from sqlalchemy import delete, insert, select

from catalog.errors import ThrottledError
from catalog.storage.transactions import Storage
from catalog.tables.access import failed_sign_ins
from catalog.tables.base import now

MOST_FAILURES = 20
WINDOW = timedelta(minutes=1)


def refuse_if_throttled(database: Storage, client: str) -> None:
    failure = failed_sign_ins.c
    recent = select(failure.at).where(failure.client == client, failure.at > now() - WINDOW)
    with database.reading() as connection:
        oldest = connection.scalar(recent.order_by(failure.at.desc()).offset(MOST_FAILURES - 1))
    if oldest:
        raise ThrottledError(max(int((oldest + WINDOW - now()).total_seconds()), 1))


def record_failure(database: Storage, client: str) -> None:
    """Count a failure, or raise ThrottledError where the client has had too many."""
    refuse_if_throttled(database, client)
    with database.writing() as connection:
        connection.execute(delete(failed_sign_ins).where(failed_sign_ins.c.at <= now() - WINDOW))
        connection.execute(insert(failed_sign_ins).values(client=client, at=now()))
