"""The catalog as immutable arrays: one `Units` for each role, and the pairs between them."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from selector.arrays import Floats, Indices
from selector.products import derived, truths
from selector.products.curves import Curves
from selector.products.ratings import CURVES, FAMILY_NAMES, RATINGS, ROLES, Role, storable_number
from selector.products.splice import Splice
from selector.products.views import View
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
    """All units of one role, in SI. `columns` holds ratings, texts and what `derived` adds.

    Apart from `name_order`, a row's entries follow from its own model alone. `spliced` needs that.
    """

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
        columns["truths"] = truths.packed(columns)
        self.columns = columns
        self._uniform: dict[str, bool] = {}
        self._names = {text: cache(partial(_rows_by_name, columns[text])) for text in TEXTS}

    @staticmethod
    def _curves(name: str, constant: Floats, points: Points) -> Curves:
        rows, speeds, values = points
        order = np.lexsort((speeds, rows))
        factor = RATINGS[name].quantity.si_factor
        hold = RATINGS[name].hold
        return Curves(constant, rows[order], speeds[order] * RPM, values[order] * factor, hold)

    def is_uniform(self, name: str) -> bool:
        """Whether a column of numbers or truths has the same value for every unit."""
        if name not in self._uniform:
            column = self.columns[name]
            first = column[:1].tobytes()
            is_plain = self.count > 0 and column.dtype != object
            self._uniform[name] = is_plain and column.tobytes() == first * self.count
        return self._uniform[name]

    def rows_by_name(self, text: str) -> dict[str, list[int]]:
        """The rows of each maker, series, model or family, by its name in lower case."""
        return self._names[text]()

    def rows_of_model(self, maker: str, model: str) -> list[int]:
        """The rows with these names, in any case."""
        name = maker.casefold(), model.casefold()
        first = bisect_left(self._by_name, name, key=self._name)
        return list(self._by_name[first : bisect_right(self._by_name, name, key=self._name)])

    def row(self, row: int) -> dict[str, Any]:
        """One unit as `CatalogTable.from_rows` takes it, without what was derived."""
        values = {name: self.columns[name][row] for name in TEXTS}
        for name, rating in RATINGS.items():
            factor, constant = rating.quantity.si_factor, self.columns[name][row]
            if rating.is_curve and self.curves[name].has_points[row]:
                values[name] = [
                    [storable_number(speed / RPM), storable_number(value / factor)]
                    for speed, value in zip(*self.curves[name].of_row(row), strict=True)
                ]
            elif not np.isnan(constant):
                values[name] = storable_number(constant / factor)
        if self.columns["torque_is_from_plates"][row]:
            del values["dynamic_torque"]
        known = {name: value for name, value in values.items() if value is not None}
        return {"id": int(self.columns["id"][row]), "role": self.role, **known}

    def spliced(self, new: "Units", splice: Splice) -> "Units":
        result = copy(self)
        result.count, result._uniform = splice.count, {}
        result.columns = {
            name: column if name == "name_order" else splice(column, new.columns[name])
            for name, column in self.columns.items()
        }
        result.curves = {
            name: curves.spliced(new.curves[name], splice) for name, curves in self.curves.items()
        }
        changed = {text for text in TEXTS if result.columns[text] is not self.columns[text]}
        result._names = self._names | {
            text: cache(partial(_rows_by_name, result.columns[text])) for text in changed
        }
        if changed & {"maker", "model"}:
            result._order_names(self, splice)
        return result

    @cached_property
    def _by_name(self) -> Any:
        return _inverse(self.columns["name_order"])

    def _name(self, row: int) -> tuple[str, str]:
        return self.columns["maker"][row].casefold(), self.columns["model"][row].casefold()

    def _order_names(self, old: "Units", splice: Splice) -> None:
        """The old rows keep their order, and each new one is looked up among them."""

        def key(row: int) -> tuple[tuple[str, str], int]:
            return self._name(row), row

        old_places, new_places = splice.places
        kept = old_places[old._by_name]
        kept = kept[kept >= 0]
        added = sorted(new_places.tolist(), key=key)
        self._by_name = np.insert(kept, [bisect_left(kept, key(r), key=key) for r in added], added)
        self.columns["name_order"] = _inverse(self._by_name)


def _rows_by_name(names: Column) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(names.tolist()):
        rows.setdefault((name or "").casefold(), []).append(row)
    return rows


def _name_order(makers: Column, models: Column) -> Indices:
    names = [(a.casefold(), b.casefold()) for a, b in zip(makers, models, strict=True)]
    return _inverse(np.array(sorted(range(len(names)), key=names.__getitem__), dtype=np.intp))


def _inverse(order: Indices) -> Indices:
    """Each item's rank from the items in order, and the other way round."""
    inverse = np.empty_like(order)
    inverse[order] = np.arange(len(order))
    inverse.flags.writeable = False
    return inverse


@dataclass(frozen=True)
class Pool:
    """What can be offered for a function: single units, or pairs."""

    views: dict[Role, View]

    @cached_property
    def count(self) -> int:
        return len(next(iter(self.views.values()))["id"])

    @cached_property
    def name_order(self) -> Indices:
        first, *others = self.views.values()
        if first.rows is None and not others:
            return first["name_order"]
        key = first["name_order"]
        for view in others:
            key = key * view.units.count + view["name_order"]
        return _inverse(np.argsort(key))

    @cached_property
    def size(self) -> Floats:
        """The rated torque, or the sum of a pair's."""
        return np.asarray(sum(view["size"] for view in self.views.values()))

    @cached_property
    def by_size(self) -> Indices:
        """Positions from the smallest rated torque up; ties go by maker and model."""
        # Rounding keeps a rating converted from other units level with its equal.
        by_name = _inverse(self.name_order)
        return by_name[np.argsort(self.size.astype(np.float32)[by_name], kind="stable")]

    @cached_property
    def size_order(self) -> Indices:
        return _inverse(self.by_size)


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
        twins = np.array([clutch_twins, brake_twins])
        return cls._paired(clutches, brakes, [twins, _set_pairs(clutches, brakes)], revision)

    @classmethod
    def _paired(cls, clutches: Units, brakes: Units, lots: list[Indices], revision: int) -> Self:
        """Each lot has the pairs' clutch rows above their brake rows."""
        rows = np.concatenate(lots, axis=1)
        order = np.argsort(rows[0] * brakes.count + rows[1], kind="stable")
        pairs: dict[Role, View] = {
            "clutch": View(clutches, rows[0][order]),
            "brake": View(brakes, rows[1][order]),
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

    def units(self, role: Role) -> Units:
        return self.pools[role,].views[role].units

    def with_models(self, rows: Iterable[Mapping[str, Any]], removed: Collection[int] = ()) -> Self:
        """A new table in which a few models are replaced, added or `removed`, by their ids.

        `rows` are as for `from_rows`, with ids, and give each of their models in all its roles.
        The work is little more than copying the arrays that change.
        """
        few = self.from_rows(rows)
        ids = (few.units(role).columns["id"] for role in ROLES)
        dropped = np.concatenate([np.array([*removed], dtype=np.intp), *ids])
        spliced, kept_pairs, added = [], [], []
        for role in ROLES:
            old, new = self.units(role), few.units(role)
            splice = Splice.by_id(old.columns["id"], new.columns["id"], dropped)
            is_untouched = splice.keeps_places and not new.count
            spliced.append(old if is_untouched else old.spliced(new, splice))
            kept_pairs.append(splice.places[0][self.pools[ROLES].views[role].rows])
            added.append(splice.places[1])
        clutches, brakes = spliced
        kept = np.array(kept_pairs)
        lots = [kept[:, (kept >= 0).all(axis=0)], *_pairs_with(clutches, brakes, *added)]
        table = self._paired(clutches, brakes, lots, self.revision)
        # A pool that has not changed keeps the orders that it has worked out.
        for role in ROLES:
            if table.units(role) is self.units(role):
                table.pools[role,] = self.pools[role,]
        return table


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


def _pairs_with(
    clutches: Units, brakes: Units, clutch_rows: Indices, brake_rows: Indices
) -> list[Indices]:
    """The pairs that have one of these rows, which are whole models in the order of their ids."""
    halves = (clutches, clutch_rows), (brakes, brake_rows)
    twins = np.array([np.sort(rows[units.columns["is_combined"][rows]]) for units, rows in halves])
    names = {name for units, rows in halves for name in units.columns["set"][rows] if name}
    if not names:
        return [twins]
    pairs = _set_pairs(clutches, brakes, names)
    return [twins, pairs[:, np.isin(pairs[0], clutch_rows) | np.isin(pairs[1], brake_rows)]]


def _set_pairs(clutches: Units, brakes: Units, names: set[str] | None = None) -> Indices:
    """Each clutch with each brake of its maker and set. A combined unit pairs only with itself."""
    clutch_sets, brake_sets = _sets(clutches, names), _sets(brakes, names)
    pairs = [
        (clutch, brake)
        for key, members in clutch_sets.items()
        for clutch in members
        for brake in brake_sets.get(key, ())
    ]
    return np.array(pairs, dtype=np.intp).reshape(-1, 2).T


def _sets(units: Units, names: set[str] | None) -> dict[tuple[str, str], list[int]]:
    is_member = ~units.columns["is_combined"]
    if names is not None:
        is_member &= np.fromiter(map(names.__contains__, units.columns["set"].tolist()), bool)
    rows = np.flatnonzero(is_member)
    members: dict[tuple[str, str], list[int]] = {}
    columns = (units.columns[name][rows].tolist() for name in ("maker", "set"))
    for row, maker, name in zip(rows.tolist(), *columns, strict=True):
        if name:
            members.setdefault((maker, name), []).append(row)
    return members
