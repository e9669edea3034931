"""Finds a few models that between them pass a whole plant, so that it stocks fewer spares."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypedDict

from selector import engine
from selector.arrays import Floats, Indices, Mask
from selector.engine import Job, Quoter
from selector.errors import InputError
from selector.products.ratings import ROLES
from selector.products.table import CatalogTable, Pool
from selector.report.answer import Candidate
from selector.screening.figures import TOLERANCE


class StockedModel(TypedDict):
    """`applications` are positions in the batch, from 0."""

    id: int
    maker: str
    model: str
    applications: list[int]


class Assignment(TypedDict):
    """`oversize` is the rated torque over that of the smallest candidate that passes."""

    application: int
    oversize: float
    candidate: Candidate


class Consolidation(TypedDict):
    """`models_before` counts each application's smallest pass. `uncovered` ones have no pass."""

    models: list[StockedModel]
    models_before: int
    mean_oversize: float | None
    max_oversize: float | None
    assignments: list[Assignment]
    uncovered: list[int]


@dataclass(frozen=True)
class _Passes:
    """Which candidates pass each application: a row of bits, from the smallest candidate up."""

    applications: list[int]
    bits: NDArray[np.uint8]
    smallest: Indices

    def of_application(self, row: int) -> Mask:
        return np.unpackbits(self.bits[row]).view(bool)

    def of_candidate(self, place: int) -> Mask:
        return np.asarray(self.bits[:, place // 8] & (0x80 >> place % 8) != 0)

    def smallest_for(self, rows: Mask) -> int:
        return int(np.unpackbits(np.bitwise_and.reduce(self.bits[rows])).argmax())


def consolidate(
    applications: Sequence[object],
    table: CatalogTable,
    quoter: Quoter | None = None,
    max_oversize: float | None = None,
) -> Consolidation:
    """Only a full pass counts. The cover is greedy, so small but not always the smallest."""
    prepared = engine.prepare_many(applications, quoter)
    jobs = {index: job for index, job in enumerate(prepared) if not isinstance(job, InputError)}
    stock: dict[int, StockedModel] = {}
    before: set[int] = set()
    assignments: list[Assignment] = []
    # Pairs go first, as their halves can then serve single applications too.
    for roles in (ROLES, ROLES[:1], ROLES[1:]):
        pool = table.pools[roles]
        own = {index: job for index, job in jobs.items() if job.brief.application.roles == roles}
        sizes = pool.size[pool.by_size]
        passes = _passes(own, table, pool, sizes, max_oversize)
        if not passes.applications:
            continue
        ids = [view["id"][pool.by_size] for view in pool.views.values()]
        before.update(np.concatenate([column[passes.smallest] for column in ids]).tolist())
        is_stocked = np.logical_and.reduce([np.isin(column, list(stock)) for column in ids])
        places = _cover(passes, np.flatnonzero(is_stocked).tolist())
        oversizes = np.nan_to_num(sizes[places] / sizes[passes.smallest], nan=1.0).tolist()
        chosen = dict(zip(passes.applications, pool.by_size[places].tolist(), strict=True))
        candidates = engine.explain_chosen(own, chosen, table)
        for index, oversize in zip(passes.applications, oversizes, strict=True):
            assignments.append(
                {"application": index, "oversize": oversize, "candidate": candidates[index]}
            )
            _add_to_stock(stock, pool, chosen[index], index)
    oversizes = [assignment["oversize"] for assignment in assignments]
    covered = {assignment["application"] for assignment in assignments}
    return {
        "models": [
            model | {"applications": sorted(model["applications"])} for model in stock.values()
        ],
        "models_before": len(before),
        "mean_oversize": sum(oversizes) / len(oversizes) if oversizes else None,
        "max_oversize": max(oversizes, default=None),
        "assignments": sorted(assignments, key=lambda assignment: assignment["application"]),
        "uncovered": [index for index in range(len(applications)) if index not in covered],
    }


def _passes(
    jobs: Mapping[int, Job],
    table: CatalogTable,
    pool: Pool,
    sizes: Floats,
    max_oversize: float | None,
) -> _Passes:
    applications, bits, smallest = [], [], []
    for indices in engine.stacks(jobs, table):
        _, verdicts = engine.screen([jobs[index] for index in indices], table, {})
        for index, verdict in zip(indices, verdicts, strict=True):
            passed = verdict.passed[pool.by_size]
            if not passed.any():
                continue
            first = int(passed.argmax())
            if max_oversize:
                passed &= ~(sizes > sizes[first] * max_oversize * (1 + TOLERANCE))
            applications.append(index)
            bits.append(np.packbits(passed))
            smallest.append(first)
    return _Passes(applications, np.array(bits), np.array(smallest, dtype=np.intp))


def _cover(passes: _Passes, stocked: list[int]) -> Indices:
    """For each application, the smallest candidate of a small set that passes it."""
    covers = {place: passes.of_candidate(place) for place in stocked}
    times_covered = sum(covers.values(), np.zeros(len(passes.applications), dtype=int))
    gains = np.zeros(8 * passes.bits.shape[1], dtype=np.int32)
    for row in np.flatnonzero(times_covered == 0).tolist():
        gains += passes.of_application(row)
    added = []
    while gains.any():
        added.append(place := int(gains.argmax()))
        covers[place] = passes.of_candidate(place)
        for row in np.flatnonzero(covers[place] & (times_covered == 0)).tolist():
            gains -= passes.of_application(row)
        times_covered += covers[place]
    # Later picks take over some of an earlier one's work: shrink it to what is left, or drop it.
    for place in added:
        times_covered -= covers.pop(place)
        if not times_covered.all():
            smaller = passes.smallest_for(times_covered == 0)
            covers[smaller] = passes.of_candidate(smaller)
            times_covered += covers[smaller]
    places = np.zeros(len(passes.applications), dtype=np.intp)
    for place in sorted(covers, reverse=True):
        places[covers[place]] = place
    return places


def _add_to_stock(
    stock: dict[int, StockedModel], pool: Pool, position: int, application: int
) -> None:
    for view in {int(view["id"][position]): view for view in pool.views.values()}.values():
        id_, maker, model = (
            int(view["id"][position]),
            view["maker"][position],
            view["model"][position],
        )
        new: StockedModel = {"id": id_, "maker": maker, "model": model, "applications": []}
        stock.setdefault(id_, new)["applications"].append(application)
