"""Heat and wear of repeated engagements. Energies are in J, heat in W and rates per second."""

import numpy as np

from selector.arrays import Number


def mean_dissipation(at_rest: Number, running: Number, rotating_fraction: Number) -> Number:
    """Cs·(1 − A) + Cm·A. A side that has no share of the cycle may be unknown.

    >>> float(mean_dissipation(42, 117, 0.25))
    60.75
    """
    if np.all(rotating_fraction == 0):
        return at_rest
    if np.all(rotating_fraction == 1):
        return running
    return at_rest * (1 - rotating_fraction) + running * rotating_fraction


@np.errstate(divide="ignore", invalid="ignore")
def least_rotating_fraction(heat: Number, at_rest: Number, running: Number) -> Number:
    """(heat − Cs)/(Cm − Cs); 0 where rest is enough, NaN where turning all the time is not."""
    fraction = np.divide(heat - at_rest, running - at_rest)
    return np.where(heat <= at_rest, 0.0, np.where(heat <= running, fraction, np.nan))


def permitted_energy(max_energy: Number, transition_rate: Number, rate: Number) -> Number:
    """E·(1 − exp(−transition rate / rate)), as makers of spring-applied brakes publish it."""
    return -max_energy * np.expm1(-transition_rate / rate)


@np.errstate(divide="ignore", invalid="ignore")
def permitted_rate(max_energy: Number, transition_rate: Number, energy: Number) -> Number:
    """The inverse of `permitted_energy`; 0 where even one engagement is too much."""
    return -transition_rate / np.log1p(-np.minimum(energy / max_energy, 1.0))


def life(total_work: Number, energy: Number, life_factor: Number = 1.5) -> Number:
    """Engagements until the faces are worn: total work / (E·life factor)."""
    return total_work / (energy * life_factor)
