"""Puts the halves of the chosen candidates together, with their verdicts, needs and costs."""

from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from selector.products.ratings import Role
from selector.report import sentences
from selector.report.answer import Candidate, CheckResult, UnitResult, halves
from selector.report.explanation import explain
from selector.report.needs.settling import add_needs
from selector.report.plain_values import Shown, plain
from selector.request.brief import Brief
from selector.request.demand import sizing_torque
from selector.screening.costs import Costs, Quotes
from selector.screening.trial import Trial

_MARGIN: Callable[[CheckResult], float] = itemgetter("margin")


def candidates_of(trial: Trial, shown: Shown, briefs: Sequence[Brief]) -> list[list[Candidate]]:
    """For each duty of a full trial, its shown candidates."""
    sides = [explain(trial, role, shown, briefs) for role in trial.duties]
    explained: list[list[Candidate]] = [[] for _ in briefs]
    for row, oversize, *units in zip(
        shown.duties, _oversizes(trial, shown, briefs), *sides, strict=True
    ):
        explained[row].append(_candidate(dict(zip(trial.duties, units, strict=True)), oversize))
    add_needs(trial, explained)
    return explained


def _oversizes(trial: Trial, shown: Shown, briefs: Sequence[Brief]) -> list[float | None]:
    """Rated torque over the demand, for the half that has more to spare."""
    ratios = []
    for role, view in trial.views.items():
        torques = [[sizing_torque(brief.demands[role])] for brief in briefs]
        ratios.append(view["size"] / np.array(torques))
    oversizes: list[float | None] = plain(np.fmax.reduce(shown.numbers(ratios)))
    return oversizes


def _margin(check: CheckResult) -> float:
    """A condition that is not met misses by everything."""
    return -1.0 if check["margin"] is None else check["margin"]


def _candidate(units: dict[Role, UnitResult], oversize: float | None) -> Candidate:
    failed, decided, is_open = [], [], False
    for unit in units.values():
        for check in unit["checks"]:
            status = check["status"]
            if status == "fail":
                failed.append(check)
            elif status == "unknown":
                is_open = True
            elif check["margin"] is not None and "bounds" not in check:
                decided.append(check)
    limiting = min(failed, key=_margin) if failed else min(decided, key=_MARGIN, default=None)
    lives: list[Any] = [unit["results"]["life_cycles"] for unit in units.values()]
    candidate: Candidate = {
        "rank": 1,
        "verdict": "fail" if failed else "unverified" if is_open else "pass",
        "limiting_rule": limiting["rule"] if limiting else None,
        "margin": limiting["margin"] if limiting else None,
        "life_cycles": None if None in lives else min(lives),
        "oversize": oversize,
    }
    for role, unit in units.items():
        candidate[role] = unit
    return candidate


def mark_supposed(
    candidates: Sequence[Candidate],
    supposed: Mapping[tuple[int, Role], dict[str, Any]],
    brief: Brief,
) -> None:
    """A pair's verdict, or half of a combined unit, can rest on the other half's figures."""
    for candidate in candidates:
        for role, unit in halves(candidate).items():
            twin = supposed.get((unit["id"], "brake" if role == "clutch" else "clutch"), {})
            carried = {name: value for name, value in twin.items() if name.startswith("inertia")}
            if figures := supposed.get((unit["id"], role)) or carried:
                unit["supposed"] = figures
                unit["notes"].append(sentence := sentences.supposition(unit) or "")
                brief.warn(f"{unit['maker']} {unit['model']}: {sentence}")


def add_costs(
    candidates: list[Candidate], brief: Brief, quotes: Quotes, trial: Trial, row: int
) -> None:
    costs = Costs(quotes, {role: view["id"][row] for role, view in trial.views.items()})
    prices, quantity = costs.price(), brief.application.pieces
    lifetimes = np.full_like(prices, np.nan)
    if brief.service_cycles:
        lives = {role: trial.sure_life(role)[row] for role in trial.views}
        lifetimes = costs.lifetime(lives, brief.service_cycles)
    amounts: Any = np.round([prices, prices * quantity, lifetimes * quantity, costs.lead_time()], 4)
    for candidate, (each, total, lifetime, days) in zip(candidates, plain(amounts.T), strict=False):
        candidate["cost"] = {
            "currency": quotes.currency,
            "quantity": quantity,
            "each": each,
            "total": total,
            "lifetime": lifetime,
            "lead_time_days": days,
        }
        for unit in halves(candidate).values():
            unit["offer"] = quotes.offer(unit["id"])
