"""The motion, loads and friction of one universal joint, for any cross angle.

α is the shaft angle, σ the cross angle from the input arm to the output arm in the sense of
rotation, and θ the input phase, all in rad. θ is zero with the input arm square to the plane of
the shafts. The joint turns freely while α < σ < 180° − α.

The couple on the cross is normal to both arms, and its component along each shaft is that
shaft's torque. Equation numbers are those of Kimoto, On the Universal Joint (Report 3).
"""

import math
from collections.abc import Callable

import numpy as np

from selector.arrays import Floats, Number


def _arm_projection(
    shaft_angle: Number, cross_angle: Number, phase: Number
) -> tuple[Number, Number]:
    """K = 1 − sin²α sin²θ, the input arm's squared length seen along the output; √(K − cos²σ)."""
    squared = np.cos(shaft_angle) ** 2 + (np.sin(shaft_angle) * np.cos(phase)) ** 2
    return squared, np.sqrt(squared - np.cos(cross_angle) ** 2)


def output_phase(shaft_angle: Number, cross_angle: Number, phase: Number) -> Number:
    """The output arm's angle from the normal to the shafts' plane, in rad, within one turn.

    ψ = atan2(cos α sin θ, cos θ) + acos(cos σ/√K), with K = 1 − sin²α sin²θ.

    >>> round(math.degrees(output_phase(math.radians(30), math.pi / 2, math.pi / 4)), 2)
    130.89
    """
    _, root = _arm_projection(shaft_angle, cross_angle, phase)
    input_arm = np.arctan2(np.cos(shaft_angle) * np.sin(phase), np.cos(phase))
    return input_arm + np.arctan2(root, np.cos(cross_angle))


def speed_ratio(shaft_angle: Number, cross_angle: Number, phase: Number) -> Number:
    """Output speed over input speed, which is also input torque over output torque.

    dψ/dθ = (cos α − cos σ·sin²α·sin θ·cos θ/√(K − cos²σ))/K, or cos α/K for a square cross
    (section 2).

    >>> speed_ratio(math.radians(30), math.pi / 2, np.radians([0, 90])).round(4)
    array([0.866 , 1.1547])
    """
    squared, root = _arm_projection(shaft_angle, cross_angle, phase)
    skew = np.cos(cross_angle) * np.sin(shaft_angle) ** 2 * np.sin(phase) * np.cos(phase)
    return (np.cos(shaft_angle) - skew / root) / squared


def _swing(shaft_angle: Number, cross_angle: Number, other_phase: Number) -> Number:
    """How far the cross has turned in one yoke, from the phase of the other yoke's arm."""
    return np.arcsin(np.sin(shaft_angle) * np.sin(other_phase) / np.sin(cross_angle))


def cross_loads(
    shaft_angle: Number, cross_angle: Number, phase: Number, torque: Number
) -> tuple[Number, Number, Number]:
    """The couple on the cross and the bending moments on input and output, in N·m.

    The cross swings in the input yoke by ε₁, sin ε₁ = sin α sin ψ/sin σ, and in the output yoke
    by ε₂, sin ε₂ = sin α sin θ/sin σ. The couple is M = T/cos ε₁, the moments are M·sin ε₁ and
    M·sin ε₂, and each pin carries M/(2R) (equations 1 to 3).

    >>> [round(float(each), 1) for each in cross_loads(math.radians(30), math.pi / 2, 0, 100)]
    [115.5, 57.7, 0.0]
    """
    at_input = _swing(shaft_angle, cross_angle, output_phase(shaft_angle, cross_angle, phase))
    at_output = _swing(shaft_angle, cross_angle, phase)
    couple = torque / np.cos(at_input)
    return couple, couple * np.sin(at_input), couple * np.sin(at_output)


def efficiency(
    shaft_angle: Number,
    cross_angle: Number,
    pin_distance: Number,
    pin_radius: Number,
    friction_coefficient: Number,
) -> Number:
    """The efficiency under a steady input torque, from ∫μ·P·r·|dε| over all four pins.

    η = 1 − (2μr/(πR))·(atanh(sin α/sin σ) + atanh(tan α/tan σ)/cos σ), with the pin radius r and
    its distance R from the centre in m. For a square cross the terms are ln((1 + sin α)/cos α) and
    tan α; equation 8 counts the first of them twice.

    >>> round(float(efficiency(math.radians(30), math.pi / 2, 0.03, 0.01, 0.2)), 4)
    0.9522
    """
    driving = np.arctanh(np.sin(shaft_angle) / np.sin(cross_angle))
    # No float has a cosine of exactly zero, so a square cross needs no case of its own.
    driven = np.arctanh(np.tan(shaft_angle) / np.tan(cross_angle)) / np.cos(cross_angle)
    return 1 - 2 * friction_coefficient * pin_radius / (math.pi * pin_distance) * (driving + driven)


def pin_load(couple: Number, pin_distance: Number) -> Number:
    """The force in N on each pin, M/(2R), from the couple on the cross in N·m (equation 3)."""
    return couple / (2 * pin_distance)


def second_phase(
    shaft_angle: Number, cross_angle: Number, phase: Number, yoke_phase: Number, plane_angle: Number
) -> Number:
    """The input phase of a second joint: ψ + yoke phase − the angle between the bends' planes."""
    return output_phase(shaft_angle, cross_angle, phase) + yoke_phase - plane_angle


def greatest(of_phase: Callable[[Floats], Number]) -> float:
    """The maximum of a function that repeats every half turn, by zooming in on a fine grid."""
    centre, reach, points = 0.0, math.pi / 2, 1441
    for _ in range(6):
        phase = np.linspace(centre - reach, centre + reach, points)
        values = of_phase(phase)
        centre, reach, points = phase[values.argmax()], phase[1] - phase[0], 65
    return float(values.max())


def extremes(of_phase: Callable[[Floats], Number]) -> tuple[float, float]:
    """The minimum and the maximum of such a function."""
    return -greatest(lambda phase: -of_phase(phase)), greatest(of_phase)


def steepest_slope(of_phase: Callable[[Floats], Number]) -> float:
    """The greatest |d/dθ| of such a function, by central differences.

    >>> round(steepest_slope(lambda phase: np.sin(2 * phase)), 6)
    2.0
    """
    step = 1e-6
    return greatest(lambda at: np.abs(of_phase(at + step) - of_phase(at - step))) / (2 * step)
