import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from selector.components import band_clutch
from selector.errors import InputError
from selector.physics import band_clutch as band_clutch_formulas
from selector.quantities.fields import read

RADIUS, WRAP, LEVER, RATE, STIFFNESS = 0.2, 5.0, 2.5, 4e5, 1.5e6
BAND = {
    "drum_radius": RADIUS,
    "wrap_angle": f"{WRAP} rad",
    "lever_ratio": LEVER,
    "spring_force": 2000,
    "spring_rate": RATE,
    "gap_stiffness": STIFFNESS,
    "friction_coefficient": 0.35,
}


def analyse(**changes):
    return band_clutch.analyse(read(band_clutch.BandClutchRequest, BAND | changes))


def slipping_band(live_end_force, friction):
    """Torque, mean force and dead-end force, by stepping the friction round the band."""
    run = solve_ivp(lambda _, y: (friction * y[0], y[0]), (0, WRAP), (1, 0), rtol=1e-10, atol=1e-12)
    dead_end, total = run.y[:, -1] * live_end_force
    return RADIUS * friction * total, total / WRAP, dead_end


@pytest.mark.parametrize("friction", [0.1, 0.35, 0.6])
@pytest.mark.parametrize("gap", [0, 1e-3, 1])
def test_slip_torque_matches_an_elastic_band(friction, gap):
    """The band shortens with its mean force, which closes the gap and relaxes the spring."""

    def closing(live_end_force):
        return (slipping_band(live_end_force, friction)[1] / LEVER - 2000) / STIFFNESS

    live_end = brentq(lambda force: force - LEVER * (2000 - RATE * closing(force)), 0, 1e5)
    law = "gap_open" if closing(live_end) < gap else "gap_closed"
    if law == "gap_closed":
        live_end = brentq(lambda force: closing(force) - gap, 0, 1e5)
    result = analyse(friction_coefficient=friction, gap=gap)
    assert result["slip_torque_nm"] == pytest.approx(slipping_band(live_end, friction)[0])
    assert result["governing_law"] == law


def test_capped_torque_matches_the_stepped_band():
    torque, _, dead_end = slipping_band(1000, 0.35)
    result = analyse(dead_end_force=dead_end)
    assert result["slip_torque_nm"] == pytest.approx(torque)
    assert result["governing_law"] == "capped"


def test_a_constant_force_spring_gives_the_capstan_law():
    torque = analyse(spring_rate=0)["slip_torque_nm"]
    assert torque == pytest.approx(RADIUS * LEVER * 2000 * (math.exp(0.35 * WRAP) - 1))


def test_the_settings_make_each_law_give_the_target():
    settings = analyse(target_torque=777)["settings"]
    result = analyse(**{key.rsplit("_", 1)[0]: value for key, value in settings.items()})
    for law in ("gap_open", "gap_closed", "capped"):
        assert result[f"torque_{law}_nm"] == pytest.approx(777)


def test_the_governing_law_changes_over_the_friction_range():
    result = analyse(gap="1 mm", friction_min=0.1, friction_max=0.6)
    for end, friction, law in (("min", 0.1, "gap_open"), ("max", 0.6, "gap_closed")):
        alone = analyse(gap="1 mm", friction_coefficient=friction)
        assert result[f"slip_torque_{end}_nm"] == alone["slip_torque_nm"]
        assert result[f"governing_law_at_{end}"] == law


def test_torque_rises_with_spring_force_until_the_gap_closes():
    curve = analyse(gap="1 mm")["curves"]["torque_against_spring_force"]
    assert curve["slip_torque_nm"][0] == 0
    assert curve["slip_torque_nm"][-1] == pytest.approx(0.35 * WRAP * RADIUS * LEVER * 3500)
    assert "torque_capped_nm" not in curve


def test_laws_that_do_not_apply_are_null():
    result = analyse()
    assert result["torque_gap_closed_nm"] is result["torque_capped_nm"] is None
    assert result["warnings"] == []
    assert len(result["assumptions"]) == 3


@pytest.mark.parametrize(
    ("law", "count"),
    [
        (band_clutch_formulas.torque_gap_open, 7),
        (band_clutch_formulas.torque_gap_closed, 7),
        (band_clutch_formulas.torque_capped, 4),
    ],
)
def test_a_missing_rating_spoils_only_its_own_model(law, count):
    torques = law(*np.where(np.eye(count, count + 1), np.nan, 0.5))
    assert np.isnan(torques).tolist() == [True] * count + [False]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"friction_coefficient": 0.1}, "friction coefficient"),
        ({"wrap_angle": 180}, "wrap angle"),
        ({"gap": 0}, "drift"),
        ({"dead_end_force": 4000}, "yields"),
    ],
)
def test_warnings(changes, words):
    (warning,) = analyse(**changes)["warnings"]
    assert words in warning


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"wrap_angle": 361}, "wrap_angle"),
        ({"gap": -1e-3}, "gap"),
        ({"gap_set_force": 100}, "gap"),
        ({"friction_coefficient": 0}, "friction_coefficient"),
        ({"friction_min": 0.4}, "friction_min"),
        ({"friction_max": 0.3}, "friction_max"),
    ],
)
def test_bad_input_names_its_field(changes, field):
    with pytest.raises(InputError) as error:
        analyse(**changes)
    assert [fault.field for fault in error.value.faults] == [field]
