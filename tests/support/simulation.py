"""An engagement in small time steps, from Newton's law alone. It shares nothing with the engine.

The unit's side and the load's side are joined by gears, which lose a share of whatever power
passes through them, in either direction. The load torque acts from the switching instant.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

RPM = math.pi / 30


class Run(NamedTuple):
    """`peak` is the shaft's highest speed, and `harshest` its greatest deceleration."""

    time: float
    angle: float
    energy: float
    peak: float
    harshest: float


@dataclass
class Rig:
    """All is reflected to the unit's shaft without losses. `curve` is [(r/min of slip, N·m)]."""

    near_inertia: float
    far_inertia: float
    load_torque: float
    curve: list
    pull_in: float = 0.0
    rise: float = 0.0
    efficiency: float = 1.0

    def _torque(self, time, slip):
        speeds, torques = zip(*self.curve, strict=True)
        risen = (time - self.pull_in) / max(self.rise - self.pull_in, 1e-12)
        return min(max(risen, 0.0), 1.0) * float(np.interp(abs(slip) / RPM, speeds, torques))

    def _acceleration(self, torque):
        driven, driving = (
            (torque - self.load_torque * share) / (self.near_inertia + self.far_inertia * share)
            for share in (1 / self.efficiency, self.efficiency)
        )
        return driven if self.far_inertia * driven + self.load_torque >= 0 else driving

    def run(self, start, target, step, longest):
        """From the speed `start` until the unit holds the shaft at `target`, or None."""
        speed, peak, time, angle, energy, harshest = start, start, 0.0, 0.0, 0.0, 0.0
        while time < longest:
            # No step spans a corner of the torque's rise.
            span = min(
                [step, *(at - time for at in (self.pull_in, self.rise) if at - time > 1e-12)]
            )
            middle = speed
            for _ in range(2):
                torque = self._torque(time + span / 2, target - middle)
                gain = self._acceleration(math.copysign(torque, target - speed or -1))
                gain = max(gain, 0.0) if speed <= 0 else gain
                middle = speed + gain * span / 2
            arrives = (target - speed) * (target - speed - gain * span) < 0
            span = (target - speed) / gain if arrives else span
            middle = speed + gain * span / 2
            energy, angle = energy + torque * abs(target - middle) * span, angle + middle * span
            speed, time = target if arrives else speed + gain * span, time + span
            peak, harshest = max(peak, speed), max(harshest, -gain)
            if speed == target and (target == 0 or self._acceleration(-self._torque(time, 0)) <= 0):
                return Run(time, angle, energy, peak, harshest)
        return None
