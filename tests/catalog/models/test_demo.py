"""The fictional range has a model that passes for each kind of machine."""

import pytest

from catalog.models.demo import demo_rows
from selector.engine import select
from selector.products.table import CatalogTable

TABLE = CatalogTable.from_rows(row.values for row in demo_rows().rows)
HOIST = {"kind": "hoist", "mass": 2500, "diameter": 1.5, "velocity": 1.5, "inertia": 24.5}
LIFT = {"kind": "hoist", "mass": 1500, "counterweight": 900, "velocity": 4, "diameter": 1.2}
WINDER = {"tension": 53, "velocity": 1, "roll_diameter": 0.76, "core_diameter": 0.076}


@pytest.mark.parametrize(
    ("function", "mechanism", "distance"),
    [
        ("brake", HOIST | {"ratio": 20}, 0.5),
        ("brake", HOIST | {"ratio": 75}, 0.5),
        ("brake", LIFT | {"inertia": 95, "ratio": 10}, 2.667),
        ("brake", WINDER | {"kind": "unwinder"}, None),
        ("clutch", WINDER | {"kind": "rewinder"}, None),
    ],
)
def test_a_model_passes(function, mechanism, distance):
    require = {"require": {"stop_distance": distance}} if distance else {}
    assert select({"function": function, "mechanism": mechanism, **require}, TABLE)["counts"][
        "pass"
    ]


def test_every_model_that_slips_has_an_energy_limit():
    slipping = [row.values for row in demo_rows().rows if row.values["family"] != "tooth"]
    assert [values["model"] for values in slipping if "max_energy" not in values] == []
