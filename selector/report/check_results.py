"""One rule's checks on the returned candidates, with their margins, messages and remedies."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from selector.arrays import Number, Truth
from selector.lazy import cached_property
from selector.report import messages
from selector.report.answer import CheckResult, Side
from selector.report.plain_values import Shown, plain
from selector.screening.evaluation import Evaluation
from selector.screening.figures import Check, Gap, both
from selector.screening.rules import Rule

Results = Mapping[str, float | None]

_FAIL, _UNKNOWN, _PASS, _LEFT_OUT = range(4)
_OF_THE_MOTION = ("time", "cycle", "stop_distance", "overspeed", "energy", "heat", "life")


class RuleReport:
    """A rule can have several checks: sides of a window, ends of a tolerance, and load cases."""

    def __init__(
        self, rule: Rule, checks: Sequence[tuple[Check, Evaluation]], shown: Shown
    ) -> None:
        self._rule = rule
        self._checks = checks
        self._shown = shown
        self._lacking: dict[tuple[int, int], tuple[list[str], str]] = {}

    def worst(self, results: Sequence[Results]) -> list[CheckResult | None]:
        """Each candidate's worst check, or None where the rule does not apply to it."""
        each = [self._numbers(check, unit) for check, unit in self._checks]
        numbers, governing = each[0], [0] * len(results)
        if len(each) > 1:
            stacked = np.array(each)
            # A tie goes to the first, and rounding noise does not break it.
            margins = np.nan_to_num(stacked[:, 2], nan=np.inf).astype(np.float32)
            order = np.lexsort((margins, stacked[:, 4]), axis=0)[0]
            numbers, governing = stacked[order, :, np.arange(len(order))].T, order.tolist()
        blanks = [self._blank(check, unit) for check, unit in self._checks]
        figures = plain(numbers[:4])
        cells = zip(governing, *figures, *numbers[4:].astype(int).tolist(), strict=True)
        one_unit = blanks[0][0]["unit"]
        demands, capacities = (messages.amounts(each, one_unit) for each in figures[:2])
        found: list[Any] = [None] * len(results)
        for index, cell in enumerate(cells):
            which, asked, given, margin, friction, status, asked_is_exact, given_is_exact = cell
            if status == _LEFT_OUT:
                continue
            blank, words = blanks[which]
            result = found[index] = blank.copy()
            result["demand"], result["capacity"], result["margin"] = asked, given, margin
            if "friction_factor" in blank:
                result["friction_factor"] = friction
            is_plain = status == _PASS and asked_is_exact and given_is_exact
            if is_plain and one_unit and blank["unit"] == one_unit:
                result["message"] = f"{words[0]} {demands[index]}; {words[1]} {capacities[index]}."
            else:
                is_exact = [asked_is_exact, given_is_exact]
                result |= self._outcome(index, result, words, status, is_exact, results[index])
        return found

    def _outcome(
        self,
        index: int,
        result: Mapping[str, Any],
        words: Sequence[str],
        status: int,
        is_exact: list[Any],
        results: Results,
    ) -> dict[str, Any]:
        """Of any check but a pass on exact figures."""
        if status == _UNKNOWN:
            return self._undecided(index, result, is_exact)
        said: dict[str, Any]
        if not result["unit"]:
            said = _of_a_condition(words, status)
        elif status == _PASS:
            figures = words, result["demand"], result["capacity"], result["unit"]
            said = {"message": messages.comparison(*figures, True, *is_exact)}
        else:
            said = self._miss(index, result, words, is_exact, results)
        return said if all(is_exact) else said | {"bounds": _bounds(status == _PASS, *is_exact)}

    def _blank(self, check: Check, unit: Evaluation) -> tuple[dict[str, Any], Sequence[str]]:
        """A passed check without its figures, and its words."""
        rule = self._rule
        blank = {
            "rule": rule.name,
            "status": "pass",
            "demand": None,
            "capacity": None,
            "unit": (check.quantity or rule.quantity).unit,
            "margin": None,
            "message": "",
            "formula": check.formula or rule.formula,
            "case": unit.case.name,
        }
        return blank | (
            {} if unit.friction is None else {"friction_factor": 1.0}
        ), check.words or rule.words

    def _numbers(self, check: Check, unit: Evaluation) -> Number:
        """Demand, capacity, margin, friction, status, and whether the first two are exact."""
        demand, capacity, passes = check.demand, check.capacity, check.passes
        figures = [demand.value, capacity.value, check.ratio]
        if check.has_two_bounds:
            sure = (demand.sure.value, capacity.sure.value, check.sure_ratio)
            figures = [np.where(passes, *pair) for pair in zip(sure, figures, strict=True)]
        undecided = _LEFT_OUT if check.is_optional else _UNKNOWN
        status = np.where(passes, _PASS, np.where(check.fails, _FAIL, undecided))
        if check.applies is not True:
            status = np.where(check.applies, status, _LEFT_OUT)
        friction = 1.0 if unit.friction is None else unit.friction
        numbers = self._shown.numbers(
            [*figures, friction, status, demand.is_exact, capacity.is_exact]
        )
        numbers[:2] /= (check.quantity or self._rule.quantity).si_factor
        numbers[2] -= 1
        return numbers

    def _miss(
        self,
        index: int,
        result: Mapping[str, Any],
        words: Sequence[str],
        is_exact: list[Any],
        results: Results,
    ) -> dict[str, str]:
        name, figures = (
            self._rule.name,
            (words, result["demand"], result["capacity"], result["unit"]),
        )
        if result["demand"] is None or (name == "life" and not result["capacity"]):
            return {"status": "fail", "message": messages.STALLS[0], "remedy": messages.STALLS[1]}
        if all(is_exact) or name not in _OF_THE_MOTION or not self._has_curve[index]:
            message = messages.comparison(*figures, False, *is_exact)
        else:
            # On a curve the true motion can be better than the makers' formula, which is no floor.
            message = messages.by_formula(messages.comparison(*figures, False, True, True))
        remedy = messages.remedy(name, *figures, results, all(is_exact))
        return {"status": "fail", "message": message, "remedy": remedy}

    @cached_property
    def _has_curve(self) -> list[int]:
        views = self._checks[0][1].views.values()
        return self._shown.flags([view["slipping_is_curve"] for view in views])

    def _undecided(
        self, index: int, result: Mapping[str, Any], is_exact: list[Any]
    ) -> dict[str, Any]:
        gaps, flags = self._gaps
        key = duty, lacks = self._shown.duties[index], flags[index]
        if key not in self._lacking:
            named = [
                (
                    f"{gap.name} {gap.where}".rstrip(),
                    None if gap.speed is None else _of_duty(gap.speed, duty),
                    gap.name,
                )
                for bit, gap in enumerate(gaps)
                if lacks >> bit & 1
            ]
            self._lacking[key] = (
                list(dict.fromkeys(name for *_, name in named)),
                messages.lacking(tuple(each[:2] for each in named)),
            )
        missing, message = self._lacking[key]
        return {
            "status": "unknown",
            "demand": result["demand"] if is_exact[0] and result["unit"] else None,
            "capacity": result["capacity"] if is_exact[1] and result["unit"] else None,
            "margin": None,
            "message": message,
            "missing": missing.copy(),
        }

    @cached_property
    def _gaps(self) -> tuple[list[Gap], list[int]]:
        """What the open checks lack, and a bit for each of those in each cell."""
        gaps: dict[tuple[Any, ...], Gap] = {}
        lacks: dict[tuple[Any, ...], Truth] = {}
        for check, _ in self._checks:
            is_open = both(check.applies, ~(check.passes | check.fails))
            for gap in () if check.is_optional else check.demand.gaps + check.capacity.gaps:
                speed = None if gap.speed is None else np.asarray(gap.speed).tobytes()
                gaps[key := (gap.name, gap.where, speed)] = gap
                # For truth values, `a > b` is "a and not b".
                lacks[key] = (is_open > gap.is_known) | lacks.get(key, False)
        return list(gaps.values()), self._shown.flags(list(lacks.values()))


def _of_a_condition(words: Sequence[str], status: int) -> dict[str, Any]:
    said = (
        {"message": words[0]}
        if status == _PASS
        else {"status": "fail", "message": words[1], "remedy": words[2]}
    )
    return {"demand": None, "capacity": None, "margin": None, **said}


def _bounds(passes: bool, demand_is_exact: bool, capacity_is_exact: bool) -> dict[str, Side]:
    bounds: dict[str, Side] = {}
    if not demand_is_exact:
        bounds["demand"] = "at_most" if passes else "at_least"
    if not capacity_is_exact:
        bounds["capacity"] = "at_least" if passes else "at_most"
    return bounds


def _of_duty(speed: Any, duty: int) -> float:
    return speed if isinstance(speed, float) else float(speed[duty, 0])
