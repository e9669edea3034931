"""How much of a cycle the slipping takes, and where that need not be known."""

from collections.abc import Callable

import numpy as np

from selector.arrays import Number, Truth
from selector.products.derived import UNBOUNDED_TORQUE
from selector.products.ratings import Role
from selector.request.duty import Duty
from selector.screening.evaluation import Evaluation
from selector.screening.figures import Figure

# A cycle is not asked about where it has room for a unit far slower than the catalog allows for:
# this many times the time for a missing dynamic torque or inertia, and these seconds more.
_ROOM_FOR_TORQUE, _ROOM_FOR_INERTIA = 5, 2
_ROOM_FOR_SWITCHING = {"dc": 1.0, "ac": 5.0}


def is_cycled(duty: Duty) -> bool:
    case = duty.case
    is_working = case.is_running and case.service == "working" and not case.is_limiter
    return is_working and duty.rate is not None


def is_screened_with_the_clutch(unit: Evaluation, other: Evaluation | None) -> bool:
    """A pair has one cycle. Only screening is rough, and it need not check that twice."""
    is_second = other is not None and other.role == "clutch" and is_cycled(other.duty)
    return is_second and unit.is_rough and unit.is_first_case


def busy_time(unit: Evaluation, other: Evaluation | None) -> Figure:
    """Engaging, stopping and releasing."""
    busy = unit.time.plus(_of_the_other_half(other.time, other.role)) if other else unit.time
    release = unit.units["least_release_time"]
    if other:
        release = release + other.units["least_release_time"]
    return busy.plus(Figure(release)) if release.any() else busy


def _of_the_other_half(figure: Figure, role: Role) -> Figure:
    """Names its gaps as this half does: the other's ratings with their role, and its own bare."""
    own = "brake." if role == "clutch" else "clutch."
    gaps = (
        g._replace(name=g.name.removeprefix(own) if "." in g.name else f"{role}.{g.name}")
        for g in figure.gaps
    )
    return figure._replace(gaps=tuple(gaps))


def has_room_to_spare(unit: Evaluation, other: Evaluation | None) -> Truth:
    """Where a time is not known, but the cycle is so long that it need not be."""
    return _has_room(unit, other, lambda time: time.value)


def may_lose_its_room(
    unit: Evaluation, other: Evaluation | None, busy: Figure, has_room: Truth
) -> Truth:
    """A rough time is that of the makers' formula, and a dip in the curve can use up the room."""
    if busy.is_rough is False or not (dips := has_room & busy.is_rough).any():
        return False
    return dips & ~_has_room(unit, other, lambda time: time.sure.value)


def _has_room(
    unit: Evaluation, other: Evaluation | None, seconds: Callable[[Figure], Number]
) -> Truth:
    is_timed = unit.motion.is_timed & other.motion.is_timed if other else unit.motion.is_timed
    has_room = ~is_timed
    if not has_room.any():
        return has_room
    longest: Number = 0.0
    for half in [unit, other] if other else [unit]:
        torque, inertia = half.motion.torque, half.motion.inertia
        has_room = has_room & (torque.is_floor | (torque.value < UNBOUNDED_TORQUE**0.5))
        room = _unless(torque.is_floor, _ROOM_FOR_TORQUE)
        room = room * _unless(inertia.is_ceiling, _ROOM_FOR_INERTIA)
        longest = longest + seconds(half.time) * room + half.units["least_release_time"]
        longest += _ROOM_FOR_SWITCHING[unit.case.switching] * ~half.motion.is_timed
    return has_room & (longest * unit.duty.rate <= 1)


def _unless(is_known: Truth, factor: int) -> Number:
    """1 where it is known, and otherwise `factor`. Bytes are far faster than `np.where`."""
    return np.logical_not(is_known) * np.uint8(factor - 1) + np.uint8(1)
