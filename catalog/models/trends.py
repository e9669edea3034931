"""Finds values that are out of step with the other sizes of their series.

Everything is in logarithms, where sizes follow each other in about equal steps.
"""

from typing import NamedTuple

import numpy as np

from selector.arrays import Floats, Indices, Mask

# Sizes in a series step by a few times, so a slip of a thousand leaves at least this.
FAR_FROM_NEIGHBOUR = 100.0
_FAR_FROM_NEXT_BUT_ONE = 30.0
_ABRUPT_STEP = 300.0

# A misplaced decimal point, less what real series wander. An end has a neighbour on one side only.
_OFF_TREND = np.log(6.0)
_OFF_TREND_AT_AN_END = np.log(7.0)
# Neighbours have a trend where their steps are no larger, and no more uneven, than this.
_LARGEST_STEP = np.log(6.0)
_UNEVEN = np.log(2.5)


class Trend(NamedTuple):
    """How far each value is above what its neighbours suggest, and where that is suspect."""

    excess: Floats
    is_suspect: Mask

    @property
    def is_uneven(self) -> Mask:
        return np.asarray(np.abs(self.excess) >= _UNEVEN)


def trend(logs: Floats, groups: Indices, places: Indices) -> Trend:
    """Each group's values stand together. `places` counts the sizes, those without a value too."""
    padded_groups = np.pad(groups, 3, constant_values=-1)
    padded = np.pad(np.array([places, logs]), ((0, 0), (3, 3)))

    def beside(offset: int) -> Floats:
        window = slice(3 + offset, 3 + offset + len(logs))
        return np.where(padded_groups[window] == groups, padded[:, window], np.nan)

    def slope(first: Floats, second: Floats) -> Floats:
        return np.asarray((first[1] - second[1]) / (first[0] - second[0]))

    before, after = ([beside(way * far) for far in (1, 2, 3)] for way in (-1, 1))
    step = slope(before[0], after[0])
    unevenness = np.fmax(abs(slope(*before[:2]) - step), abs(slope(*after[:2]) - step))
    is_end = np.isnan(step)
    # At an end, one of the two sides is all NaN.
    first, second, third = map(np.fmax, before, after)
    step = np.where(is_end, slope(first, third), step)
    unevenness = np.where(is_end, abs(slope(first, second) - slope(second, third)), unevenness)
    nearest = np.where(is_end, first, before[0])
    excess = logs - nearest[1] - step * (places - nearest[0])
    is_off = abs(excess) >= np.where(is_end, _OFF_TREND_AT_AN_END, _OFF_TREND)
    return Trend(excess, is_off & (unevenness <= _UNEVEN) & (abs(step) <= _LARGEST_STEP))


def far_from_neighbours(logs: Floats, groups: Indices) -> list[tuple[int, int]]:
    """Slips so large that they need no trend: each one's place, and a neighbour that shows it."""
    steps = np.flatnonzero(
        (np.abs(np.diff(logs)) >= np.log(FAR_FROM_NEIGHBOUR)) & (np.diff(groups) == 0)
    )

    def is_stray(place: int, neighbour: int) -> bool:
        """Also far, the same way, from its other neighbour, or at an end from the next but one."""
        for other in (2 * place - neighbour, 2 * neighbour - place):
            if 0 <= other < len(logs) and groups[other] == groups[place]:
                distance = (logs[place] - logs[other]) * np.sign(logs[place] - logs[neighbour])
                return bool(distance >= np.log(_FAR_FROM_NEXT_BUT_ONE))
        return True

    found: dict[int, int] = {}
    for left in steps.tolist():
        sides = [(left, left + 1), (left + 1, left)]
        is_abrupt = abs(logs[left + 1] - logs[left]) >= np.log(_ABRUPT_STEP)
        found.update([side for side in sides if is_stray(*side)] or sides * int(is_abrupt))
    return list(found.items())
