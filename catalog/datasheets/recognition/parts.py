"""Take a header apart: `Dyn. braking torque MK at 100 rpm [Nm]` has ideas, a symbol and more."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from catalog.datasheets.words import Ideas, lexicon, symbols, word_key
from catalog.files.tables.headers import LONGEST_HEADER, split_header
from selector.quantities import units
from selector.quantities.numerals import plain_text
from selector.quantities.units import Quantity, is_unit

_CJK = "々ぁ-ヺー-鿿"
_RPM = r"(?:r\.?p\.?m\.?|r/min|rev/min|U/min|tr/min|giri/min|min\^?-1)"
_SPEED = re.compile(
    r"(?:(?:(?:@|\b(?:at|bei|a|à)\b) ?)?(?:[Δ∆] ?|\b)n0? ?= ?|(?:@|\b(?:at|bei)\b) ?"
    r"|(?<![\w.,^×*/-])(?<![×x] )|(?<=[ぁ-鿿]))"
    rf"(?P<speed>\d+(?:[.,']\d+| \d{{3}})*(?:e[+-]?\d+)?) ?(?:{_RPM}|(?<= )1/min)"
    r"(?![^\W_ぁ-鿿])(?:時|时|下|における|での)?"
    r"|\bat rest\b|\bat standstill\b|\bstationary\b|\bim Stillstand\b"
    r"|\bà l'arrêt\b|\bda fermo\b|停止時",
    re.IGNORECASE,
)
# `at speed [rpm]` over a row of bare speeds, once the two rows are joined.
_SPEED_UNDER_CAPTION = re.compile(
    r"(?:(?:@|\b(?:at|bei|vs)\b\.?) ?)?(?:(?:slip )?speed|Drehzahl|回転速度)? ?(?:\bn )?(?:in )?"
    rf"[\[(]?(?<!\d )\b(?:{_RPM}|1/min)[\])]?"
    r"(?P<between> \[[^\]]*\])? (?P<speed>\d+(?:[.,' ]\d+)*)$",
    re.IGNORECASE,
)
_AT = r"(?:(?:@|\b(?:at|bei|a|à)\b) ?)?"
_TEMPERATURE = re.compile(rf"{_AT}(?<![\d.,])\+?(\d{{2,3}}) ?(?:° ?|deg ?)[CF]\b", re.I | re.A)
_VOLTS = re.compile(rf"{_AT}(?:[AD]C ?)?(?<![\d.,])\d{{1,3}} ?V(?: ?[AD]C)?\b", re.ASCII)
# What every rating is given for, unless it says otherwise.
_USUAL_CONDITIONS = re.compile(
    r"\b(?:at|with) (?:the )?(?:rated|nominal|full) (?:voltage|current|excitation|air ?gap)"
    r"|\bbei Nenn(?:spannung|strom|luftspalt)|\b100 ?% ?(?:ED|duty(?: cycle)?)\b",
    re.IGNORECASE,
)
_SPELLED_OTHERWISE = (
    (re.compile(r"\b(?:n|g|giri)/1['′]|\btr?s?/mn\b"), " rpm "),
    (re.compile(r"\bm[.·* ]?daN\b"), "daN·m"),
    (re.compile(r"\ba\. ?c\b\.?|\bA\. ?C\b\.?|\bc\.a\b\.?"), " AC "),
    (re.compile(r"\b[dc]\. ?c\b\.?|\bD\. ?C\b\.?"), " DC "),
    # A rating for some minutes is not the one for steady work.
    (
        re.compile(r"(?<![\w.,/^-])\d{1,2} ?(?:min(?:ute)?[sn]?\b(?![\^-])|分間?|分钟)", re.I),
        " peak ",
    ),
    (re.compile(r"(?<![\d.,±])(?:80|90|95|100) ?%"), " full "),
)
_TOLERANCE = re.compile(r"(?:±|\+/-) ?\d+(?:[.,]\d+)? ?%")
_QUARTER_GD2 = re.compile(r"gd ?\^?2 ?/ ?4|1/4 ?gd ?\^?2", re.IGNORECASE)
_GD2 = re.compile(
    r"(?<![a-z])[gp]d ?\^?2|schwungmoment|flywheel effect|はずみ車効果|飞轮力?矩", re.IGNORECASE
)
_WR2 = re.compile(r"(?<![a-z])w[rk] ?\^?2", re.IGNORECASE)
_RAISED_MARKS = re.compile("[ᵃᵇᶜᵈᵉᶠ]+(?:[;, ]+[ᵃᵇᶜᵈᵉᶠ]+)*⁾?|⁽?[¹²³⁴-⁹](?:[,˒ ][¹²³⁴-⁹])*⁾")
_MARKS = re.compile(
    r"(?<!10)(?<!10\*)[*※†‡]+ ?\^?(?:\d(?:, ?\d)*(?![\d^]))?(?![a-zA-Z\d])"
    r"|\(?注 ?\d?\)?(?!記)|\((?:Note ?)?\d\)|(?<=[)\]]) ?\^?[a-f](?:[;,] ?[a-f])*$"
)
_PREFIX = re.compile(
    r"(?<![\w-])(?=[\w-]*[A-Z])([A-Z\d][A-Z\d-]*?(?:-(?=[\s)\]]|$)|(?=[@□☐■…]|\.\.)))[@□☐■….]*"
)
_SIDE_MARKS = (
    (re.compile(r"(?<=\d) ?~|\bCA\b|(?<=\d)AC\b"), " AC "),
    (re.compile(r"(?<=t1) ?=(?! ?\w)|(?<=t1[12]) ?=(?! ?\w)|(?<=\d)DC\b"), " DC "),
)
_SUBSCRIPT = re.compile(r"(?<![^\W_])([A-Za-z])(?:_(?=[^\W_]{1,4}\b)| (?=(?:[12]{1,2}|20|4)\b))")
_PIECE = re.compile(rf"1?[{_CJK}]+|[^\s_,:;/={_CJK}]+|/")
_WORD = re.compile(rf"1?[{_CJK}]+|[^\W_{_CJK}]+")
_CAMEL = re.compile(r"(?<=[a-z]{3})(?=[A-Z])|(?<=[a-z]{4})(?=\d$)")
_SYMBOL = re.compile(
    r"[^\W\d_]|[TMJNQWEPUSDtnm][A-Za-z]?(?:\d{1,2}[A-Za-z]?)?|[TMJQWEPU](?:[a-z]{2}l|ar|br|rr)"
    r"|[TMJQWE][A-Z]{2}|[TMJQWEPUnt][A-Z][a-z]{1,2}|[A-Za-z]\d{1,2}"
    r"|[TMJQWEPUGVntm](?:BR|Br)[A-Za-z\d]?|[GVtmn](?:[BN]|br)"
)
_SUBSCRIPTS = frozenset(
    {"max", "min", "dynamic", "static", "total", "rated", "rotating", "armature", "braking", "drag"}
    | {"ac", "dc", "brake", "coil", "rotor", "friction", "engage", "disengage", "release", "close"}
)
# These spell a unit, and more often something else.
_WEAK_UNITS = re.compile(
    r".|Ms|MS|(?i:m?in\.?)|PS|CV|um|(?i:turns?|rev|minutes?|hours?|days?|weeks?)"
)
_IDENTIFIER = re.compile(r"[A-Za-z]{2,}(?:_[A-Za-z]*)+|[A-Za-z][a-z]+(?:[A-Z][a-z]+)+")
_LONGEST_UNIT = 5
_LONGEST_PHRASE = 5
_SHORTEST_STEM = 3
# In brackets, other ideas are a remark that can be passed over. These change the figure's meaning.
_WEIGHTY = frozenset({"motor", "variant", "ac", "vertical", "hourly", "minutely", "per"})


@dataclass(frozen=True)
class Parts:
    """`unknown` are words without an idea, and `remarks` the texts in brackets that have such.

    `name` is the key of all that is no unit, and `is_literal` marks one written as the catalog
    writes it. `bracketed` are the ideas that stand only in brackets. `conditions` are temperatures
    and voltages, `marks` footnote marks, and `prefix` is the start of the model names below.
    """

    name: str = ""
    is_literal: bool = False
    ideas: Ideas = frozenset()
    bracketed: Ideas = frozenset()
    symbols: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    power: int = 0
    lost_power: int = 0
    speed: str | None = None
    basis: Quantity | None = None
    conditions: tuple[str, ...] = ()
    temperature: int | None = None
    marks: tuple[str, ...] = ()
    prefix: str = ""

    def without_asides(self) -> "Parts":
        return replace(self, ideas=self.ideas - (self.bracketed - _WEIGHTY))


@dataclass
class _Words:
    ideas: set[str] = field(default_factory=set)
    symbols: set[str] = field(default_factory=set)
    unknown: list[str] = field(default_factory=list)


@lru_cache(maxsize=4096)
def take_apart(text: str) -> Parts:
    """
    >>> parts = take_apart("Nennbremsmoment MK bei 100 min⁻¹ [Nm]")
    >>> sorted(parts.ideas), set(parts.symbols), parts.speed, parts.units
    (['at_speed', 'braking', 'moment', 'rated'], {'mk'}, '100', ('Nm',))
    """
    text = text[:LONGEST_HEADER]
    plain = plain_text(_RAISED_MARKS.sub(" ", text))
    marks = (*_RAISED_MARKS.findall(text), *_MARKS.findall(plain))
    plain, speed = _without_speed(_TOLERANCE.sub(" ", _MARKS.sub(" ", plain)))
    plain, is_energised = _USUAL_CONDITIONS.subn(" ", plain)
    plain, basis = _without_basis(plain)
    for pattern, spelling in _SPELLED_OTHERWISE:
        plain = pattern.sub(spelling, plain)
    temperatures = list(_TEMPERATURE.finditer(plain))
    volts = _VOLTS.findall(plain)
    plain = _VOLTS.sub(" ", _TEMPERATURE.sub(" ", plain))
    prefix = _PREFIX.search(plain)
    header = split_header(_PREFIX.sub(" ", plain, count=1))
    name, outside = _without_units(header.name, takes_weak=not header.units)
    written = [*header.units, *outside]
    words, in_brackets, remarks, rest = _read_words(name), set(), [], [name]
    for remark in header.remarks:
        left, inside = _without_units(remark, takes_weak=not written)
        own = _read_words(left)
        written += inside
        rest.append(left)
        in_brackets |= own.ideas
        words.symbols |= own.symbols
        words.unknown += [word for word in own.unknown if word.isdigit()]
        remarks += [remark] if own.unknown else []
    if len(written) > 1 and (bounds := [it for it in written if it.lower().strip(".") == "min"]):
        written = [it for it in written if it not in bounds]
        words.ideas.add("min")
    if words.ideas & {"outer", "inner"} and re.search("[Øø⌀φΦ]", plain):
        words.ideas.add("diameter")
    if is_energised and {"torque", "min"} <= words.ideas:
        # What the maker guarantees, not the drag at the bottom of the range.
        words.ideas.add("full")
    if speed:
        words.ideas.add("at_rest" if speed == "0" else "at_speed")
    if volts and "voltage" in words.ideas:
        words.unknown += volts
    as_weight = [bool(re.match("k(gf|p)", it)) for it in written if it.startswith("k")]
    if basis is units.GD2 and len(set(as_weight)) == 2:
        # J in kg·m² beside GD² in kgf·m²: each unit says which it is.
        basis = None
    if basis is units.INERTIA:
        # GD²/4 is the moment of inertia itself, also where its unit is written as a weight.
        basis = units.WR2 if any(as_weight) else None
    return Parts(
        name=word_key(" ".join(rest)),
        is_literal=bool(_IDENTIFIER.fullmatch(name.strip())),
        ideas=frozenset(words.ideas | in_brackets) - {"filler"},
        bracketed=frozenset(in_brackets - words.ideas),
        symbols=frozenset(words.symbols),
        unknown=tuple(words.unknown),
        remarks=tuple(remarks),
        units=tuple(dict.fromkeys(written)),
        power=header.power,
        lost_power=header.lost_power,
        speed=speed,
        basis=basis,
        conditions=(*(found[0].strip() for found in temperatures), *volts),
        temperature=int(temperatures[0][1]) if temperatures else None,
        marks=marks,
        prefix=prefix[1] if prefix else "",
    )


def ideas_in(text: str) -> Ideas:
    """Those of a title or a footnote, which may be longer than a header."""
    return frozenset(_read_words(plain_text(text[: 5 * LONGEST_HEADER])).ideas)


def speeds_in(text: str) -> list[str]:
    found = _SPEED.finditer(plain_text(text[: 5 * LONGEST_HEADER]))
    return [it["speed"] for it in found if it["speed"]]


def _without_speed(plain: str) -> tuple[str, str | None]:
    plain = _SPEED_UNDER_CAPTION.sub(r" \g<between> @ \g<speed> rpm", plain)
    speeds = {found["speed"] or "0" for found in _SPEED.finditer(plain)}
    # Two languages give one speed twice. Two speeds stay, as words that nothing knows.
    return (_SPEED.sub(" ", plain), speeds.pop()) if len(speeds) == 1 else (plain, None)


def _without_basis(plain: str) -> tuple[str, Quantity | None]:
    for basis, pattern in ((units.INERTIA, _QUARTER_GD2), (units.GD2, _GD2), (units.WR2, _WR2)):
        if pattern.search(plain):
            return pattern.sub(" inertia ", plain), basis
    return plain, None


def _without_units(text: str, takes_weak: bool) -> tuple[str, list[str]]:
    """`Torque Nm`, `Torque in Nm`, `M4 / Nm` and `torque_nm` have a unit outside brackets."""
    pieces = list(_PIECE.finditer(text))
    found: list[str] = []
    kept, index, end = "", 0, 0
    while index < len(pieces):
        unit, after = _unit_at(text, pieces, index, takes_weak and not found)
        if unit:
            kept += text[end : pieces[index].start()] + " "
            end = pieces[after - 1].end()
            found.append(unit)
            # What a unit is divided by, as in J/stop or Nm/A, is part of the meaning.
            is_divided = text[end : end + 1] == "/" and after + 1 < len(pieces)
            if is_divided and not _unit_at(text, pieces, after + 1, False)[0]:
                kept += " per "
        index = after
    return kept + text[end:], found


def _unit_at(
    text: str, pieces: list[re.Match[str]], index: int, takes_weak: bool
) -> tuple[str, int]:
    """The longest unit that starts at a piece, and the piece after it."""
    first = pieces[index]
    for after in range(min(index + _LONGEST_UNIT, len(pieces)), index, -1):
        written = text[first.start() : pieces[after - 1].end()]
        unit = re.sub("^per_", "1/", written).replace("_per_", "/").replace("_", " ")
        if not is_unit(unit) or (first[0] == "/" and text[: first.start()].endswith(" ")):
            continue
        if after - index > 1 and _reads_otherwise(first[0], unit, text[first.end() :]):
            continue
        if _WEAK_UNITS.fullmatch(unit):
            before, is_last = text[: first.start()].rstrip(" "), after == len(pieces)
            is_divided = text[first.end() : first.end() + 1] == "/" and unit == "J"
            is_announced = before.endswith(("/", "_", ",", " in")) and "min" not in unit.lower()
            is_likely = unit in "JWVN%gms" or (len(unit) > 1 and unit[:2].lower() not in "ms mi")
            is_after_name = bool(before) and is_last and (is_announced or is_likely)
            if not (takes_weak and (is_after_name or is_divided)):
                continue
        return unit, after
    return "", index + 1


def _reads_otherwise(first: str, unit: str, rest: str) -> bool:
    """`in lbs` is a mass, `per hour` may belong to the words, and `M s` is a symbol."""
    is_word = first.lower() in ("per", "pro") and "_" not in rest
    return is_word or bool(re.fullmatch(r"in (?:lbs?|oz)\.?|[mMkt] [sJW]", unit))


def _read_words(text: str) -> _Words:
    for pattern, side in _SIDE_MARKS:
        text = pattern.sub(side, text)
    text = _SUBSCRIPT.sub(r"\1", re.sub(r"\^\d\b|[Øø⌀φΦ]", " ", text))
    tokens = [part for word in _WORD.findall(text) for part in _CAMEL.split(word)]
    keys = [word_key(token) for token in tokens]
    found, index = _Words(), 0
    known, phrases = lexicon().words, lexicon().phrases
    while index < len(tokens):
        for after in range(min(index + _LONGEST_PHRASE, len(tokens)), index + 1, -1):
            joined = "".join(keys[index:after])
            # A word may be broken over two lines, but `de freinage` is not `défreinage`.
            is_listed = not phrases.isdisjoint((joined, joined[:-1])) or keys[index] not in known
            if is_listed and (ideas := known.get(joined)):
                found.ideas |= ideas
                break
        else:
            after = index + 1
            _read_word(tokens[index], keys[index], found)
        index = after
    return found


def _read_word(token: str, key: str, found: _Words) -> None:
    words, stems = lexicon().words, lexicon().stems
    is_symbol = any(key in listed for listed in symbols().values())
    if is_symbol or (key not in words and token < "\u3000" and _SYMBOL.fullmatch(token)):
        found.symbols.add(key)
    elif key in words:
        found.ideas |= words[key]
    elif re.search(f"[{_CJK}]", token):
        pieces = list(_cut(key, words, 1))
        found.ideas.update(*(words.get(piece, ()) for piece in pieces))
        found.unknown += [token] if any(it not in words and it != "1" for it in pieces) else []
    elif len(key) <= LONGEST_HEADER and (pieces := list(_cut(key, stems, _SHORTEST_STEM))):
        if all(piece in stems for piece in pieces):
            found.ideas.update(*(stems[piece] for piece in pieces))
        elif cut := _start_of_subscript(token, key):
            found.symbols.add(key[:cut])
            found.ideas |= words[key[cut:]]
        elif not re.fullmatch("[1-9]", key):
            # The last stem of a compound says what it is, and so which meanings to offer.
            found.ideas |= stems[pieces[-1]] if len(pieces[-1]) > 3 else frozenset()
            found.unknown.append(token)


def _start_of_subscript(token: str, key: str) -> int:
    """Of a symbol with a word as its subscript: nmax, Mdyn, WRmax. Otherwise 0."""
    cuts = (1, 2) if token[:2].isupper() else (1,)
    found = (cut for cut in cuts if _SUBSCRIPTS & lexicon().words.get(key[cut:], set()))
    return next(found, 0) if token[0] in "TMJnNQWEPUDdtmZf" else 0


def _cut(word: str, known: Mapping[str, Ideas], shortest: int) -> Iterator[str]:
    """The fewest known pieces that spell a word, with single characters where there are none."""
    best: list[tuple[int, int, int]] = [(0, 0, 0)]
    for end in range(1, len(word) + 1):
        strays, count, _ = best[end - 1]
        ways = [(strays + 1, count + 1, end - 1)]
        for start in range(max(end - 30, 0), end - shortest + 1):
            if word[start:end] in known:
                ways.append((best[start][0], best[start][1] + 1, start))
        best.append(min(ways))
    pieces, end = [], len(word)
    while end:
        pieces.append(word[best[end][2] : end])
        end = best[end][2]
    return reversed(pieces)
