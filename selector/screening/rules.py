"""The rules, and the families that list them.

A rule takes the units under their duty, and the other half of a pair if there is one. It yields
its checks, or nothing where the request does not call for it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from selector.physics import wet_clutch
from selector.products.ratings import Family
from selector.quantities import units
from selector.screening.evaluation import Evaluation
from selector.screening.figures import Check, Figure, asked

Checks = Iterator[Check]
Checker = Callable[[Evaluation, Evaluation | None], Checks]

SLIP_TORQUE_SHARE = 1 / 3
CYCLES = units.Quantity("engagements", "cycles", "cycles", {"cycles": 1.0})

MAKERS_METHOD = "Sinfonia's selection method for electromagnetic clutches and brakes"


@dataclass(frozen=True, eq=False)
class Rule:
    """`words` are the demand, the capacity, and what would make a failing unit pass."""

    name: str
    check: Checker
    quantity: units.Quantity
    formula: str
    words: tuple[str, str, str]
    source: str
    applies_at_rest: bool


RULES: dict[str, Rule] = {}


def rule(
    quantity: units.Quantity,
    formula: str,
    words: tuple[str, str, str],
    source: str = MAKERS_METHOD,
    at_rest: bool = False,
) -> Callable[[Checker], Rule]:
    def register(check: Checker) -> Rule:
        name = check.__name__
        RULES[name] = Rule(name, check, quantity, formula, words, source, at_rest)
        return RULES[name]

    return register


@rule(
    units.TORQUE,
    "static torque × derating ≥ safety factor × design torque, and ≥ peak torque",
    ("The demand is", "the unit holds", "a torque demand of at most {capacity}"),
    at_rest=True,
)
def static_torque(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.static_torque is not None:
        yield Check(Figure(unit.duty.static_torque), unit.static_torque)


@rule(
    units.TORQUE,
    "Td > |Tl|",
    ("The load pulls with", "the slipping unit gives", "a load torque below {capacity}"),
)
def dynamic_torque(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.case.opposition > 0 and not unit.case.is_limiter:
        yield Check(Figure(unit.duty.opposing_torque), unit.dynamic_torque, is_strict=True)


@rule(
    units.SPEED,
    "maximum speed ≥ speed and slip speed",
    ("The speed is", "the limit is", "a speed of at most {capacity}"),
    at_rest=True,
)
def speed(unit: Evaluation, _: Evaluation | None) -> Checks:
    # A maker that publishes a curve point has run the unit at that speed.
    limit = Figure(
        unit.units["top_speed"], True, unit.units.known("max_speed"), unit.gaps("max_speed")
    )
    yield Check(Figure(np.maximum(unit.duty.speed, unit.duty.slip_speed)), limit)


@rule(
    units.SPEED,
    "speed + |Tl| × pull-in time / J ≤ maximum speed",
    ("The load runs the shaft up to", "the limit is", "more inertia, or less speed or load torque"),
    source="The run-up of an overhauling load, by Newton's law",
)
def overspeed(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.role == "brake" and unit.case.opposition > 0:
        run_up, limit = unit.run_up_speed, unit.rating("max_speed")
        yield Check(run_up, limit, applies=run_up.value > limit.value, is_optional=True)


@rule(
    units.TIME,
    "pull-in time + slip time ≤ required time",
    ("It takes", "the limit is", "an allowed time of {demand}, or less inertia"),
)
def time(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.time is not None:
        yield Check(unit.time, Figure(unit.duty.time))


@rule(
    units.TIME,
    "engaging time + stopping time ≤ 1 / rate",
    ("Slipping takes", "a cycle lasts", "a cycle of {demand} or longer"),
)
def cycle(unit: Evaluation, other: Evaluation | None) -> Checks:
    if unit.duty.rate is not None and not unit.case.is_limiter:
        busy = unit.time.plus(other.time) if other else unit.time
        yield Check(busy, Figure(1 / unit.duty.rate), is_optional=True)


@rule(
    units.ENERGY,
    "E ≤ energy limit of one engagement",
    ("One engagement makes", "the limit is", "at most {capacity} an engagement"),
)
def energy(unit: Evaluation, _: Evaluation | None) -> Checks:
    applies = unit.units.known("max_energy")
    limit = unit.rating("max_energy")
    yield Check(unit.energy, limit, applies, is_optional=not unit.has_energy_inputs)


@rule(
    units.RATE,
    "rate ≤ maximum rate",
    ("The rate is", "the limit is", "a rate of at most {capacity}"),
    at_rest=True,
)
def rate(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.rate is not None:
        yield Check(Figure(unit.duty.rate), unit.rating("max_rate"), is_optional=True)


@rule(
    units.HEAT,
    "E × rate ≤ Cs·(1 − A) + Cm·A, or ≤ rate × Emax·(1 − exp(−transition rate / rate))",
    ("The heat is", "the unit sheds", "at most {capacity} of heat"),
)
def heat(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.rate is not None:
        yield Check(unit.energy.times(unit.duty.rate), unit.heat_capacity)


@rule(
    CYCLES,
    "total work / (E × life factor) ≥ required life",
    ("The required life is", "the unit lasts", "a required life of at most {capacity}"),
)
def life(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.life is not None:
        yield Check(Figure(unit.duty.life), unit.life)


@rule(
    units.TORQUE,
    "set torque ≤ rated torque / 3",
    ("It is set to", "it may slip at", "a set torque of at most {capacity}"),
)
def slip_torque(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.case.is_limiter:
        setting = asked(unit.duty.slip_torque, "slip.torque")
        yield Check(setting, unit.static_torque.times(SLIP_TORQUE_SHARE))


@rule(
    units.TEMPERATURE,
    "oil temperature + peak of C·dθ/dt = power − θ/R ≤ 170 °C",
    ("The plates reach", "they seize at", "more or cooler oil, less energy or a lower rate"),
    source="Heat balance of wet multi-plate clutches",
)
def plate_temperature(unit: Evaluation, _: Evaluation | None) -> Checks:
    # Plates below 0 °C would turn the ratio's sign.
    peak = unit.plate_temperature._replace(value=np.maximum(unit.plate_temperature.value, 0.0))
    is_optional = unit.duty.rate is None and not unit.has_energy_inputs
    yield Check(peak, Figure(wet_clutch.SEIZURE_TEMPERATURE), is_optional=is_optional)


@rule(
    units.TORQUE,
    "slip torque at the lowest μ ≥ load, and at the highest μ ≤ permitted overload",
    ("The load is", "at its lowest friction it holds", "a load of at most {capacity}"),
    source="Torque laws of the expanding band clutch",
)
def torque_window(unit: Evaluation, _: Evaluation | None) -> Checks:
    duty, is_band = unit.duty, unit.units["is_band"]
    if not unit.case.is_limiter:
        return
    overload = asked(duty.overload_torque, "slip.max_torque")
    words = (
        "At its highest friction it slips at",
        "the drive can stand",
        "a permitted overload of {demand}",
    )
    if is_band.any():
        lowest, highest = unit.band_window
        yield Check(asked(duty.band_torque, "slip.torque"), lowest, is_band)
        yield Check(highest, overload, is_band, words=words)
    if duty.slip_torque is not None:
        # Plates slip where they are set, so each side is checked only if the request gives it.
        setting = Figure(unit.with_friction(duty.slip_torque))
        yield Check(asked(duty.carried_torque, "load.torque"), setting, ~is_band, is_optional=True)
        yield Check(setting, overload, ~is_band, is_optional=True, words=words)


@rule(
    units.TORQUE,
    "the unit's torque × ratio × ripple ≤ what the gear coupling carries",
    ("The unit can put", "the weakest coupling carries", "a coupling that carries {demand}"),
    source="Hertz contact of crowned coupling teeth",
    at_rest=True,
)
def coupling_torque(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.coupling_capacity is not None:
        through = unit.greatest_torque.times(unit.duty.coupling_gain)
        yield Check(through, Figure(unit.duty.coupling_capacity))


@dataclass(frozen=True)
class FamilyRules:
    """`serves` lists where the family is offered: `running`, `at_rest` or as a `limiter`."""

    serves: tuple[str, ...]
    rules: tuple[Rule, ...]


_ANY = (speed, rate, coupling_torque)
_SLIPPING = (*_ANY, torque_window, energy, life)
_PLATES = (*_SLIPPING, static_torque, dynamic_torque, overspeed, time, cycle, slip_torque)
_ALL_SERVICES = ("running", "at_rest", "limiter")

FAMILIES: dict[Family, FamilyRules] = {
    "dry_plate": FamilyRules(_ALL_SERVICES, (*_PLATES, heat)),
    "spring_applied": FamilyRules(_ALL_SERVICES, (*_PLATES, heat)),
    "tooth": FamilyRules(("at_rest",), (*_ANY, static_torque)),
    "wet_multi_plate": FamilyRules(_ALL_SERVICES, (*_PLATES, plate_temperature)),
    "permanent_magnet": FamilyRules(_ALL_SERVICES, (*_PLATES, heat)),
    "powder": FamilyRules(("limiter",), (*_SLIPPING, slip_torque, heat)),
    "hysteresis": FamilyRules(("limiter",), (*_SLIPPING, slip_torque, heat)),
    "band": FamilyRules(("limiter",), (*_SLIPPING, heat)),
}
