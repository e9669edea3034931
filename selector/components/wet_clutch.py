"""The wet clutch analysis: its request, and its result with curves and warnings."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypedDict

from selector.arrays import Number
from selector.components.analysis_output import Curve, curve, defaults_applied, finite
from selector.errors import Fault, InputError, refuse
from selector.physics.plate_heat import DutyCycle
from selector.physics.wet_clutch import (
    FRICTION_SCATTER,
    OIL_HEAT_CAPACITY,
    SEIZURE_TEMPERATURE,
    WEAR_RATE,
    face_area,
    spline_factor,
    thermal_constants,
    torque,
    torque_new,
)
from selector.quantities import units
from selector.quantities.fields import (
    Density,
    Duration,
    Force,
    Length,
    Measured,
    OilFlow,
    OilHeatCapacity,
    OilTemperature,
    Request,
)
from selector.quantities.numerals import significant

LOWEST_FACE_PRESSURE = 0.5e6
TESTED_DIAMETERS = (0.112, 0.224)
TESTED_FRICTION = (0.07 * (1 - FRICTION_SCATTER), 0.15 * (1 + FRICTION_SCATTER))
# How far from its own flow a heat transfer coefficient is scaled without a warning.
TRUSTED_FLOW_FACTOR = 10
SEARCHED_FLOW_FACTOR = 1e6

MOST_PLATE_PAIRS = 200
MOST_SEGMENTS = 200
_CURVE_POINTS = 120


_Heat = Annotated[float, Measured(units.HEAT, at_least=0)]
_SlipSpeed = Annotated[float, Measured(units.SPEED, at_least=0)]


class Segment(Request):
    """A stretch of the duty cycle in which the friction power changes linearly."""

    duration: Duration = Field(title="Duration", description="How long the segment lasts.")
    power_start: _Heat | None = Field(
        None, title="Power at the start", description="Friction power in W. Leave out for a rest."
    )
    power_end: _Heat | None = Field(
        None, title="Power at the end", description="Default: the same as at the start."
    )
    slip_speed_start: _SlipSpeed | None = Field(
        None,
        title="Slip speed at the start",
        description="In place of power: slipping at the clutch's full torque. A reversing clutch "
        "used as a brake slips at the sum of both speeds.",
    )
    slip_speed_end: _SlipSpeed | None = Field(
        None, title="Slip speed at the end", description="Default: the same as at the start."
    )

    @model_validator(mode="after")
    def _check_one_kind(self) -> Self:
        refuse(
            Fault(f"{kind}_start", f"Give this too, as {kind}_end is given.")
            for kind in ("power", "slip_speed")
            if getattr(self, f"{kind}_start") is None and getattr(self, f"{kind}_end") is not None
        )
        if self.power_start is not None and self.slip_speed_start is not None:
            raise InputError(Fault("slip_speed_start", "Give a power or a slip speed, not both."))
        return self

    def powers(self, slip_torque: float) -> tuple[float, float]:
        """The friction power in W at its start and at its end."""
        if self.slip_speed_start is None:
            start, end, scale = self.power_start or 0.0, self.power_end, 1.0
        else:
            start, end, scale = self.slip_speed_start, self.slip_speed_end, slip_torque
        return scale * start, scale * (start if end is None else end)


class WetClutchRequest(Request):
    """A plate pack, its oil supply, and the duty cycle that it repeats."""

    outer_diameter: Length = Field(title="Outer diameter", description="Of the friction face.")
    inner_diameter: Length = Field(title="Inner diameter", description="Of the friction face.")
    plate_pairs: int = Field(
        ge=1,
        le=MOST_PLATE_PAIRS,
        title="Plate pairs",
        description="Friction plates, each with its mate and two faces.",
    )
    friction_coefficient: Annotated[float, Measured(units.RATIO, above=0, at_most=2)] = Field(
        title="Friction coefficient",
        description="Sintered plates in oil: 0.07 to 0.11 slipping, 0.12 to 0.15 at rest.",
    )
    clamp_force: Force = Field(title="Clamp force", description="The axial force on the pack.")
    friction_plate_thickness: Length = Field(
        title="Friction plate thickness", description="With its facings."
    )
    mating_plate_thickness: Length = Field(
        title="Mating plate thickness", description="Of one plain plate."
    )
    plate_density: Density = Field(
        "7800 kg/m^3",
        validate_default=True,
        title="Plate density",
        description="The mean of both plates. The default is for steel.",
    )
    plate_specific_heat: Annotated[float, Measured(units.SPECIFIC_HEAT, above=0)] = Field(
        "460 J/(kg*K)",
        validate_default=True,
        title="Plate specific heat",
        description="The mean of both plates. The default is for steel.",
    )
    heat_transfer: Annotated[float, Measured(units.HEAT_TRANSFER, above=0)] = Field(
        title="Heat transfer coefficient", description="From the faces to the oil, in W/(m²·K)."
    )
    heat_transfer_flow: OilFlow | None = Field(
        None,
        title="Oil flow of the heat transfer coefficient",
        description="The flow through this pack at which it holds. Default: the oil flow.",
    )
    oil_flow: OilFlow = Field(title="Oil flow", description="Through the whole pack.")
    oil_heat_capacity: OilHeatCapacity = Field(
        f"{OIL_HEAT_CAPACITY / 1e6:g} MJ/(m^3*K)",
        validate_default=True,
        title="Oil heat capacity",
        description="Density times specific heat. The default is for mineral oil.",
    )
    oil_temperature: OilTemperature = Field(
        "80 °C", validate_default=True, title="Oil temperature", description="At the inlet."
    )
    cycle: list[Segment] = Field(
        min_length=1,
        max_length=MOST_SEGMENTS,
        title="Duty cycle",
        description="The segments of one cycle in order, rests included.",
    )
    plate_condition: Literal["run_in", "new"] = Field(
        "run_in",
        title="Plate condition",
        description="Run-in plates wear evenly; new plates press evenly.",
    )
    spline_friction: Annotated[float, Measured(units.RATIO, at_least=0, at_most=1)] = Field(
        0,
        validate_default=True,
        title="Spline friction",
        description="A coefficient such as 0.1. Off by default, as tests showed no loss.",
    )
    wear_allowance: Length | None = Field(
        None, title="Wear allowance", description="The thickness that each face may lose."
    )

    @model_validator(mode="after")
    def _check_diameters(self) -> Self:
        if self.inner_diameter >= self.outer_diameter:
            raise InputError(Fault("inner_diameter", "Must be less than the outer diameter."))
        return self


class WetClutchCurves(TypedDict):
    """The plate temperature through a cycle, and its settled peak as one thing is changed."""

    temperature: Curve
    peak_against_thickness: Curve
    peak_against_flow: Curve
    peak_against_area: Curve
    peak_against_heat_transfer: Curve


class WetClutchResult(TypedDict):
    """Peaks are those of the settled, repeating cycle, unless named for the first."""

    torque_nm: float
    torque_low_nm: float
    torque_high_nm: float
    torque_run_in_nm: float
    torque_new_nm: float
    spline_factor: float
    face_pressure_pa: float
    friction_area_m2: float
    heat_capacity_j_per_k: float
    thermal_resistance_k_per_w: float
    time_constant_s: float
    cycle_energy_j: float
    mean_heat_w: float
    first_cycle_peak_rise_k: float
    first_cycle_peak_temperature_c: float
    peak_rise_k: float
    peak_temperature_c: float
    limit_temperature_c: float
    within_limit: bool
    least_oil_flow_l_per_min: float | None
    least_plate_pairs: int | None
    wear_per_cycle_m3: float
    face_wear_per_cycle_m: float
    life_cycles: float | None
    curves: WetClutchCurves
    warnings: list[str]
    assumptions: list[str]


def _constants(
    pack: WetClutchRequest,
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


def _peak_temperature(pack: WetClutchRequest, cycle: DutyCycle, **factors: Number) -> Number:
    return pack.oil_temperature + cycle.peak_rise(*_constants(pack, **factors))


def _least_oil_flow(pack: WetClutchRequest, cycle: DutyCycle) -> float | None:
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


def _least_plate_pairs(pack: WetClutchRequest, cycle: DutyCycle) -> int | None:
    pairs = np.arange(1, MOST_PLATE_PAIRS + 1)
    is_cool = _peak_temperature(pack, cycle, area=pairs / pack.plate_pairs) <= SEIZURE_TEMPERATURE
    return int(pairs[is_cool][0]) if is_cool.any() else None


def _curves(pack: WetClutchRequest, cycle: DutyCycle, area: float) -> WetClutchCurves:
    steps = max(_CURVE_POINTS // len(pack.cycle), 4)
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


def _far_scaling(pack: WetClutchRequest, name: str, flow: float | None) -> Iterator[str]:
    scale = (flow or 0) / (pack.heat_transfer_flow or pack.oil_flow)
    if scale and max(scale, 1 / scale) > TRUSTED_FLOW_FACTOR:
        yield (
            f"{name} is {significant(scale)} times the flow at which the heat transfer "
            "coefficient holds, too far to scale that coefficient with confidence."
        )


def _warnings(pack: WetClutchRequest, pressure: float, peak: float) -> Iterator[str]:
    if peak > SEIZURE_TEMPERATURE:
        yield f"The plates reach {significant(peak, 4)} °C and seize at {SEIZURE_TEMPERATURE:g} °C."
    if pressure < LOWEST_FACE_PRESSURE:
        yield (
            f"The face pressure is {significant(pressure / 1e6)} MPa. Below about "
            f"{LOWEST_FACE_PRESSURE / 1e6:g} MPa an oil film forms and friction falls."
        )
    smallest, largest = TESTED_DIAMETERS
    if not smallest <= round(pack.outer_diameter, 6) <= largest:
        yield (
            f"The outer diameter is outside the {smallest * 1e3:g} to {largest * 1e3:g} mm that "
            "were tested, and smaller plates showed less friction."
        )
    lowest, highest = TESTED_FRICTION
    if not lowest <= pack.friction_coefficient <= highest:
        yield (
            f"The friction coefficient is outside the {lowest:g} to {highest:g} measured on "
            "sintered plates. The temperature limit and wear rate are for such plates too."
        )
    yield from _far_scaling(pack, "The oil flow", pack.oil_flow)


def _assumptions(pack: WetClutchRequest, least_flow: float | None) -> Iterator[str]:
    yield from defaults_applied(
        pack, ("plate_density", "plate_specific_heat", "oil_heat_capacity", "oil_temperature")
    )
    if pack.heat_transfer_flow is None:
        yield "The heat transfer coefficient is taken to hold at the given oil flow."
    if "plate_condition" not in pack.model_fields_set:
        yield "The plates are taken as run in."
    if "spline_friction" not in pack.model_fields_set:
        yield "The splines are taken to hold back none of the clamp force."
    yield from _far_scaling(pack, "The least oil flow", least_flow)
    yield "Wear is 1e-9 cm³ per kgf·m of friction work, which is only an order of magnitude."


def analyse(request: WetClutchRequest) -> WetClutchResult:
    """Torque, plate temperature and wear, with the least oil flow and plate count that will do."""
    diameters = request.outer_diameter, request.inner_diameter
    plates = *diameters, request.plate_pairs, request.friction_coefficient
    spline = (
        float(spline_factor(*plates, request.spline_friction)) if request.spline_friction else 1.0
    )
    run_in, new = (spline * law(*plates, request.clamp_force) for law in (torque, torque_new))
    slip_torque = new if request.plate_condition == "new" else run_in
    pressure = request.clamp_force / face_area(*diameters)
    area = 2 * request.plate_pairs * face_area(*diameters)

    segments = [(segment.duration, *segment.powers(slip_torque)) for segment in request.cycle]
    cycle = DutyCycle(*np.array(segments).T)
    capacity, resistance = _constants(request)
    first_rise = float(cycle.peak_rise(capacity, resistance, repeating=False))
    rise = float(cycle.peak_rise(capacity, resistance))
    peak = request.oil_temperature + rise
    least_flow = _least_oil_flow(request, cycle)
    face_wear = WEAR_RATE * cycle.energy / area
    allowance = request.wear_allowance
    return {
        "torque_nm": slip_torque,
        "torque_low_nm": slip_torque * (1 - FRICTION_SCATTER),
        "torque_high_nm": slip_torque * (1 + FRICTION_SCATTER),
        "torque_run_in_nm": run_in,
        "torque_new_nm": new,
        "spline_factor": spline,
        "face_pressure_pa": pressure,
        "friction_area_m2": area,
        "heat_capacity_j_per_k": capacity,
        "thermal_resistance_k_per_w": resistance,
        "time_constant_s": capacity * resistance,
        "cycle_energy_j": cycle.energy,
        "mean_heat_w": cycle.energy / cycle.period,
        "first_cycle_peak_rise_k": first_rise,
        "first_cycle_peak_temperature_c": request.oil_temperature + first_rise,
        "peak_rise_k": rise,
        "peak_temperature_c": peak,
        "limit_temperature_c": SEIZURE_TEMPERATURE,
        "within_limit": peak <= SEIZURE_TEMPERATURE,
        "least_oil_flow_l_per_min": least_flow and units.FLOW.from_si(least_flow),
        "least_plate_pairs": _least_plate_pairs(request, cycle),
        "wear_per_cycle_m3": WEAR_RATE * cycle.energy,
        "face_wear_per_cycle_m": face_wear,
        "life_cycles": finite(allowance / face_wear) if allowance and face_wear else None,
        "curves": _curves(request, cycle, area),
        "warnings": list(_warnings(request, pressure, peak)),
        "assumptions": list(_assumptions(request, least_flow)),
    }


EXAMPLE = {
    "outer_diameter": "112 mm",
    "inner_diameter": "86.5 mm",
    "plate_pairs": 10,
    "friction_coefficient": 0.07,
    "clamp_force": "5000 N",
    "friction_plate_thickness": "2.5 mm",
    "mating_plate_thickness": "2.5 mm",
    "heat_transfer": "1000 W/(m^2*K)",
    "oil_flow": "10 L/min",
    "oil_temperature": "80 °C",
    "cycle": [
        {"duration": "1.5 s", "power_start": "20 kW", "power_end": "0 kW"},
        {"duration": "8.5 s", "power_start": "0 kW", "power_end": "0 kW"},
    ],
}
