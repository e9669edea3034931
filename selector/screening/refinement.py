"""Follows the torque curve for those candidates that a rough trial could not decide."""

import numpy as np

from selector.arrays import Mask, Number
from selector.screening.cells import padded
from selector.screening.trial import Screening, Trial


class Refinement:
    """A full trial of the cells in `mask`."""

    def __init__(self, rough: Trial, mask: Mask) -> None:
        self._places = np.nonzero(mask)
        positions, self._is_real = padded([np.flatnonzero(row) for row in mask])
        self.trial = rough.at(positions)

    def over(self, rough: Number, full: Number) -> Number:
        """A rough trial's figures, with these cells' full ones in their place."""
        merged = np.array(rough)
        merged[self._places] = full[self._is_real]
        return merged

    def screening(self, rough: Screening) -> Screening:
        full = self.trial.screen()
        return Screening(
            self.over(rough.fails, full.fails),
            self.over(rough.is_open, full.is_open),
            self.over(rough.least_ratio, full.least_ratio),
        )
