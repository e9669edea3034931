import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from selector.components import universal_joint
from selector.errors import InputError
from selector.quantities.fields import read

STEPS = 144 * 40
PHASE = np.linspace(0, 2 * math.pi, STEPS + 1)[:, np.newaxis]
X, Y, Z = np.eye(3)
TORQUE, PIN_DISTANCE, PIN_RADIUS, FRICTION = 100, 0.03, 0.01, 0.2


def analyse(**changes):
    request = read(universal_joint.UniversalJointRequest, universal_joint.EXAMPLE | changes)
    return universal_joint.analyse(request)


def turned(vector, axis, angle):
    return Rotation.from_rotvec(axis * angle).apply(vector)


def dot(first, second):
    return (first * second).sum(axis=-1)


def angle_between(first, second):
    return np.arctan2(np.linalg.norm(np.cross(first, second), axis=-1), dot(first, second))


class Linkage:
    """A joint as vectors, with its output arm found by bisection."""

    def __init__(self, shaft, arm, output_shaft, cross_degrees, torque):
        across = np.cross(output_shaft, arm)
        across /= np.linalg.norm(across, axis=-1, keepdims=True)
        nearest = np.cross(across, output_shaft)
        low, step = np.zeros_like(PHASE), math.pi
        for _ in range(45):
            step /= 2
            self.output_arm = nearest * np.cos(low + step) + across * np.sin(low + step)
            too_near = dot(arm, self.output_arm) > math.cos(math.radians(cross_degrees))
            low += step * too_near[:, np.newaxis]
        normal = np.cross(arm, self.output_arm) / math.sin(math.radians(cross_degrees))
        couple = normal * (torque / dot(normal, shaft))[:, np.newaxis]
        self.output_torque = dot(couple, output_shaft)
        self.pin_load = np.linalg.norm(couple, axis=-1) / (2 * PIN_DISTANCE)
        self.bending = [
            np.linalg.norm(np.cross(couple, axis), axis=-1) for axis in (shaft, output_shaft)
        ]
        self.speed = angle_between(self.output_arm[1:], self.output_arm[:-1]) * STEPS / math.tau
        swings = (
            np.arctan2(dot(normal, np.cross(axis, pin)), dot(normal, axis))
            for axis, pin in ((shaft, arm), (output_shaft, self.output_arm))
        )
        travel = sum(np.abs(np.diff(swing)) for swing in swings)
        mean_load = (self.pin_load[1:] + self.pin_load[:-1]) / 2
        self.loss = 2 * FRICTION * PIN_RADIUS * (mean_load @ travel) / (math.tau * TORQUE)


def first_joint(shaft_degrees, cross_degrees):
    output_shaft = turned(Z, Y, math.radians(shaft_degrees))
    return Linkage(Z, turned(Y, Z, PHASE), output_shaft, cross_degrees, TORQUE), output_shaft


@pytest.mark.parametrize(("shaft", "cross"), [(30, 90), (30, 60), (12, 115), (55, 70)])
def test_one_joint_matches_the_linkage(shaft, cross):
    linkage, _ = first_joint(shaft, cross)
    result = analyse(shaft_angle=shaft, cross_angle=cross)
    (loads,) = result["joints"]
    expected = {
        "efficiency": 1 - linkage.loss,
        "speed_ratio_min": linkage.speed.min(),
        "speed_ratio_max": linkage.speed.max(),
        "output_torque_min_nm": linkage.output_torque.min(),
        "output_torque_max_nm": linkage.output_torque.max(),
        "max_pin_load_n": linkage.pin_load.max(),
        "max_input_bending_nm": linkage.bending[0].max(),
        "max_output_bending_nm": linkage.bending[1].max(),
    }
    assert {key: (result | loads)[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    curves = result["curves"]
    assert curves["torque"]["output_torque_nm"] == pytest.approx(linkage.output_torque[::40])
    assert curves["pin_load"]["pin_load_n"] == pytest.approx(linkage.pin_load[::40])


@pytest.mark.parametrize(
    ("crosses", "second", "yoke", "plane"),
    [((90, 90), 20, 0, 0), ((90, 90), 20, 90, 0), ((90, 90), 12, 25, 70), ((75, 100), 28, -40, 15)],
)
def test_two_joints_match_the_linkage(crosses, second, yoke, plane):
    first, middle = first_joint(20, crosses[0])
    last = turned(middle, turned(Y, middle, math.radians(plane)), math.radians(second))
    arm = turned(first.output_arm, middle, math.radians(yoke))
    linkage = Linkage(middle, arm, last, crosses[1], first.output_torque)
    result = analyse(
        shaft_angle=20,
        cross_angle=crosses[0],
        second_shaft_angle=second,
        second_cross_angle=crosses[1],
        yoke_phase=yoke,
        plane_angle=plane,
    )
    expected = {
        "speed_ratio_min": linkage.speed.min(),
        "speed_ratio_max": linkage.speed.max(),
        "intermediate_speed_ratio_max": first.speed.max(),
        "max_pin_load_n": max(first.pin_load.max(), linkage.pin_load.max()),
        "max_bending_moment_nm": np.max(first.bending + linkage.bending),
    }
    assert {key: result[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    assert result["curves"]["torque"]["output_torque_nm"] == pytest.approx(
        linkage.output_torque[::40]
    )
    assert result["efficiency"] == pytest.approx(1 - first.loss - linkage.loss, abs=0.003)


@pytest.mark.parametrize(
    "layout",
    [{}, {"yoke_phase": 35, "plane_angle": 35}, {"cross_angle": 70, "second_cross_angle": 110}],
)
def test_equal_joints_in_phase_cancel(layout):
    result = analyse(second_shaft_angle=30, **layout)
    assert (result["speed_ratio_min"], result["speed_ratio_max"]) == pytest.approx((1, 1))
    assert result["warnings"] == []


def test_joints_a_quarter_turn_out_of_phase_multiply():
    result = analyse(second_shaft_angle=30, yoke_phase=90)
    assert (result["speed_ratio_min"], result["speed_ratio_max"]) == pytest.approx((3 / 4, 4 / 3))
    assert "second joint raises" in result["warnings"][0]


def test_the_narrow_peak_of_a_joint_near_its_lock_is_found():
    result = analyse(shaft_angle=89.9, second_shaft_angle=89.9, yoke_phase=90, pin_radius=None)
    assert result["speed_ratio_max"] == pytest.approx(math.cos(math.radians(89.9)) ** -2)


def test_a_straight_joint_loses_nothing():
    result = analyse(shaft_angle=0)
    assert result["efficiency"] == 1
    assert result["speed_ratio_min"] == result["speed_ratio_max"] == pytest.approx(1)


def test_without_pins_only_the_shafts_are_answered_for():
    result = analyse(pin_radius=None, pin_distance=None)
    assert result["efficiency"] is result["max_pin_load_n"] is result["curves"]["pin_load"] is None


@pytest.mark.parametrize(
    ("changes", "words"), [({"shaft_angle": 35}, "shaft angle"), ({"cross_angle": 125}, "square")]
)
def test_warnings(changes, words):
    (warning,) = analyse(**changes)["warnings"]
    assert words in warning


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"shaft_angle": 90}, "shaft_angle"),
        ({"shaft_angle": 89.99}, "shaft_angle"),
        ({"cross_angle": 30}, "cross_angle"),
        ({"cross_angle": 155}, "cross_angle"),
        ({"second_shaft_angle": 50, "second_cross_angle": 45}, "second_cross_angle"),
        ({"yoke_phase": 90}, "second_shaft_angle"),
        ({"second_cross_angle": 80}, "second_shaft_angle"),
        ({"pin_radius": "30 mm"}, "pin_radius"),
        ({"pin_distance": None}, "pin_distance"),
        ({"shaft_angle": 88}, "friction_coefficient"),
    ],
)
def test_bad_input_names_its_field(changes, field):
    with pytest.raises(InputError) as error:
        analyse(**changes)
    assert [fault.field for fault in error.value.faults] == [field]
