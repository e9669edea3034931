"""The closed forms, against a simulation that knows only Newton's law and the torque's rise."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from selector.physics.engagement import engage_brake, engage_clutch, instant_energy

STEPS = 200_000


def spread(low, high):
    return st.floats(np.log(low), np.log(high)).map(np.exp)


INERTIAS, SPEEDS, TORQUES = spread(1e-5, 1), spread(5, 500), spread(1, 100)
DELAYS = st.one_of(st.just(0.0), st.floats(0.005, 0.2))


def simulate(is_clutch, inertia, speed, torque, load, pull_in, rise):
    """Small time steps from the pull-in until the slip is gone."""
    if not is_clutch:
        start = speed + max(-load, 0) * pull_in / inertia
        coasted, speed = pull_in * (speed + start) / 2, start
    horizon = 1e-7
    while True:
        step = horizon / STEPS
        times = (np.arange(STEPS) + 0.5) * step
        torques = torque * (np.minimum(times / rise, 1) if rise else np.ones(STEPS))
        closing = np.maximum(torques - max(load, 0), 0) if is_clutch else torques + load
        slips = speed - (np.cumsum(closing) - closing / 2) * step / inertia
        if slips[-1] < 0:
            slips = slips[slips > 0]
            angle = slips.sum() * step + (speed * pull_in if is_clutch else coasted)
            return pull_in + len(slips) * step, (torques[: len(slips)] * slips).sum() * step, angle
        horizon *= 8


@settings(max_examples=60)
@given(st.booleans(), INERTIAS, SPEEDS, TORQUES, st.floats(-0.9, 0.9), DELAYS, DELAYS)
def test_time_work_and_angle_agree_with_a_simulation(
    is_clutch, inertia, speed, torque, share, pull_in, rise
):
    engage = engage_clutch if is_clutch else engage_brake
    closed = engage(inertia, speed, torque, share * torque, pull_in, pull_in + rise)
    simulated = simulate(is_clutch, inertia, speed, torque, share * torque, pull_in, rise)
    assert tuple(closed) == pytest.approx(simulated, rel=1e-3)


@given(st.booleans(), SPEEDS, TORQUES, st.floats(-0.4, 0.9), st.floats(0.005, 0.2))
def test_time_is_continuous_where_the_slip_ends_with_the_rise(
    is_clutch, speed, torque, share, rise
):
    load = abs(share * torque) if is_clutch else share * torque
    momentum = rise * ((torque - load) ** 2 / torque if is_clutch else torque + 2 * load) / 2
    inertias = momentum / speed * np.array([1 - 1e-9, 1, 1 + 1e-9])
    engagement = (engage_clutch if is_clutch else engage_brake)(
        inertias, speed, torque, load, 0, rise
    )
    assert engagement.time == pytest.approx([rise] * 3, rel=1e-7)
    assert engagement.work[0] == pytest.approx(engagement.work[2], rel=1e-7)


def test_without_a_rise_they_are_the_textbook_formulas():
    assert engage_clutch(0.5, 100, 30, 5) == pytest.approx((2.0, 3000, 100))
    assert engage_brake(0.5, 100, 30, 20) == pytest.approx((1.0, 1500, 50))
    assert instant_energy(0.5, 100, 30, 5) == pytest.approx(3000)


@pytest.mark.parametrize("load", [10.0, 11.0])
def test_a_load_that_cannot_be_overcome_takes_for_ever(load):
    assert engage_clutch(1.0, 100.0, 10.0, load, 0.01, 0.02)[:2] == (np.inf, np.inf)
    assert engage_brake(1.0, 100.0, 10.0, -load, 0.01, 0.02)[:2] == (np.inf, np.inf)
