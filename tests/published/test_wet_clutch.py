"""The wet multi-plate clutch paper's figures, and values integrated numerically for its plates."""

import pytest

from selector.components import wet_clutch
from selector.quantities import units
from selector.quantities.fields import read

PACK = {
    "outer_diameter": "112 mm",
    "inner_diameter": "86.5 mm",
    "plate_pairs": 10,
    "friction_coefficient": 0.07,
    "clamp_force": 5000,
    "friction_plate_thickness": "2.5 mm",
    "mating_plate_thickness": "2.5 mm",
    "plate_density": 7800,
    "plate_specific_heat": 460,
    "heat_transfer": 1000,
    "oil_flow": "10 L/min",
    "oil_heat_capacity": 1.7e6,
    "oil_temperature": 60,
    "cycle": [
        {"duration": 1.5, "power_start": "20 kW", "power_end": 0},
        {"duration": 8.5, "power_start": 0, "power_end": 0},
    ],
}


def analyse(**changes):
    return wet_clutch.analyse(read(wet_clutch.WetClutchRequest, PACK | changes))


def test_torque_run_in_and_new():
    assert analyse()["torque_nm"] == pytest.approx(347.4, abs=0.05)
    assert analyse(plate_condition="new")["torque_nm"] == pytest.approx(349.3, abs=0.05)


def test_friction_scatters_by_a_tenth():
    result = analyse()
    assert result["torque_low_nm"] == pytest.approx(0.9 * 347.4, abs=0.05)
    assert result["torque_high_nm"] == pytest.approx(1.1 * 347.4, abs=0.05)


@pytest.mark.parametrize(
    ("diameter", "friction"), [(0.112, 0.12), (0.112, 0.07), (0.224, 0.15), (0.224, 0.11)]
)
def test_the_measured_plates_draw_no_warning(diameter, friction):
    result = analyse(outer_diameter=diameter, friction_coefficient=friction, clamp_force="20 kN")
    assert result["warnings"] == []


@pytest.mark.parametrize(("pairs", "printed", "computed"), [(10, 0.84, 0.83), (20, 0.68, 0.69)])
def test_spline_friction(pairs, printed, computed):
    pack = {"plate_pairs": pairs, "friction_coefficient": 0.1}
    share = analyse(**pack, spline_friction=0.1)["torque_nm"] / analyse(**pack)["torque_nm"]
    assert share == pytest.approx(computed, abs=0.005)
    assert share == pytest.approx(printed, abs=0.015)


def test_time_constant_and_peaks():
    result = analyse()
    assert result["time_constant_s"] == pytest.approx(10.23, abs=0.005)
    assert result["first_cycle_peak_rise_k"] == pytest.approx(19.18, abs=0.005)
    assert result["peak_rise_k"] == pytest.approx(30.84, abs=0.005)
    assert result["peak_temperature_c"] == pytest.approx(60 + 30.84, abs=0.005)


def test_plates_seize_at_170_degrees():
    assert analyse(oil_temperature=170 - 30.9)["within_limit"]
    assert not analyse(oil_temperature=170 - 30.8)["within_limit"]


def test_heat_transfer_grows_as_flow_to_the_054():
    scaled = analyse(heat_transfer_flow="5 L/min")
    assert scaled["peak_rise_k"] == pytest.approx(
        analyse(heat_transfer=1000 * 2**0.54)["peak_rise_k"]
    )


def test_the_papers_unit_of_heat_transfer():
    assert units.HEAT_TRANSFER.parse("1 kgf·m·rpm/(cm²·°C)") == pytest.approx(10_270, abs=1)


def test_wear_per_unit_of_work():
    one_kgf_m = [{"duration": 1, "power_start": "1 kgf*m/s"}]
    assert analyse(cycle=one_kgf_m)["wear_per_cycle_m3"] * 1e6 / 1e-9 == pytest.approx(1)


def test_a_plate_packs_torque_needs_no_thermal_data():
    """FOSSEE companion 764, example 11.8: eight faces."""
    pack = {"outer_diameter": "150 mm", "inner_diameter": "75 mm", "plate_pairs": 4}
    pack |= {"friction_coefficient": 0.1, "clamp_force": 2650.72}
    result = wet_clutch.analyse(read(wet_clutch.WetClutchRequest, pack))
    assert result["torque_nm"] == pytest.approx(119.28, abs=0.005)
    assert result["peak_temperature_c"] is result["within_limit"] is None
    assert "not checked" in result["assumptions"][-1]
