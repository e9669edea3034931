"""Reads and writes whole model records. Every change to a model goes through `save`."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import repeat
from typing import Any

from sqlalchemy import Connection, Table, bindparam, delete, exists, func, insert, select, update
from sqlalchemy.exc import IntegrityError

from catalog.errors import ConflictError, NotFoundError, StaleError
from catalog.models import history
from catalog.models.history import Cause, Change
from catalog.names import search_key, search_text
from catalog.records import ROLE_TEXTS, ModelRecord
from catalog.storage.bulk import in_lots, insert_rows, null_for
from catalog.tables.history import catalog_state, changes
from catalog.tables.models import curve_points, makers, models, ratings, ratings_stamps, series
from selector.errors import Fault, quoted, refuse
from selector.products.ratings import CURVES, RATINGS

# Every clutch of a set pairs with every brake, so this keeps the pairs linear in the catalog.
LARGEST_SET = 20
# Beyond so many changes, building arrays afresh costs little more than following each.
MOST_FOLLOWED = 2000
_BULK_CACHE_KB = 32_000

# Kinds of note. Only the history holds them, so that undo and backups treat them like the models.
FORMER_NAME = "former_name"
BUILTIN_MODEL = "builtin_model"
BUILTIN_EDITION = "builtin_edition"
NOTE_KINDS = (FORMER_NAME, BUILTIN_MODEL, BUILTIN_EDITION)

NAMED_MODELS = models.join(makers).outerjoin(series, models.c.series_id == series.c.id)
_ROLE_COLUMNS = (*ROLE_TEXTS, *RATINGS)
_MODEL_COLUMNS = ("id", "maker_id", "series_id", "name", "status", "search_text", "revision")


def all_ids(connection: Connection) -> Sequence[int]:
    return connection.scalars(select(models.c.id).order_by(models.c.id)).all()


def maker_names(connection: Connection) -> list[str]:
    has_models = exists().where(models.c.maker_id == makers.c.id)
    return list(connection.scalars(select(makers.c.name).where(has_models).order_by(makers.c.name)))


def has_series(connection: Connection, maker: str, name: str) -> bool:
    named = select(models.c.id).select_from(NAMED_MODELS).limit(1)
    return bool(connection.scalar(named.where(makers.c.name == maker, series.c.name == name)))


def notes(connection: Connection, kind: str) -> dict[int, dict[str, Any]]:
    """The notes of one kind that stand today, by id."""
    made = select(changes).where(changes.c.kind == kind)
    rows = connection.execute(made.order_by(changes.c.entity_id, changes.c.revision))
    last = {change.id: change.new for change in map(history.change_of, rows)}
    return {id_: note for id_, note in last.items() if note}


def load(connection: Connection, ids: Iterable[int]) -> dict[int, ModelRecord]:
    """The records of those of `ids` that exist."""
    records: dict[int, ModelRecord] = {}
    for lot in in_lots(ids):
        named = select(models.c.id, makers.c.name, series.c.name, models.c.name, models.c.status)
        query = named.select_from(NAMED_MODELS).where(models.c.id.in_(lot)).order_by(models.c.id)
        for id_, maker, series_name, model, status in connection.execute(query):
            records[id_] = {"maker": maker, "model": model, "status": status, "ratings": {}}
            if series_name is not None:
                records[id_]["series"] = series_name
        rated = select(ratings.c.model_id, ratings.c.role, *(ratings.c[n] for n in _ROLE_COLUMNS))
        for id_, role, *values in connection.execute(rated.where(ratings.c.model_id.in_(lot))):
            pairs = zip(_ROLE_COLUMNS, values, strict=True)
            records[id_]["ratings"][role] = {name: v for name, v in pairs if v is not None}
        points = select(curve_points).where(curve_points.c.model_id.in_(lot))
        for id_, role, name, speed, value in connection.execute(
            points.order_by(*curve_points.primary_key)
        ):
            records[id_]["ratings"][role].setdefault(name, []).append([speed, value])
    return records


def load_one(connection: Connection, model_id: int) -> tuple[ModelRecord, int]:
    """A model's record, and the revision that last changed it."""
    revision = connection.scalar(select(models.c.revision).where(models.c.id == model_id))
    if revision is None:
        raise NotFoundError(f"There is no model {model_id}.")
    return load(connection, [model_id])[model_id], revision


def load_unchanged(
    connection: Connection, model_id: int, seen: Container[str] | None
) -> tuple[ModelRecord, int]:
    """As `load_one`. Unless it is None, `seen` must hold the revision, as text."""
    record, revision = load_one(connection, model_id)
    if seen is not None and str(revision) not in seen:
        raise StaleError(
            f"Model {model_id} has changed since it was read, and is now at revision "
            f"{revision}. Read it again, and repeat the edit."
        )
    return record, revision


def others_in_series(
    connection: Connection, records: Mapping[int, ModelRecord]
) -> dict[int, ModelRecord]:
    """The stored models that share a series with one of these."""
    touched = {(record["maker"], record.get("series")) for record in records.values()}
    named = select(series.c.id, makers.c.name, series.c.name).join(makers)
    series_ids = [id_ for id_, *key in connection.execute(named) if tuple(key) in touched]
    members = (
        id_
        for lot in in_lots(series_ids)
        for id_ in connection.scalars(select(models.c.id).where(models.c.series_id.in_(lot))).all()
    )
    return load(connection, [id_ for id_ in members if id_ not in records])


def ids_by_name(
    connection: Connection, names: Iterable[tuple[str, str]]
) -> dict[tuple[str, str], int]:
    """The ids of those of the (maker, model) names that exist."""
    wanted = set(names)
    found = {}
    named = select(makers.c.name, models.c.name, models.c.id).select_from(models.join(makers))
    for maker_lot in in_lots({maker for maker, _ in wanted}):
        query = named.where(makers.c.name.in_(maker_lot))
        if len(wanted) <= 1000:
            query = query.where(models.c.name.in_([model for _, model in wanted]))
        for maker, model, id_ in connection.execute(query):
            if (maker, model) in wanted:
                found[maker, model] = id_
    return found


def id_of(connection: Connection, maker: str, model: str) -> int:
    """A model's id by its names, in another case too where only one model has them."""
    if exact := ids_by_name(connection, [(maker, model)]):
        return exact[maker, model]
    named = select(models.c.id, makers.c.name, models.c.name).select_from(models.join(makers))
    near = named.where(models.c.search_text.endswith(f" {search_key(model)}", autoescape=True))
    ids: list[int] = [
        id_
        for id_, its_maker, name in connection.execute(near)
        if (its_maker.casefold(), name.casefold()) == (maker.casefold(), model.casefold())
    ]
    if len(ids) != 1:
        raise NotFoundError(f"There is no model {quoted(model)} of {quoted(maker)}.")
    return ids[0]


def save(
    connection: Connection,
    changed: Sequence[Change],
    cause: Cause,
    meanwhile: Callable[[int], object] | None = None,
) -> int:
    """Write the changes as one revision, inside a writing transaction, and give its number.

    `meanwhile` adds to the revision, while both the new and the removed models exist.
    """
    with _room_for(connection, len(changed)):
        return _save(connection, changed, cause, meanwhile)


@contextmanager
def _room_for(connection: Connection, count: int) -> Iterator[None]:
    """With its usual 2 MB of pages, SQLite writes and reads those of a large change many times."""
    if count <= MOST_FOLLOWED or connection.dialect.name != "sqlite":
        yield
        return
    usual = connection.exec_driver_sql("PRAGMA cache_size").scalar_one()
    connection.exec_driver_sql(f"PRAGMA cache_size = -{_BULK_CACHE_KB}")
    try:
        yield
    finally:
        connection.exec_driver_sql(f"PRAGMA cache_size = {usual}")


def _save(
    connection: Connection,
    changed: Sequence[Change],
    cause: Cause,
    meanwhile: Callable[[int], object] | None,
) -> int:
    revision = history.start_revision(connection, cause)
    for lot in in_lots(change.id for change in changed if change.old):
        connection.execute(delete(curve_points).where(curve_points.c.model_id.in_(lot)))
        connection.execute(delete(ratings).where(ratings.c.model_id.in_(lot)))
    _write_models(connection, changed, revision)
    _write_ratings(connection, [(id_, new) for id_, _, new in changed if new])
    if meanwhile:
        meanwhile(revision)
    try:
        for lot in in_lots(change.id for change in changed if change.new is None):
            connection.execute(delete(models).where(models.c.id.in_(lot)))
    except IntegrityError:
        raise ConflictError(
            "Suppliers have offers for models that this would remove. "
            "Remove the offers first, or retire the models instead."
        ) from None
    if changed:
        _note_stamp(connection, revision - 1)
        history.record(connection, revision, history.MODEL, changed)
    return revision


def _note_stamp(connection: Connection, revision: int) -> None:
    """Keep the stamp that is about to be replaced, for the arrays that were built under it."""
    stamp = connection.scalar(select(catalog_state.c.ratings_stamp))
    connection.execute(delete(ratings_stamps).where(ratings_stamps.c.stamp == stamp))
    connection.execute(insert(ratings_stamps).values(stamp=stamp, revision=revision))


def changed_since(connection: Connection, stamp: str) -> Sequence[int] | None:
    """The ids of the models that changed since the catalog had this `ratings_stamp`.

    None where they are too many to follow, or where a restore has brought another history.
    """
    if stamp == connection.scalar(select(catalog_state.c.ratings_stamp)):
        return []
    since = select(ratings_stamps.c.revision).where(ratings_stamps.c.stamp == stamp)
    revision = connection.scalar(since)
    if revision is None:
        return None
    # Written as a sum, so that SQLite takes the index on the revision and not that on the kind.
    is_model = changes.c.kind + "" == history.MODEL
    later = select(changes.c.entity_id).where(changes.c.revision > revision, is_model)
    ids = connection.scalars(later.limit(MOST_FOLLOWED + 1)).all()
    return sorted(set(ids)) if len(ids) <= MOST_FOLLOWED else None


def _ids_of(
    connection: Connection, table: Table, keys: Iterable[tuple[Any, ...]]
) -> dict[Any, int]:
    """The ids of makers or series by their other columns, adding those that are new."""
    ids = {tuple(key): id_ for id_, *key in connection.execute(select(table))}
    new = [key for key in dict.fromkeys(keys) if key not in ids]
    ids.update((key, id_) for id_, key in enumerate(new, max(ids.values(), default=0) + 1))
    insert_rows(connection, table, table.c.keys(), [(ids[key], *key) for key in new])
    return ids


def _write_models(connection: Connection, changed: Sequence[Change], revision: int) -> None:
    names = dict.fromkeys((new["maker"], new.get("series")) for _, _, new in changed if new)
    maker_ids = _ids_of(connection, makers, ((maker,) for maker, _ in names))
    series_keys = ((maker_ids[maker,], name) for maker, name in names if name is not None)
    series_ids = _ids_of(connection, series, series_keys)
    shared = {
        (maker, name): (
            maker_ids[maker,],
            series_ids.get((maker_ids[maker,], name)),
            search_text(maker, name, ""),
        )
        for maker, name in names
    }

    def row(id_: int, record: ModelRecord) -> tuple[Any, ...]:
        maker_id, series_id, text = shared[record["maker"], record.get("series")]
        model = record["model"]
        return id_, maker_id, series_id, model, record["status"], text + search_key(model), revision

    keys = ("changed_id", *_MODEL_COLUMNS[1:])
    if updated := [
        dict(zip(keys, row(id_, new), strict=True)) for id_, old, new in changed if old and new
    ]:
        connection.execute(update(models).where(models.c.id == bindparam("changed_id")), updated)
    created = (row(id_, new) for id_, old, new in changed if new and not old)
    insert_rows(connection, models, _MODEL_COLUMNS, created)


def _write_ratings(connection: Connection, records: Sequence[tuple[int, ModelRecord]]) -> None:
    halves = [(id_, role, values) for id_, r in records for role, values in r["ratings"].items()]
    used = set().union(*(values for _, _, values in halves))
    plain = [name for name in _ROLE_COLUMNS if name in used and name not in CURVES]
    curves = [name for name in CURVES if name in used]

    null = null_for(connection)

    def rating_rows() -> Iterator[list[Any]]:
        for id_, role, values in halves:
            row = [id_, role, *map(values.get, plain, repeat(null))]
            for name in curves:
                row.append(null if type(value := values.get(name, null)) is list else value)
            yield row

    point_rows = (
        (id_, role, name, speed, value)
        for id_, role, values in halves
        for name in curves
        if type(points := values.get(name)) is list
        for speed, value in points
    )
    insert_rows(connection, ratings, ("model_id", "role", *plain, *curves), rating_rows())
    insert_rows(connection, curve_points, curve_points.c.keys(), point_rows)


def refuse_large_sets(connection: Connection, changed: Sequence[Change]) -> None:
    def members(records: Iterable[ModelRecord | None]) -> Counter[tuple[str, str, str]]:
        return Counter(
            (record["maker"], values["set"], role)
            for record in filter(None, records)
            for role, values in record["ratings"].items()
            if "set" in values
        )

    growth = members(change.new for change in changed)
    if before := members(change.old for change in changed):
        growth -= before
    if not growth:
        return
    key = makers.c.name, ratings.c["set"], ratings.c.role
    stored = select(*key, func.count()).select_from(ratings.join(models).join(makers))
    for maker, name, role, count in connection.execute(
        stored.where(ratings.c["set"].is_not(None)).group_by(*key)
    ):
        if (maker, name, role) in growth:
            growth[maker, name, role] += count
    refuse(
        Fault(
            "set",
            f"The set {quoted(name)} of {maker} would have {count} {role} models, and the limit is "
            f"{LARGEST_SET}. A set is one size of one range: add the series to its name.",
        )
        for (maker, name, role), count in growth.items()
        if count > LARGEST_SET
    )
