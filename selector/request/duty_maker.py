"""Works one load case out into a unit's duty, with every default that was applied."""

from collections.abc import Callable
from typing import Any

from selector.physics import wet_clutch
from selector.physics.engagement import least_dynamic_torque, least_torque_within
from selector.products.ratings import Role
from selector.quantities import units
from selector.quantities.numerals import significant
from selector.quantities.periods import Period
from selector.request.application import Application, Slip
from selector.request.demand import Demand
from selector.request.driveline import CouplingLimit
from selector.request.duty import Case, Duty
from selector.request.loading import Loading
from selector.request.mechanisms.load_cases import LoadCase, Shaft
from selector.request.remarks import Remarks

DEFAULT_LIFE_FACTOR = 1.5
HOURS_PER_DAY = 24.0
DAYS_PER_YEAR = 365.0

_NO_SLIP = Slip()
# Equal units on one shaft each take a share of these.
_SHARED = (
    *("inertia", "driveline_inertia", "motor_inertia", "driver_inertia", "geared_inertia"),
    *("load_torque", "static_torque", "dynamic_torque", "motor_peak_torque"),
    *("slip_torque", "carried_torque", "band_torque"),
)
_SHARED_IN_DEMAND = (
    *("load_inertia_kgm2", "load_torque_nm", "peak_torque_nm", "motor_torque_nm"),
    *("design_torque_nm", "static_torque_nm", "min_dynamic_torque_nm"),
)


def cycles_in(period: Period | None, application: Application, remarks: Remarks) -> float | None:
    if period is None:
        return None
    duty = application.duty
    if duty.hours_per_day is None and (period.is_calendar_time or period.unit == "days"):
        remarks.assume(f"The machine runs {HOURS_PER_DAY:g} hours a day.")
    if duty.days_per_year is None and period.is_calendar_time:
        remarks.assume(f"The machine runs {DAYS_PER_YEAR:g} days a year.")
    hours, days = duty.hours_per_day or HOURS_PER_DAY, duty.days_per_year or DAYS_PER_YEAR
    return period.cycles(duty.rate or 0.0, hours, days)


class DutyMaker:
    """Holds the figures of the whole shaft; `make` gives one unit's share of them."""

    def __init__(self, role: Role, case: LoadCase, shaft: Shaft, remarks: Remarks) -> None:
        self.role, self.load_case, self.shaft, self.remarks = role, case, shaft, remarks
        application = self.application = case.application
        self.is_running, motor = application.is_running, application.motor
        loading = self.loading = Loading(application, shaft.drive, remarks)
        self.inertia, self.load_torque = loading.inertia(role), loading.load_torque(role)
        self.motor_torque = motor.power / shaft.speed if motor and motor.power else None
        self.peak = loading.peak_torque(role, self.load_torque)
        self.design, self.factor = loading.design_torque(
            role, self.motor_torque, self.load_torque, self.inertia
        )
        self.uses_safety_factor = loading.uses_safety_factor(role, self.load_torque)
        self.opposing = max(self.load_torque, 0.0) if role == "clutch" else -self.load_torque
        self.slip_speed = self._slip_speed()
        time = (
            application.require.engage_time if role == "clutch" else application.require.stop_time
        )
        self.time = time if self.is_running else None
        is_free = role == "clutch" and self.is_running and motor and motor.free
        self.driver_inertia = motor.inertia if motor and is_free else None
        self.least_torque = self._least_torque()

    def make(self, factor_on_least_torque: float | None) -> tuple[Duty, Demand]:
        application, role, running = self.application, self.role, self.is_running
        slip, oil, least = application.slip or _NO_SLIP, application.oil, self.least_torque
        factor = factor_on_least_torque if least and running else None
        least = least and least * (factor or 1.0)
        static_torque = max(self.design * (self.factor or 0.0), self.peak) or None
        carried = max(abs(self.load_torque), self.peak) or None
        armature_on_load = self._armature_on_load()
        fraction = self._rotating_fraction(armature_on_load)
        numbers: dict[str, Any] = {
            "speed": self.shaft.speed,
            "slip_speed": self.slip_speed,
            "inertia": self.inertia,
            "driveline_inertia": self.loading.driveline_inertia(role),
            "motor_inertia": self.loading.motor_inertia(role),
            "driver_inertia": self.driver_inertia,
            "load_torque": self.load_torque,
            "static_torque": static_torque,
            "dynamic_torque": least if factor else None,
            "motor_peak_torque": self._motor_peak_torque(),
            "time": self.time,
            "control_delay": application.control_delay or None,
            "rate": application.duty.rate,
            "rotating_fraction": fraction,
            "life": self._life() if running else None,
            "life_factor": self._life_factor(),
            "friction_tolerance": application.friction_tolerance,
            "slip_torque": slip.torque,
            "slip_time": slip.time,
            "carried_torque": carried,
            "band_torque": carried or slip.torque or self.motor_torque,
            "overload_torque": slip.max_torque and slip.max_torque / application.units,
            "oil_flow": oil.flow if oil else None,
            "oil_temperature": oil.temperature if oil else None,
            "oil_heat_capacity": self._oil_heat_capacity(),
            "max_torque": application.require.max_torque,
            **self._couplings(),
            **(self._stop() if role == "brake" and running else {}),
        }
        demand: Any = {
            "speed_rpm": units.SPEED.from_si(self.shaft.speed),
            "slip_speed_rpm": units.SPEED.from_si(self.slip_speed) if running else None,
            "load_inertia_kgm2": self.inertia,
            "load_torque_nm": self.load_torque,
            "peak_torque_nm": self.peak or None,
            "motor_torque_nm": self.motor_torque,
            "design_torque_nm": self.design or None,
            "safety_factor": factor or self.factor,
            "static_torque_nm": static_torque,
            "min_dynamic_torque_nm": least,
            "rate_per_min": numbers["rate"] and units.RATE.from_si(numbers["rate"]),
            "rotating_fraction": fraction,
            "life_cycles": numbers["life"],
            "life_factor": numbers["life_factor"],
        }
        if application.units > 1:
            working = application.units - application.spare_units
            for figures, names in ((numbers, _SHARED), (demand, _SHARED_IN_DEMAND)):
                figures |= {name: figures[name] / working for name in names if figures.get(name)}
            numbers |= {
                "unit_count": application.units,
                "units_carried": application.units / working,
            }
        return Duty(self._case(armature_on_load, fraction), **numbers), demand

    def _case(self, armature_on_load: bool, fraction: float) -> Case:
        application, is_limiter = self.application, self.application.function == "torque_limiter"
        is_slipping, fail_safe = self.is_running and not is_limiter, application.require.fail_safe
        if fail_safe is None:
            fail_safe = self.load_torque < 0
        return Case(
            self.role,
            self.is_running,
            is_limiter,
            armature_on_load,
            application.load.inertia_includes_unit,
            opposition=(self.opposing > 0) - (self.opposing < 0),
            cools_at_rest=fraction < 1,
            cools_running=fraction > 0,
            name=self.load_case.name,
            wears=self.load_case.wears and self.is_running,
            overhauls=self.load_torque < 0 and is_slipping,
            has_speed=self.shaft.speed > 0,
            service=application.duty.service or "working",
            is_fail_safe=fail_safe and self.role == "brake",
            switching=application.switching or "dc",
            falls_behind=is_slipping
            and self.role == "clutch"
            and self.load_torque > 0
            and self.slip_speed < self.shaft.speed,
            is_vertical=application.orientation == "vertical",
        )

    def _slip_speed(self) -> float:
        application, remarks = self.application, self.remarks
        if (
            application.slip_speed
            and application.function == "clutch_brake"
            and self.role == "brake"
        ):
            remarks.assume(
                "slip_speed is the clutch's; the brake stops the load from the full speed."
            )
            return self.shaft.speed
        if application.slip_speed is None and self.is_running:
            remarks.assume("The slip speed is the shaft speed.")
        return application.slip_speed or self.shaft.speed

    def _stop(self) -> dict[str, float | None]:
        """What is asked of a stop. Angles are those of the load's shaft."""
        require, drive, travel = self.application.require, self.shaft.drive, self.shaft.travel
        numbers = {
            "travel": travel,
            "load_turn": 1 / drive.ratio,
            "stop_distance": require.stop_distance,
            "stop_angle": require.stop_angle,
            "max_deceleration": require.max_deceleration,
        }
        if require.stop_accuracy:
            accuracy = require.stop_accuracy.resolved(travel is not None)
            numbers[f"{accuracy.kind}_accuracy"] = accuracy.amount
        if travel and self.inertia:
            numbers["efficiency"] = drive.efficiency * (self.application.load.efficiency or 1.0)
            numbers["geared_inertia"] = self.inertia - self.loading.motor_inertia(self.role)
        return numbers

    def _least_torque(self) -> float | None:
        """What a unit with no inertia or delay of its own would need."""
        require, inertia, opposing = self.application.require, self.inertia, self.opposing
        if not self.is_running:
            return self.opposing if self.role == "brake" and self.shaft.weight_pulls else None
        if not inertia:
            return None
        if self.driver_inertia:
            share = self.driver_inertia / (self.driver_inertia + inertia)
            inertia, opposing = inertia * share, opposing * share
        delay = self.application.control_delay or 0.0
        start = self.slip_speed + (
            max(opposing, 0) * delay / inertia if self.role == "brake" else 0
        )
        limits: list[tuple[Callable[..., float], float]] = (
            [(least_dynamic_torque, self.time - delay)] if self.time else []
        )
        if self.role == "brake":
            angles = [
                require.stop_angle and require.stop_angle * self.shaft.drive.ratio,
                require.stop_distance and require.stop_distance / (self.shaft.travel or 1.0),
            ]
            coasted = delay * (self.slip_speed + start) / 2
            limits += [(least_torque_within, angle - coasted) for angle in angles if angle]
        if any(room <= 0 for _, room in limits):
            self.remarks.warn("control_delay alone uses up the required time or distance.")
            return None
        return max(
            (float(law(inertia, start, room, opposing)) for law, room in limits), default=None
        )

    def _motor_peak_torque(self) -> float | None:
        motor = self.application.motor
        if self.role == "brake" or self.driver_inertia or not (motor and motor.peak_torque_ratio):
            return None
        return self.motor_torque and self.motor_torque * motor.peak_torque_ratio

    def _couplings(self) -> dict[str, float | None]:
        """The weakest coupling against the unit's torque, and the weakest against the load's."""
        couplings = self.shaft.drive.couplings
        if not couplings:
            return {"coupling_capacity": None, "coupling_gain": None}
        weakest = min(couplings, key=lambda each: each.capacity / unit_gain(each, self.role))
        numbers: dict[str, float | None] = {
            "coupling_capacity": weakest.capacity,
            "coupling_gain": unit_gain(weakest, self.role),
        }
        if torque := far_end_torque(self.application, self.shaft):
            loaded = min(couplings, key=lambda each: each.capacity / each.load_gain)
            numbers["coupling_load"] = torque * loaded.load_gain
            numbers["coupling_load_capacity"] = loaded.capacity
        return numbers

    def _armature_on_load(self) -> bool:
        application, remarks = self.application, self.remarks
        if application.mounting or self.role == "brake" or not self.is_running:
            return application.mounting == "armature_on_load"
        if application.function == "clutch" and application.duty.rotating_fraction is not None:
            remarks.assume("A rotating fraction is given, so the armature is on the load's side.")
            return True
        remarks.assume("The clutch's armature is on the driver, so its rotor turns with the load.")
        return False

    def _rotating_fraction(self, armature_on_load: bool) -> float:
        duty, remarks = self.application.duty, self.remarks
        given = duty.rotating_fraction
        if self.role == "clutch" and not armature_on_load:
            if given is not None and self.is_running:
                remarks.assume(
                    "The clutch's armature always turns, whatever the rotating fraction."
                )
            return 1.0
        if given is None and duty.rate and self.is_running and duty.service != "holding":
            remarks.assume(f"The {self.role} cools as if at rest (duty.rotating_fraction 0).")
        return given or 0.0

    def _life(self) -> float | None:
        duty = self.application.duty
        if duty.service != "holding":
            return cycles_in(self.application.require.life, self.application, self.remarks)
        if duty.emergency_stops is None:
            self.remarks.assume("The brake makes one emergency stop in its life.")
        return duty.emergency_stops or 1

    def _life_factor(self) -> float:
        if self.application.life_factor is None and self.is_running:
            self.remarks.assume(f"The life factor is {DEFAULT_LIFE_FACTOR:g} (no over-excitation).")
        return self.application.life_factor or DEFAULT_LIFE_FACTOR

    def _oil_heat_capacity(self) -> float | None:
        oil = self.application.oil
        if oil and oil.heat_capacity is None:
            default = significant(wet_clutch.OIL_HEAT_CAPACITY / 1e6)
            self.remarks.assume(f"The oil's heat capacity is {default} MJ/(m³·K).")
        return (oil.heat_capacity or wet_clutch.OIL_HEAT_CAPACITY) if oil else None


def unit_gain(coupling: CouplingLimit, role: Role) -> float:
    """N·m in the coupling for each of the unit's. Behind a brake the gears are driven backwards."""
    return coupling.torque_gain / (coupling.efficiency if role == "brake" else 1.0)


def far_end_torque(application: Application, shaft: Shaft) -> float:
    """The load's greatest torque, either way, at the end of the driveline."""
    load = application.load
    steady = load.torque or 0.0
    if load.force and shaft.travel:
        steady = load.force * shaft.travel * shaft.drive.ratio / (load.efficiency or 1.0)
    return max(abs(steady), load.peak_torque or 0.0)
