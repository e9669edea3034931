"""The duty of an unwinder's brake or a rewinder's clutch, which slip all the time."""

from dataclasses import replace

from selector.errors import Fault, InputError
from selector.quantities import units
from selector.quantities.numerals import significant
from selector.request.application import Application, Load
from selector.request.driveline import Transmission
from selector.request.duty import Duty
from selector.request.mechanisms.kinds import Unwinder, Winder
from selector.request.mechanisms.load_cases import LoadCase, Shaft, agreed_speed, with_gears
from selector.request.mechanisms.working import Working
from selector.request.remarks import Remarks

# A rewinder's clutch must still slip when the roll is empty.
INPUT_OVER_CORE_SPEED = 1.1


class Winding:
    """At the unit's shaft. Losses are charged to a clutch, and add to a brake's drag."""

    def __init__(
        self, application: Application, winder: Winder, drive: Transmission, remarks: Remarks
    ) -> None:
        drive, working = with_gears(drive, winder, remarks), Working()
        is_brake, ratio = isinstance(winder, Unwinder), drive.ratio
        pull, roll, core = winder.tension, winder.roll_diameter, winder.core_diameter
        given = {"F": pull, "V": winder.velocity, "D": roll, "d": core, "ratio": ratio}
        given["η"] = efficiency = drive.efficiency

        def step(name: str, unit: str, formula: str, value: float) -> float:
            return working.step(name, unit, formula, value, **given)

        charged, dragging = (1.0, efficiency) if is_brake else (efficiency, 1.0)
        self.torque = given["T"] = step(
            "Torque on the full roll, T",
            "N*m",
            "{F} × {D} / (2 × {ratio}" + (")" if is_brake else " × {η})"),
            pull * roll / (2 * ratio * charged),
        )
        self.least_torque = step(
            "Torque on the core",
            "N*m",
            "{F} × {d}" + (" × {η}" if is_brake else "") + " / (2 × {ratio})",
            pull * core * dragging / (2 * ratio),
        )
        slowest, fastest = (2 * winder.velocity * ratio / diameter for diameter in (roll, core))
        given["ωr"] = step(
            "Speed with the full roll, ωr", "rad/s", "2 × {V} × {ratio} / {D}", slowest
        )
        step("Speed with the core", "rad/s", "2 × {V} × {ratio} / {d}", fastest)
        if is_brake:
            speed = self.slip_speed = agreed_speed(application.speed, fastest)
            self.heat = step("Heat", "W", "{F} × {V}", pull * winder.velocity)
        else:
            speed = given["ω"] = _input_speed(application.speed, fastest, remarks)
            self.slip_speed = speed - slowest
            self.heat = step("Heat", "W", "{T} × ({ω} − {ωr})", self.torque * self.slip_speed)
        self.slowest = slowest
        _say_what_is_left_out(application, winder, remarks)
        update = {"speed": speed, "mechanism": None, "motor": None, "load": Load()}
        case = LoadCase(
            "unwinding" if is_brake else "rewinding", application.model_copy(update=update)
        )
        self.shaft = Shaft(speed, drive, cases={application.roles[0]: [case]}, steps=working.steps)

    def imposed_on(self, duty: Duty, application: Application) -> Duty:
        working = application.units - application.spare_units
        return replace(
            duty,
            case=replace(duty.case, service="tension"),
            slip_speed=self.slip_speed,
            dynamic_torque=self.torque * (application.safety_factor or 1.0) / working,
            drag_torque=self.least_torque / application.units,
            slip_heat=self.heat / working,
            cooling_speed=self.slowest,
        )


def _input_speed(given: float | None, core_speed: float, remarks: Remarks) -> float:
    if given is None:
        remarks.assume(
            f"The clutch's input turns {INPUT_OVER_CORE_SPEED:g} times as fast as the core needs."
        )
        return INPUT_OVER_CORE_SPEED * core_speed
    if given < core_speed * (1 - 1e-9):
        needed = significant(units.SPEED.from_si(core_speed), 4)
        message = f"On the core, mechanism.velocity needs {needed} r/min. The input is slower."
        raise InputError(Fault("speed", message))
    return given


def _say_what_is_left_out(application: Application, winder: Winder, remarks: Remarks) -> None:
    if application.safety_factor is None:
        remarks.assume("The tension sets the torque, with no safety factor on it.")
    if application.control_delay or application.switching or application.life_factor:
        remarks.warn(
            "Nothing engages in steady winding, so delay, switching and life are not used."
        )
    if winder.inertia or winder.parts or application.motor:
        remarks.warn(
            "Only steady winding is checked, so the roll's inertia and the motor are not used. "
            "To check a stop of the full roll, ask for it as a rotary mechanism."
        )
