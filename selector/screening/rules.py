"""The rules, and the families that list them.

A rule takes the units under their duty, and the other half of a pair if there is one. It yields
its checks, or nothing where the request does not call for it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from selector.arrays import Number, Truth
from selector.physics import wet_clutch
from selector.products.ratings import Family
from selector.quantities import units
from selector.screening import cooling, cycles, stopping
from selector.screening.cycles import has_room_to_spare
from selector.screening.evaluation import Evaluation
from selector.screening.figures import CONDITION, Check, Figure, Gap, asked, either

Checks = Iterator[Check]
Checker = Callable[[Evaluation, Evaluation | None], Checks]

SLIP_TORQUE_SHARE = 1 / 3
CYCLES = units.Quantity("engagements", "cycles", "cycles", {"cycles": 1.0})
# Of a rule that is met or not. Its words are for a pass, a fail and the remedy.
YES_OR_NO = units.Quantity("condition", "", "", {"": 1.0})

_NEWTON = "The motion of the load, by Newton's law"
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
    "Td > |Tl|, at every slip speed on the way",
    ("The load pulls with", "the slipping unit gives", "a load torque below {capacity}"),
)
def dynamic_torque(unit: Evaluation, _: Evaluation | None) -> Checks:
    duty, case = unit.duty, unit.case
    if (case.opposition > 0 or case.overhauls) and not case.is_limiter:
        yield Check(Figure(np.abs(duty.load_torque)), unit.motion.least_torque, is_strict=True)
        if duty.motor_peak_torque is not None:
            load, peak = duty.opposing_torque, duty.motor_peak_torque
            words = ("The load holds back", "the motor stalls at", "a load torque below {capacity}")
            yield Check(
                Figure(load),
                Figure(peak),
                applies=load >= peak,
                is_strict=True,
                words=words,
                formula="Tl < the motor's peak torque",
            )
    if duty.dynamic_torque is not None:
        words = ("The duty needs", "the slipping unit gives", "a demand of at most {capacity}")
        yield Check(Figure(duty.dynamic_torque), unit.motion.least_torque, words=words)


@rule(
    units.TORQUE,
    "drag torque ≤ tension × core radius",
    ("Switched off it drags", "the core may have", "more tension, or a larger core"),
    source="Makers' sizing of powder and hysteresis units for tension",
)
def drag_torque(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.drag_torque is not None:
        yield Check(unit.rating("drag_torque"), Figure(unit.duty.drag_torque))


@rule(
    YES_OR_NO,
    "the brake is applied when the power is off",
    (
        "It brakes when the power fails.",
        "It lets go when the power fails, and the load would fall.",
        "Choose a power_off brake. If something else holds the load, set require.fail_safe false.",
    ),
    source="A load that can fall needs a brake that needs no power",
    at_rest=True,
)
def fail_safe(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.case.is_fail_safe:
        is_safe = unit.units["is_power_off"]
        is_known = is_safe | unit.units["is_power_on"]
        yield Check(CONDITION, Figure(is_safe, is_known, is_known, (Gap("actuation", is_known),)))


@rule(
    YES_OR_NO,
    "a holding brake makes no working stops",
    (
        "It is made for holding and emergency stops.",
        "It is made for holding and emergency stops only, not for working service.",
        "If the drive makes the ordinary stops, set duty.service to holding.",
    ),
    source="Makers' limits on holding brakes",
)
def service(unit: Evaluation, _: Evaluation | None) -> Checks:
    is_holding_only = unit.units["is_holding_only"]
    if unit.is_first_case and is_holding_only.any():
        yield Check(CONDITION, Figure(float(unit.case.service == "holding")), is_holding_only)


@rule(
    units.SPEED,
    "maximum speed ≥ speed and slip speed",
    ("The speed is", "the limit is", "a speed of at most {capacity}"),
    at_rest=True,
)
def speed(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.is_first_case and unit.case.has_speed:
        yield Check(Figure(np.maximum(unit.duty.speed, unit.duty.slip_speed)), unit.speed_limit)


@rule(
    units.SPEED,
    "ω + |Tl|·ta/J + Tl²·tr/(2·Td·J) ≤ maximum speed",
    ("The load runs the shaft up to", "the limit is", "more inertia, or less speed or load torque"),
    source=_NEWTON,
)
def overspeed(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.case.overhauls:
        yield Check(unit.run_up_speed, unit.speed_limit)


@rule(
    units.TIME,
    "pull-in time + slip time ≤ required time",
    ("It takes", "the limit is", "an allowed time of {demand}, or less inertia"),
)
def time(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.time is not None:
        yield Check(unit.time, Figure(unit.duty.time))


@rule(
    units.LENGTH,
    "travel from switching to rest ≤ required distance or angle",
    ("It stops in", "the limit is", "an allowed stop of {demand}, or less speed"),
    source=_NEWTON,
)
def stop_distance(unit: Evaluation, _: Evaluation | None) -> Checks:
    duty = unit.duty
    if duty.stop_distance is not None:
        yield Check(unit.motion.angle.times(duty.travel), Figure(duty.stop_distance))
    if duty.stop_angle is not None:
        angle = unit.motion.angle.times(duty.load_turn)
        yield Check(angle, Figure(duty.stop_angle), quantity=units.ANGLE)


@rule(
    units.LENGTH,
    "(longest stop − shortest stop) / 2 ≤ required accuracy",
    ("Its stops vary by plus or minus", "the limit is", "an accuracy of {demand}, or less speed"),
    source=_NEWTON,
)
def stop_accuracy(unit: Evaluation, _: Evaluation | None) -> Checks:
    duty = unit.duty
    is_asked = duty.length_accuracy is not None or duty.angle_accuracy is not None
    # The spread already spans both ends of the friction and both masses.
    is_high_end = unit.friction is not None and np.any(unit.friction > 1)
    if not is_asked or is_high_end or unit.case.name.endswith("_empty"):
        return
    spread = stopping.half_spread(unit)
    if duty.length_accuracy is not None:
        yield Check(spread.times(duty.travel), Figure(duty.length_accuracy))
    else:
        yield Check(spread.times(duty.load_turn), Figure(duty.angle_accuracy), quantity=units.ANGLE)


@rule(
    units.ACCELERATION,
    "(greatest torque + Tl) × r / J ≤ permitted deceleration",
    ("It slows the load at", "the limit is", "a permitted deceleration of {demand}"),
    source=_NEWTON,
)
def deceleration(unit: Evaluation, _: Evaluation | None) -> Checks:
    is_low_end = unit.friction is not None and np.any(unit.friction < 1)
    if unit.duty.max_deceleration is not None and not is_low_end:
        yield Check(stopping.deceleration(unit), Figure(unit.duty.max_deceleration))


@rule(
    units.TORQUE,
    "greatest torque of all the units ≤ what the driveline can stand",
    ("It can put in", "the driveline stands", "a driveline that stands {demand}"),
    source="The driveline's own limit",
    at_rest=True,
)
def torque_ceiling(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.is_first_case and unit.duty.max_torque is not None:
        yield Check(unit.greatest_torque, Figure(unit.duty.max_torque))


@rule(
    units.TIME,
    "engaging time + stopping time + release time ≤ 1 / rate",
    ("Slipping and releasing take", "a cycle lasts", "a cycle of {demand} or longer"),
)
def cycle(unit: Evaluation, other: Evaluation | None) -> Checks:
    if not cycles.is_cycled(unit.duty) or cycles.is_screened_with_the_clutch(unit, other):
        return
    busy, period = cycles.busy_time(unit, other), Figure(1 / unit.duty.rate)
    if not unit.has_energy_inputs:
        yield Check(busy, period, is_optional=True)
        return
    has_room = has_room_to_spare(unit, other)
    is_in_doubt = cycles.may_lose_its_room(unit, other, busy, has_room)
    yield Check(busy, period, either(~has_room, is_in_doubt), may_not_apply=is_in_doubt)


@rule(
    units.ENERGY,
    "E ≤ energy limit of one engagement, which is at least a minute of the best dissipation",
    ("One engagement makes", "the limit is", "at most {capacity} an engagement"),
)
def energy(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.has_energy_inputs:
        yield Check(unit.energy, cooling.energy_limit(unit))
    elif unit.case.service != "tension":
        yield Check(unit.energy, unit.rating("max_energy"), is_optional=True)


@rule(
    units.RATE,
    "rate ≤ maximum rate",
    ("The rate is", "the limit is", "a rate of at most {capacity}"),
    at_rest=True,
)
def rate(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.is_first_case and unit.duty.rate is not None:
        yield Check(Figure(unit.duty.rate), unit.rating("max_rate"), is_optional=True)


@rule(
    units.HEAT,
    "E × rate ≤ Cs·(1 − A) + Cm·A, or ≤ rate × Emax·(1 − exp(−transition rate / rate))",
    ("The heat is", "the unit sheds", "at most {capacity} of heat"),
)
def heat(unit: Evaluation, _: Evaluation | None) -> Checks:
    duty, view = unit.duty, unit.units
    if duty.slip_heat is not None:
        formula = "slip torque × slip speed ≤ dissipation at the lowest speed"
        yield Check(Figure(duty.slip_heat), unit.heat_capacity, formula=formula)
    elif duty.rate is not None and unit.makes_wear and unit.case.service == "working":
        # A wet unit's plate temperature stands in for a heat rating that it lacks.
        applies = ~view["is_wet_multi_plate"] | view["has_heat_dissipation"] | view["has_heat_pair"]
        yield Check(unit.mean_energy.times(duty.rate), unit.heat_capacity, applies)


@rule(
    CYCLES,
    "total work / (E × life factor) ≥ required life",
    ("The required life is", "the unit lasts", "a required life of at most {capacity}"),
)
def life(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.life is None or not unit.makes_wear:
        return
    applies: Truth = True
    if unit.case.service == "holding":
        # The energy rule has already allowed one stop.
        applies = (unit.duty.life > 1) | (unit.units.known("total_work") & unit.has_energy_inputs)
    yield Check(Figure(unit.duty.life), unit.life, applies)


@rule(
    units.TORQUE,
    "set torque ≤ rated torque / 3, or the whole rating of a powder or hysteresis unit",
    ("It is set to", "it may slip at", "a set torque of at most {capacity}"),
)
def slip_torque(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.case.is_limiter:
        setting = asked(unit.duty.slip_torque, "slip.torque")
        yield Check(setting, unit.static_torque.times(slip_share(unit)))
        is_steady = unit.units["is_powder"] | unit.units["is_hysteresis"]
        if is_steady.any():
            yield Check(
                setting, unit.motion.least_torque, is_steady & unit.units["has_dynamic_torque"]
            )


def slip_share(unit: Evaluation) -> Number:
    """The share of its rated torque that a limiter may be set to."""
    view = unit.units
    return np.where(view["is_powder"] | view["is_hysteresis"], 1.0, SLIP_TORQUE_SHARE)


@rule(
    units.TEMPERATURE,
    "oil temperature + peak of C·dθ/dt = power − θ/R ≤ 170 °C",
    ("The plates reach", "they seize at", "more or cooler oil, less energy or a lower rate"),
    source="Heat balance of wet multi-plate clutches",
)
def plate_temperature(unit: Evaluation, _: Evaluation | None) -> Checks:
    # Plates below 0 °C would turn the ratio's sign.
    peak = unit.plate_temperature.rising(lambda value: np.maximum(value, 0.0))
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
    "the unit's torque × ratio × ripple (/ η behind a brake), and the load's, ≤ what it carries",
    ("The unit can put", "the weakest coupling carries", "a coupling that carries {demand}"),
    source="Hertz contact of crowned coupling teeth",
    at_rest=True,
)
def coupling_torque(unit: Evaluation, _: Evaluation | None) -> Checks:
    if unit.duty.coupling_capacity is not None:
        through = unit.greatest_torque.times(unit.duty.coupling_gain)
        yield Check(through, Figure(unit.duty.coupling_capacity))
    if unit.duty.coupling_load is not None:
        words = ("The load puts in", "the coupling carries", "a coupling that carries {demand}")
        load, capacity = unit.duty.coupling_load, unit.duty.coupling_load_capacity
        yield Check(Figure(load), Figure(capacity), words=words)


@dataclass(frozen=True)
class FamilyRules:
    """`serves` lists where the family is offered: `running`, `at_rest`, `limiter` or `tension`."""

    serves: tuple[str, ...]
    rules: tuple[Rule, ...]


_ANY = (speed, rate, coupling_torque, torque_ceiling, fail_safe)
_SLIPPING = (*_ANY, torque_window, energy, life, heat, service)
_STOPPING = (overspeed, time, cycle, stop_distance, stop_accuracy, deceleration)
_PLATES = (*_SLIPPING, *_STOPPING, static_torque, dynamic_torque, slip_torque)
_DRY = FamilyRules(("running", "at_rest", "limiter"), _PLATES)
_STEADY = FamilyRules(
    ("limiter", "tension"), (*_SLIPPING, static_torque, dynamic_torque, drag_torque, slip_torque)
)

FAMILIES: dict[Family, FamilyRules] = {
    "dry_plate": _DRY,
    "spring_applied": _DRY,
    "permanent_magnet": _DRY,
    "tooth": FamilyRules(("at_rest",), (*_ANY, static_torque)),
    "wet_multi_plate": FamilyRules(_DRY.serves, (*_PLATES, plate_temperature)),
    "band": FamilyRules(("limiter",), _SLIPPING),
    "powder": _STEADY,
    "hysteresis": _STEADY,
}
