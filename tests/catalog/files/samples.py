"""Small files of a fictional maker, and short ways to read them."""

import io
import zipfile
from collections.abc import Callable, Sequence
from typing import Any

import openpyxl
import pytest

from catalog.datasheets.reader import ImportOptions, read_ratings
from catalog.records import FileRows
from selector.errors import Fault, InputError

MAKER = "Fictional Drives"


def read(data: bytes | str, **options: Any) -> FileRows:
    return read_ratings(data, "", ImportOptions(**{"defaults": {"maker": MAKER}, **options}))


def column(data: bytes | str, name: str, **options: Any) -> list[Any]:
    return [row.values[name] for row in read(data, **options).rows]


def values(data: bytes | str, **options: Any) -> list[dict[str, Any]]:
    return [row.values for row in read(data, **options).rows]


def warnings(data: bytes | str, **options: Any) -> str:
    return "\n".join(map(str, read(data, **options).warnings))


def faults(data: bytes | str, **options: Any) -> tuple[Fault, ...]:
    with pytest.raises(InputError) as caught:
        read(data, **options)
    return caught.value.faults


def fault(data: bytes | str, **options: Any) -> Fault:
    [only] = faults(data, **options)
    return only


def workbook(rows: Sequence[Sequence[Any]], edit: Callable[[Any], object] | None = None) -> bytes:
    """Written by openpyxl, with one sheet named Data. `edit` is given that sheet."""
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for row in rows:
        book.active.append(row)
    if edit:
        edit(book.active)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def with_sheet_xml(data: bytes, change: Callable[[bytes], bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, change(part) if name.endswith("sheet1.xml") else part)
    return out.getvalue()
