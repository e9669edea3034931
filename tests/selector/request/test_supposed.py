"""Supposed figures give the table that the same figures in the catalog would give."""

import pytest

from selector.errors import InputError
from selector.products.ratings import ROLES
from selector.products.table import CatalogTable
from selector.quantities.fields import read
from selector.request.supposed import Supposed, suppose
from tests.support.fictional import MAKER, unit
from tests.support.same_tables import assert_same_tables

ROWS = [
    unit("brake", "B-1", without=["max_speed"], bore_max=0.02),
    unit("clutch", "Both"),
    unit("brake", "Both"),
    unit("clutch", "C-1"),
]
TABLE = CatalogTable.from_rows(ROWS)


def supposing(ratings, model="B-1", maker=MAKER, roles=("brake",)):
    one = read(Supposed, {"maker": maker, "model": model, "ratings": ratings})
    return suppose(TABLE, [one], roles)


def table_with(place, **values):
    return CatalogTable.from_rows(r | values if n == place else r for n, r in enumerate(ROWS))


@pytest.mark.parametrize(
    ("ratings", "figures"),
    [
        ({"max_speed": "3000 rpm", "mass": None}, {"max_speed": 3000}),
        ({"brake": {"max_speed_rpm": 3000}}, {"max_speed": 3000}),
        ({"rise_time": "80 ms", "service": "holding"}, {"rise_time": 0.08, "service": "holding"}),
        ({"dynamic_torque @ 1750 rpm": 9}, {"dynamic_torque": [[1750, 9]]}),
        (
            {"heat_dissipation_curve": [{"speed": 10, "heat_dissipation": "1 kW"}]},
            {"heat_dissipation": [[10, 1000]]},
        ),
    ],
)
def test_figures_are_taken_as_a_patch_spells_them(ratings, figures):
    table, supposed = supposing(ratings, "b-1")
    assert supposed == {(1, "brake"): figures}
    assert_same_tables(table, table_with(0, **figures))


def test_a_point_joins_the_catalogs_curve():
    table, supposed = supposing({"heat_dissipation @ 3000": 300, "heat_dissipation@0 rpm": 90})
    assert supposed[1, "brake"] == {"heat_dissipation": [[0, 90], [3000, 300]]}
    assert_same_tables(table, table_with(0, heat_dissipation=[[0, 90], [1500, 250], [3000, 300]]))


def test_a_combined_unit_takes_them_in_the_role_that_is_asked_for():
    table, supposed = supposing({"inertia": 0.5}, "Both")
    assert supposed == {(2, "brake"): {"inertia": 0.5}}
    assert_same_tables(table, table_with(2, inertia=0.5))
    assert supposing({"max_speed": 9}, "Both", roles=ROLES)[1].keys() == {(2, r) for r in ROLES}


@pytest.mark.parametrize(
    ("given", "field", "words"),
    [
        ({"maker": "Fictional Wroks"}, "supposed[0].maker", "Did you mean 'Fictional Works'"),
        ({"model": "B1"}, "supposed[0].model", "Did you mean 'B-1'"),
        ({"model": "C-1"}, "supposed[0].model", "is a clutch"),
        ({"ratings": {"clutch": {"mass": 1}}}, "supposed[0].ratings.clutch", "no clutch"),
        ({"ratings": {"bore_min": "30 mm"}}, "supposed[0].ratings.bore_min", "above bore_max"),
        (
            {"model": "Both", "roles": ROLES, "ratings": {"static_torque": 5}},
            "supposed[0].ratings.static_torque",
            "under 'clutch' or 'brake'",
        ),
        ({"ratings": {}}, "ratings", "Give a rating"),
        ({"ratings": {"max_sped": 1}}, "ratings.max_sped", "Did you mean 'max_speed'"),
        ({"ratings": {"brake": {"mass": -1}}}, "ratings.brake.mass", "must be from"),
        ({"ratings": {"brake": 3}}, "ratings.brake", "Give an object"),
        ({"ratings": {"brake": {"mass": 1}, "mass": 1}}, "ratings", "under a role, or none"),
        ({"ratings": {"mass @ 5 rpm": 1}}, "ratings.mass @ 5 rpm", "given at a speed"),
        ({"ratings": {"dynamic_torque @ 5 kg": 1}}, "ratings.dynamic_torque @ 5 kg", "speed"),
        (
            {"ratings": {"dynamic_torque": 2, "dynamic_torque @ 5": 1}},
            "ratings.dynamic_torque",
            "one value",
        ),
    ],
)
def test_a_fault_names_its_field(given, field, words):
    with pytest.raises(InputError) as caught:
        supposing(**{"ratings": {"mass": 1}} | given)
    [fault] = caught.value.faults
    assert fault.field == field
    assert words in fault.message


def test_a_model_is_supposed_once():
    one = Supposed(maker=MAKER, model="B-1", ratings={"mass": 1})
    with pytest.raises(InputError, match=r"supposed\[1\].model: .* twice"):
        suppose(TABLE, [one, one], ROLES)
