"""The same table, laid out and saved in the ways that people do."""

import json

import pytest

from tests.catalog.files.samples import MAKER, column, fault, faults, read, values, warnings

EXPECTED = [
    {"maker": MAKER, "model": "FX-06", "static_torque": 5.5, "max_speed": 8000},
    {"maker": MAKER, "model": "007", "static_torque": 1250.5, "max_speed": None},
]
HEADER = "model,static_torque [N*m],max_speed [rpm]\n"
BODY = "FX-06,5.5,8000\n007,1250.5,\n"
CLEAN = HEADER + BODY
TABS = CLEAN.replace(",", "\t")
GERMAN = "Typ;Haltemoment [Nm];Höchstdrehzahl [min-1]\nFX-06;5,5;8.000\n007;1.250,5;–\n"
JAPANESE = "型式,静摩擦トルク［N・m］,最高回転速度（r/min）\nFX-06,５．５,８０００\n007,1250.5,－\n"
TURNED = "Model,FX-06,007\nStatic torque [Nm],5.5,1250.5\nMax. speed [rpm],8000,-\n"
ROWS = [
    {"model": "FX-06", "static_torque [N*m]": 5.5, "max_speed": "8000 rpm"},
    {"model": "007", "static_torque [N*m]": "1250.5", "max_speed": None},
]

QUIET = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": TABS.encode("utf-16"),
    "UTF-16 without a mark": TABS.encode("utf-16-be"),
    "Windows-1252": GERMAN.encode("cp1252"),
    "Shift-JIS": JAPANESE.encode("cp932"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "sep line": "sep=~\n" + CLEAN.replace(",", "~"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "titles": "Clutches, dry; 2026\n\nEdition 3,,\n" + CLEAN,
    "details above": "Maker:,Fictional\nSeries:,FX\nSource:,Invented\n" + CLEAN,
    "title in a semicolon file": "Kupplungen, trocken\n" + GERMAN,
    "empty rows and columns": "\n,,,,\n,model,,static_torque [N*m],max_speed [rpm],\n"
    ",FX-06,,5.5,8000,\n, ,,,,\n,007,,1250.5,,\n",
    "repeated header": HEADER + "FX-06,5.5,8000\n" + HEADER + "007,1250.5,\n",
    "second table in other units": HEADER + "FX-06,5.5,8000\n\n"
    "max speed [rpm],model,static torque [kNm]\n,007,1.2505\n",
    "unit row": "MODEL,Holding Torque,max  speed\n-,Nm,1/min\n" + BODY,
    "unit row above": ",Nm,rpm\nmodel,static torque,max speed\n" + BODY,
    "symbol row": "model,static torque,max speed\nSymbol,Ts,n\nUnit,Nm,rpm\n" + BODY,
    "group row": "Model,Torque,Speed\n,static,max.\n,(Nm),(rpm)\n" + BODY,
    "units in cells": 'model,static torque,max speed\nFX-06,550 Ncm,"8,000 rpm"\n'
    "007,1250.5Nm,n/a\n",
    "digit groups": HEADER + 'FX-06,5.5,8\u202f000\n007,"1,250.5",—\n',
    "powers": HEADER + "FX-06,55×10^-1,8×10³\n007,1.2505E+03,\n",
    "transposed": TURNED,
    "transposed with a unit column": "FX range\nSize\tSymbol\tUnit\tFX-06\t007\n"
    "Static torque\tTs\tNm\t5.5\t1250.5\nMax speed\tn\trpm\t8000\t-\n",
    "transposed and continued": "Model,FX-06\nStatic torque [Nm],5.5\nMax speed [rpm],8000\n\n"
    "Model,007\nStatic torque [Nm],1250.5\nMax speed [rpm],\n",
    "Markdown": "| model | static torque [Nm] | max speed [rpm] |\n|---|--:|--:|\n"
    "| FX-06 | 5.5 | 8000 |\n| 007 | 1250.5 | |\n",
    "aligned with spaces": "Model   Static torque [Nm]   Max speed [rpm]\n"
    "FX-06   5.5                  8000\n007     1250.5               -\n",
    "copied from a PDF": "FX range\n" + TURNED.replace(",", " "),
    "copied from a German PDF": "Typ FX-06 007\nHaltemoment Nm 5,5 1250,5\n"
    "max. Drehzahl min-1 8000 -\n",
    "JSON": json.dumps(ROWS),
    "wrapped JSON": json.dumps({"rows": ROWS}).encode("utf-16"),
}


@pytest.mark.parametrize("data", QUIET.values(), ids=QUIET)
def test_reads_as_the_clean_file(data):
    assert values(data) == EXPECTED
    assert warnings(data) == ""


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (CLEAN + "* Measured at 20 °C,,\n", "Measured"),
        (CLEAN + "1) dry, 50 % duty\n", "1) dry"),
        (CLEAN + "All figures are invented, of course\n", "invented"),
        (CLEAN + "Total,1256,8000\n", "Total"),
        (HEADER + "Small sizes,,\n" + BODY, "Small sizes"),
        (TURNED + "※1 dry,,\n", "※1 dry"),
        (TURNED.replace("Model", ""), "no label"),
        (HEADER + "FX-06,5.5,8000\n007,1250.5\n", "2 cells"),
        (HEADER + 'FX-06,"5,5",8000\n007,1250.5,\n', "both decimal marks"),
        (CLEAN.replace("\n", ",colour\n"), "'colour' is not a known column"),
        (HEADER[:-1] + ",\nFX-06,5.5,8000,red\n007,1250.5,,\n", "column D"),
        (json.dumps({"edition": 3, "rows": ROWS}), "edition"),
    ],
)
def test_what_is_passed_over_is_named(data, named):
    assert values(data) == EXPECTED
    assert named in warnings(data)


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    data = 'Title\n\nmodel,note,mass [kg]\nA-1,"two\nlines",1\n\nA-2,,2\n'
    assert [row.row for row in read(data).rows] == [4, 6]


def test_a_transposed_fault_is_on_its_cell():
    found = fault(TURNED.replace("1250.5", "lots"))
    assert (found.field, found.row, found.column, found.value) == ("static_torque", 2, "C", "lots")
    assert [(row.row, row.column) for row in read(TURNED).rows] == [(1, "B"), (1, "C")]


def test_a_group_name_covers_the_columns_under_it():
    data = (
        "Model,Dynamic torque [Nm],,GD² [kgf·m²],,Mass [kg]\n"
        ",100 rpm,1800 rpm,Armature,Rotor,\nA-1,9,7,0.4,0.8,2\n"
    )
    [row] = values(data)
    assert row["dynamic_torque"] == [[100, 9], [1800, 7]]
    assert (row["inertia_armature"], row["inertia_rotor"], row["mass"]) == (0.1, 0.2, 2)


def test_a_group_name_may_stand_above_the_header():
    data = ",,Inertia [kg cm2],\nMaker,Model,Armature,Rotor\nFictional,A-1,1,2\n"
    assert column(data, "inertia_rotor") == [2e-4]


def test_merged_makers_and_series_are_filled_in_from_above():
    data = "maker,series,model\nFictional A,S,1\n,,2\n,T,3\nFictional B,,4\n,,5\n"
    assert [(row["maker"][-1], row["series"]) for row in values(data, defaults={})] == [
        ("A", "S"),
        ("A", "S"),
        ("A", "T"),
        ("B", None),
        ("B", None),
    ]
    assert "read as merged" in warnings(data, defaults={})


def test_a_gap_among_written_out_makers_is_a_fault():
    found = fault("maker,model\nFictional,1\nFictional,2\n,3\n", defaults={})
    assert (found.row, found.column) == (4, "maker")


def test_a_model_with_nothing_published_is_not_a_footnote():
    assert column("model,mass [kg]\nA-1,2\nA-2,\n", "mass") == [2, None]


@pytest.mark.parametrize(
    ("data", "row", "words"),
    [
        (HEADER + "A-1,1,500,8000\n", 2, "4 cells and the header has 3"),
        (HEADER + "A-1,1,500,\n", 2, "4 cells and the header has 3"),
        (HEADER + 'A-1,1,2\n"A-2,1,2\nA-3,1,2\n', 3, "never closed"),
        (HEADER + ",5,8000\n", 2, "model is missing"),
        ("Model A-1 A-2 A-3\nMass [kg] 1 2 3\nStatic torque [Nm] 5 7\n", 3, "fewer values"),
        ("Model  Mass [kg]  Gap [mm]\nA-1  1  2\nA-2  3  4\nA-3        5\n", 4, "fewer values"),
        ("A-1,1,2\n" + HEADER, 1, "before its header"),
        ("part,mass [kg],gap [mm]\nA-1,1,2\n", 1, "No model column"),
    ],
)
def test_cells_that_may_have_moved_are_refused(data, row, words):
    found = faults(data)[0]
    assert (found.row, words in found.message) == (row, True)


def test_inch_marks_are_not_quotes():
    data = 'model\tbore max\tnote\nA-1\t1 1/8"\t"Big" hub\nA-2\t1/2"\t\n'
    assert column(data, "bore_max") == [0.028575, 0.0127]
    assert column(data, "note") == ['"Big" hub', None]
