"""The universal joint analysis: ripple, bending moments, pin loads and efficiency."""

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from selector.arrays import Number
from selector.components.analysis_output import Curve, IfAsked, curve
from selector.components.joint_geometry import JointGeometry
from selector.physics import joint_motion
from selector.quantities import units
from selector.quantities.fields import Speed, Torque


class UniversalJointRequest(JointGeometry):
    """One or two joints. A steady input torque gives their loads, and a speed their speed range."""

    torque: Torque | None = Field(
        None, title="Torque", description="At the input shaft. Gives the loads."
    )
    speed: Speed | None = Field(
        None, title="Speed", description="Of the input shaft. Gives the output's speed range."
    )


class JointLoads(TypedDict):
    """The greatest loads on one joint in a turn. The pin load needs the pin distance."""

    max_pin_load_n: float | None
    max_input_bending_nm: float
    max_output_bending_nm: float


class UniversalJointCurves(TypedDict):
    """Against the input phase. A second joint adds columns that begin with `second_`."""

    speed_ratio: Curve
    torque: IfAsked[Curve]
    bending_moment: IfAsked[Curve]
    pin_load: Curve | None


class UniversalJointResult(TypedDict):
    """Ratios are output over input. Torques and loads take no credit for friction."""

    efficiency: float | None
    max_pin_load_n: float | None
    speed_ratio_min: float
    speed_ratio_max: float
    intermediate_speed_ratio_min: float | None
    intermediate_speed_ratio_max: float | None
    output_speed_min_rpm: float | None
    output_speed_max_rpm: float | None
    output_torque_min_nm: IfAsked[float]
    output_torque_max_nm: IfAsked[float]
    max_bending_moment_nm: IfAsked[float]
    joints: list[JointLoads]
    curves: UniversalJointCurves
    warnings: list[str]
    assumptions: list[str]


def _loads(request: UniversalJointRequest, index: int, phase: Number) -> tuple[Number, ...]:
    """The couple and both bending moments of one joint, at the first joint's input phase."""
    torque: Number = request.torque
    if index:
        phase, torque = request.second_phase(phase), torque / request.first_speed_ratio(phase)
    return joint_motion.cross_loads(*request.joints[index], phase, torque)


def _pin_load(request: UniversalJointRequest, couple: Number) -> Number:
    return joint_motion.pin_load(couple, request.pin_distance) if request.pin_distance else None


def _greatest_loads(request: UniversalJointRequest, index: int) -> JointLoads:
    def greatest(load: int) -> float:
        return joint_motion.greatest(lambda phase: np.abs(_loads(request, index, phase)[load]))

    return {
        "max_pin_load_n": _pin_load(request, greatest(0)),
        "max_input_bending_nm": greatest(1),
        "max_output_bending_nm": greatest(2),
    }


def _curves(request: UniversalJointRequest) -> UniversalJointCurves:
    degrees = np.linspace(0, 360, 145)
    phase = np.radians(degrees)
    ratio = request.speed_ratio(phase)
    between = request.first_speed_ratio(phase) if len(request.joints) > 1 else None
    speeds = curve(phase_deg=degrees, speed_ratio=ratio, intermediate_speed_ratio=between)
    if request.torque is None:
        return {"speed_ratio": speeds, "torque": None, "bending_moment": None, "pin_load": None}
    moments: dict[str, Number] = {}
    pins: dict[str, Number] = {}
    for index, prefix in enumerate(("", "second_")[: len(request.joints)]):
        couple, at_input, at_output = _loads(request, index, phase)
        moments |= {f"{prefix}input_bending_nm": at_input, f"{prefix}output_bending_nm": at_output}
        pins[f"{prefix}pin_load_n"] = _pin_load(request, couple)
    return {
        "speed_ratio": speeds,
        "torque": curve(
            phase_deg=degrees,
            output_torque_nm=request.torque / ratio,
            intermediate_torque_nm=None if between is None else request.torque / between,
        ),
        "bending_moment": curve(phase_deg=degrees, **moments),
        "pin_load": curve(phase_deg=degrees, **pins) if request.pin_distance else None,
    }


def analyse(request: UniversalJointRequest) -> UniversalJointResult:
    """Speed and torque ripple, bending moments, pin loads and efficiency."""
    least, greatest = request.ripple()
    between = (
        joint_motion.extremes(request.first_speed_ratio)
        if len(request.joints) > 1
        else (None, None)
    )
    torque, speed = request.torque, request.speed and units.SPEED.from_si(request.speed)
    joints = [_greatest_loads(request, index) for index in range(len(request.joints)) if torque]
    return {
        "efficiency": request.pin_efficiency(),
        "max_pin_load_n": max(
            filter(None, (each["max_pin_load_n"] for each in joints)), default=None
        ),
        "speed_ratio_min": least,
        "speed_ratio_max": greatest,
        "intermediate_speed_ratio_min": between[0],
        "intermediate_speed_ratio_max": between[1],
        "output_speed_min_rpm": speed and speed * least,
        "output_speed_max_rpm": speed and speed * greatest,
        "output_torque_min_nm": torque and torque / greatest,
        "output_torque_max_nm": torque and torque / least,
        "max_bending_moment_nm": max(
            (max(each["max_input_bending_nm"], each["max_output_bending_nm"]) for each in joints),
            default=None,
        ),
        "joints": joints,
        "curves": _curves(request),
        "warnings": list(request.warnings()),
        "assumptions": request.assumptions(),
    }


EXAMPLE = {
    "shaft_angle": "30 deg",
    "torque": "100 N*m",
    "speed": "500 rpm",
    "pin_distance": "30 mm",
    "pin_radius": "10 mm",
    "friction_coefficient": 0.2,
}
