"""Small files that ask for much memory."""

import io
import zipfile
from pathlib import Path

from tests.catalog.files.formats.opendocument import number, ods, row, text
from tests.catalog.files.formats.pdf.drawn import pdf_of, table_stream
from tests.catalog.files.samples import workbook


def _with_part(name, ending, added):
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook([["name", "speed"], ["A", 1]]))) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        parts = {it: source.read(it) for it in source.namelist()}
        parts[name] = parts.get(name, b"<sst></sst>").replace(ending, added + ending)
        for part, xml in parts.items():
            target.writestr(part, xml)
    return out.getvalue()


_SHEET = "xl/worksheets/sheet1.xml"
BOMBS = {
    "XLSX styles": lambda scale: _with_part(
        "xl/styles.xml", b"</cellXfs>", b"<xf/>" * 7_000_000 * scale
    ),
    "XLSX shared strings": lambda scale: _with_part(
        "xl/sharedStrings.xml", b"</sst>", b"<si><t>ab</t></si>" * 2_000_000 * scale
    ),
    "XLSX far cell": lambda scale: _with_part(
        _SHEET, b"</sheetData>", b'<row><c r="BZ%d"><v>1</v></c></row>' % (20_000 * scale)
    ),
    "XLSX rows without places": lambda scale: _with_part(
        _SHEET, b"</sheetData>", b"<row>" + b"<c><v>1</v></c>" * 2_000_000 * scale + b"</row>"
    ),
    "XLS far cell": lambda scale: Path(__file__).with_name("far_cell.xls").read_bytes(),
    "ODS repeats": lambda scale: ods(
        row(
            number(1, 'table:number-columns-repeated="60"'),
            attributes=f'table:number-rows-repeated="{24_000 * scale}"',
        )
    ),
    "ODS repeated text": lambda scale: ods(
        row(text("x" * 100_000 * scale), attributes='table:number-rows-repeated="9000"')
    ),
    "ODS elements": lambda scale: ods(row(text("<text:s/>" * 4_000_000 * scale))),
    "HTML spans": lambda scale: (
        "<table><tr>" + "<td rowspan=0>1" * 900 + "<tr>" * 20_000 * scale
    ).encode(),
    "HTML elements": lambda scale: ("<table><tr><td>" + "<i>x</i>" * 200_000 * scale).encode(),
    "PDF stream": lambda scale: pdf_of(
        table_stream([["a"]]) + b"0 0 m 9 9 l S " * 3_000_000 * scale
    ),
    "CSV ragged": lambda scale: ("a," * 999 + "\n" + "a,b\n" * 14_000 * scale).encode(),
    "JSON lists": lambda scale: ('[{"a":[' + "[[[]]]," * 400_000 * scale + "1]}]").encode(),
}
