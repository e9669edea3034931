"""The form of a model, from the declared ratings."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from werkzeug.datastructures import MultiDict

from api.web.display import words
from api.web.forms.form import Form
from api.web.forms.inputs import Input, input_for, unit_label
from api.web.forms.layout import Layout, flattened
from catalog.models.documents import ModelBody
from catalog.records import ModelRecord
from selector.errors import Fault, refuse
from selector.products.ratings import CURVES, FAMILY_NAMES, RATINGS, ROLES, Rating, Role
from selector.products.typed_ratings import curve_key
from selector.quantities.fields import read

_CURVE_HINT = "One value, or a point on each line as speed: value."
CHOICES = {
    "actuation": {"power_on": "Engages with power on", "power_off": "Engages with power off"},
    "service": {"working": "Working stops", "holding": "Holding and emergency stops only"},
}


def _rating_input(rating: Rating) -> Input:
    plain = Input(rating.name, rating.label, unit=unit_label(rating.quantity))
    return replace(plain, kind="note", hint=_CURVE_HINT) if rating.is_curve else plain


def _groups(role: Role) -> dict[str, list[Input]]:
    """The first group is for every model, and each other for one family."""
    families = {str(name): words(name) for name in FAMILY_NAMES}
    groups = {
        "": [
            Input("family", "Family", "choice", options=families, is_required=True),
            Input("set", "Set", hint="Pairs a maker's clutch and brake."),
            Input(
                "actuation",
                "Actuation",
                "choice",
                options=CHOICES["actuation"],
                blank="By its family",
            ),
            Input("service", "Service", "choice", options=CHOICES["service"]),
            Input("built_into", "Built into", hint="The motor series, if it is not sold alone."),
        ]
    }
    for rating in RATINGS.values():
        groups.setdefault(rating.family or "", []).append(_rating_input(rating))
    groups[""] += [
        Input(
            "source", "Source", "note", hint="Where the figures come from. Shown with every result."
        ),
        Input("note", "Note", "note"),
    ]
    return {
        name: [each.within(f"ratings.{role}") for each in inputs] for name, inputs in groups.items()
    }


NAMES = (
    input_for(ModelBody, "maker", is_required=True),
    input_for(ModelBody, "series"),
    input_for(ModelBody, "model", is_required=True),
    input_for(ModelBody, "status", blank=None),
)
GROUPS = {role: _groups(role) for role in ROLES}
LAYOUT = Layout(
    {each.name: each for each in NAMES}
    | {"roles": Input("roles", "It is a", "choices", options={role: words(role) for role in ROLES})}
    | {
        each.name: each for groups in GROUPS.values() for group in groups.values() for each in group
    },
    others=("csrf_token", "revision"),
)


def _as_text(value: Any) -> str:
    if isinstance(value, list):
        return "\n".join(f"{speed:.15g} rpm: {height:.15g}" for speed, height in value)
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def form_of(record: ModelRecord, revision: int) -> Form:
    ratings = {
        role: {name: _as_text(value) for name, value in values.items()}
        for role, values in record["ratings"].items()
    }
    shown = record | {"ratings": ratings, "roles": list(ratings), "revision": revision}
    return LAYOUT.fill(MultiDict(list(flattened(shown))))


def body_of(form: Form) -> ModelBody:
    """Raises InputError. A role that is not ticked is left out, whatever its fields hold."""
    refuse(form.faults)
    document = LAYOUT.request(form)
    given, roles = document.pop("ratings", {}), document.pop("roles", [])
    document["ratings"] = {role: given.get(role, {}) for role in ROLES if role in roles}
    for values in document["ratings"].values():
        for name, rating in CURVES.items():
            if ":" in values.get(name, "") or "\n" in values.get(name, ""):
                points = (
                    line.rpartition(":") for line in values.pop(name).split("\n") if line.strip()
                )
                values[curve_key(rating)] = [
                    {"speed": at.strip(), name: value} for at, _, value in points
                ]
    return read(ModelBody, document)


def placed(faults: Iterable[Fault]) -> Iterator[Fault]:
    """A fault in a curve's point stands at the curve, and one of the roles at their boxes."""
    for fault in faults:
        field, is_curve, point = fault.field.partition("_curve")
        if is_curve and point.startswith("["):
            line = int(point[1 : point.index("]")]) + 1
            part = "speed" if point.endswith(".speed") else "value"
            yield Fault(field, f"Point {line}, its {part}: {fault.message}")
        else:
            yield Fault("roles" if field == "ratings" else field, fault.message)
