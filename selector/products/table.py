"""The catalog as immutable arrays: one `Units` for each role, and the pairs between them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from selector.arrays import Floats, Indices, Number
from selector.products import derived
from selector.products.curves import Curves
from selector.products.ratings import CURVES, FAMILY_NAMES, RATINGS, ROLES, Role
from selector.quantities.units import RPM

TEXTS = (
    "maker",
    "series",
    "model",
    "family",
    "set",
    "source",
    "note",
    "actuation",
    "service",
    "built_into",
)

# Rows, speeds in r/min and values in the rating's default unit.
Points = tuple[Indices, Floats, Floats]
Column = NDArray[Any]


class Units:
    """All units of one role, in SI. `columns` holds ratings, texts and what `derived` adds."""

    def __init__(
        self, role: Role, given: Mapping[str, Column], points: Mapping[str, Points]
    ) -> None:
        self.role = role
        self.count = len(given["id"])
        unpublished = np.broadcast_to(np.nan, self.count)
        columns = {name: given[name] for name in ("id", *TEXTS)}
        for name, rating in RATINGS.items():
            is_published = name in given and not np.isnan(given[name]).all()
            columns[name] = given[name] * rating.quantity.si_factor if is_published else unpublished
        for family in FAMILY_NAMES:
            columns[f"is_{family}"] = columns["family"] == family
        columns["name_order"] = _name_order(columns["maker"], columns["model"])
        columns |= derived.wet_torque(columns, points["dynamic_torque"][0])
        self.curves = {name: self._curves(name, columns[name], points[name]) for name in CURVES}
        self.curves["slipping_torque"] = derived.slipping_torque(self.curves)
        columns |= derived.columns(role, columns, self.curves)
        self.columns = columns
        self._names: dict[str, dict[str, list[int]]] = {}

    @staticmethod
    def _curves(name: str, constant: Floats, points: Points) -> Curves:
        rows, speeds, values = points
        order = np.lexsort((speeds, rows))
        factor = RATINGS[name].quantity.si_factor
        hold = RATINGS[name].hold
        return Curves(constant, rows[order], speeds[order] * RPM, values[order] * factor, hold)

    def rows_by_name(self, text: str) -> dict[str, list[int]]:
        """The rows of each maker, series, model or family, by its name in lower case."""
        if text not in self._names:
            rows: dict[str, list[int]] = {}
            for row, name in enumerate(self.columns[text].tolist()):
                rows.setdefault((name or "").casefold(), []).append(row)
            self._names[text] = rows
        return self._names[text]


def _name_order(makers: Column, models: Column) -> Indices:
    names = [(a.casefold(), b.casefold()) for a, b in zip(makers, models, strict=True)]
    return np.argsort(np.array(sorted(range(len(names)), key=names.__getitem__), dtype=np.intp))


class View:
    """Units picked by `rows`: all of them, the halves of pairs, or a few for each application."""

    def __init__(self, units: Units, rows: Indices | None = None) -> None:
        self.units = units
        self.rows = rows
        self._picked: dict[str, Column] = {}
        self._known: dict[str, Column] = {}

    def __getitem__(self, name: str) -> Column:
        if self.rows is None:
            return self.units.columns[name]
        if name not in self._picked:
            self._picked[name] = self.units.columns[name][self.rows]
        return self._picked[name]

    def known(self, name: str) -> Column:
        if name not in self._known:
            self._known[name] = ~np.isnan(self[name])
        return self._known[name]

    def pick(self, positions: Indices) -> "View":
        return View(self.units, positions if self.rows is None else self.rows[positions])

    def take(self, values: Number) -> Number:
        """These rows of `values`, which has a value for every unit, or a row of them a duty."""
        if self.rows is None:
            return values
        if values.ndim == 1 or self.rows.ndim == 1:
            return values.take(self.rows, axis=-1)
        return np.take_along_axis(values, self.rows, axis=-1)


@dataclass(frozen=True)
class Pool:
    """What can be offered for a function: single units, or pairs."""

    views: dict[Role, View]

    @cached_property
    def count(self) -> int:
        return len(next(iter(self.views.values()))["id"])

    @cached_property
    def name_order(self) -> Indices:
        keys = [view["name_order"] for view in self.views.values()]
        return np.argsort(np.lexsort(keys[::-1]))

    @cached_property
    def size(self) -> Floats:
        """The rated torque, or the sum of a pair's."""
        return np.asarray(sum(view["size"] for view in self.views.values()))

    @cached_property
    def by_size(self) -> Indices:
        """Positions from the smallest rated torque up; ties go by maker and model."""
        # Rounding keeps a rating converted from other units level with its equal.
        return np.lexsort((self.name_order, self.size.astype(np.float32)))

    @cached_property
    def size_order(self) -> Indices:
        return np.argsort(self.by_size)


@dataclass(frozen=True)
class CatalogTable:
    """The active models of one catalog revision."""

    revision: int
    pools: dict[tuple[Role, ...], Pool]

    @classmethod
    def from_units(cls, clutches: Units, brakes: Units, revision: int = 0) -> Self:
        _, clutch_twins, brake_twins = np.intersect1d(
            clutches.columns["id"], brakes.columns["id"], return_indices=True
        )
        derived.join_twins(clutches.columns, clutch_twins, brakes.columns, brake_twins)
        for column in (*clutches.columns.values(), *brakes.columns.values()):
            column.flags.writeable = False
        clutch_rows, brake_rows = _set_pairs(clutches, brakes)
        pairs: dict[Role, View] = {
            "clutch": View(clutches, np.concatenate([clutch_twins, clutch_rows])),
            "brake": View(brakes, np.concatenate([brake_twins, brake_rows])),
        }
        pools: dict[tuple[Role, ...], Pool] = {
            ("clutch",): Pool({"clutch": View(clutches)}),
            ("brake",): Pool({"brake": View(brakes)}),
            ROLES: Pool(pairs),
        }
        return cls(revision, pools)

    @classmethod
    def from_rows(cls, rows: Iterable[Mapping[str, Any]], revision: int = 0) -> Self:
        """Build a table without a database, from one mapping for each model and role.

        Keys are catalog columns. Numbers are in default units, a curve is [(r/min, value), ...],
        and `id` is optional.
        """
        ids: dict[tuple[str, str], int] = {}
        numbered = [
            {"id": ids.setdefault((row["maker"], row["model"]), len(ids) + 1), **row}
            for row in rows
        ]
        clutches, brakes = (
            _units_from_rows(role, [row for row in numbered if row["role"] == role])
            for role in ROLES
        )
        return cls.from_units(clutches, brakes, revision)

    def at_revision(self, revision: int) -> Self:
        return replace(self, revision=revision)


def _units_from_rows(role: Role, rows: Sequence[Mapping[str, Any]]) -> Units:
    given: dict[str, Column] = {"id": np.array([row["id"] for row in rows], dtype=np.intp)}
    given |= {name: np.array([row.get(name) for row in rows], dtype=object) for name in TEXTS}
    points: dict[str, Points] = {}
    for name, rating in RATINGS.items():
        values = [row.get(name) for row in rows]
        given[name] = np.array([None if isinstance(v, list) else v for v in values], dtype=float)
        if rating.is_curve:
            listed = [
                (i, *point) for i, v in enumerate(values) if isinstance(v, list) for point in v
            ]
            places, speeds, heights = np.array(listed, dtype=float).reshape(-1, 3).T
            points[name] = places.astype(np.intp), speeds, heights
    return Units(role, given, points)


def _set_pairs(clutches: Units, brakes: Units) -> tuple[Indices, Indices]:
    """Each clutch with each brake of its maker and set. A combined unit pairs only with itself."""
    clutch_sets, brake_sets = _sets(clutches), _sets(brakes)
    pairs = [
        (clutch, brake)
        for key, members in clutch_sets.items()
        for clutch in members
        for brake in brake_sets.get(key, ())
    ]
    rows = np.array(pairs, dtype=np.intp).reshape(-1, 2)
    return rows[:, 0], rows[:, 1]


def _sets(units: Units) -> dict[tuple[str, str], list[int]]:
    members: dict[tuple[str, str], list[int]] = {}
    columns = (units.columns[name].tolist() for name in ("maker", "set", "is_combined"))
    for row, (maker, name, is_combined) in enumerate(zip(*columns, strict=True)):
        if name and not is_combined:
            members.setdefault((maker, name), []).append(row)
    return members
