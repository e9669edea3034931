"""Figures that may be only bounds, and the checks that compare them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from selector.arrays import Number, Truth
from selector.lazy import cached_property
from selector.quantities.units import Quantity

# A demand that equals its rating passes, in whichever units the two were typed.
TOLERANCE = 1e-9
# Bounds this close to each other are good enough to rank a miss.
_CLOSE = 0.9


def both(first: Truth, second: Truth) -> Truth:
    """Logical and, which costs nothing where one side is plainly true."""
    return second if first is True else first if second is True else first & second


def either(first: Truth, second: Truth) -> Truth:
    """Logical or, which costs nothing where one side is plainly false."""
    return second if first is False else first if second is False else first | second


class Gap(NamedTuple):
    """A rating or request field that a figure needs, and where it is known."""

    name: str
    is_known: Truth
    speed: Number | None = None
    where: str = ""


class Figure(NamedTuple):
    """A value for each unit: exact, a bound, or NaN.

    Where `is_floor`, the truth is at least `value`; where `is_ceiling`, at most; where both,
    exactly. `gaps` names what keeps it from being exact.

    `safe` is a second bound, on the side that can pass a check. Where `is_rough`, following the
    torque curve would bring the two closer.
    """

    value: Number
    is_floor: Truth = True
    is_ceiling: Truth = True
    gaps: tuple[Gap, ...] = ()
    safe: "Figure | None" = None
    is_rough: Truth = False

    @property
    def is_exact(self) -> Truth:
        return both(self.is_floor, self.is_ceiling)

    @property
    def sure(self) -> "Figure":
        """The bound that can pass a check."""
        return self.safe or self

    @property
    def ceiling(self) -> Number:
        """What a demand is at most, or NaN."""
        return np.where(self.sure.is_ceiling, self.sure.value, np.nan)

    @property
    def floor(self) -> Number:
        """What a capacity is at least, or NaN."""
        return np.where(self.sure.is_floor, self.sure.value, np.nan)

    def rising(self, function: Callable[[Number], Number]) -> "Figure":
        """A function that never falls keeps each bound on its side."""
        safe = self.safe and self.safe.rising(function)
        return Figure(function(self.value), *self[1:4], safe, self.is_rough)

    def times(self, factor: Number) -> "Figure":
        return self.rising(lambda value: value * factor)

    def plus(self, other: "Figure") -> "Figure":
        safe = None
        if self.safe or other.safe:
            safe = self.sure._replace(safe=None).plus(other.sure._replace(safe=None))
        return Figure(
            self.value + other.value,
            both(self.is_floor, other.is_floor),
            both(self.is_ceiling, other.is_ceiling),
            self.gaps + other.gaps,
            safe,
            either(self.is_rough, other.is_rough),
        )


# The demand of a check that is met or not. Its capacity is then 1 or 0.
CONDITION = Figure(1.0)


def asked(value: Number | None, field: str) -> Figure:
    """A figure from the request, which may have left it out."""
    return Figure(np.nan, gaps=(Gap(field, False),)) if value is None else Figure(value)


@dataclass(frozen=True)
class Check:
    """A demand against a capacity, for every unit to which it `applies`.

    A bound decides in one direction only. An optional check that cannot be decided is left out,
    where any other makes the candidate unverified. `words`, `quantity` and `formula` override the
    rule's own. Where it `may_not_apply`, only following the torque curve can tell.
    """

    demand: Figure
    capacity: Figure
    applies: Truth = True
    is_optional: bool = False
    is_strict: bool = False
    words: tuple[str, str, str] | None = None
    quantity: Quantity | None = None
    formula: str | None = None
    may_not_apply: Truth = False

    @cached_property
    def ratio(self) -> Number:
        return np.divide(self.capacity.value, self.demand.value)

    @property
    def _threshold(self) -> float:
        return 1 + TOLERANCE if self.is_strict else 1 - TOLERANCE

    @property
    def has_two_bounds(self) -> bool:
        return bool(self.demand.safe or self.capacity.safe)

    @cached_property
    def sure_ratio(self) -> Number:
        if not self.has_two_bounds:
            return self.ratio
        return np.divide(self.capacity.sure.value, self.demand.sure.value)

    @cached_property
    def passes(self) -> Truth:
        can_pass = both(self.demand.sure.is_ceiling, self.capacity.sure.is_floor)
        return both(both(self.applies, can_pass), self.sure_ratio >= self._threshold)

    @cached_property
    def can_fail(self) -> Truth:
        return both(self.applies, both(self.demand.is_floor, self.capacity.is_ceiling))

    @cached_property
    def fails(self) -> Truth:
        return both(self.can_fail, self.ratio < self._threshold)

    @property
    def has_margin(self) -> Truth:
        """Where it fails, or passes on exact figures. A condition that is met has no margin."""
        if self.demand is CONDITION:
            return self.fails
        is_exact = both(self.can_fail, both(self.demand.is_ceiling, self.capacity.is_floor))
        return self.fails | both(self.passes, is_exact)

    @property
    def could_change(self) -> Truth:
        """Where a rough figure's two bounds lie on either side of the limit."""
        is_rough = either(self.demand.is_rough, self.capacity.is_rough)
        if is_rough is not False and self.has_two_bounds:
            limit = self._threshold
            is_rough = is_rough & ((self.ratio >= limit) > (self.sure_ratio >= limit))
        return either(is_rough, self.may_not_apply)

    @property
    def could_fail_worse(self) -> Truth:
        """Where it fails on a rough figure whose other bound is far off."""
        is_rough = either(self.demand.is_rough, self.capacity.is_rough)
        if is_rough is False or not self.has_two_bounds:
            return False
        if not (rough_misses := self.fails & is_rough).any():
            return False
        return rough_misses & ~(self.sure_ratio >= _CLOSE * self.ratio)
