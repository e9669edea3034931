"""What print adds to a name: a line break, a footnote mark, or a prefix for several."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from catalog.datasheets.footnotes import footnotes_of, mark_key
from catalog.files.cells import Cell
from catalog.files.findings import Findings
from catalog.files.tables.columns import Column, Table
from selector.errors import quoted

_SIGNS = "*＊※†‡"
_RAISED = "¹²³⁴-⁹ᵃᵇᶜᵈᵉᶠ①-⑳"
_MAY_BE_MARKED = re.compile(rf"[{_SIGNS}{_RAISED}]|[ (（]\d[)）]")
_MARKED = re.compile(
    rf"(.*?[^\s{_SIGNS}/-]) ?([{_SIGNS}]{{1,3}}[\d{_RAISED}]?[)⁾]?|⁽?[{_RAISED}][)⁾]?|[(（]\d[)）])"
    r"|([^(（]*[^\s(（]) (\d[)）])"
)
_SIZE = r"\d[\d.,/]*"
_PREFIXED_SIZE = re.compile(rf"(.*?[^\W\d][ -]*){_SIZE}")
_MOST_SIZES = 200


def plain_names(column: Column, name: str, table: Table, findings: Findings) -> Column:
    """Under the header that an export writes, names stay as they are, so that it reads back."""
    if column.header == name and column.grid.page is None:
        return column
    text = column.lines
    # In delimited text every cell is one of the lines, so counting them is enough.
    if "\r" in text or column.grid.delimiter is None or text.count("\n") >= len(column.cells):
        column = replace(column, cells=np.array(list(map(_unwrapped, column.cells)), dtype=object))
    may_be_marked = ("*" in text or ")" in text or not text.isascii()) and _MAY_BE_MARKED.search(
        text
    )
    return _unmarked(column, table, findings) if may_be_marked else column


def _unwrapped(cell: Cell) -> Cell:
    if not isinstance(cell, str) or len(lines := cell.strip().splitlines()) < 2:
        return cell
    text = "\n".join(filter(None, map(str.strip, lines)))
    return re.sub(r"(?<=\w-)\n", "", text).replace("\n", " ")


def _unmarked(column: Column, table: Table, findings: Findings) -> Column:
    """A mark may be a part of the name, so it is taken off only where a footnote has it too."""
    notes = footnotes_of(table)
    cells, codes = column.distinct
    plain, taken = np.array(cells, dtype=object), set(cells)
    messages = {}
    for index, cell in enumerate(cells):
        if not isinstance(cell, str) or not (found := _MARKED.fullmatch(cell.strip())):
            continue
        bare, mark = filter(None, found.groups())
        if mark_key(mark) in notes and bare not in taken:
            plain[index] = bare
            outcome = f"was read as {quoted(bare)}. Its footnote was not applied."
        else:
            outcome = "may end in a footnote mark, and was kept as it is. If it does, delete that."
        messages[index] = f"{quoted(cell)} {outcome}"
    findings.warnings.add_each(
        np.flatnonzero(np.isin(codes, list(messages))).tolist(),
        lambda record: column.fault(messages[int(codes[record])], record),
    )
    return replace(column, cells=plain[codes])


def check_lone_prefix(column: Column, names: Sequence[str | None], findings: Findings) -> None:
    """A prefix that is printed once for all the sizes stays with the one beside it."""
    if not 2 < len(names) <= _MOST_SIZES:
        return
    odd = [(at, name) for at, name in enumerate(names) if name and not re.fullmatch(_SIZE, name)]
    if 0 < 2 * len(odd) < len(names) and (found := _PREFIXED_SIZE.fullmatch(odd[0][1])):
        message = (
            f"{quoted(found[0])} stands among bare sizes. If {quoted(found[1])} starts all their "
            f"names, give the model pattern {quoted(found[1] + '{size}')}."
        )
        findings.warnings.add(column.fault(message, odd[0][0]))
