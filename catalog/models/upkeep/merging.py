"""Makes one model of two that are the same product."""

from collections.abc import Container, Iterable, Iterator, Sequence

from sqlalchemy import Connection
from typing_extensions import TypedDict

from catalog.errors import ConflictError
from catalog.models import history, store
from catalog.models.cache import CachedCatalog
from catalog.models.demo import MAKER as FICTIONAL_MAKER
from catalog.models.former_names import FormerName, FormerNames
from catalog.models.history import Cause, Change
from catalog.records import ModelRecord, RoleRecord
from selector.errors import Fault, InputError
from selector.products.contradictions import contradictions
from selector.products.ratings import RATINGS, Role
from selector.quantities.fields import LONGEST_NOTE

_PROSE = ("source", "note")


class KeptValue(TypedDict):
    """A value that stays, and the `other` that did not replace it. Numbers are in `unit`."""

    id: int
    maker: str
    model: str
    role: Role | None
    field: str
    unit: str | None
    value: object
    other: object


class UpkeepReport(TypedDict):
    """The counts are of models, but for `offers_moved`. `revision` is what to undo."""

    revision: int
    changed: int
    removed: int
    offers_moved: int
    kept: list[KeptValue]


def merge_models(
    database: CachedCatalog, model_id: int, into: int, seen: Container[str] | None, actor: str
) -> UpkeepReport:
    """The model goes. The one it goes `into` gains its offers, and the ratings that it lacked."""
    with database.writing() as connection:
        duplicate, _ = store.load_unchanged(connection, model_id, seen)
        if into == model_id:
            raise InputError(Fault("into", "Name another model than this one."))
        if (staying := store.load(connection, [into]).get(into)) is None:
            raise InputError(Fault("into", f"There is no model {into}."))
        refuse_unlabelled_fiction(duplicate["maker"], staying["maker"])
        merged = with_gaps_filled(staying, duplicate)
        changed = [Change(into, staying, merged), Change(model_id, duplicate, None)]
        cause = Cause(actor, "merge", f"{_name(duplicate)} into {_name(staying)}")
        former = {"of": "model", "name": duplicate["model"], "maker": duplicate["maker"]}
        names = [former | {"model_id": into}]
        report = save_upkeep(database, connection, changed, cause, names, {model_id: into})
    return report | {"kept": list(disagreements(into, merged, duplicate))}


def _name(record: ModelRecord) -> str:
    return f"{record['maker']} {record['model']}"


def refuse_unlabelled_fiction(maker: str, new_maker: str) -> None:
    if maker == FICTIONAL_MAKER != new_maker:
        raise ConflictError(
            f"The models of {FICTIONAL_MAKER} are invented, and that name marks them as such. "
            "They cannot go to another maker."
        )


def with_gaps_filled(staying: ModelRecord, other: ModelRecord) -> ModelRecord:
    """Raises ConflictError where the two cannot be the same product."""
    ours, theirs = staying["ratings"], other["ratings"]
    both = f"{_name(staying)} and {_name(other)}"
    if not ours.keys() & theirs.keys():
        raise ConflictError(f"{both} are a {' and a '.join([*ours, *theirs])}, so no duplicates.")
    roles = theirs | ours
    for role in ours.keys() & theirs.keys():
        if (family := ours[role]["family"]) != theirs[role]["family"]:
            raise ConflictError(
                f"{both} are {family} and {theirs[role]['family']}. "
                "If they are the same product, correct the family first."
            )
        roles[role] = _role_filled(ours[role], theirs[role])
        for remark in contradictions(role, roles[role]):
            raise ConflictError(
                f"{both} contradict each other: {remark.message} Correct one first."
            )
    series = {"series": other["series"]} if "series" in other else {}
    return series | staying | {"ratings": roles}


def _role_filled(ours: RoleRecord, theirs: RoleRecord) -> RoleRecord:
    """Figures that come over bring their source and their note."""
    values = {name: value for name, value in theirs.items() if name not in _PROSE} | ours
    if gained := [name for name in RATINGS if name in theirs and name not in ours]:
        for name in _PROSE:
            if (text := theirs.get(name, "")) not in ours.get(name, ""):
                parts = ours.get(name), f"{', '.join(gained)}: {text}"
                values[name] = "; ".join(filter(None, parts))[:LONGEST_NOTE]
    return values


def kept_values(model_id: int, record: ModelRecord, other: ModelRecord) -> Iterator[KeptValue]:
    for difference in history.differences(record, other):
        yield {
            "id": model_id,
            "maker": record["maker"],
            "model": record["model"],
            "role": difference["role"],
            "field": difference["field"],
            "unit": difference["unit"],
            "value": difference["old"],
            "other": difference["new"],
        }


def disagreements(model_id: int, merged: ModelRecord, other: ModelRecord) -> Iterator[KeptValue]:
    for kept in kept_values(model_id, merged, other):
        if kept["other"] is not None and kept["field"] not in ("maker", "model", *_PROSE):
            yield kept


def save_upkeep(
    database: CachedCatalog,
    connection: Connection,
    planned: Iterable[Change],
    cause: Cause,
    former_names: Sequence[FormerName],
    merged_into: dict[int, int],
) -> UpkeepReport:
    """One revision, which also notes the former names and moves the offers of merged models."""
    changed = [change for change in planned if change.old != change.new]
    store.refuse_large_sets(connection, changed)
    names = FormerNames.load(connection).changes(connection, former_names, merged_into)
    offers: list[int] = []

    def meanwhile(revision: int) -> None:
        history.record(connection, revision, store.FORMER_NAME, names)
        for duplicate, staying in merged_into.items():
            offers.append(database.dependents.move_offers(connection, revision, duplicate, staying))

    revision = store.save(connection, changed, cause, meanwhile)
    removed = sum(change.new is None for change in changed)
    return {
        "revision": revision,
        "changed": len(changed) - removed,
        "removed": removed,
        "offers_moved": sum(offers),
        "kept": [],
    }
