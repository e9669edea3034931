"""How far and how hard a brake stops. Angles are in radians of the unit's shaft."""

from functools import reduce

import numpy as np

from selector.arrays import Number
from selector.physics import engagement
from selector.screening.evaluation import Evaluation
from selector.screening.figures import Figure, both


def shortest_angle(unit: Evaluation) -> Figure:
    """At the highest friction, by the better of the formula and the true motion."""
    motion = unit.briskest.motion
    value, varies = motion.formula.angle, unit.units["slipping_varies"]
    is_exact = motion.is_timed & motion.switching.has_pull_in
    if unit.is_rough:
        return Figure(value, is_exact & ~varies, is_exact & ~varies, is_rough=varies)
    value = np.where(varies, np.minimum(value, motion.true_motion.angle), value)
    is_exact = is_exact & ~np.isnan(value)
    return Figure(value, is_exact, is_exact, motion.angle.gaps)


def half_spread(unit: Evaluation) -> Figure:
    """Between this stop's longest and shortest, over the friction and the masses."""
    masses = [unit, unit.lighter] if unit.lighter else [unit]
    longest, shortest = [each.motion.angle for each in masses], list(map(shortest_angle, masses))
    value = reduce(np.maximum, (f.value for f in longest)) - reduce(
        np.minimum, (f.value for f in shortest)
    )
    figures = longest + shortest
    is_exact = reduce(both, (figure.is_exact for figure in figures))
    gaps = tuple(gap for figure in figures for gap in figure.gaps)
    return Figure(
        value / 2,
        is_exact,
        is_exact,
        gaps,
        is_rough=unit.is_rough and unit.units["slipping_is_curve"],
    )


def deceleration(unit: Evaluation) -> Figure:
    """Of the load, in m/s², at the greatest torque on the way. Less inertia is harsher."""
    duty, inertia, torque = unit.duty, unit.inertia, unit.briskest.motion.greatest_torque
    figure = torque.rising(
        lambda value: (
            duty.travel
            * engagement.deceleration(inertia.value, value, duty.load_torque, *_gears(unit))
        )
    )
    is_floor = both(figure.is_floor, inertia.is_ceiling)
    return figure._replace(is_floor=is_floor, gaps=figure.gaps + inertia.gaps)


def torque_for_deceleration(unit: Evaluation) -> Number:
    """The greatest torque that keeps within the permitted deceleration."""
    duty = unit.duty
    slowing = duty.max_deceleration / duty.travel
    return engagement.torque_for_deceleration(
        unit.inertia.value, slowing, duty.load_torque, *_gears(unit)
    )


def _gears(unit: Evaluation) -> tuple[Number, Number]:
    duty = unit.duty
    return (0.0, 1.0) if duty.geared_inertia is None else (duty.geared_inertia, duty.efficiency)
