"""Plant tables with mechanisms, and what a plant keeps in memory."""

import io
import json
import pickle

import openpyxl
import pytest

from catalog.files import limits
from catalog.files.options import ReadingOptions
from catalog.plant import PlantOptions, run_plant
from catalog.plant.reader import read_applications
from catalog.plant.workbook import plant_template, plant_workbook
from selector.errors import InputError, TooLargeError
from selector.request.paths import FIELDS

MIXED = """\
Tag;Function;Mechanism;Mass [t];Counterweight [kg];Drum diameter [mm];Velocity [m/min];\
Inertia [kgm2];Speed [rpm];Stopping distance [mm];Tension [lbf];Roll diameter [in];\
Core diameter [in]
Lift;brake;Hoist;1,5;900;1200;240;95;;2667;;;
Fan;brake;;;;;;0,5;1750;;;;
Reel;brake;unwinder;;;;60,96;;;;12;30;3
Wrong;brake;rotary;1;;;;2;100;;;;
"""


@pytest.fixture
def backend():
    return "sqlite"


def applications(table, **common):
    rows, _ = read_applications(table, "", ReadingOptions(), common)
    assert [row.faults for row in rows] == [[]] * len(rows)
    return [row.application for row in rows]


def results(plant):
    header, *rows = openpyxl.load_workbook(io.BytesIO(plant_workbook(plant)))["Results"].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_one_table_mixes_kinds_of_machine_and_plain_loads(database):
    lift, fan, reel, wrong = run_plant(database, MIXED).outcomes
    torques = {case["name"]: case["min_dynamic_torque_nm"] for case in lift.answer["cases"]}
    assert (torques["lowering"], torques["raising"]) == pytest.approx((8327, 1263), rel=0.01)
    assert fan.answer["demand"]["brake"]["load_inertia_kgm2"] == 0.5
    assert reel.answer["cases"][0]["min_dynamic_torque_nm"] == pytest.approx(15 * 1.355818)
    assert [(fault.row, fault.field) for fault in wrong.faults] == [(5, "mechanism.mass")]


def test_a_column_that_names_the_load_stays_the_loads(database):
    table = "function,mechanism,speed [rpm],load inertia [kgm2]\nbrake,rotary,100,2"
    [application] = applications(table)
    assert (application["load"], application["mechanism"]) == ({"inertia": 2}, {"kind": "rotary"})


def test_the_new_requirements_have_columns():
    table = (
        "function,speed [rpm],stop accuracy [mm],deceleration [g],fail safe,service,"
        "control delay [ms],switching,orientation,units,motor free\n"
        "brake,100,±2,0.5,no,Holding,20,AC,vertical,2,yes"
    )
    [application] = applications(table)
    assert application["require"] == {
        "stop_accuracy": "2.0 mm",
        "max_deceleration": pytest.approx(9.80665 / 2),
        "fail_safe": False,
    }
    assert (application["duty"], application["motor"]) == ({"service": "holding"}, {"free": True})
    others = [application[name] for name in ("control_delay", "switching", "orientation", "units")]
    assert others == [0.02, "ac", "vertical", 2]


def test_an_equipment_lists_mass_and_service_are_still_remarks(database):
    table = "function,speed [rpm],power [kW],Mass [kg],Service\nclutch,1750,1,80,Cooling water"
    plant = run_plant(database, table)
    assert plant.outcomes[0].verdict == "pass"
    assert [warning.column for warning in plant.warnings] == ["Mass [kg]", "Service"]


def test_a_column_of_units_says_what_it_is_taken_for(database):
    plant = run_plant(database, "function,speed [rpm],power [kW],Units\nclutch,1750,1,4")
    assert "quantity" in plant.warnings[0].message


@pytest.mark.parametrize("header", ["Payload", "Hook block [kg]", "Overrun [mm]", "counterwieght"])
def test_an_unknown_column_that_may_be_of_the_machine_is_refused(header):
    with pytest.raises(InputError) as error:
        applications(f"function,mechanism,mass [kg],{header}\nbrake,hoist,1,1")
    assert [fault.column for fault in error.value.faults] == [header]


def test_common_fields_fill_only_the_machines_that_have_them():
    table = "function,mechanism,velocity [m/s]\nbrake,hoist,1\nbrake,unwinder,1\nbrake,rotary,"
    common = {"mechanism": {"falls": 2}, "duty": {"rate": 1}, "speed": 9, "load": {"torque": 1}}
    hoist, unwinder, rotary = applications(table, **common)
    assert hoist["mechanism"] == {"kind": "hoist", "velocity": 1, "falls": 2}
    assert hoist.keys() == {"function", "mechanism", "duty"}
    assert unwinder == {"function": "brake", "mechanism": {"kind": "unwinder", "velocity": 1}}
    assert rotary["speed"] == 9


def test_the_template_has_every_field_of_a_mechanism_and_no_errors(database):
    header = next(openpyxl.load_workbook(io.BytesIO(plant_template())).active.values)
    named = {title.partition(" [")[0] for title in header}
    assert {p for p in FIELDS if p.startswith(("mechanism.", "require."))} - named == {
        "mechanism.parts"
    }
    plant = run_plant(database, plant_template())
    assert {outcome.verdict for outcome in plant.outcomes} <= {"pass", "unverified"}
    assert plant.warnings == []


def test_the_workbook_says_what_is_unchecked_and_what_to_ask(database):
    table = (
        "function,speed [rpm],inertia [kgm2],stop time [s],filter.model\nbrake,1750,0.1,3,JB-2.5"
    )
    [row] = results(run_plant(database, table))
    assert list(row)[2:4] == ["verdict", "unchecked"]
    assert (row["verdict"], row["unchecked"]) == ("unverified", "heat, life")
    assert "dynamic torque" in row["questions"]


def test_rows_that_keep_only_their_line_give_the_same_workbook(database):
    table = "function,speed [rpm],power [kW],limit\n" + "".join(
        f"clutch_brake,1750,{power},{limit}\n" for power in (0.5, 2, 9000) for limit in (500, 501)
    )
    options = PlantOptions(consolidate=True)
    whole, brief = (run_plant(database, table, "", options, answers_kept=n) for n in (None, 1))
    assert results(brief) == results(whole)
    assert [row["verdict"] for row in results(brief)][1::2] == ["error"] * 3
    first, *others = brief.outcomes
    assert len(first.answer["candidates"]) == 1 < len(whole.outcomes[0].answer["candidates"])
    assert max(len(pickle.dumps(outcome)) for outcome in others) < 3000


def test_lists_and_cells_past_their_limits_are_refused(database):
    lists = (json.dumps([{"name": f"{row:3900}"}]).replace('"', '""') for row in range(800))
    with pytest.raises(TooLargeError, match="characters in lists"):
        run_plant(database, "function,speed,parts\n" + "".join(f'brake,1,"{x}"\n' for x in lists))
    with pytest.raises(TooLargeError, match="cells"):
        run_plant(database, MIXED, budget=limits.Budget(cells=20))
