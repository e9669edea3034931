"""Moving many rows at once, on either database."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, TypeVar

from sqlalchemy import Connection, Table
from sqlalchemy.exc import OperationalError

Item = TypeVar("Item")

# Well under either database's limit on the parameters of one statement.
_IN_LIST = 10_000
_SQLITE_PARAMETERS = 4000


def in_lots(items: Iterable[Item], size: int = _IN_LIST) -> Iterator[list[Item]]:
    """Lists that are by default short enough for one IN clause."""
    remaining = iter(items)
    while lot := list(islice(remaining, size)):
        yield lot


def null_for(connection: Connection) -> float | None:
    """What to give `insert_rows` for many NULLs. SQLite takes a NaN ten times as fast as None."""
    return math.nan if connection.dialect.name == "sqlite" else None


def insert_rows(
    connection: Connection, table: Table, columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Insert plain numbers and text by the driver's fastest way: COPY, or long INSERTs."""
    quote = connection.dialect.identifier_preparer.quote
    target = f"{quote(table.name)} ({', '.join(map(quote, columns))})"
    if connection.dialect.name == "sqlite":
        _insert_several_at_a_time(connection, target, len(columns), rows)
        return
    cursor: Any = connection.connection.cursor()
    try:
        with cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
    except connection.dialect.loaded_dbapi.OperationalError as error:
        raise OperationalError(f"COPY {table.name}", None, error) from error


def _insert_several_at_a_time(
    connection: Connection, target: str, width: int, rows: Iterable[Sequence[Any]]
) -> None:
    """SQLite spends more on starting a statement than on one narrow row."""
    places = f"({', '.join('?' * width)})"
    for lot in in_lots(rows, _SQLITE_PARAMETERS // width):
        statement = f"INSERT INTO {target} VALUES {', '.join([places] * len(lot))}"
        connection.exec_driver_sql(statement, tuple(chain.from_iterable(lot)))
