"""Orders candidates, without sorting more of them than are returned."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from selector.arrays import Floats, Indices, Mask, Number, Truth
from selector.products.ratings import Role
from selector.products.table import Pool
from selector.request.brief import Brief
from selector.request.demand import sizing_torque
from selector.screening.costs import Costs
from selector.screening.figures import TOLERANCE
from selector.screening.stages import NEAR_MISS, Stages
from selector.screening.trial import Screening, Trial

# Wear is the least certain figure, so a life this close to the requirement is a second choice.
COMFORTABLE_LIFE = 1.25
# Seconds. With no time required, a unit that slips for longer is a last choice.
SLOW_SLIP = 10.0
# The smallest candidates are looked for in lots of this many, until there are enough.
_LOOKED_THROUGH = 8192


def lowest(key: Floats, ties: Indices, among: Mask, count: int) -> Indices:
    """The `count` positions with the lowest key, NaN last."""
    positions = np.flatnonzero(among)
    # Single precision keeps rounding noise from deciding what is really a tie.
    keys = np.fmin(key[positions], np.inf).astype(np.float32)
    if len(positions) > count:
        is_near = keys <= np.partition(keys, count - 1)[count - 1]
        positions, keys = positions[is_near], keys[is_near]
    return positions[np.lexsort((ties[positions], keys))[:count]]


def _required_life(brief: Brief) -> float | None:
    duty = next(iter(brief.duties.values()))
    is_one_stop = duty.case.service == "holding" and duty.life == 1
    return None if is_one_stop else duty.life


def _avoids_slow(brief: Brief) -> bool:
    duties = brief.duties.values()
    return (
        brief.application.rank_by == "recommended"
        and all(d.case.is_running and not d.case.is_limiter and d.inertia for d in duties)
        and not any(duty.time or duty.stop_distance or duty.stop_angle for duty in duties)
    )


@dataclass
class Ranker:
    """Ranks the candidates of a trial, for one of its duties at a time."""

    pool: Pool
    trial: Trial
    screening: Screening
    stages: Stages | None = None

    def _figure(self, of: Callable[..., Number], *arguments: Role) -> Number:
        return self.stages.figure(of, *arguments) if self.stages else of(self.trial, *arguments)

    @property
    def _life(self) -> Number:
        return self._figure(Trial.shortest_life)

    @property
    def _time(self) -> Number:
        return self._figure(Trial.total_time)

    def _is_slow(self, row: int) -> Number:
        return self._figure(Trial.longest_time)[row] > SLOW_SLIP

    def rests_on_rough_figures(self, row: int, brief: Brief, passed: Mask) -> Truth:
        """Where the order could change if the torque curve were followed."""
        rank_by, life = brief.application.rank_by, _required_life(brief)
        if rank_by == "margin":
            return np.logical_or.reduce([v["slipping_is_curve"] for v in self.pool.views.values()])
        is_in_doubt: Truth = rank_by in ("life", "time", "lifetime_cost")
        if rank_by == "recommended" and life:
            is_in_doubt = ~(self._life[row] >= COMFORTABLE_LIFE * life)
            first = self._smallest(passed & ~is_in_doubt, brief.application.limit)
            if len(first) == brief.application.limit and not _avoids_slow(brief):
                # The list is full, so only a smaller pass could still come into it.
                is_in_doubt &= passed & (self.pool.size_order < self.pool.size_order[first[-1]])
        if _avoids_slow(brief):
            is_in_doubt |= ~self._is_slow(row) & ~(self._time[row] <= SLOW_SLIP)
        return np.any(is_in_doubt) and is_in_doubt & (self._figure(Trial.is_rough)[row] == 1)

    def groups(self, row: int, brief: Brief, passed: Mask, unverified: Mask) -> Iterator[Mask]:
        """The candidates that do not fail, in the lots that are listed one after another."""
        rank_by = brief.application.rank_by
        if rank_by == "fit":
            yield passed | unverified
            return
        yield from self._by_pace(row, brief, passed)
        likely = self._large_enough(brief, unverified) if rank_by == "recommended" else unverified
        yield from self._by_pace(row, brief, likely)
        yield unverified & ~likely

    def _by_pace(self, row: int, brief: Brief, group: Mask) -> list[Mask]:
        if not _avoids_slow(brief):
            return [group]
        is_slow = self._is_slow(row)
        return [group & ~is_slow, group & is_slow]

    def _large_enough(self, brief: Brief, among: Mask) -> Mask:
        """Past its curve's end a unit cannot fail, but it is hardly stronger than it is rated."""
        for role, view in self.pool.views.items():
            if least := brief.demands[role]["min_dynamic_torque_nm"]:
                among = among & ~(view["size"] < least * (1 - TOLERANCE))
        return among

    def slow_time(self, row: int, brief: Brief, position: int) -> float | None:
        """The time of a candidate that was put last for it."""
        if not (_avoids_slow(brief) and self._is_slow(row)[position]):
            return None
        time = float(self._figure(Trial.longest_time)[row, position])
        return time if np.isfinite(time) else None

    def smaller(self, brief: Brief, among: Mask, than: int) -> Indices:
        """The smallest likely one of some candidates, if it is smaller than a given one."""
        smallest = self._smallest(self._large_enough(brief, among), 1)
        return smallest.compress(self.pool.size[smallest] < self.pool.size[than] * (1 - TOLERANCE))

    def best(self, row: int, brief: Brief, costs: Costs | None, groups: Iterable[Mask]) -> Indices:
        """The first `limit` candidates, taking each of `groups` in turn."""
        order, room = self._order(row, brief, costs), brief.application.limit
        chosen = np.empty(0, dtype=np.intp)
        for group in groups:
            chosen = np.concatenate([chosen, order(group, room - len(chosen))])
            if len(chosen) == room:
                break
        return chosen

    def nearest_misses(
        self, row: int, among: Mask, count: int, brief: Brief | None = None
    ) -> Indices:
        """Of those that miss by everything, as a stall does, the nearest in size come first."""
        ratio, order = self.screening.least_ratio[row], self.pool.size_order
        # In a large catalog enough misses are near, and the others need no sorting.
        near = among & (ratio >= NEAR_MISS)
        near = near if np.count_nonzero(near) >= 2 * count else among & (ratio != 0)
        chosen = lowest(-ratio, order, near, count)
        if len(chosen) == count:
            return chosen
        demand = sum(map(sizing_torque, brief.demands.values())) if brief else np.nan
        distance = np.abs(np.log(self.pool.size / demand))
        return np.concatenate(
            [chosen, lowest(distance, order, among & (ratio == 0), count - len(chosen))]
        )

    def _smallest(self, among: Mask, count: int) -> Indices:
        by_size, found = self.pool.by_size, np.empty(0, dtype=np.intp)
        for start in range(0, len(by_size) if among.any() else 0, _LOOKED_THROUGH):
            lot = by_size[start : start + _LOOKED_THROUGH]
            found = np.concatenate([found, lot.compress(among.take(lot))[: count - len(found)]])
            if len(found) == count:
                break
        return found

    def _order(self, row: int, brief: Brief, costs: Costs | None) -> Callable[[Mask, int], Indices]:
        rank_by = brief.application.rank_by
        required_life = _required_life(brief)
        if rank_by == "recommended" and required_life:
            return lambda among, count: self._recommended(row, required_life, among, count)
        if rank_by == "life":
            key = -self._life[row]
        elif rank_by == "time":
            key = self._time[row]
        elif rank_by == "margin":
            ratio = self.screening.least_ratio[row]
            key = np.where(np.isinf(ratio), np.nan, -ratio)
        elif rank_by == "price" and costs:
            key = costs.price()
        elif rank_by == "lifetime_cost" and costs and brief.service_cycles:
            lives = {role: self._figure(Trial.sure_life, role)[row] for role in self.pool.views}
            key = costs.lifetime(lives, brief.service_cycles)
        else:
            return self._smallest
        # Those without the figure come last, and then the smallest is still the likeliest choice.
        ties = np.where(np.isnan(key), self.pool.size_order, self.pool.name_order)
        return lambda among, count: lowest(key, ties, among, count)

    def _recommended(self, row: int, required_life: float, among: Mask, count: int) -> Indices:
        life = self._life[row]
        is_comfortable = life >= COMFORTABLE_LIFE * required_life
        first = self._smallest(among & is_comfortable, count)
        if len(first) == count:
            return first
        rest = lowest(-life, self.pool.size_order, among & ~is_comfortable, count - len(first))
        return np.concatenate([first, rest])
