"""What a header means: which rating or text, in which unit, and at which speed."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import permutations

from catalog.datasheets.text_columns import MODEL_STAND_INS, TEXT_ALIASES
from catalog.datasheets.words import rating_words
from catalog.files.tables.headers import LONGEST_HEADER, Header, name_words, split_header
from selector.errors import quoted
from selector.products.ratings import RATINGS, Rating
from selector.quantities import units
from selector.quantities.numerals import plain_text
from selector.quantities.units import Quantity

# Not stored: the pull-in time is added to it, which gives the rise time.
RISE_AFTER_DELAY = replace(
    RATINGS["rise_time"],
    name="rise_after_delay",
    label="Rise time after the delay",
    aliases=(
        "rise time after delay",
        "rise time from end of delay",
        "rise time after pull-in",
        "rise after pull-in",
        "rise time t12",
        "torque rise time t12",
        "t12",
        "Anstiegszeit",
        "Anstiegszeit Bremsmoment",
        "吸引後トルク立上り時間",
    ),
)
READABLE = RATINGS | {RISE_AFTER_DELAY.name: RISE_AFTER_DELAY}

# Of two columns for the same thing, the one with the higher rank is read.
MAPPED, OWN_NAME, ALIAS, STAND_IN = 3, 2, 1, 0

_SPEED = re.compile(
    r"(?:(?:@|\bat\b|\bbei\b) ?(?:n ?= ?)?|(?<![\w.,^×*/-])(?<![×x] )|(?<=[ぁ-鿿]))"
    r"(?P<speed>\d+(?:[.,']\d+| \d{3})*(?:e[+-]?\d+)?) ?"
    r"(?:rpm|r/min|rev/min|U/min|(?<= )1/min|min\^?-1)(?![^\W_ぁ-鿿])(?:時|における|での)?"
    r"|\bat rest\b|\bat standstill\b|\bstationary\b|\bim Stillstand\b|停止時",
    re.IGNORECASE,
)
# `at speed [rpm]` over a row of bare speeds, once the two rows are joined.
_SPEED_UNDER_CAPTION = re.compile(
    r"(?:(?:@|\b(?:at|bei|vs)\b\.?) ?)?(?:(?:slip )?speed|Drehzahl|回転速度)? ?(?:\bn )?(?:in )?"
    r"[\[(]?(?<!\d )\b(?:rpm|r/min|rev/min|U/min|1/min|min\^?-1)[\])]?"
    r"(?P<between> \[[^\]]*\])? (?P<speed>\d+(?:[.,' ]\d+)*)$",
    re.IGNORECASE,
)
_GD2 = re.compile(r"(?<![a-z])gd ?\^?2|schwungmoment|flywheel effect|はずみ車効果", re.IGNORECASE)
_WR2 = re.compile(r"(?<![a-z])w[rk] ?\^?2", re.IGNORECASE)
_POWER_BEFORE_UNIT = re.compile(r"10 ?\^ ?\+?\d+ *[\[(]")
_SYMBOL = re.compile(
    r"[a-zμ]|[tmjnqwepud][a-z]|[tmjnqwepuds][a-z]?\d{1,2}[a-z]?|[tmjnqwe](?:max|dyn|stat|zul|ar)|shue"
)
_SAME_WORDS = {
    "max": "maximum|maximal|maximale|maximaler|maximales|allowable|permissible|permitted|zul"
    "|zulaessig|zulaessige|largest",
    "min": "minimum|minimal|minimale|smallest",
    "inertia": "traegheitsmoment|massentraegheitsmoment",
    "": "of|the|der|des|zur|rated|nominal|approx|ca",
}
_WORD_FOR = {word: same for same, words in _SAME_WORDS.items() for word in words.split("|")}
_JAPANESE_WORDS = {
    "慣性モメント": " inertia ",
    "最高": " max ",
    "最大": " max ",
    "許容": " max ",
    "最小": " min ",
    "定格": " ",
}


@dataclass(frozen=True)
class Meaning:
    """`speed` is as written, in r/min. `basis` is GD² or WR² where the header says so.

    `problem` is a fault in the header, and `caution` is what a warning should say about it.
    """

    name: str
    rank: int
    unit: str = ""
    power: int = 0
    speed: str | None = None
    basis: Quantity | None = None
    caution: str | None = None
    problem: str | None = None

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
    """
    >>> recognise("動摩擦トルク 100 r/min時 [N・m]").spec
    'dynamic_torque @ 100 rpm [N・m]'
    """
    plain, speed, basis = _conditions(text)
    header = split_header(plain)
    for name, unit, remarks in _readings(header):
        if (found := _names().get(_key(name))) is None:
            continue
        meaning = Meaning(*found, power=header.power, speed=speed, basis=basis)
        if meaning.name not in READABLE:
            is_plain = not (unit or remarks or speed or header.power or header.units)
            if is_plain and name == " ".join((header.name, *header.remarks)):
                return meaning
            continue
        if unit and not meaning.quantity.knows(unit):
            continue
        if speed and not READABLE[meaning.name].is_curve:
            return None
        return _with_unit(meaning, plain, unit, remarks)
    return None


def mapped(spec: Meaning, text: str) -> Meaning:
    """A mapping, completed by what the file's own header says about the numbers under it."""
    if spec.name not in READABLE:
        return replace(spec, rank=MAPPED)
    plain, speed, basis = _conditions(text)
    header = split_header(plain)
    rating = READABLE[spec.name]
    meaning = replace(
        spec,
        rank=MAPPED,
        power=spec.power or header.power,
        speed=spec.speed or (speed if rating.is_curve else None),
        basis=spec.basis or (basis if rating.quantity is units.INERTIA else None),
    )
    if not spec.unit:
        own = recognise(text)
        return _with_unit(meaning, plain, own.unit if own and not header.units else "", ())
    quantity = meaning.quantity
    if not quantity.knows(spec.unit):
        return replace(meaning, problem=quantity.unknown_unit(spec.unit))
    sizes = {quantity.to_si(1.0, unit) for unit in header.units if quantity.knows(unit)}
    if sizes and quantity.to_si(1.0, spec.unit) not in sizes:
        return replace(meaning, power=spec.power, caution="not in the header's own unit")
    if header.power and not spec.power and not sizes:
        return replace(meaning, caution="with the header's power of ten")
    return meaning


def _last_unit(header: Header, quantity: Quantity) -> list[str]:
    last = header.name.rpartition(" ")[2]
    return [last] if len(last) > 1 and last != "min" and quantity.knows(last) else []


def _conditions(text: str) -> tuple[str, str | None, Quantity | None]:
    """The header without its speed, and with GD² or WR² as the word inertia."""
    plain = plain_text(text[:LONGEST_HEADER])
    plain = _SPEED_UNDER_CAPTION.sub(r" \g<between> @ \g<speed> rpm", plain)
    found = _SPEED.search(plain)
    speed = found and (found["speed"] or "0")
    plain = _SPEED.sub(" ", plain, count=1)
    for basis, pattern in ((units.GD2, _GD2), (units.WR2, _WR2)):
        if pattern.search(plain):
            return pattern.sub(" inertia ", plain), speed, basis
    return plain, speed, None


def _readings(header: Header) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """Ways to take a header as a name, a unit outside brackets, and remarks that are left over."""
    bounds = [unit for unit in header.units if unit.lower() == "min"]
    # With a unit in brackets, a last letter is a symbol: `Mass m [kg]`, `Diameter m [mm]`.
    splits = [split for split in _unit_splits(header.name) if not header.units or split[1][1:]]
    for name, unit in (*splits, (header.name, "")):
        if bounds and len(header.units) > 1:
            yield f"{name} min", unit, header.remarks
        for shorter in (name, *_without_symbol(name)):
            yield " ".join((shorter, *header.remarks)), unit, ()
            for remark in header.remarks if len(header.remarks) > 1 else ():
                yield f"{shorter} {remark}", unit, tuple(r for r in header.remarks if r != remark)
            if header.remarks:
                yield shorter, unit, header.remarks


def _unit_splits(name: str) -> list[tuple[str, str]]:
    """`Torque Nm`, `Torque in Nm`, `Torque / Nm` and `torque_nm`, the longest unit first."""
    splits = []
    for gap in re.finditer(r"(?:,? in (?!lbs?$|oz$)|[ _,/:]+|(?<=[ぁ-鿿])(?=[a-zA-Z%]))", name):
        unit = re.sub("^per_", "1/", name[gap.end() :]).replace("_per_", "/").replace("_", " ")
        is_symbol = len(unit) == 1 and unit not in "JWVN%gms" and gap[0] == " "
        if units.is_unit(unit) and unit.lower() != "min" and not is_symbol:
            splits.append((name[: gap.start()], unit))
    return splits


def _without_symbol(name: str) -> Iterator[str]:
    """`Static torque Ts` and `J rotor inertia`, without the maker's letter for it."""
    apart = re.sub(r"(?<=[ぁ-鿿])(?=[a-zA-Z])", " ", name)
    words = name_words(re.sub(r"(?<=\b[a-zA-Z])_", "", apart))
    for index, word in enumerate(words):
        if len(words) > 1 and _SYMBOL.fullmatch(word):
            yield " ".join(words[:index] + words[index + 1 :])


def _with_unit(meaning: Meaning, plain: str, unit: str, remarks: tuple[str, ...]) -> Meaning:
    """`unit` is one that the header has outside brackets."""
    header, quantity = split_header(plain), meaning.quantity
    written = [*header.units, *filter(None, [unit])] or _last_unit(header, quantity)
    known = [unit for unit in written if quantity.knows(unit)]
    remarks = tuple(remark for remark in remarks if not _SYMBOL.fullmatch(_key(remark)))
    # A single letter in brackets is as likely the maker's symbol: `Inertia (J)`.
    unknown = [unit for unit in written if unit not in known and len(unit) > 1]
    problem = None
    if header.has_lost_power and not meaning.power:
        problem = "A power of ten here may have lost its superscript. Write it like ×10^6."
    elif len({quantity.to_si(1.0, unit) for unit in known}) > 1:
        problem = f"This header has two units, {' and '.join(map(quoted, known[:2]))}. Keep one."
    elif not known and (wrong := [*unknown, *remarks, *written]) and (quantity.unit or written):
        problem = quantity.unknown_unit(wrong[0])
    elif meaning.power > 0 and _POWER_BEFORE_UNIT.search(plain) and "inertia" in meaning.name:
        problem = (
            "This power of ten could multiply or divide the figures. "
            "Write it with the unit, like [×10^-4 kg*m^2]."
        )
    caution = f"passing over {quoted(remarks[0])}" if remarks else None
    return replace(meaning, unit=known[0] if known else "", caution=caution, problem=problem)


def _words(name: str) -> list[str]:
    text = " ".join(name_words(name)).replace("mass moment of inertia", "inertia")
    text = text.replace("moment of inertia", "inertia")
    for japanese, word in _JAPANESE_WORDS.items():
        text = text.replace(japanese, word)
    return list(dict.fromkeys(filter(None, (_WORD_FOR.get(word, word) for word in text.split()))))


def _key(name: str) -> str:
    return "".join(_words(name))


@cache
def _names() -> dict[str, tuple[str, int]]:
    """Each name, in any order of its words, with its column and rank."""
    ranked = [
        (alias, "model", STAND_IN - order) for order, alias in enumerate(MODEL_STAND_INS.split("|"))
    ]
    for name, aliases in TEXT_ALIASES.items():
        ranked += [(alias, name, ALIAS) for alias in aliases.split("|")]
    for name, rating in READABLE.items():
        ranked += [(alias, name, ALIAS) for alias in (rating.label, *rating_words(rating))]
    ranked += [(name, name, OWN_NAME) for name in (*TEXT_ALIASES, *READABLE)]
    return {
        "".join(order): (name, rank)
        for alias, name, rank in ranked
        for order in _orders(_words(alias))
    }


def _orders(words: list[str]) -> Iterable[Sequence[str]]:
    return permutations(words) if len(words) < 5 else [words]
