"""Orders candidates, without sorting more of them than are returned."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from selector.arrays import Floats, Indices, Mask, Number
from selector.products.table import Pool
from selector.request.brief import Brief
from selector.screening.costs import Costs
from selector.screening.trial import Screening, Trial

# Wear is the least certain figure, so a life this close to the requirement is a second choice.
COMFORTABLE_LIFE = 1.25


def lowest(key: Floats, ties: Indices, among: Mask, count: int) -> Indices:
    """The `count` positions with the lowest key, NaN last."""
    positions = np.flatnonzero(among)
    # Single precision keeps rounding noise from deciding what is really a tie.
    keys = np.fmin(key[positions], np.inf).astype(np.float32)
    if len(positions) > count:
        is_near = keys <= np.partition(keys, count - 1)[count - 1]
        positions, keys = positions[is_near], keys[is_near]
    return positions[np.lexsort((ties[positions], keys))[:count]]


@dataclass
class Ranker:
    """Ranks the candidates of a trial, for one of its duties at a time."""

    pool: Pool
    trial: Trial
    screening: Screening

    @cached_property
    def _life(self) -> Number:
        return self.trial.shortest_life()

    @cached_property
    def _time(self) -> Number:
        return self.trial.total_time()

    @cached_property
    def _lives(self) -> Number:
        return {role: self.trial.sure_life(role) for role in self.pool.views}

    def best(self, row: int, brief: Brief, costs: Costs | None, groups: list[Mask]) -> Indices:
        """The first `limit` candidates, taking each of `groups` in turn."""
        order, room = self._order(row, brief, costs), brief.application.limit
        chosen = np.empty(0, dtype=np.intp)
        for group in groups:
            if len(chosen) < room:
                chosen = np.concatenate([chosen, order(group, room - len(chosen))])
        return chosen

    def nearest_misses(self, row: int, among: Mask, count: int) -> Indices:
        return lowest(-self.screening.least_ratio[row], self.pool.size_order, among, count)

    def _smallest(self, among: Mask, count: int) -> Indices:
        return self.pool.by_size[np.flatnonzero(among.take(self.pool.by_size))[:count]]

    def _order(self, row: int, brief: Brief, costs: Costs | None) -> Callable[[Mask, int], Indices]:
        rank_by = brief.application.rank_by
        required_life = next(iter(brief.duties.values())).life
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
            lives = {role: life[row] for role, life in self._lives.items()}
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
