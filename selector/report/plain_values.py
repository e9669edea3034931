"""Takes the cells of the returned candidates out of arrays, as plain Python values."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from selector.arrays import Floats, Mask, Number, Truth


class Shown:
    """The cells of a trial that hold a candidate, in the order of duty and then of rank.

    Python reads lists far faster than numpy's cells, so many arrays are converted at once.
    """

    def __init__(self, mask: Mask) -> None:
        self.mask = mask
        self._is_full = bool(mask.all())
        self.duties: list[int] = np.nonzero(mask)[0].tolist()

    def numbers(self, arrays: Sequence[Number]) -> Floats:
        """A row for each array."""
        layers = np.empty((len(arrays), *self.mask.shape))
        for index, array in enumerate(arrays):
            layers[index] = array
        return (
            layers.reshape(len(arrays), self.mask.size) if self._is_full else layers[:, self.mask]
        )

    def flags(self, truths: Sequence[Truth]) -> list[int]:
        """For each cell, a number with a bit set for each of the truths that holds."""
        bits: list[int] = ((1 << np.arange(len(truths))) @ (self.numbers(truths) != 0)).tolist()
        return bits


def plain(values: Floats, where: Truth = True) -> Any:
    """Nested lists, with None for what is not finite."""
    is_shown = np.isfinite(values) if where is True else np.isfinite(values) & where
    if np.count_nonzero(is_shown) == values.size:
        return values.tolist()
    cells = np.empty(values.shape, dtype=object)
    cells[is_shown] = values[is_shown]
    return cells.tolist()


def by_cell(keys: Sequence[str], values: Floats) -> list[dict[str, float | None]]:
    """For each column of `values`, its rows by their keys. Rows with no figure cost nothing."""
    is_given: Truth = np.isfinite(values).any(axis=1)
    given, blank = list(compress(keys, is_given.tolist())), dict.fromkeys(keys)
    cells = [blank.copy() for _ in range(values.shape[1])]
    for cell, figures in zip(cells, plain(values[is_given].T), strict=True):
        cell.update(zip(given, figures))  # noqa: B905
    return cells


def rounded(value: Number, up: bool) -> Number:
    """To three digits, or to a whole number, on the side that keeps a limit true."""
    with np.errstate(all="ignore"):
        decimals = 2 - np.floor(np.log10(np.where(value > 0, value, 1.0)))
        decimals = np.where(value < 1e7, np.maximum(decimals, 0), decimals)
        scale, unscale = 10.0 ** np.maximum(decimals, 0), 10.0 ** np.maximum(-decimals, 0)
        steps = value * scale / unscale
        steps = np.ceil(steps * (1 - 1e-12)) if up else np.floor(steps * (1 + 1e-12))
        return steps * unscale / scale
