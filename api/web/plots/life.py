"""Life against size, across a series."""

from collections.abc import Sequence

from api.web.candidates import rated_torque, result
from api.web.plots.drawing import GUIDE, LIMIT, Axis, Figure, Line, Marker, Point, draw, shortened
from selector.products.ratings import Role
from selector.report.answer import Candidate, UnitResult, halves
from selector.request.demand import Demand

_TITLE = "Life against size across the series"
_MOST_NAMED = 5


def _point(candidate: Candidate, unit: UnitResult, is_chosen: bool) -> Point | None:
    size, (life, side) = rated_torque(unit), result(unit, "life_cycles")
    if not (size and life):
        return None
    marker: Marker = side or "dot"
    label = f"Life, {side.replace('_', ' ')}" if side else "Life"
    if candidate["verdict"] == "fail" and not side:
        marker, label = "cross", "Fails a check"
    name = shortened(unit["model"])
    if is_chosen:
        label = name if marker == "dot" else f"{name}: {label.lower()}"
    return Point(label, size, life, marker, name, is_chosen)


def life_plot(role: Role, unit: UnitResult, demand: Demand, others: Sequence[Candidate]) -> Figure:
    """`others` are candidates for the same application. Those of the unit's series are drawn."""
    found: dict[int, Point | None] = {}
    for candidate in others:
        other = halves(candidate)[role]
        is_sibling = (other["maker"], other["series"]) == (unit["maker"], unit["series"])
        if other["id"] == unit["id"] or (is_sibling and unit["series"]):
            found.setdefault(other["id"], _point(candidate, other, other["id"] == unit["id"]))
    points = sorted(filter(None, found.values()), key=lambda point: point.x)
    if not points:
        return Figure(_TITLE, note=_lacking(unit))
    if len(points) > _MOST_NAMED:
        points = [point._replace(name="") for point in points]
    lines = [Line("", [point.x for point in points], [point.y for point in points], GUIDE)]
    if demand["life_cycles"]:
        lines.append(Line("Required life", [], [demand["life_cycles"]], LIMIT))
    left_out = len(found) - len(points)
    note = f"Left out for want of a known life: {left_out} of {len(found)}." if left_out else ""
    across, up = Axis("Rated torque", "nm", True), Axis("Life", "cycles", True)
    return draw(_TITLE, across, up, lines, points, note=note)


def _lacking(unit: UnitResult) -> str:
    if not (unit["ratings"]["total_work_j"] or unit["ratings"]["work_to_readjust_j"]):
        return "Not drawn: the total work is not in the catalog."
    if result(unit, "energy_j").value is None:
        return "Not drawn: the energy of one engagement is not known."
    return "Not drawn: the catalog's ratings leave the life open."
