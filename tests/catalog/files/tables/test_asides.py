"""Titles, footnotes, group names and sheet names, where they bear on the figures."""

import pytest

from catalog.files.findings import Findings
from catalog.files.formats.grids import read_grids
from catalog.files.tables.finder import find_tables
from catalog.files.tables.layout import Vocabulary
from tests.catalog.files.samples import MAKER, column, fault, faults, values, warnings, workbook

TABLE = "Model,Inertia [kgm2],Static torque [Nm]\nX1,1.2,5\n"
TURNED = "Model,X1,X2\nInertia [kgm2],1.2,2\nStatic torque [Nm],5,6\n"
BRAKE = {"maker": MAKER, "role": "brake"}
COMBINED = [
    ["Model", "Clutch", "Brake"],
    [None, "Static torque [Nm]", "Dynamic torque [Nm]"],
    ["X5", 50, 4],
]


@pytest.mark.parametrize(
    "text",
    [
        "Inertia values in 10^-4 kgm2",
        "Inertia ×10⁻⁴",
        "J (10-4 kgm2)",
        "All torques x 1000",
        "Torques in thousands",
        "Multiply the inertia by 0.001",
        "Werte mit 1000 multiplizieren",
    ],
)
@pytest.mark.parametrize("table", [TABLE, TURNED])
def test_a_title_or_footnote_that_scales_the_figures_is_refused(text, table):
    above, below = fault(f"{text}\n{table}"), fault(f"{table}* {text}\n")
    assert (above.row, above.value) == (1, text)
    assert "scale the figures" in below.message


@pytest.mark.parametrize(
    "data",
    [
        ",Values in 10^-4,\n" + TABLE,
        "Model,Values ×10^-4,\n,Inertia [kgm2],Static torque [Nm]\nX1,1.2,5\n",
    ],
)
def test_a_group_name_that_scales_the_figures_is_refused(data):
    assert "scale the figures" in fault(data).message


@pytest.mark.parametrize("title", ["Torques in lbf ft", "Unit: kgf·m", "Inertia is GD²"])
def test_a_title_with_another_unit_is_named(title):
    assert "not applied" in warnings(f"{title}\n{TABLE}")


@pytest.mark.parametrize(
    "title",
    ["Series X100", "Torques in Nm", "Flange 200 x 100", "Life 2×10⁶ cycles", "Sizes (10-16)"],
)
def test_other_titles_pass(title):
    assert warnings(f"{title}\n{TABLE}") == ""


def test_a_title_may_repeat_the_power_in_the_header():
    data = "Inertia in 10^-4 kgm2\n" + TABLE.replace("[kgm2]", "[10^-4 kgm2]")
    assert column(data, "inertia") == [0.00012]
    mapping = {"Inertia": "inertia [×10^-4 kgm2]"}
    assert column("Inertia in 10^-4 kgm2\n" + TABLE, "inertia", mapping=mapping) == [0.00012]


@pytest.mark.parametrize(
    "data",
    [
        workbook(COMBINED),
        workbook(COMBINED, lambda sheet: sheet.merge_cells("A1:A2")),
        ",Kupplung,Bremse\nModel,Static torque [Nm],Dynamic torque [Nm]\nX5,50,4\n",
        ",Model,X5,X6\nClutch,Static torque [Nm],50,60\nBrake,Dynamic torque [Nm],4,5\n",
    ],
    ids=["below", "merged", "above", "transposed"],
)
def test_a_brake_does_not_take_its_clutchs_torque(data):
    [row, *_] = values(data, defaults=BRAKE)
    assert (row["dynamic_torque"], "static_torque" in row) == (4, False)
    assert "is for a clutch" in warnings(data, defaults=BRAKE)
    assert [("one row for each role" in it.message) for it in faults(data)] == [True, True]


def test_groups_for_roles_pass_where_each_row_keeps_to_its_own():
    data = (
        ",,Clutch,Brake\nModel,Role,Static torque [Nm],Dynamic torque [Nm]\n"
        "X5,clutch,50,-\nX5,brake,,4\n"
    )
    assert column(data, "static_torque") == [50, None]


def test_a_sheet_or_title_for_the_other_role():
    def rename(sheet):
        sheet.title = "Kupplungen"

    sheet = workbook([["Model", "Mass [kg]"], ["X1", 1]], rename)
    assert fault(sheet, defaults=BRAKE).sheet == "Kupplungen"
    assert warnings(sheet, defaults=BRAKE | {"role": "clutch"}) == ""
    assert fault(f"Bremsen\n{TABLE}Kupplungen\n{TABLE}", defaults=BRAKE).row == 4
    assert "contradicts" in warnings(f"FX tooth clutches\n{TABLE}", defaults=BRAKE)
    assert "contradicts" in warnings(f"Kupplungen, trocken\n{TABLE}", defaults=BRAKE)
    assert warnings(f"Clutches and brakes\n{TABLE}", defaults=BRAKE) == ""


def speeds_under(header):
    def merge(sheet):
        sheet.merge_cells("A1:A2")
        sheet.merge_cells("B1:D1")

    return workbook([["Model", header], [None, 100, 1000, 1800], ["X1", 5, 4, 3]], merge)


@pytest.mark.parametrize(
    "data",
    [
        speeds_under("Dynamic torque [Nm] at speed [rpm]"),
        speeds_under("Kennmoment [Nm] bei Drehzahl n [min-1]"),
        "Model,Dynamic torque [Nm] at rpm,,\n,100,1000,1800\nX1,5,4,3\n",
    ],
    ids=["English", "German", "CSV"],
)
def test_bare_speeds_under_a_header_make_a_curve(data):
    curve = [[100, 5], [1000, 4], [1800, 3]]
    assert values(data) == [{"maker": MAKER, "model": "X1", "dynamic_torque": curve}]


def test_a_header_merged_downwards_is_never_a_record():
    data = speeds_under("Dynamic torque [Nm]")
    assert "No rating was understood. 'Dynamic torque [Nm] 100'" in fault(data).message


def test_stacked_tables_of_two_columns():
    found = values("Model,Static torque [Nm]\nY1,5\nY2,6\n\nModel,Mass [kg]\nZ1,1\nZ2,2\n")
    assert [(row["model"], row.get("static_torque"), row.get("mass")) for row in found] == [
        ("Y1", 5, None),
        ("Y2", 6, None),
        ("Z1", None, 1),
        ("Z2", None, 2),
    ]


def test_a_record_may_start_like_a_footnote():
    header = "name,function,speed [rpm],power [kW],machine"
    data = (
        f"{header}\n1) Infeed,clutch,1750,1\n# 2 mixer,clutch,1750 rpm,1\n"
        "Source pump,clutch,1450,2\n2) Outfeed,clutch,1750,1,5,Saw\n1) dry, at 50 % duty\n"
    )
    names = {name: name for name in header.split(",")}
    vocabulary = Vocabulary(names.get, None, frozenset({"name", "function", "machine"}))
    findings = Findings()
    [table] = find_tables(read_grids(data), vocabulary, findings)
    assert table.records_at.tolist() == [2, 3, 4, 5]
    assert [found.row for found in findings.faults.listed()] == [5]
