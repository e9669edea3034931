import csv
import io
from pathlib import Path

import pytest
from PIL import Image

from catalog.files import limits
from catalog.files.formats.grids import page_pictures, read_grids
from catalog.files.formats.pdf.document import read_pdf
from catalog.files.formats.pdf.page_ranges import chosen_pages
from selector.errors import InputError, TooLargeError
from tests.catalog.files.formats.pdf.drawn import pdf_of, table_stream
from tests.support.processes import ROOT

ROWS = [["Model", "Torque"], ["FX-06", "5"], ["FX-08", "10"]]
TABLE = table_stream(ROWS)
SCAN = b"q 500 0 0 700 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID \x80 EI Q "


def shared_file(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"The makers' data sheets are not in {path.parent}")
    return path


def read(data, pages=None):
    return read_pdf(data, pages, limits.USUAL)


def test_a_grid_tells_its_page_and_place():
    grids = read_grids(pdf_of(TABLE, b"", TABLE, TABLE), pages="2-3")
    assert [(it.sheet, it.page, it.cells.tolist()) for it in grids] == [("page 3", 3, ROWS)]
    assert grids[0].box == pytest.approx((50 / 600, 92 / 800, 181 / 600, 142 / 800), abs=0.01)


def test_a_page_as_a_picture():
    [picture] = page_pictures(pdf_of(b"", TABLE), [2]).values()
    assert Image.open(io.BytesIO(picture)).size == (1125, 1500)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (pdf_of(SCAN), "it is a scan"),
        (pdf_of(SCAN + table_stream([["7"]])), "it is a scan"),
        (pdf_of(table_stream([["Only a sentence stands on this page."]])), "No table"),
        (pdf_of(TABLE)[:-200], "damaged"),
        (b"%PDF-1.4 nonsense %%EOF", "damaged"),
    ],
    ids=["scan", "numbered scan", "prose", "cut short", "nonsense"],
)
def test_refusals_say_why(data, words):
    with pytest.raises(InputError, match=words):
        read(data)


@pytest.mark.parametrize("password", ["secret", ""])
def test_encryption_stops_reading_only_where_a_viewer_asks_for_a_password(password):
    writer = pytest.importorskip("pypdf").PdfWriter(io.BytesIO(pdf_of(TABLE)))
    writer.encrypt(password, "owner")
    writer.write(out := io.BytesIO())
    if password:
        with pytest.raises(InputError, match="encrypted"):
            read(out.getvalue())
    else:
        assert read(out.getvalue())[0].cells.tolist() == ROWS


def test_scans_among_other_pages_are_named():
    first, second = read(pdf_of(TABLE, SCAN, SCAN + b"3 Tr " + TABLE))
    assert "Page 2 has only a picture" in first.warnings[0].message
    assert "compare every figure" in second.warnings[0].message


@pytest.mark.parametrize("text", ["0", "11", "3-2", "1,x", "-3", "1--2", "9" * 5000, "²"])
def test_bad_pages_name_their_field(text):
    with pytest.raises(InputError) as caught:
        chosen_pages(text, 10)
    assert caught.value.faults[0].field == "pages"


def test_only_a_pdf_has_pages():
    with pytest.raises(InputError, match="Only a PDF"):
        read_grids("a,b\n1,2", pages="1")


def test_too_many_pages_are_refused_but_some_of_them_are_read():
    data = pdf_of(*[TABLE] * (limits.MOST_PAGES + 1))
    with pytest.raises(TooLargeError, match="Choose the pages"):
        read(data)
    assert [it.page for it in read(data, "201")] == [201]


@pytest.mark.parametrize(
    ("stream", "words"),
    [
        (table_stream([["x" * 3000]] * 20), "characters on page 2"),
        (TABLE + b"0 0 m 9 9 l S " * (limits.MOST_PAGE_SHAPES + 9), "shapes on page 2"),
    ],
    ids=["characters", "shapes"],
)
def test_an_overfull_page_is_named(stream, words):
    with pytest.raises(TooLargeError, match=words):
        read(pdf_of(TABLE, stream))


def test_the_real_mwm_tables_hold_the_recorded_torques():
    grids = read(shared_file("datasheets/mwm-four-pole-face.pdf").read_bytes(), "9,13,17,21,25,29")
    found = [it for grid in grids[::2] for it in zip(*grid.cells[1:3, 1:].tolist(), strict=True)]
    with (Path(limits.__file__).parents[1] / "builtin/mwm.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert found == [(it["dynamic_torque [N*m]"], it["static_torque [N*m]"]) for it in rows]


def test_the_real_omron_table_keeps_merged_cells_and_turned_text():
    [grid] = read(shared_file("datasheets/omron-1s.pdf").read_bytes(), "3")
    group, _, unit, *inertias = grid.cells[19]
    assert (group, unit) == ("Brake\nspecifications", "kg·m²x10⁻⁴")
    assert inertias == ["0.0078", "0.0078", "0.06", "0.06", "0.25", "0.45", "0.45"]
