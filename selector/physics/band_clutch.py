"""Expanding band clutches as torque limiters: three torque laws, and the settings for a torque.

R is the drum radius in m, α the wrap angle in rad, λ the lever ratio, F and k the live-end
spring's force in N and rate in N/m, d′ the gap in m as set at force F′, c the gap stiffness in
N/m, and x = exp(μα). Equation numbers are those of the band clutch paper.
"""

import numpy as np

from selector.arrays import Number


def torque_gap_open(
    drum_radius: Number,
    wrap_angle: Number,
    lever_ratio: Number,
    spring_force: Number,
    spring_rate: Number,
    gap_stiffness: Number,
    friction_coefficient: Number,
) -> Number:
    """The slip torque in N·m while the gap is open (equation 14′).

    T₁ = μα(c + k)/(cμα + k(x − 1)) · RλF(x − 1)

    >>> round(float(torque_gap_open(0.35, 5.41, 1.83, 4982, 690e3, 1961e3, 0.4)), -2)
    14800.0
    """
    grip = friction_coefficient * wrap_angle
    gain = np.expm1(grip)
    relief = grip * (gap_stiffness + spring_rate) / (gap_stiffness * grip + spring_rate * gain)
    return relief * drum_radius * lever_ratio * spring_force * gain


def torque_gap_closed(
    drum_radius: Number,
    wrap_angle: Number,
    lever_ratio: Number,
    gap_stiffness: Number,
    gap: Number,
    gap_set_force: Number,
    friction_coefficient: Number,
) -> Number:
    """The slip torque in N·m once the gap has closed: T₂ = μαRλ(c·d′ + F′) (equation 26′).

    >>> round(torque_gap_closed(0.35, 5.41, 1.83, 1961e3, 2.9e-3, 4982, 0.4), -2)
    14800.0
    """
    force = gap_stiffness * gap + gap_set_force
    return friction_coefficient * wrap_angle * drum_radius * lever_ratio * force


def torque_capped(
    drum_radius: Number, wrap_angle: Number, dead_end_force: Number, friction_coefficient: Number
) -> Number:
    """The slip torque in N·m with the dead-end force held to S₁: T₃ = R·S₁(1 − 1/x) (equation 4′).

    >>> round(float(torque_capped(0.35, 5.41, 47494, 0.4)), -2)
    14700.0
    """
    return drum_radius * dead_end_force * -np.expm1(-friction_coefficient * wrap_angle)


def gap_stiffness_of_band(
    section_area: Number,
    elastic_modulus: Number,
    band_radius: Number,
    wrap_angle: Number,
    lever_ratio: Number,
    gap_ratio: Number,
) -> Number:
    """The spring force that closes the gap by one metre: c = A·E/(R_b·α·λ·ε) (equation 28).

    A is the steel's section in m², E its modulus in Pa, R_b its mean radius in m, and ε the
    change of the gap per change of the band's length.

    >>> round(gap_stiffness_of_band(650e-6, 206e9, 0.333, 5.41, 1.83, 20.7), -4)
    1960000.0
    """
    return section_area * elastic_modulus / (band_radius * wrap_angle * lever_ratio * gap_ratio)


def settings_for(
    torque: Number,
    drum_radius: Number,
    wrap_angle: Number,
    lever_ratio: Number,
    spring_rate: Number,
    gap_stiffness: Number,
    friction_coefficient: Number,
) -> tuple[Number, Number, Number]:
    """The spring force in N, gap in m and dead-end force in N at which each law gives `torque`.

    Each law is proportional to one force, so its torque at 1 N inverts it.
    """
    drum, friction = (drum_radius, wrap_angle), friction_coefficient
    spring = torque / torque_gap_open(*drum, lever_ratio, 1, spring_rate, gap_stiffness, friction)
    closing = torque / torque_gap_closed(*drum, lever_ratio, 0, 0, 1, friction)
    gap = np.maximum(closing - spring, 0) / gap_stiffness
    return spring, gap, torque / torque_capped(*drum, 1, friction)
