"""Numbers as people write them: decimal commas, digit groups, fractions and powers of ten."""

import math
import re
import unicodedata
from typing import Literal

from selector.errors import quoted

DecimalMark = Literal[".", ","]

LONGEST_TEXT = 100

_SUPERSCRIPTS = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_TYPESET_FRACTION = re.compile("(-?)([⁰¹²³⁴-⁹]+)(?: ?[/⁄∕] ?(?=[₀-₉])|⁄(?=[0-9]))")
# Where a space in place of the line break would make one number of two.
_BETWEEN_FIGURES = re.compile(r"(?<=\d)( ?[$€£¥]?)\n(?=[$€£¥]? ?(?:\d{3}(?!\d)|\d+/\d))|\n")
_LOWERED_AFTER_DIGIT = re.compile(r"(?<=\d)(?=[₀-₉])")
_CIRCLED_NUMBER = re.compile("[①-⑳]")
_LOOK_ALIKES = str.maketrans("−–‐’⁄∕º", "---'//°", "\u00ad\u200b\u200e\u200f\u2060\ufeff")
_FRACTION = re.compile(r"(?P<sign>[+-]?)(?:(?P<whole>\d+)[ -]+)?(?P<top>\d+)/(?P<bottom>\d+)", re.A)
_BARE_POWER = re.compile(r"(?=10 ?(?:\^|\*\*))")
_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)\ ?
    (?P<digits>[.,]?\d+(?:[.,']\d+|\ \d{3}(?!\d))*\.?)
    (?:[eE](?P<exponent>[+-]?\d+)
      |\ ?[x×X*·]\ ?10\ ?
        (?:(?:\^|\*\*)\ ?(?P<open>\()?(?P<power>[+-]?\d+)(?(open)\))|(?P<flattened>[+-]?\d+))
    )?""",
    re.VERBOSE | re.ASCII,
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*")
_FRACTION_DIGITS = re.compile(r"(?:\d{3} )*\d*")


class AmbiguousNumberError(ValueError):
    """A number that has two readings, which only the decimal mark in use can settle."""


def plain_text(text: str) -> str:
    """Fold full-width and typographic characters, keeping superscripts as powers.

    A line break becomes a space, unless that would join two figures into one.
    """
    if not text.isascii():
        text = _TYPESET_FRACTION.sub(_plain_numerator, text)
        text = _SUPERSCRIPTS.sub(lambda run: "^" + run[0], text.translate(_LOOK_ALIKES))
        text = _VULGAR_FRACTION.sub(lambda fraction: " " + fraction[0], text)
        # A footnote mark must not join the digits before it.
        text = _CIRCLED_NUMBER.sub(lambda mark: f"({mark[0]})", text)
        text = _LOWERED_AFTER_DIGIT.sub("_", text)
        text = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES)
    if text.isprintable():
        return " ".join(text.split())
    lines = "\n".join(" ".join(words) for line in text.splitlines() if (words := line.split()))
    return _BETWEEN_FIGURES.sub(lambda found: " " if found[1] is None else found[0], lines)


def _plain_numerator(found: re.Match[str]) -> str:
    return f"{found[1] or ' '}{unicodedata.normalize('NFKC', found[2])}/"


def split_number(text: str, decimal: DecimalMark | None = None) -> tuple[float, str]:
    """Read the number that `text` starts with, and give it with the text that follows.

    `decimal` is the decimal mark, where the context settles it. Without it a lone point is a
    decimal point, and `1,500` is refused.

    >>> split_number("6.75×10⁻⁷ kg·m²")
    (6.75e-07, 'kg·m^2')
    """
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"A value may have at most {LONGEST_TEXT} characters.")
    plain = plain_text(text)
    if "\n" in plain:
        first, second, *_ = map(quoted, plain.split("\n"))
        raise ValueError(f"{first} and {second} stand on two lines of one cell. Write one value.")
    if fraction := _FRACTION.match(plain):
        return _fraction_value(fraction), plain[fraction.end() :].strip()
    if _BARE_POWER.match(plain):
        plain = "1x" + plain
    match = _NUMBER.match(plain)
    if match is None:
        raise ValueError(f"{quoted(text)} does not start with a number.")
    flattened = match["flattened"]
    if flattened and flattened[0].isdigit():
        raise ValueError(
            f"{quoted(text)} may be a power of ten that lost its superscript. "
            f"Write {match['digits']}e{flattened}, or the number in full."
        )
    exponent = match["exponent"] or match["power"] or flattened or "0"
    digits = _plain_digits(match["digits"], decimal or _mark_shown(match))
    value = float(f"{match['sign']}{digits}e{exponent}")
    if not math.isfinite(value):
        raise ValueError(f"{quoted(text)} is too large.")
    return value, plain[match.end() :].strip()


def decimal_mark_shown(text: str) -> DecimalMark | None:
    """The decimal mark that the number at the start of `text` proves, if it proves one.

    >>> [decimal_mark_shown(text) for text in ("0,5 kg", "1,234,567", "1.500", "12")]
    [',', '.', None, None]
    """
    match = _NUMBER.match(plain_text(text[:LONGEST_TEXT]))
    return _mark_shown(match) if match else None


def _mark_shown(number: re.Match[str]) -> DecimalMark | None:
    digits = number["digits"].removesuffix(".")
    marks = digits.count(",") + digits.count(".")
    if marks == 1 and number["exponent"]:
        return "," if "," in digits else "."
    if not marks or (marks == 1 and _GROUPED.fullmatch(digits)):
        return None
    mark = _decimal_mark_of(digits)
    return mark if _is_sound(digits, mark) else None


def _fraction_value(match: re.Match[str]) -> float:
    top, bottom = int(match["top"]), int(match["bottom"])
    # 50/60 or 12/24 in a table are two values, not a fraction.
    if not (top < bottom and bottom in (2, 3, 4, 8, 16, 32, 64) and math.gcd(top, bottom) == 1):
        raise ValueError(f"{quoted(match[0])} could be a fraction or two values. Write one number.")
    value = int(match["whole"] or 0) + top / bottom
    return -value if match["sign"] == "-" else value


def _plain_digits(digits: str, decimal: DecimalMark | None) -> str:
    """Drop the group separators and make the decimal mark a point."""
    mark = decimal or _decimal_mark_of(digits)
    if not _is_sound(digits, mark):
        raise ValueError(f"{quoted(digits)} is not a number with '{mark}' as its decimal mark.")
    whole, _, fraction = digits.partition(mark)
    return f"{re.sub(r'[^0-9]', '', whole) or 0}.{fraction.replace(' ', '') or 0}"


def _is_sound(digits: str, mark: DecimalMark) -> bool:
    whole, _, fraction = digits.partition(mark)
    whole_is_sound = not whole or whole.isdigit() or _GROUPED.fullmatch(whole)
    return bool(whole_is_sound and _FRACTION_DIGITS.fullmatch(fraction))


def _decimal_mark_of(digits: str) -> DecimalMark:
    commas, points = digits.count(","), digits.count(".")
    if commas and points:
        return "," if digits.rfind(",") > digits.rfind(".") else "."
    if commas == 1 and _GROUPED.fullmatch(digits):
        raise AmbiguousNumberError(
            f"{quoted(digits)} is ambiguous: it could mean {digits.replace(',', '')} or "
            f"{float(digits.replace(',', '.')):g}. Write one of those."
        )
    return "," if commas == 1 or points > 1 else "."


def significant(value: float, digits: int = 3) -> str:
    """A number for people to read: rounded, with an exponent only at extreme sizes."""
    size, whole = abs(value), 10.0**digits
    if 1e-4 <= size < whole - 1:
        return f"{value:.{digits}g}"
    if whole <= size < 1e7:
        return f"{value:.0f}"
    if 1e-4 <= size < 1e7:
        decimals = max(digits - 1 - math.floor(math.log10(size)), 0)
        text = f"{value:.{decimals}f}"
        return text.rstrip("0").rstrip(".") if decimals else text
    return f"{value:.{digits}g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
