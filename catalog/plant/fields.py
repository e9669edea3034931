"""An application's fields as columns of a table, and the headers that mean them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from catalog.files.headers import name_key, split_header
from selector.application import Application
from selector.fields import Measured
from selector.periods import Period
from selector.units import Quantity

NAME = "name"

Kind = Literal["quantity", "period", "count", "switch", "choice", "text", "names", "json"]

_ALIASES = {
    NAME: ("application", "tag", "id", "no", "position", "station", "bezeichnung", "名称"),
    "function": ("funktion", "機能"),
    "speed": ("shaft speed", "drehzahl", "回転速度", "回転数"),
    "motor.power": ("motor", "leistung", "motorleistung", "モータ容量"),
    "safety_factor": ("service factor", "kt", "sicherheitsfaktor", "安全率"),
    "load.inertia": ("inertia", "trägheitsmoment", "慣性モーメント"),
    "load.torque": ("torque", "lastmoment", "負荷トルク"),
    "duty.rate": ("cycle rate", "schalthäufigkeit", "頻度"),
    "require.engage_time": ("engagement time",),
    "require.stop_time": ("stopping time",),
    "require.life": ("required life", "lebensdauer", "寿命"),
}
# Alone, these say too little, or would name what a plant has fitted today.
_NEED_THEIR_GROUP = ("time", "kind", "flow", "temperature", "max_torque", "model")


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


def recognise(header: str) -> tuple[str | None, str]:
    """The field that a header means, and any unit written after it without brackets."""
    name = split_header(header).name
    if name_key(name) in PATHS_BY_KEY:
        return PATHS_BY_KEY[name_key(name)], ""
    for separator in ", _/":
        before, _, unit = name.rpartition(separator)
        path = PATHS_BY_KEY.get(name_key(before.removesuffix(" in")))
        quantity = FIELDS[path].quantity if path else None
        if quantity and quantity.knows(unit):
            return path, unit.strip()
    return None, ""
