"""One rule's checks on the returned candidates, with their margins, messages and remedies."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from selector.report import messages
from selector.report.answer import CheckResult, Side
from selector.report.plain_values import Shown, plain
from selector.screening.evaluation import Evaluation
from selector.screening.figures import Check, Gap
from selector.screening.rules import Rule

Results = Mapping[str, float | None]

_SEVERITY = {"fail": 0, "unknown": 1, "pass": 2}


class RuleReport:
    """A rule can have several checks: two sides of a window, or two ends of a tolerance."""

    def __init__(
        self, rule: Rule, checks: Sequence[tuple[Check, Evaluation]], shown: Shown
    ) -> None:
        self._rule = rule
        self._checks = checks
        self._shown = shown
        self._lacking: dict[tuple[int, int], tuple[list[str], str]] = {}

    def worst(self, results: Sequence[Results]) -> list[CheckResult | None]:
        """Each candidate's worst check, or None where the rule does not apply to it."""
        each = [list(self._results(check, unit, results)) for check, unit in self._checks]
        if len(each) == 1:
            return each[0]
        return [
            min(filter(None, own), key=_badness, default=None) for own in zip(*each, strict=True)
        ]

    def _results(self, check: Check, unit: Evaluation, results: Sequence[Results]) -> Iterator[Any]:
        rule, demand, capacity = self._rule, check.demand, check.capacity
        name, formula, symbol, words = (
            rule.name,
            rule.formula,
            rule.quantity.unit,
            check.words or rule.words,
        )
        scale, friction = rule.quantity.si_factor, 1.0 if unit.friction is None else unit.friction
        figures = [demand.value / scale, capacity.value / scale, check.ratio - 1, friction]
        truths = [check.applies, check.passes, check.fails, demand.is_exact, capacity.is_exact]
        numbers = self._shown.numbers(figures + truths)
        cells = zip(
            *plain(numbers[: len(figures)]), *(numbers[len(figures) :] != 0).tolist(), strict=True
        )
        for index, (asked, given, margin, factor, applies, passes, fails, *is_exact) in enumerate(
            cells
        ):
            if not applies or (check.is_optional and not passes and not fails):
                yield None
                continue
            result = {
                "rule": name,
                "status": "pass" if passes else "fail" if fails else "unknown",
                "demand": asked,
                "capacity": given,
                "unit": symbol,
                "margin": margin,
                "message": "",
                "formula": formula,
            }
            if passes:
                result["message"] = messages.comparison(
                    words, asked, given, symbol, True, *is_exact
                )
            elif not fails:
                result |= self._undecided(
                    index, asked if is_exact[0] else None, given if is_exact[1] else None
                )
            elif asked is None or (name == "life" and not given):
                result["message"], result["remedy"] = messages.STALLS
            else:
                result["message"] = messages.comparison(
                    words, asked, given, symbol, False, *is_exact
                )
                result["remedy"] = messages.remedy(
                    name, words, asked, given, symbol, results[index], all(is_exact)
                )
            if (passes or fails) and not all(is_exact):
                result["bounds"] = _bounds(passes, *is_exact)
            if unit.friction is not None:
                result["friction_factor"] = factor
            yield result

    def _undecided(
        self, index: int, demand: float | None, capacity: float | None
    ) -> dict[str, Any]:
        key = duty, known = self._shown.duties[index], self._known[index]
        if key not in self._lacking:
            gaps = [
                (gap.name, None if gap.speed is None else _of_duty(gap.speed, duty))
                for bit, gap in enumerate(self._gaps)
                if not known >> bit & 1
            ]
            self._lacking[key] = (
                list(dict.fromkeys(name for name, _ in gaps)),
                messages.lacking(tuple(gaps)),
            )
        missing, message = self._lacking[key]
        return {
            "demand": demand,
            "capacity": capacity,
            "margin": None,
            "message": message,
            "missing": missing.copy(),
        }

    @cached_property
    def _gaps(self) -> list[Gap]:
        """Both ends of a tolerance lack the same, so those of the first will do."""
        first_end = self._checks[0][1]
        checks = (c for c, unit in self._checks if unit is first_end and not c.is_optional)
        return [gap for check in checks for gap in check.demand.gaps + check.capacity.gaps]

    @cached_property
    def _known(self) -> list[int]:
        return self._shown.flags([gap.is_known for gap in self._gaps])


def _bounds(passes: bool, demand_is_exact: bool, capacity_is_exact: bool) -> dict[str, Side]:
    bounds: dict[str, Side] = {}
    if not demand_is_exact:
        bounds["demand"] = "at_most" if passes else "at_least"
    if not capacity_is_exact:
        bounds["capacity"] = "at_least" if passes else "at_most"
    return bounds


def _of_duty(speed: Any, duty: int) -> float:
    return speed if isinstance(speed, float) else float(speed[duty, 0])


def _badness(result: CheckResult) -> tuple[int, float]:
    return _SEVERITY[result["status"]], float("inf") if result["margin"] is None else result[
        "margin"
    ]
