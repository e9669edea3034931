"""Which of the selection form's controls a page shows, for the machine that was chosen."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from api.web.forms import supposed
from api.web.forms.controls import FUNCTION, INPUTS, SHORT, Fold
from api.web.forms.form import Form
from api.web.forms.inputs import Input
from api.web.forms.layout import Row
from api.web.forms.mechanisms import ALL_INPUTS, MACHINES, MachineForm
from selector.request.paths import KIND, applies

# What is asked beside a mechanism's own fields, as far as it applies.
_BESIDE_A_MACHINE = (
    "speed",
    "motor.inertia",
    "require.stop_distance",
    "require.stop_time",
    "duty.rate",
)
_FOLD_OF_THE_MOTOR = "motor.inertia"


@dataclass(frozen=True)
class Arrangement:
    """A control that does not apply is shown all the same while it holds a value or a fault."""

    machine: MachineForm | None
    functions: dict[str, str]
    function: str
    inputs: list[Input]
    folds: list[Fold]
    supposed: list[Row]


def _speed(machine: MachineForm) -> Input:
    """A machine has a shaft of its own, so the label says whose speed this is."""
    hint = "Not needed with the velocity." if "mechanism.velocity" in machine.inputs else ""
    return replace(INPUTS["speed"], label="Clutch or brake speed", hint=hint)


def arranged(form: Form, folds: Sequence[Fold]) -> Arrangement:
    machine = MACHINES.get(form.value(KIND))
    kind = machine.kind if machine else None

    def is_shown(name: str) -> bool:
        return applies(name, None, kind) or form.touches([name])

    own = list(machine.inputs.values()) if machine else []
    strays = [
        replace(each, is_required=False)
        for name, each in ALL_INPUTS.items()
        if not applies(name, None, kind) and form.touches([name])
    ]
    if machine:
        beside = [INPUTS[name] for name in _BESIDE_A_MACHINE if is_shown(name)]
        beside = [_speed(machine) if each.name == "speed" else each for each in beside]
        first = [replace(INPUTS[KIND], kind="hidden"), *own, *strays, *beside]
    else:
        has_machine_fields = strays or form.touches([KIND, "mechanism.parts"])
        first = [*SHORT, *([INPUTS[KIND]] if has_machine_fields else []), *strays]
    names = {each.name for each in first}
    shown_folds = []
    for fold in folds:
        listed = [*SHORT, *fold.inputs] if _FOLD_OF_THE_MOTOR in fold.names else fold.inputs
        inputs = [each for each in listed if each.name not in names and is_shown(each.name)]
        if inputs or (fold.rows and is_shown(fold.rows.name)):
            shown_folds.append(replace(fold, inputs=inputs))
    offered = machine.functions if machine else tuple(FUNCTION.options)
    function = form.value("function") if form.value("function") in FUNCTION.options else offered[0]
    functions = {name: FUNCTION.options[name] for name in (*offered, function)}
    return Arrangement(machine, functions, function, first, shown_folds, supposed.rows(form.values))
