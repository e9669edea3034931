"""Some of a role's units, whose columns are picked when they are first read."""

from typing import TYPE_CHECKING

import numpy as np

from selector.arrays import Indices, Number
from selector.products import truths

if TYPE_CHECKING:
    from selector.products.table import Column, Units

# Up to so many units, picking a column is faster than any way round it.
_FEW = 2000


class View:
    """Units picked by `rows`: all of them, the halves of pairs, or a few for each application."""

    def __init__(self, units: "Units", rows: Indices | None = None) -> None:
        self.units = units
        self.rows = rows
        self._picked: dict[str, Column] = {}
        self._known: dict[str, Column] = {}

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.units.count,) if self.rows is None else self.rows.shape

    def __getitem__(self, name: str) -> "Column":
        if self.rows is None:
            return self.units.columns[name]
        picked = self._picked.get(name)
        if picked is None:
            column, rows = self.units.columns[name], self.rows
            # Filling is ten times as fast as picking, and most optional ratings are on no model.
            if self.units.is_uniform(name):
                picked = np.full(rows.shape, column[0])
            elif name in truths.FLAG_BITS and rows.size > _FEW:
                picked = truths.unpacked(self["truths"], truths.FLAG_BITS[name])
            else:
                picked = column.take(rows)
            self._picked[name] = picked
        return picked

    def known(self, name: str) -> "Column":
        if name not in self._known:
            self._known[name] = self._where_known(name)
        return self._known[name]

    def _where_known(self, name: str) -> "Column":
        if self.rows is not None and self.rows.size > _FEW and name not in self._picked:
            if self.units.is_uniform(name):
                return np.full(self.shape, not np.isnan(self.units.columns[name][0]))
            if name in truths.KNOWN_BITS:
                return truths.unpacked(self["truths"], truths.KNOWN_BITS[name])
        return ~np.isnan(self[name])

    def pick(self, positions: Indices) -> "View":
        return View(self.units, positions if self.rows is None else self.rows[positions])

    def take(self, values: Number) -> Number:
        """These rows of `values`, which has a value for every unit, or a row of them a duty."""
        if self.rows is None:
            return values
        if values.ndim == 1 or self.rows.ndim == 1:
            return values.take(self.rows, axis=-1)
        return np.take_along_axis(values, self.rows, axis=-1)
