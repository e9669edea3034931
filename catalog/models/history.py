"""Revisions: who changed what and when, with the old and the new."""

import secrets
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from datetime import datetime
from typing import Any, Literal, NamedTuple

from pydantic_core import from_json, to_json
from sqlalchemy import Connection, Row, func, insert, select, update
from typing_extensions import TypedDict

from catalog.errors import NotFoundError
from catalog.records import MODEL_TEXTS, ROLE_TEXTS, ModelRecord
from catalog.storage.bulk import insert_rows, null_for
from catalog.storage.paging import Paging, page
from catalog.tables.base import now
from catalog.tables.history import RECOVERY, catalog_state, changes, revisions
from selector.products.ratings import RATINGS, ROLES, Role

MODEL = "model"

# Set while an outsider is served, so that no route has to remember to leave the names out.
hides_actors = ContextVar("hides_actors", default=False)


class Change(NamedTuple):
    """A thing's whole record before and after. None is not existing."""

    id: int
    old: dict[str, Any] | None
    new: dict[str, Any] | None


class Cause(NamedTuple):
    """Who makes a revision, and how: `import`, `create`, `edit`, `retire` or `undo`."""

    actor: str
    action: str
    summary: str


class Difference(TypedDict):
    """A number is in `unit`, and a curve is [[r/min, value], ...]."""

    role: Role | None
    field: str
    unit: str | None
    old: Any
    new: Any


class Revision(TypedDict):
    revision: int
    at: datetime
    actor: str
    action: str
    summary: str
    undone_by: int | None


class ModelRevision(Revision):
    change: Literal["created", "updated", "removed"]
    differences: list[Difference]


def start_revision(connection: Connection, cause: Cause) -> int:
    """Move the catalog's revision on, inside a writing transaction."""
    number: int = connection.execute(select(catalog_state.c.revision)).scalar_one() + 1
    connection.execute(update(catalog_state).values(revision=number))
    connection.execute(insert(revisions).values(number=number, at=now(), **cause._asdict()))
    return number


def record(connection: Connection, revision: int, kind: str, changed: Sequence[Change]) -> None:
    """Keep what a revision did to things of one kind."""
    null = null_for(connection)
    rows = (
        (kind, id_, revision, _as_json(old) if old else null, _as_json(new) if new else null)
        for id_, old, new in changed
    )
    insert_rows(connection, changes, ("kind", "entity_id", "revision", "old", "new"), rows)
    if kind == MODEL:
        connection.execute(update(catalog_state).values(ratings_stamp=secrets.token_hex(8)))


def _as_json(record: dict[str, Any]) -> str:
    return to_json(record).decode()


def next_id(connection: Connection, kind: str) -> int:
    """History knows every id ever given, so that of a removed thing is never given again."""
    highest = select(func.max(changes.c.entity_id)).where(changes.c.kind == kind)
    return int(connection.scalar(highest) or 0) + 1


def is_lost(connection: Connection, revision: int) -> bool:
    """Whether the revision went with a damaged database, so that nobody knows what it held."""
    number = revisions.c.number
    if revision == 0 or connection.scalar(select(number).where(number == revision)):
        return False
    recoveries = select(number).where(number > revision, revisions.c.action == RECOVERY)
    return connection.scalar(recoveries.limit(1)) is not None


def change_of(row: Row[Any]) -> Change:
    return Change(row.entity_id, row.old and from_json(row.old), row.new and from_json(row.new))


def differences(old: ModelRecord | None, new: ModelRecord | None) -> Iterator[Difference]:
    old, new = old or {"ratings": {}}, new or {"ratings": {}}
    parts: list[tuple[Role | None, Any, Any, Sequence[str]]] = [(None, old, new, MODEL_TEXTS)]
    for role in ROLES:
        before, after = old["ratings"].get(role, {}), new["ratings"].get(role, {})
        parts.append((role, before, after, (*ROLE_TEXTS, *RATINGS)))
    for part, before, after, names in parts:
        for name in names:
            was, now_is = before.get(name), after.get(name)
            if was != now_is:
                unit = RATINGS[name].quantity.unit if name in RATINGS else None
                yield {"role": part, "field": name, "unit": unit, "old": was, "new": now_is}


def revision_of(row: Row[Any]) -> Revision:
    return {
        "revision": row.number,
        "at": row.at,
        "actor": "staff" if hides_actors.get() else row.actor,
        "action": row.action,
        "summary": row.summary,
        "undone_by": row.undone_by,
    }


def list_revisions(
    connection: Connection, paging: Paging, action: str | tuple[str, ...] | None = None
) -> tuple[list[Revision], int]:
    """Newest first."""
    query = select(revisions).order_by(revisions.c.number.desc())
    if action:
        query = query.where(revisions.c.action.in_([action] if isinstance(action, str) else action))
    rows, total = page(connection, query, paging)
    return [revision_of(row) for row in rows], total


def model_history(
    connection: Connection, model_id: int, paging: Paging
) -> tuple[list[ModelRevision], int]:
    """Newest first. It outlives a model that an undo removed."""
    query = (
        select(revisions, changes)
        .join(changes)
        .where(changes.c.kind == MODEL, changes.c.entity_id == model_id)
        .order_by(revisions.c.number.desc())
    )
    rows, total = page(connection, query, paging)
    if total == 0:
        raise NotFoundError(f"There is no model {model_id}.")
    entries: list[ModelRevision] = []
    for row in rows:
        _, old, new = change_of(row)
        entries.append(
            {
                **revision_of(row),
                "change": "updated" if old and new else "created" if new else "removed",
                "differences": list(differences(old, new)),
            }
        )
    return entries, total
