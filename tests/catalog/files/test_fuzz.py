"""Whatever a file holds, reading it gives rows or an InputError that can be sent as JSON."""

import doctest
import json
from dataclasses import asdict

from hypothesis import given, settings
from hypothesis import strategies as st

import catalog.files
from catalog.datasheets.reader import ImportOptions, preview
from selector.errors import InputError
from tests.catalog.files.samples import MAKER, column, with_sheet_xml, workbook

seeded = settings(derandomize=True, max_examples=100, deadline=None, database=None)

PIECES = [
    *(
        "model",
        "Type",
        "maker",
        "series",
        "role",
        "mass [kg]",
        "mass",
        "t11 [ms]",
        "t12 [ms]",
        "Unit",
    ),
    *("dynamic torque [Nm]", "dynamic torque @ 5 rpm [Nm]", "GD² ×10^99", "inertia", "rotor", "Nm"),
    *("", "", "", " ", "-", "A-1", "brake", "1", "0", "1,500", "2.5", "1e308", "5 rpm", "1 @ 2"),
    *("Total", "* note", '"', "'", "Symbol", "[", "\ud800", "1e308 t"),
]
cells = st.sampled_from(PIECES) | st.text(max_size=4)
tables = st.lists(st.lists(cells, max_size=5), max_size=6)
WORKBOOK = workbook([["model", "mass [kg]"], ["A-1", 1.5], ["A-2", "=1+1"]])


def survives(data):
    try:
        answer = asdict(preview(data, options=ImportOptions(defaults={"maker": MAKER})))
    except InputError as error:
        answer = [fault.as_dict() for fault in error.faults]
    json.dumps(answer, ensure_ascii=False).encode()


@seeded
@given(tables, st.sampled_from([",", ";", "\t", "|", " ", "  "]), st.booleans())
def test_any_table(rows, delimiter, has_header):
    header = [["model", "mass [kg]", "dynamic torque [Nm]"]] if has_header else []
    survives("\n".join(delimiter.join(row) for row in header + rows))


@seeded
@given(st.lists(st.dictionaries(cells, cells | st.floats() | st.none(), max_size=4), max_size=3))
def test_any_json_rows(rows):
    survives(json.dumps(rows))
    survives(json.dumps(dict(zip(PIECES[::-1], [rows, rows], strict=False))))


@seeded
@given(st.binary(max_size=60))
def test_any_bytes(data):
    survives(data)
    survives(b"model,note\nA-1," + data)


@seeded
@given(st.integers(300, 900), st.sampled_from([b"", b"9999999", b"<", b'"', b"ZZZ", b"-"]))
def test_any_damage_to_a_sheet(at, insert):
    survives(with_sheet_xml(WORKBOOK, lambda xml: xml[:at] + insert + xml[at + 1 :]))


@seeded
@given(st.lists(st.floats(1e-2, 1e8), min_size=1, max_size=5), st.sampled_from([".", ","]))
def test_plain_and_odd_columns_agree(numbers, mark):
    expected = [float(f"{number:.15g}") for number in numbers]
    for unit in ("", " N"):
        rows = (f"A;{number!r}{unit}\n".replace(".", mark) for number in numbers)
        data = "model;clamp force [N]\n" + "".join(rows)
        assert column(data, "clamp_force", decimal=mark) == expected


def test_the_package_s_example():
    assert doctest.testmod(catalog.files).failed == 0
