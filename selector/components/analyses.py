"""The stand-alone calculations, by the name that their route and their command take."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from selector.components import band_clutch, gear_coupling, inertia, universal_joint, wet_clutch
from selector.quantities.fields import Request


@dataclass(frozen=True)
class Analysis:
    """`run` takes a `request` and gives a `result`. `example` is a JSON body that runs."""

    title: str
    request: type[Request]
    result: type
    run: Callable[[Any], Any]
    example: dict[str, Any]


ANALYSES: dict[str, Analysis] = {
    "inertia": Analysis(
        "Load inertia",
        inertia.InertiaRequest,
        inertia.InertiaResult,
        inertia.analyse,
        inertia.EXAMPLE,
    ),
    "wet-clutch": Analysis(
        "Wet multi-plate clutch",
        wet_clutch.WetClutchRequest,
        wet_clutch.WetClutchResult,
        wet_clutch.analyse,
        wet_clutch.EXAMPLE,
    ),
    "band-clutch": Analysis(
        "Expanding band clutch",
        band_clutch.BandClutchRequest,
        band_clutch.BandClutchResult,
        band_clutch.analyse,
        band_clutch.EXAMPLE,
    ),
    "gear-coupling": Analysis(
        "Gear coupling",
        gear_coupling.GearCouplingRequest,
        gear_coupling.GearCouplingResult,
        gear_coupling.analyse,
        gear_coupling.EXAMPLE,
    ),
    "universal-joint": Analysis(
        "Universal joint",
        universal_joint.UniversalJointRequest,
        universal_joint.UniversalJointResult,
        universal_joint.analyse,
        universal_joint.EXAMPLE,
    ),
}
