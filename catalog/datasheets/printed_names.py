"""What print adds to a name: a line break, or a footnote mark."""

import re
import unicodedata
from dataclasses import replace

import numpy as np

from catalog.files.cells import Cell
from catalog.files.findings import Findings
from catalog.files.tables.columns import Column, Table
from selector.errors import quoted

_SIGNS = "*＊※†‡"
_RAISED = "¹²³⁴-⁹ᵃᵇᶜᵈᵉᶠ①-⑳"
_MAY_BE_MARKED = re.compile(f"[{_SIGNS}{_RAISED}]")
_MARKED = re.compile(
    rf"(.*?[^\s{_SIGNS}/-]) ?([{_SIGNS}]{{1,3}}[\d{_RAISED}]?[)⁾]?|⁽?[{_RAISED}][)⁾]?)"
)
_LONGEST_NOTES = 20_000


def plain_names(column: Column, name: str, table: Table, findings: Findings) -> Column:
    """Under the header that an export writes, names stay as they are, so that it reads back."""
    if column.header == name and column.grid.page is None:
        return column
    text = column.lines
    # In delimited text every cell is one of the lines, so counting them is enough.
    if "\r" in text or column.grid.delimiter is None or text.count("\n") >= len(column.cells):
        column = replace(column, cells=np.array(list(map(_unwrapped, column.cells)), dtype=object))
    may_be_marked = "*" in text or (not text.isascii() and _MAY_BE_MARKED.search(text))
    return _unmarked(column, table, findings) if may_be_marked else column


def _unwrapped(cell: Cell) -> Cell:
    if not isinstance(cell, str) or len(lines := cell.strip().splitlines()) < 2:
        return cell
    text = "\n".join(filter(None, map(str.strip, lines)))
    return re.sub(r"(?<=\w-)\n", "", text).replace("\n", " ")


def _unmarked(column: Column, table: Table, findings: Findings) -> Column:
    """A mark may be a part of the name, so it is taken off only where a footnote has it too."""
    notes = _folded("\n".join(it.text for it in table.asides if it.is_below)[:_LONGEST_NOTES])
    cells, codes = column.distinct
    plain, taken = np.array(cells, dtype=object), set(cells)
    messages = {}
    for index, cell in enumerate(cells):
        if not isinstance(cell, str) or not (found := _MARKED.fullmatch(cell.strip())):
            continue
        mark = re.escape(_folded(found[2]).strip("()"))
        has_note = re.search(rf"(?m)(?:^|[.;] )\(?{mark}(?:[ ):.]|(?<![a-z])[^\W\d])", notes)
        if has_note and found[1] not in taken:
            plain[index] = found[1]
            outcome = f"was read as {quoted(found[1])}. Its footnote was not applied."
        else:
            outcome = "may end in a footnote mark, and was kept as it is. If it does, delete that."
        messages[index] = f"{quoted(cell)} {outcome}"
    findings.warnings.add_each(
        np.flatnonzero(np.isin(codes, list(messages))).tolist(),
        lambda record: column.fault(messages[int(codes[record])], record),
    )
    return replace(column, cells=plain[codes])


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text)
