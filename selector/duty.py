"""What an application asks of each unit, in SI, with every default that was applied."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from selector import safety, units, wet_clutch
from selector.answer import Demand
from selector.application import Application, Slip
from selector.arrays import Number
from selector.driveline import Transmission, transmission
from selector.engagement import least_dynamic_torque
from selector.inertia import total_inertia
from selector.numerals import significant
from selector.periods import Period
from selector.ratings import Role

DEFAULT_LIFE_FACTOR = 1.5
DEFAULT_LOAD_CLASS: safety.LoadClass = "heavy"
HOURS_PER_DAY = 24.0
DAYS_PER_YEAR = 365.0


@dataclass(frozen=True)
class Case:
    """What decides which formulas apply to a unit."""

    role: Role
    is_running: bool
    is_limiter: bool
    armature_on_load: bool
    inertia_includes_unit: bool
    # 1 where the load works against the unit, -1 where it helps a brake, 0 where it does neither.
    opposition: int
    # A side of the heat curve with no share of the cycle need not be published.
    cools_at_rest: bool
    cools_running: bool


@dataclass(frozen=True)
class Duty:
    """One unit's duty at its own shaft. What is not given is None.

    The numbers are floats for one application, or columns for several of one `kind`.
    """

    case: Case
    speed: Number
    slip_speed: Number
    inertia: Number
    load_torque: Number
    static_torque: Number
    time: Number
    rate: Number
    rotating_fraction: Number
    life: Number
    life_factor: Number
    friction_tolerance: Number
    slip_torque: Number
    slip_time: Number
    carried_torque: Number
    overload_torque: Number
    oil_flow: Number
    oil_temperature: Number
    oil_heat_capacity: Number
    # Of the coupling that is weakest against the unit's torque.
    coupling_capacity: Number
    coupling_gain: Number

    @property
    def opposing_torque(self) -> Number:
        return (
            np.maximum(self.load_torque, 0.0) if self.case.role == "clutch" else -self.load_torque
        )

    @property
    def kind(self) -> Hashable:
        return self.case, tuple(value is None for value in vars(self).values())


def stack(duties: Sequence[Duty]) -> Duty:
    """Duties of one kind as one, with a row for each, to broadcast against the catalog."""
    columns: dict[str, Any] = dict(vars(duties[0]))
    given = [name for name, value in columns.items() if name != "case" and value is not None]
    numbers = np.array([[getattr(duty, name) for duty in duties] for name in given], dtype=float)
    return Duty(**(columns | dict(zip(given, numbers[:, :, np.newaxis], strict=True))))


@dataclass
class Brief:
    """An application worked out into duties, with what was assumed on the way."""

    application: Application
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    duties: dict[Role, Duty] = field(init=False, default_factory=dict)
    demands: dict[Role, Demand] = field(init=False, default_factory=dict)
    drive: Transmission = field(init=False)
    service_cycles: float | None = field(init=False)

    def __post_init__(self) -> None:
        application = self.application
        self.drive = transmission(application.driveline)
        self.assumptions += self.drive.assumptions
        self.warnings += self.drive.warnings
        if application.engagement is None and application.function != "torque_limiter":
            self._assume("The unit engages while running.")
        for role in application.roles:
            self._add_duty(role)
        self.service_cycles = self._cycles(application.service_period or application.require.life)
        self._say_what_is_not_checked()

    def _assume(self, text: str) -> None:
        if text not in self.assumptions:
            self.assumptions.append(text)

    def _warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def _add_duty(self, role: Role) -> None:
        application, running = self.application, self.application.is_running
        motor, slip, oil = application.motor, application.slip or Slip(), application.oil
        inertia, load_torque = self._inertia(role), self._load_torque(role)
        motor_torque = motor.power / application.speed if motor else None
        peak = self._peak_torque(role, load_torque)
        design, factor = self._design_torque(role, motor_torque, load_torque, inertia)
        static_torque = max(design * (factor or 0.0), peak) or None
        armature_on_load = self._armature_on_load(role)
        fraction = self._rotating_fraction(role, armature_on_load)
        opposing = max(load_torque, 0.0) if role == "clutch" else -load_torque
        require = application.require
        time = require.engage_time if role == "clutch" else require.stop_time
        coupling = min(self.drive.couplings, key=lambda c: c.capacity / c.torque_gain, default=None)
        duty = self.duties[role] = Duty(
            Case(
                role,
                running,
                application.function == "torque_limiter",
                armature_on_load,
                application.load.inertia_includes_unit,
                opposition=(opposing > 0) - (opposing < 0),
                cools_at_rest=fraction < 1,
                cools_running=fraction > 0,
            ),
            speed=application.speed,
            slip_speed=self._slip_speed(role),
            inertia=inertia,
            load_torque=load_torque,
            static_torque=static_torque,
            time=time if running else None,
            rate=application.duty.rate,
            rotating_fraction=fraction,
            life=self._cycles(require.life) if running else None,
            life_factor=self._life_factor(),
            friction_tolerance=application.friction_tolerance,
            slip_torque=slip.torque,
            slip_time=slip.time,
            carried_torque=max(abs(load_torque), peak) or slip.torque or motor_torque,
            overload_torque=slip.max_torque,
            oil_flow=oil.flow if oil else None,
            oil_temperature=oil.temperature if oil else None,
            oil_heat_capacity=self._oil_heat_capacity(),
            coupling_capacity=coupling.capacity if coupling else None,
            coupling_gain=coupling.torque_gain if coupling else None,
        )
        if slip.torque and slip.torque < max(abs(load_torque), peak):
            self._warn("slip.torque is below the load's torque, so the limiter will slip in work.")
        least_torque = None
        if duty.time and inertia:
            least_torque = float(
                least_dynamic_torque(inertia, duty.slip_speed, duty.time, opposing)
            )
        self.demands[role] = {
            "speed_rpm": units.SPEED.from_si(duty.speed),
            "slip_speed_rpm": units.SPEED.from_si(duty.slip_speed) if running else None,
            "load_inertia_kgm2": inertia,
            "load_torque_nm": load_torque,
            "peak_torque_nm": peak or None,
            "motor_torque_nm": motor_torque,
            "design_torque_nm": design or None,
            "safety_factor": factor,
            "static_torque_nm": static_torque,
            "min_dynamic_torque_nm": least_torque,
            "rate_per_min": duty.rate and units.RATE.from_si(duty.rate),
            "rotating_fraction": fraction,
            "life_cycles": duty.life,
            "life_factor": duty.life_factor,
        }

    def _slip_speed(self, role: Role) -> float:
        application = self.application
        if application.slip_speed and application.function == "clutch_brake" and role == "brake":
            self._assume(
                "slip_speed is the clutch's; the brake stops the load from the full speed."
            )
            return application.speed
        if application.slip_speed is None and application.is_running:
            self._assume("The slip speed is the shaft speed.")
        return application.slip_speed or application.speed

    def _inertia(self, role: Role) -> float | None:
        load, drive = self.application.load, self.drive
        load_speed = self.application.speed / drive.ratio
        inertia = (
            total_inertia(load.parts, load_speed, "load.parts") if load.parts else load.inertia
        )
        if inertia is None:
            return None
        inertia *= (drive.ripple_max / drive.ratio) ** 2
        if role == "brake":
            return inertia + drive.stage_inertia
        return inertia / drive.efficiency + drive.stage_inertia_with_losses

    def _load_torque(self, role: Role) -> float:
        """Losses hinder a clutch and help a brake, so only a clutch is charged with them."""
        load, drive = self.application.load, self.drive
        efficiency = drive.efficiency * (load.efficiency or 1.0)
        if load.force is not None and load.velocity:
            torque = load.force * load.velocity / self.application.speed
            if load.efficiency is None and role == "clutch":
                self._assume("The linear load's drive has no losses (load.efficiency 1).")
        else:
            torque = (load.torque or 0.0) / drive.ratio
            if load.torque is None and self.application.function != "torque_limiter":
                self._assume("The load has no torque of its own.")
        if role == "clutch":
            if torque < 0 and self.application.is_running:
                self._assume("The overhauling load earns the clutch no credit in time or energy.")
            return torque * drive.ripple_max / efficiency
        if efficiency < 1:
            self._assume("Losses would help the brake, and earn it no credit.")
        is_helping = torque > 0 and self.application.is_running
        return torque * (drive.ripple_min if is_helping else drive.ripple_max)

    def _peak_torque(self, role: Role, load_torque: float) -> float:
        drive = self.drive
        peak = (self.application.load.peak_torque or 0.0) * drive.ripple_max / drive.ratio
        if role == "clutch":
            return peak / drive.efficiency
        if peak and self.application.is_running and load_torque >= 0:
            self._assume("The peak load torque resists motion, so the brake need not hold it.")
            return 0.0
        return peak

    def _design_torque(
        self, role: Role, motor_torque: float | None, load_torque: float, inertia: float | None
    ) -> tuple[float, float | None]:
        """The torque that governs the static demand, and the factor on it."""
        application = self.application
        if role == "clutch":
            motor_torque = self._starting_torque(motor_torque, load_torque, inertia)
        # A holding brake bears its load whichever way that pulls.
        is_held = role == "clutch" or load_torque < 0 or not application.is_running
        ratio = application.brake_ratio if role == "brake" else None
        demands = []
        if motor_torque:
            demands.append((motor_torque, ratio or self._safety_factor()))
            if role == "brake" and not ratio:
                self._assume("No brake_ratio is given, so the safety factor serves as the ratio.")
        if load_torque and is_held:
            demands.append((abs(load_torque), self._safety_factor()))
        if not demands:
            return 0.0, None
        return max(demands, key=lambda demand: demand[0] * demand[1])

    def _starting_torque(
        self, motor_torque: float | None, load_torque: float, inertia: float | None
    ) -> float | None:
        """A clutch closed at rest carries the load's share of the motor's starting torque."""
        motor = self.application.motor
        if self.application.is_running or not (motor and motor_torque):
            return motor_torque
        if not (motor.peak_torque_ratio and motor.inertia and inertia):
            self._warn(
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
            self._assume("An engine needs a flexible coupling ahead of the clutch.")
        if application.safety_factor:
            return application.safety_factor
        if not (motor and motor.kind):
            self._assume("The drive is an electric motor.")
        if kind in safety.ENGINES and (cylinders or 0) < safety.FEWEST_TABULATED_CYLINDERS:
            reason = "Fewer than 4 cylinders are" if cylinders else "The number of cylinders is"
            outside = "outside the table" if cylinders else "not given"
            self._assume(f"{reason} {outside}, so the upper safety factor is used.")
            if cylinders:
                self._warn("The safety-factor table starts at 4 cylinders; fewer may need more.")
        load_class = self._load_class()
        factor = safety.safety_factor(load_class, kind, cylinders)
        self._assume(f"The safety factor is {factor:g}, for a {load_class} load ({kind} drive).")
        return factor

    def _load_class(self) -> safety.LoadClass:
        machine, motor = self.application.machine, self.application.motor
        is_small = not motor or motor.power <= safety.LIGHT_MACHINE_POWER * (1 + 1e-9)
        if machine in safety.POWER_LIMITED_MACHINES and not is_small:
            self._assume(f"Above 1.5 kW, a {machine} counts as a medium load.")
            return "medium"
        if machine:
            return safety.MACHINES[machine]
        if self.application.load_class is None:
            self._assume(f"No load class is given, so it is taken as {DEFAULT_LOAD_CLASS}.")
        return self.application.load_class or DEFAULT_LOAD_CLASS

    def _armature_on_load(self, role: Role) -> bool:
        application = self.application
        if application.mounting or role == "brake" or not application.is_running:
            return (
                self.duties["clutch"].case.armature_on_load
                if "clutch" in self.duties
                else (application.mounting == "armature_on_load")
            )
        if application.function == "clutch" and application.duty.rotating_fraction is not None:
            self._assume("A rotating fraction is given, so the armature is on the load's side.")
            return True
        self._assume("The clutch's armature is on the driver, so its rotor turns with the load.")
        return False

    def _rotating_fraction(self, role: Role, armature_on_load: bool) -> float:
        application = self.application
        given = application.duty.rotating_fraction
        if role == "clutch" and not armature_on_load:
            if given is not None and application.is_running:
                self._assume("The clutch's armature always turns, whatever the rotating fraction.")
            return 1.0
        if given is None and application.duty.rate and application.is_running:
            self._assume(f"The {role} cools as if at rest (duty.rotating_fraction 0).")
        return given or 0.0

    def _life_factor(self) -> float:
        if self.application.life_factor is None and self.application.is_running:
            self._assume(f"The life factor is {DEFAULT_LIFE_FACTOR:g} (no over-excitation).")
        return self.application.life_factor or DEFAULT_LIFE_FACTOR

    def _oil_heat_capacity(self) -> float | None:
        oil = self.application.oil
        if oil and oil.heat_capacity is None:
            default = significant(wet_clutch.OIL_HEAT_CAPACITY / 1e6)
            self._assume(f"The oil's heat capacity is {default} MJ/(m³·K).")
        return (oil.heat_capacity or wet_clutch.OIL_HEAT_CAPACITY) if oil else None

    def _cycles(self, period: Period | None) -> float | None:
        if period is None:
            return None
        duty = self.application.duty
        if duty.hours_per_day is None and (period.is_calendar_time or period.unit == "days"):
            self._assume(f"The machine runs {HOURS_PER_DAY:g} hours a day.")
        if duty.days_per_year is None and period.is_calendar_time:
            self._assume(f"The machine runs {DAYS_PER_YEAR:g} days a year.")
        return period.cycles(
            duty.rate or 0.0,
            duty.hours_per_day or HOURS_PER_DAY,
            duty.days_per_year or DAYS_PER_YEAR,
        )

    def _say_what_is_not_checked(self) -> None:
        application, require = self.application, self.application.require
        for role, duty in self.duties.items():
            if duty.static_torque is None and not duty.case.is_limiter:
                self._assume(f"Nothing sets a torque demand on the {role}, so none is checked.")
        if not application.is_running:
            if require.engage_time or require.stop_time or require.life:
                self._warn("Nothing slips at rest, so the required time and life are not checked.")
            return
        if application.function == "brake" and application.motor and application.motor.inertia:
            self._warn("motor.inertia is not counted. If the brake stops it, add it to the load's.")
        if application.duty.rate is None:
            self._assume("No rate is given, so heat from repeated engagements is not checked.")
        duty = next(iter(self.duties.values()))
        if duty.case.is_limiter and duty.slip_time is None:
            self._assume("No slip time is given, so the energy of a slip is not known.")
        if not duty.case.is_limiter and duty.inertia is None:
            self._assume("No load inertia is given, so time and energy are not known.")
