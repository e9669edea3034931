"""The energy of one engagement against the rate, with the model's limit."""

import numpy as np

from api.web.candidates import result
from api.web.plots.drawing import GUIDE, LIMIT, STROKES, Axis, Figure, Line, Point, draw
from selector.arrays import Floats, Number
from selector.physics import thermal
from selector.quantities.units import MINUTE
from selector.report.answer import UnitResult
from selector.request.demand import Demand

_TITLE = "Energy against rate"
_USUAL_RATE = 3.0


def mean_dissipation(unit: UnitResult, demand: Demand) -> float | None:
    """None where a side of the heat curve that counts is not published."""
    sides = (unit["ratings"][f"heat_dissipation_{side}_w"] for side in ("at_rest", "running"))
    at_rest, running = (np.nan if value is None else value for value in sides)
    mean = float(thermal.mean_dissipation(at_rest, running, demand["rotating_fraction"]))
    return None if np.isnan(mean) else mean


def _heat_limits(unit: UnitResult, demand: Demand, rates: Floats) -> list[Number]:
    ratings, limits = unit["ratings"], []
    if (dissipation := mean_dissipation(unit, demand)) is not None:
        limits.append(dissipation * MINUTE / rates)
    if ratings["max_energy_j"] and ratings["transition_rate_per_min"]:
        pair = ratings["max_energy_j"], ratings["transition_rate_per_min"]
        limits.append(thermal.permitted_energy(*pair, rates))
    return limits


def energy_plot(unit: UnitResult, demand: Demand) -> Figure:
    ratings, rate = unit["ratings"], demand["rate_per_min"]
    energy, side = result(unit, "energy_j")
    middle = rate or unit["results"]["max_rate_per_min"] or _USUAL_RATE
    decade = np.round(np.log10(middle))
    rates = np.logspace(decade - 1, decade + 1, 41, dtype=np.float64)
    is_wet = unit["family"] == "wet_multi_plate"
    limits = [] if is_wet else _heat_limits(unit, demand, rates)
    single = [np.full_like(rates, ratings["max_energy_j"])] if ratings["max_energy_j"] else []
    notes = []
    if is_wet:
        notes.append("A wet unit's heat is judged by its plate temperature.")
    elif not limits:
        notes.append("The heat dissipation for this duty is not published.")
    if not (limits or single):
        return Figure(_TITLE, note=f"Not drawn: {notes[0][0].lower()}{notes[0][1:]}")
    label = "Permitted" if limits else "Limit of one engagement"
    lines = [Line(label, rates.tolist(), np.minimum.reduce(limits + single).tolist(), STROKES[0])]
    if (highest := ratings["max_rate_per_min"]) and highest <= rates[-1]:
        lines.append(Line("Maximum rate", [highest], [], LIMIT))
    bound = f" ({side.replace('_', ' ')})" if side else ""
    points = []
    if energy and rate:
        points.append(Point(f"Working point{bound}", rate, energy, side or "dot"))
    elif energy:
        lines.append(Line(f"This load's energy{bound}", [], [energy], GUIDE))
        notes.append("Give a rate to see the working point.")
    else:
        notes.append("There is no working point, as the energy is not known.")
    across, up = Axis("Rate", "per_min", True), Axis("Energy of one engagement", "j", True)
    return draw(_TITLE, across, up, lines, points, note=" ".join(notes))
