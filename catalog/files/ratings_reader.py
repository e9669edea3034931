"""Read a file of ratings."""

import csv
import io
import re
from typing import Any

from catalog.files.options import ImportOptions
from catalog.files.previews import Preview
from catalog.records import FileRow, FileRows
from selector.ratings import RATINGS, storable_number

__all__ = ["ImportOptions", "Preview", "read_ratings"]

_HEADER = re.compile(r"(\w+)(?: @ (\S+) rpm)?(?: \[(.*)\])?")


def read_ratings(
    data: bytes | str, filename: str = "", options: ImportOptions | None = None
) -> FileRows:
    """Read a clean CSV file in the catalog's own columns."""
    text = data if isinstance(data, str) else data.decode("utf-8-sig")
    header, *lines = csv.reader(io.StringIO(text, newline=""))
    columns = [match.groups() for match in map(_HEADER.fullmatch, header) if match]
    speeds = {
        name: frozenset(float(at) for other, at, _ in columns if other == name and at)
        for name, speed, _ in columns
        if speed
    }
    rows = []
    for number, line in enumerate(lines, 2):
        values: dict[str, Any] = {name: None for name, _, _ in columns}
        for (name, speed, unit), cell in zip(columns, line, strict=True):
            if cell and name in RATINGS:
                quantity = RATINGS[name].quantity
                value = storable_number(quantity.from_si(quantity.to_si(float(cell), unit or "")))
                values[name] = [*(values[name] or []), [float(speed), value]] if speed else value
            elif cell:
                values[name] = cell
        rows.append(FileRow(values, number, curve_speeds=speeds))
    return FileRows(rows)
