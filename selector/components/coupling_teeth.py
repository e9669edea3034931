"""A gear coupling's teeth, and what they can carry. Drivelines and the analysis share this."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from selector.components.analysis_output import defaults_applied
from selector.components.proportions import out_of_proportion
from selector.errors import Fault, refuse
from selector.physics import hertz
from selector.physics.gear_coupling import (
    contact_offset,
    height_curvature,
    hob_path_radius,
    stress_from_surface_factor,
    two_tooth_torque,
)
from selector.quantities import units
from selector.quantities.fields import Length, Measured, Request
from selector.quantities.numerals import significant

# The share of the whole load on the most loaded tooth, by misalignment in degrees.
MEASURED_SHARES = {3.0: 0.18, 6.0: 0.35}
ORDINARY_MISALIGNMENT = math.radians(2)
TESTED_MISALIGNMENT = math.radians(6)
# In modules: the default reach of the contact to each side of the pitch line, and the height
# over which standard teeth overlap.
DEFAULT_CONTACT_REACH = 0.8
WORKING_DEPTH = 2.0
# No coupling comes near these, and a length beyond them would overrate it.
_MOST_MODULES = {"face_width": 100, "contact_from": 20, "contact_to": 20}
_ROUNDING = 1 + 1e-9


_Stress = Annotated[float, Measured(units.STRESS, at_least=1e4)]
_Height = Annotated[float, Measured(units.LENGTH)]


class CouplingGeometry(Request):
    """The teeth of one mesh, their material, and the angle at which they run."""

    # The bounds catch millimetres and megapascals typed without their unit.
    module: Annotated[float, Measured(units.LENGTH, above=0, at_most=0.1)] = Field(
        title="Module", description="Pitch diameter per tooth, such as 3 mm."
    )
    teeth: int = Field(ge=6, le=2000, title="Teeth", description="On the hub.")
    face_width: Length = Field(title="Face width", description="Of the crowned outer teeth.")
    pressure_angle: Annotated[float, Measured(units.ANGLE, at_least=5, at_most=45)] = Field(
        "20°", validate_default=True, title="Pressure angle", description="Of the hob."
    )
    crown_radius: Length = Field(title="Crown radius", description="Of the flank, along the face.")
    misalignment: Annotated[float, Measured(units.ANGLE, at_least=0, below=45)] = Field(
        title="Misalignment", description="The angle between hub and sleeve at one mesh."
    )
    allowable_stress: _Stress | None = Field(
        None,
        title="Allowable contact stress",
        description="The peak Hertzian pressure, such as 1000 MPa.",
    )
    surface_stress_factor: _Stress | None = Field(
        None, title="Surface stress factor", description="Sc, in place of the allowable stress."
    )
    elastic_modulus: _Stress = Field(
        "206 GPa",
        validate_default=True,
        title="Elastic modulus",
        description="Of hub and sleeve. The default is for steel.",
    )
    poisson_ratio: Annotated[float, Measured(units.RATIO, at_least=0, at_most=0.5)] = Field(
        0.3, title="Poisson's ratio", description="Of hub and sleeve. The default is for steel."
    )
    contact_from: _Height | None = Field(
        None,
        title="Contact band from",
        description="Height from the pitch line, negative below it. Default: −0.8 modules.",
    )
    contact_to: _Height | None = Field(
        None,
        title="Contact band to",
        description="Height from the pitch line. Default: 0.8 modules.",
    )
    teeth_in_contact: Annotated[float, Measured(units.COUNT, at_least=2)] = Field(
        2,
        title="Teeth in contact",
        description="How many teeth are trusted to carry a full load at once.",
    )

    @model_validator(mode="after")
    def _check_geometry(self) -> Self:
        refuse(
            Fault(name, sentence)
            for name, modules in _MOST_MODULES.items()
            for sentence in out_of_proportion(self, name, modules, "module")
        )
        refuse(self._faults())
        return self

    def _faults(self) -> Iterator[Fault]:
        if self.allowable_stress is None and self.surface_stress_factor is None:
            yield Fault("allowable_stress", "Give this, or surface_stress_factor.")
        if self.allowable_stress is not None and self.surface_stress_factor is not None:
            yield Fault("surface_stress_factor", "Give this or allowable_stress, not both.")
        if self.offset > self.face_width / 2:
            yield Fault(
                "crown_radius",
                f"At this misalignment the contact lies {significant(self.offset * 1e3)} mm from "
                f"the middle, off a face_width of {significant(self.face_width * 1e3)} mm. Use a "
                "smaller crown radius, less misalignment or a wider face.",
            )
        if self.offset > self.hob_radius:
            yield Fault(
                "misalignment",
                "The contact would lie beyond the hob's path: the sine of the misalignment must "
                "not exceed the tangent of the pressure angle.",
            )
        start, end = self.contact_band
        if start >= end:
            yield Fault("contact_to", "Must be above contact_from, which is negative below pitch.")
        if self.teeth_in_contact > self.teeth:
            yield Fault("teeth_in_contact", "Must not exceed the number of teeth.")

    @property
    def pitch_radius(self) -> float:
        return self.module * self.teeth / 2

    @property
    def offset(self) -> float:
        return float(contact_offset(self.crown_radius, self.misalignment))

    @property
    def hob_radius(self) -> float:
        return float(hob_path_radius(self.crown_radius, self.pressure_angle))

    @property
    def contact_band(self) -> tuple[float, float]:
        reach = DEFAULT_CONTACT_REACH * self.module
        return (
            -reach if self.contact_from is None else self.contact_from,
            reach if self.contact_to is None else self.contact_to,
        )


@dataclass(frozen=True)
class ToothRating:
    """What a coupling's teeth may carry, in SI. The half axes lie along height and face."""

    stress: float
    half_height: float
    half_width: float
    tooth_load: float
    two_tooth_torque: float
    capacity: float
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]


def rate(coupling: CouplingGeometry) -> ToothRating:
    """The load at which the flanks reach their allowable stress (equations 7 and 9)."""
    stress = coupling.allowable_stress or float(
        stress_from_surface_factor(coupling.surface_stress_factor, coupling.elastic_modulus)
    )
    pitch = coupling.pitch_radius, coupling.pressure_angle
    a, b = hertz.contact_half_axes(
        height_curvature(*pitch, coupling.misalignment),
        1 / coupling.crown_radius,
        stress,
        coupling.elastic_modulus,
        coupling.poisson_ratio,
    )
    half_face = coupling.face_width / 2
    on_face = float(hertz.strip_share(b, -half_face - coupling.offset, half_face - coupling.offset))
    load = on_face * float(hertz.band_load(a, b, stress, *coupling.contact_band))
    pair_torque = float(two_tooth_torque(load, *pitch))
    return ToothRating(
        stress=stress,
        half_height=float(a),
        half_width=float(b),
        tooth_load=load,
        two_tooth_torque=pair_torque,
        capacity=pair_torque * coupling.teeth_in_contact / 2,
        warnings=tuple(_warnings(coupling, on_face, load)),
        assumptions=tuple(_assumptions(coupling)),
    )


def _warnings(coupling: CouplingGeometry, on_face: float, load: float) -> Iterator[str]:
    if coupling.misalignment > TESTED_MISALIGNMENT * _ROUNDING:
        yield "The misalignment is above 6°, the most that was tested."
    elif coupling.misalignment > ORDINARY_MISALIGNMENT * _ROUNDING:
        yield "Ordinary couplings run to about 2°. This one must be of a railway type."
    yield from out_of_proportion(coupling, "face_width", 30, "module")
    yield from out_of_proportion(coupling, "crown_radius", 300, "face_width")
    trusted, sharing = coupling.teeth_in_contact, teeth_sharing(coupling.misalignment)
    if trusted > (sharing or 2):
        supported = f"only {significant(sharing)}" if sharing else "no more than two"
        yield (
            f"The capacity counts on {significant(trusted)} teeth, but the measured load shares "
            f"support {supported} at this misalignment."
        )
    if on_face < 1:
        yield (
            "The contact patch runs over the end of the face. Only the part on the face is "
            "counted, and the edge will see more than the allowable stress."
        )
    start, end = coupling.contact_band
    if end - start > WORKING_DEPTH * coupling.module * _ROUNDING:
        yield "The contact band is higher than the two modules over which standard teeth overlap."
    if load == 0:
        yield "The contact band lies outside the contact ellipse, so it carries nothing."


def _assumptions(coupling: CouplingGeometry) -> Iterator[str]:
    yield from defaults_applied(coupling, ("pressure_angle", "elastic_modulus", "poisson_ratio"))
    reach = f"{DEFAULT_CONTACT_REACH:g} modules"
    if coupling.contact_from is None:
        yield f"The contact band is taken to start {reach} below the pitch line."
    if coupling.contact_to is None:
        yield f"The contact band is taken to end {reach} above the pitch line."
    if "teeth_in_contact" not in coupling.model_fields_set:
        yield "The torque capacity counts on two teeth only."


def teeth_sharing(misalignment: float) -> float | None:
    """Held below the first measurement, which is the safe side, and unknown above the last."""
    if misalignment > TESTED_MISALIGNMENT * _ROUNDING:
        return None
    angles, shares = zip(*MEASURED_SHARES.items(), strict=True)
    return 1 / float(np.interp(math.degrees(misalignment), angles, shares))
