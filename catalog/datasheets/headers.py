"""What a header means: which rating or text, in which unit, and at which speed."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from catalog.datasheets.recognition.parts import Parts, take_apart
from catalog.datasheets.recognition.rules import (
    ALIAS,
    BARE_POWER,
    MAPPED,
    NOUNS,
    OWN_NAME,
    RULES,
    TEXT_RULES,
    WEAK,
    with_nouns,
    with_symbols,
)
from catalog.datasheets.recognition.setting import Setting
from catalog.datasheets.recognition.times import LIKELY_TIMES, switching_time
from catalog.datasheets.words import Ideas, lexicon, word_key
from selector.errors import quoted
from selector.products.ratings import RATINGS, Rating
from selector.quantities import units
from selector.quantities.numerals import plain_text
from selector.quantities.units import Quantity

# Not stored: the pull-in time is added to them, which gives the rise time.
RISE_AFTER_DELAY = replace(
    RATINGS["rise_time"], name="rise_after_delay", label="Rise time after the delay"
)
_RISE_AFTER_DELAY_AC = replace(
    RISE_AFTER_DELAY,
    name="rise_after_delay_ac",
    label="Rise time after the delay, AC-side switching",
)
READABLE = RATINGS | {it.name: it for it in (RISE_AFTER_DELAY, _RISE_AFTER_DELAY_AC)}

_ALONE = Setting()
_MOST_LIKELY = 6
# A power of ten that only a bracket or nothing follows, so that it is no prefix of the unit.
_DETACHED_POWER = re.compile(
    r"(?:10 ?(?:\^|\*\*) ?\+?\d+|1[eE]\+?\d+|[x×X*] ?1[0,]+) *(?:[\[(\])]|$)"
)
_LIKE_A_SYMBOL = re.compile(r".|M[A-Za-z]|Wh|Pa|PS")
_CODE = re.compile(r"[^a-z]*[A-Z\d][^a-z]*")
_NOT_OURS = frozenset({"motor", "variant"})
_PERIODS = {"hourly": "h", "minutely": "min"}


@dataclass(frozen=True)
class Meaning:
    """`speed` is as written, in r/min. `basis` is GD² or WR² where the header says so.

    `problem` is a fault in the header, and `caution` is what a warning should say about it.
    `crosswise` is the column for a `power_off` unit, if that is another, and "" if it is in doubt.
    `twin_units` are the units of cells that give a figure twice, as `12 (16)` does.
    """

    name: str
    rank: int
    unit: str = ""
    power: int = 0
    speed: str | None = None
    basis: Quantity | None = None
    caution: str | None = None
    problem: str | None = None
    crosswise: str | None = None
    twin_units: tuple[str, ...] = ()

    @property
    def quantity(self) -> Quantity:
        return self.basis or READABLE[self.name].quantity

    @property
    def spec(self) -> str:
        """A header that says the same in the catalog's own words."""
        unit = " ".join(filter(None, (f"×10^{self.power}" if self.power else "", self.unit)))
        parts = (
            self.name,
            self.basis.name if self.basis else "",
            self.speed and f"@ {self.speed} rpm",
            unit and f"[{unit}]",
        )
        return " ".join(filter(None, parts))


def rating_header(rating: Rating, speed: str | None = None) -> str:
    """The header that the catalog writes for a rating, or for one point of a curve."""
    return Meaning(rating.name, OWN_NAME, rating.quantity.unit, speed=speed).spec


@lru_cache(maxsize=4096)
def recognise(text: str) -> Meaning | None:
    """What a header surely means in any table.

    >>> recognise("動摩擦トルク 100 r/min時 [N・m]").spec
    'dynamic_torque @ 100 rpm [N・m]'
    """
    return meaning_in(take_apart(text), text, _ALONE)


def meaning_in(parts: Parts, text: str, setting: Setting) -> Meaning | None:
    """What the `parts` of the header `text` surely mean in this table."""
    named = _own_names().get(parts.name)
    if found := _text_column(parts):
        return found
    if {"motor", "brake"} <= parts.ideas and "motor_rating" not in parts.ideas:
        parts = replace(parts, ideas=parts.ideas - {"motor"})
    meaning = None if parts.is_literal and named else _by_rules(parts, setting)
    is_shortened = False
    is_open = not parts.is_literal and (_is_a_time(named, parts) or parts.ideas & _NOT_OURS)
    is_open = is_open and not (named and READABLE[named].family)
    if meaning is None and named and not is_open:
        meaning = Meaning(named, ALIAS)
    elif meaning is None and (shorter := parts.without_asides()) != parts:
        meaning, is_shortened = _by_rules(shorter, setting), True
    if meaning is None:
        return None
    if parts.name == word_key(meaning.name):
        meaning = replace(meaning, rank=OWN_NAME)
    rating = READABLE[meaning.name]
    speed = None if parts.speed == "0" and meaning.name == "static_torque" else parts.speed
    if speed and not rating.is_curve:
        return None
    meaning = replace(meaning, speed=speed, power=parts.power, basis=parts.basis)
    passed = (*parts.conditions, *parts.remarks, *("its brackets",) * is_shortened)
    if passed:
        listed = quoted(passed[0]) if parts.conditions or parts.remarks else passed[0]
        meaning = replace(meaning, caution=f"passing over {listed}")
    rank = meaning.rank - 3 * bool(parts.remarks or is_shortened) + _bound(parts.ideas, rating)
    return _with_unit(replace(meaning, rank=rank), parts, text)


def _is_a_time(name: str | None, parts: Parts) -> bool:
    """A time that its rules leave in doubt is not settled by looking like our name for it."""
    return name in LIKELY_TIMES and all(map(units.TIME.knows, parts.units)) and not parts.unknown


def _bound(ideas: Ideas, rating: Rating) -> int:
    """Of a least, a plain and a greatest figure, the one on the safe side is the rating."""
    if rating.name.startswith(("max_", "bore_", "friction_", "heat_", "total_", "work_")):
        return 0
    sign = {"higher": 1, "lower": -1}.get(rating.better or "")
    return -("max" in ideas) if sign is None else sign * (("min" in ideas) - ("max" in ideas))


def _text_column(parts: Parts) -> Meaning | None:
    if parts.speed or parts.power or any(len(unit) > 1 for unit in parts.units):
        return None
    ideas = lexicon().names.get(parts.name)
    rule = next((it for it in TEXT_RULES if it.holds(ideas or parts.ideas, _ALONE)), None)
    if rule is None:
        return None
    # The header of the models often has the name of their series in it.
    is_plain = not (parts.unknown or parts.remarks or parts.symbols or parts.units or parts.prefix)
    if ideas or is_plain:
        return Meaning(rule.name, OWN_NAME if parts.name == word_key(rule.name) else rule.rank)
    if rule.name == "model" and (parts.prefix or all(map(_CODE.fullmatch, parts.unknown))):
        return Meaning(rule.name, min(rule.rank, WEAK) - 6)
    return None


def _by_rules(parts: Parts, setting: Setting) -> Meaning | None:
    if parts.unknown or parts.prefix:
        return None
    found = {}
    for ideas in with_nouns(parts):
        meaning = _by_ideas(ideas, parts, setting)
        if meaning := meaning or _by_ideas(with_symbols(ideas, parts), parts, setting):
            found[meaning.name] = meaning
    return found.popitem()[1] if len(found) == 1 else None


def _by_ideas(ideas: Ideas, parts: Parts, setting: Setting) -> Meaning | None:
    for rule in RULES:
        if rule.holds(ideas, setting) and _fits(rule.name, parts):
            return Meaning(rule.name, rule.rank)
    has_heat = setting.has("dynamic", "power") or any(
        map(setting.has, ("heat", "slip", "dissipation"))
    )
    may_be_heat = setting.families & {"powder", "hysteresis"} and not has_heat
    is_in_watts = any(units.HEAT.knows(it) and units.HEAT.to_si(1.0, it) == 1 for it in parts.units)
    if (
        BARE_POWER.holds(ideas, setting)
        and not may_be_heat
        and (is_in_watts or "容量" in parts.name)
    ):
        return Meaning(BARE_POWER.name, BARE_POWER.rank) if _fits("coil_power", parts) else None
    if "time" not in ideas or not _fits("rise_time", parts):
        return None
    on, off = (switching_time(ideas, parts, setting, power_off) for power_off in (False, True))
    name = on or off
    if name is None:
        return None
    # A release does not depend on the side that is switched, and its delay is only a part of it.
    is_lesser = name == "release_time" and ideas & {"ac", "delay", "response"}
    if on is None:
        return (
            Meaning(name, ALIAS) if setting.is_all("spring_applied", "permanent_magnet") else None
        )
    return Meaning(on, WEAK if is_lesser else ALIAS, crosswise=None if off == on else off or "")


def _units_of(quantity: Quantity, parts: Parts) -> list[str]:
    """Work `per hour` in J is a heat flow in J/h."""
    periods = [period for idea, period in _PERIODS.items() if idea in parts.ideas]
    written = parts.units
    if periods and quantity in (units.HEAT, units.RATE):
        written = tuple(
            f"{it}/{periods[0]}" if units.ENERGY.knows(it) else it for it in written
        ) or (f"1/{periods[0]}",)
    return [unit for unit in written if quantity.knows(unit)]


def _fits(name: str, parts: Parts) -> bool:
    quantity = READABLE[name].quantity
    if parts.basis:
        return quantity is units.INERTIA
    if not parts.units:
        return True
    others = (it for it in parts.units if not _LIKE_A_SYMBOL.fullmatch(it))
    is_foreign = any(not _units_of(quantity, replace(parts, units=(it,))) for it in others)
    # `Inertia (J)` has a symbol and no unit.
    is_symbol = quantity is units.INERTIA and parts.units == ("J",)
    return is_symbol or (bool(_units_of(quantity, parts)) and not is_foreign)


def _may_fit(name: str, parts: Parts) -> bool:
    return _fits(name, parts) or bool(_units_of(READABLE[name].quantity, parts))


def likely_names(parts: Parts, setting: Setting = _ALONE) -> list[str]:
    """The ratings that a header may mean, the likeliest first."""
    if "other" in parts.ideas or not (parts.ideas or parts.units):
        return []
    scores: dict[str, float] = {}
    for ideas in with_nouns(parts):
        ideas = with_symbols(ideas, parts)
        quantities = {NOUNS[noun] for noun in ideas & NOUNS.keys()}
        quantities |= {units.HEAT} if ideas & {"heat", "capacity"} else set()
        for rule in (*RULES, BARE_POWER):
            rating = READABLE[rule.name]
            is_related = rating.quantity in quantities or bool(ideas & rule.needs[0])
            if is_related and not rating.family and _may_fit(rule.name, parts):
                met = [bool(ideas & need) for need in rule.needs]
                score = 2 * sum(met) - len(met) - len(ideas - rule.allows) / 2
                is_for_others = rule.families and not setting.is_all(*rule.families)
                scores[rule.name] = max(scores.get(rule.name, -99), score - 2 * bool(is_for_others))
        if "time" in ideas and _fits("rise_time", parts):
            side = "_ac" * ("ac" in ideas)
            is_releasing = bool(ideas & {"release", "disengage", "attract", "on"})
            for name in LIKELY_TIMES:
                is_release = name == "release_time"
                scores[name + side * (not is_release)] = 2 + (is_release == is_releasing)
    return sorted(scores, key=lambda name: -scores[name])[:_MOST_LIKELY]


def mapped(spec: Meaning, text: str) -> Meaning:
    """A mapping, completed by what the file's own header says about the numbers under it."""
    if spec.name not in READABLE:
        return replace(spec, rank=MAPPED)
    parts, rating = take_apart(text), READABLE[spec.name]
    meaning = replace(
        spec,
        rank=MAPPED,
        power=spec.power or parts.power,
        speed=spec.speed or (parts.speed if rating.is_curve else None),
        basis=spec.basis or (parts.basis if rating.quantity is units.INERTIA else None),
        crosswise=None,
    )
    if not spec.unit:
        return _with_unit(meaning, replace(parts, remarks=()), text)
    quantity = meaning.quantity
    if not quantity.knows(spec.unit):
        return replace(meaning, problem=quantity.unknown_unit(spec.unit))
    known = _units_of(quantity, parts)
    sizes = {quantity.to_si(1.0, unit) for unit in known}
    if sizes and quantity.to_si(1.0, spec.unit) not in sizes:
        return replace(meaning, power=spec.power, caution="not in the header's own unit")
    if parts.power and not spec.power and not sizes:
        return replace(meaning, caution="with the header's power of ten")
    return replace(meaning, twin_units=_twins(quantity, known, text))


def _with_unit(meaning: Meaning, parts: Parts, text: str) -> Meaning:
    quantity = meaning.quantity
    known = _units_of(quantity, parts)
    if quantity is units.INERTIA:
        parts = replace(parts, units=tuple(unit for unit in parts.units if unit != "J"))
    # A single letter in brackets is as likely the maker's symbol: `Inertia (J)`.
    unknown = [unit for unit in parts.units if len(unit) > 1]
    wrong = [*unknown, *parts.remarks, *parts.units]
    if quantity is units.VOLTAGE and not parts.units and not parts.is_literal:
        known = [quantity.unit]
    if parts.lost_power and not meaning.power:
        caution = f"taking 10{parts.lost_power} for a power of ten that lost its superscript"
        meaning = replace(meaning, power=parts.lost_power, caution=caution)
    is_detached = parts.lost_power or _DETACHED_POWER.search(plain_text(text))
    problem = None
    if not known and wrong and (quantity.unit or parts.units):
        problem = quantity.unknown_unit(wrong[0])
    elif meaning.power > 0 and "inertia" in meaning.name and is_detached:
        problem = (
            "This power of ten could multiply or divide the figures. "
            "Write it with the unit, like [×10^-4 kg*m^2]."
        )
    twins = _twins(quantity, known, text)
    return replace(meaning, unit=(*twins, *known, "")[0], problem=problem, twin_units=twins)


def _twins(quantity: Quantity, known: list[str], text: str) -> tuple[str, ...]:
    """Units of different sizes, in the order of the header."""
    plain = plain_text(text).replace(".-", "-")
    by_size = {quantity.to_si(1.0, unit): unit for unit in known}

    def place(unit: str) -> int:
        found = re.search(rf"(?<![a-zA-Z]){re.escape(unit)}(?![a-zA-Z])", plain)
        return found.start() if found else len(plain)

    return tuple(sorted(by_size.values(), key=place)) if len(by_size) > 1 else ()


@cache
def _own_names() -> dict[str, str]:
    """The names, labels and aliases that the ratings are declared with."""
    return {
        word_key(written): name
        for name, rating in READABLE.items()
        for written in (*rating.aliases, rating.label, name)
    }
