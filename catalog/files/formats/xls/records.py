"""What calamine passes over in an XLS workbook: formats, fonts, errors and hidden lines."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum

from catalog.files.cells import bad_file
from catalog.files.formats.number_formats import BUILT_IN, NumberFormat, parse_format
from catalog.files.formats.scripts import Font
from catalog.files.formats.workbooks import LOCKED

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_EXCEL_97 = 0x0600

# Where each stretch of a text starts, and the index of its font.
Runs = list[tuple[int, int]]


class _Kind(IntEnum):
    FORMULA = 0x06
    END = 0x0A
    PASSWORD = 0x2F
    FONT = 0x31
    CONTINUATION = 0x3C
    COLUMNS = 0x7D
    SHEET = 0x85
    NUMBERS = 0xBD
    RICH_TEXT = 0xD6
    STYLE = 0xE0
    STRINGS = 0xFC
    SHARED_TEXT = 0xFD
    NUMBER = 0x203
    TEXT = 0x204
    TRUTH_OR_ERROR = 0x205
    ROW = 0x208
    SHORT_NUMBER = 0x27E
    FORMAT = 0x41E
    START = 0x809


_CELLS = {_Kind.FORMULA, _Kind.NUMBERS, _Kind.RICH_TEXT, _Kind.SHARED_TEXT, _Kind.NUMBER}
_CELLS |= {_Kind.TEXT, _Kind.TRUTH_OR_ERROR, _Kind.SHORT_NUMBER}


@dataclass
class SheetMarks:
    """By row and column, for the cells that show more than their value."""

    styles: dict[tuple[int, int], tuple[NumberFormat | None, Font]] = field(default_factory=dict)
    runs: dict[tuple[int, int], Runs] = field(default_factory=dict)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    height: int = 0
    width: int = 0
    has_hidden_lines: bool = False


class Records:
    def __init__(self, stream: bytes) -> None:
        self._stream = stream
        self._is_unicode = struct.unpack_from("<H", stream, 4)[0] >= _EXCEL_97
        self.fonts: list[Font] = []
        self.sheet_starts: list[int] = []
        self._runs: dict[int, Runs] = {}
        codes, styles = dict(BUILT_IN), []
        for kind, (body, *more) in self._from(0):
            if kind == _Kind.PASSWORD:
                raise bad_file(LOCKED)
            if kind == _Kind.FONT:
                flags, script = struct.unpack_from("<2xH4xH", body)
                # No font has the index 4.
                self.fonts += [Font({1: 1, 2: -1}.get(script, 0), bool(flags & 8))] * (
                    2 if len(self.fonts) == 3 else 1
                )
            elif kind == _Kind.FORMAT:
                codes[str(int.from_bytes(body[:2], "little"))] = self._format_code(body)
            elif kind == _Kind.STYLE:
                styles.append(struct.unpack_from("<HH", body))
            elif kind == _Kind.SHEET:
                self.sheet_starts.append(int.from_bytes(body[:4], "little"))
            elif kind == _Kind.STRINGS:
                self._runs = dict(_string_runs([body, *more]))
        formats = {key: parse_format(code) for key, code in codes.items()}
        found = ((formats.get(str(code)), self.font(font)) for font, code in styles)
        self._styles = {index: it for index, it in enumerate(found) if it != (None, Font())}

    def font(self, index: int) -> Font:
        return self.fonts[index] if index < len(self.fonts) else Font()

    def _format_code(self, body: bytes) -> str:
        if not self._is_unicode:
            return body[3:].decode("cp1252", "replace")
        return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")

    def _from(self, at: int) -> Iterator[tuple[int, list[bytes]]]:
        """The records of one sheet, each with its continuations, and without those of charts."""
        depth, last_kind, parts = 0, 0, list[bytes]()
        while True:
            kind, length = struct.unpack_from("<HH", self._stream, at)
            body, at = self._stream[at + 4 : at + 4 + length], at + 4 + length
            if kind == _Kind.CONTINUATION:
                parts.append(body)
                continue
            if depth == 1:
                yield last_kind, parts
            depth += (kind == _Kind.START) - (kind == _Kind.END)
            if depth <= 0:
                return
            last_kind, parts = kind, [body]

    def sheet(self, start: int) -> SheetMarks:
        marks = SheetMarks()
        for kind, (body, *_) in self._from(start):
            if kind in _CELLS:
                self._mark(marks, kind, body)
            elif kind in (_Kind.ROW, _Kind.COLUMNS):
                marks.has_hidden_lines |= bool(
                    body[12] & 0x20 if kind == _Kind.ROW else body[8] & 1
                )
        return marks

    def _mark(self, marks: SheetMarks, kind: int, body: bytes) -> None:
        row, first = place = struct.unpack_from("<HH", body)
        count = (len(body) - 6) // 6 if kind == _Kind.NUMBERS else 1
        marks.height, marks.width = max(marks.height, row + 1), max(marks.width, first + count)
        for index in range(count):
            if style := self._styles.get(struct.unpack_from("<H", body, 4 + 6 * index)[0]):
                marks.styles[row, first + index] = style
        if kind == _Kind.SHARED_TEXT:
            if runs := self._runs.get(struct.unpack_from("<I", body, 6)[0]):
                marks.runs[place] = runs
        elif kind == _Kind.RICH_TEXT and not self._is_unicode:
            end = 8 + struct.unpack_from("<H", body, 6)[0]
            marks.runs[place] = list(struct.iter_unpack("BB", body[end + 1 :]))
        elif kind == _Kind.TRUTH_OR_ERROR and body[7]:
            marks.errors[place] = _ERRORS.get(body[6], "#N/A")
        elif kind == _Kind.FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            marks.errors[place] = _ERRORS.get(body[8], "#N/A")


def _string_runs(parts: list[bytes]) -> Iterator[tuple[int, Runs]]:
    """The shared strings that change their font, by index."""
    data, ends, at = b"".join(parts), [0], 8
    for part in parts:
        ends.append(ends[-1] + len(part))
    ends.reverse()
    for index in range(struct.unpack_from("<I", data, 4)[0]):
        if at >= len(data):
            return
        letters, flags = struct.unpack_from("<HB", data, at)
        run_bytes, extra_bytes = 2 * bool(flags & 8), 4 * bool(flags & 4)
        runs = int.from_bytes(data[at + 3 : at + 3 + run_bytes], "little")
        at += 3 + run_bytes + extra_bytes
        extra = int.from_bytes(data[at - extra_bytes : at], "little")
        while letters:
            while ends[-1] < at:
                ends.pop()
            # A text that goes on in the next record says anew how wide its letters are.
            if ends[-1] == at:
                flags, at = data[ends.pop()], at + 1
            taken = min(letters, max((ends[-1] - at) >> (flags & 1), 1))
            letters, at = letters - taken, at + (taken << (flags & 1))
        if runs:
            yield index, list(struct.iter_unpack("<HH", data[at : at + 4 * runs]))
        at += 4 * runs + extra
