"""The band clutch paper's tables, in its units of kgf, mm and kgf·m."""

import pytest

from selector.components import band_clutch
from selector.physics import band_clutch as band_clutch_formulas
from selector.quantities.fields import read

KGF = 9.80665
RIG = {
    "drum_radius": 0.35,
    "wrap_angle": "5.41 rad",
    "lever_ratio": 1.83,
    "spring_rate": "70.4 kgf/mm",
    "gap_stiffness": "200 kgf/mm",
    "spring_force": "508 kgf",
    "gap_set_force": "508 kgf",
    "gap": "2.9 mm",
    "dead_end_force": "4843 kgf",
    "friction_coefficient": 0.4,
}


def analyse(**changes):
    return band_clutch.analyse(read(band_clutch.BandClutchRequest, RIG | changes))


@pytest.mark.parametrize(
    ("friction", "gap_open", "gap_closed", "capped"),
    [
        (0.25, 724, 941, 1256),
        (0.30, 948, 1129, 1360),
        (0.35, 1210, 1318, 1439),
        (0.40, 1500, 1500, 1500),
        (0.45, 1824, 1694, 1546),
        (0.50, 2176, 1882, 1582),
    ],
)
def test_table_2(friction, gap_open, gap_closed, capped):
    result = analyse(friction_coefficient=friction)
    assert result["torque_gap_open_nm"] / KGF == pytest.approx(gap_open, rel=0.006)
    assert result["torque_gap_closed_nm"] / KGF == pytest.approx(gap_closed, rel=0.006)
    assert result["torque_capped_nm"] / KGF == pytest.approx(capped, rel=0.001)
    least = min(gap_open, gap_closed, capped)
    assert result["slip_torque_nm"] / KGF == pytest.approx(least, rel=0.006)


@pytest.mark.parametrize(
    ("friction", "set_force", "gap", "printed"),
    [
        (0.25, 450, 0, 389),
        (0.28, 300, 0.05, 297),
        (0.33, 600, 0.05, 694),  # The heading reads 100 kgf, but its rows have this gap at 600.
        (0.35, 250, 1.0, 543),
    ],
)
def test_table_1(friction, set_force, gap, printed):
    result = analyse(
        friction_coefficient=friction, gap_set_force=f"{set_force} kgf", gap=f"{gap} mm"
    )
    assert result["torque_gap_closed_nm"] / KGF == pytest.approx(printed, rel=0.015)


def test_settings_for_1500_kgf_m():
    settings = analyse(target_torque="1500 kgf*m")["settings"]
    assert settings["spring_force_n"] / KGF == pytest.approx(508, rel=0.005)
    assert settings["gap_m"] == pytest.approx(2.9e-3, rel=0.01)
    assert settings["dead_end_force_n"] / KGF == pytest.approx(4843, rel=0.001)


def test_gap_stiffness_of_the_rig():
    stiffness = band_clutch_formulas.gap_stiffness_of_band(
        650e-6, 21e9 * KGF, 0.333, 5.41, 1.83, 20.7
    )
    assert stiffness / (KGF * 1e3) == pytest.approx(200, rel=0.001)


def test_the_capped_law_varies_least():
    spreads = analyse(friction_min=0.25, friction_max=0.5)["spread_by_law"]
    printed = {"gap_open": 2176 - 724, "gap_closed": 1882 - 941, "capped": 1582 - 1256}
    for law, difference in printed.items():
        assert spreads[law]["spread"] == pytest.approx(difference / 1500, rel=0.01)


def test_figure_5_turns_flat_at_610_kgf():
    result = analyse(spring_force="610 kgf", gap_set_force="500 kgf", gap="4 mm")
    assert result["torque_gap_open_nm"] / KGF == pytest.approx(1800, rel=0.01)
    assert result["torque_gap_closed_nm"] / KGF == pytest.approx(1800, rel=0.01)
