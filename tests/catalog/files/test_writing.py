import csv
import io
import json
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.datasheets.reader import read_ratings
from catalog.datasheets.writer import export, template
from catalog.files.formats.grids import read_grids
from catalog.files.writing import csv_bytes, xlsx_bytes
from selector.products.ratings import RATINGS
from tests.catalog.files.samples import MAKER

FORMATS = ["csv", "xlsx", "json"]
AWKWARD = [
    *("=1+1", "+1", "-1", "@A1", "'=1", "''-", "'a", '="a"', "{=1}", "007", "1e5", "a\r\nb", "a;b"),
    *(
        "_x0041_x0042_",
        "<r>&</r>",
        "#N/A",
        "n/a",
        "-",
        "1-Feb",
        "'1-Feb",
        '"',
        "Total",
        "* a b c d",
    ),
    *("model", "https://example.invalid", "Größe 乾式 😀", "\ufdd0=", "sep=;"),
]


def model(name, **ratings):
    return {
        "maker": MAKER,
        "model": name,
        "status": "active",
        "ratings": {"clutch": {"family": "dry_plate", **ratings}},
    }


def assert_round_trip(records, format):
    found = read_ratings(export(records, format))
    assert [{k: v for k, v in row.values.items() if v is not None} for row in found.rows] == [
        {**{k: v for k, v in record.items() if k != "ratings"}, "role": role, **ratings}
        for record in records
        for role, ratings in record["ratings"].items()
    ]
    assert found.warnings == []


def test_text_comes_back_exactly():
    rows = [[text, "x"] for text in (*AWKWARD, " lead", "\t=1", "trail ")]
    for data in (csv_bytes(["=a", "b"], rows), xlsx_bytes({"Data": (["=a", "b"], rows)})):
        assert read_grids(data)[0].cells.tolist() == [["=a", "b"], *rows]


def test_no_text_is_a_formula_and_numbers_stay_numbers():
    row = ["=1+1", "+1", "-1", "@A1", "007", -1.5, Decimal("2.50"), None, float("nan")]
    lines = list(csv.reader(io.StringIO(csv_bytes(["a"], [row]).decode("utf-8-sig"))))
    assert lines[1] == ["'=1+1", "'+1", "'-1", "'@A1", "007", "-1.5", "2.50", "", ""]
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"Data": (["a"], [row])}))).active
    assert [cell.value for cell in sheet[2]] == [*row[:6], 2.5]
    assert [cell.data_type for cell in sheet[2]] == list("sssssnn")


def test_sheet_names_are_made_valid():
    data = xlsx_bytes({name: (["a"], []) for name in ("A/B", "a:b", "x" * 40)})
    assert [grid.sheet for grid in read_grids(data)] == ["A B", "a b 2", "x" * 31]


@pytest.mark.parametrize("format", FORMATS)
def test_every_rating_round_trips_at_its_limits(format):
    lowest = model("low", **{name: it.lowest for name, it in RATINGS.items()})
    highest = model("high", **{name: it.highest for name, it in RATINGS.items()})
    highest["ratings"]["brake"] = {"family": "band", "dynamic_torque": [[0, 1.125], [1.125, 3]]}
    assert_round_trip([lowest, highest], format)


@pytest.mark.parametrize("format", FORMATS)
def test_awkward_text_round_trips(format):
    records = [
        model(text, note=text, set=text) | {"maker": text, "series": text} for text in AWKWARD
    ]
    assert_round_trip([*records, model("no series")], format)


@pytest.mark.parametrize("format", FORMATS)
def test_curves_at_many_speeds_go_in_one_cell(format):
    records = [model(f"A-{n}", dynamic_torque=[[n, 1.125], [n + 1000.5, 2e-5]]) for n in range(60)]
    assert_round_trip([*records, model("flat", dynamic_torque=3.5)], format)
    assert read_grids(export(records, format))[0].cells.shape[1] < 50


@pytest.mark.parametrize("format", FORMATS)
def test_an_empty_catalog_round_trips(format):
    assert read_ratings(export([], format)).rows == []


def test_the_columns_are_the_catalog_s_own():
    [row] = json.loads(export([model("007", heat_dissipation=[[1750, 117]], mass=2)], "json"))
    assert list(row)[:4] == ["maker", "series", "model", "role"]
    assert (row["heat_dissipation @ 1750 rpm [W]"], row["mass [kg]"]) == (117, 2)


figures = st.floats(1, 1e5).map(lambda number: float(f"{number:.15g}"))
curves = st.dictionaries(figures, figures, min_size=1, max_size=3).map(
    lambda points: [list(point) for point in sorted(points.items())]
)
names = st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]), min_size=1).map(str.strip)
models = st.builds(
    model,
    names.filter(bool),
    note=names.filter(bool),
    max_speed=figures,
    max_rate=figures,
    dynamic_torque=figures | curves,
)


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(st.lists(models, min_size=1, max_size=4), st.sampled_from(FORMATS))
def test_any_catalog_round_trips(records, format):
    assert_round_trip(records, format)


def test_the_template_imports_only_what_is_typed_into_it():
    assert read_ratings(template()).rows == []
    book = openpyxl.load_workbook(io.BytesIO(template()))
    sheet = book["Ratings"]
    assert sheet.column_dimensions["A"].number_format == "@"
    assert '"clutch,brake"' in [it.formula1 for it in sheet.data_validations.dataValidation]
    sheet.append([MAKER, None, "007", "brake", "tooth", *[None] * 5, 12])
    out = io.BytesIO()
    book.save(out)
    found = read_ratings(out.getvalue())
    assert [(row.values["model"], row.values["static_torque"]) for row in found.rows] == [
        ("007", 12)
    ]
    assert found.warnings == []
