"""Check a workbook's XML, and bring out what calamine would pass over.

Calamine takes memory for a sheet's whole extent, and reads an error, a formula without a result,
a superscript and a strike-through as if they were not there. Parsing every cell again would take
five times as long as reading it, so such cells are found by pattern and rewritten as text.
"""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from catalog.files import limits
from catalog.files.cells import Cell, bad_file
from catalog.files.formats.archives import read_part
from catalog.files.formats.scripts import raised_figures
from catalog.files.formats.workbook_styles import Styles, read_styles

# Starts a rewritten cell. Unicode sets this character aside for a program's own use.
MARK = "\ufdd0"
# Stands before text that is struck out.
STRUCK = "\ufdd1"

_MOST_LISTED_STYLES = 100
_CHUNK_BYTES = 4 * limits.MEGABYTE
_ROOT_PREFIX = re.compile(rb"<([\w.-]{1,40}:)(?:worksheet|sst)\b")
_SIZE_HINT = re.compile(rb"""<dimension\b[^<>]*/>|uniqueCount=["']\d+["'](?=[^<>]{0,500}>)""")
_FILLED_CELL = re.compile(
    rb"""<c\s(?:[^<>]*?\s)??r\s*=\s*["']([A-Za-z]+)(\d+)[^<>]*+(?<!/)>(?!</c>)"""
)
_UNPLACED_CELL = re.compile(rb"<c(?:>|\s(?!r=)(?![^<>]*\sr=))")
_ROW_NUMBER = re.compile(rb"""<row\s(?:[^<>]*?\s)??r\s*=\s*["'](\d+)""")
_SHARED_STRING = re.compile(rb"""t=["']s["'][^<>]*>\s*<v>(\d{1,9})<""")
_HIDDEN_LINE = re.compile(rb"""hidden=["'](?:1|true)["']""")
_ERROR_TYPE = re.compile(rb"""t=["']e["'](?=[^<>]{0,200}>\s*<[fv])""")
_TYPE = re.compile(rb"""\st=["']\w*["']""")
_FORMULA = rb"<f\b[^<>]*(?:/>|>[^<]*</f>)\s*"
_NO_RESULT = rb"(?:<v\s*/>|<v></v>)?"
_SUPERSCRIPT_RUN = re.compile(
    rb"""(val=["']superscript["'](?:[^<]*+<(?!t[ >]|/r>)){1,20}[^<]*+<t\b[^<>]*>)([^<]*)"""
)
_STRUCK_RUN = re.compile(
    rb"""<strike\b(?![^<>]*val=["'](?:0|false))"""
    rb"(?:[^<]*+<(?!t[ >]|/r>)){1,20}[^<]*+<t\b[^<>]*>(?=\s*[^<\s])"
)
_PHONETIC_RUN = re.compile(rb"<rPh\b[^<>]*>\s*<t\b[^<>]*>[^<]*")
_CELL_TEXT = re.compile(rb"<[tv](?:\s[^<>]*)?>([^<]+)")


@dataclass
class Package:
    """A workbook that is safe to open. `has_marks` says whether any cell was rewritten.

    `shown` keeps what each marked number became, as many cells repeat one.
    """

    archive: io.BytesIO = field(default_factory=io.BytesIO)
    styles: Styles = field(default_factory=Styles)
    shown: dict[str, Cell] = field(default_factory=dict)
    has_marks: bool = False
    has_hidden_lines: bool = False


def repack(source: zipfile.ZipFile, budget: limits.Budget) -> Package:
    """Copy the XML parts, so that the sizes checked here are the sizes that calamine meets."""
    package = Package()
    parts = [
        it for it in dict.fromkeys(source.namelist()) if it.lower().endswith((".xml", ".rels"))
    ]

    def read(ending: str) -> bytes:
        return next((read_part(source, p) for p in parts if p.lower().endswith(ending)), b"")

    workbook = read("workbook.xml")
    if not workbook:
        raise bad_file("This archive is not an XLSX workbook. Save the table as XLSX or CSV.")
    package.styles = read_styles(read("styles.xml"))
    # Programs that write formulas without working them out ask for this, and store 0.
    never_calculated = bool(re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", workbook))
    strings = _shared_strings(_bare(read("strings.xml")), budget)
    tally = _Tally(budget, list(map(len, strings)))
    with zipfile.ZipFile(package.archive, "w") as target:
        for name in parts:
            xml = _mark_struck_runs(_raise_superscripts(_bare(read_part(source, name))), package)
            if b"<sheetData" in xml:
                tally.take(xml)
                xml = _mark_struck_cells(xml, strings, package)
                xml = _mark_cells(xml, package, never_calculated)
            is_large = len(xml) > budget.file_bytes
            target.writestr(name, xml, zipfile.ZIP_DEFLATED if is_large else None, 1)
    package.archive.seek(0)
    return package


def _shared_strings(xml: bytes, budget: limits.Budget) -> list[bytes]:
    if xml.count(b"<si") > budget.cells:
        raise limits.too_large(f"{budget.cells} different texts")
    return xml.split(b"<si")[1:]


def _bare(xml: bytes) -> bytes:
    """Without a namespace prefix, and without the size hints for which memory is reserved."""
    if root := _ROOT_PREFIX.search(xml, 0, 1000):
        xml = xml.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</")
    hint = _SIZE_HINT.search(xml, 0, 5000)
    return xml.replace(hint[0], b"", 1) if hint else xml


@dataclass
class _Tally:
    """The cells and text of all sheets together, as they will be in memory."""

    budget: limits.Budget
    string_sizes: list[int]
    cells: int = 0
    text_bytes: int = 0

    def take(self, sheet: bytes) -> None:
        rows, columns = _extent(sheet)
        self.budget.check_extent(rows, columns, self.cells)
        self.cells += rows * columns
        sizes = self.string_sizes
        for index, uses in Counter(_SHARED_STRING.findall(sheet) if sizes else ()).items():
            self.text_bytes += uses * sizes[min(int(index), len(sizes) - 1)]
        self.budget.check_unpacked(self.text_bytes)


def _extent(sheet: bytes) -> tuple[int, int]:
    """The rows and columns from A1 to the last filled cell; at most that, if cells have no name."""
    rows = columns = start = 0
    while start < len(sheet):
        end = sheet.find(b"<", start + _CHUNK_BYTES)
        end = len(sheet) if end < 0 else end
        if places := _FILLED_CELL.findall(sheet, start, end):
            rows = max(rows, *map(_row_number, {row for _, row in places}))
            columns = max(columns, *map(_column_number, {column for column, _ in places}))
        start = end
    if _UNPLACED_CELL.search(sheet):
        numbers = [_row_number(row) for row in _ROW_NUMBER.findall(sheet)]
        rows = max([rows, *numbers]) + sheet.count(b"<row") - len(numbers)
        columns += max(row.count(b"<c") for row in sheet.split(b"</row>", limits.MOST_LINES))
    return rows, columns


def _row_number(digits: bytes) -> int:
    return int(digits.lstrip(b"0")[:10] or 0)


def _column_number(letters: bytes) -> int:
    places = enumerate(reversed(letters[:5].upper()))
    return sum((letter - ord("A") + 1) * int(26**place) for place, letter in places)


def _raise_superscripts(xml: bytes) -> bytes:
    if b"superscript" not in xml:
        return xml

    def raised(run: re.Match[bytes]) -> bytes:
        return run[1] + (run[2] if b"&" in run[2] else _raised(run[2]))

    return _SUPERSCRIPT_RUN.sub(raised, xml)


def _raised(text: bytes) -> bytes:
    return raised_figures(text.decode(errors="replace")).encode()


def _mark_struck_runs(xml: bytes, package: Package) -> bytes:
    if b"<strike" not in xml:
        return xml
    xml, runs = _STRUCK_RUN.subn(lambda run: run[0] + STRUCK.encode(), xml)
    package.has_marks |= bool(runs)
    return xml


def _mark_struck_cells(sheet: bytes, strings: list[bytes], package: Package) -> bytes:
    def struck(cell: re.Match[bytes]) -> bytes:
        if int(cell[2]) not in styles:
            return cell[0]
        shared = _SHARED_STRING.search(cell[0])
        content = strings[int(shared[1])] if shared else cell[3]
        text = b"".join(_CELL_TEXT.findall(_PHONETIC_RUN.sub(b"", content)))
        if not text.strip():
            return cell[0]
        package.has_marks = True
        return _text_cell(cell[1], STRUCK.encode() + text)

    if not (styles := set(package.styles.struck)):
        return sheet
    content = rb"((?:[^<]++|<(?!/?c[\s>]))*+)</c>"
    return re.sub(_styled_cell(styles) + content, struck, sheet)


def _styled_cell(styles: Collection[int]) -> bytes:
    """A pattern for a cell's opening tag, which captures its attributes and its style."""
    is_short = len(styles) <= _MOST_LISTED_STYLES
    indices = b"|".join(b"%d" % index for index in styles) if is_short else rb"\d{1,9}"
    return rb"""<c\b([^<>]*?\ss=["'](%s)["'][^<>]*)(?<!/)>\s*""" % indices


def _text_cell(attributes: bytes, text: bytes) -> bytes:
    return b'<c%s t="str"><v>%s</v></c>' % (_TYPE.sub(b"", attributes), text)


def _mark_cells(sheet: bytes, package: Package, never_calculated: bool) -> bytes:
    def marked(attributes: bytes, text: bytes) -> bytes:
        package.has_marks = True
        return _text_cell(attributes, MARK.encode() + text)

    def formula(cell: re.Match[bytes]) -> bytes:
        gave_empty_text = b'"str"' in cell[1] and b"<v" in cell[0] and not never_calculated
        return cell[0] if gave_empty_text else marked(cell[1], b"=")

    def formatted(cell: re.Match[bytes]) -> bytes:
        if (places := padded_places.get(cell[2])) is None:
            return cell[0]
        if places and len(cell[3].partition(b".")[2]) >= places and not cell[3].endswith(b"0"):
            return cell[0]
        is_number = not _TYPE.search(cell[1]) or re.search(rb"""t=["']n["']""", cell[1])
        return marked(cell[1], cell[2] + b" " + cell[3]) if is_number else cell[0]

    padded_places = {b"%d" % at: it.only_pads_to for at, it in package.styles.formats.items()}
    package.has_hidden_lines |= bool(_HIDDEN_LINE.search(sheet))
    sheet = _ERROR_TYPE.sub(b't="str"', sheet)
    if re.search(rb"<f[\s/>]", sheet):
        result = rb"(?:<v>0</v>|%s)" % _NO_RESULT if never_calculated else _NO_RESULT
        sheet = re.sub(rb"<c\b([^<>]*)>\s*%s%s\s*</c>" % (_FORMULA, result), formula, sheet)
    if formats := package.styles.formats:
        value = rb"(?:%s)?<v>([^<]+)</v>\s*</c>" % _FORMULA
        sheet = re.sub(_styled_cell(formats) + value, formatted, sheet)
    return sheet
