"""The workbook number formats that change what a cell says: `0%`, `000`, `0.0 "kg"`."""

import re
from dataclasses import dataclass

from catalog.files.cells import Formatted, cell_text
from selector.units import is_unit

_BUILT_IN = {"9": "0%", "10": "0.00%"}
_LITERAL = r'(?:"[^"]*"|\\.|[ %])*'
_SIMPLE_FORMAT = re.compile(rf"({_LITERAL})([#0?][#0?,.\\-]*(?<!\\)|General)({_LITERAL})")
_COLOUR_OR_PADDING = re.compile(r"\[[^\]]*\]|[_*].")
_LONGEST_CODE = 255


@dataclass(frozen=True)
class NumberFormat:
    prefix: str
    digits: str
    suffix: str
    percent: bool

    def show(self, value: float) -> Formatted:
        """Decimals are never rounded away: the stored figure is the better one."""
        if self.percent:
            value = float(f"{value * 100:.15g}")
        text = cell_text(value)
        if text.isdigit() and re.fullmatch("[0-]+", self.digits):
            places = self.digits.count("0")
            text = text.zfill(places)
            extra, last = text[:-places], iter(text[-places:])
            text = extra + "".join(next(last) if place == "0" else place for place in self.digits)
        unit = "%" if self.percent else self.suffix.strip()
        return Formatted(value, self.prefix + text + self.suffix, unit if is_unit(unit) else "")


def telling_formats(styles: bytes) -> dict[int, NumberFormat]:
    """By style index, from a workbook's styles part."""
    from lxml import etree

    root = etree.fromstring(styles, etree.XMLParser(resolve_entities=False, recover=True))
    if root is None:
        return {}
    codes = _BUILT_IN | {
        entry.get("numFmtId", ""): entry.get("formatCode", "")
        for entry in root.iterfind("{*}numFmts/{*}numFmt")
    }
    formats = {key: _parse(code[:_LONGEST_CODE]) for key, code in codes.items()}
    return {
        index: number_format
        for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
        if (number_format := formats.get(style.get("numFmtId", "")))
    }


def _parse(code: str) -> NumberFormat | None:
    match = _SIMPLE_FORMAT.fullmatch(_COLOUR_OR_PADDING.sub("", code.split(";")[0]))
    if match is None:
        return None
    prefix, digits, suffix = (re.sub(r'["\\]', "", part) for part in match.groups())
    percent = "%" in re.sub(r'"[^"]*"|\\.', "", match[0])
    if digits.endswith(","):
        # Shown in thousands, so a unit after it is not the unit of the stored number.
        return None
    is_padded = digits.startswith(("00", "0-"))
    is_telling = prefix.strip() or suffix.strip() or is_padded
    return NumberFormat(prefix, digits, suffix, percent) if is_telling else None
