"""Many applications at once, as JSON and as a table."""

import io

import openpyxl
import pytest

from api.examples import APPLICATIONS
from catalog.plant import run_plant
from selector.errors import InputError
from tests.support.tables import faults

BATCH = "/api/v1/select/batch"
PLANT = """\
name,function,speed [rpm],motor.power [kW],safety_factor,load.inertia [kg*m^2],stop time [s]
=Infeed,clutch,1750,0.75,2.5,,
Flywheel,brake,1750,,,0.5,3
Typo,clutch,fast,0.75,,,
Mill,clutch,1750,900,,,
"""


@pytest.fixture
def backend():
    return "sqlite"


def sheets(data):
    workbook = openpyxl.load_workbook(io.BytesIO(data))
    assert not any(
        cell.data_type == "f" for sheet in workbook for row in sheet.rows for cell in row
    )
    tables = {sheet.title: list(sheet.values) for sheet in workbook}
    return {
        name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        for name, rows in tables.items()
    }


def test_results_come_in_order_and_a_bad_one_has_its_own_error(client):
    good = list(APPLICATIONS.values())
    results = client.post(BATCH, json={"applications": [{"speed": 0}, *good, None]}).json["results"]
    assert results[1:-1] == [client.post("/api/v1/select", json=one).json for one in good]
    assert [error["field"] for error in results[0]["errors"]] == ["function", "speed"]
    assert results[-1]["status"] == 422


def test_a_batch_is_limited_in_applications_and_in_candidates(client):
    assert (
        "10000" in faults(client.post(BATCH, json={"applications": [{}] * 10_001}))["applications"]
    )
    assert (
        "200000"
        in faults(client.post(BATCH, json={"applications": [{}] * 500, "limit": 500}))["limit"]
    )


def test_a_table_gives_a_workbook_with_each_rows_choice(client):
    response = client.post("/api/v1/select/plant", data={"text": PLANT, "consolidate": "true"})
    workbook = sheets(response.data)
    results = workbook["Results"]
    assert [(row["row"], row["name"], row["verdict"], row["model"]) for row in results] == [
        (2, "=Infeed", "pass", "JC-1.2"),
        (3, "Flywheel", "pass", "JB-5"),
        (4, "Typo", "error", None),
        (5, "Mill", "fail", None),
    ]
    assert [(row["limiting rule"], row["margin [%]"]) for row in results[:2]] == [
        ("static_torque", 17.3),
        ("time", 10),
    ]
    assert "inferred from the size number" in results[0]["notes"]
    assert "speed [rpm]: 'fast'" in results[2]["remark"]
    assert "nearest miss is MWM EMSL600" in results[3]["remark"]
    assert [row["model"] for row in workbook["Stock"]] == ["JC-1.2", "JB-5"]


def test_a_table_is_read_as_people_save_it(database):
    messy = """Line 3, as built

    Tag;FUNCTION;Drehzahl (1/min);Power in hp;Life [years];Rate;Hours per day;Maker;\
Inertia includes unit;Inertia;Comment
    007;Clutch / Brake;1.450,0;1,5;2;90/h;8;Sinfonia | Miki Pulley;yes;2 lb-ft²;ask
    """
    plant = run_plant(database, messy.encode("utf-16"))
    [outcome] = plant.outcomes
    demand = outcome.answer["demand"]["brake"]
    assert (outcome.row.name, outcome.row.number) == ("007", 4)
    assert demand["motor_torque_nm"] == pytest.approx(1.5 * 7121 / 1450, rel=1e-4)
    assert demand["life_cycles"] == pytest.approx(2 * 365 * 8 * 90)
    assert demand["load_inertia_kgm2"] == pytest.approx(0.08428, rel=1e-4)
    assert outcome.row.application["filter"] == {"maker": ["Sinfonia", "Miki Pulley"]}
    assert [warning.column for warning in plant.warnings] == ["Comment"]


@pytest.mark.parametrize(
    ("header", "cell", "key", "value"),
    [
        ("Inertia (GD2) [kg*m^2]", "4", "load_inertia_kgm2", 1),
        ("WR² [lb-ft2]", "100", "load_inertia_kgm2", 4.214011),
        ("Cycles per hour", "90", "rate_per_min", 1.5),
        ("Rate per hour", "90", "rate_per_min", 1.5),
        ("Stops/min", "3", "rate_per_min", 3),
        ("Max stop time [s],inertia [kg*m^2]", "≤ 2,3", "min_dynamic_torque_nm", 3 * 6.283185 / 2),
        ("# Run time [h]", "5", "rate_per_min", None),
    ],
)
def test_headers_as_engineers_write_them(database, header, cell, key, value):
    plant = run_plant(database, f"function,RPM,power [kW],{header}\nbrake,60,1,{cell}")
    assert plant.outcomes[0].answer["demand"]["brake"][key] == pytest.approx(value)
    assert plant.warnings == []


def test_a_row_with_a_cell_too_many_is_its_own_error(database):
    plant = run_plant(database, "function,speed [rpm],power [kW]\nclutch,1750,1\nclutch,1750,1,5")
    assert [outcome.verdict for outcome in plant.outcomes] == ["pass", "error"]


def test_common_fields_fill_only_where_they_apply(database):
    table = "function,speed [rpm],power [kW],safety factor\nclutch,1750,1,3\nbrake,1750,1,"
    clutch, brake = run_plant(
        database, table, common={"machine": "fan", "require": {"stop_time": 1}}
    ).outcomes
    assert clutch.answer["demand"]["clutch"]["safety_factor"] == 3
    assert brake.answer["demand"]["brake"]["safety_factor"] == 2
    assert brake.row.application["require"] == {"stop_time": 1}


def test_a_unit_given_twice_and_full_width_letters(database):
    [outcome] = run_plant(
        database, "function,speed [rpm],torque\n,rpm,lb-ft\nｃｌｕｔｃｈ,９,1"
    ).outcomes
    demand = outcome.answer["demand"]["clutch"]
    assert (demand["speed_rpm"], demand["load_torque_nm"]) == pytest.approx((9, 1.355818))


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        ("power [kW]", '"1,500"', "ambiguous"),
        ("power [horses]", "2", "not a unit"),
        ("parts", "[{", "JSON"),
    ],
)
def test_a_doubtful_cell_spoils_its_own_row_only(database, header, cell, words):
    first, second = run_plant(
        database, f"function,speed,torque,{header}\nclutch,9,1,{cell}\nclutch,9,1,"
    ).outcomes
    assert (first.faults[0].row, first.faults[0].column, second.verdict) == (2, header, "pass")
    assert words in first.faults[0].message


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("function,speed,stop tme\nbrake,1,1", "Did you mean 'require.stop_time'"),
        ("function,speed,Drehzahl\nbrake,1,1", "Another column gives speed"),
        ("function,speed,Run-down [s]\nbrake,1,1", "part of the duty"),
        ("Inertia in 10^-4 kgm2\nfunction,speed,inertia [kgm2]\nbrake,1,1", "row 1"),
        ("function,power\nbrake,1", "No column is named 'speed'"),
        pytest.param("function,speed\n" + "brake,1\n" * 10_001, "more than 10000", id="too many"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused_whole(database, table, words):
    with pytest.raises(InputError, match=words):
        run_plant(database, table)
