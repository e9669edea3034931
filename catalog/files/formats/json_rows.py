"""JSON as grids: a list of flat objects, alone or under the keys of one object."""

import json
import math
from collections import Counter
from typing import Any

import numpy as np

from catalog.files import limits
from catalog.files.cells import (
    Cell,
    Formatted,
    Grid,
    Unreadable,
    bad_file,
    cell_array,
    cell_text,
    shown,
)
from selector.errors import Fault, TooLargeError, quoted

_SHAPE = 'Give a list of rows, each an object keyed by column header: [{"model": "A-1"}].'


def read_json(text: str, budget: limits.Budget = limits.USUAL) -> list[Grid]:
    document = _parse(text, budget)
    if isinstance(document, list):
        return [_grid(document, None, budget)]
    if not isinstance(document, dict):
        raise bad_file(_SHAPE)
    lists = {key: value for key, value in document.items() if _is_row_list(value)}
    if not lists:
        return [_grid([document], None, budget)]
    if len(lists) > limits.MOST_SHEETS:
        raise limits.too_large(f"{limits.MOST_SHEETS} lists of rows")
    _check_depth([value for key, value in document.items() if key not in lists])
    grids: list[Grid] = []
    for key, rows in lists.items():
        cells_so_far = sum(grid.cells.size for grid in grids)
        grids.append(_grid(rows, shown(key) if len(lists) > 1 else None, budget, cells_so_far))
    if others := [key for key in document if key not in lists]:
        message = f"Only the rows were read, not the keys beside them: {quoted(', '.join(others))}."
        grids[0].warnings.append(Fault("file", message))
    return grids


def _parse(text: str, budget: limits.Budget) -> Any:
    if max(text.count(","), text.count("[") + text.count("{")) > budget.cells:
        raise limits.too_large(f"{budget.cells} cells")
    try:
        return json.loads(
            text,
            object_pairs_hook=_object,
            parse_float=_number,
            parse_int=_number,
            parse_constant=str,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, character {error.colno}"
        raise bad_file(f"This is not valid JSON at {place}: {error.msg}.") from None
    except RecursionError:
        raise _too_deep() from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        for key, count in Counter(key for key, _ in pairs).items():
            if count > 1:
                members[key] = Unreadable("", "This key stands twice in the row. Remove one.")
    return members


def _number(literal: str) -> Cell:
    """Keeps the spelling, which matters where the number is a name: 1.10 is not 1.1."""
    value = float(literal)
    if not math.isfinite(value):
        return literal
    return value if cell_text(value) == literal else Formatted(value, literal)


def _is_row_list(value: Any) -> bool:
    return isinstance(value, list) and (not value or isinstance(value[0], dict))


def _grid(rows: list[Any], sheet: str | None, budget: limits.Budget, cells_so_far: int = 0) -> Grid:
    budget.check_extent(len(rows), 1)
    header: dict[str, Any] = {}
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict):
            _check_depth([row])
            raise bad_file(_SHAPE, number)
        header |= row
    budget.check_extent(len(rows), len(header), cells_so_far)
    cells = [[_cell(row.get(key)) for key in header] for row in rows]
    return Grid(cell_array([list(header), *cells]), np.arange(len(rows) + 1), sheet, keyed=True)


def _cell(value: Any) -> Cell:
    if value is None or (isinstance(value, str) and value.isspace()):
        return ""
    if isinstance(value, bool):
        return Unreadable(str(value).lower(), "Give text or a number, not true or false.")
    if isinstance(value, list | dict):
        _check_depth([value], depth=2)
        return Unreadable("…", "Give text or a number here, not a list or an object.")
    cell: Cell = value
    return cell


def _check_depth(values: list[Any], depth: int = 1) -> None:
    while nested := [value for value in values if isinstance(value, list | dict)]:
        depth += 1
        if depth > limits.DEEPEST_JSON:
            raise _too_deep()
        values = [
            member
            for value in nested
            for member in (value.values() if isinstance(value, dict) else value)
        ]


def _too_deep() -> TooLargeError:
    return limits.too_large(f"{limits.DEEPEST_JSON} levels of nesting", _SHAPE)
