"""Finds models of any maker that are at least as good as a given one."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np
from typing_extensions import TypedDict

from catalog.models import store
from catalog.models.cache import CachedCatalog
from catalog.records import ModelRecord, RoleRecord
from catalog.storage.paging import Paging
from selector.arrays import Floats, Indices, Mask, Number
from selector.products.ratings import RATINGS, ROLES, USUAL_ACTUATION, Rating, Role
from selector.products.table import CatalogTable, Pool
from selector.products.views import View
from selector.quantities.units import RPM
from selector.screening.figures import TOLERANCE

Standing = Literal["better", "same", "worse", "different", "unknown"]

# A rating that a model is sure to reach at least, or at most, where it lacks the first.
_FLOORS = {"static_torque": "rated_torque", "total_work": "wear_work", "max_speed": "top_speed"}
_CEILINGS = {"dynamic_torque": "static_torque", "work_to_readjust": "total_work"}
_NOT_GIVEN = np.array(None)


class Comparison(TypedDict):
    """One rating side by side, in `unit`. A curve is [[r/min, value], ...]."""

    role: Role
    rating: str
    unit: str
    original: Any
    replacement: Any
    standing: Standing | None


class Replacement(TypedDict):
    """`unknown` names the ratings, or the `actuation`, that this model is not known to match."""

    id: int
    maker: str
    series: str | None
    model: str
    verdict: Literal["as_good", "unverified", "trade_off"]
    unknown: list[str]
    differences: list[Comparison]


class Replacements(NamedTuple):
    """Trade-offs match every capacity, but are heavier to turn, slower or of another voltage."""

    items: list[Replacement]
    total: int
    trade_offs: list[Replacement]


class _Compared(NamedTuple):
    role: Role
    rating: Rating
    # The replacement's advantage as a share of the original, or NaN.
    lead: Floats


def find_replacements(database: CachedCatalog, model_id: int, paging: Paging) -> Replacements:
    """Active models of the same roles and family, verified ones first, then from the smallest."""
    with database.snapshot() as (connection, table):
        original, _ = store.load_one(connection, model_id)
        pool, is_alike = _alike(table, original, model_id)
        compared = [
            _Compared(role, RATINGS[name], _lead(view, RATINGS[name], value))
            for role, view in pool.views.items()
            for name, value in original["ratings"][role].items()
            if name in RATINGS and RATINGS[name].better
        ]
        is_weaker, is_otherwise_worse, is_open = np.zeros((3, pool.count), dtype=bool)
        for _, rating, lead in compared:
            worse = is_weaker if rating.better == "higher" else is_otherwise_worse
            worse |= lead < -TOLERANCE
            is_open |= np.isnan(lead)
        for role, view in pool.views.items():
            if role == "brake" or "actuation" in original["ratings"][role]:
                is_open |= _actuation_is_open(view, original["ratings"][role])
        # With no torque to match, nothing can be called as good.
        is_open |= not any(c.rating.name in ("static_torque", "dynamic_torque") for c in compared)

        def ordered(among: Mask) -> Indices:
            positions = pool.by_size[among[pool.by_size]]
            return positions[np.argsort(is_open[positions], kind="stable")]

        def described(positions: Indices) -> list[Replacement]:
            ids = next(iter(pool.views.values()))["id"][positions].tolist()
            records = store.load(connection, ids)
            verdicts = np.where(is_open[positions], "unverified", "as_good")
            verdicts = np.where(is_otherwise_worse[positions], "trade_off", verdicts).tolist()
            return [
                _replacement(id_, records[id_], verdict, original, _standings(compared, position))
                for id_, position, verdict in zip(ids, positions, verdicts, strict=True)
            ]

        found = ordered(is_alike & ~is_weaker & ~is_otherwise_worse)
        trade_offs = ordered(is_alike & ~is_weaker & is_otherwise_worse)[: paging.limit]
        items = described(found[paging.offset : paging.offset + paging.limit])
        return Replacements(items, len(found), described(trade_offs))


def _alike(table: CatalogTable, original: ModelRecord, model_id: int) -> tuple[Pool, Mask]:
    pool = table.pools[tuple(role for role in ROLES if role in original["ratings"])]
    is_alike = np.ones(pool.count, dtype=bool)
    for role, view in pool.views.items():
        is_alike &= view[f"is_{original['ratings'][role]['family']}"] & (view["id"] != model_id)
        is_alike &= view["is_combined"] == (len(pool.views) == 2)
        is_alike &= _serves_as(view, original["ratings"][role], original["maker"])
    return pool, is_alike


def _actuation(values: RoleRecord) -> str | None:
    return values.get("actuation") or USUAL_ACTUATION[values["family"]]


def _serves_as(view: View, original: RoleRecord, maker: str) -> Mask:
    """Whether a unit of the original's family engages in its way, and can take its place.

    A motor's own brake replaces only another of that motor. Where the original engages with power
    off, an unknown actuation is not enough.
    """
    actuation, given = _actuation(original), view["actuation"]
    usual = USUAL_ACTUATION[original["family"]]
    serves = np.equal(view["built_into"], _NOT_GIVEN)
    if motor := original.get("built_into"):
        serves |= (view["built_into"] == motor) & (view["maker"] == maker)
    if actuation:
        may_lack_it = usual == actuation or (usual is None and actuation == "power_on")
        serves &= (given == actuation) | (np.equal(given, _NOT_GIVEN) & may_lack_it)
    if original.get("service") != "holding":
        serves &= view["service"] != "holding"
    return np.asarray(serves)


def _actuation_is_open(view: View, original: RoleRecord) -> Mask:
    """Wet units are built both ways, so both must say how they engage."""
    if USUAL_ACTUATION[original["family"]]:
        return np.zeros(len(view["id"]), dtype=bool)
    return np.asarray(np.equal(view["actuation"], _NOT_GIVEN) | (_actuation(original) is None))


def _lead(view: View, rating: Rating, value: float | list[list[float]]) -> Number:
    """A curve is compared at each of the original's points, and the worst counts."""
    name, factor = rating.name, rating.quantity.si_factor

    def over(theirs: Floats, ours: float) -> Number:
        return (theirs - ours * factor) / (ours * factor or 1e-30)

    if isinstance(value, list):
        curves = view.units.curves[name]
        leads = np.array([over(view.take(curves.at(speed * RPM)), ours) for speed, ours in value])
        known = np.fmin.reduce(leads)
        lead, highest = np.where(known < 0, known, leads.min(axis=0)), max(v for _, v in value)
    else:
        theirs = view.take(view.units.curves[name].least_value) if rating.is_curve else view[name]
        lead, highest = over(theirs, value), value
    if name in _FLOORS:
        floor = over(view[_FLOORS[name]], highest)
        # Dynamic torque stands in for static both ways, as it does in a selection.
        decides = (floor >= -TOLERANCE) | (name == "static_torque")
        lead = np.where(np.isnan(lead) & decides, floor, lead)
    if name in _CEILINGS:
        ceiling = over(view[_CEILINGS[name]], highest)
        lead = np.where(np.isnan(lead) & (ceiling < -TOLERANCE), ceiling, lead)
    return {"higher": lead, "lower": -lead, "same": -np.abs(lead)}[rating.better or "same"]


def _standings(compared: list[_Compared], position: int) -> dict[tuple[Role, str], Standing]:
    standings: dict[tuple[Role, str], Standing] = {}
    for role, rating, leads in compared:
        lead = leads[position]
        worse: Standing = "different" if rating.better == "same" else "worse"
        known: Standing = "same" if abs(lead) <= TOLERANCE else "better" if lead > 0 else worse
        standings[role, rating.name] = "unknown" if np.isnan(lead) else known
    return standings


def _replacement(
    model_id: int,
    record: ModelRecord,
    verdict: Any,
    original: ModelRecord,
    standings: dict[tuple[Role, str], Standing],
) -> Replacement:
    def side_by_side(role: Role, ours: RoleRecord, theirs: RoleRecord) -> Iterator[Comparison]:
        for name, rating in RATINGS.items():
            if name in ours or name in theirs:
                yield {
                    "role": role,
                    "rating": name,
                    "unit": rating.quantity.unit,
                    "original": ours.get(name),
                    "replacement": theirs.get(name),
                    "standing": standings.get((role, name)),
                }

    unknown = [name for (_, name), standing in standings.items() if standing == "unknown"]
    for role, ours in original["ratings"].items():
        actuations = _actuation(ours), _actuation(record["ratings"][role])
        if None in actuations and (role == "brake" or actuations[0]):
            unknown.append("actuation")
    return {
        "id": model_id,
        "maker": record["maker"],
        "series": record.get("series"),
        "model": record["model"],
        "verdict": verdict,
        "unknown": list(dict.fromkeys(unknown)),
        "differences": [
            comparison
            for role, ours in original["ratings"].items()
            for comparison in side_by_side(role, ours, record["ratings"][role])
        ],
    }
