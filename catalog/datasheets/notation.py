"""What makers write around a figure: a bound, a tolerance, a footnote mark, a flattened power."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from catalog.files.cells import NOT_PUBLISHED, Cell, Unreadable, cell_text
from catalog.files.findings import Findings
from catalog.files.tables.columns import Column
from selector.errors import quoted
from selector.products.ratings import Rating
from selector.quantities import units
from selector.quantities.numerals import plain_text

_MARK = re.compile(
    r"(?:\s*(?:[*＊※†‡]+ ?[\d¹²³⁴-⁹]?\)?|⁽?[¹²³⁴-⁹]⁾"
    r"|[ᵃᵇᶜᵈᵉᶠ]⁾?|[①-⑳]|(?<=\s)\d\)|\(?注\d?\)?))+\s*$"
)
_NUMBERED_NOTE = re.compile(r"\([1-9a-f]\)|\[[1-9a-f]\]")
_AT_LEAST = re.compile(
    r"^(?:[≥≧>]=?|min(?:imum|\.)?|mind\.|at least) ?(?=[\d.])"
    r"|(?<=.) ?(?:\(?(?<![/a-z])min(?:imum|i|\.)?\)?|or (?:more|over|higher|above)|以上)$",
    re.IGNORECASE,
)
_AT_MOST = re.compile(
    r"^(?:[≤≦<]=?|max(?:imum|\.)?|up to|bis) ?(?=[\d.])"
    r"|(?<=.) ?(?:\(?max(?:imum|i|\.)?\)?|or (?:less|under|lower|below)|以下|以内)$",
    re.IGNORECASE,
)
_ABOUT = re.compile(r"^(?:approx\.?|about|ca\.?|circa|env\.?|[約约≈~]) ?(?=[\d.])", re.IGNORECASE)
_TOLERANCE = re.compile(
    r" ?\(?(?:(?:±|\+/-) ?[\d.,]+ ?%?"
    r"|\+ ?\d+ ?%? ?[/,]? ?- ?\d+ ?%|- ?\d+ ?%? ?[/,]? ?\+ ?\d+ ?%)\)?"
)
_LOST_POWER = re.compile(r"(?<=\d) ?[x×X] ?10([1-9]|1[0-2])(?![\d.,^])")
_SEVERAL_CIRCUITS = re.compile(r"[2-8] ?[x×X] ?\d[\d.,]*+(?! ?[*^+-])")
_CURRENT_KIND = re.compile(r"(?<=\d) ?\(?(?:[DA]C|=)\)?$")
_ONE_FIGURE = re.compile(
    r"(?:[DA]C ?|[øØ⌀φΦϕ] ?)?[-+]?[.,]?\d[\d.,' ]*"
    r"(?:[eE][-+]?\d+|[x×X*·] ?10 ?[\d^*()+-]*|\^\S+)?"
    r"(?:(?:-\d\d?)?(?<!\d\d\d)/(?:2|4|8|16|32|64)\b)?(?P<unit>.*)"
)
# The figure of these is itself a limit, so `max.` only repeats the header.
_LIMITS = ("max_", "heat_", "bore_max", "total_work", "work_to_readjust")
_NOMINAL = ("coil_voltage", "coil_power")
_PLAIN = b"0123456789eE+-.,\n"
_SAMPLE = 200


def plain_figures(
    column: Column, rating: Rating, findings: Findings, footnotes: Sequence[str] = ()
) -> Column:
    """The column with only a number and its unit in each cell, where that loses nothing.

    The `(2)` of `2200 (2)` is a mark only if one of the `footnotes` starts with it.
    """
    if column.lines.isascii() and not column.lines.encode().translate(None, _PLAIN):
        return column
    cells, codes = column.distinct
    marks = tuple({found[0] for found in map(_NUMBERED_NOTE.match, footnotes) if found})
    remarks: dict[str, int] = {}
    plain = np.empty(len(cells), dtype=object)
    for index, cell in enumerate(cells):
        plain[index], said = _plain_figure(cell, rating, marks)
        for remark in said:
            remarks.setdefault(remark, index)
    for remark, index in remarks.items():
        message = remark.format(quoted(cell_text(cells[index])), cell_text(plain[index]))
        findings.warnings.add(column.fault(message, int(np.argmax(codes == index))))
    return column if plain.tolist() == cells else replace(column, cells=plain[codes])


def _plain_figure(
    cell: Cell, rating: Rating, marks: tuple[str, ...] = ()
) -> tuple[Cell, list[str]]:
    """With what a warning should say about it."""
    if not isinstance(cell, str) or "@" in cell or len(cell) > 100:
        return cell, []
    if cell.strip() in ("/", "／"):
        return "", []
    said = []
    unmarked = _MARK.sub("", cell[:-3] if cell.endswith(marks) and cell[:-3].strip() else cell)
    if unmarked != cell:
        said.append("{0} has a footnote mark. The footnotes of this column were not applied.")
    text = start = plain_text(unmarked)
    text = _ABOUT.sub("", text).replace(".-", "-")
    if rating.name in _NOMINAL:
        text = _CURRENT_KIND.sub("", _TOLERANCE.sub("", text))
    is_limit = rating.name.startswith(_LIMITS)
    for bound, is_safe in (
        (_AT_LEAST, rating.better == "higher"),
        (_AT_MOST, rating.better == "lower" or is_limit or rating.name == "coil_power"),
    ):
        is_minutes = rating.name == "max_slip_time" and bound is _AT_LEAST
        if is_minutes or not (bare := bound.sub("", text)) or bare == text:
            continue
        if is_safe:
            text = bare
        elif rating.better in ("higher", "lower") and re.search(r"\d", bare):
            problem = (
                f"{quoted(cell)} is a bound on the unsafe side, so the true "
                f"{rating.label.lower()} may be worse. Write the figure that is guaranteed."
            )
            return Unreadable(cell, problem), []
    if rating.quantity is units.TORQUE and _SEVERAL_CIRCUITS.match(text):
        problem = (
            f"{quoted(cell)} may be several brakes in one, or a power of ten that lost its "
            "superscript. Write the torque that can be counted on."
        )
        return Unreadable(cell, problem), []
    if _LOST_POWER.search(text):
        text = _LOST_POWER.sub(r"×10^\1", text)
        said.append("{0} was read as {1}: powers of ten in this column lost their superscripts.")
    return (cell if text == start and not said else text), said


def sampled_figures(column: Column, rating: Rating) -> list[str | None]:
    """For each of the first filled cells, its unit or "". None where it is not one figure."""
    found: list[str | None] = []
    for cell in dict.fromkeys(column.cells[:_SAMPLE].tolist()):
        text = plain_text(cell_text(_plain_figure(cell, rating)[0]))
        if text and not NOT_PUBLISHED.fullmatch(text):
            figure = _ONE_FIGURE.fullmatch(text.partition("@")[0])
            unit = figure["unit"].strip(" []") if figure else None
            found.append(unit if not unit or units.is_unit(unit) else None)
    return found
