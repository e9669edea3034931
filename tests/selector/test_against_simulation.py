"""The engine's figures against a time-stepping simulation, on curves of every shape."""

import math
import random

import numpy as np
import pytest

from tests.support.fictional import RPM, only, results, statuses, unit
from tests.support.simulation import Rig

SPEEDS = (100, 700, 1800, 4000, 9000)


def drawn(seed):
    """A unit, its request, and the same machine as a rig."""
    chance = random.Random(seed)
    role, shape = (
        chance.choice(["clutch", "brake"]),
        chance.choice(["falls", "rises", "wanders", "derated"]),
    )
    heights = [chance.uniform(0.45, 1) for _ in SPEEDS]
    heights = heights if shape == "wanders" else sorted(heights, reverse=shape != "rises")
    curve = [(speed, 40 * height) for speed, height in zip(SPEEDS, heights, strict=True)]
    ratings = {"dynamic_torque": curve}
    if shape == "derated":
        ratings = {"dynamic_torque": 40, "torque_derating": [(s, t / 0.4) for s, t in curve]}
    pull_in = chance.uniform(0, 0.06)
    rise, own = pull_in + chance.choice([0, chance.uniform(0.01, 0.15)]), chance.uniform(2e-4, 3e-3)
    ratings |= {"pull_in_time": pull_in, "rise_time": rise, "inertia": own, "max_speed": 9000}
    inertia, torque = (
        10 ** chance.uniform(-2.7, -1),
        chance.choice([0, 1, 1, -1, -1]) * chance.uniform(2, 24),
    )
    efficiency, speed = chance.choice([1, 1, chance.uniform(0.6, 0.95)]), chance.uniform(150, 2500)
    request = {
        "speed": speed,
        "load": {"inertia": inertia * 25, "torque": torque * 5},
        "driveline": [{"kind": "gear", "ratio": 5, "efficiency": efficiency}],
    }
    return (
        unit(role, **ratings),
        request,
        Rig(own, inertia, torque, curve, pull_in, rise, efficiency),
    )


def simulated(rig, role, speed):
    start, target = (speed, 0.0) if role == "brake" else (0.0, speed)
    rough = rig.run(start, target, 2e-3, 8)
    return rough and rig.run(start, target, rough.time / 500, 2 * rough.time)


def figures(run, role, speed):
    found = {
        "time_s": run.time,
        "energy_j": run.energy,
        "peak_speed_rpm": max(run.peak, speed) / RPM,
    }
    return found | ({"stop_angle_deg": math.degrees(run.angle)} if role == "brake" else {})


def makers_figures(rig, role, speed):
    """Constant torque, read at the slip speed, with the method's conventions and its energy."""
    torque = float(np.interp(speed / RPM, *zip(*rig.curve, strict=True)))
    losses = rig.efficiency if role == "clutch" else 1
    inertia, load = rig.near_inertia + rig.far_inertia / losses, rig.load_torque / losses
    worst = {}
    for curve in ([(0, torque)], rig.curve):
        for each in {load, max(load, 0)} if role == "clutch" else {load}:
            # A brake's resisting load earns no credit before the pull-in.
            waits = rig.pull_in if role == "brake" and load > 0 else 0
            run = simulated(
                Rig(inertia, 0, each, curve, rig.pull_in - waits, rig.rise - waits), role, speed
            )
            if run is None:
                return None
            run = run._replace(time=run.time + waits, angle=run.angle + speed * waits)
            worst = {key: max(x, worst.get(key, 0)) for key, x in figures(run, role, speed).items()}
    against = max(load, 0) if role == "clutch" else -load
    worst["energy_j"] = max(worst["energy_j"], inertia * speed**2 / 2 * torque / (torque - against))
    return worst


@pytest.mark.parametrize("lot", range(6))
def test_figures_are_never_on_the_unsafe_side_nor_far_on_the_safe_one(lot):
    compared = 0
    for seed in range(25 * lot, 25 * (lot + 1)):
        model, request, rig = drawn(seed)
        role, speed = model["role"], request["speed"] * RPM
        candidate = only(model, **request)
        found, true = results(candidate), simulated(rig, role, speed)
        if true is None or true.peak - (speed if role == "clutch" else 0) > SPEEDS[-1] * RPM:
            assert found["time_s"] is None or found["time_s"] > 8, seed
            assert found["time_s"] or statuses(candidate)["dynamic_torque"] != "pass", seed
        elif found["time_s"] and (makers := makers_figures(rig, role, speed)):
            compared += 1
            for key, value in figures(true, role, speed).items():
                given = found[key] or request["speed"]
                assert 0.99 * value <= given <= 1.05 * max(value, makers[key]), (seed, key)
    assert compared >= 15


@pytest.mark.parametrize("seed", range(12))
def test_the_deceleration_is_never_below_the_true_one(seed):
    chance = random.Random(seed)
    curve = [(speed, chance.uniform(25, 40)) for speed in SPEEDS]
    mass, efficiency = chance.uniform(50, 600), chance.choice([1, 0.7])
    hoist = {"kind": "hoist", "mass": mass, "diameter": 0.2, "ratio": 40, "efficiency": efficiency}
    motor = {"inertia": 0.02}
    candidate = only(unit("brake", dynamic_torque=curve), speed=1400, mechanism=hoist, motor=motor)
    travel, true = 0.1 / 40, 0.0
    for sign in (1, -1):
        rig = Rig(
            0.022, mass * travel**2, sign * mass * 9.80665 * travel, curve, 0.04, 0.1, efficiency
        )
        true = max(true, simulated(rig, "brake", 1400 * RPM).harshest * travel)
    assert 0.99 * true <= results(candidate)["deceleration_ms2"] <= 1.35 * true


def test_a_load_that_already_turns_falls_behind_before_the_clutch_carries_it():
    found = results(only(unit(), slip_speed=100, load={"inertia": 0.01, "torque": 25}))
    true = Rig(0.002, 0.01, 25, [(0, 40)], 0.04, 0.1).run(1400 * RPM, 1500 * RPM, 2e-4, 1)
    assert (found["time_s"], found["energy_j"]) == pytest.approx((true.time, true.energy), rel=0.01)
