"""Columns that follow from the ratings alone, worked out once for each catalog revision."""

from collections.abc import Callable, Mapping, MutableMapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from selector.arrays import Indices, Number
from selector.physics import band_clutch, wet_clutch
from selector.products.curves import Curves
from selector.products.ratings import Role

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

# The upper bound of a torque of which nothing is published.
UNBOUNDED_TORQUE = 1e30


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
    pull_in = np.nan_to_num(ratings["pull_in_time"])
    # A rise that ends before the pull-in contradicts it, and counts as not published.
    has_times = ratings["rise_time"] >= ratings["pull_in_time"]
    return {
        "rated_torque": rated_torque,
        "size": np.where(ratings["is_band"], band, rated_torque),
        "torque_ceiling": np.nan_to_num(ratings["static_torque"], nan=UNBOUNDED_TORQUE),
        "top_speed": _first_published(ratings["max_speed"], highest_point),
        "top_dynamic_torque_speed": curves["dynamic_torque"].top_speed,
        "least_pull_in_time": pull_in,
        "least_rise_time": np.where(has_times, ratings["rise_time"], pull_in),
        "has_rise_time": has_times
        | (np.isnan(ratings["pull_in_time"]) & (ratings["rise_time"] >= 0)),
        "wear_work": _first_published(ratings["total_work"], ratings["work_to_readjust"]),
        "has_heat_pair": ~np.isnan(ratings["max_energy"] * ratings["transition_rate"]),
        **{f"has_{name}": ~np.isnan(curve.first_value) for name, curve in curves.items()},
        **{f"{name}_is_curve": curve.has_points for name, curve in curves.items()},
        **_load_side_inertia(role, ratings),
    }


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
