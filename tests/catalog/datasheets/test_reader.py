from importlib.resources import files

import pytest

from catalog.datasheets.reader import ImportOptions, preview, read_ratings
from tests.catalog.files.samples import MAKER, column, fault, faults, read, values, warnings


def cells(*texts, header="mass [kg]", delimiter="\t"):
    lines = (f'A-{index}{delimiter}"{text}"\n' for index, text in enumerate(texts))
    return f"model{delimiter}{header}\n" + "".join(lines)


def test_the_built_in_files_read_without_a_warning():
    sources = [it for it in files("catalog.builtin").iterdir() if it.name.endswith(".csv")]
    assert sources
    for source in sources:
        found = read_ratings(source.read_bytes(), source.name)
        assert (len(found.rows), found.warnings) == (source.read_bytes().count(b"\n") - 1, [])


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (("1,500", "0.5"), [1500, 0.5]),
        (("1,500", "0,5"), [1.5, 0.5]),
        (("1.500", "2,25 kg"), [1500, 2.25]),
        (("1,500", "1,234.5"), [1500, 1234.5]),
        (("1.125", "2"), [1.125, 2]),
        (("6,750E-01", "1,500"), [0.675, 1.5]),
    ],
)
def test_other_numbers_settle_the_decimal_mark(texts, expected):
    assert column(cells(*texts), "mass") == expected


@pytest.mark.parametrize(
    "data",
    [
        cells("1,500", "2"),
        cells("1,500", "2", delimiter=","),
        cells("1.500", "2"),
        cells("1.125", "2", delimiter=";"),
        cells("1.125", "2", header="Gewicht [kg]"),
        cells("1.125", "0.5", "0,5"),
    ],
)
def test_a_number_with_two_readings_is_refused(data):
    found = fault(data)
    assert (found.field, found.row, found.value[0]) == ("mass", 2, "1")
    assert "decimal option" in found.message


def test_round_thousands_among_decimal_commas_are_questioned():
    data = "model;mass [kg];max speed [rpm]\nA-1;1,500;6,000\nA-2;0,5;3,600\n"
    [warning] = read(data).warnings
    assert (warning.field, "'6,000' was read as 6" in warning.message) == ("max_speed", True)


def test_the_first_of_two_note_columns_is_read():
    data = "model,Bemerkung,Remarks\nA-1,eins,two\n"
    assert column(data, "note") == ["eins"]
    assert "column Remarks: This column was not read" in warnings(data)


def test_names_are_no_evidence_of_the_decimal_mark():
    assert "ambiguous" in fault("model\tmass [kg]\n0.6\t1,500\n").message


def test_the_decimal_option_settles_it():
    assert column(cells("1,500"), "mass", decimal=",") == [1.5]
    assert column(cells("1,500"), "mass", decimal=".") == [1500]
    assert "decimal mark" in fault(cells("0.5"), decimal=",").message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2×100", "superscript"),
        ("5-10", "range"),
        ("5 (7)", "one value"),
        ("12/24", "two values"),
        ("< 5", "does not start"),
        ("5 Nm", "not a unit of mass"),
        ("on request", "not a number"),
        ("-5", "must be from"),
        ("0", "must be from"),
        ("1e999", "too large"),
        ("1_0", "not a unit"),
    ],
)
def test_a_cell_that_is_not_one_value_is_refused(text, words):
    found = fault(cells("1", text))
    assert (found.row, found.column, found.value) == (3, "mass [kg]", text)
    assert words in found.message


def test_all_faults_come_at_once_in_the_order_of_the_file():
    data = "model,role,mass [kg],plate pairs\nA-1,clutch,x,2.5\n1-Feb,pump,1,2\n"
    assert [(found.row, found.field) for found in faults(data)] == [
        (2, "mass"),
        (2, "plate_pairs"),
        (3, "model"),
        (3, "role"),
    ]


def test_the_list_of_faults_is_capped():
    found = faults("model,mass [kg],gap [mm]\n" + "A-1,x,y\n" * 1200)
    assert (len(found), found[-1].message) == (1001, "And 1400 more faults.")
    assert found[1].field == "gap"


def test_a_bare_number_among_cells_with_units_is_refused():
    assert fault(cells("1 kg", "2", header="mass")).row == 3


def test_a_unit_in_the_cell_holds_unless_the_header_has_a_power():
    assert column(cells("500 g", "2"), "mass") == [0.5, 2]
    assert "power of ten" in fault(cells("5 kg", header="mass [10^3 kg]")).message


def test_signs_before_voltages_and_diameters():
    [row] = values("model,voltage,bore max [mm]\nA-1,DC24V,φ20\n")
    assert (row["coil_voltage"], row["bore_max"]) == (24, 0.02)


def test_conversion_leaves_no_noise():
    assert column(cells("9", "35", "0", header="rise time [ms]"), "rise_time") == [0.009, 0.035, 0]
    assert column(cells("1750", header="max speed [rpm]"), "max_speed") == [1750]


@pytest.mark.parametrize("name", ["1-Feb", "02. Mrz", "Jan-20", "2026-01-02", "1月2日", "1.2E+05"])
def test_a_name_that_a_spreadsheet_converted_is_refused(name):
    assert "Format the column as text" in fault(f"model,set\n{name},1\n").message
    assert column(f"model,set\n'{name},1\n", "model") == [name]


@pytest.mark.parametrize("name", ["007", "102-02-13", "1.10", "NA", "N/A", "None", "DEC-20", "1E5"])
def test_other_names_are_kept_as_typed(name):
    assert column(f"model,set\n {name} ,1\n", "model") == [name]


def test_texts():
    data = 'model,set,Funktion,方式,Status\n="007",-,KUPPLUNG,無励磁作動形,Obsolete\n'
    assert values(data) == [
        {
            "maker": MAKER,
            "model": "007",
            "set": None,
            "role": "clutch",
            "family": "spring_applied",
            "status": "discontinued",
        }
    ]
    assert "Shorten it to 200" in fault(f"model,set\n{'A' * 201},1\n").message
    assert "ditto" in fault("model,series\nA-1,S\nA-2,〃\n").message
    assert "one row for each" in fault("model,role\nA-1,clutch/brake\n").message


def test_defaults_fill_missing_columns_and_empty_cells():
    defaults = {"maker": MAKER, "role": "Bremse", "source": "Invented", "note": ""}
    assert values("model,role\nA-1,\nA-2,clutch\n", defaults=defaults) == [
        {"maker": MAKER, "model": "A-1", "role": "brake", "source": "Invented"},
        {"maker": MAKER, "model": "A-2", "role": "clutch", "source": "Invented"},
    ]


def test_faults_in_the_options():
    found = faults(
        cells("1"),
        defaults={"makr": "x", "role": "pump"},
        mapping={"mass": "mas [kg]", "wieght": "mass"},
    )
    assert [it.field for it in found] == [
        "defaults.makr",
        "defaults.role",
        "mapping",
        "mapping",
        "maker",
    ]
    assert "Did you mean 'mass'" in found[2].message


def test_mapping():
    data = "Art.,MB,Mx (Nm),mass [kg]\nA-1,10,3,x\n"
    mapping = {
        "art.": "model",
        "MB": "static_torque [lbf*ft]",
        "Mx": "dynamic_torque @ 100 rpm",
        "mass [kg]": "ignore",
    }
    assert values(data, mapping=mapping) == [
        {
            "maker": MAKER,
            "model": "A-1",
            "static_torque": 13.558179483314,
            "dynamic_torque": [[100, 3]],
        }
    ]
    assert warnings(data, mapping=mapping) == ""


CURVE = "model,dynamic_torque [Nm],dynamic_torque @ 900 rpm [Nm],dynamic_torque @ 50 rpm [Ncm]\n"


def test_curves():
    data = CURVE + "A,,7,900\nB,,7,\nC,8,,\nD,,-,\nE,6 @ 20 rpm; 700 Ncm @ 10,,\n"
    rows = read(data).rows
    assert [row.values["dynamic_torque"] for row in rows] == [
        [[50, 9], [900, 7]],
        [[900, 7]],
        8,
        None,
        [[10, 7], [20, 6]],
    ]
    assert [row.curve_speeds for row in rows] == [{"dynamic_torque": {50, 900}}] * 4 + [{}]


@pytest.mark.parametrize(
    ("row", "words"),
    [("8,7,", "both"), ("1 @ 5; 2 @ 5,,", "two points"), ("1 @ 5; 2,,", "not a point")],
)
def test_faults_in_curves(row, words):
    assert words in fault(f"{CURVE}A,{row}\n").message


def test_a_rise_after_the_delay_is_added_to_it():
    header = "model,t11 [ms],Rise time t12 [ms]"
    [row] = values(f"{header}\nA-1,10,25\n")
    assert row == {"maker": MAKER, "model": "A-1", "pull_in_time": 0.01, "rise_time": 0.035}
    assert "needs its pull-in time" in fault(f"{header}\nA-1,,25\n").message
    assert column(f"{header},Verknüpfzeit [ms]\nA-1,10,25,35\n", "rise_time") == [0.035]
    assert "add up" in fault(f"{header},Verknüpfzeit [ms]\nA-1,10,25,25\n").message


def test_a_preview_marks_faults_on_their_cells():
    data = "Model,A-1,A-2\nWeight (g),5,heavy\nColour,red,blue\n"
    shown = preview(data, options=ImportOptions(defaults={"maker": MAKER}))
    [table] = shown.tables
    assert (table.transposed, table.row_count) == (True, 2)
    assert [(it.header, it.recognised, len(it.warnings)) for it in table.columns] == [
        ("Model", "model", 0),
        ("Weight (g)", "mass [g]", 0),
        ("Colour", None, 1),
    ]
    bad = table.rows[1].cells[1]
    assert (table.rows[1].label, bad.text, bad.row, bad.column) == ("C", "heavy", 2, "C")
    assert bad.faults == [found.message for found in shown.faults]


def test_a_preview_of_unknown_headers_offers_them_for_mapping():
    shown = preview("Range 2026\nArt.,MB\n" + "A-1,10\n" * 300)
    [table] = shown.tables
    assert [it.header for it in table.columns] == ["Art.", "MB"]
    assert (len(table.rows), table.row_count, table.rows[0].label) == (200, 300, "3")
    assert {found.field for found in shown.faults} == {"model", "maker"}


def test_rows_name_the_values_that_came_from_defaults():
    data = "model,series,mass [kg]\nX1,FX,1\nX2,,2\nX3,,3\n"
    rows = read(data, defaults={"maker": "Fictional Drives", "series": "GX"}).rows
    assert [row.defaulted for row in rows] == [{"maker"}, {"maker", "series"}, {"maker", "series"}]
    assert rows[1].defaulted is rows[2].defaulted
