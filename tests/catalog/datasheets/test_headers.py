import json
from pathlib import Path

import pytest

from catalog.datasheets.headers import READABLE, recognise
from tests.catalog.files.samples import column, fault, values, warnings


def table(header, cell="8"):
    return f"model\t{header}\nA-1\t{cell}\n"


def test_own_names_labels_and_the_first_release_s_headers_lead_to_their_columns():
    earlier = json.loads(Path(__file__).with_name("first_release_headers.json").read_text("utf-8"))
    aliases = {name: [name, *words] for name, words in earlier.items()}
    for name, rating in READABLE.items():
        aliases.setdefault(name, [name]).append(rating.label)
    wrong = [
        (alias, name)
        for name, words in aliases.items()
        for alias in words
        if getattr(recognise(alias), "name", None) != name or recognise(alias).problem
    ]
    assert wrong == []


HEADERS = [
    ("HOLDING TORQUE (NM)", "static_torque", 8),
    ("staticTorque [N·m]", "static_torque", 8),
    ("static_torque_nm", "static_torque", 8),
    ("Torque, static, in kNm", "static_torque", 8000),
    ("Nominal static torque Ts / Nm", "static_torque", 8),
    ("Static torque *1 [Nm]", "static_torque", 8),
    ("Static torque¹⁾ (lb-ft)", "static_torque", 10.8465),
    ("Haltemoment M_H in Nm", "static_torque", 8),
    ("静摩擦トルクTs【kgf・m】", "static_torque", 78.4532),
    ("Max RPM", "max_speed", 8),
    ("Pull In Time [ms]", "pull_in_time", 0.008),
    ("Max. speed (×1000 rpm)", "max_speed", 8000),
    ("zul. Drehzahl n [1/min]", "max_speed", 8),
    ("最高回転速度 [min⁻¹]", "max_speed", 8),
    ("Moment of inertia (J) [kg·m²]", "inertia", 8),
    ("Inertia J [×10^-4 kg·m²]", "inertia", 8e-4),
    ("Inertia (10⁻³ kgm²)", "inertia", 8e-3),
    ("Inertia x10-4 (kg m2)", "inertia", 8e-4),
    ("J [kg·cm²]", "inertia", 8e-4),
    ("Massenträgheitsmoment (Rotor) [kgcm²]", "inertia_rotor", 8e-4),
    ("慣性モーメントJ アーマチュア [kg・m2]", "inertia_armature", 8),
    ("GD² [kgf·m²]", "inertia", 2),
    ("GD²/4 [kgf m2]", "inertia", 8),
    ("GD2 (kg-m2)", "inertia", 2),
    ("Inertia GD² [×10⁻² kgf·m²]", "inertia", 0.02),
    ("Schwungmoment [kpm²]", "inertia", 2),
    ("inertia [kgf*m^2]", "inertia", 2),
    ("WR² [kgf·m²]", "inertia", 8),
    ("WK2 (lb-ft2)", "inertia", 0.337121),
    ("Thermal capacity (hp-sec/min)", "heat_dissipation", 99.4267),
    ("Total work ET [×10⁶ J]", "total_work", 8e6),
    ("total work [MJ]", "total_work", 8e6),
    ("Bore (min) [mm]", "bore_min", 0.008),
    ("Max. bore (in)", "bore_max", 0.2032),
    ("Mass m [g]", "mass", 0.008),
    ("Ansprechverzug t11 [ms]", "pull_in_time", 0.008),
    ("Verknüpfzeit t1 [ms]", "rise_time", 0.008),
    ("max_rate_per_min", "max_rate", 8),
    ("plate pairs [-]", "plate_pairs", 8),
    ("specific heat (kJ/(kg·K))", "plate_specific_heat", 8000),
]


@pytest.mark.parametrize(("header", "name", "expected"), HEADERS)
def test_headers_as_makers_write_them(header, name, expected):
    assert warnings(table(header)) == ""
    assert column(table(header), name) == [pytest.approx(expected, rel=1e-5)]


@pytest.mark.parametrize(("header", "name", "expected"), HEADERS)
def test_mapping_a_header_to_its_own_spec_or_name_changes_nothing(header, name, expected):
    for spec in (recognise(header).spec, name):
        found = column(table(header), name, mapping={header: spec})
        assert found == [pytest.approx(expected, rel=1e-5)]


@pytest.mark.parametrize(
    ("header", "rpm"),
    [
        ("dynamic_torque @ 1750 rpm [N*m]", 1750),
        ("Dynamic torque (Nm) at 1 750 r/min", 1750),
        ("Dynamic torque (at 100 rpm) [Nm]", 100),
        ("Bremsmoment bei 100 min⁻¹ [Nm]", 100),
        ("動摩擦トルク(100r/min時)[N·m]", 100),
        ("dynamic torque at rest [Nm]", 0),
    ],
)
def test_a_curve_point_names_its_speed(header, rpm):
    assert column(table(header), "dynamic_torque") == [[[rpm, 8]]]


@pytest.mark.parametrize(("header", "cell"), [("GD²", "8 kgf·m²"), ("GD² [lb-ft2]", "8 kg·m²")])
def test_gd2_is_divided_once_when_the_unit_is_in_the_cell(header, cell):
    assert column(table(header, cell), "inertia") == [2]


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("static torque", "no unit"),
        ("static torque [kg]", "not a unit of torque"),
        ("static torque [furlongs]", "not a unit of torque"),
        ("static torque [Nm] (lb-ft)", "two units"),
        ("total work [mj]", "not a unit of energy"),
        ("Inertia ×104 [kg·m²]", "multiply or divide"),
        ("Inertia ×10⁴ [kg·m²]", "multiply or divide"),
        ("Inertia (kgm² x 10³)", "multiply or divide"),
        ("Inertia x 1000 [kgm2]", "multiply or divide"),
        ("Inertia [lb-ft²] × 10^4", "multiply or divide"),
        ("dynamic torque @ 1,750 rpm [Nm]", "ambiguous"),
        ("dynamic torque @ 2e9 rpm [Nm]", "speeds must be"),
    ],
)
def test_a_header_that_leaves_the_scale_open_is_refused(header, words):
    found = fault(table(header))
    assert (found.row, found.column) == (1, header.replace("  ", " "))
    assert words in found.message


@pytest.mark.parametrize(
    "header",
    [
        "Torque [Nm]",
        "Rated speed [rpm]",
        "max energy at 1800 rpm [J]",
        "Min. torque",
    ],
)
def test_a_header_that_could_be_several_things_is_not_guessed(header):
    data = table(f"mass [kg]\t{header}", "1\t8")
    assert list(values(data)[0]) == ["model", "maker", "mass"]
    assert "could be" in warnings(data)
    assert "No rating was understood" in fault(table(header)).message


@pytest.mark.parametrize("header", ["total work [×106 J]", "total work ×106 [J]"])
def test_a_power_that_lost_its_superscript_is_read_with_a_warning(header):
    assert column(table(header), "total_work") == [8e6]
    assert "lost its superscript" in warnings(table(header))


def test_a_mapping_to_another_unit_replaces_the_header_s_power_too():
    data, mapping = table("Work [×10^6 J]"), {"Work": "total_work [MJ]"}
    assert column(data, "total_work", mapping=mapping) == [8e6]
    assert "not in the header's own unit" in warnings(data, mapping=mapping)
    assert column(data, "total_work", mapping={"Work": "total_work [J]"}) == [8e6]


def test_a_condition_in_a_header_is_named():
    assert "passing over 'at 20 °C'" in warnings(table("Coil power (at 20 °C) [W]"))


def test_type_and_size_give_way_to_the_model():
    data = "Size,Model,Type\n6,FX-06,Bremse\n"
    assert (column(data, "model"), column(data, "role")) == (["FX-06"], ["brake"])
    assert "'Size' would be model" in warnings(data)


def test_a_rating_may_stand_in_two_units_if_they_agree():
    header = "static torque [Nm]\tstatic torque [lb-ft]"
    assert column(table(header, "10\t7.4"), "static_torque") == [10]
    assert "other figures" in fault(table(header, "10\t10")).message


def test_a_header_that_stands_twice_is_mapped_by_its_place():
    data = table("inertia [kgm2]\tinertia [kgm2]", "1\t2")
    second = fault(data).column
    assert second == "inertia [kgm2] (column C)"
    [row] = values(data, mapping={second: "inertia_rotor"})
    assert (row["inertia"], row["inertia_rotor"]) == (1, 2)


@pytest.mark.parametrize(
    "header",
    [
        "Heat dissipation (5 min) [W]",
        "Slip power (intermittent) [W]",
        "Verlustleistung (kurzzeitig)",
    ],
)
def test_a_rating_for_a_short_time_is_not_the_steady_one(header):
    assert recognise(header) is None
