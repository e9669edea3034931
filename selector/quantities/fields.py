"""Building blocks for request models: quantities as typed, and faults that name their field."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from threading import RLock
from typing import Annotated, Any, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    StringConstraints,
    ValidationError,
)
from pydantic_core import ErrorDetails, core_schema

from selector.errors import Fault, InputError, did_you_mean, quoted
from selector.quantities import units
from selector.quantities.numerals import LONGEST_TEXT, significant
from selector.quantities.units import Quantity

# No machine comes near these sizes in SI, and within them no formula overflows.
LARGEST = 1e15
SMALLEST = 1e-15
MOST_FAULTS = 100


class _SignatureOnDemand:
    """Builds a deferred model, upon which pydantic puts the real signature in this one's place."""

    def __get__(self, instance: object, owner: type[BaseModel]) -> Any:
        if instance is None:
            owner.model_rebuild()
        if instance is not None or vars(owner)["__signature__"] is self:
            raise AttributeError("__signature__")
        return owner.__signature__


class Request(BaseModel):
    """A request body, or a part of one. Its quantities hold SI values once it is read."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        super().__pydantic_init_subclass__(**kwargs)
        if not cls.__pydantic_complete__:
            cls.__signature__ = _SignatureOnDemand()  # type: ignore[assignment]


@dataclass(frozen=True)
class Measured:
    """Marks a float field as a quantity. The limits are in its default unit."""

    quantity: Quantity
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None

    def read(self, given: object) -> float:
        value = self.quantity.parse(given)
        if self.quantity is units.SPEED and isinstance(given, str):
            _refuse_thousands_point(given, value)
        if abs(value) > LARGEST or 0 < abs(value) < SMALLEST:
            raise ValueError(f"{quoted(given)} is beyond any machine. Check the number and unit.")
        si = self.quantity.to_si
        if self.above is not None and value <= si(self.above):
            raise self._out_of_range("more than", self.above, value)
        if self.at_least is not None and value < si(self.at_least):
            raise self._out_of_range("at least", self.at_least, value)
        if self.below is not None and value >= si(self.below):
            raise self._out_of_range("less than", self.below, value)
        if self.at_most is not None and value > si(self.at_most):
            raise self._out_of_range("at most", self.at_most, value)
        return value

    def _out_of_range(self, relation: str, limit: float, value: float) -> ValueError:
        unit = f" {self.quantity.unit}".rstrip()
        given = significant(self.quantity.from_si(value), 6)
        return ValueError(f"Must be {relation} {limit:g}{unit}, not {given}{unit}.")

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(
        self, schema: core_schema.CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        described = {
            "anyOf": [{"type": "number"}, {"type": "string", "maxLength": LONGEST_TEXT}],
        }
        if not self.quantity.unit:
            return described
        return described | {
            "description": f"A number in {self.quantity.unit}, or text with a unit of "
            f"{self.quantity.name}: {', '.join(self.quantity.units)}."
        }


def _refuse_thousands_point(text: str, speed: float) -> None:
    """A German nameplate's 1.450 r/min, read as a crawl, would pass almost any brake."""
    found = re.match(r"\s*([1-9])\.(\d{3})(?![\deE])", text)
    if found and math.isclose(units.SPEED.from_si(speed), float(found[0])):
        raise ValueError(
            f"{quoted(text)} is ambiguous: write {found[1]}{found[2]}, "
            f"or {found[1]}.{found[2]}0 if the shaft is that slow."
        )


def storable(text: str) -> str:
    """Refuse the characters that no database, XML document or workbook can hold."""
    for character in () if text.isprintable() else text:
        code = ord(character)
        is_control = code < 0x20 and character not in "\t\n\r"
        if is_control or 0xD800 <= code <= 0xDFFF or code in (0xFFFE, 0xFFFF):
            raise ValueError(f"Remove the unprintable character U+{code:04X}.")
    return text


LONGEST_NAME = 200
LONGEST_NOTE = 4000

Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_NAME),
    AfterValidator(storable),
]
Note = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=LONGEST_NOTE), AfterValidator(storable)
]

Speed = Annotated[float, Measured(units.SPEED, above=0)]
Torque = Annotated[float, Measured(units.TORQUE, above=0)]
Inertia = Annotated[float, Measured(units.INERTIA, above=0)]
Duration = Annotated[float, Measured(units.TIME, above=0)]
Length = Annotated[float, Measured(units.LENGTH, above=0)]
Mass = Annotated[float, Measured(units.MASS, above=0)]
Force = Annotated[float, Measured(units.FORCE, above=0)]
Velocity = Annotated[float, Measured(units.VELOCITY, above=0)]
Acceleration = Annotated[float, Measured(units.ACCELERATION, above=0)]
Density = Annotated[float, Measured(units.DENSITY, above=0)]
Efficiency = Annotated[float, Measured(units.RATIO, above=0, at_most=1)]
OilFlow = Annotated[float, Measured(units.FLOW, above=0)]
OilTemperature = Annotated[float, Measured(units.TEMPERATURE, at_least=-60, at_most=300)]
OilHeatCapacity = Annotated[float, Measured(units.HEAT_CAPACITY, above=0)]

Model = TypeVar("Model", bound=BaseModel)

_BUILDING = RLock()


def read(model: type[Model], data: object) -> Model:
    """Validate `data`, raising an InputError that names every field at fault.

    A validator that checks several fields raises InputError itself, with their names.
    """
    _build(model)
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise input_error(model, error) from None


def build_requests(base: type[Request] = Request) -> None:
    """Build every validator now, as a server must before its threads start."""
    for model in base.__subclasses__():
        _build(model)
        build_requests(model)


def _build(model: type[BaseModel]) -> None:
    """While pydantic builds a deferred validator, other threads would get the base class's."""
    with _BUILDING:
        if not model.__pydantic_complete__:
            model.model_rebuild(raise_errors=False)


def input_error(model: type[BaseModel], error: ValidationError) -> InputError:
    details = error.errors(include_url=False)[:MOST_FAULTS]
    return InputError(*(fault for detail in details for fault in _faults(model, detail)))


_PLAIN_MESSAGES = {
    "missing": "This field is required.",
    "model_type": "Give an object with named fields.",
    "model_attributes_type": "Give an object with named fields.",
    "dict_type": "Give an object with named fields.",
    "tuple_type": "Give a list.",
    "list_type": "Give a list.",
}


def _faults(model: type[BaseModel], detail: ErrorDetails) -> Iterator[Fault]:
    path, siblings = _locate(model, detail["loc"])
    context = detail.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, InputError):
        for fault in cause.faults:
            yield replace(fault, field=".".join(filter(None, (path, fault.field))))
    elif isinstance(cause, ValueError):
        yield Fault(path, str(cause))
    elif detail["type"] == "extra_forbidden":
        hint = did_you_mean(str(detail["loc"][-1]), siblings)
        yield Fault(path, "Unknown key." + (hint or f" The keys here are {', '.join(siblings)}."))
    elif detail["type"].startswith("union_tag"):
        tag = context["discriminator"].strip("'")
        expected = context.get("expected_tags")
        message = f"Must be one of {expected}." if expected else _PLAIN_MESSAGES["missing"]
        yield Fault(f"{path}.{tag}".lstrip("."), message)
    else:
        yield Fault(path, _PLAIN_MESSAGES.get(detail["type"], detail["msg"] + "."))


def _locate(model: type[BaseModel], location: tuple[int | str, ...]) -> tuple[str, list[str]]:
    """The path that a user knows a field by, and the keys that may stand beside it."""
    path, models, siblings = "", [model], []
    for step in location:
        if isinstance(step, int):
            path += f"[{step}]"
            continue
        if len(models) > 1:
            # pydantic names the member of a tagged union; the user wrote no such key.
            models = [member for member in models if _has_tag(member, step)][:1]
            continue
        fields = models[0].model_fields if models else {}
        siblings = [info.alias or name for name, info in fields.items()]
        key = step.encode(errors="replace").decode()[:LONGEST_NAME]
        path += f".{key}" if path else key
        models = list(_models_in(fields[step].annotation)) if step in fields else []
    return path, siblings


def _has_tag(model: type[BaseModel], tag: str) -> bool:
    return any(tag in get_args(info.annotation) for info in model.model_fields.values())


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _models_in(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
