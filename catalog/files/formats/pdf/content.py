"""A page's characters and rules, turned so that most of its text runs from left to right.

PDFium is asked directly: pdfplumber takes ten seconds for a page of drawings, and does not give
the outline by which a font's own superscripts are told from its ordinary digits.
"""

import ctypes
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from catalog.files import limits
from catalog.files.formats.pdf.shapes import NEAR, Box, Drawing, Piece, Rule, around, joined_rules
from catalog.files.formats.scripts import lowered, raised

UNKNOWN = "\ufffd"

_Point = tuple[float, float]
# The Symbol font's signs, which word processors leave in Unicode's private area.
_SIGNS = dict(zip("\xb4\xd7\xb0\xb1\xa3\xb3\xbb\xc6-WmfFD", "×·°±≤≥≈Ø−ΩµφΦΔ", strict=True))
_SIGNS |= {sign: sign for sign in "0123456789 .,+()[]/%<>="}
_MEANT = {0xF000 + ord(code): sign for code, sign in _SIGNS.items()}
_MEANT |= dict.fromkeys((0x02, 0xAD, 0xFFFE), "-")
# How far over the baseline a character's foot must be, in ems, for it to be a superscript.
_RAISED_FROM = dict.fromkeys("0123456789abcdefghijklmnopqrstuvwxyz+", 0.22)
_RAISED_FROM |= dict.fromkeys("()", 0.1) | dict.fromkeys("-−–", 0.43)
_DEEPEST_FORM = 12
_MOST_SEGMENTS = 20_000


@dataclass
class Content:
    """`angle` is the page's turn. Hidden text is what a program recognised in a scan."""

    pieces: list[Piece]
    drawing: Drawing
    angle: int
    is_mostly_hidden: bool


def turned(x: float, y: float, angle: int) -> _Point:
    """From the PDF's own axes to those of text at this angle, and also back."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return x * cos + y * sin, x * sin - y * cos


def read_content(page: Any, number: int) -> Content:
    text = page.get_textpage()
    if text.count_chars() > limits.MOST_PAGE_CHARACTERS:
        excess = f"{limits.MOST_PAGE_CHARACTERS} characters on page {number}"
        raise limits.too_large(excess, "Leave that page out.")
    reader = _Characters(text.raw, Box(*page.get_bbox()))
    pieces = list(dict.fromkeys(reader.pieces()))
    weights: Counter[int] = Counter()
    for piece in pieces:
        weights[piece.angle] += len(piece.text)
    # Turned headers may have more characters than the figures under them.
    upright = page.get_rotation()
    weights[upright] *= 4
    angle = max((upright, 0, 90, 180, 270), key=lambda angle: weights[angle])
    drawing = _drawing(page, angle, number) if pieces else Drawing()
    return Content(pieces, drawing, angle, 2 * reader.hidden > sum(len(p.text) for p in pieces))


class _Characters:
    def __init__(self, text: Any, visible: Box) -> None:
        self._text, self._visible = text, visible
        self._doubles = [ctypes.c_double() for _ in range(4)]
        self._matrix, self._rectangle = raw.FS_MATRIX(), raw.FS_RECTF()
        self.hidden = 0

    def pieces(self) -> Iterator[Piece]:
        last: Piece | None = None
        for index in range(raw.FPDFText_CountChars(self._text)):
            if raw.FPDFText_IsGenerated(self._text, index):
                continue
            new = self._character(index)
            if last and new and _follows(last, new):
                last = last._replace(text=last.text + new.text, end=max(new.end, last.end))
                continue
            if last:
                yield last
            last = new
        if last:
            yield last

    def _character(self, index: int) -> Piece | None:
        text, matrix, (x, y, _, _) = self._text, self._matrix, self._doubles
        sign = self._sign(index)
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        origin = x.value, y.value
        if sign.isspace() or not sign or not self._visible.holds(*origin):
            return None
        raw.FPDFText_GetMatrix(text, index, matrix)
        width = math.hypot(matrix.a, matrix.b)
        height = abs(matrix.a * matrix.d - matrix.b * matrix.c) / width if width else 0
        size = abs(raw.FPDFText_GetFontSize(text, index)) * height
        if not 0.5 < size < 1000:
            return None
        angle = round(math.degrees(math.atan2(matrix.b, matrix.a)) / 5) * 5 % 360
        start, base = turned(*origin, angle)
        mode = raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(text, index))
        self.hidden += mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE
        if angle % 90:
            return Piece(
                sign, start, start + self._slanted_width(index, origin, angle), base, size, angle
            )
        box = self._rectangle
        raw.FPDFText_GetLooseCharBox(text, index, box)
        end = max(turned(box.left, box.top, angle)[0], turned(box.right, box.bottom, angle)[0])
        if sign in _RAISED_FROM:
            foot, head = ((base - y) / size for y in self._ink(index, angle))
            if foot > _RAISED_FROM[sign]:
                sign = raised(sign)
            elif foot < -0.05 and head < 0.37:
                sign = lowered(sign)
        return Piece(sign, start, end, base, size, angle)

    def _sign(self, index: int) -> str:
        code = raw.FPDFText_GetUnicode(self._text, index)
        if code in _MEANT:
            return _MEANT[code]
        if code > 0x10FFFF or raw.FPDFText_HasUnicodeMapError(self._text, index) == 1:
            return UNKNOWN
        if 0xDC00 <= code <= 0xDFFF or code in (0x200B, 0x2060, 0xFEFF):
            return ""
        if 0xD800 <= code < 0xDC00:
            low = raw.FPDFText_GetUnicode(self._text, index + 1)
            code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF)
        sign = chr(code)
        return sign if sign.isprintable() or sign.isspace() else UNKNOWN

    def _ink(self, index: int, angle: int) -> list[float]:
        """The heights of a character's foot and head."""
        raw.FPDFText_GetCharBox(self._text, index, *self._doubles)
        left, right, bottom, top = (it.value for it in self._doubles)
        return sorted((turned(left, bottom, angle)[1], turned(right, top, angle)[1]), reverse=True)

    def _slanted_width(self, index: int, origin: _Point, angle: int) -> float:
        """The middle of the upright box round a character is the middle of the character."""
        box = self._rectangle
        raw.FPDFText_GetLooseCharBox(self._text, index, box)
        middle = turned((box.left + box.right) / 2, (box.top + box.bottom) / 2, angle)
        return 2 * (middle[0] - turned(*origin, angle)[0])


def _follows(last: Piece, new: Piece) -> bool:
    return (
        last.angle == new.angle
        and abs(last.base - new.base) < 0.05 * last.size
        and abs(last.size - new.size) < 0.05 * last.size
        and new.start >= last.start
        and -last.size < new.start - last.end < 0.14 * last.size
    )


def _drawing(page: Any, angle: int, number: int) -> Drawing:
    drawing = Drawing()
    count = raw.FPDFPage_CountObjects(page.raw)
    objects = (raw.FPDFPage_GetObject(page.raw, index) for index in range(count))
    for seen, (path, matrix) in enumerate(_paths(objects, pdfium.PdfMatrix())):
        if max(seen, count) > limits.MOST_PAGE_SHAPES:
            excess = f"{limits.MOST_PAGE_SHAPES} shapes on page {number}"
            raise limits.too_large(excess, "Leave that page out.")
        _add_path(drawing, path, matrix, angle)
    return Drawing(joined_rules(drawing.across), joined_rules(drawing.down), drawing.shades)


def _paths(objects: Iterator[Any], outer: Any, depth: int = 0) -> Iterator[tuple[Any, Any]]:
    own = raw.FS_MATRIX()
    for it in objects:
        kind = raw.FPDFPageObj_GetType(it)
        if kind not in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_FORM):
            continue
        raw.FPDFPageObj_GetMatrix(it, own)
        matrix = pdfium.PdfMatrix.from_raw(own).multiply(outer)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            yield it, matrix
        elif depth < _DEEPEST_FORM:
            count = raw.FPDFFormObj_CountObjects(it)
            inner = (raw.FPDFFormObj_GetObject(it, index) for index in range(count))
            yield from _paths(inner, matrix, depth + 1)


def _add_path(drawing: Drawing, path: Any, matrix: Any, angle: int) -> None:
    is_filled, is_stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, is_filled, is_stroked)
    for points, sides in _outlines(path, matrix, angle):
        box = around(Box(x, y, x, y) for x, y in points)
        if _add_if_thin(drawing, box, NEAR) or not sides:
            continue
        # A border may be drawn as a filled frame, whose inner side is another outline.
        if is_stroked.value or (is_filled.value and _is_frame(path)):
            for (x1, y1), (x2, y2) in sides:
                _add_if_thin(drawing, around([Box(x1, y1, x1, y1), Box(x2, y2, x2, y2)]), 0.6)
        elif is_filled.value:
            channels = [ctypes.c_uint() for _ in range(4)]
            raw.FPDFPageObj_GetFillColor(path, *channels)
            colour = tuple(channel.value for channel in channels)
            if colour[3] and min(colour[:3]) < 253:
                drawing.shades.append((box, colour))


def _is_frame(path: Any) -> bool:
    mode, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, mode, stroke)
    return mode.value == raw.FPDF_FILLMODE_ALTERNATE and raw.FPDFPath_CountSegments(path) in (8, 10)


def _add_if_thin(drawing: Drawing, box: Box, thickness: float) -> bool:
    width, height = box.right - box.left, box.bottom - box.top
    if height <= thickness and width >= height:
        drawing.across.append(Rule((box.top + box.bottom) / 2, box.left, box.right))
    if width <= thickness and height >= width:
        drawing.down.append(Rule((box.left + box.right) / 2, box.top, box.bottom))
    return min(width, height) <= thickness


def _outlines(
    path: Any, matrix: Any, angle: int
) -> Iterator[tuple[list[_Point], list[tuple[_Point, _Point]]]]:
    """Each stroke of the pen, as its points and its straight sides."""
    x, y = ctypes.c_float(), ctypes.c_float()
    strokes: list[list[tuple[_Point, int]]] = []
    for index in range(min(raw.FPDFPath_CountSegments(path), _MOST_SEGMENTS)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO or not strokes:
            strokes.append([])
        strokes[-1].append((_placed(matrix, x.value, y.value, angle), kind))
    for stroke in strokes:
        pairs = pairwise(stroke)
        sides = [
            (start, end) for (start, _), (end, kind) in pairs if kind == raw.FPDF_SEGMENT_LINETO
        ]
        yield [point for point, _ in stroke], sides


def _placed(matrix: Any, x: float, y: float, angle: int) -> _Point:
    x, y = matrix.on_point(x, y)
    return turned(x, y, angle)
