"""The heat that a unit sheds, and the energy that it takes in one engagement."""

from typing import TYPE_CHECKING

import numpy as np

from selector.arrays import Number
from selector.physics import thermal
from selector.screening.cells import Cells
from selector.screening.figures import TOLERANCE, Figure, Gap, both

if TYPE_CHECKING:
    from selector.screening.evaluation import Evaluation

# Makers rate heat by the minute, and their method accepts one stop a minute.
RATED_PERIOD = 60.0


def mean_dissipation(unit: "Evaluation") -> Figure:
    duty = unit.duty
    if unit.case.service == "tension":
        value = unit.dissipation_at(duty.cooling_speed)
        return Figure(value, gaps=(Gap("heat_dissipation", ~np.isnan(value), duty.cooling_speed),))
    at_rest = unit.dissipation_at_rest if unit.case.cools_at_rest else 0.0
    running = unit.dissipation_running if unit.case.cools_running else 0.0
    gaps = (
        Gap("heat_dissipation", ~np.isnan(at_rest), 0.0),
        Gap("heat_dissipation", ~np.isnan(running), duty.speed),
    )
    return Figure(thermal.mean_dissipation(at_rest, running, duty.rotating_fraction), gaps=gaps)


def heat_rating(unit: "Evaluation") -> Figure:
    """The mean dissipation, or the heat that the maker's energy and transition rate permit."""
    dissipation, has_pair = unit.dissipation, unit.units["has_heat_pair"]
    if unit.duty.rate is None or not has_pair.any():
        return dissipation
    gaps = tuple(gap._replace(is_known=gap.is_known | has_pair) for gap in dissipation.gaps)
    return Figure(np.fmin(dissipation.value, heat_by_pair(unit)), gaps=gaps)


def heat_by_pair(unit: "Evaluation") -> Number:
    """What the maker's energy and transition rate permit at the duty's rate, or NaN."""
    units, rate = unit.units, np.nan if unit.duty.rate is None else unit.duty.rate
    heat = thermal.permitted_energy(units["max_energy"], units["transition_rate"], rate) * rate
    return heat * units["vertical_heat_share"] if unit.case.is_vertical else heat


def for_this_slip(unit: "Evaluation", rating: Figure) -> Figure:
    """A heat rating is unknown for a slip longer than its `max_slip_time`."""
    is_limited = unit.units.known("max_slip_time")
    if not is_limited.any():
        return rating
    slip = unit.slip_time
    is_too_long = both(slip.is_floor, slip.value > unit.units["max_slip_time"] * (1 + TOLERANCE))
    gaps = [gap._replace(is_known=gap.is_known | ~is_limited) for gap in slip.gaps]
    gaps.append(Gap("max_slip_time", ~is_too_long, where="long enough for this slip"))
    is_short = both(slip.is_ceiling, slip.value >= 0)
    return Figure(
        np.where(is_too_long, np.nan, rating.value),
        both(rating.is_floor, ~is_limited | is_short),
        rating.is_ceiling,
        (*rating.gaps, *gaps),
    )


def energy_limit(unit: "Evaluation") -> Figure:
    """Without `max_energy`, a floor: the best dissipation for a minute, or for a longer slip."""
    units, limit = unit.units, unit.rating("max_energy")
    is_known = units.known("max_energy")
    has_floor = ~is_known & units["has_heat_dissipation"]
    if not has_floor.any():
        return limit
    cells = Cells(has_floor, np.broadcast(unit.duty.speed, has_floor).shape)
    floor = _best_dissipation(unit, cells) * np.fmax(_shortest_slip(unit, cells), RATED_PERIOD)
    figure = for_this_slip(unit, Figure(cells.into(np.nan, floor)))
    if figure.gaps:
        gaps = tuple(g._replace(is_known=g.is_known | is_known) for g in figure.gaps[:-1])
        value = np.where(is_known, limit.value, figure.value)
        return Figure(value, is_known | figure.is_floor, is_known, limit.gaps + gaps)
    return Figure(cells.into(limit.value, floor), True, is_known, limit.gaps)


def _best_dissipation(unit: "Evaluation", cells: Cells) -> Number:
    """Up to the running speed."""
    best, units = cells(unit.dissipation_running), unit.units
    if not units["heat_dissipation_falls"].any():
        return best
    speeds, values = units.units.curves["heat_dissipation"].points_of(cells.rows_of(units))
    slower = np.where(speeds <= cells(unit.duty.speed), values, np.nan)
    share = cells(units["vertical_heat_share"]) if unit.case.is_vertical else 1.0
    return np.fmax(best, np.fmax.reduce(slower) * share)


def _shortest_slip(unit: "Evaluation", cells: Cells) -> Number:
    if unit.case.is_limiter:
        return cells(unit.slip_time.value)
    motion = unit.motion
    most = cells.column(unit.units, "most_slipping_torque") * cells(motion.scale)
    net = np.fmax(cells(motion.torque.value), most) - cells(unit.opposing_torque)
    return cells(motion.inertia.value) * cells(motion.slip_speed) / net
