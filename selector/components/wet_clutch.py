"""The wet clutch analysis: a plate pack's torque, and its temperature where that is asked for."""

from collections.abc import Iterator

from selector.components.plate_pack import WetClutchRequest as WetClutchRequest
from selector.components.plate_temperature import PlateHeat, heating
from selector.components.proportions import too_large
from selector.physics.wet_clutch import (
    FRICTION_SCATTER,
    face_area,
    spline_factor,
    torque,
    torque_new,
)
from selector.quantities.numerals import significant

LOWEST_FACE_PRESSURE = 0.5e6
TESTED_DIAMETERS = (0.112, 0.224)
TESTED_FRICTION = (0.07 * (1 - FRICTION_SCATTER), 0.15 * (1 + FRICTION_SCATTER))


class WetClutchResult(PlateHeat):
    """Peaks are those of the settled cycle, unless named for the first. They need a `cycle`."""

    torque_nm: float
    torque_low_nm: float
    torque_high_nm: float
    torque_run_in_nm: float
    torque_new_nm: float
    spline_factor: float
    face_pressure_pa: float
    friction_area_m2: float
    warnings: list[str]
    assumptions: list[str]


def _warnings(pack: WetClutchRequest, pressure: float) -> Iterator[str]:
    yield from too_large(
        pack, outer_diameter=3, friction_plate_thickness=0.05, mating_plate_thickness=0.05
    )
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


def _assumptions(pack: WetClutchRequest) -> Iterator[str]:
    if "plate_condition" not in pack.model_fields_set:
        yield "The plates are taken as run in."
    if "spline_friction" not in pack.model_fields_set:
        yield "The splines are taken to hold back none of the clamp force."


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
    heat = heating(request, slip_torque, area)
    return {
        "torque_nm": slip_torque,
        "torque_low_nm": slip_torque * (1 - FRICTION_SCATTER),
        "torque_high_nm": slip_torque * (1 + FRICTION_SCATTER),
        "torque_run_in_nm": run_in,
        "torque_new_nm": new,
        "spline_factor": spline,
        "face_pressure_pa": pressure,
        "friction_area_m2": area,
        **heat.figures,
        "warnings": [*heat.warnings, *_warnings(request, pressure)],
        "assumptions": [*_assumptions(request), *heat.assumptions],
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
