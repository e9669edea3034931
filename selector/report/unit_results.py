"""The ratings used and the results worked out, for the few units that an answer shows."""

from typing import NamedTuple

import numpy as np

from selector.arrays import Number
from selector.products.derived import UNBOUNDED_TORQUE
from selector.products.ratings import RATINGS
from selector.quantities import units
from selector.report import inverse
from selector.screening.evaluation import Evaluation
from selector.screening.figures import Figure

_PLAIN_RATINGS = (
    "max_speed",
    "max_energy",
    "transition_rate",
    "max_rate",
    "total_work",
    "work_to_readjust",
    "pull_in_time",
    "rise_time",
    "release_time",
)


class Result(NamedTuple):
    """`shows_bound` gives a bound as the result itself, where it is the makers' own answer."""

    higher_is_worse: bool
    si_factor: float = 1.0
    shows_bound: bool = False


RESULTS = {
    "inertia_kgm2": Result(True),
    "required_static_torque_nm": Result(True),
    "dynamic_torque_nm": Result(False),
    "time_s": Result(True),
    "stop_angle_deg": Result(True, units.ANGLE.si_factor),
    "energy_j": Result(True),
    "energy_instant_j": Result(True),
    "energy_with_rise_j": Result(True),
    "heat_w": Result(True),
    "heat_capacity_w": Result(False),
    "life_cycles": Result(False),
    "max_load_inertia_kgm2": Result(False, shows_bound=True),
    "max_rate_per_min": Result(False, units.RATE.si_factor, shows_bound=True),
    "min_rotating_fraction": Result(True, shows_bound=True),
    "peak_temperature_c": Result(True),
    "min_oil_flow_l_per_min": Result(True, units.FLOW.si_factor),
    "min_slip_torque_nm": Result(False),
    "max_slip_torque_nm": Result(True),
}


def ratings_used(unit: Evaluation) -> dict[str, Number]:
    """As published, in default units, with curves read at the working speeds."""
    mounting = "on_load" if unit.case.armature_on_load else "on_driver"
    return {
        "static_torque_nm": unit.units["static_torque"],
        "dynamic_torque_nm": unit.curve("dynamic_torque", unit.duty.slip_speed),
        "torque_derating_percent": 100 * unit.curve("torque_derating", unit.duty.speed),
        "own_inertia_kgm2": unit.units[f"own_inertia_{mounting}"],
        "heat_dissipation_at_rest_w": unit.dissipation_at_rest,
        "heat_dissipation_running_w": unit.dissipation_running,
    } | {
        RATINGS[name].key: unit.units[name] / RATINGS[name].quantity.si_factor
        for name in _PLAIN_RATINGS
    }


def results(unit: Evaluation, other: Evaluation | None) -> dict[str, Figure]:
    """The results that the request calls for, in SI."""
    found, duty = {}, unit.duty
    if duty.static_torque is not None:
        derating = unit.derating
        required = duty.static_torque / unit.with_friction(derating.value)
        required = np.where(unit.units["is_band"], np.nan, required)
        found["required_static_torque_nm"] = Figure(required, is_ceiling=derating.is_floor)
    if not unit.case.is_running:
        return found
    if not unit.case.is_limiter:
        found |= _engagement(unit)
    elif unit.units["is_band"].any():
        found["min_slip_torque_nm"], found["max_slip_torque_nm"] = unit.band_window
    found["heat_capacity_w"] = unit.heat_capacity
    if not unit.has_energy_inputs:
        return found
    found |= {
        "energy_j": unit.energy,
        "life_cycles": unit.life,
        "max_rate_per_min": inverse.greatest_rate(unit, other),
    }
    if duty.rate is not None:
        found["heat_w"] = unit.energy.times(duty.rate)
        found["min_rotating_fraction"] = inverse.least_rotating_fraction(unit)
    if duty.oil_flow is not None and unit.units["is_wet_multi_plate"].any():
        found["peak_temperature_c"] = unit.plate_temperature
        found["min_oil_flow_l_per_min"] = inverse.least_oil_flow(unit)
    return found


def _engagement(unit: Evaluation) -> dict[str, Figure]:
    torque = unit.dynamic_torque
    is_bounded = torque.value < UNBOUNDED_TORQUE**0.5
    found = {
        "dynamic_torque_nm": torque._replace(value=np.where(is_bounded, torque.value, np.nan)),
        "max_load_inertia_kgm2": inverse.greatest_load_inertia(unit),
    }
    if not unit.has_energy_inputs:
        return found
    is_known = unit.time.is_ceiling
    true_work = Figure(unit.engagement.work, is_known, is_known)
    found |= {
        "inertia_kgm2": unit.inertia,
        "time_s": unit.time._replace(is_floor=is_bounded),
        "energy_instant_j": unit.instant_energy,
        "energy_with_rise_j": true_work if unit.case.opposition else unit.instant_energy,
    }
    if unit.role == "brake":
        found["stop_angle_deg"] = Figure(unit.engagement.angle, is_known, is_known)
    return found
