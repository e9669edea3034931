"""Copies every table from one database to another, of either kind."""

from collections.abc import Iterator, Mapping
from typing import Any

from sqlalchemy import (
    JSON,
    Column,
    Connection,
    Text,
    cast,
    column,
    delete,
    func,
    insert,
    inspect,
    select,
    table,
)
from sqlalchemy.dialects.postgresql import REGCLASS

from catalog.tables import metadata

_ROWS_AT_ONCE = 5000
_SQLITE_COUNTERS = table("sqlite_sequence", column("name"), column("seq"))


def copy_tables(source: Connection, target: Connection) -> None:
    """Replace the target's rows. Its counters of ids only ever rise."""
    for each in reversed(metadata.sorted_tables):
        target.execute(delete(each))
    for each in metadata.sorted_tables:
        # JSON goes as text, as Python would read both NULL and JSON's null as None.
        texts = {c.name for c in each.c if isinstance(c.type, JSON)}
        read = (cast(c, Text).label(c.name) if c.name in texts else c for c in each.c)
        written = (column(c.name, None if c.name in texts else c.type) for c in each.c)
        add = insert(table(each.name, *written))
        query = select(*read).order_by(*each.primary_key)
        with source.execute(query.execution_options(yield_per=_ROWS_AT_ONCE)) as result:
            for rows in result.mappings().partitions():
                target.execute(add, [dict(row) for row in rows])
    raise_counters(target, counters(source))


def counters(connection: Connection) -> dict[str, int]:
    """By table, the highest id ever given, where the database keeps that."""
    if connection.dialect.name == "postgresql":
        return {
            id_.table.name: connection.scalar(select(_last_given(id_))) or 0 for id_ in _counted()
        }
    if not inspect(connection).has_table(_SQLITE_COUNTERS.name):
        return {}
    return {row.name: row.seq for row in connection.execute(select(_SQLITE_COUNTERS))}


def raise_counters(connection: Connection, to: Mapping[str, int]) -> None:
    """A rollback does not take back a PostgreSQL sequence, so none is ever lowered."""
    present = counters(connection)
    for id_ in _counted():
        name = id_.table.name
        in_use = connection.scalar(select(func.max(id_))) or 0
        highest = max(in_use, to.get(name, 0))
        if highest <= present.get(name, 0):
            continue
        if connection.dialect.name == "postgresql":
            connection.execute(select(func.setval(_sequence(id_), highest)))
        elif id_.table.kwargs.get("sqlite_autoincrement"):
            connection.execute(delete(_SQLITE_COUNTERS).where(_SQLITE_COUNTERS.c.name == name))
            connection.execute(insert(_SQLITE_COUNTERS).values(name=name, seq=highest))


def _counted() -> Iterator[Column[int]]:
    ids = (each.autoincrement_column for each in metadata.sorted_tables)
    return (id_ for id_ in ids if id_ is not None)


def _sequence(id_: Column[int]) -> Any:
    return cast(func.pg_get_serial_sequence(id_.table.name, id_.name), REGCLASS)


def _last_given(id_: Column[int]) -> Any:
    return func.pg_sequence_last_value(_sequence(id_))
