"""Kimoto's joint (μ 0.2, r 10 mm, R 30 mm), with values integrated numerically for it."""

import math

import numpy as np
import pytest

from selector.components import universal_joint
from selector.quantities.fields import read

JOINT = {
    "shaft_angle": 30,
    "torque": 100,
    "pin_distance": "30 mm",
    "pin_radius": "10 mm",
    "friction_coefficient": 0.2,
}


def analyse(**changes):
    return universal_joint.analyse(read(universal_joint.UniversalJointRequest, JOINT | changes))


def equation_8(degrees):
    angle = math.radians(degrees)
    return 1 + 4 * 0.2 * 10 / (math.pi * 30) * math.log(math.cos(angle) / (1 + math.sin(angle)))


@pytest.mark.parametrize(("cross", "efficiency"), [(90, 0.9522), (80, 0.9513), (60, 0.9426)])
def test_efficiency(cross, efficiency):
    assert analyse(cross_angle=cross)["efficiency"] == pytest.approx(efficiency, abs=5e-5)


def test_the_papers_efficiency_is_slightly_high():
    assert equation_8(30) == pytest.approx(0.9534, abs=5e-5)
    for degrees in range(0, 31, 3):
        assert 0 <= equation_8(degrees) - analyse(shaft_angle=degrees)["efficiency"] < 0.0015


@pytest.mark.parametrize(("cross", "rise"), [(80, 1.005), (60, 1.061)])
def test_a_skew_cross_raises_the_pin_load(cross, rise):
    """The text prints 1.004 and 1.042, but these follow from its own equation 3."""
    skew, square = (analyse(cross_angle=each)["max_pin_load_n"] for each in (cross, 90))
    assert skew / square == pytest.approx(rise, abs=5e-4)


def test_equations_1_and_2_for_a_square_cross():
    curves = analyse()["curves"]
    alpha, theta = math.radians(30), np.radians(curves["torque"]["phase_deg"])
    k = 1 - math.sin(alpha) ** 2 * np.sin(theta) ** 2
    printed = {
        ("pin_load", "pin_load_n"): 100 / 0.06 * np.sqrt(k) / math.cos(alpha),
        ("torque", "output_torque_nm"): 100 * k / math.cos(alpha),
        ("speed_ratio", "speed_ratio"): math.cos(alpha) / k,
        ("bending_moment", "input_bending_nm"): 100 * math.tan(alpha) * np.cos(theta),
        ("bending_moment", "output_bending_nm"): 100 * math.tan(alpha) * np.sin(theta) * np.sqrt(k),
    }
    for (name, column), values in printed.items():
        assert curves[name][column] == pytest.approx(values, abs=1e-9)


def test_a_double_joints_speed_range_needs_no_torque():
    joints = {"shaft_angle": 20, "second_shaft_angle": 20, "yoke_phase": 90, "speed": "500 rpm"}
    result = universal_joint.analyse(read(universal_joint.UniversalJointRequest, joints))
    speeds = result["output_speed_min_rpm"], result["output_speed_max_rpm"]
    assert speeds == pytest.approx((441.5, 566.2), abs=0.05)
    assert result["output_torque_max_nm"] is result["max_bending_moment_nm"] is None
