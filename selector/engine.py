"""Selection: every candidate is screened as arrays, and only those returned are explained."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import numpy as np

from selector.arrays import Indices, Mask
from selector.collector import collector_paused
from selector.errors import Fault, InputError
from selector.products.ratings import Role
from selector.products.table import CatalogTable, Pool
from selector.quantities.fields import read
from selector.report.answer import Candidate, Counts, Selection, UnitResult, halves
from selector.report.explanation import explain
from selector.report.plain_values import Shown, plain
from selector.request.application import Application
from selector.request.brief import Brief
from selector.request.duty import Duty, stack
from selector.screening.costs import Costs, Quotes
from selector.screening.evaluation import CurveCache
from selector.screening.figures import both
from selector.screening.filters import wanted
from selector.screening.ranking import Ranker
from selector.screening.trial import Trial

Quoter = Callable[[Application], Quotes]

# Duties are stacked until a trial has about this many cells, which still fit the CPU's cache.
_CELLS = 50_000
_MOST_STACKED = 200

# Missing ratings are NaN and a stalled load is infinite; both are meant.
_quietly = np.errstate(all="ignore")


@dataclass
class Job:
    """One application on its way through the engine."""

    brief: Brief
    quotes: Quotes | None = None

    def costs(self, pool: Pool) -> Costs | None:
        if self.quotes is None:
            return None
        return Costs(self.quotes, {role: view["id"] for role, view in pool.views.items()})


@dataclass(frozen=True)
class Verdicts:
    """Where each of the wanted candidates passes, is unverified, or fails."""

    passed: Mask
    unverified: Mask
    failed: Mask


def select(
    application: Application | Mapping[str, Any], table: CatalogTable, quoter: Quoter | None = None
) -> Selection:
    """Rank the table's models for an application, or raise InputError. `quoter` gives prices."""
    return _answer([prepare(application, quoter)], table)[0]


@collector_paused()
def select_many(
    applications: Sequence[object], table: CatalogTable, quoter: Quoter | None = None
) -> list[Selection | InputError]:
    """Answer each application as `select` would, in order. A bad one gets its own error."""
    prepared = prepare_many(applications, quoter)
    jobs = {index: job for index, job in enumerate(prepared) if isinstance(job, Job)}
    answers: dict[int, Selection] = {}
    for indices in stacks(jobs, table):
        answers.update(zip(indices, _answer([jobs[i] for i in indices], table), strict=True))
    return [answers[i] if isinstance(job, Job) else job for i, job in enumerate(prepared)]


def explain_chosen(
    jobs: Mapping[int, Job], positions: Mapping[int, int], table: CatalogTable
) -> dict[int, Candidate]:
    """The working of one given candidate for each job, by its position in the job's pool."""
    explained: dict[int, Candidate] = {}
    for indices in stacks({index: jobs[index] for index in positions}, table):
        chosen = [np.array([positions[index]]) for index in indices]
        pool, duties = _stacked(own := [jobs[index] for index in indices], table)
        for index, [candidate] in zip(
            indices, _explain(own, pool, duties, chosen, {}), strict=True
        ):
            explained[index] = candidate
    return explained


def prepare_many(applications: Sequence[object], quoter: Quoter | None) -> list[Job | InputError]:
    """An InputError among the applications stands for one that could not be read."""
    prepared: list[Job | InputError] = []
    for given in applications:
        try:
            prepared.append(given if isinstance(given, InputError) else prepare(given, quoter))
        except InputError as error:
            prepared.append(error)
    return prepared


def prepare(given: object, quoter: Quoter | None = None) -> Job:
    application = given if isinstance(given, Application) else read(Application, given)
    if application.needs_prices and quoter is None:
        field = "rank_by" if application.rank_by in ("price", "lifetime_cost") else "filter"
        raise InputError(Fault(field, "This needs prices, which take a token or signing in."))
    job = Job(Brief(application), quoter(application) if quoter else None)
    job.brief.assumptions += job.quotes.assumptions if job.quotes else ()
    return job


def stacks(jobs: Mapping[int, Job], table: CatalogTable) -> Iterator[list[int]]:
    """The jobs that take the same formulas, in lots that are evaluated together."""
    kinds: dict[Hashable, list[int]] = {}
    for index, job in jobs.items():
        kinds.setdefault(tuple(duty.kind for duty in job.brief.duties.values()), []).append(index)
    for indices in kinds.values():
        pool = table.pools[jobs[indices[0]].brief.application.roles]
        size = min(max(_CELLS // max(pool.count, 1), 1), _MOST_STACKED)
        for start in range(0, len(indices), size):
            yield indices[start : start + size]


def _stacked(jobs: Sequence[Job], table: CatalogTable) -> tuple[Pool, dict[Role, Duty]]:
    roles = jobs[0].brief.application.roles
    duties = {role: stack([job.brief.duties[role] for job in jobs]) for role in roles}
    return table.pools[roles], duties


@_quietly
def screen(
    jobs: Sequence[Job], table: CatalogTable, curves: CurveCache
) -> tuple[Ranker, list[Verdicts]]:
    """Put the whole pool through the rules, for jobs of one kind."""
    pool, duties = _stacked(jobs, table)
    trial = Trial(pool.views, duties, curves)
    screening, offered = trial.screen(), trial.offered()
    verdicts = []
    for job, fails, is_open in zip(jobs, screening.fails, screening.is_open, strict=True):
        considered = both(offered, wanted(job.brief, pool, job.costs(pool)))
        standing = considered & ~fails
        verdicts.append(Verdicts(standing & ~is_open, standing & is_open, considered & fails))
    return Ranker(pool, trial, screening), verdicts


@_quietly
def _answer(jobs: Sequence[Job], table: CatalogTable) -> list[Selection]:
    curves: CurveCache = {}
    ranker, verdicts = screen(jobs, table, curves)
    chosen: list[tuple[Indices, Indices]] = []
    for row, (job, verdict) in enumerate(zip(jobs, verdicts, strict=True)):
        groups = [verdict.passed, verdict.unverified]
        best = ranker.best(row, job.brief, job.costs(ranker.pool), groups)
        chosen.append(
            (best, ranker.nearest_misses(row, verdict.failed, job.brief.application.limit))
        )
    positions = [np.concatenate(lists) for lists in chosen]
    explained = _explain(jobs, ranker.pool, ranker.trial.duties, positions, curves)
    answers: list[Selection] = []
    for job, verdict, (best, _), candidates in zip(jobs, verdicts, chosen, explained, strict=True):
        counts: Counts = {
            "pass": int(np.count_nonzero(verdict.passed)),
            "unverified": int(np.count_nonzero(verdict.unverified)),
            "fail": int(np.count_nonzero(verdict.failed)),
        }
        for listed in (candidates[: len(best)], candidates[len(best) :]):
            for rank, candidate in enumerate(listed, start=1):
                candidate["rank"] = rank
        if not candidates:
            job.brief.warn("The catalog has no model for this function and filter.")
        answers.append(
            {
                "catalog_revision": table.revision,
                "counts": counts,
                "demand": job.brief.demands,
                "assumptions": job.brief.assumptions,
                "warnings": job.brief.warnings,
                "candidates": candidates[: len(best)],
                "rejected": candidates[len(best) :],
            }
        )
    return answers


@_quietly
def _explain(
    jobs: Sequence[Job],
    pool: Pool,
    duties: Mapping[Role, Duty],
    chosen: Sequence[Indices],
    curves: CurveCache,
) -> list[list[Candidate]]:
    """Evaluate the chosen candidates again, on their own, and put them into words."""
    counts = np.array([len(picked) for picked in chosen])
    if not counts.any():
        return [[] for _ in jobs]
    shown = Shown(np.arange(counts.max()) < counts[:, np.newaxis])
    positions = np.zeros(shown.mask.shape, dtype=np.intp)
    positions[shown.mask] = np.concatenate(chosen)
    trial = Trial({role: view.pick(positions) for role, view in pool.views.items()}, duties, curves)
    sides = [explain(trial, role, shown, [job.brief for job in jobs]) for role in duties]
    explained: list[list[Candidate]] = [[] for _ in jobs]
    for row, *units in zip(shown.duties, *sides, strict=True):
        explained[row].append(_candidate(dict(zip(duties, units, strict=True))))
    for row, job in enumerate(jobs):
        if job.quotes:
            _add_costs(explained[row], job.brief, job.quotes, trial, row)
    return explained


def _candidate(units: dict[Role, UnitResult]) -> Candidate:
    checks = [check for unit in units.values() for check in unit["checks"]]
    failed = [check for check in checks if check["status"] == "fail"]
    is_open = any("missing" in check for check in checks)
    decided = failed or [c for c in checks if c["margin"] is not None and "bounds" not in c]
    limiting = min(decided, key=itemgetter("margin"), default=None)
    lives: list[Any] = [unit["results"]["life_cycles"] for unit in units.values()]
    candidate: Candidate = {
        "rank": 1,
        "verdict": "fail" if failed else "unverified" if is_open else "pass",
        "limiting_rule": limiting["rule"] if limiting else None,
        "margin": limiting["margin"] if limiting else None,
        "life_cycles": None if None in lives else min(lives),
    }
    for role, unit in units.items():
        candidate[role] = unit
    return candidate


def _add_costs(
    candidates: list[Candidate], brief: Brief, quotes: Quotes, trial: Trial, row: int
) -> None:
    costs = Costs(quotes, {role: view["id"][row] for role, view in trial.views.items()})
    prices, quantity = costs.price(), brief.application.quantity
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
