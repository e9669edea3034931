"""Speed and torque through one engagement."""

import numpy as np

from api.web.candidates import result
from api.web.plots.drawing import LIMIT, STROKES, Axis, Figure, Line, draw
from selector.arrays import Floats
from selector.products.ratings import Role
from selector.quantities.units import RPM
from selector.report.answer import UnitResult
from selector.request.demand import Demand

_TITLE = "Speed and torque while engaging"
_POINTS = 80
_AFTERWARDS = 1.08


def engagement_plot(role: Role, unit: UnitResult, demand: Demand) -> Figure:
    ratings, results = unit["ratings"], unit["results"]
    inertia, torque, end = (results[k] for k in ("inertia_kgm2", "dynamic_torque_nm", "time_s"))
    pull_in, rise = ratings["pull_in_time_s"], ratings["rise_time_s"]
    if not (inertia and torque and end) or pull_in is None or rise is None:
        return Figure(_TITLE, note=_lacking(unit, demand))
    load = demand["load_torque_nm"]
    corners = [
        0,
        pull_in,
        pull_in * (1 + 1e-9),
        *np.linspace(pull_in, min(rise, end), _POINTS // 4),
    ]
    times = np.unique([*corners, *np.linspace(0, end, _POINTS)])
    torques = torque * np.clip((times - pull_in) / max(rise - pull_in, 1e-12 * end), 0, 1)
    slip = (demand["slip_speed_rpm"] or 0.0) * RPM
    if role == "clutch":
        held, final = max(load, 0.0), demand["speed_rpm"] * RPM
        speeds = final - slip + _integral(np.maximum(torques - held, 0), times) / inertia
    else:
        held, final = max(-load, 0.0), 0.0
        # As in the selector, a resisting load earns no credit until the armature is in.
        loads = np.where(times > pull_in, load, min(load, 0.0))
        speeds = slip - _integral(torques + loads, times) / inertia
    limits = (check["capacity"] for check in unit["checks"] if check["rule"] == "time")
    required = [limit for limit in limits if limit and limit < 3 * end]
    later = [*times.tolist(), end, max([end, *required]) * _AFTERWARDS]
    lines = [
        Line("Load speed", later, [*(speeds[:-1] / RPM).tolist(), *[final / RPM] * 3]),
        Line(
            f"{role.capitalize()} torque", later, [*torques.tolist(), held, held], STROKES[1], True
        ),
    ]
    lines += [Line("Required time", [limit], [], LIMIT) for limit in required]
    return draw(
        _TITLE,
        Axis("Time from switching", "s"),
        Axis("Speed", "rpm", from_zero=True),
        lines,
        right=Axis("Torque", "nm", from_zero=True),
    )


def _integral(values: Floats, times: Floats) -> Floats:
    return np.append(0.0, np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2))


def _lacking(unit: UnitResult, demand: Demand) -> str:
    if demand["load_inertia_kgm2"] is None:
        return "Not drawn: the load inertia is not given."
    needed = {
        "dynamic torque at this speed": unit["results"]["dynamic_torque_nm"],
        "own inertia": None if result(unit, "inertia_kgm2").side else 0.0,
        "pull-in time": unit["ratings"]["pull_in_time_s"],
        "rise time": unit["ratings"]["rise_time_s"],
    }
    if names := [name for name, value in needed.items() if value is None]:
        return f"Not drawn, as these are not published: {', '.join(names)}."
    return "Not drawn: with these ratings the slip has no known end."
