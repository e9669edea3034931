"""The inverse answers: the most inertia and rate that a unit takes, the least turning and oil."""

from collections.abc import Callable

import numpy as np

from selector.arrays import Number, Truth
from selector.physics import thermal, wet_clutch
from selector.physics.engagement import engage_brake, engage_clutch
from selector.screening import cooling
from selector.screening.evaluation import Evaluation
from selector.screening.figures import TOLERANCE, Figure, both

_GRID = np.linspace(0.0, 1.0, 33).reshape(-1, 1, 1)
_ROUNDS = 4
_WIDEST_SEARCH = 1e6
# m³/s; no clutch is fed more.
_MOST_OIL = 0.1


def _last_that_holds(holds: Callable[[Number], Number], start: Number, end: Number) -> Number:
    """The point nearest `end` that `holds`, to 15 parts in a million, or NaN.

    A narrowing grid serves all units at once, and needs no monotonic function.
    """
    span = np.log(end / start)
    for _ in range(_ROUNDS):
        is_held = holds(start * np.exp(span * _GRID))
        last = len(_GRID) - 1 - np.argmax(is_held[::-1], axis=0)
        start = np.where(is_held.any(axis=0), start * np.exp(span * _GRID.ravel()[last]), np.nan)
        span = np.where(last == len(_GRID) - 1, 0.0, span / (len(_GRID) - 1))
    return start


def _answer(
    unit: Evaluation,
    value: Number,
    is_known: Number,
    more_is_better: bool,
    is_formula_exact: Truth = True,
) -> Figure:
    """On a curve, or without switching times, it rests on the makers' formula and is a bound."""
    value = np.where(both(is_known, ~unit.units["is_wet_multi_plate"]), value, np.nan)
    needs_times = (unit.case.opposition > 0 or unit.case.overhauls) and not unit.case.is_limiter
    is_exact = unit.switching.is_ceiling if needs_times else True
    is_exact = both(is_exact, is_formula_exact)
    return Figure(value, is_exact, True) if more_is_better else Figure(value, True, is_exact)


def _energy_is_usable(unit: Evaluation) -> Number:
    return unit.energy.is_exact if unit.case.is_limiter else unit.instant_energy.is_exact


def has_greatest_inertia(unit: Evaluation) -> bool:
    """Only where one engagement of a load on a steady driver makes all the heat."""
    is_alone = unit.is_first_case and not unit.partners and unit.case.service == "working"
    is_overrun = unit.motion.case.overhauls and unit.role == "clutch"
    return is_alone and not is_overrun and unit.duty.driver_inertia is None


def greatest_load_inertia(unit: Evaluation) -> Figure:
    """The load inertia at the unit's shaft that just meets the heat and energy limits."""
    duty, torque = unit.duty, unit.dynamic_torque
    allowed = unit.units["max_energy"]
    if duty.rate is not None:
        by_heat = unit.heat_capacity.value / duty.rate
        allowed = np.where(allowed < by_heat, allowed, by_heat)
    share = np.maximum(1 - duty.opposing_torque / torque.value, 0.0)
    total = 2 * allowed * share / duty.slip_speed**2
    if unit.case.opposition > 0 and np.any(total > 0):
        engage = engage_clutch if unit.role == "clutch" else engage_brake
        times = unit.switching_times[:2]

        def holds(inertia: Number) -> Number:
            work = engage(inertia, duty.slip_speed, torque.value, duty.load_torque, *times).work
            return work <= allowed * (1 + 1e-12)

        found = _last_that_holds(holds, total / _WIDEST_SEARCH, total)
        total = np.where(np.isnan(total), np.nan, np.nan_to_num(found))
        # Under an overhauling load too little inertia overheats too, and no maximum helps then.
        is_too_light = (unit.inertia.value < total) & (
            unit.energy.value > allowed * (1 + TOLERANCE)
        )
        total = np.where(is_too_light & unit.has_energy_inputs, np.nan, total)
    own = unit.own_inertia
    is_known = both(own.is_ceiling, unit.case.opposition == 0 or torque.is_floor)
    load = total - own.value - (0.0 if duty.motor_inertia is None else duty.motor_inertia)
    if duty.unit_count is not None:
        load = load * duty.unit_count / duty.units_carried
    column = "slipping_rises" if unit.role == "clutch" else "slipping_varies"
    is_level = unit.case.opposition == 0 or ~unit.units[column]
    return _answer(unit, np.maximum(load, 0.0), is_known, True, is_level)


def greatest_rate(unit: Evaluation, other: Evaluation | None) -> Figure:
    """The rate that just meets the heat limit, the maker's own limit, and the cycle's slips."""
    energy, units = unit.mean_energy.value, unit.units
    most = units["max_energy"] * (units["vertical_heat_share"] if unit.case.is_vertical else 1.0)
    by_pair = thermal.permitted_rate(most, units["transition_rate"], energy)
    by_heat = np.fmin(unit.dissipation.value / energy, by_pair)
    slip_time = unit.duty.slip_time if unit.case.is_limiter else _busy(unit)
    if other:
        slip_time = slip_time + _busy(other)
    ceiling = np.fmin(units["max_rate"], np.nan if slip_time is None else 1 / slip_time)
    value = np.where(ceiling < by_heat, ceiling, by_heat)
    is_usable = both(
        _energy_is_usable(unit), ~np.isnan(cooling.for_this_slip(unit, Figure(0.0)).floor)
    )
    return _answer(unit, value, is_usable, True, unit.mean_energy.is_exact)


def _busy(unit: Evaluation) -> Number:
    return unit.time.value + unit.units["least_release_time"]


def least_rotating_fraction(unit: Evaluation) -> Figure:
    heat = unit.mean_energy.value * unit.duty.rate
    value = thermal.least_rotating_fraction(
        heat, unit.dissipation_at_rest, unit.dissipation_running
    )
    return _answer(unit, value, _energy_is_usable(unit), False, unit.mean_energy.is_exact)


def least_oil_flow(unit: Evaluation) -> Figure:
    """The flow that keeps a wet unit's plates from seizing."""
    room = wet_clutch.SEIZURE_TEMPERATURE - unit.duty.oil_temperature
    peak = unit.plate_temperature
    most = np.where(np.isnan(peak.value), np.nan, _MOST_OIL)
    flow = _last_that_holds(lambda flow: unit.plate_rise(flow) <= room, most, most / _WIDEST_SEARCH)
    is_floor = peak.is_floor & (peak.is_exact | (unit.energy.sure.value <= unit.energy.value))
    return Figure(flow, is_floor, peak.sure.is_ceiling)
