"""What is said beside a unit's figures, and the warnings that rest on the listed candidates."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from selector.arrays import Number
from selector.physics.engagement import in_series
from selector.products.ratings import Role
from selector.quantities.numerals import significant
from selector.report import messages, sentences
from selector.report.answer import Candidate, UnitResult, halves, maker, model_names
from selector.request.brief import Brief
from selector.request.duty import Duty
from selector.screening import cycles, plates
from selector.screening.evaluation import Evaluation
from selector.screening.ranking import SLOW_SLIP

# A clutch this many times stronger than its motor can pull the motor's speed down.
STRONG_CLUTCH = 3.0
OVERSIZE = 3.0
# The true motion is told where it differs from the makers' formula by more than this share.
_NOTABLE = 0.01
_MOST_NAMED = 3


def unit_notes(unit: Evaluation) -> Iterator[tuple[str, Number]]:
    """Each note, and the units that it applies to."""
    view, case = unit.units, unit.case
    is_band = view["is_band"]
    if unit.duty.static_torque is not None or case.is_limiter:
        stands_in = view.known("rated_torque") & ~view.known("static_torque")
        yield messages.DYNAMIC_STANDS_IN, stands_in & ~is_band
    yield messages.TORQUE_FROM_PLATES, view["torque_is_from_plates"]
    yield messages.NO_DERATING, view["is_tooth"] & ~view["has_torque_derating"]
    yield messages.NO_DEAD_END_CAP, is_band & ~view.known("dead_end_force")
    yield messages.BUILT_IN, view["is_built_in"]
    if case.is_vertical:
        yield (
            messages.NO_VERTICAL,
            ~(view.known("max_speed_vertical") | view.known("heat_vertical")),
        )
    used = ["torque_derating", "dynamic_torque", "heat_dissipation"][: 3 if case.is_running else 1]
    for name in used:
        is_constant = view[f"has_{name}"] & ~view[f"{name}_is_curve"]
        yield messages.CONSTANT.format(name.replace("_", " ")), is_constant
    if case.is_running and case.service != "tension":
        yield from _of_slipping(unit)


def _of_slipping(unit: Evaluation) -> Iterator[tuple[str, Number]]:
    view, case, duty = unit.units, unit.case, unit.duty
    if not case.inertia_includes_unit and not case.is_limiter:
        yield messages.COMBINED, view["is_combined"]
    if duty.carried_torque is not None and duty.slip_torque is not None:
        yield messages.BAND_HAS_OWN_SETTING, view["is_band"]
    if not unit.has_energy_inputs:
        return
    yield messages.ENERGY_FLOOR, ~view.known("max_energy") & view["has_heat_dissipation"]
    if duty.oil_flow is not None and view["is_wet_multi_plate"].any():
        yield messages.THICK_PLATES, plates.are_too_thick(unit)


def add_own_notes(unit: UnitResult, role: Role, brief: Brief) -> None:
    """The notes that hold a figure of the unit's own, or follow from its checks."""
    notes, results, duty = unit["notes"], unit["results"], brief.duties[role]
    true, time = results["time_on_curve_s"], results["time_s"]
    if true and time and true < time * (1 - _NOTABLE):
        notes.append(messages.TRUE_MOTION.format(significant(true), significant(time)))
    least = time or unit["bounds"].get("time_s", {}).get("at_least", 0.0)
    if least > SLOW_SLIP and not (duty.time or duty.stop_distance or duty.stop_angle):
        notes.append(messages.SLOW.format(significant(least)))
    lacks_time = cycles.is_cycled(duty) and duty.inertia and time is None
    if lacks_time and not any(check["rule"] == "cycle" for check in unit["checks"]):
        notes.append(messages.NO_CYCLE_CHECK)


def warn_of_candidates(brief: Brief, candidates: Sequence[Candidate]) -> None:
    for text, applies in _doubts(brief):
        named = []
        for candidate in candidates:
            if hit := [unit for role, unit in halves(candidate).items() if applies(role, unit)]:
                named.append(model_names(candidate))
                for unit in hit:
                    unit["notes"] += [text] if text not in unit["notes"] else []
        if named:
            more = [f"{len(named) - _MOST_NAMED} more"] * (len(named) > _MOST_NAMED)
            brief.warn(f"{sentences.listed(named[:_MOST_NAMED] + more)}: {text}")


def _doubts(brief: Brief) -> Iterator[tuple[str, Callable[[Role, UnitResult], bool]]]:
    if brief.application.oil:
        yield messages.THICK_PLATES, lambda _, unit: messages.THICK_PLATES in unit["notes"]
    duty, motor = brief.duties.get("clutch"), brief.application.motor
    if duty is None or duty.case.service == "tension":
        return
    motor_torque = brief.demands["clutch"]["motor_torque_nm"]
    is_starting = duty.case.is_running and not duty.case.is_limiter and duty.driver_inertia is None
    if motor_torque and is_starting and duty.motor_peak_torque is None:
        strong = STRONG_CLUTCH * motor_torque
        yield (
            messages.OUTRUNS_MOTOR,
            lambda role, unit: (
                role == "clutch" and (unit["ratings"]["dynamic_torque_nm"] or 0) > strong
            ),
        )
    if brief.drive.ripple_acceleration and duty.inertia:
        working = brief.application.units - brief.application.spare_units
        inertia = (
            in_series(duty.inertia, motor.inertia / working)
            if motor and motor.inertia
            else duty.inertia
        )
        ripple = inertia * duty.speed**2 * brief.drive.ripple_acceleration
        total = ripple + abs(duty.load_torque)
        yield (
            messages.RIPPLE.format(significant(ripple)),
            lambda role, unit: role == "clutch" and _held(unit, duty) < total,
        )


def _held(unit: UnitResult, duty: Duty) -> float:
    ratings = unit["ratings"]
    rated = ratings["static_torque_nm"] or ratings["dynamic_torque_nm"] or np.inf
    return float(duty.slip_torque or rated * (ratings["torque_derating_percent"] or 100) / 100)


def oversize_warning(first: Candidate, smaller: Candidate) -> str:
    asked = [text for unit in halves(smaller).values() for text in sentences.questions(unit)]
    return (
        f"The first pass, {maker(first)} {model_names(first)}, is rated at "
        f"{significant(first['oversize'] or 0.0)} times the demand, which can shock the drive. "
        f"{maker(smaller)} {model_names(smaller)} is smaller, and unverified. {' '.join(asked)}"
    ).rstrip()


def slow_warning(first: Candidate, time: float) -> str:
    return (
        f"The first candidate, {model_names(first)}, slips for {significant(time)} s. "
        "If that is too long, require a time."
    )
