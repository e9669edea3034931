"""What an application asks of one unit, as the answer shows it."""

import math
from collections.abc import Sequence
from typing import Any, Literal, cast

from typing_extensions import TypedDict

from selector.products.ratings import Role

Subject = Literal["torque", "speed", "time", "energy", "heat", "life"]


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


class CaseDemand(TypedDict):
    """One load case, for one unit at its own shaft. A negative load torque overhauls."""

    name: str
    role: Role
    speed_rpm: float
    load_inertia_kgm2: float | None
    load_torque_nm: float
    min_dynamic_torque_nm: float | None


def worst_demand(role: Role, demands: Sequence[Demand]) -> Demand:
    """The worst of the load cases, figure by figure."""
    if len(demands) == 1:
        return demands[0]
    each: Any = demands
    worst: Any = {
        key: max((d[key] for d in each if d[key] is not None), default=None) for key in each[0]
    }
    if role == "brake":
        worst["load_torque_nm"] = min(demand["load_torque_nm"] for demand in demands)
    governing = max(demands, key=lambda demand: demand["static_torque_nm"] or 0.0)
    worst |= {key: governing.get(key) for key in ("design_torque_nm", "safety_factor")}
    return cast(Demand, worst)


def sizing_torque(demand: Demand) -> float:
    """The static demand, or else the dynamic one: what a rated torque is oversize against."""
    return demand["static_torque_nm"] or demand["min_dynamic_torque_nm"] or math.nan
