"""Puts a check, its remedy and a unit's notes into words."""

from collections.abc import Mapping, Sequence

from selector.numerals import significant
from selector.ratings import RATINGS
from selector.units import SPEED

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

DYNAMIC_STANDS_IN = "No static torque is published, so the dynamic torque stands in for it."
TORQUE_FROM_PLATES = "The dynamic torque is worked out from the plates and clamp force, run in."
CONSTANT = "The {} is published without a speed, and is taken as constant."
COMBINED = "A combined clutch and brake: the load carries the inertia of both halves."
NO_DERATING = "No torque derating with speed is published for this tooth unit."
NO_ENERGY_LIMIT = "No energy limit for one engagement is published, so that is not checked."
NO_THERMAL_CHECK = "No thermal check was made: no rate is given, and no energy limit is published."
NO_CYCLE_CHECK = "The time is not known, so whether it fits into one cycle is not checked."
NO_DEAD_END_CAP = "No dead-end force limit is published, so the band is taken to have none."
INVERSE_IS_BOUND = (
    "Without switching times, the greatest inertia and rate assume full torque at once, "
    "and the true limits are lower."
)


def amount(value: float, unit: str, qualifier: str = "") -> str:
    return f"{qualifier}{significant(value)}{_PRINTED_UNITS.get(unit, ' ' + unit)}"


def comparison(words: Sequence[str], demand: str, capacity: str) -> str:
    return f"{words[0]} {demand}; {words[1]} {capacity}."


def remedy(
    rule: str,
    words: Sequence[str],
    demand: str,
    capacity: str,
    results: Mapping[str, float | None],
    is_bound: bool,
) -> str:
    """What would make a failed check pass, or at the least, where it failed on a bound."""
    options = [
        _THERMAL_REMEDIES[key].format(significant(value))
        for key in _REMEDIES_BY_RULE.get(rule, ())
        if (value := results.get(key))
    ]
    change = ", or ".join(options) or words[2].format(demand=demand, capacity=capacity)
    if is_bound:
        return f"It would need {change}, or better, as some of its ratings are not published."
    return f"It would pass this with {change}."


def lacking(gaps: Sequence[tuple[str, float | None]]) -> str:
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
