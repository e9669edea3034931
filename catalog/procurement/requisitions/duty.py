"""Tells a supplier the duty of an unverified unit."""

from collections.abc import Iterator, Mapping
from typing import Any

from selector.quantities.numerals import significant
from selector.report.answer import Candidate, Selection, halves
from selector.request.demand import Demand


def duty_phrases(
    answer: Selection, request: Mapping[str, Any], candidate: Candidate, model_id: int
) -> Iterator[str]:
    """What the supplier must compare the missing ratings with."""
    for role, unit in halves(candidate).items():
        if unit["id"] != model_id:
            continue
        # Without a rating, a check's own demand may be unknown too. These figures never are.
        if conditions := ", ".join(_conditions(answer["demand"][role])):
            yield f"each {role} works with {conditions}"
        yield from _service(request, answer["demand"][role])
        for check in unit["checks"]:
            subject = f"{role} {check['rule'].replace('_', ' ')}"
            if check["status"] != "unknown":
                continue
            if check["demand"] is not None:
                yield f"{subject}: needs {significant(check['demand'])} {check['unit']}"
            elif (limit := check["capacity"]) is not None:
                yield f"{subject}: must stay within {significant(limit)} {check['unit']}"


def _conditions(demand: Demand) -> Iterator[str]:
    if speed := demand["speed_rpm"]:
        yield f"a speed of {significant(speed)} rpm"
    if inertia := demand["load_inertia_kgm2"]:
        yield f"a load inertia of {significant(inertia)} kg*m^2"
    if torque := demand["load_torque_nm"]:
        sense = "drives" if torque < 0 else "resists"
        yield f"a load torque of {significant(abs(torque))} N*m that {sense} the motion"
    if rate := demand["rate_per_min"]:
        yield f"a rate of {significant(rate)}/min"


def _service(request: Mapping[str, Any], demand: Demand) -> Iterator[str]:
    """What decides which of the maker's ratings apply."""
    if request.get("engagement") == "at_rest":
        yield "it engages only at rest"
    elif (request.get("duty") or {}).get("service") == "holding":
        stops = significant(demand["life_cycles"] or 1)
        yield f"it holds at rest, and stops the load only in an emergency ({stops} in its life)"
    if request.get("orientation") == "vertical":
        yield "its shaft is vertical"
    if request.get("switching") == "ac":
        yield "it is switched on the AC side"
