"""The gear coupling analysis: how the teeth move, and whether they carry a torque."""

import math

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from selector.components.analysis_output import Curve, curve, finite
from selector.components.coupling_teeth import (
    MEASURED_SHARES,
    CouplingGeometry,
    rate,
    teeth_sharing,
)
from selector.physics.gear_coupling import (
    max_twist,
    profile_shift,
    tooth_shift,
    tooth_tilt,
)
from selector.quantities.fields import Torque
from selector.quantities.numerals import significant


class GearCouplingRequest(CouplingGeometry):
    """A gear coupling and the torque that it must carry."""

    torque: Torque = Field(title="Torque", description="The most that the coupling must carry.")


class MeasuredShare(TypedDict):
    """Measured at module 3, 48 teeth, a 20 mm face and 785 N·m. `teeth_sharing` is 1/share."""

    misalignment_deg: float
    load_share: float
    teeth_sharing: float


class GearCouplingCurves(TypedDict):
    """An outer tooth against its inner tooth, through one turn."""

    tooth_shift: Curve
    tooth_tilt: Curve


class GearCouplingResult(TypedDict):
    """The ellipse is given by half axes; the long one is null in line contact."""

    pitch_radius_m: float
    max_axial_slide_m: float
    max_radial_shift_m: float
    max_tangential_shift_m: float
    max_tilt_deg: float
    max_twist_deg: float
    hob_path_radius_m: float
    contact_offset_m: float
    profile_shift_m: float
    allowable_stress_pa: float
    ellipse_long_m: float | None
    ellipse_short_m: float
    tooth_load_n: float
    two_tooth_torque_nm: float
    torque_capacity_nm: float
    within_capacity: bool
    teeth_needed: float | None
    teeth_sharing: float | None
    measured_shares: list[MeasuredShare]
    curves: GearCouplingCurves
    warnings: list[str]
    assumptions: list[str]


def _curves(coupling: CouplingGeometry) -> GearCouplingCurves:
    degrees = np.linspace(0, 360, 73)
    x, y, z = tooth_shift(coupling.pitch_radius, coupling.misalignment, np.radians(degrees))
    alpha, beta, gamma = np.degrees(tooth_tilt(coupling.misalignment, np.radians(degrees)))
    return {
        "tooth_shift": curve(phase_deg=degrees, radial_m=x, tangential_m=y, axial_m=z),
        "tooth_tilt": curve(phase_deg=degrees, alpha_deg=alpha, beta_deg=beta, gamma_deg=gamma),
    }


def analyse(request: GearCouplingRequest) -> GearCouplingResult:
    """Tooth motion, crowning and contact, and how many teeth must share the torque."""
    rating = rate(request)
    radial, _, axial = map(float, tooth_shift(request.pitch_radius, request.misalignment, 0))
    short, long = sorted((rating.half_height, rating.half_width))
    needed = 2 * request.torque / rating.two_tooth_torque if rating.two_tooth_torque else None
    sharing = teeth_sharing(request.misalignment)
    warnings = list(rating.warnings)
    if needed and sharing and needed > sharing:
        warnings.append(
            f"The torque needs {significant(needed)} teeth, but the measured load shares support "
            f"only {significant(sharing)} at this misalignment."
        )
    return {
        "pitch_radius_m": request.pitch_radius,
        "max_axial_slide_m": axial,
        "max_radial_shift_m": radial,
        "max_tangential_shift_m": radial / 2,
        "max_tilt_deg": math.degrees(request.misalignment),
        "max_twist_deg": math.degrees(max_twist(request.misalignment)),
        "hob_path_radius_m": request.hob_radius,
        "contact_offset_m": request.offset,
        "profile_shift_m": float(profile_shift(request.hob_radius, request.offset)),
        "allowable_stress_pa": rating.stress,
        "ellipse_long_m": finite(long),
        "ellipse_short_m": short,
        "tooth_load_n": rating.tooth_load,
        "two_tooth_torque_nm": rating.two_tooth_torque,
        "torque_capacity_nm": rating.capacity,
        "within_capacity": request.torque <= rating.capacity,
        "teeth_needed": finite(needed),
        "teeth_sharing": sharing,
        "measured_shares": [
            {"misalignment_deg": angle, "load_share": share, "teeth_sharing": 1 / share}
            for angle, share in MEASURED_SHARES.items()
        ],
        "curves": _curves(request),
        "warnings": warnings,
        "assumptions": list(rating.assumptions),
    }


EXAMPLE = {
    "module": "3 mm",
    "teeth": 48,
    "face_width": "20 mm",
    "pressure_angle": "20 deg",
    "crown_radius": "60 mm",
    "misalignment": "6 deg",
    "torque": "80 kgf*m",
    "allowable_stress": "1000 MPa",
    "contact_from": "-2.4 mm",
    "contact_to": "2.4 mm",
}
