"""Ratings that are probably wrong. They are stored as given, with a warning."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import repeat
from operator import itemgetter
from typing import Any

import numpy as np

from catalog.models import trends
from catalog.records import ModelRecord, RoleRecord
from selector.arrays import Floats, Indices, Mask
from selector.products.contradictions import Remark as Remark
from selector.products.contradictions import contradictions as contradictions
from selector.products.ratings import CURVES, RATINGS, USUAL_ACTUATION
from selector.quantities.numerals import significant

_HEIGHT = itemgetter(1)
# So many records stay in the CPU's cache while each rating is taken from them.
_IN_CACHE = 400
_LESS_THAN = (
    ("pull_in_time", "pull_in_time_ac", "A coil's field dies more slowly on the AC side."),
    ("rise_time", "rise_time_ac", "A coil's field dies more slowly on the AC side."),
    ("pull_in_time_ac", "rise_time_ac", "Both count from the switching instant."),
    ("max_speed_vertical", "max_speed", "Are the columns swapped?"),
)
# Most rows have none of these, and are spared the tests on them.
_SELDOM_GIVEN = frozenset(
    ("pull_in_time_ac", "rise_time_ac", "max_speed_vertical", "drag_torque", "actuation")
)


def _amount(name: str, value: float) -> str:
    return f"{significant(value, 4)} {RATINGS[name].quantity.unit}".rstrip()


def _greatest(value: object) -> float | None:
    if isinstance(value, list):
        return float(max(map(_HEIGHT, value)))
    return value if isinstance(value, int | float) else None


def doubts(values: RoleRecord, stored: RoleRecord | None) -> Iterator[Remark]:
    static, dynamic = values.get("static_torque"), _greatest(values.get("dynamic_torque"))
    if static and dynamic and dynamic > static:
        yield Remark(
            "dynamic_torque",
            f"The dynamic torque, {_amount('dynamic_torque', dynamic)}, is above the static "
            f"torque, {_amount('static_torque', static)}. Are the columns swapped?",
        )
    if values.get("rise_time", np.inf) < values.get("pull_in_time", 0):
        yield Remark(
            "rise_time",
            "The rise time ends before the pull-in time, so selections ignore it. "
            "If the maker counts it from the end of the delay, give it as rise_after_delay.",
        )
    if values.get("work_to_readjust", 0) > values.get("total_work", np.inf):
        yield Remark("work_to_readjust", "The work to readjustment is above the total work.")
    if not values.keys().isdisjoint(_SELDOM_GIVEN):
        yield from _seldom_doubts(values, dynamic or static)
    for name in RATINGS.keys() & stored.keys() if stored else ():
        was, now = _greatest(stored and stored[name]), _greatest(values.get(name))
        if was and now and max(was / now, now / was) >= trends.FAR_FROM_NEIGHBOUR:
            message = f"It changes from {_amount(name, was)} to {_amount(name, now)}."
            yield Remark(name, f"{message} Check the unit.")


def _seldom_doubts(values: RoleRecord, torque: float | None) -> Iterator[Remark]:
    usual = USUAL_ACTUATION[values["family"]]
    # On a unit that the coil engages, the side that is switched does not slow the engagement.
    is_power_off = values.get("actuation", usual) == "power_off"
    for lower, upper, reason in _LESS_THAN if is_power_off else _LESS_THAN[2:]:
        if values.get(lower, 0) > values.get(upper, np.inf):
            amounts = (f"{name}, {_amount(name, values[name])}" for name in (lower, upper))
            yield Remark(
                upper if upper.endswith("_ac") else lower,
                f"{', is above '.join(amounts)}. {reason}",
            )
    if torque and values.get("drag_torque", 0) >= torque / 2:
        message = "The drag torque is half of the rated torque or more. Check the column and unit."
        yield Remark("drag_torque", message)
    if usual and values.get("actuation", usual) != usual:
        message = f"A {values['family']} unit is usually {usual}. Only power_off is fail-safe."
        yield Remark("actuation", message)


def strays(records: Mapping[int, ModelRecord]) -> Iterator[tuple[int, str, Remark]]:
    """Values that are ten times or more off their series, by model id and role.

    Tables list sizes in order, and ids keep that order.
    """
    numbers: dict[tuple[str, str | None, str], int] = {}
    ids, roles, groups, rated = [], [], [], []
    for id_ in sorted(records):
        record = records[id_]
        for role, values in record["ratings"].items():
            ids.append(id_)
            roles.append(role)
            key = record["maker"], record.get("series"), role
            groups.append(numbers.setdefault(key, len(numbers)))
            rated.append(values)
    found = _strays(rated, np.array(groups, dtype=np.intp), lambda row: records[ids[row]]["model"])
    for row, remark in found:
        yield ids[row], roles[row], remark


def _columns(rated: list[RoleRecord]) -> Iterator[tuple[str, Floats]]:
    """A curve counts by its last point."""
    columns: dict[str, Floats] = {}
    for start in range(0, len(rated), _IN_CACHE):
        lot = rated[start : start + _IN_CACHE]
        for name in RATINGS.keys() & set().union(*lot):
            given: Iterable[Any] = map(dict.get, lot, repeat(name), repeat(np.nan))
            if name in CURVES:
                given = [value[-1][1] if type(value) is list else value for value in given]
            if name not in columns:
                columns[name] = np.full(len(rated), np.nan)
            columns[name][start : start + len(lot)] = np.fromiter(given, float, len(lot))
    return ((name, columns[name]) for name in sorted(columns))


def _strays(
    rated: list[RoleRecord], groups: Indices, model_of: Callable[[int], str]
) -> Iterator[tuple[int, Remark]]:
    order = np.argsort(groups, kind="stable")
    suspects: list[tuple[int, str, float, float]] = []
    uneven: dict[str, Mask] = {}
    for name, column in _columns(rated):
        places = np.flatnonzero(column[order] > 0)
        rows = order[places]
        logs = np.log(column[rows])
        far = trends.far_from_neighbours(logs, groups[rows])
        for place, neighbour in far:
            value, beside = column[rows[[place, neighbour]]]
            other = f"{model_of(rows[neighbour])} has {_amount(name, beside)}"
            message = f"{_times_off(name, value, beside)} its series: {other}. Check the unit."
            yield rows[place], Remark(name, message)
        # A voltage is chosen, and does not grow with the size.
        if RATINGS[name].better != "same":
            trend = trends.trend(logs, groups[rows], places)
            uneven[name] = np.zeros(len(rated), dtype=bool)
            uneven[name][rows] = trend.is_uneven
            for place in np.setdiff1d(np.flatnonzero(trend.is_suspect), [at for at, _ in far]):
                value = column[rows[place]]
                suspects.append((rows[place], name, value, value / np.exp(trend.excess[place])))
    repeats = Counter((groups[row], name, value) for row, name, value, _ in suspects)
    for row, name, value, expected in suspects:
        # An odd value that recurs is a variant's, and where other ratings jump, the size does.
        others = (each for each in uneven if RATINGS[each].quantity is not RATINGS[name].quantity)
        if repeats[groups[row], name, value] == 1 and not any(uneven[it][row] for it in others):
            about = _amount(name, float(f"{expected:.2g}"))
            message = f"{_times_off(name, value, expected)} its series, which suggests {about}."
            yield row, Remark(name, f"{message} Check the decimal point.")


def _times_off(name: str, value: float, other: float) -> str:
    return (
        f"{_amount(name, value)} is {significant(max(value / other, other / value), 2)} times off"
    )
