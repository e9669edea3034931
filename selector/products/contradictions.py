"""Ratings that cannot be true together."""

from collections.abc import Iterator
from math import inf
from typing import Any, NamedTuple

_RISING_PAIRS = (
    ("bore_min", "bore_max"),
    ("friction_min", "friction_max"),
    ("friction_min", "friction_coefficient"),
    ("friction_coefficient", "friction_max"),
)


class Remark(NamedTuple):
    field: str
    message: str


def contradictions(role: str, values: dict[str, Any]) -> Iterator[Remark]:
    """These are refused."""
    if values["family"] == "band" and role != "clutch":
        yield Remark("family", "A band unit is a torque limiter, so its role must be clutch.")
    if "inner_diameter" in values and values["inner_diameter"] >= values.get("outer_diameter", inf):
        yield Remark("inner_diameter", "The inner diameter must be smaller than outer_diameter.")
    for lower, upper in _RISING_PAIRS:
        if lower in values and values[lower] > values.get(upper, inf):
            yield Remark(lower, f"{lower} is above {upper}.")
