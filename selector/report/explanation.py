"""Shows the working for the candidates that an answer returns, and for no others."""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from typing import Any

import numpy as np

from selector.arrays import Number
from selector.products.ratings import Role
from selector.report import messages
from selector.report.answer import Side, UnitResult
from selector.report.check_results import RuleReport
from selector.report.plain_values import Shown, plain
from selector.report.unit_results import RESULTS, ratings_used, results
from selector.request.brief import Brief
from selector.screening.evaluation import Evaluation
from selector.screening.figures import Check, Figure
from selector.screening.rules import Rule
from selector.screening.trial import Trial

_IDENTITY = ("id", "maker", "series", "model", "family", "source", "note")

Results = dict[str, float | None]
Bounds = dict[str, dict[Side, float]]


def explain(trial: Trial, role: Role, shown: Shown, briefs: Sequence[Brief]) -> list[UnitResult]:
    """One half of each shown candidate."""
    ends = [end[role] for end in trial.ends]
    identities = zip(*(ends[0].units[name][shown.mask].tolist() for name in _IDENTITY), strict=True)
    used = ratings_used(ends[0])
    ratings = plain(shown.numbers(list(used.values())).T)
    worked_out, bounds, rests_on_bound = _results(
        _worse_ends([results(*halves) for halves in trial.halves(role)]), shown
    )
    notes = dict(_notes(ends[0])) | {messages.INVERSE_IS_BOUND: rests_on_bound}
    notes_of = cache(lambda flags: [text for bit, text in enumerate(notes) if flags >> bit & 1])
    by_rule: dict[Rule, list[tuple[Check, Evaluation]]] = {}
    for rule, check, end in trial.checks(role):
        by_rule.setdefault(rule, []).append((check, end))
    checks = zip(
        *(RuleReport(*item, shown).worst(worked_out) for item in by_rule.items()), strict=True
    )
    flags = shown.flags(list(notes.values()))
    explained: list[UnitResult] = [
        {
            "id": model_id,
            "maker": maker,
            "series": series,
            "model": model,
            "family": family,
            "source": source,
            "notes": ([note] if note else []) + notes_of(flags[index]),
            "ratings": dict(zip(used, ratings[index], strict=True)),
            "results": worked_out[index],
            "bounds": bounds[index],
            "checks": list(filter(None, next(checks))),
        }
        for index, (model_id, maker, series, model, family, source, note) in enumerate(identities)
    ]
    if ends[0].duty.coupling_capacity is not None:
        for unit, duty in zip(explained, shown.duties, strict=True):
            _add_couplings(unit, briefs[duty], role)
    return explained


def _results(
    figures: dict[str, Figure], shown: Shown
) -> tuple[list[Results], list[Bounds], Number]:
    """Each candidate's results and bounds, and where a result is itself a bound."""
    not_called_for = Figure(np.nan)
    parts = [part for key in RESULTS for part in figures.get(key, not_called_for)[:3]]
    numbers = shown.numbers(parts)
    values, is_floor, is_ceiling = numbers[::3], numbers[1::3] != 0, numbers[2::3] != 0
    shows_bound = np.array([[result.shows_bound] for result in RESULTS.values()])
    rows = plain(values.T, ((is_floor & is_ceiling) | shows_bound).T)
    is_bound = (is_floor != is_ceiling) & np.isfinite(values)
    keys, places = list(RESULTS), np.nonzero(is_bound)
    bounds: list[Bounds] = [{} for _ in rows]
    found = (*places, values[places], is_floor[places])
    for key, index, value, at_least in zip(*(part.tolist() for part in found), strict=True):
        bounds[index][keys[key]] = {"at_least" if at_least else "at_most": value}
    rests_on_bound = np.zeros(shown.mask.shape, dtype=bool)
    rests_on_bound[shown.mask] = (is_bound & shows_bound).any(axis=0)
    return [dict(zip(keys, row, strict=True)) for row in rows], bounds, rests_on_bound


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
        yield messages.DYNAMIC_STANDS_IN, stands_in & ~is_band
    yield messages.TORQUE_FROM_PLATES, view["torque_is_from_plates"]
    yield messages.NO_DERATING, view["is_tooth"] & ~view["has_torque_derating"]
    yield messages.NO_DEAD_END_CAP, is_band & ~view.known("dead_end_force")
    used = ["torque_derating", "dynamic_torque", "heat_dissipation"][: 3 if case.is_running else 1]
    for name in used:
        is_constant = view[f"has_{name}"] & ~view[f"{name}_is_curve"]
        yield messages.CONSTANT.format(name.replace("_", " ")), is_constant
    if not case.is_running:
        return
    if not case.inertia_includes_unit and not case.is_limiter:
        yield messages.COMBINED, view["is_combined"]
    if unit.role == "brake" and case.opposition > 0:
        run_up = unit.run_up_speed
        is_past_curve = run_up.value > view["top_dynamic_torque_speed"]
        yield (
            messages.RUNS_PAST_CURVE,
            is_past_curve & run_up.is_floor & unit.dynamic_torque.is_floor,
        )
    if unit.duty.carried_torque is not None and unit.duty.slip_torque is not None:
        yield messages.BAND_HAS_OWN_SETTING, is_band
    has_no_limit = ~view.known("max_energy") & ~is_wet
    if unit.duty.rate is None:
        yield messages.NO_THERMAL_CHECK, has_no_limit
    else:
        yield messages.NO_ENERGY_LIMIT, has_no_limit
        if not case.is_limiter:
            yield messages.NO_CYCLE_CHECK, np.logical_not(unit.time.is_ceiling)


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
