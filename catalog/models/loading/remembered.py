"""The column meanings that were confirmed for each maker."""

from collections.abc import Iterable, Mapping
from datetime import datetime

from sqlalchemy import Connection, delete, insert, select
from typing_extensions import TypedDict

from catalog.errors import NotFoundError
from catalog.models.former_names import FormerNames
from catalog.names import caseless
from catalog.storage.bulk import in_lots
from catalog.storage.transactions import Storage
from catalog.tables.base import now
from catalog.tables.mappings import column_meanings
from selector.quantities.numerals import plain_text


class RememberedColumn(TypedDict):
    """`column` is what `header` is read as in this maker's files, or "ignore"."""

    id: int
    maker: str
    header: str
    column: str
    actor: str
    confirmed_at: datetime


def header_key(header: str) -> str:
    return plain_text(header).casefold().replace(" ", "").replace("_", "")


class Memory:
    """Under today's names of the makers. Where two were merged, the later choice holds."""

    def __init__(self, connection: Connection) -> None:
        rows = connection.execute(select(column_meanings).order_by(column_meanings.c.id)).all()
        self._names = FormerNames.load(connection)
        self._entries: dict[str, dict[str, list[RememberedColumn]]] = {}
        for row in rows:
            entry = RememberedColumn(
                id=row.id,
                maker=self._names.maker(row.maker),
                header=row.header,
                column=row.meaning,
                actor=row.actor,
                confirmed_at=row.confirmed_at,
            )
            own = self._entries.setdefault(caseless(entry["maker"]), {})
            own.setdefault(header_key(row.header), []).append(entry)

    def _of(self, maker: str) -> dict[str, list[RememberedColumn]]:
        return self._entries.get(caseless(self._names.maker(maker)), {})

    def listed(self, maker: str | None = None) -> list[RememberedColumn]:
        chosen = [self._of(maker)] if maker else self._entries.values()
        latest = (entries[-1] for own in chosen for entries in own.values())
        return sorted(latest, key=lambda it: (caseless(it["maker"]), it["header"]))

    def mapping(self, makers: Iterable[str]) -> dict[str, str]:
        """What all these makers agree on."""
        first, *others = [self._of(maker) for maker in sorted(makers)] or [{}]
        return {
            entry["header"]: entry["column"]
            for key, (*_, entry) in first.items()
            if all(key in own and own[key][-1]["column"] == entry["column"] for own in others)
        }

    def ids(self, maker: str, header: str) -> list[int]:
        return [it["id"] for it in self._of(maker).get(header_key(header), ())]

    def todays_name(self, maker: str) -> str:
        return self._names.maker(maker)


def remember(
    connection: Connection, makers: Iterable[str], mapping: Mapping[str, str], actor: str
) -> None:
    memory = Memory(connection)
    for maker in sorted(set(map(memory.todays_name, makers))):
        _delete(connection, [id_ for header in mapping for id_ in memory.ids(maker, header)])
        known = {"maker": maker, "actor": actor, "confirmed_at": now()}
        rows = [known | {"header": header, "meaning": it} for header, it in mapping.items()]
        connection.execute(insert(column_meanings), rows)


def forget(database: Storage, id_: int) -> RememberedColumn:
    with database.writing() as connection:
        memory = Memory(connection)
        entry = next((it for it in memory.listed() if it["id"] == id_), None)
        if entry is None:
            raise NotFoundError(f"There is no remembered column {id_}.")
        _delete(connection, memory.ids(entry["maker"], entry["header"]))
        return entry


def _delete(connection: Connection, ids: list[int]) -> None:
    for lot in in_lots(ids):
        connection.execute(delete(column_meanings).where(column_meanings.c.id.in_(lot)))
