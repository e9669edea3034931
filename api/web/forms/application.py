"""The selection form as an application, and all that its page needs to draw it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from api.web.forms import supposed
from api.web.forms.arrangement import arranged
from api.web.forms.controls import FOLDS, FUNCTION, INPUTS, ONLY_FOR, SHORT, Fold, folds_for
from api.web.forms.form import Form
from api.web.forms.inputs import Input
from api.web.forms.layout import RENAMED, Layout, Values
from api.web.forms.mechanisms import MACHINES as MACHINE_FORMS
from selector.errors import Fault
from selector.request.paths import KIND

__all__ = [
    "FOLDS",
    "FUNCTION",
    "LAYOUT",
    "MACHINE_FORMS",
    "ONLY_FOR",
    "SHORT",
    "Fold",
    "arranged",
    "folds_for",
]

_UNITS = RENAMED["units"]


class _ApplicationLayout(Layout):
    """Takes every mechanism's fields, so that the selector names those of another kind."""

    def inputs_of(self, values: Values) -> Mapping[str, Input]:
        machine = MACHINE_FORMS.get(values.get(KIND, ""))
        return {**self.inputs, **(machine.inputs if machine else {})}

    def controls(self, values: Values) -> dict[str, Input]:
        return super().controls(values) | {
            each.name: replace(each, label=f"Supposed for {row.label}: {each.label.lower()}")
            for row in supposed.rows(values)
            for each in row.inputs
        }

    def fill(self, given: Values) -> Form:
        values, removed = given.copy(), given.get("remove", "")
        for name in filter(supposed.is_supposed, given):
            del values[name]
        values.update(supposed.fields(supposed.entries(given, removed)))
        form = super().fill(values)
        if any(text.strip().isdigit() for text in given.getlist("units")):
            message = f"In an address, give the number of units as {_UNITS}."
            return self.with_faults(form, [*form.faults, Fault(_UNITS, message)])
        return form

    def request(self, form: Form) -> dict[str, Any]:
        document = super().request(form)
        if _UNITS in document:
            document["units"] = document.pop(_UNITS)
        if entries := supposed.entries(form.values):
            document[supposed.NAME] = list(map(supposed.document, entries))
        return document

    def with_faults(self, form: Form, faults: Iterable[Fault]) -> Form:
        """A fault of a whole group stands at a control that the user filled in, if there is one."""
        filled = [name for name, text in form.values.items() if text]

        def placed(fault: Fault) -> Fault:
            inside = (name for name in filled if name.startswith(f"{fault.field}."))
            return replace(fault, field=RENAMED.get(fault.field) or next(inside, fault.field))

        return super().with_faults(form, map(placed, faults))


LAYOUT = _ApplicationLayout(
    INPUTS,
    [fold.rows for fold in FOLDS if fold.rows],
    others=("units", "pick", "compare"),
)
