"""Shows the working for the candidates that an answer returns, and for no others."""

import math
from collections.abc import Iterator, Mapping
from functools import reduce
from typing import Any, Literal, NamedTuple

import numpy as np

from selector import wording
from selector.answer import CheckResult, CheckStatus, Side, UnitResult
from selector.arrays import Number
from selector.duty import Brief
from selector.evaluation import Evaluation
from selector.figures import Check, Figure
from selector.ratings import Role
from selector.results import RESULTS, ratings_used, results
from selector.rules import Rule
from selector.trial import Trial

_IDENTITY = ("id", "maker", "series", "model", "family", "source", "note")
_SEVERITY = {"fail": 0, "unknown": 1, "pass": 2}
_FAILS, _PASSES, _APPLIES, _DEMAND_IS_EXACT, _CAPACITY_IS_EXACT = range(3, 8)

Place = tuple[int, int]


def plain(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _layers(shape: tuple[int, ...], arrays: list[Number]) -> list[list[list[float]]]:
    """Plain lists by duty, candidate and array: Python reads these far faster than numpy cells."""
    layers = np.empty((*shape, len(arrays)))
    for index, array in enumerate(arrays):
        layers[..., index] = array
    listed: list[list[list[float]]] = layers.tolist()
    return listed


class _Checked(NamedTuple):
    rule: Rule
    check: Check
    unit: Evaluation
    cells: list[list[list[float]]]


class Half:
    """One role of the returned candidates, ready to be put into words."""

    def __init__(self, trial: Trial, role: Role) -> None:
        self._shape = trial.shape
        ends = [end[role] for end in trial.ends]
        unit = self._unit = ends[0]
        self._identity = [unit.units[name].tolist() for name in _IDENTITY]
        ratings = ratings_used(unit)
        self._rating_keys = list(ratings)
        self._ratings = _layers(self._shape, list(ratings.values()))
        figures = _worse_ends([results(end) for end in ends])
        self._result_keys = list(figures)
        self._results = _layers(self._shape, [part for f in figures.values() for part in f[:3]])
        notes = dict(_notes(unit))
        self._note_texts = list(notes)
        self._notes = _layers(self._shape, list(notes.values()))
        self._checks = [
            _Checked(rule, check, end, self._check_cells(rule, check))
            for rule, check, end in trial.checks(role)
        ]
        self._gap_cells: dict[int, list[list[list[float]]]] = {}

    def _check_cells(self, rule: Rule, check: Check) -> list[list[list[float]]]:
        demand, capacity, scale = check.demand, check.capacity, rule.quantity.si_factor
        values = [demand.value / scale, capacity.value / scale, check.ratio]
        flags = [check.fails, check.passes, check.applies, demand.is_exact, capacity.is_exact]
        return _layers(self._shape, values + flags)

    def explain(self, place: Place, brief: Brief) -> UnitResult:
        row, column = place
        model_id, maker, series, model, family, source, note = (
            values[row][column] for values in self._identity
        )
        worked_out, bounds = self._worked_out(place)
        flags = zip(self._note_texts, self._notes[row][column], strict=True)
        notes = [note] if note else []
        notes += [text for text, applies in flags if applies]
        if any(RESULTS[key].shows_bound for key in bounds):
            notes.append(wording.INVERSE_IS_BOUND)
        ratings = map(plain, self._ratings[row][column])
        explained: UnitResult = {
            "id": model_id,
            "maker": maker,
            "series": series,
            "model": model,
            "family": family,
            "source": source,
            "notes": notes,
            "ratings": dict(zip(self._rating_keys, ratings, strict=True)),
            "results": worked_out,
            "bounds": bounds,
            "checks": self._check_results(place, worked_out),
        }
        if brief.drive.couplings:
            _add_couplings(explained, brief, self._unit.role)
        return explained

    def _worked_out(
        self, place: Place
    ) -> tuple[dict[str, float | None], dict[str, dict[Side, float]]]:
        worked_out: dict[str, float | None] = dict.fromkeys(RESULTS)
        bounds: dict[str, dict[Side, float]] = {}
        cells = iter(self._results[place[0]][place[1]])
        for key, value, is_floor, is_ceiling in zip(
            self._result_keys, cells, cells, cells, strict=True
        ):
            if not math.isfinite(value):
                continue
            if (is_floor and is_ceiling) or RESULTS[key].shows_bound:
                worked_out[key] = value
            if is_floor != is_ceiling:
                bounds[key] = {"at_least" if is_floor else "at_most": value}
        return worked_out, bounds

    def _check_results(
        self, place: Place, worked_out: Mapping[str, float | None]
    ) -> list[CheckResult]:
        """One for each rule: the worst of its checks over both ends of the tolerance."""
        worst: dict[str, tuple[tuple[int, float], CheckStatus, _Checked]] = {}
        for checked in self._checks:
            cells = checked.cells[place[0]][place[1]]
            status: CheckStatus = (
                "fail" if cells[_FAILS] else "pass" if cells[_PASSES] else "unknown"
            )
            if not cells[_APPLIES] or (status == "unknown" and checked.check.is_optional):
                continue
            badness, name = (_SEVERITY[status], cells[2]), checked.rule.name
            if name not in worst or badness < worst[name][0]:
                worst[name] = badness, status, checked
        return [
            self._check_result(place, checked, status, worked_out)
            for _, status, checked in worst.values()
        ]

    def _check_result(
        self,
        place: Place,
        checked: _Checked,
        status: CheckStatus,
        worked_out: Mapping[str, float | None],
    ) -> CheckResult:
        rule, unit = checked.rule, checked.rule.quantity.unit
        cells = checked.cells[place[0]][place[1]]
        is_exact = cells[_DEMAND_IS_EXACT], cells[_CAPACITY_IS_EXACT]
        is_decided = status != "unknown"
        result: CheckResult = {
            "rule": rule.name,
            "status": status,
            "demand": plain(cells[0]) if is_decided or is_exact[0] else None,
            "capacity": plain(cells[1]) if is_decided or is_exact[1] else None,
            "unit": unit,
            "margin": plain(cells[2] - 1) if is_decided else None,
            "message": "",
            "formula": rule.formula,
        }
        if checked.unit.friction is not None:
            result["friction_factor"] = float(checked.unit.friction[place[0], 0])
        if is_decided and not all(is_exact):
            result["bounds"] = _bounds(status, *is_exact)
        if not is_decided:
            alike = (other.check for other in self._checks if other.rule is rule)
            gaps = [gap for check in alike for gap in self._gaps(place, check)]
            result["missing"] = list(dict.fromkeys(name for name, _ in gaps))
            result["message"] = wording.lacking(gaps)
        elif result["demand"] is None or (rule.name == "life" and not result["capacity"]):
            result["message"] = "The unit cannot overcome the load, and slips without end."
            result["remedy"] = "It needs a load torque below its dynamic torque."
        else:
            words = checked.check.words or rule.words
            sides = ("at least ", "at most ") if status == "fail" else ("at most ", "at least ")
            result["message"] = wording.comparison(
                words,
                wording.amount(cells[0], unit, "" if is_exact[0] else sides[0]),
                wording.amount(cells[1], unit, "" if is_exact[1] else sides[1]),
            )
            if status == "fail":
                amounts = wording.amount(cells[0], unit), wording.amount(cells[1], unit)
                is_bound = not all(is_exact)
                result["remedy"] = wording.remedy(rule.name, words, *amounts, worked_out, is_bound)
        return result

    def _gaps(self, place: Place, check: Check) -> list[tuple[str, float | None]]:
        gaps = check.demand.gaps + check.capacity.gaps
        if id(check) not in self._gap_cells:
            speeds = [np.nan if gap.speed is None else gap.speed for gap in gaps]
            self._gap_cells[id(check)] = _layers(
                self._shape, [gap.is_known for gap in gaps] + speeds
            )
        cells = self._gap_cells[id(check)][place[0]][place[1]]
        return [
            (gap.name, plain(cells[len(gaps) + index]))
            for index, gap in enumerate(gaps)
            if not cells[index]
        ]


def _bounds(
    status: CheckStatus, is_demand_exact: float, is_capacity_exact: float
) -> dict[Literal["demand", "capacity"], Side]:
    """A bound decides only where the truth lies further on the verdict's side."""
    bounds: dict[Literal["demand", "capacity"], Side] = {}
    if not is_demand_exact:
        bounds["demand"] = "at_least" if status == "fail" else "at_most"
    if not is_capacity_exact:
        bounds["capacity"] = "at_most" if status == "fail" else "at_least"
    return bounds


def _worse_ends(ends: list[dict[str, Figure]]) -> dict[str, Figure]:
    """Each result at its own worse end of the friction tolerance, in its key's unit."""
    worse = {}
    for key, figure in ends[0].items():
        pick: Any = np.maximum if RESULTS[key].higher_is_worse else np.minimum
        value = reduce(pick, (end[key].value for end in ends))
        worse[key] = figure._replace(value=value / RESULTS[key].si_factor)
    return worse


def _notes(unit: Evaluation) -> Iterator[tuple[str, Number]]:
    """Each note, and the units that it applies to."""
    view, case = unit.units, unit.case
    is_band, is_wet = view["is_band"], view["is_wet_multi_plate"]
    if unit.duty.static_torque is not None or case.is_limiter:
        stands_in = view.known("rated_torque") & ~view.known("static_torque")
        yield wording.DYNAMIC_STANDS_IN, stands_in & ~is_band
    yield wording.TORQUE_FROM_PLATES, view["torque_is_from_plates"]
    yield wording.NO_DERATING, view["is_tooth"] & ~view["has_torque_derating"]
    yield wording.NO_DEAD_END_CAP, is_band & ~view.known("dead_end_force")
    used = ["torque_derating", "dynamic_torque", "heat_dissipation"][: 3 if case.is_running else 1]
    for name in used:
        is_constant = view[f"has_{name}"] & ~view[f"{name}_is_curve"]
        yield wording.CONSTANT.format(name.replace("_", " ")), is_constant
    if not case.is_running:
        return
    if not case.inertia_includes_unit and not case.is_limiter:
        yield wording.COMBINED, view["is_combined"]
    has_no_limit = ~view.known("max_energy") & ~is_wet
    if unit.duty.rate is None:
        yield wording.NO_THERMAL_CHECK, has_no_limit
    else:
        yield wording.NO_ENERGY_LIMIT, has_no_limit
        if not case.is_limiter:
            yield wording.NO_CYCLE_CHECK, np.logical_not(unit.time.is_ceiling)


def _add_couplings(explained: UnitResult, brief: Brief, role: Role) -> None:
    """The check is of the weakest coupling; this gives the torque in each."""
    checked = next(c["demand"] for c in explained["checks"] if c["rule"] == "coupling_torque")
    at_unit = checked and checked / (brief.duties[role].coupling_gain or 1.0)
    explained["couplings"] = [
        {
            "stage": coupling.stage,
            "torque_nm": at_unit and at_unit * coupling.torque_gain,
            "capacity_nm": coupling.capacity,
        }
        for coupling in brief.drive.couplings
    ]
