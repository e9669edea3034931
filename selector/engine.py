"""Selection: every candidate is screened as arrays, and only those returned are explained."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from selector.arrays import Indices, Mask
from selector.collector import collector_paused
from selector.errors import Fault, InputError
from selector.products.table import CatalogTable, Pool
from selector.quantities.fields import read
from selector.report import notes
from selector.report.answer import Candidate, Counts, Selection
from selector.report.candidates import add_costs, candidates_of, mark_supposed
from selector.report.plain_values import Shown
from selector.request.application import Application
from selector.request.brief import Brief
from selector.request.demand import sizing_torque
from selector.request.duty import stack
from selector.request.supposed import suppose
from selector.screening import stages
from selector.screening.cells import padded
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
# Explaining takes far more memory for a candidate than screening does.
_MOST_EXPLAINED = 4000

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
    answers: dict[int, Selection | InputError] = {}
    for indices in stacks(jobs, table):
        try:
            answers.update(zip(indices, _answer([jobs[i] for i in indices], table), strict=True))
        except InputError as error:
            # Only supposed ratings are refused this late, and their job is a lot of its own.
            answers.update(dict.fromkeys(indices, error))
    return [answers[i] if isinstance(job, Job) else job for i, job in enumerate(prepared)]


def explain_chosen(
    jobs: Mapping[int, Job], positions: Mapping[int, int], table: CatalogTable
) -> dict[int, Candidate]:
    """The working of one given candidate for each job, by its position in the job's pool."""
    explained: dict[int, Candidate] = {}
    for indices in stacks({index: jobs[index] for index in positions}, table):
        chosen = [np.array([positions[index]]) for index in indices]
        own = [jobs[index] for index in indices]
        candidates = _explain(own, _trial(own, table, {}), chosen)
        explained.update((index, one) for index, [one] in zip(indices, candidates, strict=True))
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
    job = Job(Brief(application))
    if quoter:
        more = {"quantity": application.pieces, "units": 1, "spare_units": 0}
        job.quotes = quoter(
            application.model_copy(update=more) if application.units > 1 else application
        )
    job.brief.assumptions += job.quotes.assumptions if job.quotes else ()
    return job


def stacks(jobs: Mapping[int, Job], table: CatalogTable) -> Iterator[list[int]]:
    """The jobs that take the same formulas, in lots that are evaluated together."""
    kinds: dict[Hashable, list[int]] = {}
    for index, job in jobs.items():
        brief = job.brief
        kind = tuple(duty.kind for cases in brief.cases.values() for duty in cases)
        kinds.setdefault(index if brief.application.supposed else kind, []).append(index)
    for indices in kinds.values():
        brief = jobs[indices[0]].brief
        pool = table.pools[brief.application.roles]
        shown = min(2 * max(jobs[index].brief.application.limit for index in indices), pool.count)
        ends = 1 if brief.application.friction_tolerance is None else 2
        cells = pool.count * ends * max(map(len, brief.cases.values()))
        size = min(_CELLS // max(cells, 1), _MOST_EXPLAINED // max(shown, 1), _MOST_STACKED)
        for start in range(0, len(indices), max(size, 1)):
            yield indices[start : start + max(size, 1)]


def _trial(jobs: Sequence[Job], table: CatalogTable, curves: CurveCache) -> Trial:
    roles = jobs[0].brief.application.roles
    pool = table.pools[roles]
    cases = {
        role: [stack(each) for each in zip(*(job.brief.cases[role] for job in jobs), strict=True)]
        for role in roles
    }
    duties = {role: own[0] for role, own in cases.items()}
    return Trial(pool.views, duties, curves, cases, is_rough=pool.count > stages.MOST_IN_FULL)


@_quietly
def screen(
    jobs: Sequence[Job], table: CatalogTable, curves: CurveCache
) -> tuple[Ranker, list[Verdicts]]:
    """Put the whole pool through the rules, for jobs of one kind."""
    pool, trial = table.pools[jobs[0].brief.application.roles], _trial(jobs, table, curves)
    considered, offered = np.empty(trial.shape, dtype=bool), trial.offered()
    for row, job in enumerate(jobs):
        considered[row] = both(offered, wanted(job.brief, pool, job.costs(pool)))
    misses = [job.brief.application.limit for job in jobs]
    has_margins = any(job.brief.application.rank_by == "margin" for job in jobs)
    staged = stages.Stages(trial, considered, misses, has_margins)
    screening = staged.screening
    ranker = Ranker(pool, trial, screening, staged)
    if pool.count > stages.MOST_IN_FULL:
        in_doubt = np.empty(trial.shape, dtype=bool)
        for row, job in enumerate(jobs):
            passed = considered[row] & ~(screening.fails[row] | screening.is_open[row])
            in_doubt[row] = ranker.rests_on_rough_figures(row, job.brief, passed)
        staged.settle(in_doubt)
    verdicts = []
    for is_considered, fails, is_open in zip(
        considered, screening.fails, screening.is_open, strict=True
    ):
        standing = is_considered & ~fails
        verdicts.append(Verdicts(standing & ~is_open, standing & is_open, is_considered & fails))
    return ranker, verdicts


@_quietly
def _answer(jobs: Sequence[Job], table: CatalogTable) -> list[Selection]:
    application = jobs[0].brief.application
    table, supposed = suppose(table, application.supposed, application.roles)
    ranker, verdicts = screen(jobs, table, {})
    picks = [_pick(ranker, row, *each) for row, each in enumerate(zip(jobs, verdicts, strict=True))]
    explained = _explain(jobs, ranker.trial, [np.concatenate(pick) for pick in picks])
    answers: list[Selection] = []
    for row, (job, pick, candidates) in enumerate(zip(jobs, picks, explained, strict=True)):
        if supposed:
            mark_supposed(candidates, supposed, job.brief)
        answer = _selection(job.brief, verdicts[row], pick, candidates, table.revision)
        if len(pick.best) and (time := ranker.slow_time(row, job.brief, pick.best[0])):
            job.brief.warn(notes.slow_warning(candidates[0], time))
        answers.append(answer)
    return answers


class _Pick(NamedTuple):
    """Positions in the pool. `smaller` is an unverified model beside a first pass that is large."""

    best: Indices
    misses: Indices
    smaller: Indices


def _pick(ranker: Ranker, row: int, job: Job, verdict: Verdicts) -> _Pick:
    brief = job.brief
    groups = ranker.groups(row, brief, verdict.passed, verdict.unverified)
    best = ranker.best(row, brief, job.costs(ranker.pool), groups)
    smaller = best[:0]
    if len(best) and verdict.passed[best[0]] and _is_oversize(brief, ranker.pool, best[0]):
        smaller = ranker.smaller(brief, verdict.unverified, best[0])
    return _Pick(
        best, ranker.nearest_misses(row, verdict.failed, brief.application.limit, brief), smaller
    )


def _is_oversize(brief: Brief, pool: Pool, position: int) -> bool:
    return any(
        view["size"][position] > notes.OVERSIZE * sizing_torque(brief.demands[role])
        for role, view in pool.views.items()
    )


def _selection(
    brief: Brief, verdict: Verdicts, pick: _Pick, explained: list[Candidate], revision: int
) -> Selection:
    best, misses = explained[: len(pick.best)], explained[len(pick.best) :][: len(pick.misses)]
    # Misses were picked by close bounds, which following a torque curve can still reorder.
    misses.sort(
        key=lambda miss: -np.float32(1 + (miss["margin"] if miss["margin"] is not None else -1))
    )
    for listed in (best, misses):
        for rank, candidate in enumerate(listed, start=1):
            candidate["rank"] = rank
    if not explained:
        brief.warn("The catalog has no model for this function and filter.")
    notes.warn_of_candidates(brief, best)
    counts: Counts = {
        "pass": int(np.count_nonzero(verdict.passed)),
        "unverified": int(np.count_nonzero(verdict.unverified)),
        "fail": int(np.count_nonzero(verdict.failed)),
    }
    selection: Selection = {
        "catalog_revision": revision,
        "counts": counts,
        "unchecked": brief.unchecked,
        "demand": brief.demands,
        "cases": brief.case_demands,
        "assumptions": brief.assumptions,
        "warnings": brief.warnings,
        "candidates": best,
        "rejected": misses,
    }
    if brief.shaft.steps:
        selection["working"] = brief.shaft.steps
    if len(pick.smaller):
        places = np.flatnonzero(pick.best == pick.smaller[0])
        smaller = selection["smaller_unverified"] = (
            best[places[0]] if len(places) else explained[-1]
        )
        if not len(places):
            smaller["rank"] = 0
        brief.warn(notes.oversize_warning(best[0], smaller))
    return selection


@_quietly
def _explain(jobs: Sequence[Job], trial: Trial, chosen: list[Indices]) -> list[list[Candidate]]:
    """Evaluate the chosen candidates again, on their own, and put them into words."""
    if not any(map(len, chosen)):
        return [[] for _ in jobs]
    positions, is_real = padded(chosen)
    trial = trial.at(positions)
    explained = candidates_of(trial, Shown(is_real), [job.brief for job in jobs])
    for row, job in enumerate(jobs):
        if job.quotes:
            add_costs(explained[row], job.brief, job.quotes, trial, row)
    return explained
