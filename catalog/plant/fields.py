"""An application's fields as columns of a table, and the headers that mean them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from catalog.files.tables.headers import name_key, name_words, split_header
from selector.quantities import units
from selector.quantities.fields import Measured
from selector.quantities.periods import Period
from selector.quantities.units import Quantity
from selector.request.application import Application

NAME = "name"

Kind = Literal["quantity", "period", "count", "switch", "choice", "text", "names", "json"]

_ALIASES = {
    NAME: ("application", "tag", "id", "no", "position", "station", "bezeichnung", "名称"),
    "function": ("funktion", "機能"),
    "speed": ("shaft speed", "rpm", "drehzahl", "回転速度", "回転数"),
    "motor.power": ("motor", "leistung", "motorleistung", "モータ容量"),
    "safety_factor": ("service factor", "kt", "sicherheitsfaktor", "安全率"),
    "load.inertia": ("inertia", "moment of inertia", "trägheitsmoment", "慣性モーメント"),
    "load.torque": ("torque", "lastmoment", "負荷トルク"),
    "duty.rate": ("cycle rate", "schalthäufigkeit", "頻度"),
    "require.engage_time": ("engagement time", "max engage time", "max engagement time"),
    "require.stop_time": ("stopping time", "braking time", "max stop time", "max stopping time"),
    "require.life": ("required life", "lebensdauer", "寿命"),
}
# Alone, these say too little, or would name what a plant has fitted today.
_NEED_THEIR_GROUP = ("time", "kind", "flow", "temperature", "max_torque", "model")
_WEIGHT_INERTIAS = {"gd2": units.GD2, "wr2": units.WR2, "wk2": units.WR2}
_SEPARATOR = re.compile(r" in |[, _/]+")
_WORDS_OF_A_DUTY = {
    "cycles",
    "inertia",
    "life",
    "rate",
    "stops",
    "time",
    "torque",
    *_WEIGHT_INERTIAS,
}
_QUANTITIES_OF_A_DUTY = (
    units.TIME,
    units.RATE,
    units.INERTIA,
    units.TORQUE,
    units.POWER,
    units.SPEED,
)


@dataclass(frozen=True)
class PlantField:
    path: str
    kind: Kind
    quantity: Quantity | None = None


def _within(annotation: Any) -> Iterator[Any]:
    yield annotation
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _within(argument)


def _fields_of(model: type[BaseModel], prefix: str = "") -> Iterator[PlantField]:
    for name, info in model.model_fields.items():
        parts = [*_within(info.annotation), *info.metadata]
        origins = [get_origin(part) for part in parts]
        groups = [part for part in parts if isinstance(part, type) and issubclass(part, BaseModel)]
        measures = [part.quantity for part in parts if isinstance(part, Measured)]
        if list in origins:
            yield PlantField(prefix + name, "json" if groups else "names")
        elif groups:
            yield from _fields_of(groups[0], f"{name}.")
        elif measures:
            yield PlantField(prefix + name, "quantity", measures[0])
        else:
            kinds: dict[Any, Kind] = {Period: "period", bool: "switch", int: "count"}
            plain: Kind = "choice" if Literal in origins else "text"
            yield PlantField(prefix + name, next((kinds[t] for t in kinds if t in parts), plain))


FIELDS = {field.path: field for field in (PlantField(NAME, "text"), *_fields_of(Application))}


def _paths_by_key() -> dict[str, str]:
    leaves = {path: path.rpartition(".")[2] for path in FIELDS}
    uses = Counter(leaves.values())
    short = {leaf: path for path, leaf in leaves.items() if uses[leaf] == 1}
    names = {leaf: path for leaf, path in short.items() if leaf not in _NEED_THEIR_GROUP}
    names |= {alias: path for path, aliases in _ALIASES.items() for alias in aliases}
    names |= {path: path for path in FIELDS}
    return {name_key(name): path for name, path in names.items()}


PATHS_BY_KEY = _paths_by_key()


def recognise(header: str) -> tuple[PlantField | None, str]:
    """The field that a header means, and any unit written in it without brackets."""
    split = split_header(header)
    name, words = split.name, name_words(" ".join((split.name, *split.remarks)))
    for symbol in _WEIGHT_INERTIAS.keys() & words:
        if set(words) <= {symbol, "load", "inertia"}:
            return replace(FIELDS["load.inertia"], quantity=_WEIGHT_INERTIAS[symbol]), ""
    if name_key(name) in PATHS_BY_KEY:
        return FIELDS[PATHS_BY_KEY[name_key(name)]], "rpm" if name_key(name) == "rpm" else ""
    if name[:1].isalpha() and units.RATE.knows(name) and not units.SPEED.knows(name):
        return FIELDS["duty.rate"], name
    for separator in _SEPARATOR.finditer(name):
        known = FIELDS.get(PATHS_BY_KEY.get(name_key(name[: separator.start()]), ""))
        for unit in (name[separator.end() :], name[separator.start() :]):
            if known and known.quantity and known.quantity.knows(unit):
                return known, unit.strip()
    return None, ""


def may_matter(header: str) -> bool:
    """Whether an unknown column looks like a part of the duty, and not like a remark."""
    split, words = split_header(header), name_words(header)
    if words[:1] in (["note"], ["notes"], ["comment"], ["remark"]):
        return False
    has_unit = any(q.knows(unit) for unit in split.units for q in _QUANTITIES_OF_A_DUTY)
    return has_unit or not _WORDS_OF_A_DUTY.isdisjoint(words)
