"""Ranges of quantities, and units of sale, as headers and cells write them."""

import re
from typing import Literal, NamedTuple

from catalog.procurement.price_lists.tables import words
from selector.errors import quoted

_UNITS = words.section("units")
COUNT = r"\d{1,3}(?:[,.' ]\d{3})+|\d+"
PIECES = words.any_of([*_UNITS["piece"], *_UNITS["each"]])
PACKS = words.any_of(_UNITS["pack"])
_TRUE_PIECES = re.compile(words.any_of(_UNITS["piece"]), re.IGNORECASE)
_PACKS = re.compile(PACKS, re.IGNORECASE)
_UNIT_WORDS = words.Lexicon(_UNITS)
_NUMBER = re.compile(COUNT)
# `2 boxes` counts packs, where `2-pack`, `2/box` and `2 pcs box` say what one holds.
_COUNTED_PACKS = re.compile(rf"^({COUNT}) ?(?!(?:pack|pk)\b)(?={PACKS})", re.IGNORECASE)

Counted = Literal["piece", "pack"]


def count_of(digits: str) -> int:
    return int(re.sub(r"\D", "", digits))


class Range(NamedTuple):
    """Both ends belong to it. `counted` is what the numbers count, where that is said."""

    start: int | None = None
    end: int | None = None
    counted: Counted | None = None


def _range_pattern(phrase: str) -> re.Pattern[str]:
    number = rf"(?<![\d.,])({COUNT})(?![.,]?\d) ?(?:{PIECES}|{PACKS})?"
    parts = [
        number if it == "#" else "[~〜]" if it == "~" else re.escape(it) for it in phrase.split()
    ]
    edge = "(?<![a-zäöü])" if phrase[0].isalpha() else ""
    return re.compile(edge + r"\.? ?".join(parts) + rf"(?: ?(?:{PIECES}|{PACKS}))?", re.IGNORECASE)


_RANGES = [
    (kind, _range_pattern(phrase))
    for kind, phrases in words.section("ranges").items()
    for phrase in phrases
]


def counted_in(text: str) -> Counted | None:
    return "pack" if _PACKS.search(text) else "piece" if _TRUE_PIECES.search(text) else None


def take_range(text: str) -> tuple[Range | None, str]:
    """The range in a text, and the text without it.

    >>> [take_range(it)[0][:2] for it in ("10-49", "bis 9 Stk", "> 9", "10個以上50個未満")]
    [(10, 49), (None, 9), (10, None), (10, 49)]
    """
    found = [(match, kind) for kind, pattern in _RANGES if (match := pattern.search(text))]
    if not found:
        return None, text
    match, kind = max(found, key=lambda it: (it[1] == "between", len(it[0][0])))
    first, last = count_of(match[1]), count_of(match.groups()[-1])
    start = {"from": first, "between": first, "above": first + 1}.get(kind)
    end = {"until": last, "between": last, "below": last - 1}.get(kind)
    rest = f"{text[: match.start()]} {text[match.end() :]}"
    other, without = take_range(rest) if kind != "between" else (None, rest)
    if other and (other.start is None) != (start is None) and (other.end is None) != (end is None):
        start, end, rest = start or other.start, end or other.end, without
    return Range(start, end, counted_in(match[0])), rest


class SaleUnit(NamedTuple):
    """`Box of 5` is a pack of five, `box` one of unknown `pieces`, and `100` is only a number."""

    pieces: int | None
    kind: Literal["number", "piece", "pack"]


def sale_unit(text: str) -> SaleUnit:
    """
    >>> [tuple(sale_unit(it)) for it in ("EA", "5er-Pack", "1箱(5個入)", "3 pairs", "Karton")]
    [(1, 'piece'), (5, 'pack'), (5, 'pack'), (6, 'pack'), (None, 'pack')]
    """
    packs = _COUNTED_PACKS.match(text)
    rest = text[packs.end() :] if packs else text
    is_code = _UNIT_WORDS.split(rest) == ["piece"]
    counts = [] if is_code else [count_of(it) for it in _NUMBER.findall(rest)]
    said = _UNIT_WORDS.split(rest if is_code else _NUMBER.sub(" ", rest))
    named = [int(it) for it in said or () if it.isdigit()]
    is_clear = (
        len(counts) < 2 and len(named) < 2 and all(counts) and not (packs and packs[1] != "1")
    )
    # The words leave out the sign of `% Stk`, which may mean a hundred.
    is_clear = is_clear and not re.search("[%‰]", text)
    if said is None or not is_clear or not (counts or set(said) - {"joining"}):
        raise ValueError(
            f"{quoted(text)} does not say how many pieces it is. Write it as 'piece' or 'box of 5'."
        )
    pieces = (counts or [1])[0] * (named or [1])[0]
    if "pack" in said or (named and named[0] < 100):
        return SaleUnit(pieces if counts or named else None, "pack")
    # `5個入` is a pack, though it does not name one.
    return SaleUnit(pieces, "pack" if "入" in rest else "piece" if said else "number")
