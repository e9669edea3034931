"""What an application asks of one unit, in SI."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from selector.arrays import Indices, Number
from selector.products.ratings import Role


@dataclass(frozen=True)
class Case:
    """What decides which formulas apply to a unit."""

    role: Role
    is_running: bool
    is_limiter: bool
    armature_on_load: bool
    inertia_includes_unit: bool
    # 1 where the load works against the unit, -1 where it helps a brake, 0 where it does neither.
    opposition: int
    # A side of the heat curve with no share of the cycle need not be published.
    cools_at_rest: bool
    cools_running: bool
    name: str = ""
    # Whether it counts in the mean energy that makes heat and wear.
    wears: bool = True
    # The load speeds the shaft up by itself.
    overhauls: bool = False
    has_speed: bool = True
    service: Literal["working", "holding", "tension"] = "working"
    is_fail_safe: bool = False
    switching: Literal["dc", "ac"] = "dc"
    is_vertical: bool = False
    # A load that already turns slows down until the clutch carries it, so the slip first grows.
    falls_behind: bool = False


@dataclass(frozen=True)
class Duty:
    """One unit's duty at its own shaft. What is not given is None.

    The numbers are floats for one application, or columns for several of one `kind`.
    """

    case: Case
    speed: Number
    slip_speed: Number
    inertia: Number
    driveline_inertia: Number
    load_torque: Number
    static_torque: Number
    time: Number
    rate: Number
    rotating_fraction: Number
    life: Number
    life_factor: Number
    friction_tolerance: Number
    slip_torque: Number
    slip_time: Number
    # The load's greatest torque, and what a band must hold, which may stand in for it.
    carried_torque: Number
    band_torque: Number
    overload_torque: Number
    oil_flow: Number
    oil_temperature: Number
    oil_heat_capacity: Number
    # Of the coupling that is weakest against the unit's torque.
    coupling_capacity: Number
    coupling_gain: Number
    # Of the coupling that is weakest against the load's own torque.
    coupling_load: Number = None
    coupling_load_capacity: Number = None
    # A demand on the slipping torque, beside overcoming the load.
    dynamic_torque: Number = None
    control_delay: Number = None
    motor_peak_torque: Number = None
    # The part of `inertia` that is the motor's, and the inertia of a driver that slows.
    motor_inertia: Number = None
    driver_inertia: Number = None
    # The part of `inertia` that stands behind gears of this efficiency.
    geared_inertia: Number = None
    efficiency: Number = None
    # The load's metres, and the radians of its shaft, in one radian of the unit.
    travel: Number = None
    load_turn: Number = None
    stop_distance: Number = None
    stop_angle: Number = None
    length_accuracy: Number = None
    angle_accuracy: Number = None
    max_deceleration: Number = None
    max_torque: Number = None
    # Units on the shaft, and how many of them there are for each that works.
    unit_count: Number = None
    units_carried: Number = None
    # In tension: the most drag, the steady heat, and the lowest speed.
    drag_torque: Number = None
    slip_heat: Number = None
    cooling_speed: Number = None

    @property
    def opposing_torque(self) -> Number:
        return (
            np.maximum(self.load_torque, 0.0) if self.case.role == "clutch" else -self.load_torque
        )

    @property
    def kind(self) -> Hashable:
        return self.case, tuple([value is None for value in vars(self).values()])


def stack(duties: Sequence[Duty]) -> Duty:
    """Duties of one kind as one, with a row for each, to broadcast against the catalog."""
    columns: dict[str, Any] = dict(vars(duties[0]))
    given = [name for name, value in columns.items() if name != "case" and value is not None]
    numbers = np.array([[getattr(duty, name) for duty in duties] for name in given], dtype=float)
    return Duty(**(columns | dict(zip(given, numbers[:, :, np.newaxis], strict=True))))


def rows_of(stacked: Duty, rows: Indices) -> Duty:
    """Some rows of a stack, which may repeat. A stack of one serves any number as it is."""
    if len(stacked.speed) == 1:
        return stacked
    arrays = {name: it for name, it in vars(stacked).items() if isinstance(it, np.ndarray)}
    picked: dict[str, Any] = {name: it[rows] for name, it in arrays.items()}
    return replace(stacked, **picked)
