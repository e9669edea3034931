"""Real makers' tables, against the ratings that were read from them before there was a reader."""

from functools import cache

import pytest

from catalog.datasheets.reader import ImportOptions, read_ratings, read_sheets
from catalog.files.formats.grids import read_grids
from catalog.models.importer import import_rows
from tests.support.processes import ROOT

SHEETS = ROOT.parent / "shared" / "datasheets"
pytestmark = pytest.mark.skipif(
    not SHEETS.is_dir(), reason="Makers' own data sheets are not part of the project."
)

SPRING = {"role": "brake", "family": "spring_applied"}
DRY = {"role": "clutch", "family": "dry_plate"}
POWDER = {"role": "clutch", "family": "powder"}
TIMES = "pull_in_time rise_time release_time"
MWM = "mwm-four-pole-face.pdf"
MWM_SERIES = {
    9: "EMSL/DF-B",
    13: "EMSL/DF-BM",
    17: "EMSL/DF-C",
    21: "EMSL/DF-R",
    25: "EMSL/DF-GE",
    29: "EMFL/DF-B",
}
# The built-in rows also have figures from the text and from the tables of dimensions.
NOT_IN_THE_TABLE = {
    "maker",
    "series",
    "source",
    "note",
    "coil_voltage",
    "outer_diameter",
    "bore_max",
}


@cache
def grids(name):
    pages = {MWM: ",".join(map(str, MWM_SERIES)), "omron-1s.pdf": "2-4,8,14"}.get(name)
    return read_grids((SHEETS / name).read_bytes(), name, None, pages)


def read(name, kind, page=None, **options):
    chosen = [grid for grid in grids(name) if page in (None, grid.page)]
    options = ImportOptions(defaults={"maker": "As read", **kind}, **options)
    return read_sheets(chosen, name, options).rows


def by_model(found):
    return {row.values["model"]: row.values for row in found.rows}


def built_in(maker):
    return by_model(read_ratings((ROOT / "catalog" / "builtin" / f"{maker}.csv").read_bytes()))


def ratings(values):
    return {name: it for name, it in values.items() if isinstance(it, float | list)}


def flat(value):
    return [number for point in value for number in point] if isinstance(value, list) else value


def mwm_page(page):
    series = MWM_SERIES[page]
    kind = DRY | {"role": "brake" if series.startswith("EMFL") else "clutch", "series": series}
    return read(MWM, kind, page, model_pattern=series.replace("/", "{size:3}/"))


@pytest.mark.parametrize("page", MWM_SERIES)
def test_the_mwm_catalog(page):
    expected = {k: v for k, v in built_in("mwm").items() if v["series"] == MWM_SERIES[page]}
    found = by_model(mwm_page(page))
    assert list(found) == list(expected)
    for model, values in expected.items():
        given = {k: v for k, v in values.items() if v is not None and k not in NOT_IN_THE_TABLE}
        assert {name: found[model].get(name) for name in given} == given
        # The built-in rows leave out two misprints, and say so.
        extra = ratings(found[model]).keys() - given.keys()
        assert len(extra) == ("left out" in values["note"])
        assert found[model]["source"] == f"{MWM}, page {page}"


def test_the_inertia_that_mwm_prints_ten_times_off_is_questioned(database):
    report = import_rows(database, mwm_page(21), "test", MWM, dry_run=True)
    doubts = [it for it in report["warnings"] if "times off" in it["message"]]
    assert [(it["field"], it["value"]) for it in doubts] == [("inertia_rotor", "0.639")]


def test_a_motor_s_data_sheet_gives_its_brake_and_not_the_motor():
    found = by_model(read("omron-1s.pdf", SPRING, 3))
    assert len(found) == 7
    first, last = found["R88M-1M05030T-@"], found["R88M-1L1K530T-@"]
    assert ratings(first) == {"coil_voltage": 24, "inertia": 0.0078e-4, "static_torque": 0.32}
    assert ratings(last) == {"coil_voltage": 24, "inertia": 0.45e-4, "static_torque": 9.3}
    assert first["source"] == "omron-1s.pdf, page 3"


def test_pages_of_dimensions_and_order_codes_are_passed_over():
    rows = read("omron-1s.pdf", SPRING).rows
    assert {row.values["source"][-1] for row in rows} == set("34")
    assert {name for row in rows for name in ratings(row.values)} == {
        "coil_voltage",
        "inertia",
        "static_torque",
    }


@pytest.mark.parametrize(
    ("name", "kind", "maker", "pattern", "columns", "tolerance"),
    [
        ("intorq-bfk458", SPRING, "intorq", "BFK458-{size}", f"dynamic_torque {TIMES}", 0),
        ("stearns-87800", SPRING, "stearns", None, "static_torque", 0),
        (
            "miki-102-en",
            DRY,
            "miki-pulley",
            None,
            f"dynamic_torque coil_voltage coil_power max_speed inertia_armature inertia_rotor "
            f"max_energy work_to_readjust {TIMES} mass",
            0,
        ),
        # The built-in rows have the rounded metric columns, and the first is in pounds.
        (
            "maxcess-global",
            POWDER,
            "maxcess",
            None,
            "dynamic_torque heat_dissipation drag_torque mass",
            0.06,
        ),
    ],
)
def test_tables_whose_figures_are_built_in(name, kind, maker, pattern, columns, tolerance):
    expected, found = built_in(maker), by_model(read(f"{name}.tsv", kind, model_pattern=pattern))
    shared = {model: values for model, values in found.items() if model in expected}
    assert len(shared) >= max(4, len(found) / 2)
    for model, values in shared.items():
        assert set(ratings(values)) == set(columns.split())
        for column, value in ratings(values).items():
            assert flat(value) == pytest.approx(flat(expected[model][column]), rel=tolerance)


def test_headings_between_the_rows_give_the_family():
    found = [row.values for row in read("siemens-1fk2.tsv", SPRING).rows]
    expected = [it for it in built_in("siemens").values() if it["service"] == "holding"]
    assert len(found) == len(expected) == 9
    for values, right in zip(found, expected, strict=True):
        assert values["family"] == right["family"]
        assert ratings(values) | {"coil_voltage": 24} == ratings(right)


def test_times_named_after_the_coil_with_bounds_and_footnote_marks():
    assert ratings(by_model(read("omron-g5.tsv", SPRING))["R88M-K2K010F"]) == {
        "inertia": 4.7e-4,
        "coil_voltage": 24,
        "coil_power": 31,
        "static_torque": 24.5,
        "release_time": 0.08,
        "pull_in_time": 0.025,
        "max_energy": 1372,
    }


def test_conditions_tolerances_and_a_column_of_notes():
    found = by_model(read("emerson-pacmotion.tsv", SPRING))
    assert len(found) == 4
    assert ratings(found["IC830M7"]) == {
        "coil_voltage": 24,
        "static_torque": 53,
        "max_speed": 4000,
        "coil_power": 35.6,
        "pull_in_time": 0.07,
        "release_time": 0.17,
    }


def test_a_range_of_torque_runs_from_the_drag_to_the_rating():
    pound_inch = 0.112984829
    assert ratings(by_model(read("particle-clutches.tsv", POWDER))["C35"]) == pytest.approx(
        {
            "drag_torque": pound_inch,
            "dynamic_torque": 35 * pound_inch,
            "coil_power": 10,
            "inertia": 15e-5 * pound_inch,
            "heat_dissipation": 30,
            "max_speed": 1000,
            "mass": 9 * 0.45359237,
        }
    )
