"""Write the catalog in its own columns, so that `read_ratings` gives it back exactly."""

import io
import json
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from operator import methodcaller
from typing import IO, Any, Literal

from catalog.datasheets.headers import rating_header
from catalog.datasheets.template import template
from catalog.datasheets.text_columns import PROSE_COLUMNS, TEXT_COLUMNS
from catalog.files import limits
from catalog.files.cells import cell_text
from catalog.files.tables.values import as_literal
from catalog.files.writing import Rows, Value, csv_bytes, xlsx_bytes
from catalog.records import MODEL_TEXTS, ModelRecord
from selector.products.ratings import CURVES, MOST_CURVE_POINTS, RATINGS, ROLES, Rating

__all__ = ["ExportFormat", "export", "template", "write_export"]

ExportFormat = Literal["csv", "xlsx", "json"]

_Row = dict[str, Any]
_Cell = Callable[[_Row], Value]

_ROWS_AT_ONCE = 1000


def export(records: Iterable[ModelRecord], format: ExportFormat) -> bytes:
    """One row for each model and role. One family's geometry has columns only if it is used."""
    listed, file = list(records), io.BytesIO()
    write_export(lambda: listed, format, file)
    return file.getvalue()


def write_export(
    records: Callable[[], Iterable[ModelRecord]], format: ExportFormat, file: IO[bytes]
) -> None:
    """As `export`, with one row in memory at a time. The records are asked for twice."""
    columns = _columns(_rows(records()))
    cells = list(columns.values())
    rows = ([cell(row) for cell in cells] for row in _rows(records()))
    _WRITERS[format](file, list(columns), rows)


def _rows(records: Iterable[ModelRecord]) -> Iterator[_Row]:
    for record in records:
        texts = {name: record.get(name) for name in MODEL_TEXTS}
        for role in ROLES:
            if role in record["ratings"]:
                yield {**record["ratings"][role], **texts, "role": role}


def _columns(rows: Iterable[_Row]) -> dict[str, _Cell]:
    count, used = 0, set[str]()
    speeds: dict[str, set[float]] = {name: set() for name in CURVES}
    for row in rows:
        count += 1
        used.update(row)
        for name, seen in speeds.items():
            if isinstance(curve := row.get(name), list) and len(seen) <= MOST_CURVE_POINTS:
                seen.update(speed for speed, _ in curve)
    columns: dict[str, _Cell] = {
        name: partial(_text, name) for name in TEXT_COLUMNS if name not in PROSE_COLUMNS
    }
    for name, rating in RATINGS.items():
        if name in used or not rating.family:
            columns |= _rating_columns(rating, sorted(speeds.get(name, ())), count)
    return columns | {name: partial(_text, name) for name in PROSE_COLUMNS}


def _text(name: str, row: _Row) -> Value:
    return as_literal(text) if (text := row.get(name)) else None


def _rating_columns(rating: Rating, speeds: list[float], rows: int) -> dict[str, _Cell]:
    name, plain = rating.name, rating_header(rating)

    def whole(row: _Row) -> Value:
        return _in_one_cell(value) if isinstance(value := row.get(name), list) else value

    def constant(row: _Row) -> Value:
        return None if isinstance(value := row.get(name), list) else value

    def point(speed: float, row: _Row) -> Value:
        return dict(value).get(speed) if isinstance(value := row.get(name), list) else None

    if not speeds:
        return {plain: methodcaller("get", name)}
    if len(speeds) > _most_point_columns(rows):
        return {plain: whole}
    points = {rating_header(rating, _unmistakable(at)): partial(point, at) for at in speeds}
    return {plain: constant, **points}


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


def _write_json(file: IO[bytes], header: list[str], rows: Rows) -> None:
    file.write(b"[\n")
    for number, row in enumerate(rows):
        line = json.dumps(dict(zip(header, row, strict=True)), ensure_ascii=False)
        file.write((",\n" * bool(number) + line).encode())
    file.write(b"\n]\n")


def _write_csv(file: IO[bytes], header: list[str], rows: Rows) -> None:
    file.write(opening := csv_bytes(header, []))
    remaining = iter(rows)
    while lot := list(islice(remaining, _ROWS_AT_ONCE)):
        file.write(csv_bytes(header, lot)[len(opening) :])


def _write_xlsx(file: IO[bytes], header: list[str], rows: Rows) -> None:
    """The rows go through a temporary file, so only the packed workbook is ever in memory."""
    file.write(xlsx_bytes({"Ratings": (header, rows)}))


_WRITERS = {"csv": _write_csv, "xlsx": _write_xlsx, "json": _write_json}
