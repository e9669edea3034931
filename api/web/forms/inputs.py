"""One control of a form, described by the field of the request model that it fills."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel

from api.web.display import printed, words
from selector.quantities.fields import Measured
from selector.quantities.units import Quantity
from selector.request.paths import within

# `lines` and `choices` give lists; `note` is text of several lines.
Kind = Literal["text", "whole", "choice", "choices", "lines", "note", "switch", "hidden"]


@dataclass(frozen=True)
class Input:
    """`name` is the path that a fault gives. `blank` words the choice of nothing."""

    name: str
    label: str
    kind: Kind = "text"
    hint: str = ""
    example: str = ""
    unit: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    blank: str | None = "Not given"
    is_required: bool = False

    def within(self, prefix: str) -> "Input":
        return replace(self, name=f"{prefix}.{self.name}")

    def with_example(self, example: str) -> "Input":
        return replace(self, example=self.example or example)


def unit_label(quantity: Quantity) -> str:
    """What a bare number is taken in."""
    label = printed(quantity.unit)
    return {"degC": "°C", "1/min": "per min"}.get(label, label)


def model_in(annotation: Any) -> type[BaseModel] | None:
    classes = (part for part in within(annotation) if isinstance(part, type))
    return next((part for part in classes if issubclass(part, BaseModel)), None)


def input_for(model: type[BaseModel], path: str, **details: Any) -> Input:
    """The control for a field, by its dotted path. `details` override what the model says."""
    head, _, rest = path.partition(".")
    info = model.model_fields[head]
    if rest:
        inner = model_in(info.annotation)
        assert inner, path
        return replace(input_for(inner, rest), **{"is_required": False, **details}).within(head)
    parts = list(within(Annotated[info.annotation, None, *info.metadata]))
    measured = next((part for part in parts if isinstance(part, Measured)), None)
    options = [name for part in parts if get_origin(part) is Literal for name in get_args(part)]
    kind: Kind = "switch" if bool in parts else "whole" if int in parts else "text"
    if any(get_origin(part) is list for part in parts):
        kind = "choices" if options else "lines"
    elif options:
        kind = "choice"
    is_zero = info.default is not False and info.default == 0
    has_default = not info.is_required() and (is_zero or info.default not in (None, False, []))
    described = Input(
        head,
        info.title or words(head),
        kind,
        hint=info.description or "",
        example=f"{printed(str(info.default))} (default)" if has_default else "",
        unit=unit_label(measured.quantity) if measured else "",
        options={name: words(name) for name in options},
        blank=f"Default: {words(str(info.default)).lower()}" if has_default else "Not given",
        is_required=info.is_required(),
    )
    return replace(described, **details)


def inputs_for(model: type[BaseModel], *left_out: str) -> tuple[Input, ...]:
    """The required ones first."""
    inputs = [input_for(model, name) for name in model.model_fields if name not in left_out]
    return tuple(sorted(inputs, key=lambda each: not each.is_required))
