"""What makers, series and merged models were once called, so that later files still find them."""

from collections.abc import Iterator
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

    def merged_models(self) -> list[tuple[int, str, str]]:
        """The id of each model that stayed, with the maker and name of one merged into it."""
        merged = (former for former in self._by_key.values() if former["of"] == "model")
        return [(former["model_id"], former["maker"], former["name"]) for former in merged]

    def changes(
        self, connection: Connection, *moves: tuple[FormerName, FormerName]
    ) -> list[Change]:
        """What to record for some moves, each a new former name and what it was until now.

        Older names of the same thing follow it, and a name that is back in use is forgotten.
        """
        records = dict(self.records)
        first_id = history.next_id(connection, store.FORMER_NAME)
        for id_, (former, was) in enumerate(moves, first_id):
            records = {**dict(_followed(records, former, was)), id_: former}
        kept = {_key(f): id_ for id_, f in records.items() if not _is_in_use(f)}
        after = {id_: records[id_] for id_ in kept.values()}
        return [
            Change(id_, self.records.get(id_), after.get(id_))
            for id_ in records
            if self.records.get(id_) != after.get(id_)
        ]


def _followed(
    records: dict[int, FormerName], former: FormerName, was: FormerName
) -> Iterator[tuple[int, FormerName]]:
    now = {name: former[name] for name in was}
    for id_, record in records.items():
        yield id_, record | now if was.items() <= record.items() else record


def _is_in_use(former: FormerName) -> bool:
    return bool(former["of"] != "model" and former["name"] == former[former["of"]])
