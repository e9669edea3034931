"""The ratings that a designer can type beside an unverified model, and those already typed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from werkzeug.datastructures import MultiDict

from api.access import only_supplier, sees_prices
from api.context import database
from api.web import candidates, display
from api.web.forms import supposed
from api.web.forms.form import Form
from api.web.forms.inputs import Input, unit_label
from api.web.question import Answered
from api.web.wording import said
from catalog.selecting import current_catalog
from selector import engine
from selector.products.ratings import ACTUATIONS, RATINGS, ROLES, Role
from selector.report import sentences
from selector.report.answer import Candidate, Need, Selection, UnitResult, halves
from selector.report.messages import exact_amount
from selector.request.demand import Demand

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


def _speeds(name: str, demand: Demand) -> list[float | None]:
    """Where the duty reads a curve, for a check that no value is known to settle."""
    if name not in RATINGS or not RATINGS[name].is_curve:
        return [None]
    if name == "heat_dissipation":
        shares = {0.0: 1 - demand["rotating_fraction"]}
        shares[demand["speed_rpm"]] = demand["rotating_fraction"]
        return [speed for speed, share in shares.items() if share] or [None]
    speed = demand["slip_speed_rpm"] if name == "dynamic_torque" else demand["speed_rpm"]
    # Rounded up, since these curves hold below their points.
    return [speed and -(-speed // 1)]


def _asked(unit: UnitResult, demand: Demand) -> dict[tuple[str, float | None], Need | None]:
    asked: dict[tuple[str, float | None], Need | None] = {
        (need["rating"], need.get("speed_rpm")): need for need in sentences.needs_of(unit)
    }
    needed = {name for name, _ in asked}
    for name in (name for check in unit["checks"] for name in check.get("missing", ())):
        own = name.removeprefix("clutch.").removeprefix("brake.")
        if name not in needed and (own in RATINGS or own == "actuation"):
            asked |= {(name, speed): None for speed in _speeds(own, demand)}
    return asked


def _control(path: str, name: str, speed: float | None, need: Need | None) -> Input:
    if name == "actuation":
        options: dict[str, str] = {each: display.words(each) for each in ACTUATIONS}
        hint = "Passes if it brakes with the power off."
        return Input(path + name, "Engages with", "choice", hint=hint, options=options, blank="–")
    rating, hint = RATINGS[name], ""
    if need:
        side, value = (
            ("least", need["at_least"]) if "at_least" in need else ("most", need["at_most"])
        )
        hint = said(f"Passes with at {side} {exact_amount(value, need['unit'])}.", is_remedy=True)
    key, at = ("", "") if speed is None else (f" @ {speed:.10g} rpm", f" at {speed:.10g} r/min")
    return Input(path + name + key, rating.label + at, unit=unit_label(rating.quantity), hint=hint)


def controls(form: Form, candidate: Candidate, answer: Selection) -> tuple[Fields, list[Input]]:
    """The hidden fields and the controls of a form that adds to what the address supposes."""
    units, entries = halves(candidate), supposed.entries(form.values)
    hidden, found = dict[str, str](), dict[str, Input]()
    for role, unit in units.items():
        for (asked, speed), need in _asked(unit, answer["demand"][role]).items():
            half: Any
            half, _, name = asked.rpartition(".")
            half = half or role
            owner = units.get(half, unit)
            entry = next((each for each in entries if _is_for(each, owner)), {})
            start = f"{supposed.NAME}[{len(entries) + ROLES.index(half)}]."
            hidden[start + "maker"] = entry.get("maker", owner["maker"])
            hidden[start + "model"] = entry.get("model", owner["model"])
            control = _control(start + _ratings_path(entry, half), name, speed, need)
            if len(units) > 1 or half != role:
                control = replace(control, label=f"{half.capitalize()}: {control.label.lower()}")
            if need or control.name not in found:
                found[control.name] = control
    return [*query(form, candidate), *hidden.items()], list(found.values())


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
            units.columns["model"][units.columns["id"].astype(str) == part].tolist()
            for units in map(table.units, ROLES)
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
