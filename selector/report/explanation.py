"""Shows the working for the candidates that an answer returns, and for no others."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from selector.arrays import Floats, Number
from selector.products.ratings import Role
from selector.report import messages, notes
from selector.report.answer import Side, UnitResult
from selector.report.check_results import RuleReport
from selector.report.plain_values import Shown, by_cell, plain
from selector.report.unit_results import OF_EACH_CASE, RESULTS, ratings_used, results
from selector.request.brief import Brief
from selector.request.duty_maker import unit_gain
from selector.screening.figures import Figure
from selector.screening.rules import RULES
from selector.screening.trial import Trial

_IDENTITY = ("id", "maker", "series", "model", "family", "source", "note")
_KEYS = list(RESULTS)
_PLACES = {key: place for place, key in enumerate(RESULTS)}
# With this sign, a higher figure is the worse one.
_SIGNS = np.array([[1.0 if result.higher_is_worse else -1.0] for result in RESULTS.values()])
_SCALES = np.array([[result.si_factor] for result in RESULTS.values()])
_SHOWS_BOUND = np.array([[result.shows_bound] for result in RESULTS.values()])

Results = dict[str, float | None]
Bounds = dict[str, dict[Side, float]]


def explain(trial: Trial, role: Role, shown: Shown, briefs: Sequence[Brief]) -> list[UnitResult]:
    """One half of each shown candidate."""
    first = trial.ends[0][role]
    identities = zip(*(first.units[name][shown.mask].tolist() for name in _IDENTITY), strict=True)
    used = ratings_used(first)
    ratings = by_cell(list(used), shown.numbers(list(used.values())))
    ranges = np.array([_ranges(results(*halves), shown) for halves in trial.halves(role)])
    worked_out, bounds, bound_notes = _results(*_worst(ranges), shown)
    texts = dict(notes.unit_notes(first)) | bound_notes
    notes_of = cache(lambda flags: [text for bit, text in enumerate(texts) if flags >> bit & 1])
    by_rule = ((rule, trial.checks_of(role, rule)) for rule in RULES.values())
    reports = [RuleReport(rule, own, shown).worst(worked_out) for rule, own in by_rule if own]
    flags = shown.flags(list(texts.values()))
    explained: list[UnitResult] = [
        {
            "id": model_id,
            "maker": maker,
            "series": series,
            "model": model,
            "family": family,
            "source": source,
            "notes": ([note] if note else []) + notes_of(flags[index]),
            "ratings": ratings[index],
            "results": worked_out[index],
            "bounds": bounds[index],
            "checks": [check for report in reports if (check := report[index])],
        }
        for index, (model_id, maker, series, model, family, source, note) in enumerate(identities)
    ]
    is_power_off = first.units["is_power_off"][shown.mask].tolist()
    for unit, duty, lets_go in zip(explained, shown.duties, is_power_off, strict=True):
        notes.add_own_notes(unit, role, briefs[duty])
        if lets_go and first.case.is_running and briefs[duty].application.switching is None:
            briefs[duty].assume(messages.DC_SWITCHING)
    if first.duty.coupling_capacity is not None:
        _add_couplings(explained, trial, role, shown, briefs)
    if len(trial.cases[role]) > 1:
        _add_cases(explained, ranges, [duty.case.name for duty in trial.cases[role]])
    return explained


def _ranges(figures: dict[str, Figure], shown: Shown) -> Floats:
    """For each result and cell, its best and its worst end, signed. One not called for is −∞."""
    parts = []
    for key, figure in figures.items():
        sure, is_rising = figure.sure, RESULTS[key].higher_is_worse
        flags = (
            (figure.is_floor, sure.is_ceiling) if is_rising else (figure.is_ceiling, sure.is_floor)
        )
        parts += [figure.value, sure.value, *flags]
    numbers = shown.numbers(parts).reshape(len(figures), 2, 2, len(shown.duties))
    places = [_PLACES[key] for key in figures]
    ends = np.where(numbers[:, 1] != 0, numbers[:, 0], np.nan).swapaxes(0, 1)
    ranges = np.full((2, len(RESULTS), len(shown.duties)), -np.inf)
    ranges[:, places] = ends * (_SIGNS / _SCALES)[places]
    return ranges


def _worst(ranges: Floats) -> tuple[Floats, Floats]:
    """The best and worst end of the worst among several, each in its key's unit."""
    best, worst = np.fmax.reduce(ranges[:, 0]), np.maximum.reduce(ranges[:, 1])
    return best * _SIGNS, worst * _SIGNS


def _shown_values(best: Floats, worst: Floats) -> Floats:
    """A result known to lie between two ends takes the worse one."""
    one_end = np.where(_SHOWS_BOUND, np.where(np.isnan(worst), best, worst), np.nan)
    return np.where(np.isfinite(best) & np.isfinite(worst), worst, one_end)


def _results(
    best: Floats, worst: Floats, shown: Shown
) -> tuple[list[Results], list[Bounds], dict[str, Number]]:
    """Each candidate's results and bounds, and the notes on results that are themselves bounds."""
    values = _shown_values(best, worst)
    is_open = ~(np.abs(worst - best) <= 1e-12 * np.abs(worst))
    bounds: list[Bounds] = [{} for _ in shown.duties]
    for end, sign in ((best, 1.0), (worst, -1.0)):
        places = np.nonzero(is_open & np.isfinite(end))
        found = (*places, end[places], _SIGNS[places[0], 0] == sign)
        for key, index, value, at_least in zip(*(part.tolist() for part in found), strict=True):
            bounds[index].setdefault(_KEYS[key], {})["at_least" if at_least else "at_most"] = value
    is_bound = is_open & np.isfinite(values)
    bound_notes = {}
    for text, keys in (
        (messages.INVERSE_IS_BOUND, _SHOWS_BOUND),
        (messages.WORSE_END, ~_SHOWS_BOUND),
    ):
        bound_notes[text] = np.zeros(shown.mask.shape, dtype=bool)
        bound_notes[text][shown.mask] = (is_bound & keys).any(axis=0)
    return by_cell(_KEYS, values), bounds, bound_notes


def _add_cases(explained: list[UnitResult], ranges: Floats, names: list[str]) -> None:
    """Each load case's own results, at the worse end of the friction."""
    places = [_PLACES[key] for key in OF_EACH_CASE]
    tables = [
        plain(_shown_values(*_worst(ranges[index :: len(names)]))[places].T)
        for index in range(len(names))
    ]
    for index, unit in enumerate(explained):
        unit["cases"] = [
            {"name": name, "results": dict(zip(OF_EACH_CASE, table[index], strict=True))}
            for name, table in zip(names, tables, strict=True)
        ]


def _add_couplings(
    explained: list[UnitResult], trial: Trial, role: Role, shown: Shown, briefs: Sequence[Brief]
) -> None:
    """The check is of the weakest coupling; this gives the unit's torque in each."""
    greatest = trial.ends[-1][role].greatest_torque
    [torques] = plain(shown.numbers([np.where(greatest.is_exact, greatest.value, np.nan)]))
    for unit, duty, torque in zip(explained, shown.duties, torques, strict=True):
        unit["couplings"] = [
            {
                "stage": coupling.stage,
                "torque_nm": torque and torque * unit_gain(coupling, role),
                "capacity_nm": coupling.capacity,
            }
            for coupling in briefs[duty].drive.couplings
        ]
