"""The load's inertia and torques at a unit's shaft, and the safety factor on them."""

from dataclasses import dataclass

from selector.components.inertia import total_inertia
from selector.physics import safety
from selector.products.ratings import Role
from selector.request.application import Application
from selector.request.driveline import Transmission
from selector.request.remarks import Remarks

DEFAULT_LOAD_CLASS: safety.LoadClass = "heavy"


@dataclass(frozen=True)
class Loading:
    """Each figure is taken at the side that is safe for the role."""

    application: Application
    drive: Transmission
    remarks: Remarks

    def inertia(self, role: Role) -> float | None:
        load, drive = self.application.load, self.drive
        if not self.application.speed:
            return None
        load_speed = self.application.speed / drive.ratio
        inertia = (
            total_inertia(load.parts, load_speed, "load.parts") if load.parts else load.inertia
        )
        if inertia is None:
            return None
        inertia *= (drive.ripple_max / drive.ratio) ** 2
        if role == "clutch" and load.efficiency:
            self.remarks.assume("load.efficiency counts in the load's torque, not in its inertia.")
        losses = drive.efficiency if role == "clutch" else 1.0
        return inertia / losses + self.driveline_inertia(role)

    def driveline_inertia(self, role: Role) -> float:
        """All that the unit moves beside the load."""
        if role == "clutch":
            return self.drive.stage_inertia_with_losses
        return self.drive.stage_inertia + self.motor_inertia(role)

    def motor_inertia(self, role: Role) -> float:
        """A lone brake stops the motor too. In a pair the clutch has let go of it."""
        application, motor = self.application, self.application.motor
        if application.function != "brake" or not (motor and motor.inertia):
            return 0.0
        if application.is_running:
            self.remarks.assume("The brake stops the motor too, so motor.inertia is counted.")
        return motor.inertia

    def load_torque(self, role: Role) -> float:
        """Losses hinder a clutch and help a brake, so only a clutch is charged with them."""
        load, drive = self.application.load, self.drive
        efficiency = drive.efficiency * (load.efficiency or 1.0)
        if load.force is not None and load.velocity and self.application.speed:
            torque = load.force * load.velocity / self.application.speed
            if load.efficiency is None and role == "clutch":
                self.remarks.assume("The linear load's drive has no losses (load.efficiency 1).")
        else:
            torque = (load.torque or 0.0) / drive.ratio
            if load.torque is None and self.application.function != "torque_limiter":
                self.remarks.assume("The load has no torque of its own.")
        if role == "clutch":
            if torque < 0 and self.application.is_running and self.application.slip is None:
                self.remarks.assume(
                    "The overhauling load is free from the switching instant, and may overrun the "
                    "driver. It earns the clutch no credit in time or energy."
                )
            return torque * drive.ripple_max / efficiency
        if efficiency < 1:
            self.remarks.assume("Losses would help the brake, and earn it no credit.")
        is_helping = torque > 0 and self.application.is_running
        return torque * (drive.ripple_min if is_helping else drive.ripple_max)

    def peak_torque(self, role: Role, load_torque: float) -> float:
        drive = self.drive
        peak = (self.application.load.peak_torque or 0.0) * drive.ripple_max / drive.ratio
        if role == "clutch":
            return peak / drive.efficiency
        if peak and not self._is_held(role, load_torque):
            self.remarks.assume(
                "The peak load torque resists motion, so the brake need not hold it."
            )
            return 0.0
        return peak

    def design_torque(
        self, role: Role, motor_torque: float | None, load_torque: float, inertia: float | None
    ) -> tuple[float, float | None]:
        """The torque that governs the static demand, and the factor on it."""
        application = self.application
        if role == "clutch":
            motor_torque = self._starting_torque(motor_torque, load_torque, inertia)
        ratio = application.brake_ratio if role == "brake" else None
        demands = []
        if motor_torque:
            demands.append((motor_torque, ratio or self._safety_factor()))
            if role == "brake" and not ratio:
                self.remarks.assume(
                    "No brake_ratio is given, so the safety factor serves as the ratio."
                )
        if load_torque and self._is_held(role, load_torque):
            demands.append((abs(load_torque), self._safety_factor()))
        if not demands:
            return 0.0, None
        return max(demands, key=lambda demand: demand[0] * demand[1])

    def uses_safety_factor(self, role: Role, load_torque: float) -> bool:
        motor, ratio = self.application.motor, role == "brake" and self.application.brake_ratio
        on_motor = motor and motor.power and not ratio
        return bool(on_motor or (load_torque and self._is_held(role, load_torque)))

    def _is_held(self, role: Role, load_torque: float) -> bool:
        """A holding brake bears its load whichever way that pulls."""
        application = self.application
        is_holding = not application.is_running or application.duty.service == "holding"
        return role == "clutch" or load_torque < 0 or is_holding

    def _starting_torque(
        self, motor_torque: float | None, load_torque: float, inertia: float | None
    ) -> float | None:
        """A clutch closed at rest carries the load's share of the motor's starting torque."""
        motor = self.application.motor
        if self.application.is_running or not (motor and motor_torque):
            return motor_torque
        if not (motor.peak_torque_ratio and motor.inertia and inertia):
            self.remarks.warn(
                "The rated motor torque is used, but starting can put more through the clutch. "
                "Give motor.peak_torque_ratio, motor.inertia and load.inertia to check that."
            )
            return motor_torque
        resisting = max(load_torque, 0.0)
        share = inertia / (motor.inertia + inertia)
        return resisting + share * (motor.peak_torque_ratio * motor_torque - resisting)

    def _safety_factor(self) -> float:
        application, motor = self.application, self.application.motor
        kind = motor.kind if motor and motor.kind else "electric"
        cylinders = motor.cylinders if motor else None
        if kind in safety.ENGINES:
            self.remarks.assume("An engine needs a flexible coupling ahead of the clutch.")
        if application.safety_factor:
            return application.safety_factor
        if not (motor and motor.kind):
            self.remarks.assume("The drive is an electric motor.")
        if kind in safety.ENGINES and (cylinders or 0) < safety.FEWEST_TABULATED_CYLINDERS:
            reason = "Fewer than 4 cylinders are" if cylinders else "The number of cylinders is"
            outside = "outside the table" if cylinders else "not given"
            self.remarks.assume(f"{reason} {outside}, so the upper safety factor is used.")
            if cylinders:
                self.remarks.warn(
                    "The safety-factor table starts at 4 cylinders; fewer may need more."
                )
        load_class = self._load_class()
        factor = safety.safety_factor(load_class, kind, cylinders)
        self.remarks.assume(
            f"The safety factor is {factor:g}, for a {load_class} load ({kind} drive)."
        )
        return factor

    def _load_class(self) -> safety.LoadClass:
        machine, motor = self.application.machine, self.application.motor
        is_small = not motor or (motor.power or 0.0) <= safety.LIGHT_MACHINE_POWER * (1 + 1e-9)
        if machine in safety.POWER_LIMITED_MACHINES and not is_small:
            self.remarks.assume(f"Above 1.5 kW, a {machine} counts as a medium load.")
            return "medium"
        if machine:
            return safety.MACHINES[machine]
        if self.application.load_class is None:
            self.remarks.assume(f"No load class is given, so it is taken as {DEFAULT_LOAD_CLASS}.")
        return self.application.load_class or DEFAULT_LOAD_CLASS
