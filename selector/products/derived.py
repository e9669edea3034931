"""Columns that follow from the ratings alone, worked out once for each catalog revision."""

from collections.abc import Callable, Mapping, MutableMapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from selector.arrays import Indices, Number
from selector.physics import band_clutch, wet_clutch
from selector.products.curves import Curves
from selector.products.ratings import ACTUATIONS, USUAL_ACTUATION, Role
from selector.quantities.units import RPM

Columns = Mapping[str, NDArray[Any]]

WET_TORQUE = (
    "outer_diameter",
    "inner_diameter",
    "plate_pairs",
    "friction_coefficient",
    "clamp_force",
)
BAND_GAP_OPEN = (
    "drum_radius",
    "wrap_angle",
    "lever_ratio",
    "spring_force",
    "spring_rate",
    "gap_stiffness",
)
BAND_GAP_CLOSED = (
    "drum_radius",
    "wrap_angle",
    "lever_ratio",
    "gap_stiffness",
    "gap",
    "gap_set_force",
)
BAND_CAPPED = ("drum_radius", "wrap_angle", "dead_end_force")

# The upper bound of a torque of which the catalog has nothing.
UNBOUNDED_TORQUE = 1e30
# Makers rate dynamic torque at this slip, and a curve that starts here shows its greatest torque.
SLOW_SLIP = 100 * RPM
SWITCHING_TIMES = ("pull_in_time", "rise_time", "pull_in_time_ac", "rise_time_ac")


def wet_torque(ratings: Columns, rows_with_curve: Indices) -> Columns:
    """A wet unit with no published dynamic torque has that of its plates, run in."""
    from_plates = wet_clutch.torque(*(ratings[name] for name in WET_TORQUE))
    is_computed = ratings["is_wet_multi_plate"] & np.isnan(ratings["dynamic_torque"])
    is_computed &= ~np.isnan(from_plates)
    is_computed[rows_with_curve] = False
    return {
        "dynamic_torque": np.where(is_computed, from_plates, ratings["dynamic_torque"]),
        "torque_is_from_plates": is_computed,
    }


def band_torque(ratings: Any, friction_coefficient: Number) -> Number:
    """The least of the torque laws whose settings are published."""
    laws: tuple[tuple[Callable[..., Number], tuple[str, ...]], ...] = (
        (band_clutch.torque_gap_open, BAND_GAP_OPEN),
        (band_clutch.torque_gap_closed, BAND_GAP_CLOSED),
        (band_clutch.torque_capped, BAND_CAPPED),
    )
    gap_open, gap_closed, capped = (
        law(*(ratings[name] for name in settings), friction_coefficient) for law, settings in laws
    )
    return np.fmin(np.fmin(gap_open, gap_closed), capped)


def _first_published(*choices: Number) -> Number:
    value = choices[-1]
    for choice in reversed(choices[:-1]):
        value = np.where(np.isnan(choice), value, choice)
    return value


def slipping_torque(curves: Mapping[str, Curves]) -> Curves:
    """The dynamic torque over slip speed. One that has no curve follows the derating."""
    torque, derating = curves["dynamic_torque"], curves["torque_derating"]
    if np.isnan(derating.first_value).all():
        return torque
    is_derated = ~torque.has_points & ~np.isnan(torque.constant)
    follows = is_derated[derating.rows]
    rows = np.concatenate([torque.rows, derating.rows[follows]])
    speeds = np.concatenate([torque.speeds, derating.speeds[follows]])
    derated = (derating.values * torque.constant[derating.rows])[follows]
    values = np.concatenate([torque.values, derated])
    constant = torque.constant * np.nan_to_num(derating.constant, nan=1.0)
    constant[rows] = np.nan
    order = np.argsort(rows, kind="stable")
    return Curves(constant, rows[order], speeds[order], values[order], "below")


def columns(role: Role, ratings: Columns, curves: Mapping[str, Curves]) -> Columns:
    rated_torque = _first_published(ratings["static_torque"], curves["dynamic_torque"].first_value)
    band = band_torque(ratings, ratings["friction_coefficient"])
    highest_point = np.fmax.reduce([curve.top_speed for curve in curves.values()])
    vertical_limit = np.fmin(ratings["max_speed"], ratings["max_speed_vertical"])
    return {
        "rated_torque": rated_torque,
        "size": np.where(ratings["is_band"], band, rated_torque),
        "greatest_torque": np.fmax(rated_torque, curves["dynamic_torque"].most_value),
        "top_speed": _first_published(ratings["max_speed"], highest_point),
        "top_speed_vertical": _first_published(vertical_limit, highest_point),
        "vertical_speed_limit": vertical_limit,
        "vertical_heat_share": np.nan_to_num(ratings["heat_vertical"], nan=1.0),
        "least_release_time": np.nan_to_num(ratings["release_time"]),
        "wear_work": _first_published(ratings["total_work"], ratings["work_to_readjust"]),
        "has_heat_pair": ~np.isnan(ratings["max_energy"] * ratings["transition_rate"]),
        "heat_dissipation_falls": curves["heat_dissipation"].falls,
        "is_holding_only": ratings["service"] == "holding",
        "is_built_in": ratings["built_into"].astype(bool),
        **{f"has_{name}": ~np.isnan(curve.first_value) for name, curve in curves.items()},
        **{f"{name}_is_curve": curve.has_points for name, curve in curves.items()},
        **_slipping(ratings, curves),
        **_actuation(ratings),
        **switching(*(ratings[name] for name in SWITCHING_TIMES)),
        **_load_side_inertia(role, ratings),
    }


def _slipping(ratings: Columns, curves: Mapping[str, Curves]) -> Columns:
    """What bounds the slipping torque, without reading its curve at a speed."""
    curve = curves["slipping_torque"]
    ceiling = _first_published(curves["dynamic_torque"].constant, ratings["static_torque"])
    return {
        "torque_ceiling": np.nan_to_num(ceiling, nan=UNBOUNDED_TORQUE),
        "slipping_ceiling": np.where(np.isnan(ceiling), np.nan, np.fmax(ceiling, curve.most_value)),
        "first_slipping_torque": curve.first_value,
        "least_slipping_torque": curve.least_value,
        "most_slipping_torque": curve.most_value,
        "slipping_top": np.nan_to_num(curve.top_speed, nan=np.inf),
        "slipping_is_curve": curve.has_points,
        "slipping_rises": curve.rises,
        "slipping_valley": _valley(curve),
        "slipping_varies": curve.rises | curve.falls,
        "slipping_starts_slow": curve.first_speed <= SLOW_SLIP * (1 + 1e-9),
    }


def _valley(curve: Curves) -> Number:
    """The lowest point from which a curve rises, or infinity."""
    rises = (np.diff(curve.values, append=0.0) > 0) & (np.diff(curve.rows, append=-1) == 0)
    valley = np.full(len(curve.constant), np.inf)
    np.minimum.at(valley, curve.rows[rises], curve.values[rises])
    return valley


def level_torque(ratings: Any, level: Number) -> Columns:
    """The columns of `_slipping` where a constant `level`, if not NaN, stands for the curve.

    The curve's own points stay in the catalog, so they still count as its greatest torque.
    """
    is_kept, most = np.isnan(level), np.fmax(level, ratings["most_slipping_torque"])
    greatest = ("first_slipping_torque", "most_slipping_torque", "slipping_ceiling")
    return {
        **{name: np.where(is_kept, ratings[name], most) for name in greatest},
        "least_slipping_torque": np.where(is_kept, ratings["least_slipping_torque"], level),
        **{
            name: ratings[name] & is_kept
            for name in ("slipping_is_curve", "slipping_rises", "slipping_varies")
        },
        "slipping_valley": np.where(is_kept, ratings["slipping_valley"], np.inf),
        "slipping_top": np.where(is_kept, ratings["slipping_top"], np.inf),
        "slipping_starts_slow": ratings["slipping_starts_slow"] | ~is_kept,
    }


def _actuation(ratings: Columns) -> Columns:
    given = ratings["actuation"]
    is_blank = ~given.astype(bool)
    is_so = {}
    for actuation in ACTUATIONS:
        families = [name for name, usual in USUAL_ACTUATION.items() if usual == actuation]
        is_usual = np.logical_or.reduce([ratings[f"is_{name}"] for name in families])
        is_so[f"is_{actuation}"] = (given == actuation) | (is_blank & is_usual)
    return is_so


def switching(pull_in: Number, rise: Number, pull_in_ac: Number, rise_ac: Number) -> Columns:
    """The earliest times that the ratings allow. Those of DC switching are floors for AC."""
    found: dict[str, Number] = {}
    least_pull_in: Number = 0.0
    least_rise: Number = 0.0
    for side, starts, is_full in (("dc", pull_in, rise), ("ac", pull_in_ac, rise_ac)):
        least_pull_in = _first_published(starts, least_pull_in)
        # A rise that ends before the pull-in contradicts it, and counts as missing.
        has_rise = is_full >= least_pull_in
        least_rise = np.where(has_rise, is_full, np.maximum(least_rise, least_pull_in))
        found |= {
            f"least_pull_in_{side}": least_pull_in,
            f"least_rise_{side}": least_rise,
            f"has_pull_in_{side}": ~np.isnan(starts),
            f"has_rise_{side}": has_rise,
            f"is_late_{side}": has_rise & np.isnan(starts),
        }
    return found


def _load_side_inertia(role: Role, ratings: Columns) -> Columns:
    """What turns with the load when the clutch's armature is on the driver, and on the load."""
    armature, rotor, whole = (ratings[f"inertia{part}"] for part in ("_armature", "_rotor", ""))
    if role == "clutch":
        on_driver, on_load = _first_published(rotor, whole), _first_published(armature, whole)
    else:
        # All of a brake that turns, turns with the load, whatever its maker calls it.
        on_driver = on_load = _first_published(whole, armature + rotor, armature, rotor)
    return {"own_inertia_on_driver": on_driver, "own_inertia_on_load": on_load}


def join_twins(
    clutches: MutableMapping[str, NDArray[Any]],
    clutch_rows: Indices,
    brakes: MutableMapping[str, NDArray[Any]],
    brake_rows: Indices,
) -> None:
    """Give each half of a combined unit its twin's inertia, which it carries even when alone."""
    halves = ((clutches, clutch_rows), (brakes, brake_rows))
    for (own, rows), (twin, twin_rows) in (halves, halves[::-1]):
        own["is_combined"] = np.zeros(len(own["id"]), dtype=bool)
        own["is_combined"][rows] = True
        for mounting in ("on_driver", "on_load"):
            carried = own[f"twin_inertia_{mounting}"] = np.zeros(len(own["id"]))
            carried[rows] = twin[f"own_inertia_{mounting}"][twin_rows]
    for own, _ in halves:
        for name in [name for name in own if name.startswith(("own_inertia", "twin_inertia"))]:
            own[f"least_{name}"] = np.nan_to_num(own[name])
