"""Speed, torque and travel through one engagement, in the load case that governs.

An answer holds the dynamic torque at one speed, so the motion is drawn at that torque. Where the
result that counts is another, the plot marks it.
"""

import math
from typing import NamedTuple

import numpy as np

from api.web import display
from api.web.candidates import result
from api.web.load_cases import Engagement, Half
from api.web.plots.drawing import GUIDE, LIMIT, STROKES, Axis, Figure, Line, draw
from selector.arrays import Floats
from selector.physics.engagement import engage_brake, engage_clutch
from selector.quantities import units
from selector.quantities.units import RPM

_TORQUE_TITLE = "Speed and torque while engaging"
_TRAVEL_TITLE = "Speed and travel"
_TIME = Axis("Time from switching", "s")
_SPEED = Axis("Speed", "rpm", from_zero=True)
_POINTS = 80
_AFTERWARDS = 1.08
_NOTABLE = 0.01
# A limit much further off than this would squeeze the motion into a corner.
_FURTHEST_LIMIT = 3


class _Course(NamedTuple):
    """In SI, until the slip ends."""

    times: Floats
    torques: Floats
    speeds: Floats
    driver_speeds: Floats


def engagement_plots(half: Half) -> list[Figure]:
    has_travel = half.given("mechanism") or half.travel or half.check("stop_distance")
    longest = half.governing("time_s")
    furthest = half.governing("stop_angle_deg") if half.role == "brake" else longest
    course = _course(longest)
    if course is None:
        title = _TRAVEL_TITLE if has_travel else _TORQUE_TITLE
        return [Figure(title + longest.about, note=_lacking(half))]
    plots = [_torque_plot(longest, course)]
    if has_travel and (course := _course(furthest)):
        plots.insert(0, _travel_plot(furthest, course))
    return plots


def _course(engagement: Engagement) -> _Course | None:
    half, (inertia, side) = engagement.half, engagement.inertia
    torque, (pull_in, rise) = half.unit["results"]["dynamic_torque_nm"], half.times
    has_end = engagement.result("time_s").value and half.unit["results"]["time_s"]
    if not (inertia and torque and has_end) or side or pull_in is None or rise is None:
        return None
    slip, share = half.slip_speed, engagement.slip_share
    inertia, load = inertia * share, engagement.load_torque * share
    engage = engage_clutch if half.role == "clutch" else engage_brake
    end = float(engage(inertia, slip, torque, load, pull_in, rise).time)
    if not math.isfinite(end):
        return None
    corners = [pull_in * (1 + 1e-9), *np.linspace(pull_in, min(rise, end), _POINTS // 4)]
    times = np.unique([*corners, *np.linspace(0, end, _POINTS)])
    torques = torque * np.clip((times - pull_in) / max(rise - pull_in, 1e-12 * end), 0, 1)
    driver = np.zeros_like(times)
    if half.role == "brake":
        # As in the selector, a resisting load earns no credit until the armature is in.
        loads = np.where(times > pull_in, load, min(load, 0.0))
        speeds = slip - _integral(torques + loads, times) / inertia
    else:
        driver += half.demand["speed_rpm"] * RPM
        driver -= _integral(torques, times) / (half.driver_inertia or math.inf)
        speeds = driver - slip + _integral(np.maximum(torques - load, 0), times) / inertia
    speeds[-1] = driver[-1]
    return _Course(times, torques, np.maximum(speeds, min(speeds[0], 0.0)), driver)


def _integral(values: Floats, times: Floats) -> Floats:
    return np.append(0.0, np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2))


def _differs(drawn: float, counted: float | None) -> bool:
    return counted is not None and abs(counted - drawn) > _NOTABLE * drawn


def _note(engagement: Engagement, course: _Course, *counted: tuple[str, str, float]) -> str:
    """`counted` has the name, key and drawn value of each result that the plot shows."""
    half, notes = engagement.half, []
    if half.rated_times[0] is None:
        notes.append("The pull-in time is not in the catalog, and is drawn at its latest.")
    if half.role == "clutch" and engagement.case["load_torque_nm"] < 0:
        notes.append("The load's own pull is not drawn: it may run ahead and overrun the driver.")
    others = [
        f"{name} that counts is {display.chosen().amount(key, *engagement.result(key))}"
        for name, key, drawn in (("time", "time_s", float(course.times[-1])), *counted)
        if _differs(drawn, engagement.result(key).value)
    ]
    if others:
        notes.append(f"Drawn by the makers' formula. The {', and the '.join(others)}.")
    return " ".join(notes)


def _torque_plot(engagement: Engagement, course: _Course) -> Figure:
    half, end = engagement.half, float(course.times[-1])
    marks = []
    if (time := engagement.result("time_s").value) and _differs(end, time):
        marks.append(Line("Time that counts", [time], [], GUIDE))
    check = half.check("time")
    if check and (limit := check["capacity"]) and limit < _FURTHEST_LIMIT * (time or end):
        marks.append(Line("Required time", [limit], [], LIMIT))
    later = [*course.times.tolist(), end, max([end, *(m.x[0] for m in marks)]) * _AFTERWARDS]

    load = engagement.case["load_torque_nm"]
    # Once locked, a free driver and its load go on slowing together.
    together = (half.driver_inertia or math.inf) + (engagement.inertia.value or 0.0)
    last = max(course.speeds[-1] - load * (later[-1] - end) / together, 0.0)

    def speed_line(label: str, speeds: Floats, stroke: int) -> Line:
        return Line(label, later, [*(speeds / RPM), speeds[-1] / RPM, last / RPM], STROKES[stroke])

    held = abs(load) * engagement.slip_share if half.role == "clutch" else max(-load, 0.0)
    torques = [*course.torques.tolist(), held, held]
    lines = [
        speed_line("Load speed", course.speeds, 0),
        Line(f"{half.role.capitalize()} torque", later, torques, STROKES[1], True),
        *([speed_line("Driver speed", course.driver_speeds, 2)] if half.driver_inertia else []),
        *marks,
    ]
    right, note = Axis("Torque", "nm", from_zero=True), _note(engagement, course)
    return draw(_TORQUE_TITLE + engagement.about, _TIME, _SPEED, lines, right=right, note=note)


def _travel_plot(engagement: Engagement, course: _Course) -> Figure:
    """The load's distance where the answer has one, and otherwise the angle of the unit's shaft."""
    half = engagement.half
    name, key = ("distance", "stop_distance_m") if half.travel else ("angle", "stop_angle_deg")
    travel = _integral(course.speeds, course.times) * (half.travel or 1 / units.ANGLE.si_factor)
    label = "Travel of the load" if half.travel else "Angle of the unit's shaft"
    times, drawn = course.times.tolist(), float(travel[-1])
    lines = [
        Line("Speed at the unit", times, (course.speeds / RPM).tolist()),
        Line(label, times, travel.tolist(), STROKES[2], True),
    ]
    if (counted := engagement.result(key).value) and _differs(drawn, counted):
        lines.append(Line(f"{name.capitalize()} that counts", [], [counted], GUIDE, True))
    limit = half.travel and half.amount("require.stop_distance", units.LENGTH)
    if limit and limit < _FURTHEST_LIMIT * (counted or drawn):
        lines.append(Line("Required distance", [], [limit], LIMIT, True))
    right, note = Axis(label, key, from_zero=True), _note(engagement, course, (name, key, drawn))
    return draw(_TRAVEL_TITLE + engagement.about, _TIME, _SPEED, lines, right=right, note=note)


def _lacking(half: Half) -> str:
    if half.demand["load_inertia_kgm2"] is None:
        return "Not drawn: the load inertia is not given."
    pull_in, rise = half.rated_times
    side = " with AC-side switching" if half.given("switching") == "ac" else ""
    needed = {
        "dynamic torque at this speed": half.unit["results"]["dynamic_torque_nm"],
        "own inertia": None if result(half.unit, "inertia_kgm2").side else 0.0,
        f"pull-in time{side}": pull_in,
        f"rise time{side}": rise,
    }
    if names := [name for name, value in needed.items() if value is None]:
        return f"Not drawn, as these are not in the catalog: {', '.join(names)}."
    return "Not drawn: with these ratings the slip has no known end."
