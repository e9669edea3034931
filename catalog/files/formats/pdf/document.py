"""A PDF as one grid a table, and its pages as pictures.

Call these through `isolation.isolated`: PDFium serves one thread only, and cannot be interrupted.
"""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from catalog.files import limits
from catalog.files.cells import Grid, bad_file
from catalog.files.formats.isolation import begin_step
from catalog.files.formats.pdf.areas import Area, find_areas
from catalog.files.formats.pdf.content import UNKNOWN, read_content, turned
from catalog.files.formats.pdf.page_breaks import carry_header, lone_rows, runs_on
from catalog.files.formats.pdf.page_ranges import chosen_pages
from catalog.files.formats.pdf.phrases import read_phrases
from catalog.files.formats.pdf.shapes import Box, Drawing, Line, Phrase, around, lines_of
from catalog.files.formats.pdf.table import read_table
from catalog.files.formats.pdf.tight_headers import with_headers_parted
from selector.errors import Fault, quoted

_MOST_LINES_BESIDE = 6
_PICTURE_PIXELS = 1500
_FEWEST_CHARACTERS = 20
_DAMAGED = "The PDF is damaged, or did not arrive whole. Download or save it again."
_LOCKED = "The PDF is encrypted, and needs a password. Save a copy without one."
_RECOGNISED = (
    "This page is a scan, whose text a program has recognised. Such text often has wrong digits: "
    "compare every figure with the page."
)


@contextmanager
def _opened(data: bytes) -> Iterator[Any]:
    try:
        with pdfium.PdfDocument(data) as document:
            yield document
    except pdfium.PdfiumError as error:
        is_locked = getattr(error, "err_code", 0) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise bad_file(_LOCKED if is_locked else _DAMAGED) from None


def read_pdf(data: bytes, pages: str | None, budget: limits.Budget) -> list[Grid]:
    grids: list[Grid] = []
    scans = []
    strays: dict[int, str] = {}
    # PDFium mends a file that is cut short, and the rest of its last page is then missing.
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-4096:]:
        raise bad_file(_DAMAGED)
    with _opened(data) as document:
        numbers = chosen_pages(pages, len(document))
        has_text = False
        for number in numbers:
            begin_step(f"Page {number}", limits.MOST_PAGE_SECONDS)
            page = document[number - 1]
            found = _read_page(page, number, grids[-1] if grids else None)
            has_text |= found is not None
            scans += [number] if found is None and _has_picture(page) else []
            page.close()
            tables, rows = found or ([], [])
            grids += tables
            strays |= {number: rows[0]} if rows else {}
            budget.check_extent(0, 0, sum(grid.cells.size for grid in grids))
    if not grids:
        raise bad_file(_why_nothing(pages is not None, has_text, scans))
    messages = []
    if scans:
        messages.append(f"{_listed(scans)} only a picture, such as a scan, and no text to read.")
    if strays:
        messages.append(
            f"{_listed(list(strays))} rows of figures that fit no table and were not read, such as "
            f"{quoted(strays[min(strays)])}. If they are wanted, paste them under their header."
        )
    for grid in grids:
        grid.warnings += [Fault("file", message) for message in messages]
    return grids


def _listed(pages: list[int]) -> str:
    numbers = ", ".join(map(str, pages[:20])) + (" and more" if pages[20:] else "")
    return f"Pages {numbers} have" if pages[1:] else f"Page {numbers} has"


def _why_nothing(is_chosen: bool, has_text: bool, scans: list[int]) -> str:
    where = "the chosen pages" if is_chosen else "the PDF"
    if not has_text:
        return (
            f"There is no text to read in {where}: it is a scan or a picture, or its fonts do not "
            "name their characters. Ask the maker for a PDF with text, or type the table."
        )
    scanned = f" {_listed(scans)} only a picture, such as a scan." if scans else ""
    return (
        f"No table was found in {where}.{scanned} A table that is a picture cannot be read. "
        "If you can select its text, copy and paste it."
    )


def _has_picture(page: Any) -> bool:
    return next(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]), None) is not None


def _read_page(page: Any, number: int, last: Grid | None) -> tuple[list[Grid], list[str]] | None:
    """The tables, and the rows of figures that are in none. None for a page without text.

    `last` is the table before, which may run on here.
    """
    content = read_content(page, number)
    text = "".join(piece.text for piece in content.pieces)
    if 2 * text.count(UNKNOWN) >= len(text):
        return None
    phrases, drawing = read_phrases(content)
    phrases = with_headers_parted(phrases)
    tables = [(it, grid) for it in find_areas(phrases, drawing) if (grid := read_table(it))]
    taken = {phrase for area, _ in tables for phrase in area.phrases}
    free = [it for it in phrases if it not in taken and not it.is_turned]
    top = min((area.box.top for area, _ in tables), default=math.inf)
    strays: list[str] = []
    if last and last.page == number - 1:
        for own, row in lone_rows(last, [it for it in free if it.y < top]):
            box = around(it.box for it in own)
            row.page, row.box = number, _shares(page, box, content.angle)
            if not strays and runs_on(last, row):
                tables.insert(0, (Area(own, box, Drawing()), row))
                free = [it for it in free if it not in own]
                break
            strays.append(" ".join(it.text for it in lines_of(own)))
    strays += [it.text for it in lines_of(free) if _is_record(it)]
    if not tables and not strays and len(text) < _FEWEST_CHARACTERS:
        return None
    boxes = [area.box for area, _ in tables]
    for count, (area, grid) in enumerate(tables, 1):
        grid.page, grid.box = number, _shares(page, area.box, content.angle)
        grid.sheet = f"page {number}" + (f", table {count}" if len(tables) > 1 else "")
        grid.above = _beside(area.box, free, boxes, -1)[::-1]
        grid.below += _beside(area.box, free, boxes, 1)
        doubts = [*grid.warnings, *[Fault("file", _RECOGNISED)] * content.is_mostly_hidden]
        grid.warnings = [replace(it, sheet=grid.sheet) for it in doubts]
    if last and tables:
        carry_header(last, tables[0][1])
    return [grid for _, grid in tables], strays


def _is_record(line: Line) -> bool:
    """A name and its figures. The scale of a chart and the measures of a drawing have no name."""
    name, *others = line.phrases
    figures = sum(it.is_value for it in others)
    is_name = not name.is_value and len(name.text) > 2
    return is_name and figures >= max(2, 0.6 * len(others))


def _beside(box: Box, free: list[Phrase], tables: list[Box], side: int) -> tuple[str, ...]:
    """The lines over or under a table, from the nearest to a wide gap or to the next table."""

    def distance(y: float) -> float:
        return y - box.bottom if side > 0 else box.top - y

    def is_level(other: Box) -> bool:
        return other.left < box.right and other.right > box.left - 20

    others = (distance(it.top if side > 0 else it.bottom) for it in tables if is_level(it))
    limit = min((it for it in others if it > 0), default=math.inf)
    lines = lines_of(it for it in free if is_level(it.box) and 0 < distance(it.y) < limit)[::side]
    places = [0.0, *(distance(line.y) for line in lines), limit]
    gaps = [far - near for near, far in pairwise(places)]
    wide = [at for at, line in enumerate(lines) if gaps[at] > 3.5 * line.size]
    # Between two tables, a line at equal distances is the lower one's title.
    cut = [at for at, gap in enumerate(gaps) if gap >= 0.7 * max(gaps)][0 if side > 0 else -1]
    count = min([*wide, cut, _MOST_LINES_BESIDE])
    return tuple(line.text for line in lines[:count])


def _shares(page: Any, box: Box, angle: int) -> tuple[float, float, float, float]:
    """A box on the page as it is shown."""
    scale = 10_000
    converter = pdfium.PdfPosConv(page, (0, 0, scale, scale, 0))
    corners = [converter.to_bitmap(*turned(x, y, angle)) for x, y in (box[:2], box[2:])]
    left, top, right, bottom = around(Box(x, y, x, y) for x, y in corners)
    return left / scale, top / scale, right / scale, bottom / scale


def page_pictures(data: bytes, numbers: list[int]) -> dict[int, bytes]:
    """Each page as a JPEG."""
    pictures = {}
    with _opened(data) as document:
        for number in numbers:
            begin_step(f"Page {number}", limits.MOST_PAGE_SECONDS)
            page, out = document[number - 1], io.BytesIO()
            picture = page.render(scale=_PICTURE_PIXELS / max(page.get_size())).to_pil()
            picture.save(out, "JPEG", quality=70)
            pictures[number] = out.getvalue()
            page.close()
    return pictures
