"""A supplier who is asked to confirm ratings is told how the unit will work."""

import pytest

from tests.api.procurement.test_caveats import HOIST, new_model, requisition


@pytest.fixture
def backend():
    return "sqlite"


def test_a_request_for_quotation_gives_the_duty_of_one_unit(editor):
    new_model(editor, "brake", "spring_applied")
    application = HOIST | {"spare_units": 0, "duty": {"rate": "30/h"}}
    saved = editor.post("/api/v1/selections", json={"name": "Hoist", "application": application})
    assert saved.status_code == 201
    line, notes = requisition(editor)
    # On a radius of 0.05 m, 0.5 m/s is 10 rad/s. Each of two brakes takes 5 kg: 5 × 0.05² kg·m²,
    # and 5 × 9.807 × 0.05 N·m.
    expected = (
        "each brake works with a speed of 95.5 rpm, a load inertia of 0.0125 kg*m^2, "
        "a load torque of 2.45 N*m that drives the motion, a rate of 0.5/min"
    )
    assert line["duty"][0] == expected
    assert expected in notes


def test_it_says_which_of_the_makers_ratings_apply(editor):
    new_model(editor, "brake", "spring_applied")
    duty = {"service": "holding", "emergency_stops": 300}
    application = HOIST | {"duty": duty, "orientation": "vertical", "switching": "ac"}
    editor.post("/api/v1/selections", json={"name": "Hoist", "application": application})
    _, notes = requisition(editor)
    for phrase in ("only in an emergency (300 in its life)", "shaft is vertical", "the AC side"):
        assert phrase in notes
