"""An application's fields by their dotted paths, from which flags and plant columns follow."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from selector.quantities.fields import Measured
from selector.quantities.periods import Period
from selector.quantities.units import Quantity
from selector.request.accuracy import Accuracy
from selector.request.application import Application
from selector.request.consistency import NOT_FOR_WINDERS, ONLY_FOR
from selector.request.mechanisms.kinds import MECHANISMS, Travelling, Winder

KIND = "mechanism.kind"

Kind = Literal[
    "quantity", "period", "accuracy", "count", "switch", "choice", "text", "names", "json"
]

_KINDS: dict[Any, Kind] = {Period: "period", Accuracy: "accuracy", bool: "switch", int: "count"}
_OF_TRAVEL = ("require.stop_distance", "require.max_deceleration")
# A winder's unit is never switched, and is not a wet one.
_NOT_FOR_WINDERS = {*NOT_FOR_WINDERS, "engagement", "life_factor", "control_delay", "switching"}
_NOT_FOR_WINDERS |= {"duty", "oil", "motor"}


@dataclass(frozen=True)
class RequestField:
    """One value, or one list. `choices` are the words that a choice takes."""

    path: str
    kind: Kind
    quantity: Quantity | None = None
    title: str = ""
    description: str = ""
    choices: tuple[str, ...] = ()

    @property
    def leaf(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def group(self) -> str:
        return self.path.rpartition(".")[0]


def within(annotation: Any) -> Iterator[Any]:
    """A type, and all the types and marks inside it."""
    yield annotation
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from within(argument)


def fields_of(model: type[BaseModel], prefix: str = "") -> Iterator[RequestField]:
    """A field that several kinds of a group have comes once for each kind."""
    for name, info in model.model_fields.items():
        parts = [*within(info.annotation), *info.metadata]
        groups = [part for part in parts if isinstance(part, type) and issubclass(part, BaseModel)]
        quantity = next((part.quantity for part in parts if isinstance(part, Measured)), None)
        choices = tuple(w for part in parts if get_origin(part) is Literal for w in get_args(part))
        kind: Kind
        if any(get_origin(part) is list for part in parts):
            kind = "json" if groups else "names"
        elif groups:
            for group in groups:
                yield from fields_of(group, f"{prefix}{name}.")
            continue
        elif quantity:
            kind = "quantity"
        else:
            kind = next((_KINDS[t] for t in _KINDS if t in parts), "choice" if choices else "text")
        words = info.title or "", info.description or ""
        yield RequestField(prefix + name, kind, quantity, *words, choices)


FIELDS = {field.path: field for field in fields_of(Application)} | {
    KIND: RequestField(KIND, "choice", None, "Mechanism", "The machine.", tuple(MECHANISMS))
}
# A short name such as `inertia` is the mechanism's where there is one, and otherwise the load's.
IN_PLACE_OF = {
    path: twin
    for path, field in FIELDS.items()
    if field.group == "load" and (twin := f"mechanism.{field.leaf}") in FIELDS
}


def applies(path: str, function: object, kind: object) -> bool:
    """Whether a field has a use with this function (None for any) and this kind of mechanism."""
    group, _, leaf = path.rpartition(".")
    functions = ONLY_FOR.get(path) or ONLY_FOR.get(group)
    if functions and function is not None and function not in functions:
        return False
    model = MECHANISMS.get(kind) if isinstance(kind, str) else None
    if group == "mechanism":
        return model is not None and leaf in model.model_fields
    if model is None:
        return True
    return not (
        group == "load"
        or (functions and set(functions).isdisjoint(model.functions))
        or (path in _OF_TRAVEL and not issubclass(model, Travelling))
        or ({path, group} & _NOT_FOR_WINDERS and issubclass(model, Winder))
    )
