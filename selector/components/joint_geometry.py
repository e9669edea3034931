"""One universal joint, or two in a row. Drivelines and the analysis share this."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from selector.arrays import Number
from selector.components.analysis_output import defaults_applied
from selector.components.proportions import too_large
from selector.errors import Fault, InputError, refuse
from selector.physics import joint_motion
from selector.quantities import units
from selector.quantities.fields import Length, Measured, Request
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
        description="How far the intermediate shaft's second yoke leads its first. "
        "At 90° the two ripples add.",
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
        return joint_motion.second_phase(*self.joints[0], phase, self.yoke_phase, self.plane_angle)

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
        least, greatest = joint_motion.extremes(self.speed_ratio)
        # The mean is 1, which rounding must not put outside the range.
        return min(least, 1.0), max(greatest, 1.0)

    def ripple_acceleration(self) -> float:
        """The greatest |d(speed ratio)/dθ| in a turn."""
        return joint_motion.steepest_slope(self.speed_ratio)

    def warnings(self) -> Iterator[str]:
        yield from too_large(self, pin_distance=0.75)
        if any(shaft > STUDIED_SHAFT_ANGLE + _ROUNDING for shaft, _ in self.joints):
            yield "A shaft angle is above the 30° of the source's worked figures."
        if any(
            abs(cross - math.pi / 2) > STUDIED_CROSS_SKEW + _ROUNDING for _, cross in self.joints
        ):
            yield "A cross is more than 30° out of square, beyond the source's worked figures."
        if len(self.joints) > 1:
            together, alone = self.ripple()[1], joint_motion.greatest(self.first_speed_ratio)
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
