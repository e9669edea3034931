"""Reads the active models into the selector's table of arrays."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from sqlalchemy import Connection, Select, func, select

from catalog.models import store
from catalog.records import ROLE_TEXTS
from catalog.tables.models import curve_points, makers, models, ratings, series
from selector.collector import collector_paused
from selector.products.ratings import CURVES, RATINGS, ROLES, Role
from selector.products.table import TEXTS, CatalogTable, Column, Points, Units

_CHUNK = 10_000


@collector_paused()
def build_table(connection: Connection) -> CatalogTable:
    counts = connection.execute(select(*(func.count(ratings.c[name]) for name in RATINGS))).one()
    published = [name for name, count in zip(RATINGS, counts, strict=True) if count]
    clutches, brakes = (_units(connection, role, published) for role in ROLES)
    return CatalogTable.from_units(clutches, brakes)


def with_changes(connection: Connection, table: CatalogTable, ids: Sequence[int]) -> CatalogTable:
    """An earlier table, with these models as they are now."""
    rows = [
        {"id": id_, "role": role, **record, **values}
        for id_, record in store.load(connection, ids).items()
        if record["status"] == "active"
        for role, values in record["ratings"].items()
    ]
    return table.with_models(rows, removed=ids)


def _chunks(connection: Connection, query: Select[Any]) -> Iterator[Sequence[tuple[Any, ...]]]:
    """Rows straight from the driver and a few at a time, which keeps the peak of memory low."""
    with connection.execute(query) as result:
        while rows := result.cursor.fetchmany(_CHUNK):
            yield rows


def _units(connection: Connection, role: Role, published: list[str]) -> Units:
    query: Select[Any] = (
        select(
            makers.c.name,
            series.c.name,
            models.c.name,
            *(ratings.c[name] for name in ROLE_TEXTS),
            models.c.id,
            *(ratings.c[name] for name in published),
        )
        .select_from(
            ratings.join(models).join(makers).outerjoin(series, models.c.series_id == series.c.id)
        )
        .where(ratings.c.role == role, models.c.status == "active")
        .order_by(ratings.c.model_id)
    )
    # Makers, sources and notes repeat, so each is kept once.
    shared: dict[str | None, str | None] = {}
    texts: list[str | None] = []
    blocks = [np.empty((0, 1 + len(published)))]
    for rows in _chunks(connection, query):
        texts += [shared.setdefault(text, text) for row in rows for text in row[: len(TEXTS)]]
        blocks.append(np.array([row[len(TEXTS) :] for row in rows], dtype=float))
    ids, *numbers = np.concatenate(blocks).T
    given: dict[str, Column] = {"id": ids.astype(np.intp)}
    given |= zip(TEXTS, np.array(texts, dtype=object).reshape(-1, len(TEXTS)).T, strict=True)
    given |= zip(published, numbers, strict=True)
    points = {name: _points(connection, role, name, given["id"]) for name in CURVES}
    return Units(role, given, points)


def _points(connection: Connection, role: Role, rating: str, ids: Column) -> Points:
    point = curve_points.c
    query: Select[Any] = select(point.model_id, point.speed_rpm, point.value).where(
        point.role == role, point.rating == rating
    )
    blocks = [np.empty((0, 3)), *(np.array(rows) for rows in _chunks(connection, query))]
    points = np.concatenate(blocks)
    model_ids, speeds, values = points[np.isin(points[:, 0], ids)].T
    return np.asarray(np.searchsorted(ids, model_ids)), speeds, values
