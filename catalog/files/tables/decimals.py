"""Which mark is the decimal one: in `1,500` and `1.500` only the numbers around can tell."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from catalog.files.findings import Findings
from catalog.files.tables.columns import Column, Table
from selector.errors import Fault, quoted
from selector.quantities.numerals import (
    AmbiguousNumberError,
    DecimalMark,
    decimal_mark_shown,
    plain_text,
    split_number,
)

_MARKS: dict[DecimalMark, str] = {".": ".．", ",": ",，"}
_GERMAN_HEADER = re.compile(
    r"[äöüß]|moment\b(?! of)|drehzahl|gewicht|\bmasse\b|zeit\b|\btyp\b|modell\b|preis|leistung",
    re.IGNORECASE,
)
_TWO_READINGS = re.compile(r"(?<![\d.,])([1-9]\d{0,2})([.,])(\d{3})(?![\d.,]|[eE][-+]?\d)")
# What may stand before the number in a voltage or a diameter.
_PREFIX = re.compile(r"^(?:[DA]C|[øØ⌀φΦϕ]) ?(?=[\d.])")
_TEN_WITH_MARK = re.compile(r"10 ?\^([123])(?!\d)")


@dataclass(frozen=True)
class Decimals:
    """`mark` is None where nothing settles it.

    `1,500` is then refused, and so is `1.500` if its three digits start with `doubted`, a pattern.
    A mark that `is_given` by the caller holds even for a number that contradicts it.
    """

    mark: DecimalMark | None = None
    is_given: bool = False
    doubted: str | None = None

    @property
    def safe_mark(self) -> str:
        """The mark that is a decimal mark wherever it stands alone in a number, if one is."""
        return self.mark or ("." if self.doubted is None else "")

    def split(self, text: str) -> tuple[float, str]:
        """The number that a cell starts with, and the text after it."""
        plain = _PREFIX.sub("", plain_text(text))
        if marked := _TEN_WITH_MARK.match(plain):
            raise ValueError(
                f"{quoted(text)} is ambiguous: it could be a power of ten, or 10 with a footnote "
                f"mark. Write 1e{marked[1]} or 10."
            )
        mark = self.mark if self.is_given else decimal_mark_shown(plain) or self.mark
        if mark is None and (found := _TWO_READINGS.match(plain.lstrip("+- "))):
            whole, separator, rest = found.groups()
            if separator == "," or (self.doubted is not None and re.match(self.doubted, rest)):
                raise AmbiguousNumberError(
                    f"{quoted(found[0])} is ambiguous: it could mean {whole}{rest} or "
                    f"{float(f'{whole}.{rest}'):g}. Set the decimal option to '.' or ',', "
                    "or write the number without a thousands separator."
                )
        return split_number(plain, mark)


def settle_decimals(
    tables: Sequence[tuple[Table, Sequence[Column]]],
    given: DecimalMark | None,
    findings: Findings,
    witnesses: Sequence[Column] = (),
) -> list[Decimals]:
    """One answer for each table, from its columns of numbers, or else from the other tables'.

    The last to be asked are the `witnesses`: columns of figures that are not read.
    """
    if given:
        return [Decimals(given, is_given=True)] * len(tables)
    evidence = [_evidence(columns) for _, columns in tables]
    in_file = {mark for marks in evidence for mark in marks} or set(_evidence(witnesses))
    settled = []
    for (table, columns), marks in zip(tables, evidence, strict=True):
        if len(marks) > 1:
            findings.warnings.add(_mixed_marks(marks))
        shown = set(marks) or in_file
        doubted = "" if shown else _doubted_points(table)
        settled.append(
            Decimals(next(iter(shown))) if len(shown) == 1 else Decimals(doubted=doubted)
        )
        if mark := settled[-1].safe_mark:
            findings.warnings.add(*filter(None, (_like_thousands(it, mark) for it in columns)))
    return settled


def _like_thousands(column: Column, mark: str) -> Fault | None:
    """A column of 6,000 and 3,600 among decimal commas was probably copied from elsewhere."""
    if mark not in column.lines or _evidence([column]):
        return None
    found = re.search(rf"(?<![\d.,])([1-9]\d?\d?)[{mark}](\d00)(?![\d.,eE])", column.lines)
    if found is None:
        return None
    return column.fault(
        f"{quoted(found[0])} was read as {float(f'{found[1]}.{found[2]}'):g}, with '{mark}' as the "
        f"decimal mark. If it means {found[1]}{found[2]}, write it so."
    )


def _evidence(columns: Sequence[Column]) -> dict[DecimalMark, tuple[Column, str]]:
    """For each mark, the first cell that proves it."""
    found: dict[DecimalMark, tuple[Column, str]] = {}
    for column in columns:
        for mark, forms in _MARKS.items():
            if mark in found or not any(form in column.lines for form in forms):
                continue
            for text in _distinct_lines_with(forms, column.lines):
                if shown := decimal_mark_shown(text):
                    found.setdefault(shown, (column, text))
                    if shown == mark:
                        break
    return found


def _distinct_lines_with(characters: str, lines: str) -> Iterator[str]:
    seen = set()
    for found in re.finditer(rf"^[^{characters}\n]*+[{characters}].*", lines, re.MULTILINE):
        if found[0] not in seen:
            seen.add(found[0])
            yield found[0]


def _doubted_points(table: Table) -> str | None:
    """Which of the likes of `1.500` could be thousands, in a table that proves no mark."""
    grid = table.grid
    if grid.delimiter == ";" or any(_GERMAN_HEADER.search(c.header) for c in table.columns):
        return ""
    return None if grid.delimiter == "," or grid.keyed else r"\d00"


def _mixed_marks(marks: dict[DecimalMark, tuple[Column, str]]) -> Fault:
    column, with_comma = marks[","]
    message = (
        f"The table has both decimal marks, as in {quoted(marks['.'][1])} and "
        f"{quoted(with_comma)}. Each number was read by its own."
    )
    return column.fault(message)
