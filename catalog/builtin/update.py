"""Brings this release's built-in ratings into a database that has an earlier release's.

Each value is compared three ways: as it was shipped before, as it is shipped now, and as it is
stored. Only a value that is still as it was shipped is replaced.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, select
from typing_extensions import TypedDict

from catalog import builtin
from catalog.errors import ConflictError
from catalog.models import history, store
from catalog.models.former_names import FormerNames
from catalog.models.history import Cause, Change
from catalog.models.importer import ModelChange, described, records_of
from catalog.models.upkeep.merging import KeptValue, kept_values, with_gaps_filled
from catalog.records import ModelRecord
from catalog.storage.transactions import Storage
from catalog.tables.history import changes, revisions
from selector.products.contradictions import contradictions


class SkippedModel(TypedDict):
    maker: str
    model: str
    reason: str


class UpdateReport(TypedDict):
    """The counts are of models. In `kept`, `value` is the user's and `other` the built-in one.

    `revision` is what to undo; None where nothing was written.
    """

    created: int
    updated: int
    unchanged: int
    changes: list[ModelChange]
    kept: list[KeptValue]
    skipped: list[SkippedModel]
    dry_run: bool
    revision: int | None


def update_builtin(database: Storage, actor: str, dry_run: bool = False) -> UpdateReport:
    shipped = records_of(builtin.builtin_rows())
    with database.reading() if dry_run else database.writing() as connection:
        plan = _Plan.of(connection)
        for record in shipped:
            plan.add(record)
        store.refuse_large_sets(connection, plan.changed)
        edition, revision = builtin.new_edition(connection), None
        if not dry_run and (plan.changed or plan.notes or edition):
            cause = Cause(actor, "import", "Update of the built-in ratings")
            revision = store.save(connection, plan.changed, cause)
            history.record(connection, revision, store.BUILTIN_MODEL, plan.notes)
            history.record(connection, revision, store.BUILTIN_EDITION, edition)
    created = sum(change.old is None for change in plan.changed)
    return {
        "created": created,
        "updated": len(plan.changed) - created,
        "unchanged": len(shipped) - len(plan.changed),
        "changes": list(described(plan.changed, dry_run)),
        "kept": plan.kept,
        "skipped": plan.skipped,
        "dry_run": dry_run,
        "revision": revision,
    }


@dataclass
class _Plan:
    """`earlier` has each built-in model as it was last shipped, by its id here."""

    connection: Connection
    names: FormerNames
    noted: dict[int, ModelRecord]
    earlier: dict[int, ModelRecord]
    ids: dict[tuple[str, str], int]
    next_id: int
    changed: list[Change] = field(default_factory=list)
    notes: list[Change] = field(default_factory=list)
    kept: list[KeptValue] = field(default_factory=list)
    skipped: list[SkippedModel] = field(default_factory=list)

    @classmethod
    def of(cls, connection: Connection) -> "_Plan":
        noted = store.notes(connection, store.BUILTIN_MODEL)
        earlier = dict(_first_load(connection)) | noted
        ids = {(record["maker"], record["model"]): id_ for id_, record in earlier.items()}
        next_id = history.next_id(connection, history.MODEL)
        return cls(connection, FormerNames.load(connection), noted, earlier, ids, next_id)

    def add(self, shipped: ModelRecord) -> None:
        new, id_ = self._as_named_here(shipped), self.ids.get((shipped["maker"], shipped["model"]))
        try:
            id_, stored, result = self._known(id_, new) if id_ else self._unknown(new)
        except ConflictError as error:
            self.skipped.append(
                {"maker": new["maker"], "model": new["model"], "reason": str(error)}
            )
            return
        if result != stored:
            self.changed.append(Change(id_, stored, result))
        if shipped != self.earlier.get(id_):
            self.notes.append(Change(id_, self.noted.get(id_), shipped))
            self.earlier[id_] = shipped
        self.kept += kept_values(id_, result, new)

    def _as_named_here(self, shipped: ModelRecord) -> ModelRecord:
        record = shipped | {"maker": self.names.maker(shipped["maker"])}
        if "series" in record:
            record["series"] = self.names.series(record["maker"], record["series"])
        return record

    def _known(self, id_: int, new: ModelRecord) -> tuple[int, ModelRecord | None, ModelRecord]:
        if (stored := store.load(self.connection, [id_]).get(id_)) is None:
            raise ConflictError("It was deleted or merged here, and is not brought back.")
        result = _three_ways(self._as_named_here(self.earlier[id_]), new, stored)
        result |= {"maker": stored["maker"], "model": stored["model"]}
        if stored["status"] != "active":
            result["status"] = stored["status"]
        if not result["ratings"]:
            raise ConflictError("Its role has changed, both here and in the built-in ratings.")
        for role, values in result["ratings"].items():
            for remark in contradictions(role, values):
                raise ConflictError(f"The new figures contradict yours: {remark.message}")
        return id_, stored, result

    def _unknown(self, new: ModelRecord) -> tuple[int, ModelRecord | None, ModelRecord]:
        """Where the user has entered the model already, it only gains what it lacks."""
        name = new["maker"], new["model"]
        id_ = self.names.model_ids(self.connection, [name]).get(name)
        if id_ is None:
            self.next_id += 1
            return self.next_id - 1, None, new
        if id_ in self.earlier:
            raise ConflictError(f"Another built-in model, {id_}, has this name here.")
        stored, _ = store.load_one(self.connection, id_)
        return id_, stored, with_gaps_filled(stored, new)


def _first_load(connection: Connection) -> Iterator[tuple[int, ModelRecord]]:
    """What a new database got. It needs no note, and release 0.1.0 left none."""
    first = select(revisions.c.actor, revisions.c.action, revisions.c.summary)
    if connection.execute(first.where(revisions.c.number == 1)).first() == builtin.FIRST_LOAD:
        made = select(changes).where(changes.c.revision == 1, changes.c.kind == history.MODEL)
        for id_, _, new in map(history.change_of, connection.execute(made)):
            if new:
                yield id_, new


def _three_ways(earlier: Any, new: Any, stored: Any) -> Any:
    """The new where the stored is still the earlier, key by key. None is having no value."""
    if all(isinstance(each, dict) for each in (earlier, new, stored)):
        keys = stored | new
        merged = {k: _three_ways(earlier.get(k), new.get(k), stored.get(k)) for k in keys}
        return {key: value for key, value in merged.items() if value is not None}
    return new if stored == earlier else stored
