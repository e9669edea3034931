"""What an ODS style does to a cell's text and number."""

from dataclasses import dataclass
from typing import Any

from catalog.files import limits
from catalog.files.formats.number_formats import NumberFormat, parse_format
from catalog.files.formats.scripts import Font

STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
STYLE_TAGS = frozenset(
    (f"{STYLE}style", *(f"{NUMBER}{kind}-style" for kind in ("number", "percentage", "currency")))
)

_DEEPEST_INHERITANCE = 20
_MOST_DIGITS = 30


@dataclass(frozen=True, slots=True)
class _Style:
    """None is what the style leaves to its parent."""

    parent: str | None
    data_style: str | None
    rise: int | None
    is_struck: bool | None
    is_hidden: bool


class Styles:
    def __init__(self) -> None:
        self._styles: dict[str, _Style] = {}
        self._codes: dict[str, str] = {}
        self._formats: dict[str | None, NumberFormat | None] = {}

    def add(self, element: Any) -> None:
        if len(self._styles) + len(self._codes) >= limits.MOST_STYLES:
            raise limits.too_many_styles()
        name = element.get(f"{STYLE}name", "")
        if element.tag != f"{STYLE}style":
            self._codes[name] = self._code(element)
            return
        given = {key: value for child in element for key, value in child.attrib.items()}
        position = given.get(f"{STYLE}text-position")
        strike = given.get(f"{STYLE}text-line-through-style")
        self._styles[name] = _Style(
            element.get(f"{STYLE}parent-style-name"),
            element.get(f"{STYLE}data-style-name"),
            None if position is None else _rise(position),
            None if strike is None else strike != "none",
            given.get(f"{TABLE}display") == "false",
        )

    def _code(self, element: Any) -> str:
        """A data style as the format code that XLSX would have."""
        sections = []
        for case in element.iterchildren(f"{STYLE}map"):
            condition = case.get(f"{STYLE}condition", "").removeprefix("value()")
            code = self._codes.get(case.get(f"{STYLE}apply-style-name"), "General")
            if condition in (">=0", ">0"):
                return code
            sections.append(f"[{condition.replace('!=', '<>')}]{code}")
        is_percentage = element.tag == f"{NUMBER}percentage-style"
        own = "".join(_token(child, is_percentage) for child in element)
        return ";".join([*sections[:2], own])[:1000]

    def _inherited(self, name: str | None, attribute: str) -> Any:
        for _ in range(_DEEPEST_INHERITANCE):
            if (style := self._styles.get(name or "")) is None:
                break
            if (value := getattr(style, attribute)) is not None:
                return value
            name = style.parent
        return None

    def font(self, name: str | None, outer: Font) -> Font:
        rise, is_struck = self._inherited(name, "rise"), self._inherited(name, "is_struck")
        return Font(
            outer.rise if rise is None else rise,
            outer.is_struck if is_struck is None else is_struck,
        )

    def number_format(self, name: str | None) -> NumberFormat | None:
        if name not in self._formats:
            code = self._codes.get(self._inherited(name, "data_style"))
            self._formats[name] = parse_format(code) if code else None
        return self._formats[name]

    def is_hidden(self, name: str | None) -> bool:
        return bool(self._inherited(name, "is_hidden"))


def _rise(position: str) -> int:
    """From `super 58%` or `-33% 58%`."""
    first = position.strip().partition(" ")[0]
    if first == "sub" or first.startswith("-"):
        return -1
    return int(bool(first.strip("0.%")))


def _token(part: Any, is_percentage: bool) -> str:
    kind, text = str(part.tag).removeprefix(NUMBER), part.text or ""
    if kind == "text":
        return _literal(text).replace("\\%", "%") if is_percentage else _literal(text)
    if kind == "currency-symbol":
        return f"[${text}]"
    if kind != "number":
        return "General" if kind in ("scientific-number", "fraction") else ""

    def count(name: str, default: int = 0) -> int:
        return min(int(part.get(NUMBER + name, default)), _MOST_DIGITS)

    digits = list("0" * count("min-integer-digits") or "#")
    inserts = {int(it.get(f"{NUMBER}position")): it.text or "" for it in part}
    for position, insert in sorted(inserts.items()):
        if 0 < position <= len(digits):
            digits[-position] = _literal(insert) + digits[-position]
    places = count("min-decimal-places", count("decimal-places"))
    thousands = (len(part.get(f"{NUMBER}display-factor", "1").partition(".")[0]) - 1) // 3
    return "".join(digits) + ("." + "0" * places if places else "") + "," * thousands


def _literal(text: str) -> str:
    return "".join("\\" + sign for sign in text)
