"""Any supported file as grids of cells. The content decides the format, not the name."""

import re

from catalog.files import limits
from catalog.files.cells import Grid, bad_file
from catalog.files.formats.decoding import decode
from catalog.files.formats.delimited import read_delimited
from catalog.files.formats.isolation import isolated
from catalog.files.formats.json_rows import read_json
from catalog.files.formats.workbooks import read_workbook
from selector.errors import Fault, InputError

__all__ = ["Grid", "read_grids"]

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "This is an old XLS workbook, or one with a password. "
    "Save it as XLSX without a password.",
    b"\x1f\x8b": "This file is compressed. Unpack it first.",
}
_PDF_START = re.compile(rb"(?:^|[\r\n]|^\xef\xbb\xbf)%PDF-")
_JSON_START = re.compile(r'\s*+(?:\[\s*+[\[{\]]|\{\s*+["}])')
_MARKUP_START = re.compile(r"\s*+<(?:\?xml|!doctype|html|table)", re.IGNORECASE)
_CODE_FENCE = re.compile(r"\s*+```\w*(.*)```\s*", re.DOTALL)


def read_grids(
    data: bytes | str,
    filename: str = "",
    encoding: str | None = None,
    pages: str | None = None,
    budget: limits.Budget = limits.USUAL,
) -> list[Grid]:
    """Read CSV, TSV, XLSX or JSON from bytes, or pasted text from a string.

    Raises InputError for a file that cannot be read at all, and TooLargeError past a limit.
    """
    if len(data) > limits.MOST_BYTES:
        raise limits.too_large(f"{limits.MOST_BYTES // limits.MEGABYTE} MB")
    if isinstance(data, bytes) and _PDF_START.search(data, 0, 1024):
        return isolated(budget, _read_pdf, data, pages, budget)
    if pages is not None:
        raise InputError(Fault("pages", "Only a PDF has pages to choose from."))
    if isinstance(data, str):
        return _read_text(data, filename)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_workbook(data)
    for signature, message in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise bad_file(message)
    text, warnings = decode(data, encoding)
    grids = _read_text(text, filename)
    for grid in grids:
        grid.warnings += warnings
    return grids


def _read_pdf(data: bytes, pages: str | None, budget: limits.Budget) -> list[Grid]:
    from catalog.files.formats.pdf.document import read_pdf

    return read_pdf(data, pages, budget)


def _read_text(text: str, filename: str) -> list[Grid]:
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if fenced := _CODE_FENCE.fullmatch(text):
        text = fenced[1]
    if not text or text.isspace():
        raise bad_file("The file is empty.")
    if _MARKUP_START.match(text):
        raise bad_file("This is HTML or XML. Open it in a spreadsheet and save it as XLSX or CSV.")
    is_named_json = filename.lower().endswith(".json") and text.lstrip()[0] in '[{/"'
    return read_json(text) if is_named_json or _JSON_START.match(text) else [read_delimited(text)]
