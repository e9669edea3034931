"""Trial values for the ratings that the motion depends on.

One number, `ease`, moves them all together. Near 0 each is at its most favourable, and at
`MODEST` each has a size that an ordinary unit would have.
"""

from collections.abc import Mapping, Sequence
from functools import reduce

import numpy as np

from selector.arrays import Number, Truth
from selector.products import derived
from selector.products.ratings import RATINGS
from selector.products.views import View
from selector.report.plain_values import rounded
from selector.request.duty import Duty
from selector.screening.cells import TrialView

MODEST = 0.5
_SWITCHING_SECONDS = 0.2
# At `MODEST`, a unit's own inertia is then 5 % of its load's.
_OF_THE_LOAD = 0.1

TORQUES = ("dynamic_torque", "torque_derating")
INERTIAS = ("own_inertia", "twin_inertia")

# Of a wet unit's plates: a modest value in SI, and whether more of it is better.
_PLATES = {
    "plate_pairs": (8.0, True),
    "friction_plate_thickness": (2e-3, True),
    "mating_plate_thickness": (2e-3, True),
    "plate_density": (7800.0, True),
    "plate_specific_heat": (460.0, True),
    "heat_transfer": (1000.0, True),
    "heat_transfer_flow": (10e-3 / 60, False),
}
MORE_IS_BETTER = {*TORQUES, "outer_diameter", "friction_min"} | {
    n for n, p in _PLATES.items() if p[1]
}
INPUTS = {
    *MORE_IS_BETTER,
    *INERTIAS,
    *_PLATES,
    *derived.SWITCHING_TIMES,
    "inner_diameter",
    "friction_max",
}


def trial_values(
    view: View, cases: Sequence[Duty], wanted: Mapping[str, Truth], ease: Number, gentle: Number
) -> dict[str, Number]:
    """A value in SI for each input, already rounded as it will be shown. NaN where not wanted.

    `gentle` is the greatest torque that another check allows, or NaN.
    """
    values = {}
    for name, where in wanted.items():
        if name in TORQUES:
            value = _torque(view, cases, ease, gentle)
        elif name in INERTIAS:
            load = cases[0].driveline_inertia if cases[0].inertia is None else cases[0].inertia
            value = rounded(
                np.minimum(load * ease * _OF_THE_LOAD, RATINGS["inertia"].highest), up=False
            )
        else:
            rating = RATINGS[name]
            raw = (
                _switching(view, name, ease)
                if name in derived.SWITCHING_TIMES
                else _geometry(view, name, ease)
            )
            shown = np.clip(rating.quantity.from_si(raw), rating.lowest, rating.highest)
            shown = np.ceil(shown) if rating.whole else rounded(shown, up=name in MORE_IS_BETTER)
            value = rating.quantity.to_si(shown)
        values[name] = np.where(where, value, np.nan)
    for starts, is_full in (derived.SWITCHING_TIMES[:2], derived.SWITCHING_TIMES[2:]):
        if starts in values and is_full in values:
            has_neither = wanted[starts] & wanted[is_full]
            values[starts] = np.where(has_neither, values[is_full], values[starts])
    return values


def _torque(view: View, cases: Sequence[Duty], ease: Number, gentle: Number) -> Number:
    """A level torque, from what the catalog allows down to what only just moves the load."""
    duty = cases[0]
    load = reduce(np.maximum, (np.maximum(each.opposing_torque, 0.0) for each in cases))
    most = np.fmin(np.fmin(view["least_slipping_torque"], view["static_torque"]), gentle)
    if view["has_torque_derating"].any():
        most = np.fmin(most, view["static_torque"] * least_derating(view))
    demands = [load, duty.static_torque, duty.dynamic_torque]
    demands.append(None if duty.inertia is None else duty.inertia * duty.slip_speed)
    usual = reduce(np.maximum, (each for each in demands if each is not None), 1e-3)
    spare = np.where(np.isnan(most), usual * MODEST / ease, (most - load) / (1 + ease))
    return np.fmin(
        rounded(np.minimum(load + spare, RATINGS["dynamic_torque"].highest), up=True), most
    )


def least_derating(view: View) -> Number:
    return np.nan_to_num(view.take(view.units.curves["torque_derating"].least_value), nan=1.0)


def _switching(view: View, name: str, ease: Number) -> Number:
    side = "ac" if name.endswith("_ac") else "dc"
    pull_in, rise = view[f"least_pull_in_{side}"], view[f"least_rise_{side}"]
    if name.startswith("rise"):
        # A little is added, so that rounding down cannot bring it before the pull-in.
        return rise * 1.01 + _SWITCHING_SECONDS * ease
    return pull_in + (rise - pull_in) * ease / (1 + ease)


def _geometry(view: View, name: str, ease: Number) -> Number:
    share = ease / MODEST
    if name in _PLATES:
        usual, more_is_better = _PLATES[name]
        return usual / share if more_is_better else usual * share
    if name == "outer_diameter":
        return np.nan_to_num(view["inner_diameter"], nan=0.1) * (1.01 + 0.3 / share)
    if name == "inner_diameter":
        return np.nan_to_num(view["outer_diameter"], nan=0.1) * share / (share + 0.3)
    nominal = np.fmin(view["friction_coefficient"], view["friction_max"])
    if name == "friction_min":
        return np.nan_to_num(nominal, nan=0.3) / (1 + ease)
    return np.nan_to_num(np.fmax(view["friction_coefficient"], view["friction_min"]), nan=0.3) * (
        1 + ease
    )


def with_values(
    view: View, duty: Duty, values: Mapping[str, Number], has_inertia: bool
) -> TrialView:
    """The units with the trial values. Without `has_inertia`, a missing inertia is nothing."""
    mounting = "on_load" if duty.case.armature_on_load else "on_driver"
    columns, level = {}, np.nan
    for name, value in values.items():
        if name in TORQUES:
            level = np.fmin(level, value)
        elif name in INERTIAS:
            column = f"{name}_{mounting}"
            columns[column] = np.where(np.isnan(value), view[column], value * has_inertia)
            columns[f"least_{column}"] = np.nan_to_num(columns[column])
        else:
            columns[name] = np.where(np.isnan(value), view[name], value)
    if columns.keys() & derived.SWITCHING_TIMES:
        times = [columns.get(name, view[name]) for name in derived.SWITCHING_TIMES]
        if duty.case.role == "clutch" and not duty.case.overhauls:
            # "At most" must hold for an earlier pull-in too, which makes a clutch work harder.
            for first in (0, 2):
                is_new = np.isnan(view[derived.SWITCHING_TIMES[first]]) & (
                    times[first] == times[first + 1]
                )
                times[first] = np.where(is_new, np.nan, times[first])
        columns |= derived.switching(*times)
    if values.keys() & TORQUES:
        columns |= derived.level_torque(view, level)
    return TrialView(view, columns, level)
