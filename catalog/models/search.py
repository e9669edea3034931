"""Finds models by text, and by a range on any rating."""

from collections.abc import Iterator
from string import ascii_lowercase, ascii_uppercase
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, create_model
from sqlalchemy import ColumnElement, Connection, Select, exists, func, or_, select

from catalog.models import store
from catalog.models.documents import ModelDocument, document
from catalog.models.store import maker_names as maker_names
from catalog.names import search_key
from catalog.storage.paging import Paging, page
from catalog.tables.models import curve_points, makers, models, ratings, series
from selector.errors import did_you_mean
from selector.products.ratings import (
    CURVES,
    RATINGS,
    USUAL_ACTUATION,
    Actuation,
    Family,
    Role,
    Service,
)
from selector.products.typed_ratings import rating_field
from selector.quantities.fields import LONGEST_NAME, Name, storable
from selector.screening.figures import TOLERANCE

_NAME_ORDERS = {
    "id": models.c.id,
    "maker": makers.c.name,
    "series": series.c.name,
    "model": models.c.name,
    "revision": models.c.revision,
}
# Both databases fold only ASCII letters in these columns.
_ASCII_LOWER = str.maketrans(ascii_uppercase, ascii_lowercase)
SORT_KEYS = (*_NAME_ORDERS, *RATINGS)


def _sort_key(text: str) -> str:
    if text.removeprefix("-") not in SORT_KEYS:
        raise ValueError(
            f"Sort by {', '.join(_NAME_ORDERS)} or a rating." + did_you_mean(text, SORT_KEYS)
        )
    return text


class NameSearch(Paging):
    q: Annotated[str, Field(max_length=LONGEST_NAME), AfterValidator(storable)] = Field(
        "",
        description="Words that must all be in the maker, series or model. Case, spacing, hyphens "
        "and accents do not count.",
    )
    maker: Name | None = None
    series: Name | None = None
    model: Name | None = None
    role: Role | None = None
    family: Family | None = None
    actuation: Actuation | None = Field(None, description="As given, or else as its family has it.")
    service: Service | None = Field(None, description="`working` is any that is not for holding.")
    built_into: Name | None = Field(None, description="Part of the name of a motor series.")
    sold_alone: bool | None = Field(None, description="Whether it is not built into a motor.")
    status: Literal["active", "discontinued", "all"] = "active"
    sort: Annotated[str, AfterValidator(_sort_key)] = Field(
        "maker", description="A name or a rating; a leading minus reverses the order."
    )


_RANGES: dict[str, Any] = {
    f"{end}_{name}": (rating_field(rating, is_checked=False) | None, None)
    for name, rating in RATINGS.items()
    for end in ("min", "max")
}
Search: type[NameSearch] = create_model("Search", __base__=NameSearch, **_RANGES)


def get_model(connection: Connection, model_id: int) -> ModelDocument:
    return document(model_id, *store.load_one(connection, model_id))


def find_models(connection: Connection, search: NameSearch) -> tuple[list[ModelDocument], int]:
    query: Select[Any] = select(models.c.id, models.c.revision).select_from(store.NAMED_MODELS)
    query = query.where(*_name_conditions(search))
    if of_one_role := list(_role_conditions(search)):
        query = query.where(exists().where(ratings.c.model_id == models.c.id, *of_one_role))
    key = _order(search.sort.removeprefix("-"), search.role)
    order = key.desc() if search.sort.startswith("-") else key.asc()
    rows, total = page(connection, query.order_by(order.nulls_last(), models.c.id), search)
    records = store.load(connection, (row.id for row in rows))
    return [document(row.id, records[row.id], row.revision) for row in rows], total


def has_word(word: str) -> ColumnElement[bool]:
    """Whether a row of `models` has this in its names, whatever the spacing and accents."""
    return models.c.search_text.contains(search_key(word), autoescape=True)


def text_conditions(q: str) -> Iterator[ColumnElement[bool]]:
    return map(has_word, q.split())


def _name_conditions(search: NameSearch) -> Iterator[ColumnElement[bool]]:
    yield from text_conditions(search.q)
    folded = models.c.search_text
    for text, has, place in (
        ("maker", folded.startswith, "{} "),
        ("series", folded.contains, " {} "),
        ("model", folded.endswith, " {}"),
    ):
        if name := getattr(search, text):
            is_named = func.lower(_NAME_ORDERS[text]) == name.translate(_ASCII_LOWER)
            if not name.isascii():
                # SQL folds the case of ASCII alone, and the search text is folded already.
                is_named |= has(place.format(search_key(name)), autoescape=True)
            yield is_named
    if search.status != "all":
        yield models.c.status == search.status


def _role_conditions(search: NameSearch) -> Iterator[ColumnElement[bool]]:
    """A curve is in a range if any of its points is."""
    if search.role:
        yield ratings.c.role == search.role
    if search.family:
        yield ratings.c.family == search.family
    yield from _kind_conditions(search)
    for name in RATINGS:
        lowest, highest = (getattr(search, f"{end}_{name}", None) for end in ("min", "max"))
        if lowest is None and highest is None:
            continue
        ends = (
            (lowest or 0.0) * (1 - TOLERANCE),
            1e300 if highest is None else highest * (1 + TOLERANCE),
        )
        within = ratings.c[name].between(*ends)
        if name in CURVES:
            yield or_(within, _points_of(name).where(curve_points.c.value.between(*ends)).exists())
        else:
            yield within


def _kind_conditions(search: NameSearch) -> Iterator[ColumnElement[bool]]:
    if search.actuation:
        usual = [family for family, way in USUAL_ACTUATION.items() if way == search.actuation]
        by_family = ratings.c.actuation.is_(None) & ratings.c.family.in_(usual)
        yield (ratings.c.actuation == search.actuation) | by_family
    if search.service:
        yield func.coalesce(ratings.c.service, "working") == search.service
    if search.built_into:
        motor = search.built_into.translate(_ASCII_LOWER)
        yield func.lower(ratings.c.built_into).contains(motor, autoescape=True)
    if search.sold_alone is not None:
        alone = ratings.c.built_into.is_(None)
        yield alone if search.sold_alone else ~alone


def _points_of(name: str) -> Select[Any]:
    point = curve_points.c
    of_this_role = (point.model_id == ratings.c.model_id) & (point.role == ratings.c.role)
    return select(point.value).where(of_this_role, point.rating == name).correlate(ratings)


def _order(key: str, role: Role | None) -> ColumnElement[Any]:
    if key in _NAME_ORDERS:
        return _NAME_ORDERS[key]
    value: ColumnElement[Any] = ratings.c[key]
    if key in CURVES:
        highest_point = _points_of(key).with_only_columns(func.max(curve_points.c.value))
        value = func.coalesce(value, highest_point.scalar_subquery())
    highest = select(func.max(value)).where(ratings.c.model_id == models.c.id)
    return (highest.where(ratings.c.role == role) if role else highest).scalar_subquery()
