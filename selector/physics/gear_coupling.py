"""Crowned gear couplings: how the teeth move, where they touch, and what they can carry.

R is the pitch radius and Rc the crown radius in m; θ is the misalignment, φ the phase and α₀ the
pressure angle in rad. Equation numbers are those of the gear coupling paper.
"""

import numpy as np

from selector.arrays import Number


def _versine(angle: Number) -> Number:
    """1 − cos, without the cancellation at small angles."""
    return 2 * np.sin(angle / 2) ** 2


def tooth_shift(
    pitch_radius: Number, misalignment: Number, phase: Number
) -> tuple[Number, Number, Number]:
    """An outer tooth's shift in m along the inner tooth's height, thickness and face.

    x = R(1 − cos θ)cos²φ, y = R(1 − cos θ)sin φ cos φ, z = R sin θ cos φ (equation 3).

    >>> [round(float(each) * 1e3, 3) for each in tooth_shift(0.072, np.radians(6), 0)]
    [0.394, 0.0, 7.526]
    """
    reach = pitch_radius * np.cos(phase)
    inwards = reach * _versine(misalignment)
    return inwards * np.cos(phase), inwards * np.sin(phase), reach * np.sin(misalignment)


def tooth_tilt(misalignment: Number, phase: Number) -> tuple[Number, Number, Number]:
    """An outer tooth's tilts α, β, γ in rad about those three directions (equation 1).

    tan α = sin θ sin φ/(cos²φ + cos θ sin²φ), tan β = sin θ cos φ/(cos θ cos²φ + sin²φ) and
    tan γ = ½(1 − cos θ)sin 2φ/(cos θ cos²φ + sin²φ). The paper prints sin²φ for sin 2φ.

    >>> [round(float(np.degrees(each)), 3) for each in tooth_tilt(np.radians(6), np.pi / 4)]
    [4.239, 4.239, 0.157]
    """
    sin, cos, versine = np.sin(phase), np.cos(phase), _versine(misalignment)
    return (
        np.arctan2(np.sin(misalignment) * sin, 1 - versine * sin**2),
        np.arctan2(np.sin(misalignment) * cos, 1 - versine * cos**2),
        np.arctan2(versine * sin * cos, 1 - versine * cos**2),
    )


def max_twist(misalignment: Number) -> Number:
    """The greatest γ in rad: atan((1 − cos θ)/(2√cos θ)). Equation 2 gives γ at 45°, a hair less.

    >>> round(float(np.degrees(max_twist(np.radians(6)))), 4)
    0.1574
    """
    return np.arctan2(_versine(misalignment), 2 * np.sqrt(np.cos(misalignment)))


def hob_path_radius(crown_radius: Number, pressure_angle: Number) -> Number:
    """The radius in m of the hob's path that cuts the crown: Rcc ≈ Rc·tan α₀ (equation 4).

    >>> round(float(hob_path_radius(0.06, np.radians(20))), 5)
    0.02184
    """
    return crown_radius * np.tan(pressure_angle)


def contact_offset(crown_radius: Number, misalignment: Number) -> Number:
    """How far in m the contact lies from the middle of the face: d = Rc·sin θ (equation 5).

    >>> round(float(contact_offset(0.06, np.radians(6))), 5)
    0.00627
    """
    return crown_radius * np.sin(misalignment)


def profile_shift(hob_radius: Number, offset: Number) -> Number:
    """The profile shift in m at d from the middle of the face: Rcc − √(Rcc² − d²) (equation 6).

    >>> round(float(profile_shift(0.05, 0.03)), 6)
    0.01
    """
    return offset**2 / (hob_radius + np.sqrt((hob_radius - offset) * (hob_radius + offset)))


def height_curvature(pitch_radius: Number, pressure_angle: Number, misalignment: Number) -> Number:
    """The flanks' relative curvature in 1/m along the height: (1/cos θ − 1)/(R sin α₀).

    Source: section 4.2.

    >>> round(float(height_curvature(0.072, np.radians(20), np.radians(6))), 3)
    0.224
    """
    return _versine(misalignment) / (np.cos(misalignment) * pitch_radius * np.sin(pressure_angle))


def stress_from_surface_factor(surface_stress_factor: Number, elastic_modulus: Number) -> Number:
    """The allowable contact stress: σc = 0.418·√(E·Sc), all in Pa (equation 8).

    >>> round(float(stress_from_surface_factor(27.8e6, 206e9)) / 1e6)
    1000
    """
    return 0.418 * np.sqrt(elastic_modulus * surface_stress_factor)


def two_tooth_torque(tooth_load: Number, pitch_radius: Number, pressure_angle: Number) -> Number:
    """The torque in N·m of two opposite teeth, each under P in N: 2P·R·cos α₀ (section 4.2).

    >>> round(float(two_tooth_torque(7890, 0.072, np.radians(20))))
    1068
    """
    return 2 * tooth_load * pitch_radius * np.cos(pressure_angle)
