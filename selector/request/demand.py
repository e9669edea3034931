"""What an application asks of one unit, as the answer shows it."""

from typing_extensions import TypedDict


class Demand(TypedDict):
    """What the application asks of one unit, at that unit's shaft."""

    speed_rpm: float
    slip_speed_rpm: float | None
    load_inertia_kgm2: float | None
    load_torque_nm: float
    peak_torque_nm: float | None
    motor_torque_nm: float | None
    design_torque_nm: float | None
    safety_factor: float | None
    static_torque_nm: float | None
    min_dynamic_torque_nm: float | None
    rate_per_min: float | None
    rotating_fraction: float
    life_cycles: float | None
    life_factor: float
