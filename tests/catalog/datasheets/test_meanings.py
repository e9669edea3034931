"""Meanings that depend on the whole table. All makers and figures are fictional."""

import pytest

from catalog.datasheets.reader import ImportOptions, preview, read_sheets
from catalog.files.formats.grids import read_grids
from tests.catalog.files.samples import MAKER, fault, read

SPRING = {"maker": MAKER, "role": "brake", "family": "spring_applied"}
DRY = {"maker": MAKER, "role": "clutch", "family": "dry_plate"}


def tabs(text):
    return text.replace("|", "\t")


def ratings(text, defaults=SPRING, row=0, **options):
    values = read(tabs(text), defaults=defaults, **options).rows[row].values
    return {name: it for name, it in values.items() if isinstance(it, float | list)}


def columns(text, defaults=SPRING):
    return preview(tabs(text), options=ImportOptions(defaults=defaults)).tables[0].columns


@pytest.mark.parametrize(
    "header",
    [
        "Armature pull-in time [ms]|Armature release time [ms]",
        "Pick-up time [ms]|Drop-out time [ms]",
        "Anzugszeit [ms]|Abfallzeit [ms]",
        "吸引時間 [ms]|釈放時間 [ms]",
        "吸合时间 (ms)|释放时间 (ms)",
    ],
)
def test_times_named_after_the_coil_follow_the_actuation(header):
    table = f"Model|{header}\nA-1|90|20\n"
    as_named = {"pull_in_time": 0.09, "release_time": 0.02}
    assert ratings(table) == {"pull_in_time": 0.02, "release_time": 0.09}
    assert ratings(table, DRY) == as_named
    assert ratings(table, DRY | {"actuation": "power_off"})["pull_in_time"] == 0.02
    assert [it.doubtful for it in columns(table)] == [False, True, True]
    assert read(tabs(table)).rows[0].by_coil
    assert not read(tabs(table), defaults=DRY).rows[0].by_coil


def test_each_row_has_its_own_actuation():
    table = (
        "Model|Family|Attraction time [ms]|Release time [ms]\n"
        "A-1|spring applied|90|20\nA-2|dry plate|30|25\n"
    )
    assert ratings(table) == {"pull_in_time": 0.02, "release_time": 0.09}
    assert ratings(table, row=1) == {"pull_in_time": 0.03, "release_time": 0.025}


@pytest.mark.parametrize(
    "names", ["pull_in_time release_time", "PULL_IN_TIME RELEASE_TIME", "pullInTime releaseTime"]
)
def test_our_own_names_are_never_crosswise(names):
    table = "model|{} [ms]|{} [ms]\nA-1|90|20\n".format(*names.split())
    assert ratings(table) == {"pull_in_time": 0.09, "release_time": 0.02}
    assert read(tabs(table), defaults=SPRING).warnings == []


def test_our_labels_are_asked_about_where_the_figures_look_like_the_coil_s():
    header = "Model|Mass [kg]|Pull-in time [ms]|Release time [ms]\n"
    assert ratings(header + "A-1|1|20|90\n")["pull_in_time"] == 0.02
    assert ratings(header + "A-1|1|90|20\n") == {"mass": 1}
    assert columns(header + "A-1|1|90|20\n")[2].likely[0].value == "release_time"


def test_a_rise_shorter_than_its_delay_is_asked_about():
    table = "Model|Delay time [ms]|Torque rise time [ms]\nA-1|10|15\nA-2|30|20\n"
    assert ratings(table) == {"pull_in_time": 0.01}
    assert columns(table)[2].likely[0].value == "rise_after_delay"


def test_ac_and_dc_times_side_by_side_under_a_row_of_bare_sizes():
    table = (
        "Technical data|||Size|\n|||2|4\nResponse delay on connection|t11 (DC)|[ms]|6|12\n"
        "|t11 (AC)|[ms]|80|130\nRise time|t12 (DC)|[ms]|4|6\n|t12 (AC)|[ms]|20|30\n"
        "Response delay on separation|t21|[ms]|4|5\nSeparation time|t2|[ms]|28|30\n"
    )
    assert ratings(table) == {
        "pull_in_time": 0.006,
        "pull_in_time_ac": 0.08,
        "rise_time": 0.01,
        "rise_time_ac": 0.1,
        "release_time": 0.028,
    }


@pytest.mark.parametrize(
    "table",
    [
        "Type|Motor||Brake\n|Max. speed [rpm]|Weight [kg]|Holding torque [Nm]\nM-1|6000|3|2\n",
        "Model|Rated power kW|Speed rpm|Inertia kgm2|Weight kg|Holding torque Nm"
        "\nM-1|1|900|1|9|2\n",
        "Model|Voltage|Rated output (W)|Rated torque (Nm)|Max. speed (rpm)|Brake static torque (Nm)"
        "\nM-1|200 V|400|1.3|6000|2\n",
        "Model|Holding torque [Nm]|Inertia with brake [kgcm2]|Weight [kg]\nM-1|2|1.1|3\n",
    ],
)
def test_a_motor_s_figures_are_not_its_brake_s(table):
    assert ratings(table) == {"static_torque": 2}


def test_a_heading_gives_the_rows_under_it_to_the_brake():
    table = (
        "Model|M-1|M-2\nStall torque [Nm]|1|2\nMass [kg]|1|2\nHolding brake||\n"
        "Rated voltage [V]|24|24\nCapacity [W]|5|6\n"
    )
    assert ratings(table) == {"coil_voltage": 24, "coil_power": 5}


def test_a_plain_torque_is_known_by_the_family():
    table = "Model|Rated torque [Nm]|Mass [kg]\nA-1|5|1\n"
    assert ratings(table, DRY | {"family": "powder"})["dynamic_torque"] == 5
    assert ratings(table, DRY | {"family": "tooth"})["static_torque"] == 5
    assert ratings(table, DRY) == {"mass": 1}


def test_of_several_figures_for_a_torque_the_safe_one_is_read():
    hot = "Model|Holding torque 20°C [Nm]|Holding torque 120°C [Nm]\nA-1|5|4\n"
    least = "Model|Holding torque [Nm]|\n|max.|min.\nA-1|7|4\n"
    assert ratings(hot) == ratings(least) == {"static_torque": 4}


def test_two_columns_with_equal_claims_are_both_asked_about():
    table = "Model|Holding torque [Nm]|Weight A [kg]|Weight B [kg]\nA-1|5|1|2\n"
    assert ratings(table) == {"static_torque": 5}
    assert [it.doubtful for it in columns(table)][2:] == [True, True]


def test_two_ratings_in_one_cell():
    table = "Size|Bore [mm]|Engagement time DC/AC [ms]|Voltage [V]\n06|10-15|28/200|24/96/205\n"
    expected = {"bore_min": 0.01, "bore_max": 0.015, "rise_time": 0.028, "rise_time_ac": 0.2}
    assert ratings(table) == expected


def test_two_units_in_one_cell_must_agree():
    header = "Model|Max bore in (mm)|Inertia J (GD²) kg·m² (kgf·m²)\n"
    assert ratings(header + "A-1|0.5 (12.7)|1 (4)\n") == {"bore_max": 0.0127, "inertia": 1}
    assert "other figures" in fault(tabs(header + "A-1|0.5 (25)|1 (4)\n")).message


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Holding torque [Nm]", "5 max."), ("Delay time [ms]", "5 min."), ("Delay time [ms]", "≥5")],
)
def test_a_bound_on_the_unsafe_side_is_refused(header, cell):
    assert "unsafe side" in fault(tabs(f"Model|{header}\nA-1|4\nA-2|{cell}\n")).message


@pytest.mark.parametrize("cell", ["5*", "5 *1", "5①", "5¹⁾", "5 (1)"])
def test_a_footnote_mark_is_named(cell):
    found = read(tabs(f"Model|Holding torque [Nm]\nA-1|4\nA-2|{cell}\n(1) When run in\n"))
    assert found.rows[1].values["static_torque"] == 5
    assert "footnote mark" in found.warnings[0].message


def test_a_symbol_and_a_unit_are_not_read_without_the_words_above():
    table = "|Static torque|Max. load|Weight\n|Ts|F|m\nSize|Nm|kg|kg\n01|5|100|1\n"
    assert ratings(table) == {"static_torque": 5, "mass": 1}


def test_units_may_follow_the_models():
    assert ratings("Model|A-1|A-2|Unit\nStatic torque|5|9|Nm\nWeight|40|50|g\n", row=1) == {
        "static_torque": 9,
        "mass": 0.05,
    }


def test_every_choice_works_as_a_mapping():
    table = "Model|Torque [Nm]|Holding torque|Response time [ms]|Weight [kg]\nA-1|5|6|7|1\n"
    asked = [it for it in columns(table) if it.doubtful]
    assert len(asked) == 3
    for column in asked:
        for choice in column.likely[:3]:
            name = choice.value.partition(" ")[0]
            if name != "rise_after_delay":
                assert name in ratings(table, mapping={column.header: choice.value})


def test_a_second_table_adds_to_the_same_models():
    found = read(tabs("Size|Static torque [Nm]\n06|5\n\nSize|Bore max [mm]\n06|15\n"))
    assert [row.values.get("bore_max") for row in found.rows] == [None, 0.015]


@pytest.mark.parametrize(
    ("header", "pattern", "name"),
    [
        ("Model (FX-)", None, "FX-90"),
        ("Size", "FX{size}/B", "FX90/B"),
        ("Model (FX-)", "GX{size:3}", "GX090"),
    ],
)
def test_names_are_made_from_sizes(header, pattern, name):
    [row] = read(tabs(f"{header}|Mass [kg]\n90|1\n"), model_pattern=pattern).rows
    assert row.values["model"] == name


@pytest.mark.parametrize("pattern", ["FX", "{size}{size}", "{model}-{size}"])
def test_a_pattern_has_one_place_for_the_size(pattern):
    with pytest.raises(ValueError, match="once"):
        ImportOptions(model_pattern=pattern)


def test_a_remembered_mapping_gives_way_and_may_name_other_headers():
    grids = read_grids(tabs("Model|M2 [Nm]|MB [Nm]\nA-1|5|4\n"))
    remembered = {"M2 [Nm]": "static_torque", "MB [Nm]": "drag_torque", "Gone": "mass"}
    options = ImportOptions(defaults=SPRING, mapping={"MB [Nm]": "dynamic_torque"})
    reading = read_sheets(grids, "", options, remembered)
    values = reading.rows.rows[0].values
    assert (values["static_torque"], values["dynamic_torque"]) == (5, 4)
    assert (reading.makers, reading.remembered_used) == ({MAKER}, {"M2 [Nm]": "static_torque"})
