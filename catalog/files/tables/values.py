"""Read a column of quantities or of text. Each different cell is looked at once."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from pydantic_core import from_json

from catalog.files.cells import (
    DASHES,
    NOT_PUBLISHED,
    Cell,
    Cells,
    Date,
    Formatted,
    Unreadable,
    cell_text,
)
from catalog.files.findings import Findings
from catalog.files.tables.columns import Column
from catalog.files.tables.decimals import Decimals
from selector.errors import quoted
from selector.quantities.fields import LONGEST_NAME, LONGEST_NOTE, storable
from selector.quantities.numerals import plain_text
from selector.quantities.units import Quantity

Numbers: TypeAlias = NDArray[np.float64]

_SPREADSHEET_ERROR = re.compile(
    r"#(?:N/A|NV|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|WERT|BEZUG|ZAHL)!|NAME\?|#{3,})"
)
_MONTH = "(?:Jan|Feb|Mar|Mär|Mrz|Apr|May|Mai|Jun|Jul|Aug|Sep|Oct|Okt|Nov|Dec|Dez)"
_DAY = r"(?:0?[1-9]|[12]\d|3[01])"
_YEAR = r"(?:19|20)\d\d"
# How spreadsheets write back a name such as 1-2 or 12E345, once they have taken it for a value.
_CONVERTED_NAME = re.compile(
    rf"{_DAY}(?:-|\. ?){_MONTH}(?:[- ]\d\d(?:\d\d)?)?|{_MONTH}[- ]\d\d|\d\d?月\d\d?日"
    rf"|(?:{_YEAR}([-/]){_DAY}\1{_DAY}|{_DAY}([./]){_DAY}\2{_YEAR})(?: 0?0:00(?::00)?)?"
    r"|\d(?:[.,]\d+)?E\+\d\d"
)
_DITTO = re.compile('["〃″]|同上|同左|←|↑')
_NOT_LITERAL = re.compile(
    "|".join(p.pattern for p in (_CONVERTED_NAME, NOT_PUBLISHED, _SPREADSHEET_ERROR, _DITTO))
)
_NOT_LITERAL_LINE = re.compile(rf"\n'*(?:{_NOT_LITERAL.pattern})(?=\n)")
_OWN_POWER = re.compile(r"[x×X*·] ?10|10 ?\^")
_TEXT_MEND = "Format the column as text and type it again"


class NoUnitError(ValueError):
    """A bare number in a column whose header has no unit."""


def read_cells(column: Column, parse: Callable[[Cell], object], findings: Findings) -> Cells:
    """`parse` of each cell. An empty cell gives None, and a ValueError gives None and a fault."""
    cells, codes = column.distinct
    values = np.full(len(cells), None, dtype=object)
    problems = {}
    for index, cell in enumerate(cells):
        try:
            values[index] = None if cell == "" else parse(cell)
        except ValueError as error:
            problems[index] = str(error)
    _report(column, problems, findings)
    return values[codes]


def _report(column: Column, problems: Mapping[int, str], findings: Findings) -> None:
    if problems:
        codes = column.distinct[1]
        findings.faults.add_each(
            np.flatnonzero(np.isin(codes, list(problems))).tolist(),
            lambda record: column.fault(problems[int(codes[record])], record),
        )


def read_texts(
    column: Column,
    findings: Findings,
    *,
    prose: bool = False,
    required: bool = False,
    normalise: Callable[[str], str] = str,
) -> Cells:
    """Trimmed text, or None for an empty cell, a dash or n/a.

    A name that a spreadsheet turned into a date is a fault; `prose` may be a date, and longer.
    In a `required` column n/a is a name like any other. `normalise` may raise ValueError.
    """
    if normalise is str and column.grid.delimiter is not None:
        # Equal texts become one object, which is quicker to look up and compare from here on.
        cells = column.cells.tolist()
        distinct: dict[str, str | None] = {"": None}
        shared = np.fromiter(map(distinct.setdefault, cells, cells), object, len(cells))
        if _are_plain(list(distinct), LONGEST_NOTE if prose else LONGEST_NAME):
            return shared
    is_untyped = column.grid.delimiter is not None
    absent = DASHES if required else NOT_PUBLISHED

    def parse(cell: Cell) -> str | None:
        text = _text_of(cell, prose)
        if _NOT_LITERAL.fullmatch(text.lstrip("'")):
            if absent.fullmatch(text):
                return None
            text = _literal_text(text, may_be_converted=is_untyped and not prose)
        return normalise(checked_text(text, prose))

    return read_cells(column, parse, findings)


def _are_plain(texts: list[str], longest: int) -> bool:
    """Whether every text may stand as it is. Searching all at once is ten times as fast."""
    lines = "\n" + "\n".join(texts) + "\n"
    return (
        "".join(texts).isprintable()
        and max(map(len, texts)) <= longest
        and " \n" not in lines
        and "\n " not in lines
        and not _NOT_LITERAL_LINE.search(lines)
    )


def checked_text(text: str, prose: bool) -> str:
    longest = LONGEST_NOTE if prose else LONGEST_NAME
    if len(text) > longest:
        raise ValueError(f"This has {len(text)} characters. Shorten it to {longest}.")
    return storable(text)


def as_literal(text: str) -> str:
    """Mark text that `read_texts` would take for something else, such as `-` or `1-Feb`."""
    return "'" + text if _NOT_LITERAL.fullmatch(text.lstrip("'")) else text


def _text_of(cell: Cell, prose: bool) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, Unreadable):
        raise ValueError(cell.problem)
    if isinstance(cell, Date) and not prose:
        raise ValueError(f"The spreadsheet turned this into a date. {_TEXT_MEND}.")
    if isinstance(cell, float) and abs(cell) >= 1e15:
        raise ValueError(f"The spreadsheet turned this into a rounded number. {_TEXT_MEND}.")
    return cell_text(cell).strip()


def _literal_text(text: str, may_be_converted: bool) -> str:
    keep = f"If it is meant as it stands, write '{text}"
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise ValueError(f"This is a spreadsheet's error. Mend its formula. {keep}")
    if _DITTO.fullmatch(text):
        raise ValueError(f"Write the text that this ditto mark stands for. {keep}")
    if may_be_converted and _CONVERTED_NAME.fullmatch(text):
        raise ValueError(
            f"A spreadsheet seems to have turned this into a date or a number. {_TEXT_MEND}. {keep}"
        )
    return text.removeprefix("'")


@dataclass(frozen=True)
class Measure:
    """How a column's cells become SI values: by the `unit` and `power` of ten in its header."""

    quantity: Quantity
    decimals: Decimals
    unit: str = ""
    power: int = 0

    def read(self, cell: Cell) -> float:
        """NaN for what is not given."""
        number, unit = self._split(cell)
        if math.isnan(number):
            return number
        if unit and self.power:
            raise ValueError(
                "The header has a power of ten and this cell has its own unit. Keep one of them."
            )
        if not (unit or self.unit) and self.quantity.unit:
            raise NoUnitError(f"This has no unit. {self.unit_mend}")
        return self.quantity.to_si(number * 10.0**self.power, unit or self.unit)

    def convert(self, bare: Numbers) -> Numbers:
        with np.errstate(over="ignore"):
            return self.quantity.to_si(bare * 10.0**self.power, self.unit)

    @property
    def unit_mend(self) -> str:
        return f"Add one to the header or its mapping, such as [{self.quantity.unit}]."

    def _split(self, cell: Cell) -> tuple[float, str]:
        if isinstance(cell, float):
            return cell, ""
        if isinstance(cell, Formatted):
            return self._split_formatted(cell)
        if isinstance(cell, Date):
            raise ValueError("The spreadsheet turned this into a date. Type the number again.")
        if isinstance(cell, Unreadable):
            raise ValueError(cell.problem)
        text = cell.strip()
        if not text or NOT_PUBLISHED.fullmatch(text):
            return math.nan, ""
        if _SPREADSHEET_ERROR.fullmatch(text):
            raise ValueError("This is a spreadsheet's error. Mend its formula, or empty the cell.")
        return self._split_text(text)

    def _split_formatted(self, cell: Formatted) -> tuple[float, str]:
        if cell.unread:
            raise ValueError(
                f"The cell's format adds {quoted(cell.unread)}, which may change what the number "
                "means. Format it as General, and write one value."
            )
        if cell.has_power and self.power:
            raise ValueError(
                "The header and this cell's format both have a power of ten. Keep one of them."
            )
        return cell.value, cell.unit

    def _split_text(self, text: str) -> tuple[float, str]:
        if not re.search(r"\d|[¼-¾⅐-⅞]|[/⁄∕] ?[₀-₉]", text):
            raise ValueError(f"{quoted(text)} is not a number. Empty the cell if there is none.")
        number, rest = self.decimals.split(text)
        if self.power and not rest and _OWN_POWER.search(plain_text(text)):
            raise ValueError("The header and this cell both have a power of ten. Keep one of them.")
        unit = rest.strip("[]") if rest.startswith("[") else rest
        if rest and not self.quantity.knows(unit) and re.match(r"[^\w/%°\"]+\d*|\d|to\b", rest):
            raise ValueError(
                f"{quoted(text)} is more than one number with a unit. "
                "Write one value, without a range or a footnote mark."
            )
        return number, unit


def read_quantities(column: Column, measure: Measure, findings: Findings) -> Numbers:
    """SI values, with NaN for what is not given or is at fault."""
    takes_bare_numbers = bool(measure.unit or not measure.quantity.unit)
    if takes_bare_numbers and (numbers := _all_plain(column, measure.decimals)) is not None:
        values = measure.convert(numbers)
        if not np.isinf(values).any():
            return values
    cells, codes = column.distinct
    values = np.full(len(cells), np.nan)
    if takes_bare_numbers:
        values = measure.convert(_plain_numbers(cells, measure.decimals))
    problems, without_unit = {}, {}
    for index in np.flatnonzero(np.isnan(values)).tolist():
        try:
            values[index] = measure.read(cells[index])
        except NoUnitError as error:
            without_unit[index] = str(error)
        except ValueError as error:
            problems[index] = str(error)
    for index in np.flatnonzero(np.isinf(values)).tolist():
        values[index], problems[index] = np.nan, "This number is too large."
    if without_unit and np.isnan(values).all():
        findings.faults.add(column.fault(f"This column has no unit. {measure.unit_mend}"))
    else:
        problems |= without_unit
    _report(column, problems, findings)
    return values[codes]


def _all_plain(column: Column, decimals: Decimals) -> Numbers | None:
    """The numbers of a column that has nothing else but empty cells."""
    if column.grid.delimiter is None:
        return None if column.lines.strip("\n") else _all_stored_numbers(column.cells)
    allowed = f"0123456789eE+-\n{decimals.safe_mark}".encode()
    if not column.lines.isascii() or column.lines.encode().translate(None, allowed):
        return None
    listed = "," + column.lines.replace(",", ".").replace("\n", ",") + ","
    # Twice, because the commas around neighbouring empty cells overlap.
    listed = listed.replace(",,", ",NaN,").replace(",,", ",NaN,")
    try:
        # As exact as `float` on each cell, and four times as fast.
        numbers = np.array(from_json(f"[{listed[1:-1]}]"), dtype=float)
    except (ValueError, OverflowError):
        return None
    return numbers if len(numbers) == len(column.cells) else None


def _all_stored_numbers(cells: Cells) -> Numbers | None:
    try:
        return np.where(cells == "", np.nan, cells).astype(float)
    except (TypeError, ValueError):
        return None


def _plain_numbers(cells: list[Cell], decimals: Decimals) -> Numbers:
    """The cells that `float` reads rightly, and NaN for those that need a closer look."""
    fraction = rf"(?:[{decimals.safe_mark}]\d+)?" if decimals.safe_mark else ""
    is_plain = re.compile(rf"-?\d+{fraction}(?:[eE][+-]?\d+)?", re.ASCII).fullmatch

    def number(cell: Cell) -> float:
        if isinstance(cell, float):
            return cell
        is_number = isinstance(cell, str) and is_plain(cell)
        return float(str(cell).replace(",", ".")) if is_number else math.nan

    return np.fromiter(map(number, cells), float, len(cells))
