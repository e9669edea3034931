"""What an application's fields must agree on, beyond each being valid by itself."""

from collections.abc import Iterator
from operator import attrgetter
from typing import TYPE_CHECKING

from selector.errors import Fault
from selector.request.mechanisms.kinds import Travelling, Winder

if TYPE_CHECKING:
    from selector.request.application import Application, Function

_BRAKING: tuple["Function", ...] = ("brake", "clutch_brake")
_OF_A_STOP = ("stop_time", "stop_distance", "stop_angle", "stop_accuracy", "max_deceleration")

ONLY_FOR: dict[str, tuple["Function", ...]] = {
    "slip": ("torque_limiter",),
    "brake_ratio": _BRAKING,
    **{f"require.{name}": _BRAKING for name in (*_OF_A_STOP, "fail_safe")},
    "require.engage_time": ("clutch", "clutch_brake"),
}
SAFETY_FIELDS = ("safety_factor", "machine", "load_class")
NOT_FOR_WINDERS = (
    *(f"require.{name}" for name in (*_OF_A_STOP, "engage_time", "life", "fail_safe")),
    *("duty.rate", "duty.emergency_stops", "slip_speed", "brake_ratio", "machine", "load_class"),
)


def faults(application: "Application") -> Iterator[Fault]:
    for check in (_gaps, _misplaced_fields, _contradictions, _speed, _stop, _service, _winding):
        yield from check(application)


def _gaps(application: "Application") -> Iterator[Fault]:
    motor = application.motor
    if not (motor or application.slip or application.mechanism) and application.load.is_empty:
        yield Fault("load", "Give at least one of mechanism, motor, load and slip.")
    if motor and not (motor.power or motor.free) and application.function != "brake":
        yield Fault(
            "motor.power", "This field is required, as a clutch carries the motor's torque."
        )
    if application.brake_ratio and not (motor and motor.power):
        yield Fault("motor", "brake_ratio multiplies the motor's torque, so give motor.power.")
    life, service_period = application.require.life, application.service_period
    for name, period in {"require.life": life, "service_period": service_period}.items():
        if period and not period.is_count and not application.duty.rate:
            yield Fault("duty.rate", f"{name} is a duration, so give the rate, or a count.")
    if application.rank_by == "lifetime_cost" and not (life or service_period):
        yield Fault("service_period", "Ranking by lifetime_cost needs a service period.")


def _misplaced_fields(application: "Application") -> Iterator[Fault]:
    for name, functions in ONLY_FOR.items():
        if application.function not in functions and attrgetter(name)(application):
            allowed = " or ".join(functions)
            yield Fault(name, f"This is for a {allowed}, but function is {application.function}.")
    mechanism = application.mechanism
    if mechanism and application.function not in mechanism.functions:
        allowed = " or ".join(mechanism.functions)
        message = f"The {mechanism.kind} takes a {allowed}, but function is {application.function}."
        yield from (Fault(name, message) for name in ("function", "mechanism"))
    if mechanism and not application.load.is_empty:
        for name in ("mechanism", "load"):
            yield Fault(name, "A mechanism takes the place of load. Give only one of them.")


def _contradictions(application: "Application") -> Iterator[Fault]:
    load, slip = application.load, application.slip
    ways = [name for name in SAFETY_FIELDS if getattr(application, name)]
    if len(ways) > 1:
        for name in ways:
            yield Fault(name, f"Give only one of {' and '.join(ways)}.")
    if application.driveline and load.inertia_includes_unit:
        message = "With a driveline the load is at its far end, and cannot include the unit."
        yield Fault("load.inertia_includes_unit", message)
    if not application.is_running and application.function == "torque_limiter":
        yield Fault("engagement", "A torque limiter slips while running, never at rest.")
    if not application.is_running and application.slip_speed:
        yield Fault("slip_speed", "Nothing slips when engagement is at_rest.")
    if slip and (slip.time or 0) * (application.duty.rate or 0) > 1 + 1e-9:
        yield Fault("slip.time", "One slip is longer than the cycle that duty.rate gives.")
    if load.peak_torque and load.peak_torque < abs(load.torque or 0) * (1 - 1e-9):
        yield Fault("load.peak_torque", "The peak is below load.torque.")
    if application.spare_units >= application.units:
        yield Fault("spare_units", "The spares are counted in units, and one unit must be left.")


def _speed(application: "Application") -> Iterator[Fault]:
    mechanism, motor = application.mechanism, application.motor
    if application.speed or getattr(mechanism, "velocity", None):
        return
    if application.function != "brake" or application.is_running:
        other = " Or give mechanism.velocity." if isinstance(mechanism, Travelling) else ""
        yield Fault("speed", f"This field is required.{other}")
    elif motor and motor.power:
        yield Fault("speed", "The motor's torque follows from its power, so give the speed.")
    elif application.load.force is not None:
        yield Fault("speed", "A force gives a torque only with the speed. Or use a mechanism.")


def _stop(application: "Application") -> Iterator[Fault]:
    require = application.require
    accuracy = require.stop_accuracy
    of_travel = {
        "stop_distance": require.stop_distance,
        "max_deceleration": require.max_deceleration,
        "stop_accuracy": accuracy and accuracy.kind == "length",
    }
    if not (application.travels or isinstance(application.mechanism, Winder)):
        for name in filter(of_travel.get, of_travel):
            instead = {"stop_distance": "require.stop_angle", "stop_accuracy": "an angle"}.get(name)
            yield Fault(
                f"require.{name}",
                "Nothing travels in a line. Describe a hoist, conveyor or screw as the mechanism"
                + (f", or give {instead}." if instead else "."),
            )
    if accuracy and application.friction_tolerance is None:
        message = "require.stop_accuracy is the spread that friction makes, so give its tolerance."
        yield Fault("friction_tolerance", message)


def _service(application: "Application") -> Iterator[Fault]:
    duty, motor = application.duty, application.motor
    if duty.service == "holding" and application.function != "brake":
        message = f"Holding service is for a brake, but function is {application.function}."
        yield Fault("duty.service", message)
    if duty.emergency_stops and duty.service != "holding":
        yield Fault("duty.emergency_stops", "These belong to holding service: set duty.service.")
    elif duty.emergency_stops and not application.is_running:
        yield Fault("engagement", "An emergency stop is made while running, not at_rest.")
    is_machine = application.mechanism or duty.service == "holding"
    if application.slip_speed and application.function == "brake" and is_machine:
        yield Fault("slip_speed", "This brake stops its load from the full speed. Leave this out.")
    if motor and motor.free and application.function == "torque_limiter":
        yield Fault("motor.free", "This is for a clutch, but function is torque_limiter.")


def _winding(application: "Application") -> Iterator[Fault]:
    mechanism = application.mechanism
    if not isinstance(mechanism, Winder):
        return
    message = f"The {mechanism.kind} slips all the time, so this does not apply to it."
    for name in NOT_FOR_WINDERS:
        if attrgetter(name)(application):
            yield Fault(name, message)
    if not application.is_running:
        yield Fault("engagement", message)
    if application.duty.service == "holding":
        yield Fault("duty.service", message)
