"""Write the catalog in its own columns, so that `read_ratings` gives it back exactly."""

import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal

from catalog.datasheets.headers import rating_header
from catalog.datasheets.template import template
from catalog.datasheets.text_columns import PROSE_COLUMNS, TEXT_COLUMNS
from catalog.files import limits
from catalog.files.cells import cell_text
from catalog.files.tables.values import as_literal
from catalog.files.writing import Value, csv_bytes, xlsx_bytes
from catalog.records import MODEL_TEXTS, ModelRecord
from selector.products.ratings import CURVES, MOST_CURVE_POINTS, RATINGS, ROLES, Rating

__all__ = ["ExportFormat", "export", "template"]

ExportFormat = Literal["csv", "xlsx", "json"]

_Row = dict[str, Any]


def export(records: Iterable[ModelRecord], format: ExportFormat) -> bytes:
    """One row for each model and role. One family's geometry has columns only if it is used."""
    rows = [
        {
            **record["ratings"][role],
            **{name: record.get(name) for name in MODEL_TEXTS},
            "role": role,
        }
        for record in records
        for role in ROLES
        if role in record["ratings"]
    ]
    columns = {name: _texts(rows, name) for name in TEXT_COLUMNS if name not in PROSE_COLUMNS}
    for rating in RATINGS.values():
        columns |= _rating_columns(rating, [row.get(rating.name) for row in rows])
    columns |= {name: _texts(rows, name) for name in PROSE_COLUMNS}
    return _WRITERS[format](list(columns), zip(*columns.values(), strict=True))


def _texts(rows: list[_Row], name: str) -> list[Value]:
    return [as_literal(text) if (text := row.get(name)) else None for row in rows]


def _rating_columns(rating: Rating, values: list[Any]) -> dict[str, list[Value]]:
    if rating.family and all(value is None for value in values):
        return {}
    plain = rating_header(rating)
    curves = (
        [dict(value) if isinstance(value, list) else {} for value in values]
        if rating.is_curve
        else []
    )
    speeds = sorted({speed for curve in curves for speed in curve})
    if not speeds:
        return {plain: values}
    if len(speeds) > _most_point_columns(len(values)):
        return {plain: [_in_one_cell(v) if isinstance(v, list) else v for v in values]}
    columns: dict[str, list[Value]] = {plain: [None if isinstance(v, list) else v for v in values]}
    for speed in speeds:
        columns[rating_header(rating, _unmistakable(speed))] = [
            curve.get(speed) for curve in curves
        ]
    return columns


def _most_point_columns(rows: int) -> int:
    """For one curve: as many as keep the file within what can be read again."""
    spare = limits.MOST_CELLS // (rows + 1) - len(TEXT_COLUMNS) - len(RATINGS)
    return min(MOST_CURVE_POINTS, spare // len(CURVES))


def _in_one_cell(curve: list[list[float]]) -> str:
    return "; ".join(f"{_unmistakable(value)} @ {_unmistakable(rpm)} rpm" for rpm, value in curve)


def _unmistakable(number: float) -> str:
    """1.125 as 1.1250, which no reader takes for a thousand and more."""
    text = cell_text(float(number))
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


def _json_bytes(header: list[str], rows: Iterable[Sequence[Value]]) -> bytes:
    lines = (json.dumps(dict(zip(header, row, strict=True)), ensure_ascii=False) for row in rows)
    return ("[\n" + ",\n".join(lines) + "\n]\n").encode()


_WRITERS: dict[str, Callable[[list[str], Iterable[Sequence[Value]]], bytes]] = {
    "csv": csv_bytes,
    "xlsx": lambda header, rows: xlsx_bytes({"Ratings": (header, rows)}),
    "json": _json_bytes,
}
