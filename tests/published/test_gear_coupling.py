"""The gear coupling paper's test piece, with values derived independently for it."""

import pytest

from selector.components import gear_coupling
from selector.quantities.fields import read

TEST_PIECE = {
    "module": "3 mm",
    "teeth": 48,
    "face_width": "20 mm",
    "pressure_angle": 20,
    "crown_radius": "60 mm",
    "misalignment": 6,
    "torque": "80 kgf*m",
    "allowable_stress": "1000 MPa",
    "elastic_modulus": "206 GPa",
    "poisson_ratio": 0.3,
    "contact_from": "-2.4 mm",
    "contact_to": "2.4 mm",
}


def analyse(**changes):
    return gear_coupling.analyse(read(gear_coupling.GearCouplingRequest, TEST_PIECE | changes))


@pytest.mark.parametrize(
    ("key", "value", "last_digit"),
    [
        ("pitch_radius_m", 72e-3, 1e-9),
        ("max_axial_slide_m", 7.526e-3, 1e-6),
        ("max_twist_deg", 0.1574, 1e-4),
        ("ellipse_long_m", 16.13e-3, 1e-5),
        ("ellipse_short_m", 1.054e-3, 1e-6),
        ("tooth_load_n", 7890, 1),
        ("two_tooth_torque_nm", 1068, 1),
        ("teeth_needed", 1.47, 0.01),
    ],
)
def test_at_six_degrees(key, value, last_digit):
    assert analyse()[key] == pytest.approx(value, abs=last_digit / 2)


def test_line_contact_when_aligned():
    result = analyse(misalignment=0)
    assert result["tooth_load_n"] == pytest.approx(7994, abs=0.5)
    assert result["ellipse_long_m"] is None


@pytest.mark.parametrize(
    ("column", "peak", "phase"),
    [("alpha_deg", 6, 90), ("beta_deg", 6, 0), ("gamma_deg", 0.1574, 45)],
)
def test_equation_2_gives_the_greatest_tilts(column, peak, phase):
    tilt = analyse()["curves"]["tooth_tilt"]
    assert max(tilt[column]) == pytest.approx(peak, abs=5e-5)
    assert tilt[column][tilt["phase_deg"].index(phase)] == pytest.approx(peak, abs=5e-5)


@pytest.mark.parametrize(("misalignment", "share"), [(3, 0.18), (6, 0.35)])
def test_measured_load_shares(misalignment, share):
    assert analyse(misalignment=misalignment)["teeth_sharing"] == pytest.approx(1 / share)


def test_equation_8_gives_the_allowable_stress():
    result = analyse(allowable_stress=None, surface_stress_factor="20.6 MPa")
    assert result["allowable_stress_pa"] == pytest.approx(0.418 * 2060e6)


def test_ordinary_couplings_run_to_two_degrees_and_railway_ones_to_six():
    assert analyse(misalignment=2)["warnings"] == []
    assert "railway" in analyse(misalignment=6)["warnings"][0]
    assert "most that was tested" in analyse(misalignment=6.1)["warnings"][0]
