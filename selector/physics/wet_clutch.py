"""Wet multi-plate clutches: torque, plate temperature through a duty cycle, and wear.

Lengths are in m, forces in N, flows in m³/s and temperatures in °C. Equation numbers are those of
the wet multi-plate clutch paper.
"""

import math

import numpy as np

from selector.arrays import Number
from selector.quantities import units

SEIZURE_TEMPERATURE = 170.0
OIL_HEAT_CAPACITY = 1.7e6
FLOW_EXPONENT = 0.54
# 1e-9 cm³ per kgf·m, in m³/J.
WEAR_RATE = 1e-15 / units.GRAVITY
FRICTION_SCATTER = 0.1
# Of steel, in W/(m·K).
PLATE_CONDUCTIVITY = 45.0
# A face counts as hotter than its plate where its rise is greater by both this share and this in K.
UNEVEN_SHARE = 0.1
UNEVEN_RISE = 5.0


def torque(
    outer_diameter: Number,
    inner_diameter: Number,
    plate_pairs: Number,
    friction_coefficient: Number,
    clamp_force: Number,
) -> Number:
    """The torque in N·m of plates that have run in: 2N·μP·(D + d)/4 (equations 2 and 3).

    >>> round(torque(0.112, 0.0865, 10, 0.07, 5000), 1)
    347.4
    """
    return plate_pairs * friction_coefficient * clamp_force * (outer_diameter + inner_diameter) / 2


def torque_new(
    outer_diameter: Number,
    inner_diameter: Number,
    plate_pairs: Number,
    friction_coefficient: Number,
    clamp_force: Number,
) -> Number:
    """The torque in N·m under even pressure: 2N·μP·(D³ − d³)/(3(D² − d²)) (equations 1 and 3).

    >>> round(torque_new(0.112, 0.0865, 10, 0.07, 5000), 1)
    349.3
    """
    both = outer_diameter + inner_diameter
    radius = (both - outer_diameter * inner_diameter / both) / 3
    return 2 * plate_pairs * friction_coefficient * clamp_force * radius


def spline_factor(
    outer_diameter: Number,
    inner_diameter: Number,
    plate_pairs: Number,
    friction_coefficient: Number,
    spline_friction: Number,
) -> Number:
    """The share of the torque that is left when splines hold back the clamp force (section 3.3).

    A plate passes on (1 − k)/(1 + k) of its force, with k = μ·μs × mean radius / spline radius.
    The splines are in turn at the inner and at the outer diameter.

    >>> round(float(spline_factor(0.112, 0.0865, 10, 0.1, 0.1)), 2)
    0.83
    """
    drag = friction_coefficient * spline_friction * (outer_diameter + inner_diameter) / 2
    inner, outer = (
        np.maximum((diameter - drag) / (diameter + drag), 0)
        for diameter in (inner_diameter, outer_diameter)
    )
    # The series sums to 0/0 without friction, so stop a hair short of that.
    fall = np.log(np.clip(inner * outer, 1e-300, np.nextafter(1, 0)))
    return (1 + inner) / 2 * np.expm1(plate_pairs * fall) / (plate_pairs * np.expm1(fall))


def face_area(outer_diameter: Number, inner_diameter: Number) -> Number:
    """The area in m² of one face: π(D² − d²)/4.

    >>> round(face_area(0.112, 0.0865), 5)
    0.00398
    """
    return math.pi / 4 * (outer_diameter - inner_diameter) * (outer_diameter + inner_diameter)


def thermal_constants(
    outer_diameter: Number,
    inner_diameter: Number,
    plate_pairs: Number,
    friction_plate_thickness: Number,
    mating_plate_thickness: Number,
    plate_density: Number,
    plate_specific_heat: Number,
    heat_transfer: Number,
    heat_transfer_flow: Number,
    oil_flow: Number,
    oil_heat_capacity: Number,
) -> tuple[Number, Number]:
    """The pack's heat capacity C in J/K, and its resistance R in K/W to the inlet oil.

    C = ρc·l·A, with A the area of all faces and l half the thickness of a pair of plates.
    R = 1/(hA) + 1/(2·(ρc)_oil·q), with h in W/(m²·K) scaled as q^0.54 from the flow at which it
    holds (equations 7 and 13, figure 11).

    >>> flow = 10e-3 / 60
    >>> c, r = thermal_constants(0.112, 0.0865, 10, 2.5e-3, 2.5e-3, 7800, 460, 1000, flow, flow,
    ...                          1.7e6)
    >>> round(c * r, 2)
    10.23
    """
    area = 2 * plate_pairs * face_area(outer_diameter, inner_diameter)
    depth = (friction_plate_thickness + mating_plate_thickness) / 2
    film = heat_transfer * (oil_flow / heat_transfer_flow) ** FLOW_EXPONENT
    capacity = plate_density * plate_specific_heat * depth * area
    return capacity, 1 / (film * area) + 1 / (2 * oil_heat_capacity * oil_flow)


def diffusion_time(
    friction_plate_thickness: Number,
    mating_plate_thickness: Number,
    plate_density: Number,
    plate_specific_heat: Number,
) -> Number:
    """The time in s that heat needs to spread from a face to the middle of a steel plate: l²·ρc/k.

    >>> round(diffusion_time(5e-3, 5e-3, 7800, 460), 2)
    0.5
    """
    depth = (friction_plate_thickness + mating_plate_thickness) / 4
    return depth**2 * plate_density * plate_specific_heat / PLATE_CONDUCTIVITY


def is_too_thick(oil_temperature: Number, mean_rise: Number, face_rise: Number) -> Number:
    """Whether one temperature misleads: the face is clearly hotter, or only the face seizes."""
    is_hotter = face_rise - mean_rise > np.maximum(UNEVEN_SHARE * mean_rise, UNEVEN_RISE)
    allowed = SEIZURE_TEMPERATURE - oil_temperature
    return is_hotter | ((mean_rise <= allowed) & (face_rise > allowed))
