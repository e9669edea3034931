"""Columns of truths as the bits of one column, so that picking some units takes one pass."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from selector.arrays import Mask

# Those that screening reads, and that differ from model to model. Sixteen bits hold them.
_FLAGS = (
    *(f"{name}_{side}" for name in ("has_pull_in", "has_rise", "is_late") for side in ("dc", "ac")),
    *("slipping_is_curve", "slipping_rises", "slipping_varies"),
    *("has_heat_dissipation", "has_heat_pair"),
)
_KNOWN = ("own_inertia_on_driver", "own_inertia_on_load", "total_work")

FLAG_BITS = {name: 1 << place for place, name in enumerate(_FLAGS)}
KNOWN_BITS = {name: 1 << place for place, name in enumerate(_KNOWN, len(_FLAGS))}


def packed(columns: Mapping[str, NDArray[Any]]) -> NDArray[np.uint16]:
    """`FLAG_BITS` are set where a column holds, and `KNOWN_BITS` where a rating is known."""
    bits = np.zeros(len(columns["id"]), dtype=np.uint16)
    for name, bit in (FLAG_BITS | KNOWN_BITS).items():
        holds = columns[name] if name in FLAG_BITS else ~np.isnan(columns[name])
        bits |= holds * np.uint16(bit)
    return bits


def unpacked(bits: NDArray[np.uint16], bit: int) -> Mask:
    holds: Mask = bits & bit != 0
    return holds
