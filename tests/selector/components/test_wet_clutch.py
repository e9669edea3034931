import math

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from selector.components import wet_clutch
from selector.errors import InputError
from selector.physics import wet_clutch as wet_clutch_formulas
from selector.physics.plate_heat import DutyCycle, pulse_face_rise, pulse_peak_rise
from selector.quantities.fields import read


def analyse(**changes):
    return wet_clutch.analyse(read(wet_clutch.WetClutchRequest, wet_clutch.EXAMPLE | changes))


def integrated_peaks(capacity, resistance, segments, cycles):
    """The peak of each cycle from cold, by stepping the heat balance."""
    rise, peaks = 0.0, []
    for _ in range(cycles):
        peaks.append(rise)
        for duration, *powers in segments:

            def warming(time, rise, duration=duration, powers=powers):
                return (np.interp(time, (0, duration), powers) - rise[0] / resistance) / capacity

            run = solve_ivp(warming, (0, duration), [rise], events=warming, rtol=1e-9, atol=1e-9)
            rise = run.y[0, -1]
            peaks[-1] = max(peaks[-1], rise, *run.y_events[0].ravel())
    return peaks


@pytest.mark.parametrize(
    "segments",
    [
        [(1.5, 20e3, 0), (8.5, 0, 0)],
        [(2, 0, 9e3), (6, 0, 0)],
        [(3, 5e3, 5e3), (4, 0, 0)],
        [(1, 9e3, 8e3), (7, 0, 0)],
        [(9, 7e3, 0)],
        [(1, 2e3, 6e3), (0.5, 30e3, 1e3), (3, 0, 0), (2, 9e3, 0), (2, 100, 100)],
    ],
)
def test_peaks_match_integration(segments):
    capacity, resistance = 400, 0.01
    first, *_, settled = integrated_peaks(capacity, resistance, segments, cycles=10)
    cycle = DutyCycle(*np.array(segments, float).T)
    assert cycle.peak_rise(capacity, resistance, repeating=False) == pytest.approx(first)
    assert cycle.peak_rise(capacity, resistance) == pytest.approx(settled)
    if len(segments) <= 2:
        duration, *powers = segments[0]
        periods = np.array([np.inf, cycle.period])
        pulse = pulse_peak_rise(capacity, resistance, *powers, duration, periods)
        assert pulse == pytest.approx([first, settled])


def test_a_period_within_the_pulse_leaves_no_rest():
    assert pulse_peak_rise(400, 0.01, 5e3, 5e3, 2, np.array([0, 1, 2])) == pytest.approx([50] * 3)


def test_a_pulse_at_the_limits_of_time():
    assert pulse_peak_rise(400, 0.01, 8e12, 0, 1e-9, np.inf) == pytest.approx(4e3 / 400)
    assert pulse_peak_rise(400, 0.01, 8e3, 0, 1e-9, 2e-9) == pytest.approx(2e3 * 0.01)
    assert pulse_peak_rise(400, 0.01, 8e3, 0, np.inf, np.inf) == pytest.approx(8e3 * 0.01)
    assert pulse_peak_rise(400, 0.01, 8e3, 0, 0, 10) == pytest.approx(0)


@pytest.mark.parametrize(
    ("formula", "arguments"),
    [
        (pulse_peak_rise, (400, 0.01, 5e3, 0, 2, 10)),
        (pulse_peak_rise, (400, 0.01, 0, 0, 2, np.inf)),
        (wet_clutch_formulas.torque, (0.2, 0.1, 5, 0.1, 1e3)),
        (
            lambda *each: np.multiply(*wet_clutch_formulas.thermal_constants(*each)),
            (0.2, 0.1, 5, 2e-3, 2e-3, 7800, 460, 1e3, 1e-4, 2e-4, 1.7e6),
        ),
    ],
)
def test_a_missing_rating_spoils_only_its_own_model(formula, arguments):
    for index, value in enumerate(arguments):
        known, unknown = formula(
            *arguments[:index], np.array([value, np.nan]), *arguments[index + 1 :]
        )
        assert known == pytest.approx(formula(*arguments))
        assert np.isnan(unknown)


@pytest.mark.parametrize(
    ("law", "pressure"),
    [
        (wet_clutch_formulas.torque, lambda radius: 1 / radius),
        (wet_clutch_formulas.torque_new, lambda radius: 1),
    ],
)
def test_torque_matches_the_pressure_integrated_over_a_face(law, pressure):
    force, moment = (quad(lambda r, n=n: pressure(r) * r**n, 0.04, 0.1)[0] for n in (1, 2))
    assert law(0.2, 0.08, 3, 0.1, 900) == pytest.approx(6 * 0.1 * 900 * moment / force)


@pytest.mark.parametrize("spline_friction", [0, 0.1, 0.6])
def test_spline_factor_matches_a_balance_of_each_plate(spline_friction):
    mean_radius, forces = 0.07, [1.0]
    for spline_radius in ([0.04, 0.1] * 7)[:-1]:
        # What a plate loses is the friction from the torque of both its faces.
        drag = spline_friction * 0.12 * mean_radius / spline_radius
        forces.append(brentq(lambda out, k=drag: forces[-1] - out - k * (forces[-1] + out), 0, 1))
    factor = wet_clutch_formulas.spline_factor(0.2, 0.08, 7, 0.12, spline_friction)
    assert factor == pytest.approx(np.mean(forces))


def test_the_least_oil_flow_just_holds_the_limit():
    least = analyse()["least_oil_flow_l_per_min"]
    at_least, below = (
        analyse(oil_flow=least * factor, heat_transfer_flow=10) for factor in (1 + 1e-12, 0.999)
    )
    assert at_least["peak_temperature_c"] == pytest.approx(170)
    assert at_least["within_limit"]
    assert not below["within_limit"]


@pytest.mark.parametrize("oil_temperature", [80, 155])
def test_the_least_plate_count_just_holds_the_limit(oil_temperature):
    least = analyse(oil_temperature=oil_temperature)["least_plate_pairs"]
    for pairs, holds in ((least, True), (least - 1, False)):
        # The coefficient holds at 1 L/min for each pair.
        result = analyse(
            plate_pairs=pairs, heat_transfer_flow=pairs, oil_temperature=oil_temperature
        )
        assert result["within_limit"] is holds


def test_no_plate_count_helps_once_the_oil_itself_overheats():
    result = analyse(oil_flow="0.1 L/min")
    assert 80 + 1500 / (2 * 1.7e3 * 0.1 / 60) > 170
    assert result["least_plate_pairs"] is None
    assert result["least_oil_flow_l_per_min"] > 0.1


def test_no_flow_helps_once_the_inlet_is_too_hot():
    assert analyse(oil_temperature=171)["least_oil_flow_l_per_min"] is None


def test_a_cycle_without_heat():
    result = analyse(cycle=[{"duration": 5}], wear_allowance="0.2 mm")
    assert result["peak_temperature_c"] == 80
    assert result["least_oil_flow_l_per_min"] == 0
    assert result["life_cycles"] is None


def test_life_is_the_allowed_volume_over_the_wear():
    volume_cm3 = 20 * math.pi / 4 * (11.2**2 - 8.65**2) * 0.02
    expected = volume_cm3 / (1e-9 * 15e3 / 9.80665)
    assert analyse(wear_allowance="0.2 mm")["life_cycles"] == pytest.approx(expected)


def test_slip_speeds_give_power_at_full_torque():
    braking = {"duration": 2, "slip_speed_start": "60 rad/s", "slip_speed_end": "30 rad/s"}
    assert analyse(cycle=[braking])["cycle_energy_j"] == pytest.approx(347.375 * 45 * 2)


def test_the_temperature_curve_holds_both_peaks_and_closes_on_itself():
    result = analyse()
    curve = result["curves"]["temperature"]
    assert max(curve["first_cycle_c"]) == pytest.approx(result["first_cycle_peak_temperature_c"])
    assert max(curve["repeating_cycle_c"]) == pytest.approx(result["peak_temperature_c"])
    assert curve["repeating_cycle_c"][0] == pytest.approx(curve["repeating_cycle_c"][-1])
    assert curve["first_cycle_c"][0] == 80
    assert curve["time_s"] == sorted(curve["time_s"])
    assert np.trapezoid(curve["power_w"], curve["time_s"]) == pytest.approx(15e3)


@pytest.mark.parametrize(
    ("name", "fourfold"),
    [
        ("thickness", {"friction_plate_thickness": 0.01, "mating_plate_thickness": 0.01}),
        ("flow", {"oil_flow": 40, "heat_transfer_flow": 10}),
        ("area", {"plate_pairs": 40, "heat_transfer_flow": 40}),
        ("heat_transfer", {"heat_transfer": 4000}),
    ],
)
def test_each_sweep_ends_at_a_pack_with_four_times_as_much(name, fourfold):
    peaks = analyse()["curves"][f"peak_against_{name}"]["peak_temperature_c"]
    assert peaks == sorted(peaks, reverse=True)
    assert peaks[-1] == pytest.approx(analyse(**fourfold)["peak_temperature_c"])


def test_the_rise_is_inverse_to_area_when_flow_keeps_pace():
    sweep = analyse()["curves"]["peak_against_area"]
    products = (np.array(sweep["peak_with_flow_in_proportion_c"]) - 80) * sweep["friction_area_m2"]
    assert products == pytest.approx(products[0])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"clamp_force": 1900}, "face pressure"),
        ({"oil_temperature": 150}, "seize"),
        ({"outer_diameter": "100 mm"}, "outer diameter"),
        ({"friction_coefficient": 0.3}, "friction coefficient"),
        ({"heat_transfer_flow": 0.5}, "too far to scale"),
    ],
)
def test_warnings(changes, words):
    assert any(words in warning for warning in analyse(**changes)["warnings"])


def test_only_applied_defaults_are_named():
    assert "7800" in " ".join(analyse()["assumptions"])
    assert "7800" not in " ".join(analyse(plate_density=7800)["assumptions"])


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"inner_diameter": "112 mm"}, "inner_diameter"),
        ({"plate_pairs": 0}, "plate_pairs"),
        ({"plate_pairs": 2.5}, "plate_pairs"),
        ({"oil_flow": 0}, "oil_flow"),
        ({"cycle": []}, "cycle"),
        ({"cycle": [{"duration": 1}] * 201}, "cycle"),
        ({"cycle": [{"duration": 0}]}, "cycle[0].duration"),
        ({"cycle": [{"duration": 1, "power_start": -1}]}, "cycle[0].power_start"),
        ({"cycle": [{"duration": 1, "power_end": 5}]}, "cycle[0].power_start"),
        (
            {"cycle": [{"duration": 1, "power_start": 5, "slip_speed_start": 5}]},
            "cycle[0].slip_speed_start",
        ),
    ],
)
def test_bad_input_names_its_field(changes, field):
    with pytest.raises(InputError) as error:
        analyse(**changes)
    assert [fault.field for fault in error.value.faults] == [field]


def conducted_face_rise(depth, flux, duration):
    """The face's peak in a steel slab without cooling, by finite volumes, under falling power."""
    cells = 200
    step, volumetric = depth / cells, 7800 * 460

    def warming(time, rise):
        flows = np.concatenate([[flux * (1 - time / duration)], -45 * np.diff(rise) / step, [0]])
        return -np.diff(flows) / (volumetric * step)

    run = solve_ivp(warming, (0, duration), np.zeros(cells), "LSODA", lband=1, uband=1, rtol=1e-7)
    return (1.5 * run.y[0] - 0.5 * run.y[1]).max()


@pytest.mark.parametrize(("thickness", "duration"), [(5e-3, 0.15), (2e-3, 1), (12e-3, 0.05)])
def test_the_face_temperature_matches_conduction(thickness, duration):
    capacity = 7800 * 460 * thickness  # behind 1 m² of face, on both sides
    diffusion = wet_clutch_formulas.diffusion_time(thickness, thickness, 7800, 460)
    rises = pulse_face_rise(capacity, 1e3, diffusion, np.array([4e6, np.nan]), 0, duration, np.inf)
    assert rises[0] == pytest.approx(conducted_face_rise(thickness / 2, 2e6, duration), rel=0.005)
    assert np.isnan(rises[1])


def test_a_thick_plate_in_a_short_slip_is_hotter_at_its_face():
    plates = dict.fromkeys(("friction_plate_thickness", "mating_plate_thickness"), "5 mm")
    slip = {"duration": 0.15, "power_start": "1530 kW", "power_end": 0}
    result = analyse(**plates, cycle=[slip, {"duration": 600}])
    assert result["peak_temperature_c"] == pytest.approx(160, rel=0.01)
    assert result["face_temperature_c"] == pytest.approx(234, rel=0.015)
    assert any("too thick" in warning for warning in result["warnings"])
    assert analyse()["warnings"] == []


def test_plates_in_bare_millimetres_are_refused():
    with pytest.raises(InputError) as error:
        analyse(friction_plate_thickness=2.5, mating_plate_thickness=2.5)
    assert len(error.value.faults) == 2
    assert "in metres" in error.value.faults[0].message


def test_the_temperature_names_all_that_it_lacks():
    with pytest.raises(InputError) as error:
        analyse(oil_flow=None, mating_plate_thickness=None)
    assert [fault.field for fault in error.value.faults] == ["mating_plate_thickness", "oil_flow"]
