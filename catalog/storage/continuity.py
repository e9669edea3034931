"""What outlasts a restore: revision numbers that were given out, and access that was ended."""

import mmap
import re
import secrets
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Select, delete, insert, select, update
from sqlalchemy.exc import DBAPIError

from catalog.errors import DamagedDatabaseError
from catalog.storage.bulk import in_lots, insert_rows
from catalog.storage.copying import counters, raise_counters
from catalog.tables import metadata
from catalog.tables.access import browsers, sign_in_links, tokens
from catalog.tables.base import now
from catalog.tables.buying import buyers, visits
from catalog.tables.history import RECOVERY, RESTORE, catalog_state, changes, revisions

# A kind and an id.
Thing = tuple[str, int]

# Where the last revision cannot be read, the seconds since this day stand for it.
_CLOCK_START = datetime(2026, 1, 1, tzinfo=UTC)
_SESSION_KEYS = {
    browsers: (browsers.c.secret_hash,),
    visits: (visits.c.start_hash, visits.c.key_hash),
}
_CHANGES = select(changes.c.kind, changes.c.entity_id, changes.c.revision, changes.c.new).order_by(
    *changes.primary_key
)
# A revoked token's row as SQLite stores it: the hash, and then two times.
_REVOKED_ROW = re.compile(
    rb"(?:viewer|editor|admin)((?:link:)?[0-9a-f]{64}|link:upgraded)"
    rb"(?:(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)\.\d{6}){2}"
)


@dataclass
class _History:
    latest: dict[Thing, str | None] = field(default_factory=dict)
    steps: set[tuple[Thing, int, int]] = field(default_factory=set)

    def add(self, rows: Iterator[Any]) -> None:
        for kind, id_, revision, new in rows:
            self.latest[kind, id_] = new
            self.steps.add(((kind, id_), revision, hash(new)))


@dataclass
class Replaced:
    """What is known of the database that a restore replaces. By default, that nobody used it."""

    revision: int = 0
    history: _History = field(default_factory=_History)
    recoveries: set[int] = field(default_factory=set)
    revoked_tokens: list[dict[str, Any]] = field(default_factory=list)
    revoked_at: dict[str, datetime] = field(default_factory=dict)
    buyers_secrets: list[tuple[int, datetime, str]] = field(default_factory=list)
    sessions: set[tuple[Any, ...]] | None = None
    counters: dict[str, int] = field(default_factory=dict)
    # The names of the tables that could not be read to their end.
    unread: set[str] = field(default_factory=set)

    def read(self, connection: Connection, is_damaged: bool = False) -> None:
        """Of a damaged database it keeps as much as can be read."""
        failures = (DamagedDatabaseError, DBAPIError, ValueError) if is_damaged else ()

        def rows(name: str, query: Select[Any]) -> Iterator[Any]:
            try:
                with connection.begin_nested():
                    yield from connection.execute(query)
            except failures:
                self.unread.add(name)

        self.history.add(rows(changes.name, _CHANGES))
        stated = [n for (n,) in rows(catalog_state.name, select(catalog_state.c.revision))]
        listed = list(rows(revisions.name, select(revisions.c.number, revisions.c.action)))
        self.recoveries = {number for number, action in listed if action == RECOVERY}
        numbers = [*stated, *(n for n, _ in listed), *(n for _, n, _ in self.history.steps)]
        self.revision = max((n for n in numbers if isinstance(n, int)), default=0)
        if not stated and (revisions.name in self.unread or not listed):
            self.lose_history()
        revoked = select(tokens).where(tokens.c.revoked_at.is_not(None)).order_by(tokens.c.id)
        self.revoked_tokens = [row._asdict() for row in rows(tokens.name, revoked)]
        self.revoked_at |= {row["secret_hash"]: row["revoked_at"] for row in self.revoked_tokens}
        present = select(buyers.c.id, buyers.c.created_at, buyers.c.secret_hash)
        self.buyers_secrets = [tuple(row) for row in rows(buyers.name, present)]
        self.sessions = {
            tuple(row)
            for table, key in _SESSION_KEYS.items()
            for row in rows(table.name, select(*key))
        }
        with suppress(*failures), connection.begin_nested():
            self.counters = counters(connection)

    def lose_history(self) -> None:
        """Nobody makes a revision every second for long, so the clock is ahead of them all."""
        self.revision = max(self.revision, int((now() - _CLOCK_START).total_seconds()))
        self.unread.add(changes.name)
        self.sessions = self.sessions or set()

    def search_for_revocations(self, path: Path) -> None:
        """A row is often whole in a file whose structure is not."""
        with (
            suppress(FileNotFoundError, ValueError),
            path.open("rb") as file,
            mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data,
        ):
            for secret_hash, at in _REVOKED_ROW.findall(data):
                moment = datetime.fromisoformat(at.decode()).replace(tzinfo=UTC)
                self.revoked_at.setdefault(secret_hash.decode(), moment)


def carry_over(replaced: Replaced, restored: Connection, actor: str, summary: str) -> None:
    """`restored` holds the backup, inside a writing transaction."""
    raise_counters(restored, replaced.counters)
    _keep_access_ended(replaced, restored)
    _add_revision(replaced, restored, actor, summary)


def _keep_access_ended(replaced: Replaced, connection: Connection) -> None:
    connection.execute(delete(sign_in_links))
    present = set(connection.scalars(select(tokens.c.secret_hash)))
    # A token that this backup lacks stays listed, since a later backup may hold it unrevoked.
    for row in replaced.revoked_tokens:
        if row["secret_hash"] not in present:
            connection.execute(insert(tokens).values({k: v for k, v in row.items() if k != "id"}))
            present.add(row["secret_hash"])
    for secret_hash, at in replaced.revoked_at.items():
        if secret_hash in present:
            live = (tokens.c.secret_hash == secret_hash) & tokens.c.revoked_at.is_(None)
            connection.execute(update(tokens).where(live).values(revoked_at=at))
        else:
            unnamed = {"name": "unknown", "role": "viewer", "secret_hash": secret_hash}
            connection.execute(insert(tokens).values(**unnamed, created_at=at, revoked_at=at))
    for id_, created_at, secret_hash in replaced.buyers_secrets:
        same = update(buyers).filter_by(id=id_, created_at=created_at)
        connection.execute(same.values(secret_hash=secret_hash))
    if replaced.sessions is None:
        return
    for table, key in _SESSION_KEYS.items():
        rows = connection.execute(select(*key)).all()
        for lot in in_lots(row[0] for row in rows if tuple(row) not in replaced.sessions):
            connection.execute(delete(table).where(key[0].in_(lot)))


def _add_revision(replaced: Replaced, connection: Connection, actor: str, summary: str) -> None:
    """One revision above all others, with each thing on which the two histories ever differ.

    That is more than what differs now, as a reader of the feed may have stopped anywhere.
    """
    if not replaced.revision:
        return
    backup = _History()
    backup.add(iter(connection.execute(_CHANGES)))
    reached = connection.execute(select(catalog_state.c.revision)).scalar_one()
    parted = replaced.history.steps ^ backup.steps
    if reached >= replaced.revision and all(number > replaced.revision for _, number, _ in parted):
        return
    number = max(reached, replaced.revision) + 1
    is_unknown = changes.name in replaced.unread
    kept = connection.scalars(select(revisions.c.number).where(revisions.c.action == RECOVERY))
    action = RECOVERY if is_unknown or replaced.recoveries - set(kept) else RESTORE
    connection.execute(
        insert(revisions).values(
            number=number, at=now(), actor=actor, action=action, summary=summary
        )
    )
    state = {"revision": number, "ratings_stamp": secrets.token_hex(8)}
    connection.execute(update(catalog_state).values(state))
    before = (backup.latest if is_unknown else {}) | replaced.history.latest
    things = sorted({thing for thing, _, _ in parted})
    rows = ((*thing, number, before.get(thing), backup.latest.get(thing)) for thing in things)
    insert_rows(connection, changes, ("kind", "entity_id", "revision", "old", "new"), rows)
    for kind in {kind for kind, _ in things}:
        # A kind's rows are in the table of its plural, where `revision` is their ETag.
        table = metadata.tables.get(f"{kind}s")
        if table is not None and "revision" in table.c:
            of_kind = select(changes.c.entity_id).filter_by(kind=kind, revision=number)
            connection.execute(update(table).where(table.c.id.in_(of_kind)).values(revision=number))
