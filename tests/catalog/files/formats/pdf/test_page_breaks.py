"""Tables that run on to the next page, and rows that are left over."""

import pytest

from tests.catalog.files.formats.pdf.drawn import pdf_of, table_stream
from tests.catalog.files.samples import MAKER, column, values, warnings

HEADER = ["Model", "Static torque Nm", "Max. speed rpm", "Mass kg"]
FULL = [HEADER, *([f"FX-{n}", f"{n}0", "3000", f"{n}.5"] for n in range(1, 31))]


def two_pages(rest, first=FULL):
    return pdf_of(table_stream(first), table_stream(rest))


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ([["FX-31", "310", "900", "40"]], [(310, 900, 40)]),
        ([["FX-31", "310", "", "40"]], [(310, None, 40)]),
        (
            [["FX-31", "310", "", "40"], ["FX-32", "320", "", "44"]],
            [(310, None, 40), (320, None, 44)],
        ),
        (
            [["FX-31", "310", "", "40"], ["FX-32", "320", "800", "44"]],
            [(310, None, 40), (320, 800, 44)],
        ),
    ],
    ids=["one row", "one row with a gap", "an empty column", "a gap"],
)
def test_the_rest_of_a_table_is_read_under_its_header(rest, expected):
    found = values(two_pages(rest))[30:]
    assert [(it["static_torque"], it["max_speed"], it["mass"]) for it in found] == expected


def test_a_heading_between_the_rows_holds_on_the_next_page():
    first = [*FULL[:20], ["Hysteresis"], *FULL[20:]]
    data = two_pages([["FX-31", "310", "900", "40"]], first)
    families = column(data, "family", defaults={"maker": MAKER, "family": "powder"})
    assert families == ["powder"] * 19 + ["hysteresis"] * 12


@pytest.mark.parametrize(
    ("count", "words"), [(1, "Page 2 has rows of figures"), (3, "were not read: page 2")]
)
def test_rows_that_go_on_no_table_are_named(count, words):
    data = two_pages(FULL[10 : 10 + count], FULL[:4])
    assert column(data, "model") == ["FX-1", "FX-2", "FX-3"]
    assert words in warnings(data)


def test_a_running_head_is_no_row():
    data = two_pages([["Fictional Drives", "", "", "12"]])
    assert (len(values(data)), warnings(data)) == (30, "")
