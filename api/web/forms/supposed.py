"""Supposed ratings in a form's address, such as `supposed[0].ratings.brake.max_speed`."""

import re
from collections.abc import Iterator
from typing import Any

from api.web.display import words
from api.web.forms.inputs import Input, unit_label
from api.web.forms.layout import Row, Values
from selector.products.ratings import RATINGS, ROLES

NAME = "supposed"

_FIELD = re.compile(r"supposed\[([0-9]{1,4})\]\.(maker|model|ratings\..{1,200})")
_RATING = re.compile(rf"ratings\.(?:({'|'.join(ROLES)})\.)?(?:(\w+)\[([0-9]{{1,2}})\]\.)?(.+)")

Entry = dict[str, str]


def is_supposed(name: str) -> bool:
    return bool(_FIELD.fullmatch(name))


def entries(values: Values, removed: str = "") -> list[Entry]:
    """One for each model that has a figure. Of two figures for one rating, the later counts."""
    numbered: dict[int, Entry] = {}
    for name, texts in values.lists():
        if (match := _FIELD.fullmatch(name)) and texts[-1].strip():
            numbered.setdefault(int(match[1]), {})[match[2]] = texts[-1]
    merged: dict[tuple[str, str], Entry] = {}
    for number, entry in sorted(numbered.items()):
        if entry.keys() - {"maker", "model"} and removed != f"{NAME}[{number}]":
            merged.setdefault((entry.get("maker", ""), entry.get("model", "")), {}).update(entry)
    return list(merged.values())


def fields(listed: list[Entry]) -> Iterator[tuple[str, str]]:
    for number, entry in enumerate(listed):
        yield from ((f"{NAME}[{number}].{key}", text) for key, text in entry.items())


def rows(values: Values) -> list[Row]:
    found = []
    for number, entry in enumerate(entries(values)):
        inputs = [Input(key, words(key), "hidden") for key in ("maker", "model")]
        inputs += [_input(key) for key in entry if key.startswith("ratings.")]
        name, label = f"{NAME}[{number}]", f"{entry.get('maker', '')} {entry.get('model', '')}"
        found.append(Row(name, label, [each.within(name) for each in inputs]))
    return found


def _parts(key: str) -> tuple[str | None, str | None, str | None, str]:
    """The role, the curve and its point's number where there are such, and the last name."""
    match = _RATING.fullmatch(key)
    assert match
    return match[1], match[2], match[3], match[4]


def _input(key: str) -> Input:
    role, curve, point, last = _parts(key)
    name, at, speed = (part.strip() for part in last.partition("@"))
    rating = RATINGS.get(name)
    label = (rating.label if rating else words(name)) + (f" at {speed}" if at else "")
    unit = unit_label(rating.quantity) if rating else ""
    if curve and point:
        label = f"{words(curve)}, point {int(point) + 1}: {label.lower()}"
    return Input(key, f"{label} ({role})" if role else label, unit=unit)


def document(entry: Entry) -> dict[str, Any]:
    """As the API takes it. A name that is given both as a value and as a group is left whole."""
    ratings: dict[str, Any] = {}
    for key in sorted((key for key in entry if key.startswith("ratings.")), key=len):
        role, curve, point, last = _parts(key)
        holder = ratings.setdefault(role, {}) if role else ratings
        if curve and point and isinstance(holder, dict):
            points = holder.setdefault(curve, [])
            if isinstance(points, list):
                points += [{} for _ in range(int(point) + 1 - len(points))]
            holder = points[int(point)] if isinstance(points, list) else None
        if isinstance(holder, dict):
            holder[last] = entry[key].strip()
        else:
            ratings[key] = entry[key]
    return {key: entry[key] for key in ("maker", "model") if key in entry} | {"ratings": ratings}
