"""Puts a check, its remedy and a unit's notes into words."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from selector.products.ratings import RATINGS
from selector.quantities.numerals import significant
from selector.quantities.units import SPEED

_PRINTED_UNITS = {"N*m": " N·m", "1/min": "/min", "degC": " °C", "rpm": " r/min"}

# The inverse answers that mend a failed rule.
_THERMAL_REMEDIES = {
    "max_load_inertia_kgm2": "a load inertia of at most {} kg·m² at the unit's shaft",
    "max_rate_per_min": "a rate of at most {}/min",
    "min_rotating_fraction": "a rotating fraction of at least {}",
    "min_oil_flow_l_per_min": "an oil flow of at least {} L/min",
}
_REMEDIES_BY_RULE = {
    "energy": ("max_load_inertia_kgm2",),
    "heat": ("max_load_inertia_kgm2", "max_rate_per_min", "min_rotating_fraction"),
    "plate_temperature": ("min_oil_flow_l_per_min",),
}

STALLS = (
    "The unit cannot overcome the load, and slips without end.",
    "It needs a load torque below its dynamic torque.",
)
DYNAMIC_STANDS_IN = "No static torque is published, so the dynamic torque stands in for it."
TORQUE_FROM_PLATES = "The dynamic torque is worked out from the plates and clamp force, run in."
CONSTANT = "The {} is published without a speed, and is taken as constant."
COMBINED = "A combined clutch and brake: the load carries the inertia of both halves."
RUNS_PAST_CURVE = (
    "The load runs the shaft past the end of the torque curve before the brake takes hold. "
    "Ask the maker for the torque there."
)
BAND_HAS_OWN_SETTING = "A band slips at its own settings, so slip.torque is not applied to it."
NO_DERATING = "No torque derating with speed is published for this tooth unit."
NO_ENERGY_LIMIT = "No energy limit for one engagement is published, so that is not checked."
NO_THERMAL_CHECK = "No thermal check was made: no rate is given, and no energy limit is published."
NO_CYCLE_CHECK = "The time is not known, so whether it fits into one cycle is not checked."
NO_DEAD_END_CAP = "No dead-end force limit is published, so the band is taken to have none."
INVERSE_IS_BOUND = (
    "Without switching times, the greatest inertia and rate assume full torque at once, "
    "and the true limits are lower."
)


# Demands and ratings come again in each candidate, and formatting is much of an answer's cost.
@lru_cache(maxsize=4096)
def amount(value: float, unit: str) -> str:
    return significant(value) + _PRINTED_UNITS.get(unit, " " + unit)


def comparison(
    words: Sequence[str],
    demand: float,
    capacity: float,
    unit: str,
    passes: bool,
    demand_is_exact: bool,
    capacity_is_exact: bool,
) -> str:
    """A bound that decided a check lies on the side that cannot reverse it."""
    before_demand = "" if demand_is_exact else "at most " if passes else "at least "
    before_capacity = "" if capacity_is_exact else "at least " if passes else "at most "
    return (
        f"{words[0]} {before_demand}{amount(demand, unit)}; "
        f"{words[1]} {before_capacity}{amount(capacity, unit)}."
    )


def remedy(
    rule: str,
    words: Sequence[str],
    demand: float,
    capacity: float,
    unit: str,
    results: Mapping[str, float | None],
    is_exact: bool,
) -> str:
    """What would make a failed check pass. Its figures are rounded to the side that does."""
    options = [
        _THERMAL_REMEDIES[key].format(significant(_rounded(value, up=key.startswith("min"))))
        for key in _REMEDIES_BY_RULE.get(rule, ())
        if (value := results.get(key))
    ]
    change = ", or ".join(options) or words[2].format(
        demand=amount(_rounded(demand, up=True), unit),
        capacity=amount(_rounded(capacity, up=False), unit),
    )
    if is_exact:
        return f"It would pass this with {change}."
    return f"It would need {change}, or better, as not every figure is known."


def _rounded(value: float, up: bool) -> float:
    """To the last digit that `significant` shows."""
    step = 10.0 ** (math.floor(math.log10(value or 1)) - 2)
    step = min(step, 1.0) if value < 1e7 else step
    return step * (math.ceil(value / step - 1e-7) if up else math.floor(value / step + 1e-7))


@lru_cache(maxsize=1024)
def lacking(gaps: tuple[tuple[str, float | None], ...]) -> str:
    """Names the ratings to ask the maker for, and the fields to add to the request."""
    unpublished, not_given = [], []
    for name, speed in dict.fromkeys(gaps):
        if name.rpartition(".")[2] in RATINGS and not name.startswith("load."):
            at = "" if speed is None else f" at {amount(SPEED.from_si(speed), 'rpm')}"
            unpublished.append(name + at)
        else:
            not_given.append(name)
    sentences = [
        f"{opening}: {', '.join(names)}."
        for opening, names in (("Not published", unpublished), ("Not given", not_given))
        if names
    ]
    return " ".join(sentences) or "It cannot be worked out, as the unit cannot move the load."
