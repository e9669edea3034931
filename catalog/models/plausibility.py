"""Ratings that cannot be true together, and those that probably are not."""

from collections.abc import Iterator, Mapping
from operator import itemgetter

import numpy as np
import pandas as pd

from catalog.records import ModelRecord, RoleRecord
from selector.products.contradictions import Remark as Remark
from selector.products.contradictions import contradictions as contradictions
from selector.products.ratings import CURVES, RATINGS
from selector.quantities.numerals import significant

# Sizes in a series step by a few times, so a slip of a thousand leaves at least this.
_FAR_FROM_NEIGHBOUR = 100.0
_FAR_FROM_NEXT_BUT_ONE = 30.0
_ABRUPT_STEP = 300.0

_HEIGHT = itemgetter(1)


def _amount(name: str, value: float) -> str:
    return f"{significant(value, 4)} {RATINGS[name].quantity.unit}".rstrip()


def _greatest(value: object) -> float | None:
    if isinstance(value, list):
        return float(max(map(_HEIGHT, value)))
    return value if isinstance(value, int | float) else None


def doubts(values: RoleRecord, stored: RoleRecord | None) -> Iterator[Remark]:
    """These are stored as given, with a warning."""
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
    for name in RATINGS.keys() & stored.keys() if stored else ():
        was, now = _greatest(stored and stored[name]), _greatest(values.get(name))
        if was and now and max(was / now, now / was) >= _FAR_FROM_NEIGHBOUR:
            message = f"It changes from {_amount(name, was)} to {_amount(name, now)}."
            yield Remark(name, f"{message} Check the unit.")


def strays(records: Mapping[int, ModelRecord]) -> Iterator[tuple[int, str, Remark]]:
    """Values about a thousand times off their neighbours in the series, by model id and role.

    Tables list sizes in order, and ids keep that order.
    """
    halves = [
        ((record["maker"], record.get("series", ""), role), id_, values)
        for id_, record in records.items()
        for role, values in record["ratings"].items()
    ]
    halves.sort(key=lambda half: half[:2])
    groups, _ = pd.factorize(pd.Series([half[0] for half in halves], dtype=object))
    rated = [half[2] for half in halves]
    names = sorted(RATINGS.keys() & set().union(*rated))
    frame = pd.DataFrame(rated, columns=names, dtype=object)
    for name in names:
        given = frame[name].to_numpy()
        if name in CURVES:
            given = np.array([value[-1][1] if type(value) is list else value for value in given])
        column = given.astype(float)
        rows = np.flatnonzero(column > 0)
        for place, neighbour in _out_of_step(np.log(column[rows]), groups[rows]):
            (_, _, role), id_, _ = halves[rows[place]]
            value, beside = column[rows[place]], column[rows[neighbour]]
            other = records[halves[rows[neighbour]][1]]["model"]
            message = (
                f"{_amount(name, value)} is {significant(max(value / beside, beside / value), 2)} "
                f"times off its series: {other} has {_amount(name, beside)}. Check the unit."
            )
            yield id_, role, Remark(name, message)


def _out_of_step(logs: np.ndarray, groups: np.ndarray) -> list[tuple[int, int]]:
    """Each stray's place, and that of a neighbour which shows it."""
    steps = np.flatnonzero(
        (np.abs(np.diff(logs)) >= np.log(_FAR_FROM_NEIGHBOUR)) & (np.diff(groups) == 0)
    )

    def is_stray(place: int, neighbour: int) -> bool:
        """Also far, the same way, from its other neighbour, or at an end from the next but one."""
        for other in (2 * place - neighbour, 2 * neighbour - place):
            if 0 <= other < len(logs) and groups[other] == groups[place]:
                distance = (logs[place] - logs[other]) * np.sign(logs[place] - logs[neighbour])
                return bool(distance >= np.log(_FAR_FROM_NEXT_BUT_ONE))
        return True

    found: dict[int, int] = {}
    for left in steps.tolist():
        sides = [(left, left + 1), (left + 1, left)]
        is_abrupt = abs(logs[left + 1] - logs[left]) >= np.log(_ABRUPT_STEP)
        found.update([side for side in sides if is_stray(*side)] or sides * int(is_abrupt))
    return list(found.items())
