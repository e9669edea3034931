"""One engagement along a torque curve, for many units at once.

Each argument has one value for each unit, in SI, as in `engagement`. While the torque rises, the
motion is integrated in steps. At full torque each straight piece of the curve has a closed form.
"""

from typing import NamedTuple

import numpy as np

from selector.arrays import Floats, Number
from selector.physics.engagement import speed_at_pull_in

# The torque then changes by less than about a sixth in a step.
_STEPS_FOR_DOUBLING = 6
_MOST_STEPS = 400
_MOST_IN_ONE_GROUP = 600
_STEPS_OF_GROUPS = (2, 8, 32)

_quietly = np.errstate(all="ignore")


class TorqueCurves:
    """Straight pieces between points, with a column for each unit. Both end values hold."""

    @_quietly
    def __init__(self, speeds: Floats, torques: Floats) -> None:
        self.speeds, self.torques = speeds, torques
        self._spans = speeds[1:] - speeds[:-1]
        self.slopes = np.where(self._spans > 0, (torques[1:] - torques[:-1]) / self._spans, 0.0)

    def at(self, speed: Number) -> Number:
        along = np.minimum(np.maximum(speed - self.speeds[:-1], 0.0), self._spans)
        return self.torques[0] + np.add.reduce(along * self.slopes)

    def up_to(self, speed: Number) -> Floats:
        """The torque at each point, and at `speed` in place of those beyond it."""
        last = self.at(speed)
        return np.vstack([np.where(self.speeds < speed, self.torques, last), last])


class Motion(NamedTuple):
    """As `Engagement`, with the highest slip speed on the way. A stall is infinite."""

    time: Number
    work: Number
    angle: Number
    peak: Number


@_quietly
def follow_brake(
    inertia: Floats,
    speed: Floats,
    curves: TorqueCurves,
    load_torque: Floats,
    pull_in_time: Floats,
    rise_time: Floats,
) -> Motion:
    """Stop a load. As in the makers' formula, a resisting load earns no credit before the pull-in.

    >>> flat = TorqueCurves(np.zeros((1, 1)), np.full((1, 1), 35.0))
    >>> j, w, tl, ta, tp = np.array([[0.05], [151.84], [-20], [0.065], [0.13]])
    >>> round(float(follow_brake(j, w, flat, tl, ta, tp).work[0]))
    2122
    """
    start = speed_at_pull_in(inertia, speed, load_torque, pull_in_time)
    slip = _slip(inertia, start, curves, -load_torque, 0.0 * speed, rise_time - pull_in_time)
    coasted = pull_in_time * (speed + start) / 2
    return slip._replace(time=pull_in_time + slip.time, angle=coasted + slip.angle)


@_quietly
def follow_clutch(
    inertia: Floats,
    slip_speed: Floats,
    curves: TorqueCurves,
    load_torque: Floats,
    pull_in_time: Floats,
    rise_time: Floats,
) -> Motion:
    """Start a load that resists. It stands until the rising torque matches it."""
    rise = rise_time - pull_in_time
    standing = rise * np.minimum(load_torque / curves.at(slip_speed), 1.0)
    slip = _slip(inertia, slip_speed, curves, load_torque, standing, rise)
    delay = pull_in_time + standing
    work = slip.work + load_torque * slip_speed * standing / 2
    return Motion(delay + slip.time, work, slip_speed * delay + slip.angle, slip_speed)


@_quietly
def follow_overrun(
    inertia: Floats,
    slip_speed: Floats,
    curves: TorqueCurves,
    load_torque: Floats,
    pull_in_time: Floats,
    rise_time: Floats,
) -> Motion:
    """Start a load that overhauls, and is free from the switching instant.

    If it reaches the driver before the clutch can hold it, it overruns, and the clutch must brake
    it. `peak` is the most by which it overruns.
    """
    pull, rise = -load_torque, rise_time - pull_in_time
    behind = slip_speed - pull * pull_in_time / inertia
    catching = _slip(inertia, np.maximum(behind, 0.0), curves, load_torque, 0.0 * rise, rise)
    risen = np.minimum(catching.time, rise)
    over = _slip(inertia, np.maximum(-behind, 0.0), curves, pull, risen, rise)
    time = pull_in_time + catching.time + over.time
    return Motion(time, catching.work + over.work, catching.angle + over.angle, over.peak)


def _slip(
    inertia: Floats, start: Floats, curves: TorqueCurves, pull: Floats, since: Floats, rise: Floats
) -> Motion:
    """J·ds/dt = pull − T(s)·min(t/rise, 1), from t = `since` until the slip s is gone."""
    time, angle, left, peak = _rising(inertia, start, curves, pull, since, rise)
    edges = np.vstack([0.0 * left, np.minimum(curves.speeds, left), left])
    torques = curves.up_to(left)
    net = np.vstack([torques[0], torques]) - pull
    spans, growth = edges[1:] - edges[:-1], net[1:] / net[:-1] - 1
    is_level = np.abs(growth) < 1e-6
    slowing = np.where(is_level, 1 - growth / 2, np.log1p(growth) / growth)
    weighting = np.where(is_level, 0.5, (1 - slowing) / growth)
    seconds = inertia * spans / net[:-1]
    is_slipping = left > 0
    stalls = np.where(is_slipping, net.min(axis=0) <= 0, (net[0] <= 0) & (time >= rise - since))
    time = time + np.where(is_slipping, np.add.reduce(seconds * slowing), 0.0)
    turned = np.add.reduce(seconds * (edges[:-1] * slowing + spans * weighting))
    angle = angle + np.where(is_slipping, turned, 0.0)
    work = inertia * start**2 / 2 + pull * angle
    runs_away = stalls & (net[-1] <= 0)
    time, work, angle = np.where(stalls, np.inf, [time, work, angle])
    return Motion(time, work, angle, np.where(runs_away, np.inf, peak))


def _rising(
    inertia: Floats, start: Floats, curves: TorqueCurves, pull: Floats, since: Floats, rise: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """The time, angle, last slip speed and peak of the rise, by Runge and Kutta's method."""
    # The slip ends no later than it would at the curve's least torque.
    least = curves.torques.min(axis=0)
    root = np.sqrt((pull * rise - least * since) ** 2 + 2 * least * rise * inertia * start)
    until = np.maximum(np.fmin(rise, (pull * rise + root) / least * (1 + 1e-6)), since)
    gain, drift = np.where(rise > 0, 1 / (rise * inertia), 0.0), pull / inertia
    change = (until - since) * until * gain * np.abs(curves.slopes).max(axis=0, initial=0.0)
    # Each unit has its own count of steps, so that its figures do not depend on its neighbours.
    steps = np.fmin(np.floor(_STEPS_FOR_DOUBLING * change) + 1, _MOST_STEPS)
    size = (until - since) / steps
    each = start, since, gain, drift, size, steps
    if len(start) <= _MOST_IN_ONE_GROUP:
        return _stepped(curves, *each)
    # The few that take many steps must not drag the others through them.
    groups, found = np.searchsorted(_STEPS_OF_GROUPS, steps), np.empty((4, len(start)))
    for places in (np.flatnonzero(groups == group) for group in np.unique(groups)):
        own = TorqueCurves(curves.speeds[:, places], curves.torques[:, places])
        found[:, places] = _stepped(own, *(values[places] for values in each))
    time, angle, speed, peak = found
    return time, angle, speed, peak


def _stepped(
    curves: TorqueCurves,
    start: Floats,
    since: Floats,
    gain: Floats,
    drift: Floats,
    size: Floats,
    steps: Floats,
) -> tuple[Floats, Floats, Floats, Floats]:
    """ds/dt = drift − gain·t·T(s), in so many `steps` of a `size`, or until the slip is gone."""
    now, speed, angle, peak = since, start, 0.0 * start, start
    is_going = size > 0
    for count in range(int(steps.max(where=is_going, initial=0))):
        step = size * (is_going & (count < steps))
        half = step / 2
        middle = (now + half) * gain
        first = drift - now * gain * curves.at(speed)
        second = drift - middle * curves.at(speed + half * first)
        third = drift - middle * curves.at(speed + half * second)
        fourth = drift - (now + step) * gain * curves.at(speed + step * third)
        mean = (first + 2 * (second + third) + fourth) / 6
        # Within the step the speed is taken as a parabola, which is exact for a level curve.
        bend, reached = (mean - first) / step, speed + step * mean
        turned = step * (speed + step * (first + second + third) / 6)
        if (first > 0).any():
            crest = np.where((first > 0) & (fourth < 0), speed - first**2 / (4 * bend), reached)
            peak = np.fmax(peak, np.fmax(crest, reached))
        ends = (reached <= 0) & (step > 0)
        if ends.any():
            root = np.sqrt(np.maximum(first**2 - 4 * bend * speed, 0.0))
            part = np.where(first > 0, -(first + root) / (2 * bend), 2 * speed / (root - first))
            part = np.fmin(np.fmax(part, 0.0), step)
            turned = np.where(ends, part * (speed + part * (first / 2 + part * bend / 3)), turned)
            step, reached = np.where(ends, part, step), np.where(ends, 0.0, reached)
            is_going = is_going & ~ends
        now, speed, angle = now + step, reached, angle + turned
        if not is_going.any():
            break
    return now - since, angle, speed, peak
