"""Take a header apart: `Inertia J (rotor) [×10⁻⁴ kg·m²] *1` has a name, a remark and a unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

from selector.quantities.numerals import plain_text
from selector.quantities.units import is_unit

LONGEST_HEADER = 200

_OTHER_BRACKETS = str.maketrans("【】〔〕{}", "[][][]")
# Chinese sheets put the sign of a limit with the unit: `≤s`.
_PADDING = " ,;*·≤≥≦≧"
_FOOTNOTE_MARK = re.compile(r"(?:[*※†‡]+ ?\d{0,2}|[ ^]\d\))(?= *(?:$|\())")
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_POWER = re.compile(
    r"""(?:(?:[×*·]|(?<![a-wyz])x)\ ?|(?<![\w.,^-]))
    (?:10\ ?(?:\^|\*\*)\ ?(?:\((?P<inside>[+-]?\d{1,2})\)|(?P<power>[+-]?\d{1,2}))
      |10(?P<flattened>-\d{1,2})(?![\d.,])
      |1e(?P<exponent>[+-]?\d{1,2})
    )(?!\d)
    |(?:[×*]|(?<![a-wyz])x)\ ?
      (?:1,?(?P<zeros>0{3}(?:,?0{3})*|00?)|0[.,](?P<small>0*1))(?![\d.,])""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_FLATTENED_POWER = re.compile(
    r"(?:[×*]|(?<![a-z])x) ?10([1-9])(?![\d.,])|(?<=[\[(])10([1-9])(?= ?[^\W\d])"
)
_FOLDED_LETTERS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ー": None, "^": None})


@dataclass(frozen=True)
class Header:
    """What stands in brackets is among `units` if any quantity knows it, else among `remarks`.

    `power` is the exponent of a power of ten that multiplies the column. `lost_power` is that
    of one like ×106, whose superscript was lost in copying.
    """

    name: str
    units: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    power: int = 0
    lost_power: int = 0


@lru_cache(maxsize=4096)
def split_header(text: str) -> Header:
    """
    >>> header = split_header("Inertia (rotor) [×10⁻⁴ kg·m²]")
    >>> header.name, header.remarks, header.units, header.power
    ('Inertia', ('rotor',), ('kg·m^2',), -4)
    """
    plain = plain_text(text[:LONGEST_HEADER]).translate(_OTHER_BRACKETS).replace(".-", "-")
    powers = {_exponent(found) for found in _POWER.finditer(plain)}
    if len(powers) == 1:
        plain = _POWER.sub(" ", plain)
    lost = _FLATTENED_POWER.search(plain)
    plain = _FLATTENED_POWER.sub(" ", plain)
    bracketed = [(square or round_).strip(_PADDING) for square, round_ in _BRACKETS.findall(plain)]
    bracketed = [re.sub("^in (?=.)", "", it) if not is_unit(it) else it for it in bracketed]
    return Header(
        " ".join(_FOOTNOTE_MARK.sub(" ", _BRACKETS.sub("()", plain)).replace("()", " ").split()),
        tuple(filter(is_unit, bracketed)),
        tuple(it for it in bracketed if not is_unit(it) and re.search(r"[^\W\d]|\d\d", it)),
        powers.pop() if len(powers) == 1 else 0,
        int(lost[1] or lost[2]) if lost else 0,
    )


def _exponent(power: re.Match[str]) -> int:
    if power["zeros"]:
        return power["zeros"].count("0")
    if power["small"]:
        return -len(power["small"])
    return int(power["inside"] or power["power"] or power["flattened"] or power["exponent"])


def is_unit_label(text: str) -> bool:
    """Whether a cell holds only a unit, perhaps in brackets or with a power of ten."""
    header = split_header(text if text.strip()[:1] in "[(（［" else f"[{text}]")
    return bool(header.units or header.power) and not (header.name or header.remarks)


def name_words(text: str) -> list[str]:
    """The words of a name, without letter case, punctuation or umlauts."""
    return re.findall(r"[^\W_]+", plain_text(text).casefold().translate(_FOLDED_LETTERS))


def name_key(text: str) -> str:
    """The same key for `Pull-in time`, `PULL IN TIME` and `pull_in_time`."""
    return "".join(name_words(text))
