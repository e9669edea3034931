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

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from catalog.files import limits
from catalog.files.cells import Grid, Span, bad_file, cell_text
from catalog.files.formats.isolation import begin_step
from catalog.files.formats.pdf.areas import find_areas
from catalog.files.formats.pdf.content import UNKNOWN, read_content, turned
from catalog.files.formats.pdf.page_ranges import chosen_pages
from catalog.files.formats.pdf.phrases import read_phrases
from catalog.files.formats.pdf.shapes import Box, Phrase, around, is_value, lines_of
from catalog.files.formats.pdf.table import read_table
from selector.errors import Fault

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
    # PDFium mends a file that is cut short, and the rest of its last page is then missing.
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-4096:]:
        raise bad_file(_DAMAGED)
    with _opened(data) as document:
        numbers = chosen_pages(pages, len(document))
        has_text = False
        for number in numbers:
            begin_step(f"Page {number}", limits.MOST_PAGE_SECONDS)
            page = document[number - 1]
            found = _read_page(page, number)
            has_text |= found is not None
            scans += [number] if found is None and _has_picture(page) else []
            page.close()
            if found and grids:
                _carry_header(grids[-1], found[0])
            grids += found or []
            budget.check_extent(0, 0, sum(grid.cells.size for grid in grids))
    if not grids:
        raise bad_file(_why_nothing(pages is not None, has_text, scans))
    if scans:
        message = f"{_listed(scans)} only a picture, such as a scan, and no text to read."
        for grid in grids:
            grid.warnings.append(Fault("file", message))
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


def _read_page(page: Any, number: int) -> list[Grid] | None:
    """None for a page without text."""
    content = read_content(page, number)
    text = "".join(piece.text for piece in content.pieces)
    if 2 * text.count(UNKNOWN) >= len(text):
        return None
    phrases, drawing = read_phrases(content)
    tables = [(it, grid) for it in find_areas(phrases, drawing) if (grid := read_table(it))]
    if not tables and len(text) < _FEWEST_CHARACTERS:
        return None
    taken = {phrase for area, _ in tables for phrase in area.phrases}
    free = [it for it in phrases if it not in taken and not it.is_turned]
    boxes = [area.box for area, _ in tables]
    for count, (area, grid) in enumerate(tables, 1):
        grid.page, grid.box = number, _shares(page, area.box, content.angle)
        grid.sheet = f"page {number}" + (f", table {count}" if len(tables) > 1 else "")
        grid.above = _beside(area.box, free, boxes, -1)[::-1]
        grid.below += _beside(area.box, free, boxes, 1)
        doubts = [*grid.warnings, *[Fault("file", _RECOGNISED)] * content.is_mostly_hidden]
        grid.warnings = [replace(it, sheet=grid.sheet) for it in doubts]
    return [grid for _, grid in tables]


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


def _carry_header(last: Grid, grid: Grid) -> None:
    """Give a table that runs on from the page before the header that it has there."""
    if not (last.box and grid.box and last.page):
        return
    is_in_place = (
        grid.page == last.page + 1
        and last.box[3] > 0.8
        and grid.box[1] < 0.2
        and abs(last.box[0] - grid.box[0]) + abs(last.box[2] - grid.box[2]) < 0.06
        and grid.cells.shape[1] == last.cells.shape[1]
    )
    if not is_in_place:
        return
    kinds = [[is_value(cell_text(it)) for it in row] for row in (*last.cells, grid.cells[0])]
    name = grid.cells[0, 0]
    is_new_name = name != "" and (
        is_value(cell_text(name)) or name not in last.cells[:, 0].tolist()
    )
    if not is_new_name or 2 * sum(kinds[-1]) < len(kinds[-1]) or kinds[-1] != kinds[-2]:
        return
    count = max(next(at for at, row in enumerate(kinds) if 2 * sum(row) >= len(row)), 1)
    grid.cells = np.vstack([last.cells[:count], grid.cells])
    grid.row_numbers = np.arange(len(grid.cells)) + 1
    grid.merged = [
        *(it for it in last.merged if it.bottom <= count),
        *(Span(it.top + count, it.left, it.bottom + count, it.right) for it in grid.merged),
    ]
    grid.above = (*last.above, *grid.above)
    message = f"This table has no header. It was read under that of {last.sheet}, which it goes on."
    grid.warnings.append(Fault("file", message, sheet=grid.sheet))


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
