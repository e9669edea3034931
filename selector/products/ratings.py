"""Every rating, declared once. Tables, import, export, the API and the forms follow from this."""

from dataclasses import dataclass
from typing import Literal, get_args

from selector.quantities import units
from selector.quantities.units import Quantity

Role = Literal["clutch", "brake"]
Family = Literal[
    "dry_plate",
    "spring_applied",
    "tooth",
    "wet_multi_plate",
    "band",
    "permanent_magnet",
    "powder",
    "hysteresis",
]
Actuation = Literal["power_on", "power_off"]
Service = Literal["working", "holding"]
Status = Literal["active", "discontinued"]

ROLES: tuple[Role, ...] = get_args(Role)
FAMILY_NAMES: tuple[Family, ...] = get_args(Family)
STATUSES: tuple[Status, ...] = get_args(Status)
ACTUATIONS: tuple[Actuation, ...] = get_args(Actuation)
SERVICES: tuple[Service, ...] = get_args(Service)

# What engages a unit whose `actuation` is not given. Wet units are built both ways.
USUAL_ACTUATION: dict[Family, Actuation | None] = {
    **dict.fromkeys(FAMILY_NAMES, "power_on"),
    "spring_applied": "power_off",
    "permanent_magnet": "power_off",
    "wet_multi_plate": None,
}

MOST_CURVE_POINTS = 50
HIGHEST_CURVE_SPEED_RPM = 1e6


@dataclass(frozen=True)
class Rating:
    """A figure that a maker publishes. It is stored, and limited, in its default unit.

    `aliases` are names for it in a table's header, beside its name, its label and the makers'
    words in `catalog.datasheets.words`.
    `hold` makes it a curve over speed, and names the safe side, on which its end value holds.
    `better` is the direction that a replacement must not fall short in; `same` must match.
    `family` is set on geometry that only one family has.
    """

    name: str
    quantity: Quantity
    label: str
    lowest: float
    highest: float
    aliases: tuple[str, ...] = ()
    hold: Literal["below", "above"] | None = None
    better: Literal["higher", "lower", "same"] | None = None
    family: Family | None = None
    whole: bool = False

    @property
    def is_curve(self) -> bool:
        return self.hold is not None

    @property
    def key(self) -> str:
        """Its name in responses, with the unit at the end."""
        return f"{self.name}_{self.quantity.suffix}".rstrip("_")

    @property
    def label_in_sentence(self) -> str:
        return self.label[0].lower() + self.label[1:]

    def concerns(self, family: Family) -> bool:
        """Whether a unit of this family can be expected to have it."""
        if self.name == "drag_torque":
            return family in ("powder", "hysteresis", "wet_multi_plate")
        return self.family in (None, family)

    def check(self, value: float) -> float:
        """Give back a value in the default unit, or refuse it."""
        unit = f" {self.quantity.unit}".rstrip()
        if not self.lowest <= value <= self.highest:
            raise ValueError(
                f"{self.label} must be from {self.lowest:g} to {self.highest:g}{unit}, "
                f"not {value:g}{unit}."
            )
        if self.whole and value != int(value):
            raise ValueError(f"{self.label} must be a whole number, not {value:g}.")
        return value


def storable_number(value: float) -> float:
    """Round to the 15 digits that every file format keeps, which also drops conversion noise."""
    return float(f"{value:.15g}")


_DECLARED = (
    Rating("static_torque", units.TORQUE, "Static torque", 1e-6, 1e8, better="higher"),
    Rating(
        "dynamic_torque", units.TORQUE, "Dynamic torque", 1e-6, 1e8, hold="below", better="higher"
    ),
    Rating(
        "torque_derating",
        units.PERCENTAGE,
        "Torque derating",
        1,
        100,
        hold="below",
        better="higher",
    ),
    Rating("max_speed", units.SPEED, "Maximum speed", 0.1, 1e6, better="higher"),
    Rating("inertia_armature", units.INERTIA, "Armature inertia", 0, 1e6, better="lower"),
    Rating("inertia_rotor", units.INERTIA, "Rotor inertia", 0, 1e6, better="lower"),
    Rating("inertia", units.INERTIA, "Inertia", 0, 1e6, better="lower"),
    Rating(
        "heat_dissipation", units.HEAT, "Heat dissipation", 0, 1e8, hold="above", better="higher"
    ),
    Rating("max_energy", units.ENERGY, "Energy per engagement", 1e-3, 1e12, better="higher"),
    Rating("transition_rate", units.RATE, "Transition rate", 1e-4, 1e5, better="higher"),
    Rating("max_rate", units.RATE, "Maximum rate", 1e-4, 1e5, better="higher"),
    Rating("total_work", units.ENERGY, "Total work", 1, 1e15, better="higher"),
    Rating("work_to_readjust", units.ENERGY, "Work to readjustment", 1, 1e15, better="higher"),
    Rating("pull_in_time", units.TIME, "Pull-in time", 0, 600, better="lower"),
    Rating("rise_time", units.TIME, "Rise time", 0, 600, better="lower"),
    Rating("release_time", units.TIME, "Release time", 0, 600, better="lower"),
    Rating("coil_voltage", units.VOLTAGE, "Coil voltage", 0.1, 1e4, better="same"),
    Rating("coil_power", units.HEAT, "Coil power", 1e-3, 1e6),
    Rating("mass", units.MASS, "Mass", 1e-5, 1e6),
    Rating("outer_diameter", units.LENGTH, "Outer diameter", 1e-4, 20),
    Rating("bore_min", units.LENGTH, "Smallest bore", 0, 10),
    Rating("bore_max", units.LENGTH, "Largest bore", 1e-4, 10),
    Rating("friction_coefficient", units.RATIO, "Friction coefficient", 1e-3, 2),
    Rating(
        "inner_diameter", units.LENGTH, "Plate inner diameter", 1e-4, 20, family="wet_multi_plate"
    ),
    Rating("plate_pairs", units.COUNT, "Plate pairs", 1, 200, family="wet_multi_plate", whole=True),
    Rating("clamp_force", units.FORCE, "Clamp force", 1e-2, 1e9, family="wet_multi_plate"),
    Rating(
        "friction_plate_thickness",
        units.LENGTH,
        "Friction plate thickness",
        1e-5,
        0.2,
        family="wet_multi_plate",
    ),
    Rating(
        "mating_plate_thickness",
        units.LENGTH,
        "Mating plate thickness",
        1e-5,
        0.2,
        family="wet_multi_plate",
    ),
    Rating("plate_density", units.DENSITY, "Plate density", 100, 25e3, family="wet_multi_plate"),
    Rating(
        "plate_specific_heat",
        units.SPECIFIC_HEAT,
        "Plate specific heat",
        50,
        1e4,
        family="wet_multi_plate",
    ),
    Rating(
        "heat_transfer",
        units.HEAT_TRANSFER,
        "Heat transfer coefficient",
        1,
        1e6,
        family="wet_multi_plate",
    ),
    Rating(
        "heat_transfer_flow",
        units.FLOW,
        "Oil flow of the heat transfer coefficient",
        1e-3,
        1e5,
        family="wet_multi_plate",
    ),
    Rating("drum_radius", units.LENGTH, "Drum radius", 1e-3, 10, family="band"),
    Rating("wrap_angle", units.ANGLE, "Wrap angle", 10, 360, family="band"),
    Rating("lever_ratio", units.RATIO, "Lever ratio", 1e-2, 1e3, family="band"),
    Rating("spring_force", units.FORCE, "Spring force", 1e-2, 1e9, family="band"),
    Rating("spring_rate", units.STIFFNESS, "Spring rate", 0, 1e12, family="band"),
    Rating("gap_stiffness", units.STIFFNESS, "Gap stiffness", 1, 1e12, family="band"),
    Rating("gap", units.LENGTH, "Gap", 0, 1, family="band"),
    Rating("gap_set_force", units.FORCE, "Force at which the gap is set", 1e-2, 1e9, family="band"),
    Rating("dead_end_force", units.FORCE, "Dead-end force limit", 1e-2, 1e9, family="band"),
    Rating("friction_min", units.RATIO, "Lowest friction coefficient", 1e-3, 2, family="band"),
    Rating("friction_max", units.RATIO, "Highest friction coefficient", 1e-3, 2, family="band"),
    Rating(
        "pull_in_time_ac", units.TIME, "Pull-in time, AC-side switching", 0, 600, better="lower"
    ),
    Rating("rise_time_ac", units.TIME, "Rise time, AC-side switching", 0, 600, better="lower"),
    Rating(
        "max_speed_vertical", units.SPEED, "Maximum speed when vertical", 0.1, 1e6, better="higher"
    ),
    Rating(
        "heat_vertical",
        units.PERCENTAGE,
        "Heat dissipation left when vertical",
        1,
        100,
        better="higher",
    ),
    Rating(
        "max_slip_time", units.TIME, "Longest slip for the heat rating", 1e-3, 1e6, better="higher"
    ),
    Rating("drag_torque", units.TORQUE, "Drag torque", 0, 1e8, better="lower"),
)

RATINGS: dict[str, Rating] = {rating.name: rating for rating in _DECLARED}
CURVES: dict[str, Rating] = {name: rating for name, rating in RATINGS.items() if rating.is_curve}
