"""Hertzian contact between two bodies of one material, at a given peak pressure.

Source: Hertz's theory of elliptical contact, in Carlson's symmetric elliptic integrals, which
keep their digits for the very slender ellipses of gear teeth.
"""

import math

import numpy as np

from selector.arrays import Number

# A flatter contact is a line, as far as floating point can tell.
_LEAST_CURVATURE_RATIO = 1e-100
# The logarithm of the curvature ratio rises 1.5 to 2 times as fast as that of the axis ratio.
# Newton steps with this fixed slope therefore cut the error at least sevenfold each.
_SLOPE = 1.75
_STEPS = 24


def contact_half_axes(
    curvature_x: Number,
    curvature_y: Number,
    peak_stress: Number,
    elastic_modulus: Number,
    poisson_ratio: Number,
) -> tuple[Number, Number]:
    """The half axes a (along x) and b (along y) in m, from relative curvatures κ in 1/m.

    With k = b/a and E* = E/(2(1 − ν²)): κx/κy = R_D(0, k², 1)/R_D(0, 1, k²), and
    b = 2σ·k²·R_D(0, 1, k²)/(3·E*·κy), with σ and E in Pa. Where κx = 0 the contact is a line:
    a is infinite and b = 2σ/(E*·κy).

    >>> a, b = contact_half_axes(100, 100, 1e9, 206e9, 0.3)
    >>> round(float(a) * 1e3, 4), round(float(b) * 1e3, 4)
    (0.1388, 0.1388)
    """
    from scipy.special import elliprd

    ratio = np.maximum(curvature_x / curvature_y, _LEAST_CURVATURE_RATIO)
    k = ratio ** (1 / _SLOPE)
    for _ in range(_STEPS):
        k = k * (ratio * elliprd(0, 1, k**2) / elliprd(0, k**2, 1)) ** (1 / _SLOPE)
    contact_modulus = elastic_modulus / (2 * (1 - poisson_ratio**2))
    b = 2 * peak_stress * k**2 * elliprd(0, 1, k**2) / (3 * contact_modulus * curvature_y)
    return np.where(curvature_x == 0, np.inf, b / k)[()], b


def band_load(a: Number, b: Number, peak_stress: Number, x_from: Number, x_to: Number) -> Number:
    """The load in N on the part of a contact ellipse between x₁ and x₂, in m from its centre.

    P = (π/2)·σ·b·∫(1 − x²/a²)dx, which over the whole ellipse is (2/3)·π·a·b·σ.

    >>> round(float(band_load(np.inf, 1e-3, 1e9, -2e-3, 2e-3)))
    6283
    """
    start, end = np.clip(x_from, -a, a), np.clip(x_to, -a, a)
    mean_square = ((start / a) ** 2 + (start / a) * (end / a) + (end / a) ** 2) / 3
    return math.pi / 2 * peak_stress * b * (end - start) * (1 - mean_square)


def strip_share(b: Number, y_from: Number, y_to: Number) -> Number:
    """The share of the load across the ellipse's middle that lies between y₁ and y₂.

    It is [asin u + u·√(1 − u²)]/π between the limits of u = y/b. No other strip keeps less of
    its load between limits on both sides of the centre.

    >>> float(strip_share(1e-3, -5e-3, 0))
    0.5
    """
    start, end = (
        np.arcsin(u) + u * np.sqrt(1 - u**2)
        for u in (np.clip(y / b, -1, 1) for y in (y_from, y_to))
    )
    return (end - start) / math.pi
