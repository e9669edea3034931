"""The workbook number formats that change what a cell says: `0%`, `000`, `0.0 "kg"`, `0 €`."""

import operator
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from catalog.files.cells import Formatted, Unreadable, cell_text
from selector.quantities.numerals import plain_text
from selector.quantities.units import is_unit

BUILT_IN = {"2": "0.00", "4": "#,##0.00", "9": "0%", "10": "0.00%", "39": "#,##0.00"}

_TOKEN = re.compile(
    r"""(?P<literal>"[^"]*"?|\\.)
    |\[\$(?P<currency>[^\]-]*)[^\]]*\]
    |\[(?P<comparison>[<>]=?|<>|=)\ *(?P<bound>-?\d+(?:\.\d+)?)\]
    |(?P<colour_or_padding>\[[^\]]*\]|[_*].)
    |(?P<digits>(?i:General)|@|\.?[#0?](?:[#0?,.]|(?:\\?[-\ /]|[Ee][+-])+(?=[#0?]))*)
    |(?P<bare>.)""",
    re.VERBOSE | re.DOTALL,
)
_SECTION = re.compile(r'(?:"[^"]*"?|[\\_*].|\[[^\]]*\]|[^;])*')
_DATE_LETTERS = frozenset("dmyhsDMYHS")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_POWER = re.compile(r"[x×X*·] ?10 ?(?:\^\(?([+-]?\d\d?)\)?|(-\d\d?))(?!\d)|[Ee]([+-]?\d\d?)(?!\d)")
_THOUSANDS = {1: re.compile(r"(?:[kK]|Tsd\.?|千)(?![^\W千円])"), 2: re.compile(r"(?:Mio\.?|M)\b")}
_HARMLESS_PREFIX = re.compile(r"(?:[DA]C|[øØ⌀φΦϕ+])?")
_CURRENCY_CODE = re.compile("[A-Z]{3}|円")
_LONGEST_CODE = 255


class _Reading(NamedTuple):
    """The stored number times ten to `shift` is in `unit`. The rest is as in `Formatted`."""

    shift: int
    unit: str
    has_power: bool
    unread: str


@dataclass(frozen=True)
class _Section:
    """The part of a format for the numbers that meet its `condition`."""

    prefix: str
    digits: str
    suffix: str
    percent: bool
    currency: str
    condition: tuple[str, float] | None

    @cached_property
    def thousands(self) -> int:
        """Each comma after the digits shows the number a thousand times smaller."""
        return len(self.digits) - len(self.digits.rstrip(","))

    @cached_property
    def places(self) -> int:
        decimals = re.fullmatch(r"[#0?,]*\.(0+)[#?]*", self.digits)
        return len(decimals[1]) if decimals else 0

    @cached_property
    def changes_figure(self) -> bool:
        has_words = self.prefix.strip() or self.suffix.strip()
        return bool(has_words or self.thousands or self.digits.startswith(("00", "0-")))

    @cached_property
    def reading(self) -> _Reading:
        before, after = self.prefix.strip(), self.suffix.strip()
        shift = 2 * self.percent - 3 * self.thousands
        if power := _POWER.match(plain_text(after)):
            shift += int(power[1] or power[2] or power[3])
            after = power.string[power.end() :].strip()
        elif (word := self._word_for_thousands) and (after == word or not is_unit(after)):
            shift, after = 0, after.removeprefix(word).strip()
        unit, others = (after.strip("[]()"), before)
        if before and (before in (self.currency, "%") or _is_currency(before)):
            unit, others = before, after
        elif not (is_unit(unit) or unit == self.currency or _is_currency(unit)):
            unit, others = "", f"{before} {after}".strip()
        unread = "" if _HARMLESS_PREFIX.fullmatch(others) else others
        return _Reading(shift, unit, bool(power), unread)

    @property
    def _word_for_thousands(self) -> str:
        pattern = _THOUSANDS.get(self.thousands)
        found = pattern.match(self.suffix.strip()) if pattern else None
        return found[0] if found else ""

    def holds_for(self, value: float) -> bool:
        return self.condition is None or _COMPARISONS[self.condition[0]](value, self.condition[1])

    def show(self, value: float) -> float | Formatted | Unreadable:
        if not self.changes_figure:
            text = self._figure(value)
            return value if text == cell_text(value) else Formatted(value, text, is_plain=True)
        shift, unit, has_power, unread = self.reading
        figure = self._figure(_shifted(value, 2 * self.percent - 3 * self.thousands))
        text = self.prefix + (figure if self.digits else "") + self.suffix
        if self.thousands and shift and not (has_power or is_unit(unit)):
            return Unreadable(
                text,
                f"The cell holds {cell_text(value)}, but its format shows it as {figure}. "
                "Format it as General, and give it in the header's unit.",
            )
        if not shift and (word := self._word_for_thousands):
            text = self.prefix + cell_text(value) + self.suffix.replace(word, "", 1)
        return Formatted(_shifted(value, shift), text, unit, has_power, unread)

    def _figure(self, value: float) -> str:
        """Decimals are never rounded away: the stored figure is the better one."""
        text = cell_text(value)
        if text.isdigit() and re.fullmatch("[0-]+", self.digits):
            places = self.digits.count("0")
            text = text.zfill(places)
            extra, last = text[:-places], iter(text[-places:])
            return extra + "".join(next(last) if place == "0" else place for place in self.digits)
        # Before a unit the figure is no name, and `1.500 h` would read as thousands.
        if self.places and "e" not in text and not self.suffix.strip():
            whole, _, decimals = text.partition(".")
            zeros = self.digits.partition(".")[0].count("0")
            return f"{whole.zfill(zeros)}.{decimals.ljust(self.places, '0')}"
        return text


@dataclass(frozen=True)
class NumberFormat:
    sections: tuple[_Section, ...]

    @property
    def only_pads_to(self) -> int:
        """The decimal places, if adding zeros up to them is all that the format does."""
        first, *others = self.sections
        return 0 if others or first.changes_figure else first.places

    def show(self, value: float) -> float | Formatted | Unreadable:
        section = next((it for it in self.sections if it.holds_for(value)), None)
        return section.show(value) if section else value


def parse_format(code: str) -> NumberFormat | None:
    """None for a date, and for a format that shows a number as it is stored."""
    texts = [text for text in _SECTION.findall(code[:_LONGEST_CODE]) if text] or [""]
    first = _section(texts[0])
    if first is None:
        return None
    # Without conditions, the other sections only dress up negative numbers and zero.
    others = filter(None, map(_section, texts[1:3] if first.condition else ()))
    sections = (first, *others)
    is_telling = any(section.changes_figure or section.places for section in sections)
    return NumberFormat(sections) if is_telling else None


def _section(code: str) -> _Section | None:
    prefix = digits = suffix = currency = ""
    percent, condition = False, None
    for token in _TOKEN.finditer(code):
        if token["bare"] in _DATE_LETTERS:
            return None
        if token["comparison"]:
            condition = (token["comparison"], float(token["bound"]))
        percent |= token["bare"] == "%"
        currency = token["currency"] or currency
        literal = token["literal"] or ""
        text = literal[1:] if literal.startswith("\\") else literal.strip('"')
        text = text or token["currency"] or token["bare"] or ""
        if digits:
            suffix += text or token["digits"] or ""
        else:
            prefix, digits = prefix + text, (token["digits"] or "").replace("\\", "")
    return _Section(prefix, digits, suffix, percent, currency, condition)


def _is_currency(text: str) -> bool:
    has_sign = 0 < len(text) <= 3 and unicodedata.category(text[-1]) == "Sc"
    is_in_thousands = text[:-1] in ("k", "K", "T", "M")
    return (has_sign and not is_in_thousands) or bool(_CURRENCY_CODE.fullmatch(text))


def _shifted(value: float, power: int) -> float:
    return float(f"{value * 10.0 ** min(power, 300):.15g}") if power else value
