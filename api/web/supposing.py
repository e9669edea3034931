"""The ratings that a designer can type beside an unverified model, and those already typed."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from werkzeug.datastructures import MultiDict

from api.access import only_supplier, sees_prices
from api.context import database
from api.web import candidates, display
from api.web.forms import supposed
from api.web.forms.application import LAYOUT
from api.web.forms.form import Form
from api.web.forms.inputs import Input, unit_label
from api.web.load_cases import Half
from api.web.question import Answered
from api.web.wording import said
from catalog.selecting import current_catalog
from selector import engine
from selector.products.ratings import ACTUATIONS, CURVES, RATINGS, ROLES, Role
from selector.quantities import units
from selector.report import sentences
from selector.report.answer import Candidate, Need, Selection, UnitResult, halves, missing
from selector.report.messages import exact_amount, is_of_the_request

Fields = list[tuple[str, str]]


class Supposition(NamedTuple):
    """What is supposed for one model. `without` is the address's query with that taken back."""

    number: int
    model: str
    sentence: str
    without: Fields


def query(form: Form, candidate: Candidate) -> Fields:
    """The application with this candidate picked."""
    kept = [(name, text) for name, text in form.values.items(multi=True) if name != "pick"]
    return [*kept, ("pick", candidates.key(candidate))]


def without(form: Form, number: int) -> Form:
    start = f"{supposed.NAME}[{number}]."
    kept = [pair for pair in form.values.items(multi=True) if not pair[0].startswith(start)]
    return replace(form, values=MultiDict(kept))


def _is_for(entry: supposed.Entry, unit: UnitResult) -> bool:
    typed = (entry.get(key, "").strip().casefold() for key in ("maker", "model"))
    return tuple(typed) == (unit["maker"].casefold(), unit["model"].casefold())


def suppositions(form: Form, candidate: Candidate) -> Iterator[Supposition]:
    for number, entry in enumerate(supposed.entries(form.values)):
        own = [unit for unit in halves(candidate).values() if _is_for(entry, unit)]
        if texts := dict.fromkeys(filter(None, map(sentences.supposition, own))):
            rest = query(without(form, number), candidate)
            yield Supposition(number, own[0]["model"], said(" ".join(texts)), rest)


def _highest_slip(half: Half, needs: list[Need]) -> float | None:
    """In r/min, with any run-up under an overhauling load. None where that has no known limit."""
    speed = half.slip_speed
    for case in (each.case for each in half.engagements if each.case["load_torque_nm"] < 0):
        allowed = [n["at_most"] + half.delay for n in needs if n["rating"].startswith("rise_time")]
        rise, inertia = half.times[1] or min(allowed, default=None), case["load_inertia_kgm2"]
        if not (rise and inertia):
            return None
        speed = max(speed, half.slip_speed - case["load_torque_nm"] * rise / inertia)
    return math.ceil(round(units.SPEED.from_si(speed), 6))


def can_be_typed(candidate: Candidate) -> bool:
    """Whether it lacks a rating, and not only a field of the request."""
    is_open = candidate["verdict"] == "unverified"
    return is_open and not all(map(is_of_the_request, missing(candidate)))


def _speeds(name: str, half: Half, needs: list[Need]) -> list[float | None]:
    """Where the duty reads a curve. A figure with no speed would be taken to hold at every one."""
    demand = half.demand
    if name == "heat_dissipation":
        shares = {0.0: 1 - demand["rotating_fraction"]}
        shares[math.floor(demand["speed_rpm"])] = demand["rotating_fraction"]
        return [speed for speed, share in shares.items() if share] or [None]
    # These rules need the greatest torque on the way, which one point does not give.
    needs_whole = half.check("deceleration") or half.check("stop_accuracy")
    if name not in CURVES or needs_whole or not (highest := _highest_slip(half, needs)):
        return [None]
    return [highest if name == "dynamic_torque" else max(highest, math.ceil(demand["speed_rpm"]))]


def _asked(pair: Mapping[Role, Half]) -> dict[tuple[Role, str, float | None], list[Need]]:
    """Each missing rating by its role, name and speed, with the values that would pass."""
    needs: dict[tuple[Role, str], list[Need]] = {}
    for role, half in pair.items():
        for name in (name for check in half.unit["checks"] for name in check.get("missing", ())):
            if not is_of_the_request(name):
                needs.setdefault(_owner(role, name), [])
        for need in sentences.needs_of(half.unit):
            owner, name = _owner(role, need["rating"])
            needs.setdefault((owner, name), []).append(need | {"rating": name})
    asked: dict[tuple[Role, str, float | None], list[Need]] = {}
    for (role, name), own in needs.items():
        beside = [need for key, each in needs.items() if key[0] == role for need in each]
        usual = _speeds(name, pair[role], beside) if role in pair else [None]
        for speed in () if own else usual:
            asked[role, name, speed] = []
        for need in own:
            for speed in [need["speed_rpm"]] if "speed_rpm" in need else usual:
                asked.setdefault((role, name, speed), []).append(need)
    return {key: own for key, own in asked.items() if key[1] in RATINGS or key[1] == "actuation"}


def _owner(role: Role, name: str) -> tuple[Role, str]:
    """A check can lack a rating of the other half, such as `brake.inertia`."""
    other, _, rating = name.rpartition(".")
    return next((each for each in ROLES if each == other), role), rating


def _control(path: str, name: str, speed: float | None, needs: list[Need]) -> Input:
    if name == "actuation":
        options: dict[str, str] = {each: display.words(each) for each in ACTUATIONS}
        hint = "Passes if it brakes with the power off."
        return Input(path + name, "Engages with", "choice", hint=hint, options=options)
    rating = RATINGS[name]
    ends = {
        "least": max((need["at_least"] for need in needs if "at_least" in need), default=None),
        "most": min((need["at_most"] for need in needs if "at_most" in need), default=None),
    }
    limits = [
        f"at {side} {exact_amount(value, rating.quantity.unit)}"
        for side, value in ends.items()
        if value is not None
    ]
    hint = said(f"Passes with {' and '.join(limits)}.", is_remedy=True) if limits else ""
    if hint and display.chosen().is_us:
        hint += f" A bare number is in {unit_label(rating.quantity)}."
    key, at = "", ", at every speed" * rating.is_curve
    if speed is not None:
        key, at = f" @ {speed:.10g} rpm", f" at {speed:.10g} r/min"
    return Input(path + name + key, rating.label + at, unit=unit_label(rating.quantity), hint=hint)


def controls(form: Form, candidate: Candidate, answer: Selection) -> tuple[Fields, list[Input]]:
    """The hidden fields and the controls of a form that adds to what the address supposes."""
    own, entries = halves(candidate), supposed.entries(form.values)
    application, hidden, found = LAYOUT.request(form), {}, []
    asked = _asked({role: Half(role, unit, answer, application) for role, unit in own.items()})
    for (role, name, speed), needs in asked.items():
        # The twin of a combined unit that serves alone is the same model.
        unit = own.get(role) or next(iter(own.values()))
        entry = next((each for each in entries if _is_for(each, unit)), {})
        start = f"{supposed.NAME}[{len(entries) + ROLES.index(role)}]."
        hidden[start + "maker"] = entry.get("maker", unit["maker"])
        hidden[start + "model"] = entry.get("model", unit["model"])
        control = _control(start + _ratings_path(entry, role), name, speed, needs)
        if list(own) != [role]:
            control = replace(control, label=f"{role.capitalize()}: {control.label.lower()}")
        found.append(control)
    return [*query(form, candidate), *hidden.items()], found


def _ratings_path(entry: supposed.Entry, role: Role) -> str:
    """A model's figures all stand under a role, or none does."""
    is_flat = entry and not supposed.document(entry)["ratings"].keys() & ROLES
    return "ratings." if is_flat else f"ratings.{role}."


def keeping(found: Answered, key: str | None) -> Answered:
    """With the picked model, where its supposed ratings have moved it off the lists."""
    if not key or not found.application.get("supposed") or found.find(key):
        return found
    with current_catalog(database(), sees_prices(), only_supplier()) as (table, quoter):
        names = [
            rows.columns["model"][rows.columns["id"].astype(str) == part].tolist()
            for rows in map(table.units, ROLES)
            for part in key.split("-")[:2]
        ]
        wanted = found.application.get("filter", {})
        narrowed = {"filter": {"model": sorted(set().union(*names))} | wanted}
        again = Answered(
            found.application, engine.select(found.application | narrowed, table, quoter)
        )
    candidate = again.find(key)
    if not (candidate and candidates.suppositions(candidate)):
        return found
    answer = found.answer.copy()
    candidate["rank"] = 0
    if candidate["verdict"] == "fail":
        answer["rejected"] = [*answer["rejected"], candidate]
    else:
        answer["candidates"] = [*answer["candidates"], candidate]
    return replace(found, answer=answer)
