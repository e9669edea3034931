"""Time and friction work of one engagement, for scalars and arrays alike.

Arguments are in SI: kg·m², rad/s, N·m and s. A positive load torque resists motion. Torque starts
at `pull_in_time` and rises linearly until `rise_time`, both counted from switching. Where the
unit cannot overcome the load, time and work are infinite.
"""

from typing import NamedTuple

import numpy as np

from selector.arrays import Number
from selector.lazy import cached_property

_stalls_quietly = np.errstate(divide="ignore", invalid="ignore")


class Engagement(NamedTuple):
    """Seconds from switching, the true friction work ∫T·ω dt in J, and radians of slip."""

    time: Number
    work: Number
    angle: Number


@_stalls_quietly
def engage_clutch(
    inertia: Number,
    slip_speed: Number,
    dynamic_torque: Number,
    load_torque: Number = 0.0,
    pull_in_time: Number = 0.0,
    rise_time: Number = 0.0,
) -> Engagement:
    """Bring a load up to speed. An overhauling load counts as none.

    >>> round(float(engage_clutch(0.025, 183.26, 9.4, 1.5, 0.035, 0.07).time), 3)
    0.635
    """
    slip = ClutchSlip(inertia, slip_speed, dynamic_torque, load_torque, pull_in_time, rise_time)
    return Engagement(slip.time, slip.work, slip.angle)


class ClutchSlip:
    """`engage_clutch`, with the work and the angle left until they are asked for.

    The slip ends during the rise, or momentum is left for the full torque to supply. Capping the
    rise's share and flooring what is left covers both without a branch.
    """

    def __init__(
        self,
        inertia: Number,
        slip_speed: Number,
        dynamic_torque: Number,
        load_torque: Number,
        pull_in_time: Number,
        rise_time: Number,
    ) -> None:
        self._inertia, self._speed = inertia, slip_speed
        load_torque = self._load_torque = np.maximum(load_torque, 0.0)
        momentum = self._momentum = inertia * slip_speed
        net_torque = np.maximum(dynamic_torque - load_torque, 0.0)
        seconds_per_torque = np.divide(rise_time - pull_in_time, dynamic_torque)
        self._standing = seconds_per_torque * load_torque
        rest_of_rise = seconds_per_torque * net_torque
        self._rising = np.minimum(rest_of_rise, np.sqrt(2 * momentum * seconds_per_torque))
        self._left = np.maximum(momentum - net_torque * rest_of_rise / 2, 0.0)
        self._at_full_torque = self._left / net_torque
        self._delay = pull_in_time + self._standing
        self.time: Number = self._delay + self._rising + self._at_full_torque

    @cached_property
    def _angle_moving(self) -> Number:
        left, rising = self._left, self._rising
        lag = left * self._at_full_torque / 2 - (self._momentum - left) * rising / 3
        return self._speed * rising + lag / self._inertia

    @cached_property
    def work(self) -> Number:
        # While the load stands, the torque averages half the load torque.
        turned = self._speed / 2 * self._standing + self._angle_moving
        return self._speed / 2 * self._momentum + self._load_torque * turned

    @cached_property
    def angle(self) -> Number:
        return self._speed * self._delay + self._angle_moving


def speed_at_pull_in(
    inertia: Number, speed: Number, load_torque: Number, pull_in_time: Number
) -> Number:
    """An overhauling load speeds a brake's shaft up first; a resisting one earns no credit."""
    return speed + np.maximum(-load_torque, 0.0) * pull_in_time / inertia


@_stalls_quietly
def engage_brake(
    inertia: Number,
    speed: Number,
    dynamic_torque: Number,
    load_torque: Number = 0.0,
    pull_in_time: Number = 0.0,
    rise_time: Number = 0.0,
) -> Engagement:
    """Stop a load. The angle is what the shaft turns from switching to rest.

    >>> round(float(engage_brake(0.05, 151.84, 35, -20, 0.065, 0.13).work))
    2122
    """
    slip = BrakeSlip(inertia, speed, dynamic_torque, load_torque, pull_in_time, rise_time)
    return Engagement(slip.time, slip.work, slip.angle)


class BrakeSlip:
    """`engage_brake`, with the work and the angle left until they are asked for."""

    def __init__(
        self,
        inertia: Number,
        speed: Number,
        dynamic_torque: Number,
        load_torque: Number,
        pull_in_time: Number,
        rise_time: Number,
    ) -> None:
        self._inertia, self._speed = inertia, speed
        self._load_torque, self._pull_in_time = load_torque, pull_in_time
        rise = rise_time - pull_in_time
        self._start_speed = speed_at_pull_in(inertia, speed, load_torque, pull_in_time)
        momentum = self._momentum = inertia * self._start_speed
        load_impulse, full_impulse = load_torque * rise, dynamic_torque * rise
        root = np.sqrt(load_impulse**2 + 2 * full_impulse * momentum)
        self._rising = np.minimum(rise, (root - load_impulse) / dynamic_torque)
        self._left = np.maximum(momentum - load_impulse - full_impulse / 2, 0.0)
        self._at_full_torque = self._left / np.maximum(dynamic_torque + load_torque, 0.0)
        self.time: Number = pull_in_time + self._rising + self._at_full_torque

    @cached_property
    def _angle_braked(self) -> Number:
        left, rising = self._left, self._rising
        mean_momentum = (2 * self._momentum + left) / 3 - self._load_torque / 6 * rising
        return (rising * mean_momentum + left * self._at_full_torque / 2) / self._inertia

    @cached_property
    def work(self) -> Number:
        return self._momentum * self._start_speed / 2 - self._load_torque * self._angle_braked

    @cached_property
    def angle(self) -> Number:
        return self._pull_in_time * (self._speed + self._start_speed) / 2 + self._angle_braked


@_stalls_quietly
def instant_energy(
    inertia: Number, slip_speed: Number, dynamic_torque: Number, opposing_torque: Number = 0.0
) -> Number:
    """½Jω²·Td/(Td − T), the makers' formula, which assumes full torque at once.

    `opposing_torque` is the load torque for a clutch, and minus the load torque for a brake.
    """
    net_torque = np.maximum(dynamic_torque - opposing_torque, 0.0)
    return inertia * (slip_speed**2 / 2) * dynamic_torque / net_torque


def slip_energy(slip_speed: Number, slip_torque: Number, slip_time: Number) -> Number:
    """ω·T·t, the work of one slip of a torque limiter."""
    return slip_speed * slip_torque * slip_time


def least_dynamic_torque(
    inertia: Number, slip_speed: Number, time: Number, opposing_torque: Number = 0.0
) -> Number:
    """Jω/t + T: what a unit with no inertia or delay of its own would need."""
    return np.maximum(inertia * slip_speed / time + opposing_torque, 0.0)


def least_torque_within(
    inertia: Number, speed: Number, angle: Number, opposing_torque: Number = 0.0
) -> Number:
    """Jω²/(2θ) + T: what such a brake would need to stop within an angle in rad."""
    return least_dynamic_torque(inertia, speed, 2 * angle / speed, opposing_torque)


@_stalls_quietly
def peak_speed(
    inertia: Number,
    speed: Number,
    dynamic_torque: Number,
    load_torque: Number,
    pull_in_time: Number,
    rise_time: Number,
) -> Number:
    """ω + |Tl|·ta/J + Tl²·tr/(2·Td·J): an overhauling load gains until the torque matches it.

    >>> round(float(peak_speed(0.023, 151.84, 90, -50, 0.06, 0.2)))
    367
    """
    pull = np.maximum(-load_torque, 0.0)
    seconds = pull_in_time + pull * (rise_time - pull_in_time) / (2 * dynamic_torque)
    return np.where(dynamic_torque > pull, speed + pull * seconds / inertia, np.inf)


def in_series(first: Number, second: Number) -> Number:
    """J₁·J₂/(J₁ + J₂), the inertia that a slip between two free bodies works on."""
    return first * second / (first + second)


def deceleration(
    inertia: Number, torque: Number, load_torque: Number, geared_inertia: Number, efficiency: Number
) -> Number:
    """In rad/s², with the gears' losses helping the brake, whichever way their power flows.

    `geared_inertia` is the part of `inertia` that stands behind the gears, with the load torque.
    """
    driven_back, driven_on = (
        (torque + load_torque * share) / (inertia + geared_inertia * (share - 1))
        for share in (efficiency, 1 / efficiency)
    )
    return np.maximum(np.maximum(driven_back, driven_on), 0.0)


def torque_for_deceleration(
    inertia: Number,
    slowing: Number,
    load_torque: Number,
    geared_inertia: Number,
    efficiency: Number,
) -> Number:
    """The inverse of `deceleration`, for `slowing` in rad/s²."""
    driven_back, driven_on = (
        slowing * (inertia + geared_inertia * (share - 1)) - load_torque * share
        for share in (efficiency, 1 / efficiency)
    )
    return np.minimum(driven_back, driven_on)
