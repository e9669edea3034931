import math
from contextlib import suppress

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from selector.quantities import units

QUANTITIES = {name: it for name, it in vars(units).items() if isinstance(it, units.Quantity)}

# Our spellings that pint lacks, or takes for something else.
FOR_PINT = {
    "PS": "metric_horsepower",
    "rev": "revolution",
    "r/s": "revolution/s",
    "gal/min": "US_liquid_gallon/min",
    "BTU": "Btu_it",
    "kcal": "kilointernational_calorie",
    "°F": "delta_degF",
    "°C": "delta_degC",
}


@pytest.fixture(scope="module")
def size_in_si():
    registry = pint.UnitRegistry()

    def size(unit):
        for ours, theirs in FOR_PINT.items():
            unit = unit.replace(ours, theirs)
        return registry.Quantity(1, unit).to_base_units().magnitude

    return size


@pytest.mark.parametrize("name", sorted(QUANTITIES.keys() - {"TEMPERATURE", "GD2", "WR2"}))
def test_factors_agree_with_pint(name, size_in_si):
    quantity = QUANTITIES[name]
    for unit in quantity.units:
        expected = size_in_si("standard_gravity" if (name, unit) == ("ACCELERATION", "g") else unit)
        if name == "INERTIA" and unit in ("kgf*m^2", "kgf*cm^2"):
            expected /= 4 * size_in_si("standard_gravity")
        assert quantity.to_si(1.0, unit) == pytest.approx(expected, rel=1e-9), unit


def test_gd2_is_four_times_wr2(size_in_si):
    for unit in units.WR2.units:
        is_weight = "f*" in unit or unit.startswith("N")
        expected = size_in_si(unit) / (size_in_si("standard_gravity") if is_weight else 1)
        assert units.WR2.to_si(1.0, unit) == pytest.approx(expected)
        assert units.GD2.to_si(4.0, unit) == pytest.approx(expected)


@pytest.mark.parametrize("quantity", QUANTITIES.values(), ids=QUANTITIES)
def test_no_spelling_hides_another(quantity):
    for spellings, size in quantity.sizes.items():
        for spelling in spellings.split():
            step = quantity.to_si(1.0, spelling) - quantity.to_si(0.0, spelling)
            assert step == pytest.approx(size), spelling


@pytest.mark.parametrize(
    ("quantity", "given_as", "si"),
    [
        (units.TORQUE, "12 Nm", 12),
        (units.TORQUE, "12 N・m", 12),
        (units.TORQUE, "12 FT-LBS", 16.26982),
        (units.TORQUE, "12 lb. in.", 1.355818),
        (units.POWER, "1,5 kW", 1500),
        (units.POWER, 0.75, 750),
        (units.POWER, "1 PS", 735.49875),
        (units.SPEED, "60 min⁻¹", 2 * math.pi),
        (units.SPEED, "60", 2 * math.pi),
        (units.INERTIA, "2 kgm2", 2),
        (units.INERTIA, "2 kgf·m²", 0.5),
        (units.RATE, "12/min", 0.2),
        (units.RATE, "360 Stops Per Hour", 0.1),
        (units.ENERGY, "2 MJ", 2e6),
        (units.ENERGY, "2 mJ", 2e-3),
        (units.TEMPERATURE, "212 °F", 100),
        (units.TEMPERATURE, "300 K", 26.85),
        (units.RATIO, "25 %", 0.25),
    ],
)
def test_quantities_as_typed(quantity, given_as, si):
    assert quantity.parse(given_as) == pytest.approx(si, rel=1e-6)


@pytest.mark.parametrize(
    "given_as", ["2 mj", "2 kg", "1,500 J", "J", True, None, math.nan, 10**400]
)
def test_what_is_no_energy_is_refused(given_as):
    with pytest.raises(ValueError, match=r"\.$"):
        units.ENERGY.parse(given_as)


def test_an_unknown_unit_lists_the_known_ones():
    with pytest.raises(ValueError, match="Use kg, g, t, lb, oz"):
        units.MASS.parse("2 stone")


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(
    st.sampled_from(list(QUANTITIES.values())),
    st.from_regex(r"[-\d.,e]{0,6}", fullmatch=True),
    st.sampled_from(["", "Nm", "rpm", "%", "*", "()"]) | st.text(max_size=4),
)
def test_any_text_gives_a_number_or_a_value_error(quantity, number, unit):
    with suppress(ValueError):
        assert not math.isnan(quantity.parse(number + unit))
