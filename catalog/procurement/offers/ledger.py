"""Reads and writes suppliers, offers and rates. Each change is part of a catalog revision."""

import secrets
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, TypeAlias

from pydantic import BaseModel, Field
from sqlalchemy import Connection, Table, bindparam, delete, insert, select, update

from catalog.errors import NotFoundError, StaleError
from catalog.models import history
from catalog.models.history import Cause, Change
from catalog.procurement.offers.search import part_key
from catalog.storage.bulk import in_lots
from catalog.tables.base import LARGEST_ID
from catalog.tables.procurement import exchange_rates, offers, price_state, suppliers
from selector.errors import Fault, refuse
from selector.quantities.fields import Request

# A row without its id and revision.
Record: TypeAlias = dict[str, Any]

Id = Annotated[int, Field(ge=1, le=LARGEST_ID, strict=True)]


class Body(Request):
    id: int | None = Field(None, description="Ignored, so that what was read can be sent back.")
    revision: int | None = Field(None, description="Ignored; If-Match carries it.")


@dataclass(frozen=True, eq=False)
class Kind:
    """One table whose changes the history keeps, under `name`.

    The `derived` columns are worked out from a record, and are no part of it.
    """

    name: str
    table: Table
    derived: Mapping[str, Callable[[Record], Any]] = field(default_factory=dict)

    @cached_property
    def fields(self) -> list[str]:
        # SQLAlchemy's own kind of string is many times slower to write as JSON.
        names = (str(column.name) for column in self.table.c)
        return [name for name in names if name not in ("id", "revision", *self.derived)]

    def record_of(self, row: Mapping[Any, Any]) -> Record:
        return {name: row[name] for name in self.fields}

    def row_of(self, record: Record, revision: int) -> dict[str, Any]:
        derived = {name: derive(record) for name, derive in self.derived.items()}
        return record | derived | {"revision": revision}

    def missing(self, id_: int) -> NotFoundError:
        return NotFoundError(f"There is no {self.name.replace('_', ' ')} {id_}.")

    def row(self, connection: Connection, id_: int) -> Any:
        query = select(self.table).where(self.table.c.id == id_)
        if (row := connection.execute(query).mappings().first()) is None:
            raise self.missing(id_)
        return dict(row)

    def as_seen(self, connection: Connection, id_: int, seen: Container[str]) -> Record:
        """The record to edit. `seen` must hold its revision, as text."""
        row = self.row(connection, id_)
        if str(row["revision"]) not in seen:
            raise StaleError(
                f"This {self.name.replace('_', ' ')} has changed since it was read, and is now at "
                f"revision {row['revision']}. Read it again, and repeat the edit."
            )
        return self.record_of(row)

    def applied(self, body: BaseModel, record: Record) -> Record:
        """The record with the body's own fields laid over it. Empty text is no value."""
        given = body.model_dump(include=body.model_fields_set & set(self.fields))
        emptied = {name: None if value == "" else value for name, value in given.items()}
        return dict.fromkeys(self.fields) | record | emptied


SUPPLIER = Kind("supplier", suppliers)
OFFER = Kind("offer", offers, {"part_key": lambda offer: part_key(offer["part_number"])})
RATE = Kind("exchange_rate", exchange_rates)


def require(record: Record, *names: str) -> None:
    refuse(Fault(name, "This field is required.") for name in names if record[name] is None)


def save(connection: Connection, changed: Mapping[Kind, Sequence[Change]], cause: Cause) -> int:
    """Write the changes, kind after kind, as one revision inside a writing transaction."""
    revision = history.start_revision(connection, cause)
    write(connection, revision, changed)
    return revision


def write(connection: Connection, revision: int, changed: Mapping[Kind, Sequence[Change]]) -> None:
    """As part of a revision that has been started."""
    if not any(changed.values()):
        return
    for kind, changes in changed.items():
        table = kind.table
        for lot in in_lots(change.id for change in changes if change.new is None):
            connection.execute(delete(table).where(table.c.id.in_(lot)))
        written = [(id_, old, kind.row_of(new, revision)) for id_, old, new in changes if new]
        if edits := [row | {"edited": id_} for id_, old, row in written if old]:
            connection.execute(update(table).where(table.c.id == bindparam("edited")), edits)
        if rows := [row | {"id": id_} for id_, old, row in written if not old]:
            connection.execute(insert(table), rows)
        history.record(connection, revision, kind.name, changes)
    connection.execute(update(price_state).values(stamp=secrets.token_hex(8)))


def save_one(connection: Connection, kind: Kind, change: Change, actor: str, summary: str) -> None:
    """A change that changes nothing makes no revision. `summary` must hold no price."""
    if change.old != change.new:
        action = "edit" if change.old and change.new else "create" if change.new else "remove"
        save(connection, {kind: [change]}, Cause(actor, action, summary))
