"""Puts a check, its remedy and a unit's notes into words."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from selector.products.ratings import ROLES
from selector.quantities.numerals import significant
from selector.quantities.units import SPEED

_PRINTED_UNITS = {
    "N*m": " N·m",
    "1/min": "/min",
    "degC": " °C",
    "rpm": " r/min",
    "kg*m^2": " kg·m²",
    "m/s^2": " m/s²",
    "deg": "°",
    "": "",
}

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
DYNAMIC_STANDS_IN = (
    "The static torque is not in the catalog, so the dynamic torque stands in for it."
)
TORQUE_FROM_PLATES = "The dynamic torque is worked out from the plates and clamp force, run in."
CONSTANT = "The {} is given without a speed, and is taken as constant."
COMBINED = "A combined clutch and brake: the load carries the inertia of both halves."
BUILT_IN = "It is part of a motor, and cannot be bought alone."
BAND_HAS_OWN_SETTING = "A band slips at its own settings, so slip.torque is not applied to it."
NO_DERATING = "The derating of this tooth unit's torque with speed is not in the catalog."
NO_VERTICAL = "Limits for vertical mounting are not in the catalog, so the ordinary ones are used."
ENERGY_FLOOR = (
    "An energy limit for one engagement is not in the catalog. It takes at least what it sheds "
    "in a minute."
)
NO_CYCLE_CHECK = "The time is not known, but the cycle is far longer, so that is not checked."
NO_DEAD_END_CAP = "A dead-end force limit is not in the catalog, so the band is taken to have none."
TRUE_MOTION = "Along its torque curve it takes {} s. The makers' formula gives {} s, which is used."
SLOW = "It slips for about {} s, and no time is required."
WORSE_END = "Some results are known only between two bounds, and each takes its worse one."
INVERSE_IS_BOUND = (
    "The greatest inertia and rate assume full and constant torque at once, and the true limits "
    "are lower."
)
DC_SWITCHING = "Units that brake with the power off are switched on the DC side (switching dc)."
OUTRUNS_MOTOR = (
    "The dynamic torque is over three times the motor's, so the motor may slow down or stall, and "
    "the time is then longer. Give motor.peak_torque_ratio to check that."
)
RIPPLE = (
    "With rigid shafts, the joints' speed ripple puts about {} N·m through the unit, on top of the "
    "load. That is more than it holds. Use a smaller angle, a second joint or a flexible coupling."
)
THICK_PLATES = (
    "The plates are too thick for one temperature over so short a slip. Their faces get hotter "
    "than the temperature that is checked."
)


# Demands and ratings come again in each candidate, and formatting is much of an answer's cost.
@lru_cache(maxsize=4096)
def amount(value: float, unit: str) -> str:
    return significant(value) + _PRINTED_UNITS.get(unit, " " + unit)


def exact_amount(value: float, unit: str) -> str:
    """A figure that was typed or already rounded, with all its digits."""
    return significant(value, 7) + _PRINTED_UNITS.get(unit, " " + unit)


def by_formula(sentence: str) -> str:
    rest = sentence[0].lower() + sentence[1:]
    return f"By the makers' formula, with what is not known at its best, {rest}"


def is_of_the_request(name: str) -> bool:
    """Whether a missing name is a field of the request, and not a model's rating."""
    return name.partition(".")[0] not in (*ROLES, name)


def amounts(values: Sequence[float | None], unit: str) -> list[str]:
    """As `amount` for each. A demand is often the same for every candidate."""
    ending = _PRINTED_UNITS.get(unit, " " + unit)
    if values and values.count(values[0]) == len(values):
        return [amount(values[0] or 0.0, unit)] * len(values)
    # Most figures need no more than this, which is three times as fast as `significant`.
    return [
        f"{value:.3g}{ending}" if value and 1e-4 <= value < 999.0 else amount(value or 0.0, unit)
        for value in values
    ]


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
    """`plain_values.rounded` for one number, which is many times faster than numpy."""
    step = 10.0 ** (math.floor(math.log10(value if value > 0 else 1)) - 2)
    step = min(step, 1.0) if value < 1e7 else step
    return step * (math.ceil(value / step - 1e-7) if up else math.floor(value / step + 1e-7))


@lru_cache(maxsize=1024)
def lacking(gaps: tuple[tuple[str, float | None], ...]) -> str:
    """Names the ratings to ask the maker for, and the fields to add to the request."""
    absent, not_given = [], []
    for name, speed in dict.fromkeys(gaps):
        if not is_of_the_request(name):
            at = "" if speed is None else f" at {amount(SPEED.from_si(speed), 'rpm')}"
            absent.append(name + at)
        else:
            not_given.append(name)
    sentences = [
        f"{opening}: {', '.join(names)}."
        for opening, names in (("Not in the catalog", absent), ("Not given", not_given))
        if names
    ]
    return " ".join(sentences) or "It cannot be worked out, as the unit cannot move the load."
