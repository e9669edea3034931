"""A wet plate pack's temperature and wear, and what would keep it cool enough."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

import numpy as np
from typing_extensions import TypedDict

from selector.arrays import Number
from selector.components.analysis_output import Curve, IfAsked, curve, defaults_applied, finite
from selector.components.plate_pack import MOST_PLATE_PAIRS, WetClutchRequest
from selector.components.proportions import out_of_proportion
from selector.physics.plate_heat import DutyCycle
from selector.physics.wet_clutch import (
    SEIZURE_TEMPERATURE,
    WEAR_RATE,
    diffusion_time,
    is_too_thick,
    thermal_constants,
)
from selector.quantities import units
from selector.quantities.numerals import significant

# How far from its own flow a heat transfer coefficient is scaled without a warning.
TRUSTED_FLOW_FACTOR = 10
SEARCHED_FLOW_FACTOR = 1e6
_CURVE_POINTS = 120


class WetClutchCurves(TypedDict):
    """The plate temperature through a cycle, and its settled peak as one thing is changed."""

    temperature: Curve
    peak_against_thickness: Curve
    peak_against_flow: Curve
    peak_against_area: Curve
    peak_against_heat_transfer: Curve


class PlateHeat(TypedDict):
    """Peaks are those of the settled, repeating cycle, unless named for the first."""

    heat_capacity_j_per_k: IfAsked[float]
    thermal_resistance_k_per_w: IfAsked[float]
    time_constant_s: IfAsked[float]
    cycle_energy_j: IfAsked[float]
    mean_heat_w: IfAsked[float]
    first_cycle_peak_rise_k: IfAsked[float]
    first_cycle_peak_temperature_c: IfAsked[float]
    peak_rise_k: IfAsked[float]
    peak_temperature_c: IfAsked[float]
    face_temperature_c: float | None
    limit_temperature_c: IfAsked[float]
    within_limit: IfAsked[bool]
    least_oil_flow_l_per_min: float | None
    least_plate_pairs: int | None
    wear_per_cycle_m3: IfAsked[float]
    face_wear_per_cycle_m: IfAsked[float]
    life_cycles: float | None
    curves: IfAsked[WetClutchCurves]


@dataclass(frozen=True)
class Heating:
    figures: PlateHeat
    warnings: list[str]
    assumptions: list[str]


class _CooledPack(WetClutchRequest):
    """What validation ensures of a pack that has a duty cycle."""

    friction_plate_thickness: float
    mating_plate_thickness: float
    heat_transfer: float
    oil_flow: float


def _constants(
    pack: _CooledPack,
    *,
    thickness: Number = 1.0,
    flow: Number = 1.0,
    area: Number = 1.0,
    heat_transfer: Number = 1.0,
) -> tuple[Number, Number]:
    """C and R of the pack with some of its figures multiplied."""
    return thermal_constants(
        pack.outer_diameter,
        pack.inner_diameter,
        pack.plate_pairs * area,
        pack.friction_plate_thickness * thickness,
        pack.mating_plate_thickness * thickness,
        pack.plate_density,
        pack.plate_specific_heat,
        pack.heat_transfer * heat_transfer,
        # h follows the flow past each face, and more faces share the same oil.
        (pack.heat_transfer_flow or pack.oil_flow) * area,
        pack.oil_flow * flow,
        pack.oil_heat_capacity,
    )


def _peak_temperature(pack: _CooledPack, cycle: DutyCycle, **factors: Number) -> Number:
    return pack.oil_temperature + cycle.peak_rise(*_constants(pack, **factors))


def _least_oil_flow(pack: _CooledPack, cycle: DutyCycle) -> float | None:
    """The peak falls steadily with flow, so each pass narrows the bracket to one step."""
    if pack.oil_temperature >= SEIZURE_TEMPERATURE:
        return None
    if cycle.energy == 0:
        return 0.0
    low, high = 1 / SEARCHED_FLOW_FACTOR, SEARCHED_FLOW_FACTOR
    if _peak_temperature(pack, cycle, flow=high) > SEIZURE_TEMPERATURE:
        return None
    for _ in range(7):
        factors = np.geomspace(low, high, 33)
        too_hot = _peak_temperature(pack, cycle, flow=factors[1:-1]) > SEIZURE_TEMPERATURE
        low, high = factors[too_hot.sum() :][:2]
    return float(high * pack.oil_flow)


def _least_plate_pairs(pack: _CooledPack, cycle: DutyCycle) -> int | None:
    pairs = np.arange(1, MOST_PLATE_PAIRS + 1)
    is_cool = _peak_temperature(pack, cycle, area=pairs / pack.plate_pairs) <= SEIZURE_TEMPERATURE
    return int(pairs[is_cool][0]) if is_cool.any() else None


def _curves(pack: _CooledPack, cycle: DutyCycle, area: float) -> WetClutchCurves:
    steps = max(_CURVE_POINTS // len(cycle.duration), 4)
    time, power, first, settled = cycle.history(*_constants(pack), steps)
    factors = 2 ** np.linspace(-2, 2, 25)

    def sweep(key: str, value: float, varied: str, **others: Number) -> Curve:
        return curve(
            **{key: value * factors},
            peak_temperature_c=_peak_temperature(pack, cycle, **{varied: factors}),
            **others,
            limit_c=SEIZURE_TEMPERATURE,
        )

    thickness = pack.friction_plate_thickness + pack.mating_plate_thickness
    with_more_oil = _peak_temperature(pack, cycle, area=factors, flow=factors)
    return {
        "temperature": curve(
            time_s=time,
            first_cycle_c=pack.oil_temperature + first,
            repeating_cycle_c=pack.oil_temperature + settled,
            limit_c=SEIZURE_TEMPERATURE,
            power_w=power,
        ),
        "peak_against_thickness": sweep("pair_thickness_m", thickness, "thickness"),
        "peak_against_flow": sweep("oil_flow_l_per_min", units.FLOW.from_si(pack.oil_flow), "flow"),
        "peak_against_area": sweep(
            "friction_area_m2", area, "area", peak_with_flow_in_proportion_c=with_more_oil
        ),
        "peak_against_heat_transfer": sweep(
            "heat_transfer_w_per_m2_k", pack.heat_transfer, "heat_transfer"
        ),
    }


def _far_scaling(pack: _CooledPack, name: str, flow: float | None) -> Iterator[str]:
    scale = (flow or 0) / (pack.heat_transfer_flow or pack.oil_flow)
    if scale and max(scale, 1 / scale) > TRUSTED_FLOW_FACTOR:
        yield (
            f"{name} is {significant(scale)} times the flow at which the heat transfer "
            "coefficient holds, too far to scale that coefficient with confidence."
        )


def _warnings(pack: _CooledPack, rise: float, face_rise: float) -> Iterator[str]:
    peak, face = pack.oil_temperature + rise, pack.oil_temperature + face_rise
    if peak > SEIZURE_TEMPERATURE:
        yield f"The plates reach {significant(peak, 4)} °C and seize at {SEIZURE_TEMPERATURE:g} °C."
    if is_too_thick(pack.oil_temperature, rise, face_rise):
        yield (
            "The plates are too thick to have one temperature in so short a slip. Their faces "
            f"reach about {significant(face)} °C, and their mean {significant(peak)} °C. "
            f"They seize at {SEIZURE_TEMPERATURE:g} °C."
        )
    yield from out_of_proportion(pack, "wear_allowance", 0.5, "friction_plate_thickness")
    yield from _far_scaling(pack, "The oil flow", pack.oil_flow)


def _assumptions(pack: _CooledPack, least_flow: float | None) -> Iterator[str]:
    yield from defaults_applied(
        pack, ("plate_density", "plate_specific_heat", "oil_heat_capacity", "oil_temperature")
    )
    if pack.heat_transfer_flow is None:
        yield "The heat transfer coefficient is taken to hold at the given oil flow."
    yield from _far_scaling(pack, "The least oil flow", least_flow)
    yield "Wear is 1e-9 cm³ per kgf·m of friction work, which is only an order of magnitude."


def heating(request: WetClutchRequest, slip_torque: float, area: float) -> Heating:
    """Every figure is None for a pack that has no duty cycle."""
    if request.cycle is None:
        unasked = (
            "Temperature and wear are not checked. They need both plate thicknesses, the heat "
            "transfer coefficient, the oil flow and a duty cycle."
        )
        return Heating(cast(PlateHeat, dict.fromkeys(PlateHeat.__annotations__)), [], [unasked])
    pack = cast(_CooledPack, request)
    segments = [(segment.duration, *segment.powers(slip_torque)) for segment in request.cycle]
    cycle = DutyCycle(*np.array(segments).T)
    capacity, resistance = _constants(pack)
    first_rise = float(cycle.peak_rise(capacity, resistance, repeating=False))
    rise = float(cycle.peak_rise(capacity, resistance))
    peak = pack.oil_temperature + rise
    least_flow = _least_oil_flow(pack, cycle)
    face_wear = WEAR_RATE * cycle.energy / area
    allowance = pack.wear_allowance
    plates = pack.friction_plate_thickness, pack.mating_plate_thickness
    diffusion = diffusion_time(*plates, pack.plate_density, pack.plate_specific_heat)
    face_rise = max(cycle.face_rise(capacity, resistance, diffusion), rise)
    figures: PlateHeat = {
        "heat_capacity_j_per_k": capacity,
        "thermal_resistance_k_per_w": resistance,
        "time_constant_s": capacity * resistance,
        "cycle_energy_j": cycle.energy,
        "mean_heat_w": cycle.energy / cycle.period,
        "first_cycle_peak_rise_k": first_rise,
        "first_cycle_peak_temperature_c": pack.oil_temperature + first_rise,
        "peak_rise_k": rise,
        "peak_temperature_c": peak,
        "face_temperature_c": pack.oil_temperature + face_rise,
        "limit_temperature_c": SEIZURE_TEMPERATURE,
        "within_limit": peak <= SEIZURE_TEMPERATURE,
        "least_oil_flow_l_per_min": least_flow and units.FLOW.from_si(least_flow),
        "least_plate_pairs": _least_plate_pairs(pack, cycle),
        "wear_per_cycle_m3": WEAR_RATE * cycle.energy,
        "face_wear_per_cycle_m": face_wear,
        "life_cycles": finite(allowance / face_wear) if allowance and face_wear else None,
        "curves": _curves(pack, cycle, area),
    }
    return Heating(
        figures, list(_warnings(pack, rise, face_rise)), list(_assumptions(pack, least_flow))
    )
