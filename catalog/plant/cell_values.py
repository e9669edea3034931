"""Reads a plant's cells as the values of an application's fields."""

import math
import re
from collections.abc import Callable, Iterator
from typing import Any

from pydantic_core import from_json

from catalog.files.cells import NOT_PUBLISHED, Cell, Unreadable, cell_text
from catalog.files.findings import Findings
from catalog.files.tables.columns import Column
from catalog.files.tables.decimals import Decimals
from catalog.files.tables.headers import split_header
from catalog.files.tables.values import Measure, checked_text
from catalog.plant.fields import FIELDS, NAME, recognise
from selector.errors import quoted
from selector.quantities import units
from selector.quantities.numerals import plain_text

_SWITCHES = dict.fromkeys(("true", "yes", "y", "x", "1", "wahr", "ja"), True)
_SWITCHES |= dict.fromkeys(("false", "no", "n", "0", "falsch", "nein"), False)


def values_of(column: Column, decimals: Decimals, findings: Findings) -> list[Any]:
    """For each record its value, None for an empty cell, or the ValueError that it gives."""
    cells, codes = column.distinct
    values = list(_parsed(cells, _parser(column, decimals, findings)))
    return [values[code] for code in codes.tolist()]


def _parsed(cells: list[Cell], parse: Callable[[Cell], Any]) -> Iterator[Any]:
    for cell in cells:
        try:
            if isinstance(cell, Unreadable):
                raise ValueError(cell.problem)
            is_empty = isinstance(cell, str) and (
                not cell.strip() or NOT_PUBLISHED.fullmatch(cell.strip())
            )
            yield None if is_empty else parse(cell)
        except ValueError as error:
            # Its traceback would keep the cell's whole parse alive.
            yield ValueError(str(error))


def _parser(column: Column, decimals: Decimals, findings: Findings) -> Callable[[Cell], Any]:
    header, (recognised, unit) = split_header(column.header), recognise(column.header)
    known = recognised or FIELDS[column.name or NAME]
    # An unknown word in brackets is probably a unit, and must not be passed over.
    remarks = header.remarks if known is FIELDS[known.path] else ()
    unit = " and ".join(dict.fromkeys(header.units or remarks)) or unit
    quantity = known.quantity or units.COUNT
    as_given = FIELDS[known.path].quantity or units.COUNT
    measure = Measure(quantity, decimals, unit or quantity.unit, header.power)
    is_unit_open = not unit and quantity.unit and "_per_" not in known.path

    def amount(cell: Cell) -> float | None:
        is_limit = known.path.startswith("require.") and isinstance(cell, str)
        value = measure.read(str(cell).lstrip("<≤= ") if is_limit else cell)
        if is_unit_open and not re.search(r"[^\d\s.,'eE+-]", cell_text(cell)):
            message = f"It names no unit, so its bare numbers are read in {quantity.unit}."
            findings.warnings.add(column.fault(message))
        if math.isnan(value):
            return None
        return (
            int(value) if known.kind == "count" and value.is_integer() else as_given.from_si(value)
        )

    def period(cell: Cell) -> str:
        number, word = (cell, "") if isinstance(cell, float) else decimals.split(_text(cell))
        if not (word or unit):
            findings.warnings.add(column.fault("It names no unit, so bare numbers are cycles."))
        return f"{number * 10.0**header.power!r} {word or unit}"

    def accuracy(cell: Cell) -> str:
        text = cell if isinstance(cell, float) else re.sub(r"^(±|\+/-|[<≤= ])+", "", _text(cell))
        number, word = (text, "") if isinstance(text, float) else decimals.split(text)
        if not (word or unit):
            message = "It names no unit, so bare numbers are m where the load travels, or degrees."
            findings.warnings.add(column.fault(message))
        return f"{number * 10.0**header.power!r} {word or unit}"

    parsers: dict[str, Callable[[Cell], Any]] = {
        "quantity": amount,
        "count": amount,
        "period": period,
        "accuracy": accuracy,
        "switch": _switch,
        "choice": as_choice,
        "text": _text,
        "names": lambda cell: _names(
            cell, as_choice if known.path == "filter.family" else str.strip
        ),
        "json": _json,
    }
    return parsers[known.kind]


def _text(cell: Cell) -> str:
    return checked_text(cell_text(cell).strip(), prose=True)


def as_choice(cell: Cell) -> str:
    return re.sub(r"[\s/+&-]+", "_", plain_text(_text(cell)).lower())


def _switch(cell: Cell) -> bool:
    if as_choice(cell) not in _SWITCHES:
        raise ValueError(f"Write yes or no, not {quoted(cell_text(cell))}.")
    return _SWITCHES[as_choice(cell)]


def _names(cell: Cell, tidy: Callable[[str], str]) -> list[str]:
    return [tidy(name) for name in re.split(r"[;|\n]|, ", _text(cell)) if name.strip()]


def _json(cell: Cell) -> Any:
    try:
        return from_json(_text(cell))
    except ValueError as error:
        raise ValueError(f"Write this list as JSON: {error}.") from None
