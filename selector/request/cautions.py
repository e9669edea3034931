"""What a request leaves unchecked, and what is doubtful in it whatever the model."""

from collections.abc import Mapping, Sequence
from typing import get_args

from selector.components.inertia import part_warnings
from selector.components.proportions import too_large
from selector.products.ratings import Role
from selector.quantities.numerals import significant
from selector.request.application import Application
from selector.request.demand import Demand, Subject
from selector.request.duty import Duty
from selector.request.remarks import Remarks

Cases = Mapping[Role, Sequence[Duty]]

_SUBJECTS: tuple[Subject, ...] = get_args(Subject)
# In metres. A larger figure is likelier to be millimetres typed without a unit.
_LONGEST = {
    "diameter": 8.0,
    "lead": 0.5,
    "radius": 20.0,
    "roll_diameter": 5.0,
    "core_diameter": 2.0,
}


def unchecked(application: Application, cases: Cases) -> list[Subject]:
    """What the request gave too little to check, on either half, of all that can apply."""
    lacking: set[str] = set()
    for duties in cases.values():
        duty, case = duties[0], duties[0].case
        if case.service == "tension":
            continue
        slips = case.is_running and not case.is_limiter
        has_energy = (duty.slip_time if case.is_limiter else duty.inertia) is not None
        is_timed = has_energy and bool(duty.time or duty.stop_distance or duty.stop_angle)
        has_torque = is_timed or any(each.static_torque for each in duties)
        is_lacking = {
            "torque": not (duty.band_torque if case.is_limiter else has_torque),
            "speed": not case.has_speed,
            "time": slips and not is_timed,
            "energy": case.is_running and not has_energy,
            "heat": case.is_running
            and case.service == "working"
            and not (has_energy and duty.rate),
            "life": case.is_running and not (has_energy and duty.life),
        }
        lacking.update(filter(is_lacking.get, is_lacking))
    if not application.is_running:
        lacking |= _asked_of_a_slip(application)
    return [subject for subject in _SUBJECTS if subject in lacking]


def _asked_of_a_slip(application: Application) -> set[str]:
    asked = {name for name, value in application.require if value} - {"fail_safe", "max_torque"}
    return {"life" if name == "life" else "time" for name in asked}


def remark_on(
    application: Application, cases: Cases, demands: Mapping[Role, Demand], remarks: Remarks
) -> None:
    mechanism = application.mechanism
    for text in part_warnings((mechanism or application.load).parts or []):
        remarks.warn(text)
    if mechanism:
        lengths = {name: most for name, most in _LONGEST.items() if hasattr(mechanism, name)}
        for text in too_large(mechanism, **lengths):
            remarks.warn(text)
    if application.units > 1:
        remarks.assume(
            f"{application.units - application.spare_units} of the {application.units} units share "
            "the duty equally. Demands and results are those of one, and ceilings count them all."
        )
    if application.units > 1 and application.oil:
        remarks.assume("oil.flow is what each unit gets.")
    if next(iter(cases.values()))[0].case.service == "tension":
        return
    for role, duties in cases.items():
        _on_torque(application, role, duties, demands[role], remarks)
    if application.is_running:
        _on_slipping(application, next(iter(cases.values()))[0], remarks)
        return
    if _asked_of_a_slip(application):
        remarks.warn("Nothing slips at rest, so the required time, stop and life are not checked.")
    if application.duty.service == "holding":
        remarks.warn("engagement is at_rest, so no emergency stop is checked.")


def _on_torque(
    application: Application, role: Role, duties: Sequence[Duty], demand: Demand, remarks: Remarks
) -> None:
    duty, load, motor = duties[0], demand["load_torque_nm"], demand["motor_torque_nm"]
    if demand["static_torque_nm"] is None and not duty.case.is_limiter:
        remarks.assume(f"Nothing sets a static torque demand on the {role}, so none is checked.")
    if role == "clutch" and motor and load > motor and duty.driver_inertia is None:
        remarks.warn(
            f"The load torque, {significant(load)} N·m, is above the motor's rated torque, "
            f"{significant(motor)} N·m. The motor may stall, whichever clutch is chosen."
        )
    if role == "clutch" or application.mechanism or load <= 0:
        return
    is_held = not duty.case.is_running or duty.case.service == "holding"
    if demand["static_torque_nm"] is None:
        remarks.warn(
            "The load torque is taken as friction, which vanishes at rest. If it is a weight being "
            "raised, the brake must hold it: give it as a negative torque, or use a mechanism."
        )
    elif is_held and application.require.fail_safe is None:
        remarks.warn("If the load can fall when the power fails, set require.fail_safe.")


def _on_slipping(application: Application, duty: Duty, remarks: Remarks) -> None:
    if duty.case.service == "holding":
        remarks.assume("The drive makes the ordinary stops, so the rate makes no heat or wear.")
        if application.require.life:
            remarks.warn("In holding service the life is duty.emergency_stops, not require.life.")
    elif duty.rate is None:
        remarks.assume("No rate is given, so heat from repeated engagements is not checked.")
    if duty.case.is_limiter and duty.slip_time is None:
        remarks.assume("No slip time is given, so the energy of a slip is not known.")
    if not duty.case.is_limiter and duty.inertia is None:
        remarks.assume("No load inertia is given, so time and energy are not known.")
    if duty.driver_inertia:
        remarks.assume("motor.inertia includes the driving half of the clutch.")
    if application.function == "brake" and duty.inertia and not duty.motor_inertia:
        _on_the_rotor(application, remarks)


def _on_the_rotor(application: Application, remarks: Remarks) -> None:
    """A machine's inertia cannot include its motor's, as a plain load's may."""
    mechanism = application.mechanism
    if mechanism and (application.motor or application.driveline or mechanism.ratio > 1):
        remarks.warn(
            "motor.inertia is not given, so no motor is counted. If the brake stops one too, the "
            "stop is longer and hotter than shown: behind gears, a rotor often outweighs the load."
        )
    elif application.motor:
        remarks.assume("motor.inertia is not given, so the load's inertia must include the motor.")
