"""Figures that may be only bounds, and the checks that compare them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from selector.arrays import Number, Truth

# A demand that equals its rating passes, in whichever units the two were typed.
TOLERANCE = 1e-9


def both(first: Truth, second: Truth) -> Truth:
    """Logical and, which costs nothing where one side is plainly true."""
    return second if first is True else first if second is True else first & second


class Gap(NamedTuple):
    """A rating or request field that a figure needs, and where it is known."""

    name: str
    is_known: Truth
    speed: Number | None = None


class Figure(NamedTuple):
    """A value for each unit: exact, a bound, or NaN.

    Where `is_floor`, the truth is at least `value`; where `is_ceiling`, at most; where both,
    exactly. `gaps` names what keeps it from being exact.
    """

    value: Number
    is_floor: Truth = True
    is_ceiling: Truth = True
    gaps: tuple[Gap, ...] = ()

    @property
    def is_exact(self) -> Truth:
        return both(self.is_floor, self.is_ceiling)

    def times(self, factor: Number) -> "Figure":
        return self._replace(value=self.value * factor)

    def plus(self, other: "Figure") -> "Figure":
        return Figure(
            self.value + other.value,
            both(self.is_floor, other.is_floor),
            both(self.is_ceiling, other.is_ceiling),
            self.gaps + other.gaps,
        )


def asked(value: Number | None, field: str) -> Figure:
    """A figure from the request, which may have left it out."""
    return Figure(np.nan, gaps=(Gap(field, False),)) if value is None else Figure(value)


@dataclass(frozen=True)
class Check:
    """A demand against a capacity, for every unit to which it `applies`.

    A bound decides in one direction only. An optional check that cannot be decided is left out,
    where any other makes the candidate unverified. `words` overrides the rule's wording.
    """

    demand: Figure
    capacity: Figure
    applies: Truth = True
    is_optional: bool = False
    is_strict: bool = False
    words: tuple[str, str, str] | None = None

    @cached_property
    def ratio(self) -> Number:
        return np.divide(self.capacity.value, self.demand.value)

    @property
    def _threshold(self) -> float:
        return 1 + TOLERANCE if self.is_strict else 1 - TOLERANCE

    @cached_property
    def passes(self) -> Truth:
        can_pass = both(self.applies, both(self.demand.is_ceiling, self.capacity.is_floor))
        return both(can_pass, self.ratio >= self._threshold)

    @cached_property
    def can_fail(self) -> Truth:
        return both(self.applies, both(self.demand.is_floor, self.capacity.is_ceiling))

    @cached_property
    def fails(self) -> Truth:
        return both(self.can_fail, self.ratio < self._threshold)
