"""An application's fields as columns of a table, and the headers that mean them."""

import re
from collections import Counter
from dataclasses import replace

from catalog.files.tables.headers import name_key, name_words, split_header
from selector.quantities import units
from selector.request import paths
from selector.request.application import Application
from selector.request.paths import IN_PLACE_OF, KIND, RequestField

NAME = "name"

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
    "require.stop_distance": ("stopping distance", "braking distance", "max stop distance"),
    "require.stop_angle": ("stopping angle", "braking angle", "max stop angle"),
    "require.stop_accuracy": ("stopping accuracy",),
    "require.max_deceleration": ("deceleration",),
    KIND: ("mechanism",),
    "require.life": ("required life", "lebensdauer", "寿命"),
}
# Alone, these say too little, or would name what a plant has fitted today.
_NEED_THEIR_GROUP = ("time", "kind", "flow", "temperature", "max_torque", "model", "free")
_WEIGHT_INERTIAS = {"gd2": units.GD2, "wr2": units.WR2, "wk2": units.WR2}
_SEPARATOR = re.compile(r" in |[, _/]+")
_WORDS_OF_A_DUTY = {
    "cycles",
    "deceleration",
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
_WORDS_OF_A_MACHINE = {"diameter", "distance", "load", "mass", "payload", "ratio", "weight"}
_QUANTITIES_OF_A_MACHINE = (units.MASS, units.LENGTH, units.FORCE, units.VELOCITY, units.ANGLE)

FIELDS = {NAME: RequestField(NAME, "text"), **paths.FIELDS}


def _paths_by_key(has_mechanisms: bool) -> dict[str, str]:
    """Without a mechanism, a column such as `mass` is a remark, and no short name is theirs."""
    plain = [field for field in FIELDS.values() if field.group != "mechanism"]
    uses = Counter(field.leaf for field in plain)
    short = [(field.leaf, field.path) for field in plain if uses[field.leaf] == 1]
    if has_mechanisms:
        own = [field for field in paths.fields_of(Application) if field.group == "mechanism"]
        short = [(name, f.path) for f in own for name in (f.title, f.leaf) if name] + short
    names = {name: path for name, path in short if name not in _NEED_THEIR_GROUP}
    names |= {alias: path for path, aliases in _ALIASES.items() for alias in aliases}
    names |= {path: path for path in FIELDS}
    return {name_key(name): path for name, path in names.items()}


PATHS_BY_KEY = _paths_by_key(has_mechanisms=False)
MACHINE_PATHS_BY_KEY = _paths_by_key(has_mechanisms=True)


def recognise(header: str, has_mechanisms: bool = True) -> tuple[RequestField | None, str]:
    """The field that a header means, and any unit written in it without brackets."""
    split, by_key = split_header(header), MACHINE_PATHS_BY_KEY if has_mechanisms else PATHS_BY_KEY
    name, words = split.name, name_words(" ".join((split.name, *split.remarks)))
    for symbol in _WEIGHT_INERTIAS.keys() & words:
        if set(words) <= {symbol, "load", "inertia"}:
            return replace(FIELDS["load.inertia"], quantity=_WEIGHT_INERTIAS[symbol]), ""
    if name_key(name) in by_key:
        return FIELDS[by_key[name_key(name)]], "rpm" if name_key(name) == "rpm" else ""
    if name[:1].isalpha() and units.RATE.knows(name) and not units.SPEED.knows(name):
        return FIELDS["duty.rate"], name
    for separator in _SEPARATOR.finditer(name):
        known = FIELDS.get(by_key.get(name_key(name[: separator.start()]), ""))
        for unit in (name[separator.end() :], name[separator.start() :]):
            if known and known.quantity and known.quantity.knows(unit):
                return known, unit.strip()
    return None, ""


def in_a_mechanism(header: str, path: str) -> str:
    """What a column gives in a row with a mechanism: `inertia` is then the mechanism's."""
    return path if "load" in name_words(header) else IN_PLACE_OF.get(path, path)


def may_matter(header: str, has_mechanisms: bool = False) -> bool:
    """Whether an unknown column looks like a part of the duty, and not like a remark."""
    split, words = split_header(header), name_words(header)
    if words[:1] in (["note"], ["notes"], ["comment"], ["remark"]):
        return False
    quantities = _QUANTITIES_OF_A_DUTY + (_QUANTITIES_OF_A_MACHINE if has_mechanisms else ())
    telling = _WORDS_OF_A_DUTY | (_WORDS_OF_A_MACHINE if has_mechanisms else set())
    has_unit = any(quantity.knows(unit) for unit in split.units for quantity in quantities)
    return has_unit or not telling.isdisjoint(words)
