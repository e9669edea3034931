"""The plate temperature of wet units, from their engagements."""

from typing import TYPE_CHECKING

import numpy as np

from selector.arrays import Number, Truth
from selector.physics import plate_heat, wet_clutch
from selector.screening.figures import Figure, Gap

if TYPE_CHECKING:
    from selector.screening.evaluation import Evaluation

WET_THERMAL = (
    "outer_diameter",
    "inner_diameter",
    "plate_pairs",
    "friction_plate_thickness",
    "mating_plate_thickness",
    "plate_density",
    "plate_specific_heat",
    "heat_transfer",
    "heat_transfer_flow",
)


def peak_temperature(unit: "Evaluation") -> Figure:
    """The peak of the repeating cycle, in °C. Only wet units are worked out."""
    duty, energy = unit.duty, unit.energy
    gaps = (*unit.gaps(*WET_THERMAL), *energy.gaps)
    if duty.oil_flow is None:
        return Figure(np.nan, gaps=(Gap("oil.flow", False), Gap("oil.temperature", False), *gaps))
    has_torque = True
    if not unit.case.is_limiter:
        has_torque, gaps = unit.dynamic_torque.is_floor, gaps + unit.dynamic_torque.gaps

    def temperature(work: Number) -> Number:
        rise = peak_rise(unit, duty.oil_flow, work)
        return np.where(has_torque, duty.oil_temperature + rise, np.nan)

    return energy.rising(temperature)._replace(gaps=gaps)


def peak_rise(unit: "Evaluation", oil_flow: Number, energy: Number) -> Number:
    """The peak rise over the inlet oil, in K."""
    is_wet, plates, pulse = _of_wet_units(unit, oil_flow, energy)
    rise = np.full(is_wet.shape, np.nan)
    rise[is_wet] = plate_heat.pulse_peak_rise(*wet_clutch.thermal_constants(*plates), *pulse)
    return rise


def are_too_thick(unit: "Evaluation") -> Truth:
    """Where the faces get much hotter than the one temperature that is checked."""
    is_wet, plates, pulse = _of_wet_units(unit, unit.duty.oil_flow, unit.energy.sure.value)
    constants, spreading = (
        wet_clutch.thermal_constants(*plates),
        wet_clutch.diffusion_time(*plates[3:7]),
    )
    mean, face = (
        plate_heat.pulse_peak_rise(*constants, *pulse),
        plate_heat.pulse_face_rise(*constants, spreading, *pulse),
    )
    oil = np.broadcast_to(unit.duty.oil_temperature, is_wet.shape)[is_wet]
    found = np.zeros(is_wet.shape, dtype=bool)
    found[is_wet] = wet_clutch.is_too_thick(oil, mean, face)
    return found


def _of_wet_units(
    unit: "Evaluation", oil_flow: Number, energy: Number
) -> tuple[Truth, list[Number], list[Number]]:
    """Where the units are wet, with the arguments of their thermal constants and their pulse."""
    duty = unit.duty
    repeats = duty.rate is not None and unit.case.service == "working"
    *arguments, is_wet = np.broadcast_arrays(
        *(unit.units[name] for name in WET_THERMAL),
        oil_flow,
        duty.oil_heat_capacity,
        *heat_pulse(unit, energy),
        1 / duty.rate if repeats else np.inf,
        unit.units["is_wet_multi_plate"],
    )
    picked = [argument[is_wet] for argument in arguments]
    return is_wet, picked[:-4], picked[-4:]


def heat_pulse(unit: "Evaluation", energy: Number) -> tuple[Number, Number, Number]:
    """Power at the start and end of the slip, and its length.

    At full torque the power falls at Td·(Td ∓ Tl)/J. That line, drawn back from the end of the
    slip until it holds all the energy, is exact without a rise time, and otherwise hotter. On a
    curve it takes the greatest torque, which is hotter again.
    """
    if unit.case.is_limiter:
        power = unit.slip_torque.value * unit.duty.slip_speed
        return power, power, energy / power
    motion = unit.motion
    torque = np.fmax(motion.torque.value, unit.units["most_slipping_torque"] * motion.scale)
    fall = torque * (torque - unit.opposing_torque) / motion.inertia.value
    power = np.sqrt(2 * energy * fall)
    return power, 0.0, power / fall
