"""Screens a pool in stages, so that each candidate costs only what it takes to decide it.

The rules that need no motion come first. Those that they leave get the other rules, on closed-form
bounds. Only where the bounds cannot decide is the torque curve followed.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, partial

import numpy as np

from selector.arrays import Mask, Number, Truth
from selector.screening.cells import padded, put
from selector.screening.rules import RULES, Rule
from selector.screening.trial import Screening, Trial

# In smaller pools another stage costs more than it saves.
MOST_IN_FULL = 200
MOST_UNSIFTED = 5000
# Nor does it pay where the first rules leave more than this share.
_MOST_LEFT = 0.55
# A candidate that fails a first rule by less than this may still be among the nearest misses.
NEAR_MISS = 0.9
# Ranking counts ratios this close as a tie.
_NEARLY = 1 - 1e-6
# Cells times load cases, roles and ends of the friction. Each holds about 400 bytes of figures.
_MOST_KEPT = 200_000


class _Part:
    """A trial of the cells in `mask`. One that is not kept works its figures out anew."""

    def __init__(self, whole: Trial, mask: Mask, is_rough: bool, is_kept: bool) -> None:
        self._places = np.flatnonzero(mask)
        self._is_real: Truth = ...
        positions = self._places[np.newaxis]
        if len(mask) > 1:
            positions, self._is_real = padded([np.flatnonzero(row) for row in mask])
        self._shape = positions.shape
        new = partial(whole.at, positions, is_rough)
        self.trial: Callable[[], Trial] = cache(new) if is_kept else new

    def put(self, whole: Number, own: Number) -> None:
        if isinstance(own, np.ndarray):
            own = self._real(np.broadcast_to(own, self._shape))
        put(whole, self._places, own)

    def screen(
        self, rules: Sequence[Rule], has_margins: bool, first: Screening, into: Screening
    ) -> None:
        """Write the outcome of these rules, joined with that of the `first` ones."""
        own, places = self.trial().screen(rules, has_margins), self._places
        put(into.fails, places, first.fails.take(places) | self._real(own.fails))
        put(into.is_open, places, first.is_open.take(places) | self._real(own.is_open))
        ratio = np.fmin(first.least_ratio.take(places), self._real(own.least_ratio))
        put(into.least_ratio, places, ratio)
        put(into.is_unsettled, places, self._real(own.is_unsettled))

    def _real(self, own: Number) -> Number:
        return own[self._is_real].ravel()


class Stages:
    """`considered` has a row for each duty, and `misses` is how many each of them lists.

    `has_margins` asks for the ratios of the candidates that do not fail too.
    """

    def __init__(
        self, trial: Trial, considered: Mask, misses: int | Sequence[int], has_margins: bool
    ) -> None:
        self._trial, self._considered, self._has_margins = trial, considered, has_margins
        self._misses = [misses] * len(considered) if isinstance(misses, int) else misses
        self._parts: list[_Part] = []
        self._figures: dict[Hashable, tuple[int, Number]] = {}
        self._rules = [rule for rule in RULES.values() if not rule.applies_at_rest]
        first = self._first = trial.screen(
            [rule for rule in RULES.values() if rule.applies_at_rest], has_margins
        )
        near = considered & (first.least_ratio >= NEAR_MISS)
        self._is_sifted = _is_worth_sifting(trial, near)
        self._tried = near if self._is_sifted else considered
        if not self._is_sifted:
            self.screening = _joined(first, trial.screen(self._rules, has_margins))
            return
        self.screening = Screening(*(array.copy() for array in vars(first).values()))
        self._add(near, is_rough=True)
        # More rules only lower a ratio, so one below that of the last miss cannot get in.
        if (last := self._last_firm_miss()).min() < NEAR_MISS:
            further = considered & ~near & (first.least_ratio > last * _NEARLY)
            self._add(further, is_rough=True)
            self._tried = near | further

    def settle(self, also: Truth) -> None:
        """Follow the curves where a verdict or a near miss is in doubt, and `also` the order."""
        screening = self.screening
        in_doubt = self._considered & ~screening.fails & (screening.is_unsettled | also)
        misses = self._tried & screening.fails & screening.is_unsettled
        if misses.any():
            in_doubt |= misses & (screening.least_ratio > self._last_firm_miss() * _NEARLY)
        self._add(in_doubt, is_rough=False)

    def _last_firm_miss(self) -> Number:
        """For each duty, the ratio of the last miss to list of those not in doubt, or 0."""
        screening, last = self.screening, np.zeros((len(self._misses), 1))
        firm = self._tried & screening.fails & ~screening.is_unsettled
        near = firm & (screening.least_ratio >= NEAR_MISS)
        for row, count in enumerate(self._misses):
            among = near[row] if np.count_nonzero(near[row]) >= count else firm[row]
            if len(ratios := screening.least_ratio[row].compress(among)) >= count:
                last[row] = np.partition(ratios, -count)[-count]
        return last

    def _add(self, mask: Mask, is_rough: bool) -> None:
        if not mask.any():
            return
        lots = math.ceil(np.count_nonzero(mask) * self._trial.evaluation_count / _MOST_KEPT)
        is_kept = lots == 1
        for own in [mask] if is_kept else _split(mask, 2 * lots):
            self._parts.append(part := _Part(self._trial, own, is_rough, is_kept))
            part.screen(self._rules, self._has_margins, self._first, self.screening)

    def figure(self, of: Callable[..., Number], *arguments: Hashable) -> Number:
        """A figure of each cell, from the last stage that tried it. NaN where none did."""
        key = (of, *arguments)
        if key not in self._figures:
            values = np.empty(self._trial.shape)
            values[...] = np.nan if self._is_sifted else of(self._trial, *arguments)
            self._figures[key] = 0, values
        done, values = self._figures[key]
        for part in self._parts[done:]:
            part.put(values, of(part.trial(), *arguments))
        self._figures[key] = len(self._parts), values
        return values


def _split(mask: Mask, count: int) -> Iterator[Mask]:
    for places in np.array_split(np.flatnonzero(mask), count):
        own = np.zeros(mask.shape, dtype=bool)
        put(own, places, True)
        yield own


def _is_worth_sifting(trial: Trial, left: Mask) -> bool:
    """Picking out the cells that are `left` costs about as much as screening them."""
    # The arrays of more than one evaluation of a whole pool overflow the CPU's cache.
    is_most = trial.evaluation_count == 1 and np.count_nonzero(left) > _MOST_LEFT * left.size
    return trial.shape[1] > MOST_UNSIFTED and not is_most


def _joined(first: Screening, rest: Screening) -> Screening:
    least_ratio = np.fmin(first.least_ratio, rest.least_ratio)
    fails, is_open = first.fails | rest.fails, first.is_open | rest.is_open
    return Screening(fails, is_open, least_ratio, rest.is_unsettled)
