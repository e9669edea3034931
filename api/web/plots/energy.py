"""The energy of one engagement against the rate, with the model's limit."""

import numpy as np

from api.web import display
from api.web.candidates import Known, result
from api.web.load_cases import Half
from api.web.plots.drawing import GUIDE, LIMIT, STROKES, Axis, Figure, Line, Point, draw
from selector.arrays import Floats, Number
from selector.physics import thermal
from selector.quantities.units import MINUTE
from selector.report.answer import UnitResult
from selector.request.demand import Demand

_TITLE = "Energy against rate"
_USUAL_RATE = 3.0


def mean_dissipation(unit: UnitResult, demand: Demand) -> float | None:
    """None where a side of the heat curve that counts is not in the catalog."""
    sides = (unit["ratings"][f"heat_dissipation_{side}_w"] for side in ("at_rest", "running"))
    at_rest, running = (np.nan if value is None else value for value in sides)
    mean = float(thermal.mean_dissipation(at_rest, running, demand["rotating_fraction"]))
    return None if np.isnan(mean) else mean


def mean_energy(half: Half) -> Known:
    """What makes heat and wear. Over several load cases it is less than the greatest energy."""
    if len(half.engagements) == 1 or half.only_holds:
        return result(half.unit, "energy_j")
    heat, side = result(half.unit, "heat_w")
    if heat and (rate := half.demand["rate_per_min"]):
        return Known(heat * MINUTE / rate, side)
    energies = [each.result("energy_j") for each in half.wearing]
    values = [energy.value for energy in energies if energy.value is not None]
    is_known = len(values) == len(energies)
    return Known(sum(values) / len(values), energies[0].side) if is_known else Known(None)


def _heat_limits(unit: UnitResult, demand: Demand, rates: Floats) -> list[Number]:
    ratings, limits = unit["ratings"], []
    if (dissipation := mean_dissipation(unit, demand)) is not None:
        limits.append(dissipation * MINUTE / rates)
    if ratings["max_energy_j"] and ratings["transition_rate_per_min"]:
        pair = ratings["max_energy_j"], ratings["transition_rate_per_min"]
        share = (ratings.get("heat_vertical_percent") or 100) / 100
        limits.append(share * thermal.permitted_energy(*pair, rates))
    return limits


def energy_plot(half: Half) -> Figure:
    unit, demand = half.unit, half.demand
    ratings, rate = unit["ratings"], demand["rate_per_min"]
    (energy, side), greatest = mean_energy(half), result(unit, "energy_j")
    middle = rate or unit["results"]["max_rate_per_min"] or _USUAL_RATE
    decade = np.round(np.log10(middle))
    rates = np.logspace(decade - 1, decade + 1, 41, dtype=np.float64)
    limits, check = _heat_limits(unit, demand, rates), half.check("energy")
    # Without a limit in the catalog, the check has the floor that the heat rating gives.
    most = ratings["max_energy_j"] or (check["capacity"] if check else None)
    single = [np.full_like(rates, most)] if most else []
    notes = []
    if any("max_slip_time" in each.get("missing", ()) for each in unit["checks"]):
        limits = []
        notes.append("The heat rating does not hold for so long a slip.")
    elif unit["family"] == "wet_multi_plate" and not limits:
        notes.append("A wet unit's heat is judged by its plate temperature.")
    elif not limits:
        notes.append("The heat dissipation for this duty is not in the catalog.")
    if not (limits or single):
        return Figure(_TITLE, note=f"Not drawn: {notes[0][0].lower()}{notes[0][1:]}")
    label = "Permitted" if single else "Permitted by the heat alone"
    label = label if limits else "Limit of one engagement"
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
    if energy and greatest.value and greatest.value > 1.01 * energy:
        notes.append(
            f"The working point is the mean of the load cases that make heat. The greatest "
            f"energy is {display.chosen().amount('j', *greatest)}."
        )
    across, up = Axis("Rate", "per_min", True), Axis("Energy of one engagement", "j", True)
    return draw(_TITLE, across, up, lines, points, note=" ".join(notes))
