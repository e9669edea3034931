import csv
import io
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from catalog.files.formats.grids import read_grids
from catalog.files.writing import csv_bytes

TEXTS = st.text("a1;,\t\r\n '\"=+-@＝\xa0", max_size=9).filter(str.strip)


def read_back(data):
    [grid] = read_grids(data)
    return grid.cells[1].tolist()


@settings(derandomize=True, max_examples=400, deadline=None)
@given(TEXTS, TEXTS)
@example("a;=1+1", "a\n\t-2")
@example("a;'=1+1", 'a;"=1+1"')
def test_no_split_finds_a_formula_and_the_text_reads_back(first, second):
    data = csv_bytes(["one", "two", "three"], [[first, second, "x"], *[["x"] * 3] * 9])
    text = data.decode("utf-8-sig")
    for delimiter in ",;\t":
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        assert not [cell for row in rows for cell in row if re.match(" *[=+@＝-]", cell)]
    assert not re.search(r'[;\t][" ]*[=+@＝-]|[\r\n] *[=+@＝-]', text)
    assert read_back(data) == [first, second, "x"]


@pytest.mark.parametrize(
    ("written", "meant"),
    [("a;=1+1", "a;=1+1"), ("a;'=1+1", "a;'=1+1"), ("'=1;'-2", "=1;'-2"), ("'\xa0;'=", "\xa0;'=")],
)
def test_exports_of_the_first_release_read_back(written, meant):
    assert read_back(f"one,two\r\nx,{written}\r\n".encode("utf-8-sig")) == ["x", meant]
