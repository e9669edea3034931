"""A model as the API shows it and takes it. Both shapes follow from the declared ratings."""

from collections.abc import Iterator
from typing import Annotated, Any, NotRequired

from pydantic import BaseModel, Field, PlainValidator, WithJsonSchema, create_model
from typing_extensions import TypedDict

from catalog.records import ROLE_TEXTS, ModelRecord, RoleRecord
from selector.errors import Fault, InputError, refuse
from selector.products.ratings import (
    CURVES,
    HIGHEST_CURVE_SPEED_RPM,
    MOST_CURVE_POINTS,
    RATINGS,
    ROLES,
    Actuation,
    Family,
    Rating,
    Service,
    Status,
    storable_number,
)
from selector.quantities import units
from selector.quantities.fields import Name, Note, Request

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


def _title(rating: Rating) -> str:
    return rating.name.title().replace("_", "")


def _spellings(rating: Rating) -> dict[str, Any]:
    """A rating may be written under its own name, or under its key as it is read."""
    return dict.fromkeys((rating.name, rating.key), (rating_field(rating) | None, None))


def _curve_field(rating: Rating) -> Any:
    fields = _spellings(_CURVE_SPEED) | _spellings(rating)
    point: Any = create_model(f"{_title(rating)}PointBody", __base__=Request, **fields)
    return Annotated[list[point], Field(max_length=MOST_CURVE_POINTS)] | None, None


_ROLE_FIELDS: dict[str, Any] = {
    "family": (Family | None, None),
    "set": (Name | None, None),
    "source": (Note | None, None),
    "note": (Note | None, None),
    "actuation": (Actuation | None, None),
    "service": (Service | None, None),
    "built_into": (Name | None, None),
    **{key: field for rating in RATINGS.values() for key, field in _spellings(rating).items()},
    **{curve_key(rating): _curve_field(rating) for rating in CURVES.values()},
}
RoleBody: Any = create_model("RoleBody", __base__=Request, **_ROLE_FIELDS)


class RolesBody(Request):
    clutch: RoleBody | None = None
    brake: RoleBody | None = None


class ModelBody(Request):
    """A model to write. null is not published; in a PATCH, a key that is left out is kept."""

    maker: Name | None = None
    series: Name | None = None
    model: Name | None = None
    status: Status | None = None
    ratings: RolesBody = RolesBody()
    id: int | None = Field(None, description="Ignored, so that what was read can be sent back.")
    revision: int | None = Field(None, description="Ignored; If-Match carries it.")
    warnings: list[Any] | None = Field(None, description="Ignored.", max_length=1000)


def _shown_fields() -> Iterator[tuple[str, Any]]:
    yield "family", Family
    yield from ((name, str | None) for name in ROLE_TEXTS[1:])
    for rating in RATINGS.values():
        yield rating.key, NotRequired[float | None] if rating.family else float | None
        if rating.is_curve:
            point = _typed_dict(f"{_title(rating)}Point", {"speed_rpm": float, rating.key: float})
            yield curve_key(rating), list[point] | None  # type: ignore[valid-type]


_typed_dict: Any = TypedDict
RoleDocument: Any = _typed_dict("RoleDocument", dict(_shown_fields()))


class RoleDocuments(TypedDict):
    clutch: NotRequired[RoleDocument]
    brake: NotRequired[RoleDocument]


class ModelDocument(TypedDict):
    """null is not published. `revision` last changed the model, and is its ETag."""

    id: int
    maker: str
    series: str | None
    model: str
    status: Status
    revision: int
    ratings: RoleDocuments
    warnings: NotRequired[list[dict[str, Any]]]


def document(model_id: int, record: ModelRecord, revision: int) -> ModelDocument:
    roles: Any = {
        role: _role_document(record["ratings"][role]) for role in ROLES if role in record["ratings"]
    }
    return {
        "id": model_id,
        "maker": record["maker"],
        "series": record.get("series"),
        "model": record["model"],
        "status": record["status"],
        "revision": revision,
        "ratings": roles,
    }


def _role_document(values: RoleRecord) -> dict[str, Any]:
    shown = {name: values.get(name) for name in ROLE_TEXTS}
    for name, rating in RATINGS.items():
        value = values.get(name)
        if value is None and rating.family not in (None, values["family"]):
            continue
        points = value if isinstance(value, list) else None
        shown[rating.key] = None if points else value
        if rating.is_curve:
            shown[curve_key(rating)] = points and [
                {"speed_rpm": speed, rating.key: height} for speed, height in points
            ]
    return shown


def applied(body: ModelBody, record: ModelRecord | None) -> ModelRecord:
    """The record that results from laying the body over `record`."""
    result = {"status": "active", **(record or {})}
    for name in body.model_fields_set & {"maker", "series", "model", "status"}:
        result[name] = getattr(body, name)
    roles = result["ratings"] = dict(result.get("ratings", {}))
    faults = []
    for role in body.ratings.model_fields_set:
        if (given := getattr(body.ratings, role)) is None:
            roles.pop(role, None)
            continue
        try:
            roles[role] = _role_applied(given, roles.get(role, {}))
        except InputError as error:
            faults += [Fault(f"ratings.{role}.{f.field}", f.message) for f in error.faults]
    required = ("maker", "model", "status")
    faults += [Fault(name, "This field is required.") for name in required if not result.get(name)]
    refuse(faults)
    if not roles:
        raise InputError(Fault("ratings", "Give the ratings of a clutch, a brake, or both."))
    return {name: value for name, value in result.items() if value is not None}


def _one_spelling(body: BaseModel, rating: Rating) -> float | None:
    values = {getattr(body, key) for key in (rating.name, rating.key)} - {None}
    if len(values) > 1:
        raise InputError(Fault(rating.name, f"Give {rating.name} or {rating.key}, not both."))
    return values.pop() if values else None


def _role_applied(body: BaseModel, stored: RoleRecord) -> RoleRecord:
    given = body.model_fields_set
    values = stored | {name: getattr(body, name) or None for name in ROLE_TEXTS if name in given}
    for name, rating in RATINGS.items():
        constant, points = _one_spelling(body, rating), getattr(body, curve_key(rating), None)
        if points and constant is not None:
            raise InputError(Fault(name, "Give one value or a curve, not both."))
        spelt = {curve_key(rating)} if isinstance(stored.get(name), list) else {name, rating.key}
        if points or constant is not None or given & spelt:
            values[name] = _points(points, rating) if points else constant
    if not values.get("family"):
        raise InputError(Fault("family", "This field is required."))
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
