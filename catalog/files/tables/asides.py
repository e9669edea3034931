"""Titles, footnotes and group names are not read, so they must not change what the figures mean."""

import re
from collections.abc import Iterable

from catalog.files.findings import Findings
from catalog.files.tables.columns import Aside, Table
from catalog.files.tables.headers import split_header
from selector.errors import quoted
from selector.quantities.numerals import plain_text
from selector.quantities.units import is_unit

_LONGEST_ASIDE = 1000
_POWER = r"(?:10\ ?(?:\^|\*\*)\ ?\(?[+-]?\d{1,2}\)?|1[eE][+-]?\d{1,2})"
_FACTOR = rf"(?:{_POWER}|10-\d\d?|10[1-9]|1[,.' ]?000(?:[,.' ]?000)*|100?|0[.,]0*1)(?![.,]?\d)"
# After a digit, as in `2×10^6 cycles` or `200 x 100 mm`, the factor belongs to that number.
_MULTIPLIER = re.compile(
    rf"""(?<![\d.])(?<!\d\ )(?:×|(?<![A-Za-z])x|(?<=.)\*(?=10\^))\ ?{_FACTOR}
    |(?:^|[\[(:=]|\b(?i:in|units?\ of)\b)\ ?(?:{_POWER}|10-\d(?=\ ?[kg]\S*m))
    |\b(?i:in|units?\ of)\ (?:1[,.' ]?000|1/10+)(?![.,]?\d)
    |(?i:\b(?:multipl(?:y|ied)|divided?)\b[^.]{{0,60}}\b(?:by|with))\ {_FACTOR}
    |(?i:\b(?:mal|durch|times|factor|Faktor):?)\ {_FACTOR}
    |(?i:\bmit\ {_FACTOR}\ (?:zu\ )?multipli)
    |(?i:\b(?:in|of)\ (?:thousand(?:th)?s?|millions?|hundreds|tausend|tsd|mio|millionen)\b)
    |単位\ ?:?\ ?(?:千|万|百万)(?!円)|10+倍""",
    re.VERBOSE,
)
_MAY_SCALE = re.compile(
    rf"(?<![×x*·])(?<![×x*·] )(?<![\w.]){_POWER}|\b(?i:per|pro|je) 10+\b|\b(?i:GD) ?\^?2"
)
_STATED_UNIT = re.compile(
    r"(?:(?i:\b(?:in|units?|einheit(?:en)?)\b)|単位|[\[(:=]) ?:? ?"
    r"(?=([^\s,;()\[\]]+)( [^\s,;()\[\]]+)?)"
)
_MEND = "Write it in the header of each column that it holds for, and delete it here."


def check_asides(table: Table, findings: Findings, mapped: Iterable[str] = ()) -> None:
    """`mapped` are headers that the caller gave in place of the file's own."""
    texts = {aside.text for aside in table.asides}
    headers = [
        split_header(it.header) for it in table.columns if it.name and it.header not in texts
    ]
    headers += map(split_header, mapped)
    powers = {header.power for header in headers} - {0}
    units = {_unit_key(unit) for header in headers for unit in header.units}
    for aside in table.asides if headers and len(table) else ():
        text = plain_text(aside.text[:_LONGEST_ASIDE])
        multiplier = _MULTIPLIER.search(text)
        if multiplier and split_header(text[multiplier.start() :]).power not in powers:
            message = (
                f"{quoted(aside.text)} seems to scale the figures, but only a column's own header "
                "can. Write the factor there, like [×10^-4 kg*m^2], and delete it here."
            )
            findings.faults.add(table.aside_fault(aside, "file", message))
        elif multiplier or _MAY_SCALE.search(text) or _stated_units(aside, text) - units:
            message = f"{quoted(aside.text)} names a unit or factor that was not applied. {_MEND}"
            findings.warnings.add(table.aside_fault(aside, "file", message))


def _stated_units(aside: Aside, text: str) -> set[str]:
    """A lone capital is more often a size or a series, and `in` more often a word."""
    stated = [_longest_unit((one + two, one)) for one, two in _STATED_UNIT.findall(text)]
    if aside.is_group and len(last := text.rpartition(" ")[2]) > 1:
        stated.append(_longest_unit((text, last)))
    return {_unit_key(unit) for unit in stated if not re.fullmatch("[A-IK-UX-Z]?|in", unit)}


def _longest_unit(texts: Iterable[str]) -> str:
    return next((text for text in (it.rstrip(".") for it in texts) if is_unit(text)), "")


def _unit_key(unit: str) -> str:
    return re.sub(r"[ *·・.^]", "", unit)
