"""The sentences that stand beside a verdict. Answers saved by earlier releases lack their keys."""

from collections.abc import Iterable, Sequence
from typing import Any

from selector.products.ratings import RATINGS
from selector.report.answer import Candidate, CheckResult, Need, Selection, UnitResult, halves
from selector.report.messages import exact_amount, is_of_the_request

_SUBJECT_OF = {
    **dict.fromkeys(("static_torque", "dynamic_torque", "slip_torque", "torque_window"), "torque"),
    **dict.fromkeys(("speed", "overspeed"), "speed"),
    "time": "time",
    "stop_distance": "stopping distance",
    "energy": "energy",
    **dict.fromkeys(("heat", "plate_temperature"), "heat"),
    "life": "life",
}
_PLAINLY = {"max_energy": "permitted energy per engagement", "built_into": "motor"}


def listed(words: Sequence[str]) -> str:
    """`a, b and c`."""
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def not_checked(selection: Selection) -> str | None:
    """ "Heat and life are not checked." """
    subjects = selection.get("unchecked")
    if not subjects:
        return None
    return f"{listed(subjects).capitalize()} {'is' if len(subjects) == 1 else 'are'} not checked."


def scope(selection: Selection, candidate: Candidate) -> str | None:
    """What a verdict covers, where the request leaves something unchecked."""
    rest = not_checked(selection)
    if rest is None or candidate["verdict"] != "pass":
        return rest
    rules = {check["rule"] for unit in halves(candidate).values() for check in unit["checks"]}
    subjects = dict.fromkeys(subject for rule, subject in _SUBJECT_OF.items() if rule in rules)
    passed = [subject for subject in subjects if subject not in selection["unchecked"]]
    return f"Pass on {listed(passed)}. {rest}" if passed else rest


def needs_of(unit: UnitResult) -> list[Need]:
    """The strictest of all its checks' needs, which pass together."""
    merged: dict[tuple[Any, ...], Any] = {}
    for check in unit["checks"]:
        each: Any = check.get("needs", ())
        for need in each:
            side = next(key for key in ("at_least", "at_most", "equals") if key in need)
            key = need["rating"], side, need.get("speed_rpm")
            known = merged.setdefault(key, need)
            if side != "equals" and (need[side] > known[side]) == (side == "at_least"):
                merged[key] = need
    return list(merged.values())


def advice(check: CheckResult) -> str:
    """What would make one check pass, or nothing."""
    needs = check.get("needs")
    return passes_if(needs, "It passes this") if needs else check.get("remedy", "")


def questions(unit: UnitResult) -> list[str]:
    """What would settle its unknown checks: one sentence for the maker, and any that remain."""
    if any(check["status"] == "fail" for check in unit["checks"]):
        return []
    needs = needs_of(unit)
    unsettled = [check for check in unit["checks"] if "missing" in check and not check.get("needs")]
    missing = dict.fromkeys(name for check in unsettled for name in check["missing"])
    fields = [name for name in missing if is_of_the_request(name)]
    asked = {need["rating"] for need in needs}
    ratings = [_named(n) for n in missing if not is_of_the_request(n) and n not in asked]
    found = [passes_if(needs, "So far it passes" if unsettled else "Passes")] if needs else []
    if fields:
        found.append(f"The request must also give {listed(fields)}.")
    if ratings:
        found.append(f"Ask the maker for {listed(ratings)}.")
    return found


def passes_if(needs: Iterable[Need], opening: str = "Passes") -> str:
    """
    >>> passes_if([{"rating": "max_speed", "at_least": 1450, "unit": "rpm"}])
    'Passes if its maximum speed is at least 1450 r/min.'
    """
    return f"{opening} if {listed([condition(need) for need in needs])}."


def condition(need: Need) -> str:
    if "equals" in need:
        return f"it brakes with the power off ({need['rating']} {need['equals']})"
    side, value = ("least", need["at_least"]) if "at_least" in need else ("most", need["at_most"])
    at = f" at {exact_amount(need['speed_rpm'], 'rpm')}" if "speed_rpm" in need else ""
    return f"{_named(need['rating'])}{at} is at {side} {exact_amount(value, need['unit'])}"


def _named(name: str) -> str:
    half, _, rating = name.rpartition(".")
    owner = f"the {half}'s" if half else "its"
    return f"{owner} {_label(rating)}"


def _label(name: str) -> str:
    label = _PLAINLY.get(name) or (RATINGS[name].label if name in RATINGS else name)
    label = label.replace(", ", " with ")
    return label[0].lower() + label[1:]


def supposition(unit: UnitResult) -> str | None:
    """Which of its figures the designer supposed."""
    figures = [
        f"{_label(name)} {_supposed_value(name, value)}"
        for name, value in unit.get("supposed", {}).items()
    ]
    return f"Supposed, and not from the catalog: {'; '.join(figures)}." if figures else None


def _supposed_value(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    unit = RATINGS[name].quantity.unit
    if not isinstance(value, list):
        return exact_amount(value, unit)
    return ", ".join(f"{exact_amount(y, unit)} at {exact_amount(x, 'rpm')}" for x, y in value)
