"""Puts a few new rows into long arrays, and takes a few out, without looking at the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from selector.arrays import Indices


class _Run(NamedTuple):
    """Rows that follow each other both before and after."""

    is_new: bool
    start: int
    stop: int


@dataclass(frozen=True)
class Splice:
    """Where each row of the result comes from: the old array, or the short new one."""

    runs: list[_Run]
    old_count: int
    new_count: int

    @classmethod
    def by_id(cls, old_ids: Indices, new_ids: Indices, dropped_ids: Indices) -> Self:
        """The result is in the order of its ids."""
        kept = np.flatnonzero(~np.isin(old_ids, dropped_ids))
        # New rows are numbered after a gap, so that no run joins them to old ones.
        first_new = len(old_ids) + 1
        origins = np.concatenate([kept, first_new + np.arange(len(new_ids))])
        origins = origins[np.argsort(np.concatenate([old_ids[kept], new_ids]), kind="stable")]
        starts = np.flatnonzero(np.diff(origins, prepend=-2) != 1)
        lengths = np.diff(starts, append=len(origins))
        runs = []
        for origin, length in zip(origins[starts].tolist(), lengths.tolist(), strict=True):
            start = origin - first_new if origin >= first_new else origin
            runs.append(_Run(origin >= first_new, start, start + length))
        return cls(runs, len(old_ids), len(new_ids))

    def of_parts(
        self, old_start: Callable[[int], int], new_start: Callable[[int], int]
    ) -> "Splice":
        """The same for arrays with several entries a row, given the place of a row's first."""
        starts = old_start, new_start
        runs = [_Run(new, starts[new](start), starts[new](stop)) for new, start, stop in self.runs]
        return Splice(runs, old_start(self.old_count), new_start(self.new_count))

    @cached_property
    def count(self) -> int:
        return sum(run.stop - run.start for run in self.runs)

    @cached_property
    def places(self) -> tuple[Indices, Indices]:
        """The row in the result of each old row, or -1, and of each new row."""
        places = np.full(self.old_count, -1), np.full(self.new_count, -1)
        at = 0
        for is_new, start, stop in self.runs:
            places[is_new][start:stop] = np.arange(at, at + stop - start)
            at += stop - start
        return places

    @cached_property
    def keeps_places(self) -> bool:
        """Whether new rows only stand where old ones stood."""
        at = 0
        for is_new, start, stop in self.runs:
            if not is_new and start != at:
                return False
            at += stop - start
        return at == self.old_count

    def __call__(self, old: NDArray[Any], new: NDArray[Any]) -> NDArray[Any]:
        """An array that does not change is shared, and one that only repeats a value stays so."""
        if self.keeps_places and _are_equal(old[self.places[1]], new):
            return old
        if len(old) and old.strides == (0,) and _are_equal(old[:1].repeat(len(new)), new):
            return np.broadcast_to(old[0], self.count)
        parts = [(new if is_new else old)[start:stop] for is_new, start, stop in self.runs]
        joined = np.concatenate([old[:0], *parts])
        joined.flags.writeable = False
        return joined


def _are_equal(first: NDArray[Any], second: NDArray[Any]) -> bool:
    return np.array_equal(first, second, equal_nan=first.dtype.kind == "f")
