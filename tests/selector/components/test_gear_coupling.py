import math

import numpy as np
import pytest
from scipy.integrate import dblquad, quad
from scipy.spatial.transform import Rotation

from selector.components import gear_coupling
from selector.errors import InputError
from selector.physics import gear_coupling as gear_coupling_formulas
from selector.physics import hertz
from selector.quantities.fields import read

STRESS, MODULUS, POISSON = 1e9, 206e9, 0.3


def analyse(**changes):
    request = read(gear_coupling.GearCouplingRequest, gear_coupling.EXAMPLE | changes)
    return gear_coupling.analyse(request)


def pressure(y, x, a, b):
    return STRESS * math.sqrt(max(1 - (x / a) ** 2 - (y / b) ** 2, 0))


@pytest.mark.parametrize("phase", [0.3, 1.2, 2.5, 4.0, 5.5])
def test_motion_matches_rotated_axes(phase):
    misalignment, inner = 0.3, Rotation.from_euler("z", phase)
    outer = Rotation.from_euler("y", -misalignment) * inner
    radial, tangential, _ = (inner.inv() * outer).as_matrix().T
    shift = gear_coupling_formulas.tooth_shift(2, misalignment, phase)
    assert shift == pytest.approx((2 - 2 * radial[0], 2 * radial[1], 2 * radial[2]))
    slopes = (-tangential[2] / tangential[1], radial[2] / radial[0], radial[1] / radial[0])
    assert gear_coupling_formulas.tooth_tilt(misalignment, phase) == pytest.approx(
        np.arctan(slopes)
    )


def test_the_greatest_twist_matches_a_search():
    twists = gear_coupling_formulas.tooth_tilt(0.6, np.linspace(0, math.pi, 20001))[2]
    assert gear_coupling_formulas.max_twist(0.6) == pytest.approx(twists.max())


@pytest.mark.parametrize("curvatures", [(0.2, 17), (1e-3, 17), (10, 10), (40, 5)])
def test_the_ellipse_flattens_exactly_the_gap_between_the_bodies(curvatures):
    """Boussinesq's potential gives the curvature that a Hertzian pressure takes out."""
    a, b = hertz.contact_half_axes(*curvatures, STRESS, MODULUS, POISSON)

    def flattened(along, across):
        def potential(log_w):
            w = math.exp(log_w)
            return math.sqrt(w / ((along**2 + w) ** 3 * (across**2 + w)))

        return STRESS * a * b * (1 - POISSON**2) / MODULUS * 2 * quad(potential, -70, 20)[0]

    assert (flattened(a, b), flattened(b, a)) == pytest.approx(curvatures)


def test_line_contact_is_the_limit_of_the_ellipse():
    a, b = hertz.contact_half_axes(np.array([0, 1e-12]), 20, STRESS, MODULUS, POISSON)
    assert a[0] == np.inf
    assert b == pytest.approx(4 * STRESS * (1 - POISSON**2) / (MODULUS * 20))


@pytest.mark.parametrize("band", [(-2e-3, 2e-3), (-1e-3, 4e-3), (1e-3, 3e-3), (-1, 1)])
def test_band_load_matches_the_integrated_pressure(band):
    a, b = 5e-3, 1e-3

    def edge(x):
        return b * math.sqrt(1 - (x / a) ** 2)

    half = dblquad(pressure, *np.clip(band, -a, a), 0, edge, args=(a, b), epsrel=1e-7)[0]
    assert hertz.band_load(a, b, STRESS, *band) == pytest.approx(2 * half)


def test_pressure_beyond_the_face_is_not_counted():
    result = analyse(misalignment=0, crown_radius="2 m")
    across = quad(pressure, -0.01, 0.01, args=(0, 1, result["ellipse_short_m"]))[0]
    assert result["tooth_load_n"] == pytest.approx(across * 4.8e-3)
    assert "end of the face" in result["warnings"][0]


def test_crowning_matches_its_circles():
    result = analyse()
    offset, hob_radius = result["contact_offset_m"], result["hob_path_radius_m"]
    slope = np.gradient(np.sqrt(0.06**2 - (offset + np.array([-1e-6, 0, 1e-6])) ** 2), 1e-6)[1]
    assert math.degrees(math.atan(-slope)) == pytest.approx(6)
    assert hob_radius == pytest.approx(0.06 * 0.36397, rel=1e-5)
    assert math.hypot(hob_radius - result["profile_shift_m"], offset) == pytest.approx(hob_radius)


def test_capacity_counts_two_teeth_unless_told_more():
    assert not analyse(torque=1100)["within_capacity"]
    assert analyse(teeth_in_contact=3)["torque_capacity_nm"] == pytest.approx(1.5 * 1068, abs=1)


def test_measured_shares_are_never_extrapolated():
    assert analyse(misalignment=1)["teeth_sharing"] == pytest.approx(1 / 0.18)
    assert analyse(misalignment=4.5)["teeth_sharing"] == pytest.approx(2 / (0.18 + 0.35))
    assert analyse(misalignment=7)["teeth_sharing"] is None


def test_the_default_band_is_named():
    result = analyse(contact_from=None, contact_to=None)
    assert result["tooth_load_n"] == pytest.approx(7890, abs=0.5)
    assert sum("0.8 modules" in each for each in result["assumptions"]) == 2


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"torque": 2000}, "measured load shares"),
        ({"contact_to": "5 mm"}, "standard teeth"),
        ({"contact_from": "20 mm", "contact_to": "21 mm"}, "carries nothing"),
    ],
)
def test_warnings(changes, words):
    assert any(words in warning for warning in analyse(**changes)["warnings"])


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"crown_radius": "100 mm"}, "crown_radius"),
        ({"misalignment": 25, "crown_radius": "10 mm"}, "misalignment"),
        ({"misalignment": -1}, "misalignment"),
        ({"contact_from": "2.4 mm"}, "contact_to"),
        ({"allowable_stress": None}, "allowable_stress"),
        ({"surface_stress_factor": "20 MPa"}, "surface_stress_factor"),
        ({"teeth_in_contact": 49}, "teeth_in_contact"),
        ({"poisson_ratio": 0.6}, "poisson_ratio"),
    ],
)
def test_bad_input_names_its_field(changes, field):
    with pytest.raises(InputError) as error:
        analyse(**changes)
    assert [fault.field for fault in error.value.faults] == [field]
