"""How far and how hard a brake stops. Angles are in radians of the unit's shaft."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from operator import attrgetter

import numpy as np

from selector.arrays import Number
from selector.physics import engagement
from selector.screening.evaluation import Evaluation
from selector.screening.figures import Figure, both
from selector.screening.motion import Motion


def shortest_angle(unit: Evaluation) -> Figure:
    """At the highest friction, with the help of a load that resists from the start."""
    return _with_early_help(unit.briskest.motion, _shortest)


def half_spread(unit: Evaluation) -> Figure:
    """Between this stop's longest and shortest, over the friction and the masses.

    A load that resists slows a light machine more before the pull-in, which can widen the spread.
    """
    masses = [unit, unit.lighter] if unit.lighter else [unit]
    spreads, figures = [], []
    for measure in (_without_early_help, _with_early_help):
        longest = [measure(each.motion, attrgetter("angle")) for each in masses]
        shortest = [measure(each.briskest.motion, _shortest) for each in masses]
        most, least = (
            reduce(pick, (f.value for f in own))
            for pick, own in ((np.maximum, longest), (np.minimum, shortest))
        )
        spreads.append((most - least) / 2)
        figures += longest + shortest
    is_exact = reduce(both, (figure.is_exact for figure in figures))
    gaps = tuple(gap for figure in figures for gap in figure.gaps)
    is_rough = unit.is_rough and unit.units["slipping_is_curve"]
    return Figure(np.maximum(*spreads), is_exact, is_exact, gaps, is_rough=is_rough)


def _shortest(motion: Motion) -> Figure:
    """By the better of the formula and the true motion."""
    value, varies = motion.formula.angle, motion.units["slipping_varies"]
    # A trial's level torque, below the points of a curve, gives no shortest stop.
    is_level = motion.units["most_slipping_torque"] <= motion.units["least_slipping_torque"]
    is_exact = motion.is_timed & motion.switching.has_pull_in & (varies | is_level)
    if motion.is_rough:
        return Figure(value, is_exact & ~varies, is_exact & ~varies, is_rough=varies)
    value = np.where(varies, np.minimum(value, motion.true_motion.angle), value)
    is_exact = is_exact & ~np.isnan(value)
    return Figure(value, is_exact, is_exact, motion.angle.gaps)


def _without_early_help(motion: Motion, angle: Callable[[Motion], Figure]) -> Figure:
    return angle(motion)


def _with_early_help(motion: Motion, angle: Callable[[Motion], Figure]) -> Figure:
    """The makers' formula gives a resisting load no credit before the pull-in. This does."""
    if motion.case.opposition >= 0:
        return angle(motion)
    times, slowing = motion.switching, motion.load_torque / motion.inertia.value
    coasting = np.minimum(times.pull_in, motion.slip_speed / slowing)
    left = np.maximum(motion.slip_speed - slowing * coasting, 0.0)
    at_once = times._replace(pull_in=0.0 * times.pull_in, rise=times.rise - times.pull_in)
    rest = angle(replace(motion, slip_speed=left, switching=at_once))
    return rest.rising(lambda value: value + coasting * (motion.slip_speed + left) / 2)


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
