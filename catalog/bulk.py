"""Moving many rows at once, on either database."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from sqlalchemy import Connection, Table
from sqlalchemy.exc import OperationalError

Item = TypeVar("Item")

# Well under either database's limit on the parameters of one statement.
_IN_LIST = 10_000


def in_lots(items: Iterable[Item]) -> Iterator[list[Item]]:
    """Lists short enough for one IN clause."""
    remaining = iter(items)
    while lot := list(islice(remaining, _IN_LIST)):
        yield lot


def insert_rows(
    connection: Connection, table: Table, columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Insert plain numbers and text by the driver's fastest way: COPY, or executemany."""
    quote = connection.dialect.identifier_preparer.quote
    target = f"{quote(table.name)} ({', '.join(map(quote, columns))})"
    if connection.dialect.name == "sqlite":
        statement = f"INSERT INTO {target} VALUES ({', '.join('?' * len(columns))})"
        for lot in in_lots(rows):
            connection.exec_driver_sql(statement, lot)
        return
    cursor: Any = connection.connection.cursor()
    try:
        with cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
    except connection.dialect.loaded_dbapi.OperationalError as error:
        raise OperationalError(f"COPY {table.name}", None, error) from error
