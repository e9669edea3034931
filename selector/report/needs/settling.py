"""Gives each unknown check its `needs`.

A limit, such as the maximum speed, follows from the demand. Where the demand itself rests on
missing ratings, one search finds values for them all, so that a candidate's needs pass together.
A candidate that fails is not searched for, as no values would make it pass.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from selector.arrays import Number
from selector.products.ratings import RATINGS, Role, storable_number
from selector.quantities import units
from selector.report.answer import Candidate, CheckResult, Need, Side, halves
from selector.report.messages import is_of_the_request
from selector.report.needs import inputs, limits
from selector.report.needs.search import POINTS, Found, Search
from selector.report.plain_values import rounded
from selector.screening.figures import TOLERANCE
from selector.screening.rules import RULES
from selector.screening.trial import Trial

_OF_ENERGY = ("energy", "heat", "life", "plate_temperature")
_MORE_INERTIA_HELPS = ("overspeed", "deceleration", "dynamic_torque")
# Bounds the memory of a search, and keeps its arrays in the CPU's cache.
_CELLS_IN_SEARCH = 24_000

Place = tuple[int, int]


@dataclass
class _Open:
    """A candidate's checks that limits alone do not settle."""

    candidate: Candidate
    place: Place
    checks: list[tuple[Role, CheckResult]] = field(default_factory=list)


def add_needs(trial: Trial, explained: Sequence[Sequence[Candidate]]) -> None:
    """`explained` has the trial's candidates, a list for each duty."""
    known_limits = _Limits([trial])
    waiting: dict[Place, _Open] = {}
    for row, candidates in enumerate(explained):
        for column, candidate in enumerate(candidates):
            for role, check in _unknown(candidate):
                needs: list[Need] | None = []
                missing, is_listed = check["missing"], candidate["verdict"] != "fail"
                if check["rule"] == "fail_safe":
                    needs = [{"rating": "actuation", "equals": "power_off", "unit": ""}]
                elif not any(map(is_of_the_request, missing)):
                    is_worth_asking = is_listed or limits.LIMITS.issuperset(missing)
                    needs = (
                        known_limits.at(role, check["rule"], (row, column))
                        if is_worth_asking
                        else []
                    )
                check["needs"] = needs or []
                if (
                    needs is None
                    and is_listed
                    and any(_input(trial, role, name) for name in missing)
                ):
                    place = row, column
                    waiting.setdefault(place, _Open(candidate, place)).checks.append((role, check))
    lot = max(_CELLS_IN_SEARCH // (POINTS * trial.evaluation_count), 1)
    every = list(waiting.values())
    for start in range(0, len(every), lot):
        _search(trial, every[start : start + lot])


def _unknown(candidate: Candidate) -> Iterator[tuple[Role, CheckResult]]:
    if candidate["verdict"] != "pass":
        for role, unit in halves(candidate).items():
            yield from ((role, check) for check in unit["checks"] if "missing" in check)


class _Limits:
    """Reads the limits of single cells from some trials, working each rule out once."""

    def __init__(self, trials: Sequence[Trial]) -> None:
        self._trials = trials
        self._worked_out: dict[tuple[int, Role, str], Any] = {}

    def at(self, role: Role, rule: str, place: Place, trials: int = 1) -> list[Need] | None:
        """None where limits alone do not settle the rule."""
        needs: dict[tuple[str, Side, float | None], float] = {}
        for index in range(trials):
            is_open, asks = self._of(index, role, rule)
            if is_open[place]:
                return None
            for ask in asks:
                if ask.where[place]:
                    key = (
                        ask.rating,
                        ask.side,
                        None if ask.speed is None else float(ask.speed[place]),
                    )
                    strictest = max if ask.side == "at_least" else min
                    needs[key] = strictest(
                        float(ask.value[place]), needs.get(key, ask.value[place])
                    )
        return [_need(rating, side, value, speed) for (rating, side, speed), value in needs.items()]

    def _of(self, index: int, role: Role, rule: str) -> tuple[Number, list[limits.Ask]]:
        key, trial = (index, role, rule), self._trials[index]
        if key not in self._worked_out:
            is_open, shown = np.zeros(trial.shape, dtype=bool), []
            for check, unit in trial.checks_of(role, RULES[rule]):
                is_settled, asks = limits.asks(rule, check, unit)
                if not check.is_optional:
                    is_open |= check.applies & ~(check.passes | check.fails | is_settled)
                    shown += [_as_shown(ask, trial.shape) for ask in asks if np.any(ask.where)]
            self._worked_out[key] = is_open, shown
        return self._worked_out[key]  # type: ignore[no-any-return]


def _as_shown(ask: limits.Ask, shape: tuple[int, ...]) -> limits.Ask:
    rating, blank = RATINGS[ask.rating], np.zeros(shape)
    value = rounded(rating.quantity.from_si(ask.value), up=ask.side == "at_least")
    value = (
        np.maximum(value, rating.lowest)
        if ask.side == "at_least"
        else np.minimum(value, rating.highest)
    )
    speed = None if ask.speed is None else blank + _in_rpm(ask.speed, up=rating.hold != "above")
    return limits.Ask(ask.rating, ask.side, blank + value, (blank == 0) & ask.where, speed)


def _in_rpm(speed: Number, up: bool) -> Number:
    """Rounded towards the side from which the curve's value holds."""
    return rounded(units.SPEED.from_si(speed), up)


def _need(rating: str, side: Side, value: float, speed: float | None = None) -> Need:
    need: Any = {"rating": rating, side: float(value), "unit": _unit_of(rating)}
    if speed is not None:
        need["speed_rpm"] = speed
    return need  # type: ignore[no-any-return]


@cache
def _unit_of(name: str) -> str:
    return RATINGS[name.rpartition(".")[2]].quantity.unit


def _input(trial: Trial, role: Role, missing: str) -> tuple[Role, str] | None:
    """The half and the input that a check's missing name stands for."""
    half: Any
    half, _, name = missing.rpartition(".")
    if name.startswith("inertia") and half and half not in trial.views:
        return role, "twin_inertia"
    name = "own_inertia" if name.startswith("inertia") else name
    return (half or role, name) if name in inputs.INPUTS else None


def _greatest_torque(candidate: Candidate) -> float:
    needs = (need for _, check in _unknown(candidate) for need in check["needs"])
    torques = (need.get("at_most") for need in needs if need["rating"] == "dynamic_torque")
    return min(filter(None, torques), default=np.nan)


def _search(trial: Trial, waiting: list[_Open]) -> None:
    wanted, rules = (
        {
            role: defaultdict[str, Number](lambda: np.zeros(len(waiting), dtype=bool))
            for role in trial.views
        }
        for _ in range(2)
    )
    for place, each in enumerate(waiting):
        for role, check in each.checks:
            rules[role][check["rule"]][place] = True
            for half, name in filter(
                None, (_input(trial, role, name) for name in check["missing"])
            ):
                wanted[half][name][place] = True
        # Nor may the values break a cycle that was too long to ask about.
        role, unit = next(iter(halves(each.candidate).items()))
        if not any(check["rule"] == "cycle" for check in unit["checks"]):
            rules[role]["cycle"][place] = True
    rows, columns = np.array([each.place for each in waiting]).T
    gentle = np.array([_greatest_torque(each.candidate) for each in waiting])
    search = Search(trial.of_cells(rows, columns, POINTS), wanted, rules, gentle)
    found = search.coarse()
    if found.is_at_limit.any():
        found = search.fine(found)
    found_limits = _Limits(found.trials)
    slips = {role: [_highest_slip(each, role) for each in found.trials] for role in trial.views}
    for place, each in enumerate(waiting):
        if found.column[place] >= 0:
            cell, is_robust = (place, int(found.column[place])), bool(found.is_robust[place])
            for role, check in each.checks:
                more = found_limits.at(
                    role, check["rule"], cell, len(found.trials) if is_robust else 1
                )
                own = _input_needs(found, slips, role, check, cell, is_robust)
                check["needs"] = [*own, *(more or ())]


def _input_needs(
    found: Found,
    slips: Mapping[Role, Sequence[Number]],
    role: Role,
    check: CheckResult,
    cell: Place,
    is_robust: bool,
) -> Iterator[Need]:
    trial, rule = found.trials[0], check["rule"]
    for missing in check["missing"]:
        if (named := _input(trial, role, missing)) is None:
            continue
        half, name = named
        value, speed = found.values[half][name][cell], None
        side: Side = "at_least" if name in inputs.MORE_IS_BETTER else "at_most"
        if name in inputs.INERTIAS and rule in _MORE_INERTIA_HELPS:
            if is_robust and len(found.trials) > 1:
                continue
            side = "at_least"
        elif name in inputs.TORQUES:
            value = _torque_as_rated(trial, half, name, value, cell)
            speed = max(float(each[cell]) for each in slips[half][: None if is_robust else 1])
            yield from _derating_that_ends_early(trial, half, missing, speed, cell)
        elif name.startswith("pull_in") and half == "clutch" and rule in _OF_ENERGY:
            is_alone = not any("rise_time" in other for other in check["missing"])
            side = "at_least" if is_alone else side
        if name in RATINGS and name not in inputs.TORQUES:
            value = storable_number(RATINGS[name].quantity.from_si(value))
        yield _need(missing, side, value, speed)


def _torque_as_rated(trial: Trial, role: Role, name: str, level: float, cell: Place) -> float:
    """The rating that gives a level torque."""
    view = trial.views[role]
    columns, row = view.units.columns, view.rows[cell]  # type: ignore[index]
    if name == "torque_derating":
        value = min(100 * level / columns["dynamic_torque"][row], 100.0)
    elif columns["dynamic_torque_is_curve"][row] or not columns["has_torque_derating"][row]:
        value = level
    else:
        value = level / view.units.curves["torque_derating"].least_value[row]
    return value if value == level else float(rounded(value, up=True))


def _highest_slip(trial: Trial, role: Role) -> Number:
    """In r/min: the speed up to which a torque must hold."""
    highest = np.zeros(trial.shape)
    for unit, _ in trial.halves(role):
        highest = np.maximum(highest, np.maximum(unit.duty.speed, unit.duty.slip_speed))
        if unit.motion.case.overhauls:
            highest = np.fmax(highest, np.nan_to_num(unit.motion.peak.sure.value, posinf=0.0))
    return _in_rpm(highest, up=True)


def _derating_that_ends_early(
    trial: Trial, role: Role, missing: str, speed: float, cell: Place
) -> Iterator[Need]:
    """A dynamic torque without a curve follows the derating, which must then reach as far."""
    view = trial.views[role]
    curves, row = view.units.curves, np.asarray(view.rows)[cell]
    derating = curves["torque_derating"]
    is_short = derating.top_speed[row] < units.SPEED.to_si(speed) * (1 - TOLERANCE)
    if (
        missing.endswith("dynamic_torque")
        and is_short
        and not curves["dynamic_torque"].has_points[row]
    ):
        name = missing.replace("dynamic_torque", "torque_derating")
        yield _need(name, "at_least", storable_number(100 * derating.least_value[row]), speed)
