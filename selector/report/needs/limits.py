"""The ratings that a check compares with: their least or greatest value follows from its demand."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from selector.arrays import Number, Truth
from selector.physics import thermal
from selector.report.answer import Side
from selector.screening import cooling, rules, stopping
from selector.screening.evaluation import Evaluation
from selector.screening.figures import TOLERANCE, Check, both

LIMITS = frozenset(
    ("max_speed", "static_torque", "drag_torque", "max_energy", "heat_dissipation", "total_work")
)


class Ask(NamedTuple):
    """A limit on a rating in SI, for the cells `where` it is wanted. NaN is not determined."""

    rating: str
    side: Side
    value: Number
    where: Truth
    speed: Number = None


def asks(rule: str, check: Check, unit: Evaluation) -> tuple[Truth, list[Ask]]:
    """Where limits alone settle an open check, and those limits."""
    is_open = both(check.applies, ~(check.passes | check.fails))
    found = [
        ask._replace(where=is_open & ask.where) for ask in _BY_RULE.get(rule, _none)(unit, check)
    ]
    is_settled = np.zeros(np.shape(is_open), dtype=bool)
    for ask in found:
        is_settled = is_settled | ask.where
    for ask in found:
        is_settled = is_settled & (np.isfinite(ask.value) | ~ask.where)
    return is_settled, found


def _none(unit: Evaluation, check: Check) -> Iterator[Ask]:
    yield from ()


def _speed(unit: Evaluation, check: Check) -> Iterator[Ask]:
    yield Ask("max_speed", "at_least", check.demand.ceiling, ~check.capacity.is_ceiling)


def _static_torque(unit: Evaluation, check: Check, share: Number = 1.0) -> Iterator[Ask]:
    rated, derating = unit.units["rated_torque"], unit.derating
    wanted = check.demand.value / unit.with_friction(share)
    yield Ask("static_torque", "at_least", wanted / derating.value, np.isnan(rated))
    is_short = np.logical_not(derating.is_floor)
    yield Ask(
        "torque_derating", "at_least", np.fmin(wanted / rated, 1), is_short, unit.derating_speed
    )


def _slip_torque(unit: Evaluation, check: Check) -> Iterator[Ask]:
    if check.capacity is not unit.motion.least_torque:
        yield from _static_torque(unit, check, rules.slip_share(unit))
        return
    wanted = check.demand.value / unit.with_friction(1.0)
    least = {"dynamic_torque": wanted, "torque_derating": wanted / unit.units["dynamic_torque"]}
    for gap in unit.dynamic_torque.gaps:
        yield Ask(gap.name, "at_least", least[gap.name], ~gap.is_known, gap.speed)


def _greatest_torque(unit: Evaluation, check: Check) -> Iterator[Ask]:
    gain = 1.0 if unit.duty.unit_count is None else unit.duty.unit_count
    if check.capacity.value is unit.duty.coupling_capacity:
        gain = gain * unit.duty.coupling_gain
    most = check.capacity.value / unit.with_friction(gain)
    yield Ask("static_torque", "at_most", most, not unit.case.is_limiter)


def _deceleration(unit: Evaluation, check: Check) -> Iterator[Ask]:
    motion = unit.briskest.motion
    most, torque = stopping.torque_for_deceleration(unit), motion.greatest_torque
    is_possible = ~torque.is_exact & ~(torque.value > most) & (most > 0)
    yield Ask("dynamic_torque", "at_most", most / motion.scale, is_possible)


def _drag(unit: Evaluation, check: Check) -> Iterator[Ask]:
    yield Ask("drag_torque", "at_most", check.capacity.value, True)


def _energy(unit: Evaluation, check: Check) -> Iterator[Ask]:
    least, duty, units = check.demand.ceiling, unit.duty, unit.units
    if duty.rate is not None and unit.case.service == "working":
        # With a transition rate, the same figure then limits the heat too.
        share = thermal.permitted_energy(1.0, units["transition_rate"], duty.rate)
        share = share * units["vertical_heat_share"] if unit.case.is_vertical else share
        least = least / np.nan_to_num(share, nan=1.0)
    yield Ask("max_energy", "at_least", least, ~units.known("max_energy"))


def _heat(unit: Evaluation, check: Check) -> Iterator[Ask]:
    units, heat = unit.units, check.demand.ceiling
    share = units["vertical_heat_share"] if unit.case.is_vertical else 1.0
    sides = unit.dissipation.gaps
    lacks = [~gap.is_known & ~units["has_heat_pair"] for gap in sides]
    least = [heat] * len(sides)
    if len(sides) == 2:
        # Where one side of the cycle is known to shed too little, the other makes up for it.
        turning, rest, running = (
            unit.duty.rotating_fraction,
            unit.dissipation_at_rest,
            unit.dissipation_running,
        )
        made_up = (
            (heat - running * turning) / (1 - turning),
            (heat - rest * (1 - turning)) / turning,
        )
        least = [np.where(np.isfinite(each), np.maximum(each, heat), heat) for each in made_up]
    for gap, is_lacking, value in zip(sides, lacks, least, strict=True):
        yield Ask("heat_dissipation", "at_least", value / share, is_lacking, gap.speed)
    if units.known("max_slip_time").any():
        slip = unit.slip_time.ceiling + 0.0 * heat
        is_open = units.known("max_slip_time") & ~(slip <= units["max_slip_time"] * (1 + TOLERANCE))
        # No slip time helps where the rating that it would bring back is too low.
        slip = np.where(heat > cooling.heat_by_pair(unit), np.nan, slip)
        yield Ask("max_slip_time", "at_least", slip, is_open)
        yield Ask(
            "heat_dissipation", "at_least", heat / share, is_open & (heat > unit.dissipation.value)
        )


def _life(unit: Evaluation, check: Check) -> Iterator[Ask]:
    work = check.demand.value * unit.mean_energy.ceiling * unit.duty.life_factor
    yield Ask("total_work", "at_least", work, ~unit.units.known("total_work"))


_BY_RULE: dict[str, Callable[[Evaluation, Check], Iterator[Ask]]] = {
    "speed": _speed,
    "overspeed": _speed,
    "static_torque": _static_torque,
    "slip_torque": _slip_torque,
    "coupling_torque": _greatest_torque,
    "torque_ceiling": _greatest_torque,
    "deceleration": _deceleration,
    "drag_torque": _drag,
    "energy": _energy,
    "heat": _heat,
    "life": _life,
}
