"""One universal joint, or two in a row: ripple, bending moments, pin loads and efficiency."""

import math
from collections.abc import Callable, Iterator
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypedDict

from selector.arrays import Floats, Number
from selector.components.analysis_output import Curve, curve, defaults_applied
from selector.errors import Fault, InputError, refuse
from selector.physics import joint_motion
from selector.quantities import units
from selector.quantities.fields import Length, Measured, Request, Torque
from selector.quantities.numerals import significant

STUDIED_SHAFT_ANGLE = math.radians(30)
STUDIED_CROSS_SKEW = math.radians(30)
# Loads grow without bound towards the lock, and no real joint runs this close to it.
LOCK_MARGIN = math.radians(0.1)
_ROUNDING = 1e-9

_ShaftAngle = Annotated[float, Measured(units.ANGLE, at_least=0, below=90)]
_CrossAngle = Annotated[float, Measured(units.ANGLE, above=0, below=180)]
_Phase = Annotated[float, Measured(units.ANGLE, at_least=-360, at_most=360)]
_SECOND_JOINT_FIELDS = ("second_cross_angle", "yoke_phase", "plane_angle")


def _greatest(of_phase: Callable[[Floats], Number]) -> float:
    """The maximum of a function that repeats every half turn, by zooming in on a fine grid."""
    centre, reach, points = 0.0, math.pi / 2, 1441
    for _ in range(6):
        phase = np.linspace(centre - reach, centre + reach, points)
        values = of_phase(phase)
        centre, reach, points = phase[values.argmax()], phase[1] - phase[0], 65
    return float(values.max())


def _extremes(of_phase: Callable[[Floats], Number]) -> tuple[float, float]:
    return -_greatest(lambda phase: -of_phase(phase)), _greatest(of_phase)


class JointGeometry(Request):
    """One joint, or two with an intermediate shaft. Both have the same pins."""

    shaft_angle: _ShaftAngle = Field(
        title="Shaft angle", description="The bend at the joint; 0 for shafts in line."
    )
    cross_angle: _CrossAngle = Field(
        "90°",
        validate_default=True,
        title="Cross angle",
        description="From the input arm to the output arm, in the sense of rotation.",
    )
    pin_distance: Length | None = Field(
        None, title="Pin distance", description="From the centre of the cross to a pin's middle."
    )
    pin_radius: Length | None = Field(
        None, title="Pin radius", description="Of a pin's bearing face. Gives the efficiency."
    )
    friction_coefficient: Annotated[float, Measured(units.RATIO, at_least=0, at_most=1)] = Field(
        0.2, title="Pin friction", description="The default is for plain bearings."
    )
    second_shaft_angle: _ShaftAngle | None = Field(
        None, title="Second shaft angle", description="The bend at a second joint, if there is one."
    )
    second_cross_angle: _CrossAngle = Field(
        "90°",
        validate_default=True,
        title="Second cross angle",
        description="The cross angle of the second joint.",
    )
    yoke_phase: _Phase = Field(
        "0°",
        validate_default=True,
        title="Yoke phase",
        description="How far the intermediate shaft's second yoke leads its first.",
    )
    plane_angle: _Phase = Field(
        "0°",
        validate_default=True,
        title="Angle between the bends' planes",
        description="From the first to the second, in the sense of rotation; 0 for a Z or a W.",
    )

    @model_validator(mode="after")
    def _check_geometry(self) -> Self:
        refuse(self._faults())
        if min(self._joint_efficiencies(), default=1) <= 0:
            message = "Pin friction would take all the power: the joint would lock."
            raise InputError(Fault("friction_coefficient", message))
        return self

    def _faults(self) -> Iterator[Fault]:
        for prefix, (shaft, cross) in zip(("", "second_"), self.joints, strict=False):
            locks_at = min(cross, math.pi - cross)
            if shaft > locks_at - LOCK_MARGIN + _ROUNDING:
                is_square = math.isclose(cross, math.pi / 2)
                yield Fault(
                    prefix + ("shaft_angle" if is_square else "cross_angle"),
                    f"The joint would lock: with a cross angle of {math.degrees(cross):g}° the "
                    f"shaft angle must stay clear below {math.degrees(locks_at):g}°.",
                )
        if self.second_shaft_angle is None and (self.yoke_phase or self.plane_angle):
            yield Fault("second_shaft_angle", "Give this too: phasing needs a second joint.")
        elif self.second_shaft_angle is None and abs(math.cos(self.second_cross_angle)) > _ROUNDING:
            yield Fault("second_shaft_angle", "Give this too, as second_cross_angle is given.")
        if self.pin_radius and not self.pin_distance:
            yield Fault("pin_distance", "Give this too, as pin_radius is given.")
        if self.pin_radius and self.pin_distance and self.pin_radius >= self.pin_distance:
            yield Fault("pin_radius", "Must be less than the pin distance.")

    @property
    def joints(self) -> list[tuple[float, float]]:
        """The shaft angle and cross angle of each joint."""
        joints = [(self.shaft_angle, self.cross_angle)]
        if self.second_shaft_angle is not None:
            joints.append((self.second_shaft_angle, self.second_cross_angle))
        return joints

    def _joint_efficiencies(self) -> list[float]:
        if self.pin_radius is None:
            return []
        pins = self.pin_distance, self.pin_radius, self.friction_coefficient
        return [float(joint_motion.efficiency(*joint, *pins)) for joint in self.joints]

    def pin_efficiency(self) -> float | None:
        """The product of the joints' efficiencies, where the pins are given."""
        efficiencies = self._joint_efficiencies()
        return math.prod(efficiencies) if efficiencies else None

    def second_phase(self, phase: Number) -> Number:
        """The second joint's input phase at the first one's."""
        lead = self.yoke_phase - self.plane_angle
        return joint_motion.output_phase(*self.joints[0], phase) + lead

    def first_speed_ratio(self, phase: Number) -> Number:
        return joint_motion.speed_ratio(*self.joints[0], phase)

    def speed_ratio(self, phase: Number) -> Number:
        """The last shaft's speed over the first one's."""
        ratio = self.first_speed_ratio(phase)
        for joint in self.joints[1:]:
            ratio = ratio * joint_motion.speed_ratio(*joint, self.second_phase(phase))
        return ratio

    def ripple(self) -> tuple[float, float]:
        """The least and the greatest speed ratio in a turn."""
        least, greatest = _extremes(self.speed_ratio)
        # The mean is 1, which rounding must not put outside the range.
        return min(least, 1.0), max(greatest, 1.0)

    def ripple_acceleration(self) -> float:
        """The greatest |d(speed ratio)/dθ| in a turn, by central differences."""
        step = 1e-6
        return _greatest(
            lambda phase: np.abs(self.speed_ratio(phase + step) - self.speed_ratio(phase - step))
        ) / (2 * step)

    def warnings(self) -> Iterator[str]:
        if any(shaft > STUDIED_SHAFT_ANGLE + _ROUNDING for shaft, _ in self.joints):
            yield "A shaft angle is above the 30° of the source's worked figures."
        if any(
            abs(cross - math.pi / 2) > STUDIED_CROSS_SKEW + _ROUNDING for _, cross in self.joints
        ):
            yield "A cross is more than 30° out of square, beyond the source's worked figures."
        if len(self.joints) > 1:
            together, alone = self.ripple()[1], _greatest(self.first_speed_ratio)
            if together > alone + _ROUNDING:
                yield (
                    f"The second joint raises the peak speed ratio from {significant(alone, 4)} to "
                    f"{significant(together, 4)}. Equal shaft angles cancel when the yoke phase "
                    "equals the angle between the bends' planes."
                )

    def assumptions(self) -> list[str]:
        used = ["cross_angle"]
        if self.pin_radius is not None:
            used.append("friction_coefficient")
        if self.second_shaft_angle is not None:
            used.extend(_SECOND_JOINT_FIELDS)
        return defaults_applied(self, used)


class UniversalJointRequest(JointGeometry):
    """One or two joints under a steady input torque."""

    torque: Torque = Field(title="Torque", description="At the input shaft.")


class JointLoads(TypedDict):
    """The greatest loads on one joint in a turn. The pin load needs the pin distance."""

    max_pin_load_n: float | None
    max_input_bending_nm: float
    max_output_bending_nm: float


class UniversalJointCurves(TypedDict):
    """Against the input phase. A second joint adds columns that begin with `second_`."""

    speed_ratio: Curve
    torque: Curve
    bending_moment: Curve
    pin_load: Curve | None


class UniversalJointResult(TypedDict):
    """Ratios are output over input. Torques and loads take no credit for friction."""

    efficiency: float | None
    max_pin_load_n: float | None
    speed_ratio_min: float
    speed_ratio_max: float
    intermediate_speed_ratio_min: float | None
    intermediate_speed_ratio_max: float | None
    output_torque_min_nm: float
    output_torque_max_nm: float
    max_bending_moment_nm: float
    joints: list[JointLoads]
    curves: UniversalJointCurves
    warnings: list[str]
    assumptions: list[str]


def _loads(request: UniversalJointRequest, index: int, phase: Number) -> tuple[Number, ...]:
    """The couple and both bending moments of one joint, at the first joint's input phase."""
    torque = request.torque
    if index:
        phase, torque = request.second_phase(phase), torque / request.first_speed_ratio(phase)
    return joint_motion.cross_loads(*request.joints[index], phase, torque)


def _pin_load(request: UniversalJointRequest, couple: Number) -> Number:
    return couple / (2 * request.pin_distance) if request.pin_distance else None


def _greatest_loads(request: UniversalJointRequest, index: int) -> JointLoads:
    def greatest(load: int) -> float:
        return _greatest(lambda phase: np.abs(_loads(request, index, phase)[load]))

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
    moments: dict[str, Number] = {}
    pins: dict[str, Number] = {}
    for index, prefix in enumerate(("", "second_")[: len(request.joints)]):
        couple, at_input, at_output = _loads(request, index, phase)
        moments |= {f"{prefix}input_bending_nm": at_input, f"{prefix}output_bending_nm": at_output}
        pins[f"{prefix}pin_load_n"] = _pin_load(request, couple)
    return {
        "speed_ratio": curve(
            phase_deg=degrees, speed_ratio=ratio, intermediate_speed_ratio=between
        ),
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
    between = _extremes(request.first_speed_ratio) if len(request.joints) > 1 else (None, None)
    joints = [_greatest_loads(request, index) for index in range(len(request.joints))]
    return {
        "efficiency": request.pin_efficiency(),
        "max_pin_load_n": max(
            filter(None, (each["max_pin_load_n"] for each in joints)), default=None
        ),
        "speed_ratio_min": least,
        "speed_ratio_max": greatest,
        "intermediate_speed_ratio_min": between[0],
        "intermediate_speed_ratio_max": between[1],
        "output_torque_min_nm": request.torque / greatest,
        "output_torque_max_nm": request.torque / least,
        "max_bending_moment_nm": max(
            max(each["max_input_bending_nm"], each["max_output_bending_nm"]) for each in joints
        ),
        "joints": joints,
        "curves": _curves(request),
        "warnings": list(request.warnings()),
        "assumptions": request.assumptions(),
    }


EXAMPLE = {
    "shaft_angle": "30 deg",
    "torque": "100 N*m",
    "pin_distance": "30 mm",
    "pin_radius": "10 mm",
    "friction_coefficient": 0.2,
}
