"""One rating's curves over speed, for every unit at once."""

from copy import copy
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from selector.arrays import Floats, Indices
from selector.products.splice import Splice

# A speed that equals a published point may differ from it in the last digits after conversion.
_EDGE = 1e-9

# Every other array of `Curves` has one entry for each unit.
_OF_POINTS = ("speeds", "values")
_OF_PIECES = ("_from", "_until", "_pieces")
# Catalogs give their points at few different speeds.
_KEPT_STRETCHES = 6


class _Stretch(NamedTuple):
    """Speeds over which every unit stays on one piece, and those pieces."""

    above: float
    up_to: float
    offsets: Floats
    slopes: Floats


class Curves:
    """Straight pieces that cover all speeds for each unit, so that exactly one applies to each.

    A unit with no points has its `constant` throughout. Beyond the points, the end value holds on
    the side `hold`, and the other side is NaN. Points come sorted by row, then speed.
    """

    def __init__(
        self,
        constant: Floats,
        rows: Indices,
        speeds: Floats,
        values: Floats,
        hold: Literal["below", "above"] | None,
    ) -> None:
        is_first = np.diff(rows, prepend=-1) != 0
        is_last = np.diff(rows, append=-1) != 0
        self.has_points = np.zeros(len(constant), dtype=bool)
        self.has_points[rows] = True
        self.top_speed = np.full(len(constant), np.nan)
        self.top_speed[rows[is_last]] = speeds[is_last]
        self.first_value = constant.copy()
        self.first_value[rows[is_first]] = values[is_first]
        self.least_value = constant.copy()
        np.fmin.at(self.least_value, rows, values)
        self.most_value = constant.copy()
        np.fmax.at(self.most_value, rows, values)
        self.first_speed = np.zeros(len(constant))
        self.first_speed[rows[is_first]] = speeds[is_first]
        step = np.diff(values, append=0.0)
        self.rises, self.falls = np.zeros((2, len(constant)), dtype=bool)
        self.rises[rows[~is_last & (step > 0)]] = True
        self.falls[rows[~is_last & (step < 0)]] = True
        self.constant, self.rows, self.speeds, self.values = constant, rows, speeds, values

        # Each unit has an opening piece, then one that starts at each of its points.
        opening_values = self.first_value if hold == "below" else constant.copy()
        edges = speeds * (1 + _EDGE) if hold == "below" else speeds * (1 - _EDGE) - _EDGE
        if hold == "above":
            opening_values[self.has_points] = np.nan
        span = np.where(is_last, 1.0, np.diff(speeds, append=0.0))
        slopes = np.where(is_last, 0.0, np.diff(values, append=0.0) / span)
        starts = np.where(is_last & (hold == "below"), np.nan, values)
        places = np.searchsorted(rows, np.arange(len(constant)))
        self._from = np.insert(edges, places, -np.inf)
        self._until = np.append(self._from[1:], -np.inf)[: len(self._from)]
        self._until[self._until == -np.inf] = np.inf
        self._pieces = np.column_stack(
            [
                np.insert(starts - slopes * speeds, places, opening_values),
                np.insert(slopes, places, 0.0),
            ]
        )
        self._is_constant = len(rows) == 0
        self._stretches: tuple[_Stretch, ...] = ()
        self._at_rest = self._evaluate(0.0)

    def at(self, speed: float) -> Floats:
        """Every unit's value at `speed` rad/s, NaN where it is not in the catalog."""
        return self._at_rest if speed == 0 or self._is_constant else self._evaluate(speed)

    def points_of(self, rows: Indices) -> tuple[Floats, Floats]:
        """Speeds and values, with a column for each of `rows` and its last point repeated below.

        A constant is one point at speed 0.
        """
        first, end = self._starts[rows], self._starts[rows + 1]
        has_points = end > first
        if not has_points.any():
            return np.zeros((1, len(rows))), self.constant[rows][np.newaxis]
        places = np.minimum(first + np.arange((end - first).max())[:, np.newaxis], end - 1)
        speeds = np.where(has_points, self.speeds[places], 0.0)
        return speeds, np.where(has_points, self.values[places], self.constant[rows])

    def of_row(self, row: int) -> tuple[Floats, Floats]:
        """One unit's own speeds and values, which are empty for a constant."""
        own = slice(self._first_point(row), self._first_point(row + 1))
        return self.speeds[own], self.values[own]

    def spliced(self, new: "Curves", splice: Splice) -> "Curves":
        points = splice.of_parts(self._first_point, new._first_point)
        pieces = splice.of_parts(self._first_piece, new._first_piece)
        result = copy(self)
        for name, array in list(vars(self).items()):
            if isinstance(array, np.ndarray) and name not in ("rows", "_starts"):
                how = points if name in _OF_POINTS else pieces if name in _OF_PIECES else splice
                setattr(result, name, how(array, getattr(new, name)))
        old_places, new_places = splice.places
        old_rows = self.rows if splice.keeps_places else old_places[self.rows]
        result.rows = points(old_rows, new_places[new.rows])
        result._stretches = ()
        vars(result).pop("_starts", None)
        result._is_constant = len(result.rows) == 0
        return result

    @cached_property
    def _starts(self) -> Indices:
        """Where each unit's points start, and then where the last end."""
        return np.cumsum(np.bincount(self.rows + 1, minlength=len(self.constant) + 1))

    def _first_point(self, row: int) -> int:
        return int(self.rows.searchsorted(row))

    def _first_piece(self, row: int) -> int:
        return self._first_point(row) + row

    def _evaluate(self, speed: float) -> Floats:
        kept = self._stretches
        stretch = next((it for it in kept if it.above < speed <= it.up_to), None)
        if stretch is None:
            stretch = self._stretch_at(speed)
            # A new tuple, since other threads may be reading the old one.
            self._stretches = (stretch, *kept[: _KEPT_STRETCHES - 1])
        values: Floats = stretch.slopes * speed
        values += stretch.offsets
        values.flags.writeable = False
        return values

    def _stretch_at(self, speed: float) -> _Stretch:
        applying = np.flatnonzero((self._from < speed) & (speed <= self._until))
        offsets, slopes = np.ascontiguousarray(self._pieces.take(applying, axis=0).T)
        above = self._from.take(applying).max(initial=-np.inf)
        return _Stretch(above, self._until.take(applying).min(initial=np.inf), offsets, slopes)
