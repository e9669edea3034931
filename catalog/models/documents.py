"""A model as the API shows it and takes it. Both shapes follow from the declared ratings."""

from collections.abc import Iterator
from typing import Any, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from catalog.records import ROLE_TEXTS, ModelRecord, RoleRecord
from selector.errors import Fault, InputError, refuse
from selector.products.ratings import RATINGS, ROLES, Family, Status
from selector.products.typed_ratings import curve_key, laid_over, role_body, schema_title
from selector.products.typed_ratings import rating_field as rating_field
from selector.quantities.fields import Name, Request

RoleBody: Any = role_body()


class RolesBody(Request):
    clutch: RoleBody | None = None
    brake: RoleBody | None = None


class ModelBody(Request):
    """A model to write. null is not in the catalog; in a PATCH, a key that is left out is kept."""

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
            point = _typed_dict(
                f"{schema_title(rating)}Point", {"speed_rpm": float, rating.key: float}
            )
            yield curve_key(rating), list[point] | None  # type: ignore[valid-type]


_typed_dict: Any = TypedDict
RoleDocument: Any = _typed_dict("RoleDocument", dict(_shown_fields()))


class RoleDocuments(TypedDict):
    clutch: NotRequired[RoleDocument]
    brake: NotRequired[RoleDocument]


class ModelDocument(TypedDict):
    """null is not in the catalog. `revision` last changed the model, and is its ETag."""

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
            roles[role] = laid_over(given, roles.get(role, {}))
        except InputError as error:
            faults += [Fault(f"ratings.{role}.{f.field}", f.message) for f in error.faults]
    required = ("maker", "model", "status")
    faults += [Fault(name, "This field is required.") for name in required if not result.get(name)]
    refuse(faults)
    if not roles:
        raise InputError(Fault("ratings", "Give the ratings of a clutch, a brake, or both."))
    return {name: value for name, value in result.items() if value is not None}
