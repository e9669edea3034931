"""Narrows a pool of candidates by name, size and price."""

from collections.abc import Iterator

import numpy as np

from selector.arrays import Truth
from selector.errors import did_you_mean, quoted
from selector.products.table import Pool
from selector.products.views import View
from selector.quantities import units
from selector.request.application import NO_FILTER, Filter
from selector.request.brief import Brief
from selector.screening.costs import Costs
from selector.screening.figures import TOLERANCE, both

_MOST_NAMES_TO_SUGGEST_FROM = 2000
_NAMING = ("maker", "series", "model")


def wanted(brief: Brief, pool: Pool, costs: Costs | None) -> Truth:
    """Where the application's filter lets a candidate through."""
    criteria = brief.application.filter
    mask = _can_be_bought(criteria, pool)
    if criteria is NO_FILTER:
        return mask
    for text in (*_NAMING, "family"):
        if names := getattr(criteria, text):
            mask = both(mask, _named(brief, pool, text, names))
    limits = [limit for view in pool.views.values() for limit in _fitting(criteria, view)]
    if costs and criteria.max_price is not None:
        limits.append(costs.price() <= criteria.max_price * (1 + TOLERANCE))
    if costs and criteria.max_lead_time is not None:
        limits.append(costs.lead_time() <= units.LEAD_TIME.from_si(criteria.max_lead_time))
    if limits:
        brief.assume("Models for which a filtered value is not known are left out.")
    return both(mask, np.logical_and.reduce(limits)) if limits else mask


def _can_be_bought(criteria: Filter, pool: Pool) -> Truth:
    """A brake that is part of a motor is a candidate only where the filter names it."""
    mask: Truth = True
    for view in pool.views.values():
        if view["is_built_in"].any():
            named = (_rows_named(view, text, getattr(criteria, text)) for text in _NAMING)
            mask = both(mask, ~view["is_built_in"] | view.take(np.logical_or.reduce([*named])))
    return mask


def _rows_named(view: View, text: str, names: list[str]) -> Truth:
    is_named = np.zeros(view.units.count, dtype=bool)
    for name in names:
        is_named[view.units.rows_by_name(text).get(name.casefold(), [])] = True
    return is_named


def _named(brief: Brief, pool: Pool, text: str, names: list[str]) -> Truth:
    """Naming only the clutch of a pair leaves its brake free, and the other way round."""
    known = [view.units.rows_by_name(text) for view in pool.views.values()]
    for name in names[:20]:
        if not any(name.casefold() in rows for rows in known):
            few = len(known[0]) <= _MOST_NAMES_TO_SUGGEST_FROM
            hint = did_you_mean(name, known[0]) if few and text != "family" else ""
            kinds = " or ".join(pool.views)
            brief.warn(f"No active {kinds} has the {text} {quoted(name)}.{hint}")
    masks = []
    for view in pool.views.values():
        is_named = _rows_named(view, text, names)
        if is_named.any() or text == "family":
            masks.append(view.take(is_named))
    return np.logical_and.reduce(masks) if masks else np.zeros(pool.count, dtype=bool)


def _fitting(criteria: Filter, view: View) -> Iterator[Truth]:
    slack = 1 + TOLERANCE
    if criteria.coil_voltage:
        yield np.isclose(view["coil_voltage"], criteria.coil_voltage)
    if criteria.bore:
        yield view["bore_min"] <= criteria.bore * slack
        yield criteria.bore <= view["bore_max"] * slack
    if criteria.max_outer_diameter:
        yield view["outer_diameter"] <= criteria.max_outer_diameter * slack
    if criteria.max_mass:
        yield view["mass"] <= criteria.max_mass * slack
