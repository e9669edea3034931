"""A candidate's figures as text, for the results, the comparison and the calculation sheet."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from api.answers import CONDITIONS, governing_case
from api.web import display
from api.web.display import SIGNS, UNKNOWN, signed_percent, words
from api.web.wording import said
from catalog.models.demo import MAKER as FICTIONAL_MAKER
from selector.products.ratings import RATINGS, Role
from selector.report import sentences
from selector.report.answer import (
    Candidate,
    CheckResult,
    Selection,
    Side,
    UnitResult,
    halves,
    maker,
    model_names,
)
from selector.request.demand import Demand

Pairs = list[tuple[str, str]]

DEMANDS = {
    "speed_rpm": "Speed",
    "slip_speed_rpm": "Slip speed",
    "motor_torque_nm": "Motor torque",
    "load_torque_nm": "Load torque",
    "peak_torque_nm": "Peak torque",
    "safety_factor": "Safety factor",
    "static_torque_nm": "Static torque needed",
    "min_dynamic_torque_nm": "Least dynamic torque",
    "load_inertia_kgm2": "Load inertia at shaft",
    "rate_per_min": "Rate",
    "life_cycles": "Required life",
}
RESULTS = {
    "inertia_kgm2": "Total inertia",
    "required_static_torque_nm": "Static rating needed",
    "dynamic_torque_nm": "Dynamic torque",
    "time_s": "Time",
    "time_on_curve_s": "Time along the torque curve",
    "stop_angle_deg": "Angle to stop, at the brake",
    "stop_distance_m": "Stopping distance",
    "min_stop_distance_m": "Shortest stop",
    "deceleration_ms2": "Deceleration",
    "peak_speed_rpm": "Peak speed",
    "end_speed_rpm": "Common end speed",
    "energy_j": "Energy",
    "heat_w": "Heat",
    "heat_capacity_w": "Heat capacity",
    "life_cycles": "Life",
    "peak_temperature_c": "Plate temperature",
    "min_slip_torque_nm": "Lowest slip torque",
    "max_slip_torque_nm": "Highest slip torque",
    "max_load_inertia_kgm2": "Greatest load inertia",
    "max_rate_per_min": "Greatest rate",
    "min_rotating_fraction": "Least rotating fraction",
    "min_oil_flow_l_per_min": "Least oil flow",
}
RATINGS_USED = {rating.key: rating.label for rating in RATINGS.values()} | {
    "dynamic_torque_nm": "Dynamic torque, slipping",
    "own_inertia_kgm2": "Own inertia, load side",
    "heat_dissipation_at_rest_w": "Heat dissipation at rest",
    "heat_dissipation_running_w": "Heat dissipation running",
}


class Known(NamedTuple):
    """A value, which is only a bound where it has a `side`."""

    value: float | None
    side: Side | None = None


class CheckLine(NamedTuple):
    rule: str
    status: str
    demand: str
    capacity: str
    margin: float | None
    margin_text: str
    formula: str
    message: str
    remedy: str
    case: str = ""
    # A condition, such as braking with the power off, is met or not and has no figures.
    is_condition: bool = False


def key(candidate: Candidate) -> str:
    """Names it in an address, whatever its rank."""
    return "-".join(str(unit["id"]) for unit in halves(candidate).values())


def listed(answer: Selection) -> list[Candidate]:
    """A smaller unverified model that is past the limit comes last, with rank 0."""
    found, smaller = answer["candidates"] + answer["rejected"], answer.get("smaller_unverified")
    return [*found, smaller] if smaller and smaller not in found else found


def chosen(answer: Selection, rank: int | None = None) -> Candidate | None:
    """By default the first choice, or else the nearest miss."""
    return next(iter(listed(answer)[(rank or 1) - 1 :]), None)


def title(candidate: Candidate) -> str:
    name = f"{maker(candidate)} {model_names(candidate)}"
    return f"{name} (fictional)" if maker(candidate) == FICTIONAL_MAKER else name


def result(unit: UnitResult, name: str) -> Known:
    """One that lies between two bounds is given by its worse one, which is also its value."""
    value, bounds = unit["results"].get(name), unit["bounds"].get(name, {})
    sides = sorted(bounds, key=lambda side: 0.0 if value is None else abs(bounds[side] - value))
    return Known(bounds[sides[0]], sides[0]) if sides else Known(value)


def rated_torque(unit: UnitResult) -> float | None:
    return unit["ratings"]["static_torque_nm"] or unit["ratings"]["dynamic_torque_nm"]


def cell(candidate: Candidate, name: str) -> str:
    """A result without its unit: the clutch's, then the brake's. Empty where neither is known."""
    found = [
        Known(rated_torque(unit)) if name == "rated_torque_nm" else result(unit, name)
        for unit in halves(candidate).values()
    ]
    texts = dict.fromkeys(display.chosen().number(name, *known) for known in found)
    return "" if list(texts) == [UNKNOWN] else " / ".join(texts)


def demand_pairs(role: Role, demand: Demand) -> Pairs:
    values: dict[str, float | None] = dict(demand)  # type: ignore[arg-type]
    if demand["slip_speed_rpm"] == demand["speed_rpm"]:
        del values["slip_speed_rpm"]
    labels = DEMANDS | ({"safety_factor": "Safety factor or ratio"} if role == "brake" else {})
    return _pairs(labels, ((name, Known(values.get(name) or None)) for name in DEMANDS))


def result_pairs(unit: UnitResult) -> Pairs:
    return _pairs(RESULTS, ((name, result(unit, name)) for name in RESULTS))


def rating_pairs(unit: UnitResult) -> Pairs:
    supposed = {
        name.removesuffix("_armature").removesuffix("_rotor") for name in unit.get("supposed", ())
    }
    pairs = []
    for name, value in unit["ratings"].items():
        rating = re.sub("^own_|_at_rest$|_running$", "", display.without_unit(name))
        mark = " (supposed)" if rating in supposed else ""
        pairs += [
            (label, text + mark) for label, text in _pairs(RATINGS_USED, [(name, Known(value))])
        ]
    return pairs


def _pairs(labels: dict[str, str], values: Iterable[tuple[str, Known]]) -> Pairs:
    return [
        (labels[name], display.chosen().amount(name, *known))
        for name, known in values
        if known.value is not None
    ]


def check_line(unit: UnitResult, check: CheckResult) -> CheckLine:
    shown, suffix = display.chosen(), display.suffix_of(check["unit"])
    bounds = check.get("bounds", {})
    known = [*unit["results"].items(), (suffix, check["demand"]), (suffix, check["capacity"])]
    message = said(check["message"], known)
    is_condition = check["rule"] in CONDITIONS
    if (factor := check.get("friction_factor")) and not is_condition:
        message += f" Friction is taken at {100 * factor:.3g} % of nominal."
    side: Side | None = ("at_most" if check["status"] == "fail" else "at_least") if bounds else None
    return CheckLine(
        words(check["rule"]),
        check["status"],
        shown.amount(suffix, check["demand"], bounds.get("demand")),
        shown.amount(suffix, check["capacity"], bounds.get("capacity")),
        check["margin"],
        UNKNOWN if check["margin"] is None else SIGNS[side] + signed_percent(check["margin"]),
        shown.sentence(check["formula"]),
        message,
        said(sentences.advice(check), known, is_remedy=True),
        governing_case(unit, check),
        is_condition,
    )


def check_lines(unit: UnitResult) -> list[CheckLine]:
    return [check_line(unit, check) for check in unit["checks"]]


def limiting(candidate: Candidate) -> CheckLine | None:
    for unit in halves(candidate).values():
        for check in unit["checks"]:
            if (check["rule"], check["margin"]) == (
                candidate["limiting_rule"],
                candidate["margin"],
            ):
                return check_line(unit, check)
    return None


def failures(candidate: Candidate) -> Iterator[str]:
    """Why it fails, and what would make it pass."""
    units = halves(candidate)
    for role, unit in units.items():
        for line in check_lines(unit):
            if line.status == "fail":
                rule = f"{line.rule} of the {role}" if len(units) > 1 else line.rule
                rule += f", {line.case}" if line.case else ""
                yield f"{rule}: {line.message} {line.remedy}"


def _of_each_half(candidate: Candidate, texts: Callable[[UnitResult], list[str]]) -> list[str]:
    units = halves(candidate)
    return [
        f"{role.capitalize()}: {text}" if len(units) > 1 else text
        for role, unit in units.items()
        for text in texts(unit)
    ]


def open_questions(candidate: Candidate) -> list[str]:
    """What would settle an unverified candidate."""
    if candidate["verdict"] != "unverified":
        return []
    return _of_each_half(
        candidate, lambda unit: [said(text, is_remedy=True) for text in sentences.questions(unit)]
    )


def suppositions(candidate: Candidate) -> list[str]:
    return _of_each_half(
        candidate, lambda unit: [said(text) for text in [sentences.supposition(unit)] if text]
    )


def scope(answer: Selection, candidate: Candidate) -> str:
    """What the verdict leaves unchecked, if anything."""
    return sentences.scope(answer, candidate) or ""


def warnings(answer: Selection, candidate: Candidate | None) -> list[str]:
    """Without the candidate's own suppositions, which stand beside its verdict."""
    own = {
        f"{unit['maker']} {unit['model']}: {sentences.supposition(unit)}"
        for unit in (halves(candidate).values() if candidate else ())
    }
    # Some name the values that would pass, which must be rounded to the side that does.
    return [
        said(text, is_remedy="asses if" in text) for text in answer["warnings"] if text not in own
    ]


def notes(unit: UnitResult) -> list[str]:
    return [note for note in unit["notes"] if note != sentences.supposition(unit)]


def oversize(candidate: Candidate) -> str:
    ratio = candidate.get("oversize")
    return f"{display.grouped(ratio, 2)} × the demand" if ratio else ""


def cost_pairs(candidate: Candidate) -> Pairs:
    if not (cost := candidate.get("cost")):
        return []
    amounts = {"Price each": cost["each"], "Lifetime cost": cost["lifetime"]}
    if cost["quantity"] > 1:
        amounts = {"Price each": None, f"Price for {cost['quantity']}": cost["total"]} | amounts
    pairs = [
        (label, f"{amount:,.2f} {cost['currency'] or ''}".replace(",", "\u202f").strip())
        for label, amount in amounts.items()
        if amount is not None
    ]
    days = cost["lead_time_days"]
    return pairs + ([] if days is None else [("Lead time", display.chosen().amount("days", days))])


def coupling_pairs(unit: UnitResult) -> Pairs:
    torque = display.chosen().amount
    checks = (check for check in unit["checks"] if check["rule"] == "coupling_torque")
    side = next((check.get("bounds", {}).get("demand") for check in checks), None)
    return [
        (
            f"Coupling, stage {coupling['stage'] + 1}",
            f"{torque('nm', coupling['torque_nm'], side)} "
            f"of {torque('nm', coupling['capacity_nm'])}",
        )
        for coupling in unit.get("couplings", ())
    ]
