"""What the pages and the command line show alike of a selection's answer."""

from selector.report.answer import Candidate, CheckResult, Selection, UnitResult

# Rules that are met or not, and have no figures.
CONDITIONS = ("fail_safe", "service")
# No one load case governs these. Heat and life take the mean of both directions.
_OF_EVERY_CASE = (*CONDITIONS, "speed", "rate", "torque_ceiling", "heat", "life")


def ranked(answer: Selection) -> list[Candidate]:
    """The candidates, with a smaller unverified model moved up beside the first pass."""
    if not (smaller := answer.get("smaller_unverified")):
        return answer["candidates"]
    first, *others = answer["candidates"]
    return [first, smaller, *(other for other in others if other != smaller)]


def case_name(name: str) -> str:
    return name.replace("_", " ")


def governing_case(unit: UnitResult, check: CheckResult) -> str:
    """Empty where there is only one case, or none that governs."""
    is_told = "cases" in unit and check["rule"] not in _OF_EVERY_CASE
    return case_name(check["case"]) if is_told else ""
