"""One role's ratings as a user types them, to store them or to suppose them."""

from functools import cache
from typing import Annotated, Any

from pydantic import BaseModel, Field, PlainValidator, WithJsonSchema, create_model

from selector.errors import Fault, InputError
from selector.products.ratings import (
    CURVES,
    HIGHEST_CURVE_SPEED_RPM,
    MOST_CURVE_POINTS,
    RATINGS,
    Actuation,
    Family,
    Rating,
    Service,
    storable_number,
)
from selector.quantities import units
from selector.quantities.fields import Name, Note, Request

_TEXTS: dict[str, Any] = {
    "family": Family,
    "set": Name,
    "source": Note,
    "note": Note,
    "actuation": Actuation,
    "service": Service,
    "built_into": Name,
}
_CURVE_SPEED = Rating("speed", units.SPEED, "Speed", 0, HIGHEST_CURVE_SPEED_RPM)


def curve_key(rating: Rating) -> str:
    return f"{rating.name}_curve"


def rating_field(rating: Rating, is_checked: bool = True) -> Any:
    """The type of a field that takes a rating in any unit, and holds it in its default unit."""
    quantity = rating.quantity

    def read(given: object) -> float:
        value = storable_number(quantity.from_si(quantity.parse(given)))
        return rating.check(value) if is_checked else value

    in_unit = f", in {quantity.unit} or as text with a unit" if quantity.unit else ""
    schema = {
        "anyOf": [{"type": "number"}, {"type": "string"}],
        "description": rating.label + in_unit,
    }
    return Annotated[float, PlainValidator(read), WithJsonSchema(schema)]


def schema_title(rating: Rating) -> str:
    return rating.name.title().replace("_", "")


def _spellings(rating: Rating) -> dict[str, Any]:
    """A rating may be written under its own name, or under its key as it is read."""
    return dict.fromkeys((rating.name, rating.key), (rating_field(rating) | None, None))


def _curve_field(rating: Rating) -> Any:
    fields = _spellings(_CURVE_SPEED) | _spellings(rating)
    point: Any = create_model(f"{schema_title(rating)}PointBody", __base__=Request, **fields)
    return Annotated[list[point], Field(max_length=MOST_CURVE_POINTS)] | None, None


@cache
def role_body() -> Any:
    """The request model. It is built on first use, as most selections do without it."""
    fields: dict[str, Any] = {
        **{name: (kind | None, None) for name, kind in _TEXTS.items()},
        **{key: field for rating in RATINGS.values() for key, field in _spellings(rating).items()},
        **{curve_key(rating): _curve_field(rating) for rating in CURVES.values()},
    }
    return create_model("RoleBody", __base__=Request, **fields)


def _one_spelling(body: BaseModel, rating: Rating) -> float | None:
    values = {getattr(body, key) for key in (rating.name, rating.key)} - {None}
    if len(values) > 1:
        raise InputError(Fault(rating.name, f"Give {rating.name} or {rating.key}, not both."))
    return values.pop() if values else None


def laid_over(body: BaseModel, stored: dict[str, Any]) -> dict[str, Any]:
    """A role's values with those of a `role_body` over them, in default units."""
    values = _laid_over(body, stored)
    if not values.get("family"):
        raise InputError(Fault("family", "This field is required."))
    return values


def given_values(body: BaseModel) -> dict[str, Any]:
    """What a `role_body` gives, by the name of each rating or text."""
    return _laid_over(body, {})


def _laid_over(body: BaseModel, stored: dict[str, Any]) -> dict[str, Any]:
    given = body.model_fields_set
    values = stored | {name: getattr(body, name) or None for name in _TEXTS if name in given}
    for name, rating in RATINGS.items():
        constant, points = _one_spelling(body, rating), getattr(body, curve_key(rating), None)
        if points and constant is not None:
            raise InputError(Fault(name, "Give one value or a curve, not both."))
        spelt = {curve_key(rating)} if isinstance(stored.get(name), list) else {name, rating.key}
        if points or constant is not None or given & spelt:
            values[name] = _points(points, rating) if points else constant
    return {name: value for name, value in values.items() if value is not None}


def _points(bodies: list[BaseModel], rating: Rating) -> list[list[float]]:
    points = {_one_spelling(body, _CURVE_SPEED): _one_spelling(body, rating) for body in bodies}
    whole = [
        [speed, value] for speed, value in points.items() if speed is not None and value is not None
    ]
    if len(whole) < len(bodies):
        message = f"Each point needs its own speed_rpm, and a {rating.key}."
        raise InputError(Fault(curve_key(rating), message))
    return sorted(whole)
