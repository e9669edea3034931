"""Any supported file as grids of cells. The content decides the format, not the name."""

import re

from catalog.files import limits
from catalog.files.cells import Grid, bad_file, cell_text
from catalog.files.formats.archives import damage_refused, open_archive
from catalog.files.formats.decoding import decode, decode_web_page
from catalog.files.formats.delimited import read_delimited
from catalog.files.formats.isolation import isolated
from catalog.files.formats.json_rows import read_json
from catalog.files.formats.web_pages import read_web_page
from catalog.files.formats.workbooks import read_workbook
from catalog.files.limits import Budget
from selector.errors import Fault, InputError

__all__ = ["Grid", "page_pictures", "read_grids"]

_ARCHIVE_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
_XLS_START = b"\xd0\xcf\x11\xe0"
_PDF_START = re.compile(rb"(?:^|[\r\n]|^\xef\xbb\xbf)%PDF-")
_PICTURE = "This is a picture, which has no text to read. Give a PDF with text, or type the table."
_OTHER_FORMATS = {
    b"\x1f\x8b": "This file is compressed. Unpack it first.",
    **dict.fromkeys((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8"), _PICTURE),
}
_JSON_START = re.compile(r'\s*+(?:\[\s*+[\[{\]]|\{\s*+["}])')
# Windows puts a few lines before the HTML on its clipboard.
_MARKUP_START = re.compile(
    r"\s*+(?:<(?:\?xml|!doctype|!--|html|table)|Version:[\d.]+\s+StartHTML"
    r"|<[a-z][\w-]*[\s>/].*?<t(?:able|[dh])[\s>])",
    re.IGNORECASE | re.DOTALL,
)
_CODE_FENCE = re.compile(r"\s*+```\w*(.*)```\s*", re.DOTALL)
# Text of this length cannot fill the memory, so it is not worth a process.
_HARMLESS_TEXT = 200_000


def read_grids(
    data: bytes | str,
    filename: str = "",
    encoding: str | None = None,
    pages: str | None = None,
    budget: Budget = limits.USUAL,
) -> list[Grid]:
    """Read CSV, TSV, XLSX, XLS, ODS, PDF, HTML or JSON from bytes, or pasted text from a string.

    `pages` chooses among those of a PDF, like `9,13-17`.
    Raises InputError for a file that cannot be read at all, and TooLargeError past a limit.
    """
    if len(data) > budget.file_bytes:
        raise limits.too_large(f"{budget.file_bytes // limits.MEGABYTE} MB")
    start = data[:1024] if isinstance(data, bytes) else b""
    is_pdf = bool(_PDF_START.search(start))
    if pages is not None and not is_pdf:
        raise InputError(Fault("pages", "Only a PDF has pages to choose from."))
    is_archive = start.startswith(_ARCHIVE_STARTS)
    is_ods = is_archive and isinstance(data, bytes) and b"content.xml" in data
    may_grow = is_archive or len(data) > _HARMLESS_TEXT
    if is_pdf or is_ods or start.startswith(_XLS_START) or (budget.is_strict and may_grow):
        return isolated(budget, _read, data, filename, encoding, pages, budget)
    return _read(data, filename, encoding, pages, budget)


def page_pictures(pdf: bytes, pages: list[int]) -> dict[int, bytes]:
    """Some pages of a PDF, each as a JPEG."""
    return isolated(limits.USUAL, _pictures, pdf, pages)


def _pictures(pdf: bytes, pages: list[int]) -> dict[int, bytes]:
    from catalog.files.formats.pdf.document import page_pictures

    return page_pictures(pdf, pages)


def _read(
    data: bytes | str, filename: str, encoding: str | None, pages: str | None, budget: Budget
) -> list[Grid]:
    if isinstance(data, str):
        grids = _read_text(data, filename, budget)
    else:
        grids = _read_bytes(data, filename, encoding, pages, budget)
    if budget.is_strict:
        # One long text may stand in many cells, and is copied for each when it is read.
        size = sum(len(cell_text(cell)) for grid in grids for cell in grid.cells.ravel().tolist())
        if size > budget.file_bytes:
            raise limits.too_large(f"{budget.file_bytes} characters in its cells")
    return grids


def _read_bytes(
    data: bytes, filename: str, encoding: str | None, pages: str | None, budget: Budget
) -> list[Grid]:
    if data.startswith(_ARCHIVE_STARTS):
        return _read_archive(data, budget)
    if data.startswith(_XLS_START):
        from catalog.files.formats.xls.sheets import read_xls

        return read_xls(data, budget)
    if _PDF_START.search(data, 0, 1024):
        from catalog.files.formats.pdf.document import read_pdf

        return read_pdf(data, pages, budget)
    for signature, message in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise bad_file(message)
    text, warnings = decode_web_page(data, encoding) or decode(data, encoding)
    grids = _read_text(text, filename, budget)
    for grid in grids:
        grid.warnings += warnings
    return grids


def _read_archive(data: bytes, budget: Budget) -> list[Grid]:
    with damage_refused(), open_archive(data, budget) as archive:
        if {"content.xml", "mimetype"}.isdisjoint(archive.namelist()):
            return read_workbook(archive, budget)
        from catalog.files.formats.ods.sheets import read_ods

        return read_ods(archive, budget)


def _read_text(text: str, filename: str, budget: Budget) -> list[Grid]:
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if fenced := _CODE_FENCE.fullmatch(text):
        text = fenced[1]
    if not text or text.isspace():
        raise bad_file("The file is empty.")
    if _MARKUP_START.match(text):
        return read_web_page(text, budget)
    is_named_json = filename.lower().endswith(".json") and text.lstrip()[0] in '[{/"'
    if is_named_json or _JSON_START.match(text):
        return read_json(text, budget)
    return [read_delimited(text, budget)]
