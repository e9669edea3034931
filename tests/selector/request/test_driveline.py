import math

import pytest

from selector.components import gear_coupling
from selector.errors import InputError
from selector.quantities.fields import Request, read
from selector.request.driveline import Stage, Transmission, transmission

COS_30 = math.sqrt(3) / 2
GEARS = {"kind": "gear", "ratio": 4, "efficiency": 0.9}
JOINT = {"kind": "universal_joint", "shaft_angle": 30}
COUPLING = {"kind": "gear_coupling"} | {
    key: value for key, value in gear_coupling.EXAMPLE.items() if key != "torque"
}


class Application(Request):
    driveline: list[Stage]


def combine(*stages):
    return transmission(read(Application, {"driveline": stages}).driveline)


def test_no_stages_are_a_direct_drive():
    assert combine() == Transmission(1, 1, 1, 1, 0, 0, (), (), ())


def test_inertia_keeps_the_kinetic_energy_and_pays_for_the_losses_ahead_of_it():
    belt = {"kind": "belt", "ratio": 0.5, "efficiency": 0.8, "inertia": 3.2}
    whole = combine(GEARS | {"inertia": 0.1}, belt, COUPLING | {"inertia": 2})
    assert (whole.ratio, whole.efficiency) == pytest.approx((2, 0.72))
    assert whole.stage_inertia == pytest.approx(0.1 + 3.2 / 16 + 2 / 4)
    assert whole.stage_inertia_with_losses == pytest.approx(0.1 + 0.2 / 0.9 + 0.5 / 0.72)


def test_inertia_behind_a_joint_counts_at_its_fastest():
    whole = combine(JOINT | {"inertia": 1}, GEARS | {"inertia": 3})
    assert whole.stage_inertia == pytest.approx(1 + 3 / COS_30**2)


def test_separate_joints_peak_together_but_a_phased_pair_cancels():
    apart, pair = combine(JOINT, JOINT), combine(JOINT | {"second_shaft_angle": 30})
    assert (apart.ripple_min, apart.ripple_max) == pytest.approx((3 / 4, 4 / 3))
    assert "peak together" in apart.assumptions[-1]
    assert (pair.ripple_min, pair.ripple_max) == pytest.approx((1, 1))


@pytest.mark.parametrize(
    ("given", "efficiency"),
    [
        ({"efficiency": "99 %"}, 0.99),
        ({"pin_distance": "30 mm", "pin_radius": "10 mm"}, 0.9522),
        ({"second_shaft_angle": 30}, 0.98**2),
    ],
)
def test_a_joints_efficiency_is_given_computed_or_assumed(given, efficiency):
    assert combine(JOINT | given).efficiency == pytest.approx(efficiency, abs=5e-5)


def test_a_coupling_sees_the_ratio_and_ripple_ahead_of_it_without_losses():
    first, second = combine(COUPLING, GEARS, JOINT, COUPLING, GEARS, JOINT).couplings
    assert (first.stage, first.torque_gain) == (0, 1)
    assert (second.stage, second.torque_gain) == (3, pytest.approx(4 / COS_30))
    assert first.capacity == second.capacity == pytest.approx(1068, abs=0.5)


def test_a_coupling_knows_the_losses_ahead_of_it_and_the_gain_behind_it():
    joint = JOINT | {"efficiency": 0.5}
    first, second = combine(COUPLING, GEARS, COUPLING, joint, GEARS).couplings
    assert (first.efficiency, second.efficiency) == pytest.approx((1, 0.9))
    assert second.load_gain == pytest.approx(1 / (COS_30 * 0.5 * 4 * 0.9))
    assert first.load_gain == pytest.approx(second.load_gain / (4 * 0.9))


def test_ripple_acceleration_gives_the_torque_between_two_inertias():
    joint = JOINT | {"shaft_angle": 20}
    slope = combine(joint).ripple_acceleration
    assert 0.05 / 2 * (1450 * math.pi / 30) ** 2 * slope == pytest.approx(72, rel=0.01)
    assert combine(GEARS, joint).ripple_acceleration == pytest.approx(slope / 4)
    assert combine(joint, GEARS).ripple_acceleration == pytest.approx(slope)
    assert combine(joint | {"second_shaft_angle": 20}).ripple_acceleration < 1e-8


def test_remarks_name_their_stage():
    whole = combine(GEARS, {"kind": "belt", "ratio": 2}, JOINT | {"shaft_angle": 40})
    assert whole.assumptions[0] == "Driveline stage 2: Efficiency is taken as 0.95."
    assert whole.warnings[0].startswith("Driveline stage 3: ")


@pytest.mark.parametrize(
    ("stages", "field"),
    [
        ([{"kind": "rope"}], "driveline[0].kind"),
        ([GEARS | {"ratio": 0}], "driveline[0].ratio"),
        ([GEARS | {"efficiency": 1.1}], "driveline[0].efficiency"),
        ([GEARS | {"ratio": 2000}] * 2, "driveline[1].ratio"),
        ([GEARS | {"ratio": 1e-7}], "driveline[0].ratio"),
        ([GEARS | {"efficiency": 0.01}] * 2, "driveline[1].efficiency"),
        ([JOINT | {"shaft_angle": 85}] * 2, "driveline[1].shaft_angle"),
        ([GEARS, JOINT | {"cross_angle": 20}], "driveline[1].cross_angle"),
        (
            [JOINT | {"efficiency": 1, "pin_distance": 0.03, "pin_radius": 0.01}],
            "driveline[0].efficiency",
        ),
        ([COUPLING | {"crown_radius": 1}], "driveline[0].crown_radius"),
        ([COUPLING | {"torque": 1}], "driveline[0].torque"),
    ],
)
def test_bad_input_names_its_field(stages, field):
    with pytest.raises(InputError) as error:
        combine(*stages)
    assert [fault.field for fault in error.value.faults] == [field]


def test_a_coupling_that_trusts_more_teeth_than_were_measured_warns():
    warnings = combine(GEARS, COUPLING | {"teeth_in_contact": 48}).warnings
    assert any("stage 2" in warning and "only 2.86" in warning for warning in warnings)


def test_a_face_of_twenty_metres_is_refused():
    with pytest.raises(InputError) as error:
        combine(COUPLING | {"face_width": 20, "crown_radius": 60, "misalignment": 1})
    assert [fault.field for fault in error.value.faults] == ["driveline[0].face_width"]
