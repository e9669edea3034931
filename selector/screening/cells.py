"""Works on a few of a trial's cells, and puts the results back."""

import math
from copy import copy

import numpy as np

from selector.arrays import Floats, Indices, Number, Truth
from selector.physics.curve_motion import TorqueCurves
from selector.products.views import View


def put(whole: Number, places: Indices, values: Number) -> None:
    """As `np.put` into a contiguous array, and four times as fast."""
    whole.reshape(-1)[places] = values


class Cells:
    """The cells, in an array of `shape`, where `mask` holds."""

    def __init__(self, mask: Truth, shape: tuple[int, ...]) -> None:
        self._shape = shape
        mask = mask if np.size(mask) == math.prod(shape) else np.broadcast_to(mask, shape)
        self.places: Indices = np.asarray(mask).ravel().nonzero()[0]

    @property
    def count(self) -> int:
        return len(self.places)

    def then(self, others: "Cells") -> "Cells":
        """These cells and then the others, which may repeat some."""
        joined = copy(self)
        joined.places = np.concatenate([self.places, others.places])
        return joined

    def __call__(self, values: Number) -> Number:
        """Their values in a row, from anything that broadcasts to the shape."""
        values = np.asarray(values)
        if values.shape == self._shape:
            return values.take(self.places)
        if values.size == 1:
            return np.full(self.count, values.flat[0])
        if values.ndim == 1:
            is_one_row = self._shape[0] == 1
            return values.take(self.places if is_one_row else self.places % self._shape[1])
        return values.take(self.places // self._shape[1])

    def column(self, view: View, name: str) -> Number:
        """As `self(view[name])`, without first picking the whole column."""
        if isinstance(view, TrialView):
            return self(view[name])
        return view.units.columns[name][self.rows_of(view)]

    def into(self, others: Number, values: Number) -> Floats:
        """`values` in these cells, and `others` in the rest."""
        whole = np.empty(self._shape)
        whole[...] = others
        put(whole, self.places, values)
        return whole

    def where(self, holds: Truth) -> Truth:
        """True in those of these cells where it `holds`, and nowhere else."""
        whole = np.zeros(self._shape, dtype=bool)
        put(whole, self.places, holds)
        return whole

    def rows_of(self, view: View) -> Indices:
        rows: Indices = self.places % self._shape[1] if view.rows is None else self(view.rows)
        return rows

    def torque_curves(self, view: View, scale: Number) -> TorqueCurves:
        speeds, torques = view.units.curves["slipping_torque"].points_of(self.rows_of(view))
        if isinstance(view, TrialView):
            level = self(view.level_torque)
            torques = np.where(np.isnan(level), torques, level)
        return TorqueCurves(speeds, torques * self(scale))


class TrialView(View):
    """Units with trial values in some columns, to see whether they would then pass.

    `level_torque`, where it is not NaN, stands for the slipping torque at every speed.
    """

    def __init__(self, view: View, columns: dict[str, Number], level_torque: Number) -> None:
        super().__init__(view.units, view.rows)
        self._picked = columns
        self.level_torque = level_torque


def padded(chosen: list[Indices]) -> tuple[Indices, Truth]:
    """A row of positions for each duty, filled up with its first, and where they are real."""
    counts = np.array([len(picked) for picked in chosen])
    mask = np.arange(counts.max()) < counts[:, np.newaxis]
    positions = np.empty(mask.shape, dtype=np.intp)
    positions[...] = [[picked[0] if len(picked) else 0] for picked in chosen]
    positions[mask] = np.concatenate(chosen)
    return positions, mask
