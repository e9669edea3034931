"""What makers, series and merged models were once called, so that later files still find them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from sqlalchemy import Connection

from catalog.models import history, store
from catalog.models.history import Change
from catalog.names import caseless

# "of" is "maker", "series" or "model", and "name" what it was called. The rest is as of today:
# its "maker", and its "series" or "model_id".
FormerName = dict[str, Any]


def _key(former: FormerName) -> tuple[str, str, str]:
    owner = "" if former["of"] == "maker" else former["maker"]
    name = former["name"] if former["of"] == "model" else caseless(former["name"])
    return former["of"], owner, name


@dataclass(frozen=True)
class FormerNames:
    """A name that is in use today always means itself."""

    records: dict[int, FormerName]
    makers: list[str]

    @classmethod
    def load(cls, connection: Connection) -> Self:
        return cls(store.notes(connection, store.FORMER_NAME), store.maker_names(connection))

    @cached_property
    def _by_key(self) -> dict[tuple[str, str, str], FormerName]:
        return {_key(former): former for _, former in sorted(self.records.items())}

    @cached_property
    def _spellings(self) -> dict[str, list[str]]:
        spellings: dict[str, list[str]] = {}
        for name in self.makers:
            spellings.setdefault(caseless(name), []).append(name)
        return spellings

    def maker(self, name: str) -> str:
        """Today's name of the maker that had this one, or has it in another case."""
        if spellings := self._spellings.get(caseless(name)):
            return name if name in spellings else spellings[0]
        return str(self._by_key.get(("maker", "", caseless(name)), {"maker": name})["maker"])

    def series(self, maker: str, name: str) -> str:
        return str(self._by_key.get(("series", maker, caseless(name)), {"series": name})["series"])

    def series_today(self, connection: Connection, maker: str, name: str) -> str:
        """As `series`, unless the maker has a series of this name again."""
        renamed = self.series(maker, name)
        return name if renamed == name or store.has_series(connection, maker, name) else renamed

    def merged_models(self) -> list[tuple[int, str, str]]:
        """The id of each model that stayed, with the maker and name of one merged into it."""
        merged = (former for former in self._by_key.values() if former["of"] == "model")
        return [(former["model_id"], former["maker"], former["name"]) for former in merged]

    def model_ids(
        self, connection: Connection, names: Iterable[tuple[str, str]]
    ) -> dict[tuple[str, str], int]:
        """As `store.ids_by_name`, where a merged model's name means the one that stayed."""
        wanted = set(names)
        merged = {(maker, name): id_ for id_, maker, name in self.merged_models()}
        merged = {name: id_ for name, id_ in merged.items() if name in wanted}
        standing = store.load(connection, merged.values())
        found = {name: id_ for name, id_ in merged.items() if id_ in standing}
        return found | store.ids_by_name(connection, wanted)

    def changes(
        self, connection: Connection, added: Sequence[FormerName], merged_into: Mapping[int, int]
    ) -> list[Change]:
        """What to record for new former names, and for models that are merged into others.

        Older names of the same thing follow it, and a name that is back in use is forgotten.
        """
        records = {
            id_: record | {"model_id": merged_into[record["model_id"]]}
            if record.get("model_id") in merged_into
            else record
            for id_, record in self.records.items()
        }
        for id_, former in enumerate(added, history.next_id(connection, store.FORMER_NAME)):
            records = {each: _followed(record, former) for each, record in records.items()}
            records[id_] = former
        kept = {_key(f): id_ for id_, f in records.items() if not _is_in_use(f)}
        after = {id_: records[id_] for id_ in kept.values()}
        return [
            Change(id_, self.records.get(id_), after.get(id_))
            for id_ in records
            if self.records.get(id_) != after.get(id_)
        ]


def _followed(record: FormerName, renaming: FormerName) -> FormerName:
    """An earlier record, with today's name of what has been renamed."""
    kind = renaming["of"]
    if kind == "series" and record["maker"] != renaming["maker"]:
        return record
    return record | {kind: renaming[kind]} if record.get(kind) == renaming["name"] else record


def _is_in_use(former: FormerName) -> bool:
    return bool(former["of"] != "model" and former["name"] == former[former["of"]])
