"""Figures that a designer supposes for a model, for one answer. Nothing is stored."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from selector.errors import Fault, InputError, did_you_mean, quoted, refuse
from selector.products.contradictions import contradictions
from selector.products.ratings import CURVES, MOST_CURVE_POINTS, RATINGS, ROLES, Role
from selector.products.table import CatalogTable
from selector.products.typed_ratings import curve_key, given_values, role_body
from selector.quantities.fields import LONGEST_NAME, Name, Request, read

MOST_SUPPOSED = 50
_MOST_KEYS = 300
_MOST_NAMES_TO_SUGGEST_FROM = 2000

# What the halves of a combined unit have in common, so that it needs no role.
_OF_THE_WHOLE_UNIT = frozenset(
    ("max_speed", "max_speed_vertical", "mass", "outer_diameter", "bore_min", "bore_max", "source")
)
_CURVE_SPELLINGS = {key: rating for rating in CURVES.values() for key in (rating.name, rating.key)}

# By the name of a rating or text, in default units. A curve is [[r/min, value], ...].
Figures = dict[str, Any]


class Supposed(Request):
    """Ratings to take as true for one model, in place of what the catalog has or lacks."""

    maker: Name
    model: Name
    ratings: dict[str, Any] = Field(
        description="Spelt as in a model's PATCH, either directly or under `clutch` and `brake`. "
        "A key such as `dynamic_torque @ 1750 rpm` adds one point to a curve. null is left out.",
        examples=[{"max_speed": "3000 rpm"}],
        max_length=_MOST_KEYS,
    )

    @model_validator(mode="after")
    def _has_figures(self) -> Self:
        if not any(self._figures.values()):
            raise InputError(Fault("ratings", 'Give a rating, such as {"max_speed": "3000 rpm"}.'))
        return self

    @cached_property
    def _typed(self) -> dict[Role | None, Any]:
        if not self.ratings.keys() & ROLES:
            return {None: self.ratings}
        if self.ratings.keys() - ROLES:
            raise InputError(Fault("ratings", "Put all the ratings under a role, or none."))
        return {role: self.ratings[role] for role in ROLES if self.ratings.get(role) is not None}

    @cached_property
    def _figures(self) -> dict[Role | None, Figures]:
        figures = {}
        for role, typed in self._typed.items():
            with _under(self._path(role)):
                figures[role] = _read_figures(typed)
        return figures

    def _path(self, role: Role | None) -> str:
        return "ratings" if None in self._typed else f"ratings.{role}"

    def by_role(self, has: Collection[Role], asked: Sequence[Role]) -> dict[Role, Figures]:
        """The figures for a model that `has` some roles, where the application `asked` for some."""
        roles = [role for role in asked if role in has]
        if not roles:
            message = f"This is a {next(iter(has))}, and the application asks for a {asked[0]}."
            raise InputError(Fault("model", message))
        if (flat := self._figures.get(None)) is None:
            given = {role: figures for role, figures in self._figures.items() if role and figures}
            refuse(
                Fault(f"ratings.{role}", f"This model has no {role}.")
                for role in given
                if role not in has
            )
            return given
        if len(roles) > 1 and (of_a_half := sorted(flat.keys() - _OF_THE_WHOLE_UNIT)):
            message = "This unit is a clutch and a brake. Put this under 'clutch' or 'brake'."
            raise InputError(Fault(f"ratings.{of_a_half[0]}", message))
        return dict.fromkeys(roles, flat)

    def over(self, role: Role, stored: Figures, figures: Figures) -> Figures:
        """A role's values with the figures over them. Single points join the stored curve."""
        values = stored | figures
        typed = self._typed.get(None) or self._typed[role]
        with _under(self._path(role)):
            for name in CURVES.keys() & figures.keys() & stored.keys():
                is_curve = isinstance(figures[name], list) and isinstance(stored[name], list)
                if is_curve and not typed.get(curve_key(RATINGS[name])):
                    points = dict(stored[name]) | dict(figures[name])
                    values[name] = sorted(map(list, points.items()))
                    if len(points) > MOST_CURVE_POINTS:
                        message = f"With the catalog's, it has over {MOST_CURVE_POINTS} points."
                        raise InputError(Fault(name, message))
            refuse(Fault(*remark) for remark in contradictions(role, values))
        return values


SupposedList = Annotated[list[Supposed], Field(max_length=MOST_SUPPOSED)]


@contextmanager
def _under(path: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults = (replace(f, field=".".join(filter(None, (path, f.field)))) for f in error.faults)
        raise InputError(*faults) from None


def _read_figures(typed: object) -> Figures:
    if not isinstance(typed, Mapping) or len(typed) > _MOST_KEYS:
        raise InputError(Fault("", f"Give an object with at most {_MOST_KEYS} named ratings."))
    plain = {key: value for key, value in typed.items() if "@" not in str(key)}
    figures = given_values(read(role_body(), plain))
    curves: dict[str, dict[float, float]] = {}
    for key, value in typed.items():
        if key not in plain and value is not None:
            name, speed, height = _read_point(key, value)
            if name in figures or speed in curves.setdefault(name, {}):
                raise InputError(Fault(name, "Give one value, a curve, or each point once."))
            curves[name][speed] = height
    for name, points in curves.items():
        if len(points) > MOST_CURVE_POINTS:
            raise InputError(Fault(name, f"A curve has at most {MOST_CURVE_POINTS} points."))
        figures[name] = sorted(map(list, points.items()))
    return figures


def _read_point(key: str, value: object) -> tuple[str, float, float]:
    """A rating's name, the speed and the value, from a key such as `dynamic_torque @ 100 rpm`."""
    field = key.encode(errors="replace").decode()[:LONGEST_NAME]
    name, _, speed = (part.strip() for part in key.partition("@"))
    if not (rating := _CURVE_SPELLINGS.get(name)):
        raise InputError(Fault(field, f"Only {', '.join(CURVES)} are given at a speed."))
    try:
        body = read(role_body(), {curve_key(rating): [{"speed": speed, name: value}]})
    except InputError as error:
        raise InputError(*(Fault(field, fault.message) for fault in error.faults)) from None
    [[at, height]] = given_values(body)[rating.name]
    return rating.name, at, height


def suppose(
    table: CatalogTable, supposed: Sequence[Supposed], roles: Sequence[Role]
) -> tuple[CatalogTable, dict[tuple[int, Role], Figures]]:
    """The table with the figures in it, and those figures by model id and role.

    `roles` are those that the application asks for.
    """
    models: dict[int, dict[Role, Figures]] = {}
    applied: dict[tuple[int, Role], Figures] = {}
    for index, one in enumerate(supposed):
        with _under(f"supposed[{index}]"):
            model_id = _find(table, one.maker, one.model)
            if model_id not in models:
                models[model_id] = _halves(table, model_id)
            halves = models[model_id]
            for role, figures in one.by_role(halves, roles).items():
                if (model_id, role) in applied:
                    raise InputError(Fault("model", "This model is in the list twice. Keep one."))
                halves[role] = one.over(role, halves[role], figures)
                applied[model_id, role] = figures
    rows = [row for halves in models.values() for row in halves.values()]
    return table.with_models(rows) if rows else table, applied


def _halves(table: CatalogTable, model_id: int) -> dict[Role, Figures]:
    return {
        role: table.units(role).row(row)
        for role in ROLES
        for row in np.flatnonzero(table.units(role).columns["id"] == model_id).tolist()
    }


def _find(table: CatalogTable, maker: str, model: str) -> int:
    """The id of the model with these names, in another case too where only one has them."""
    both = [table.units(role) for role in ROLES]
    found = {
        (units.columns["maker"][row], units.columns["model"][row]): int(units.columns["id"][row])
        for units in both
        for row in units.rows_of_model(maker, model)
    }
    if (maker, model) in found or len(found) == 1:
        return found.get((maker, model), next(iter(found.values())))
    if found:
        raise InputError(Fault("model", "Several models differ only in case. Give the exact name."))
    of_maker = [
        name
        for units in both
        for name in units.columns["model"][units.rows_by_name("maker").get(maker.casefold(), [])]
    ]
    if not of_maker:
        makers = {name for units in both for name in units.columns["maker"].tolist()}
        message = f"No active model has the maker {quoted(maker)}."
        raise InputError(Fault("maker", message + _hint(maker, makers)))
    message = f"{quoted(maker)} has no active model {quoted(model)}."
    raise InputError(Fault("model", message + _hint(model, of_maker)))


def _hint(name: str, known: Collection[str]) -> str:
    if len(known) > _MOST_NAMES_TO_SUGGEST_FROM:
        return ""
    spelt = {f" Did you mean '{each.lower()}'?": f" Did you mean '{each}'?" for each in known}
    return spelt.get(did_you_mean(name, sorted(each.lower() for each in known)), "")
