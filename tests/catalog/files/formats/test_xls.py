"""The two workbooks were written by xlwt, with invented figures."""

import struct
from pathlib import Path

import pytest

from catalog.files import limits
from catalog.files.cells import Date, Span, cell_text
from catalog.files.formats.grids import read_grids
from catalog.files.formats.xls.sheets import read_xls
from selector.errors import InputError, TooLargeError
from tests.catalog.files.samples import values

FICTIONAL = Path(__file__).with_name("fictional.xls").read_bytes()


def test_ratings_are_read_as_the_cells_show_them():
    rows = values(FICTIONAL, sheet="Fictional")
    assert [(r["model"], r["total_work"], r["mass"], r["coil_voltage"]) for r in rows] == [
        ("007", 2e6, 0.25, 24),
        ("Größe 8", 1500, 1.25, 24),
    ]


def test_cells_that_are_not_plain():
    main, padding, odd = read_xls(FICTIONAL, limits.USUAL)
    assert sorted(main.merged) == [Span(0, 0, 1, 4), Span(2, 3, 4, 4)]
    assert (main.hidden, padding.hidden) == (False, True)
    struck, partly_struck, error, truth, date, share, symbol = odd.cells[0]
    assert "struck out" in struck.problem
    assert "struck out" in partly_struck.problem
    assert (error, cell_text(truth), date, symbol) == ("#DIV/0!", "TRUE", Date("2026-02-01"), "t₁₁")
    assert (share.value, share.unit) == (60, "%")
    assert "hidden rows" in odd.warnings[0].message


def test_a_far_cell_is_refused_before_memory_is_taken():
    with pytest.raises(TooLargeError, match="stray cells"):
        read_xls(Path(__file__).with_name("far_cell.xls").read_bytes(), limits.USUAL)


def test_a_password_is_named():
    code_page = struct.pack("<HHH", 0x42, 2, 1200)
    with pytest.raises(InputError, match="password"):
        read_xls(FICTIONAL.replace(code_page, struct.pack("<HHH", 0x2F, 2, 1)), limits.USUAL)


@pytest.mark.parametrize(
    ("name", "words"), [("EncryptedPackage", "password"), ("WordDocument", "not a workbook")]
)
def test_other_office_files_are_named(name, words):
    old, new = (it.ljust(20, "\0").encode("utf-16-le") for it in ("Workbook", name))
    with pytest.raises(InputError, match=words):
        read_xls(FICTIONAL.replace(old, new), limits.USUAL)


@pytest.mark.parametrize("length", [100, 600, len(FICTIONAL) // 2])
def test_a_workbook_that_is_cut_short(length):
    with pytest.raises(InputError, match="damaged"):
        read_grids(FICTIONAL[:length])
