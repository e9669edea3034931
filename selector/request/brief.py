"""Works an application out into duties, with every default that was applied."""

from dataclasses import dataclass, field

from selector.physics import wet_clutch
from selector.physics.engagement import least_dynamic_torque
from selector.products.ratings import Role
from selector.quantities import units
from selector.quantities.numerals import significant
from selector.quantities.periods import Period
from selector.request.application import Application, Slip
from selector.request.demand import Demand
from selector.request.driveline import Transmission, transmission
from selector.request.duty import Case, Duty
from selector.request.loading import Loading
from selector.request.remarks import Remarks

DEFAULT_LIFE_FACTOR = 1.5
HOURS_PER_DAY = 24.0
DAYS_PER_YEAR = 365.0


@dataclass
class Brief(Remarks):
    """An application worked out into duties, with what was assumed on the way."""

    application: Application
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
            self.assume("The unit engages while running.")
        for role in application.roles:
            self._add_duty(role)
        self.service_cycles = self._cycles(application.service_period or application.require.life)
        self._say_what_is_not_checked()

    def _add_duty(self, role: Role) -> None:
        application, running = self.application, self.application.is_running
        motor, slip, oil = application.motor, application.slip or Slip(), application.oil
        loading = Loading(application, self.drive, self)
        inertia, load_torque = loading.inertia(role), loading.load_torque(role)
        motor_torque = motor.power / application.speed if motor else None
        peak = loading.peak_torque(role, load_torque)
        design, factor = loading.design_torque(role, motor_torque, load_torque, inertia)
        static_torque = max(design * (factor or 0.0), peak) or None
        carried = max(abs(load_torque), peak) or None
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
            driveline_inertia=loading.driveline_inertia(role),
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
            carried_torque=carried,
            band_torque=carried or slip.torque or motor_torque,
            overload_torque=slip.max_torque,
            oil_flow=oil.flow if oil else None,
            oil_temperature=oil.temperature if oil else None,
            oil_heat_capacity=self._oil_heat_capacity(),
            coupling_capacity=coupling.capacity if coupling else None,
            coupling_gain=coupling.torque_gain if coupling else None,
        )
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
            self.assume("slip_speed is the clutch's; the brake stops the load from the full speed.")
            return application.speed
        if application.slip_speed is None and application.is_running:
            self.assume("The slip speed is the shaft speed.")
        return application.slip_speed or application.speed

    def _armature_on_load(self, role: Role) -> bool:
        application = self.application
        if application.mounting or role == "brake" or not application.is_running:
            return application.mounting == "armature_on_load"
        if application.function == "clutch" and application.duty.rotating_fraction is not None:
            self.assume("A rotating fraction is given, so the armature is on the load's side.")
            return True
        self.assume("The clutch's armature is on the driver, so its rotor turns with the load.")
        return False

    def _rotating_fraction(self, role: Role, armature_on_load: bool) -> float:
        application = self.application
        given = application.duty.rotating_fraction
        if role == "clutch" and not armature_on_load:
            if given is not None and application.is_running:
                self.assume("The clutch's armature always turns, whatever the rotating fraction.")
            return 1.0
        if given is None and application.duty.rate and application.is_running:
            self.assume(f"The {role} cools as if at rest (duty.rotating_fraction 0).")
        return given or 0.0

    def _life_factor(self) -> float:
        if self.application.life_factor is None and self.application.is_running:
            self.assume(f"The life factor is {DEFAULT_LIFE_FACTOR:g} (no over-excitation).")
        return self.application.life_factor or DEFAULT_LIFE_FACTOR

    def _oil_heat_capacity(self) -> float | None:
        oil = self.application.oil
        if oil and oil.heat_capacity is None:
            default = significant(wet_clutch.OIL_HEAT_CAPACITY / 1e6)
            self.assume(f"The oil's heat capacity is {default} MJ/(m³·K).")
        return (oil.heat_capacity or wet_clutch.OIL_HEAT_CAPACITY) if oil else None

    def _cycles(self, period: Period | None) -> float | None:
        if period is None:
            return None
        duty = self.application.duty
        if duty.hours_per_day is None and (period.is_calendar_time or period.unit == "days"):
            self.assume(f"The machine runs {HOURS_PER_DAY:g} hours a day.")
        if duty.days_per_year is None and period.is_calendar_time:
            self.assume(f"The machine runs {DAYS_PER_YEAR:g} days a year.")
        return period.cycles(
            duty.rate or 0.0,
            duty.hours_per_day or HOURS_PER_DAY,
            duty.days_per_year or DAYS_PER_YEAR,
        )

    def _say_what_is_not_checked(self) -> None:
        application, require = self.application, self.application.require
        for role, duty in self.duties.items():
            if duty.static_torque is None and not duty.case.is_limiter:
                self.assume(f"Nothing sets a torque demand on the {role}, so none is checked.")
        if not application.is_running:
            if require.engage_time or require.stop_time or require.life:
                self.warn("Nothing slips at rest, so the required time and life are not checked.")
            return
        if application.function == "brake" and application.motor and application.motor.inertia:
            self.warn("motor.inertia is not counted. If the brake stops it, add it to the load's.")
        if application.duty.rate is None:
            self.assume("No rate is given, so heat from repeated engagements is not checked.")
        duty = next(iter(self.duties.values()))
        if duty.case.is_limiter and duty.slip_time is None:
            self.assume("No slip time is given, so the energy of a slip is not known.")
        if not duty.case.is_limiter and duty.inertia is None:
            self.assume("No load inertia is given, so time and energy are not known.")
