"""The inertia of simple bodies, and its reflection to another shaft."""

import math

from selector.arrays import Number


def tube_volume(diameter: Number, bore: Number, length: Number) -> Number:
    """π(D² − d²)·L/4 in m³."""
    return math.pi / 4 * (diameter**2 - bore**2) * length


def point_inertia(mass: Number, radius: Number) -> Number:
    """M·r², for a radius of gyration, an offset from the axis, or a travel for each radian."""
    return mass * radius**2


def cylinder_inertia(mass: Number, diameter: Number, bore: Number = 0.0) -> Number:
    """M·(r₁² + r₂²)/2 about its own axis, in kg·m², from kg and m."""
    return mass * (diameter**2 + bore**2) / 8


def block_inertia(mass: Number, length: Number, width: Number) -> Number:
    """M·(l² + w²)/12 about an axis through its centre, along its height."""
    return mass * (length**2 + width**2) / 12


def rod_inertia(mass: Number, diameter: Number, length: Number) -> Number:
    """M·(L² + 3r²)/12 about an axis across its centre."""
    return mass * (length**2 + 3 * (diameter / 2) ** 2) / 12


def reflected(inertia: Number, own_speed: Number, shaft_speed: Number) -> Number:
    """J·(own speed / shaft speed)². A mass in kg at a velocity in m/s reflects the same way.

    >>> reflected(0.9, 600, 1800) == 0.9 / 9
    True
    """
    return inertia * own_speed**2 / shaft_speed**2
