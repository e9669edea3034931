import io
import json
import zipfile

import pytest

from catalog.files import limits
from catalog.files.formats.grids import read_grids
from selector.errors import InputError, TooLargeError
from tests.catalog.files.samples import column, fault, warnings, with_sheet_xml, workbook


def test_the_content_decides_the_format():
    [sheet] = read_grids(workbook([["a", 1.5]]), "wrong.csv")
    [text] = read_grids(b"a\tb\n\n1\t2\n", "wrong.xlsx")
    assert (sheet.sheet, sheet.cells.tolist()) == ("Data", [["a", 1.5]])
    assert (text.cells.tolist(), text.row_numbers.tolist()) == ([["a", "b"], ["1", "2"]], [1, 3])


@pytest.mark.parametrize(
    ("note", "encoding"),
    [
        ("Größe, 20 °C, kg·m²", "cp1252"),
        ("Müller – “Größe”", "cp1252"),
        ("乾式", "cp932"),
        ("N・m", "cp932"),
        ("ブレーキ ①", "cp932"),
        ("Größe 乾式", "utf-32"),
    ],
)
def test_encodings_are_detected(note, encoding):
    data = f"model\tnote\nA-1\t{note}\n".encode(encoding)
    assert (column(data, "note"), warnings(data)) == ([note], "")


@pytest.mark.parametrize(("note", "encoding"), [("Тормоз", "cp1251"), ("电磁制动器", "gbk")])
def test_other_scripts_need_their_encoding(note, encoding):
    data = f"model,note\nA-1,{note}\n".encode(encoding)
    assert fault(data).field == "encoding"
    assert column(data, "note", encoding=encoding) == [note]


def test_a_code_page_that_could_be_another_is_named():
    assert "Windows-1252" in warnings("model,note\nA-1,třecí\n".encode("cp1250"))


@pytest.mark.parametrize("encoding", ["klingon", "zlib", "unicode_escape", "a\nb"])
def test_an_unknown_encoding_is_a_fault(encoding):
    assert fault(b"model\nA-1\n", encoding=encoding).field == "encoding"


def test_a_stray_byte_in_utf8_names_its_line():
    assert fault("model,note\nA-1,Größe\nA-2,".encode() + b"\xe9\n").row == 3


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "damaged"),
        (b"\xd0\xcf\x11\xe0....", "XLS"),
        (b"<html><table>", "HTML"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "picture"),
        (b"\x7fELF\2\1\1\0\0\0\0\0\0\0\0\0", "not text"),
        (workbook([["a"]])[:500], "damaged"),
        (b'[{"model": "A-1"},]', "line 1"),
        (b"[[1, 2]]", "list of rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_refused_by_name(data, words):
    with pytest.raises(InputError, match=words):
        read_grids(data)


def test_json_keeps_the_spelling_of_a_number_that_is_a_name():
    data = '[{"model": 1.10, "mass [kg]": 1.500}, {"model": 12, "mass [kg]": 2}]'
    assert (column(data, "model"), column(data, "mass")) == (["1.10", "12"], [1.5, 2])


@pytest.mark.parametrize("cell", ["true", "[1]", "NaN", "1e999", '1, "mass [kg]": 2'])
def test_json_values_that_are_no_cell(cell):
    found = fault(f'[{{"model": "A-1"}}, {{"model": "A-2", "mass [kg]": {cell}}}]')
    assert (found.row, found.column) == (2, "mass [kg]")


def test_a_nul_does_not_make_two_names_one():
    assert fault(json.dumps([{"model": "A"}, {"model": "A\0B"}])).row == 2


def far_cell(reference):
    return with_sheet_xml(workbook([[1, 2]]), lambda xml: xml.replace(b'"B1"', reference))


TOO_LARGE = {
    "bytes": lambda: b" " * (limits.MOST_BYTES + 1),
    "lines": lambda: "a,b\n" * 252_000,
    "columns": lambda: "a," * 1001,
    "sparse text": lambda: "a," * 999 + "\n" + "a,b\n" * 20_000,
    "nesting": lambda: '[{"a": ' + "[" * 20 + "]" * 20 + "}]",
    "endless nesting": lambda: "[" * 100_000,
    "JSON keys": lambda: json.dumps([{str(key): 1} for key in range(1001)]),
    "last cell": lambda: far_cell(b'"XFD1048576"'),
    "sparse sheet": lambda: far_cell(b'"ZZ200000"'),
}


@pytest.mark.parametrize("make", TOO_LARGE.values(), ids=TOO_LARGE)
def test_limits(make):
    with pytest.raises(TooLargeError):
        read_grids(make())


def test_the_row_limit_counts_records(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 2)
    assert column("Title\nmodel,set\n1,1\n2,2\n", "model") == ["1", "2"]
    assert "more than 2 rows" in fault("model,set\n1,1\n2,2\n3,3\n").message


def test_unpacked_size_is_limited():
    out = io.BytesIO(workbook([["a"]]))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * limits.MEGABYTE)
    with pytest.raises(TooLargeError, match="unpacked"):
        read_grids(out.getvalue(), budget=limits.Budget(unpacked_bytes=limits.MEGABYTE))
