"""Each mechanism's controls, which follow from its declaration."""

from dataclasses import dataclass

from api.web.display import words
from api.web.forms.inputs import Input, inputs_for
from selector.request.mechanisms.kinds import MECHANISMS, Machine

# A length is the field in which a forgotten unit does the most harm.
_LENGTH_EXAMPLE = "e.g. 200 mm"


@dataclass(frozen=True)
class MachineForm:
    kind: str
    title: str
    summary: str
    functions: tuple[str, ...]
    inputs: dict[str, Input]


def _form(kind: str, model: type[Machine]) -> MachineForm:
    """The required fields first, then its own, and last those that all mechanisms have."""
    inputs = sorted(
        inputs_for(model, "kind", "parts"),
        key=lambda each: (not each.is_required, each.name in Machine.model_fields),
    )
    placed = [each.with_example(_LENGTH_EXAMPLE) if each.unit == "m" else each for each in inputs]
    named = {f"mechanism.{each.name}": each.within("mechanism") for each in placed}
    summary = (model.__doc__ or "").partition("\n")[0]
    return MachineForm(kind, words(kind), summary, model.functions, named)


MACHINES = {kind: _form(kind, model) for kind, model in MECHANISMS.items()}
# A field that several kinds have takes the words of the first.
ALL_INPUTS = {
    name: each for form in reversed(MACHINES.values()) for name, each in form.inputs.items()
}
