"""Finds a few models that between them pass a whole plant, so that it stocks fewer spares."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypedDict

from selector import engine
from selector.arrays import Floats, Indices, Mask
from selector.engine import Job, Quoter
from selector.products.ratings import ROLES
from selector.products.table import CatalogTable, Pool
from selector.report.answer import Candidate
from selector.screening.figures import TOLERANCE

# Applications that are held at once, read and explained.
_LOT = 100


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


@dataclass
class _Passes:
    """Which candidates pass each application: a row of bits, from the smallest candidate up."""

    pool: Pool
    applications: list[int] = field(default_factory=list)
    smallest: list[int] = field(default_factory=list)
    # Applications of one kind stand together, which fixes the order of the stock list.
    order: dict[int, tuple[int, int]] = field(default_factory=dict)
    _rows: bytearray = field(default_factory=bytearray)

    @cached_property
    def sizes(self) -> Floats:
        return self.pool.size[self.pool.by_size]

    def add(self, application: int, passed: Mask, max_oversize: float | None) -> None:
        passed = passed[self.pool.by_size]
        if not passed.any():
            return
        first = int(passed.argmax())
        if max_oversize:
            passed &= ~(self.sizes > self.sizes[first] * max_oversize * (1 + TOLERANCE))
        self.applications.append(application)
        self.smallest.append(first)
        self._rows += np.packbits(passed).tobytes()

    @cached_property
    def bits(self) -> NDArray[np.uint8]:
        return np.frombuffer(self._rows, np.uint8).reshape(len(self.applications), -1)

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
    summary, assignments = consolidate_in_lots(applications, table, quoter, max_oversize)
    summary["assignments"] += assignments
    return summary


def consolidate_in_lots(
    applications: Sequence[object],
    table: CatalogTable,
    quoter: Quoter | None = None,
    max_oversize: float | None = None,
) -> tuple[Consolidation, Iterator[Assignment]]:
    """A consolidation with no assignments yet, and those, worked out as they are asked for."""
    stock: dict[int, StockedModel] = {}
    before: set[int] = set()
    positions: dict[int, int] = {}
    oversizes: dict[int, float] = {}
    for passes in _passes(applications, table, quoter, max_oversize):
        pool, sizes = passes.pool, passes.sizes
        ids = [view["id"][pool.by_size] for view in pool.views.values()]
        before.update(np.concatenate([column[passes.smallest] for column in ids]).tolist())
        is_stocked = np.logical_and.reduce([np.isin(column, list(stock)) for column in ids])
        places = _cover(passes, np.flatnonzero(is_stocked).tolist())
        ratios = np.nan_to_num(sizes[places] / sizes[passes.smallest], nan=1.0).tolist()
        for index, position, ratio in sorted(
            zip(passes.applications, pool.by_size[places].tolist(), ratios, strict=True),
            key=lambda chosen: passes.order[chosen[0]],
        ):
            positions[index], oversizes[index] = position, ratio
            _add_to_stock(stock, pool, position, index)

    def assignments() -> Iterator[Assignment]:
        for jobs in _lots_of_jobs(applications, sorted(positions), quoter):
            candidates = engine.explain_chosen(jobs, {i: positions[i] for i in jobs}, table)
            for i in jobs:
                yield {"application": i, "oversize": oversizes[i], "candidate": candidates[i]}

    summary: Consolidation = {
        "models": [
            model | {"applications": sorted(model["applications"])} for model in stock.values()
        ],
        "models_before": len(before),
        "mean_oversize": sum(oversizes.values()) / len(oversizes) if oversizes else None,
        "max_oversize": max(oversizes.values(), default=None),
        "assignments": [],
        "uncovered": [index for index in range(len(applications)) if index not in positions],
    }
    return summary, assignments()


def _lots_of_jobs(
    applications: Sequence[object], indices: Iterable[int], quoter: Quoter | None
) -> Iterator[dict[int, Job]]:
    jobs: dict[int, Job] = {}
    for index in indices:
        [job] = engine.prepare_many([applications[index]], quoter)
        if not isinstance(job, Job):
            # Its frames hold the whole request in a cycle, which is freed only much later.
            job.__traceback__ = job.__context__ = None
        # A stock list must not rest on figures that the catalog does not hold.
        elif not job.brief.application.supposed:
            jobs[index] = job
        if len(jobs) == _LOT:
            yield jobs
            jobs = {}
    yield jobs


def _passes(
    applications: Sequence[object],
    table: CatalogTable,
    quoter: Quoter | None,
    max_oversize: float | None,
) -> list[_Passes]:
    # Pairs go first, as their halves can then serve single applications too.
    passes = {roles: _Passes(table.pools[roles]) for roles in (ROLES, ROLES[:1], ROLES[1:])}
    kinds: dict[Hashable, int] = {}
    for jobs in _lots_of_jobs(applications, range(len(applications)), quoter):
        for indices in engine.stacks(jobs, table):
            brief = jobs[indices[0]].brief
            own = passes[brief.application.roles]
            kind = kinds.setdefault(tuple(duty.kind for duty in brief.duties.values()), len(kinds))
            _, verdicts = engine.screen([jobs[index] for index in indices], table, {})
            for index, verdict in zip(indices, verdicts, strict=True):
                own.add(index, verdict.passed, max_oversize)
                own.order[index] = kind, index
    return [own for own in passes.values() if own.applications]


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
