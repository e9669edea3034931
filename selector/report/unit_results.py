"""The ratings used and the results worked out, for the few units that an answer shows."""

from typing import NamedTuple

import numpy as np

from selector.arrays import Number
from selector.products.derived import UNBOUNDED_TORQUE
from selector.products.ratings import RATINGS
from selector.quantities import units
from selector.report import inverse
from selector.screening import stopping
from selector.screening.evaluation import Evaluation
from selector.screening.figures import Figure, both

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
_OF_AC = ("pull_in_time_ac", "rise_time_ac")
_OF_VERTICAL = ("max_speed_vertical", "heat_vertical")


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
    "stop_distance_m": Result(True),
    "min_stop_distance_m": Result(False),
    "deceleration_ms2": Result(True),
    "peak_speed_rpm": Result(True, units.SPEED.si_factor),
    "end_speed_rpm": Result(False, units.SPEED.si_factor),
    "time_on_curve_s": Result(True),
}
OF_EACH_CASE = (
    "time_s",
    "stop_angle_deg",
    "stop_distance_m",
    "deceleration_ms2",
    "energy_j",
    "peak_speed_rpm",
)


def ratings_used(unit: Evaluation) -> dict[str, Number]:
    """As the catalog has them, in default units, with curves read at the working speeds."""
    names = (
        _PLAIN_RATINGS
        + _OF_AC * (unit.case.switching == "ac")
        + _OF_VERTICAL * unit.case.is_vertical
    )
    names += ("drag_torque",) * (unit.case.service == "tension")
    mounting = "on_load" if unit.case.armature_on_load else "on_driver"
    return {
        "static_torque_nm": unit.units["static_torque"],
        "dynamic_torque_nm": unit.curve("dynamic_torque", unit.duty.slip_speed),
        "torque_derating_percent": 100 * unit.curve("torque_derating", unit.derating_speed),
        "own_inertia_kgm2": unit.units[f"own_inertia_{mounting}"],
        "heat_dissipation_at_rest_w": unit.dissipation_at_rest,
        "heat_dissipation_running_w": unit.dissipation_running,
    } | {RATINGS[name].key: unit.units[name] / RATINGS[name].quantity.si_factor for name in names}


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
    if unit.case.service == "tension":
        torque = {"dynamic_torque_nm": _bounded(unit.motion.least_torque)}
        return torque | {"heat_w": Figure(duty.slip_heat), "heat_capacity_w": unit.heat_capacity}
    if not unit.case.is_limiter:
        found |= _engagement(unit)
    elif unit.units["is_band"].any():
        found["min_slip_torque_nm"], found["max_slip_torque_nm"] = unit.band_window
    if unit.has_energy_inputs:
        found["energy_j"] = unit.energy
        if duty.oil_flow is not None and unit.units["is_wet_multi_plate"].any():
            found["peak_temperature_c"] = unit.plate_temperature
            found["min_oil_flow_l_per_min"] = inverse.least_oil_flow(unit)
    return found | _wear(unit, other) if unit.makes_wear else found


def _wear(unit: Evaluation, other: Evaluation | None) -> dict[str, Figure]:
    found = {"life_cycles": unit.life} if unit.has_energy_inputs else {}
    if unit.case.service == "holding":
        return found
    found["heat_capacity_w"] = unit.heat_capacity
    if unit.has_energy_inputs:
        found["max_rate_per_min"] = inverse.greatest_rate(unit, other)
        if unit.duty.rate is not None:
            found["heat_w"] = unit.mean_energy.times(unit.duty.rate)
            found["min_rotating_fraction"] = inverse.least_rotating_fraction(unit)
    return found


def _bounded(torque: Figure) -> Figure:
    return torque._replace(
        value=np.where(torque.value < UNBOUNDED_TORQUE**0.5, torque.value, np.nan)
    )


def _engagement(unit: Evaluation) -> dict[str, Figure]:
    torque, motion, duty = _bounded(unit.dynamic_torque), unit.motion, unit.duty
    found = {"dynamic_torque_nm": torque}
    if inverse.has_greatest_inertia(unit):
        found["max_load_inertia_kgm2"] = inverse.greatest_load_inertia(unit)
    if not unit.has_energy_inputs:
        return found
    is_known = both(motion.is_timed, unit.switching.is_ceiling)
    true_work = Figure(unit.engagement.work, is_known, is_known)
    found |= {
        "inertia_kgm2": unit.inertia,
        "time_s": unit.time._replace(is_floor=both(unit.time.is_floor, ~np.isnan(torque.value))),
        "time_on_curve_s": Figure(motion.true_motion.time),
        "energy_instant_j": unit.instant_energy,
        "energy_with_rise_j": true_work if unit.case.opposition else unit.instant_energy,
    }
    if unit.case.overhauls:
        found["peak_speed_rpm"] = unit.run_up_speed
    if unit.role == "brake":
        found |= _stop(unit)
    elif duty.driver_inertia is not None:
        found["end_speed_rpm"] = _end_speed(unit)
    return found


def _stop(unit: Evaluation) -> dict[str, Figure]:
    angle, travel = unit.motion.angle, unit.duty.travel
    angle = angle._replace(is_floor=unit.dynamic_torque.value < UNBOUNDED_TORQUE**0.5)
    if travel is None:
        return {"stop_angle_deg": angle}
    return {
        "stop_angle_deg": angle,
        "stop_distance_m": angle.times(travel),
        "min_stop_distance_m": stopping.shortest_angle(unit).times(travel),
        "deceleration_ms2": stopping.deceleration(unit),
    }


def _end_speed(unit: Evaluation) -> Figure:
    """A free driver and its load share their momentum, less what the load torque has taken."""
    duty, inertia = unit.duty, unit.inertia
    momentum = duty.driver_inertia * duty.speed + inertia.value * (duty.speed - duty.slip_speed)
    is_known = inertia.is_exact
    if unit.case.opposition or unit.case.overhauls:
        waiting = unit.switching_times.pull_in * (not unit.motion.case.overhauls)
        momentum = momentum - duty.load_torque * (unit.time.value - waiting)
        is_known = unit.time.is_exact
    return Figure(
        np.maximum(momentum / (duty.driver_inertia + inertia.value), 0.0), is_known, is_known
    )
