"""Every rating, declared once. Tables, import, export, the API and the forms follow from this."""

from dataclasses import dataclass
from typing import Literal, get_args

from selector import units
from selector.units import Quantity

Role = Literal["clutch", "brake"]
Family = Literal["dry_plate", "spring_applied", "tooth", "wet_multi_plate", "band"]
Status = Literal["active", "discontinued"]

ROLES: tuple[Role, ...] = get_args(Role)
FAMILY_NAMES: tuple[Family, ...] = get_args(Family)
STATUSES: tuple[Status, ...] = get_args(Status)

MOST_CURVE_POINTS = 50
HIGHEST_CURVE_SPEED_RPM = 1e6


@dataclass(frozen=True)
class Rating:
    """A figure that a maker publishes. It is stored, and limited, in its default unit.

    `aliases` are makers' names for it in a table's header, beside its name and label.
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
    Rating(
        "static_torque",
        units.TORQUE,
        "Static torque",
        1e-6,
        1e8,
        better="higher",
        aliases=(
            "holding torque",
            "static friction torque",
            "static holding torque",
            "transmissible torque",
            "Haltemoment",
            "statisches Drehmoment",
            "statisches Moment",
            "statisches Bremsmoment",
            "übertragbares Drehmoment",
            "静摩擦トルク",
            "保持トルク",
            "静トルク",
        ),
    ),
    Rating(
        "dynamic_torque",
        units.TORQUE,
        "Dynamic torque",
        1e-6,
        1e8,
        hold="below",
        better="higher",
        aliases=(
            "dynamic friction torque",
            "dynamic braking torque",
            "braking torque",
            "switchable torque",
            "characteristic torque",
            "dynamisches Drehmoment",
            "dynamisches Moment",
            "dynamisches Bremsmoment",
            "schaltbares Drehmoment",
            "Schaltmoment",
            "Bremsmoment",
            "Kennmoment",
            "動摩擦トルク",
            "制動トルク",
            "動トルク",
        ),
    ),
    Rating(
        "torque_derating",
        units.PERCENTAGE,
        "Torque derating",
        1,
        100,
        hold="below",
        better="higher",
        aliases=("derating", "remaining torque", "verbleibendes Drehmoment", "トルク残存率"),
    ),
    Rating(
        "max_speed",
        units.SPEED,
        "Maximum speed",
        0.1,
        1e6,
        better="higher",
        aliases=(
            "max rpm",
            "max rotational speed",
            "max rotation speed",
            "max operating speed",
            "speed limit",
            "n max",
            "max Drehzahl",
            "Maximaldrehzahl",
            "Höchstdrehzahl",
            "Grenzdrehzahl",
            "最高回転速度",
            "最高回転数",
        ),
    ),
    Rating(
        "inertia_armature",
        units.INERTIA,
        "Armature inertia",
        0,
        1e6,
        better="lower",
        aliases=(
            "J armature",
            "armature side inertia",
            "Trägheitsmoment Anker",
            "Trägheitsmoment Ankerteil",
            "Trägheitsmoment Ankerscheibe",
            "アーマチュア 慣性モーメント",
            "アーマチュア側 慣性モーメント",
        ),
    ),
    Rating(
        "inertia_rotor",
        units.INERTIA,
        "Rotor inertia",
        0,
        1e6,
        better="lower",
        aliases=(
            "J rotor",
            "rotor side inertia",
            "Trägheitsmoment Rotor",
            "ロータ 慣性モーメント",
            "ロータ側 慣性モーメント",
        ),
    ),
    Rating(
        "inertia",
        units.INERTIA,
        "Inertia",
        0,
        1e6,
        better="lower",
        aliases=("J", "rotating inertia", "rotating parts inertia", "回転部 慣性モーメント"),
    ),
    Rating(
        "heat_dissipation",
        units.HEAT,
        "Heat dissipation",
        0,
        1e8,
        hold="above",
        better="higher",
        aliases=(
            "thermal capacity",
            "thermal rating",
            "heat dissipation rate",
            "heat dissipation capacity",
            "max heat dissipation",
            "Wärmeabfuhr",
            "Wärmeleistung",
            "Reibleistung",
            "max Reibleistung",
            "Schaltleistung",
            "熱放散率",
            "熱放散能力",
            "許容仕事率",
            "許容制動仕事率",
            "許容連結仕事率",
        ),
    ),
    Rating(
        "max_energy",
        units.ENERGY,
        "Energy per engagement",
        1e-3,
        1e12,
        better="higher",
        aliases=(
            "max energy per engagement",
            "energy per stop",
            "max energy per stop",
            "max switching energy",
            "max engagement energy",
            "max braking energy",
            "max friction work",
            "max Schaltarbeit",
            "max Reibarbeit",
            "Höchstschaltarbeit",
            "許容仕事",
            "許容仕事量",
            "許容連結仕事",
            "許容連結仕事量",
            "許容制動仕事",
            "許容制動仕事量",
        ),
    ),
    Rating(
        "transition_rate",
        units.RATE,
        "Transition rate",
        1e-4,
        1e5,
        better="higher",
        aliases=(
            "transition operating frequency",
            "transition frequency",
            "Übergangsschalthäufigkeit",
            "遷移頻度",
        ),
    ),
    Rating(
        "max_rate",
        units.RATE,
        "Maximum rate",
        1e-4,
        1e5,
        better="higher",
        aliases=(
            "max cycle rate",
            "max cycling rate",
            "max operating frequency",
            "max switching frequency",
            "max Schalthäufigkeit",
            "許容頻度",
            "最大使用頻度",
        ),
    ),
    Rating(
        "total_work",
        units.ENERGY,
        "Total work",
        1,
        1e15,
        better="higher",
        aliases=(
            "total energy",
            "total friction work",
            "total braking energy",
            "lifetime energy",
            "Gesamtschaltarbeit",
            "Gesamtreibarbeit",
            "総仕事",
            "総仕事量",
            "総連結仕事",
            "総制動仕事",
            "総制動仕事量",
        ),
    ),
    Rating(
        "work_to_readjust",
        units.ENERGY,
        "Work to readjustment",
        1,
        1e15,
        better="higher",
        aliases=(
            "work until readjustment",
            "energy until readjustment",
            "total work until readjustment",
            "Reibarbeit bis Nachstellung",
            "Schaltarbeit bis Nachstellung",
            "空隙再調整までの総仕事",
            "空隙再調整までの総仕事量",
            "調整までの仕事量",
        ),
    ),
    Rating(
        "pull_in_time",
        units.TIME,
        "Pull-in time",
        0,
        600,
        better="lower",
        aliases=(
            "armature pull-in time",
            "delay time",
            "response delay",
            "engagement delay",
            "t11",
            "Ansprechverzug",
            "Ansprechverzugszeit",
            "アーマチュア吸引時間",
            "吸引時間",
        ),
    ),
    Rating(
        "rise_time",
        units.TIME,
        "Rise time",
        0,
        600,
        better="lower",
        aliases=(
            "torque rise time",
            "torque build-up time",
            "engagement time t1",
            "Verknüpfzeit",
            "Verknüpfungszeit",
            "トルク立上り時間",
            "トルク立ち上がり時間",
            "トルク立上がり時間",
        ),
    ),
    Rating(
        "release_time",
        units.TIME,
        "Release time",
        0,
        600,
        better="lower",
        aliases=(
            "armature release time",
            "disengagement time",
            "drop-out time",
            "Trennzeit",
            "アーマチュア釈放時間",
            "釈放時間",
            "解放時間",
        ),
    ),
    Rating(
        "coil_voltage",
        units.VOLTAGE,
        "Coil voltage",
        0.1,
        1e4,
        better="same",
        aliases=(
            "voltage",
            "supply voltage",
            "exciting voltage",
            "Spannung",
            "Nennspannung",
            "Spulenspannung",
            "電圧",
            "励磁電圧",
            "コイル 電圧",
        ),
    ),
    Rating(
        "coil_power",
        units.HEAT,
        "Coil power",
        1e-3,
        1e6,
        aliases=(
            "power consumption",
            "input power",
            "wattage",
            "coil wattage",
            "Spulenleistung",
            "Leistungsaufnahme",
            "消費電力",
            "容量",
            "コイル 容量",
        ),
    ),
    Rating(
        "mass",
        units.MASS,
        "Mass",
        1e-5,
        1e6,
        aliases=("weight", "net weight", "Masse", "Gewicht", "質量", "重量"),
    ),
    Rating(
        "outer_diameter",
        units.LENGTH,
        "Outer diameter",
        1e-4,
        20,
        aliases=("outside diameter", "OD", "Außendurchmesser", "外径"),
    ),
    Rating(
        "bore_min",
        units.LENGTH,
        "Smallest bore",
        0,
        10,
        aliases=(
            "min bore diameter",
            "min Bohrung",
            "kleinste Bohrung",
            "最小 穴径",
            "最小 軸穴径",
        ),
    ),
    Rating(
        "bore_max",
        units.LENGTH,
        "Largest bore",
        1e-4,
        10,
        aliases=("max bore diameter", "max Bohrung", "größte Bohrung", "最大 穴径", "最大 軸穴径"),
    ),
    Rating(
        "friction_coefficient",
        units.RATIO,
        "Friction coefficient",
        1e-3,
        2,
        aliases=("Reibwert", "Reibungszahl", "Reibungskoeffizient", "摩擦係数"),
    ),
    Rating(
        "inner_diameter",
        units.LENGTH,
        "Plate inner diameter",
        1e-4,
        20,
        family="wet_multi_plate",
        aliases=("inside diameter", "Innendurchmesser", "内径"),
    ),
    Rating(
        "plate_pairs",
        units.COUNT,
        "Plate pairs",
        1,
        200,
        family="wet_multi_plate",
        whole=True,
        aliases=("number of plate pairs", "Lamellenpaare", "摩擦板組数"),
    ),
    Rating(
        "clamp_force",
        units.FORCE,
        "Clamp force",
        1e-2,
        1e9,
        family="wet_multi_plate",
        aliases=("clamping force", "Anpresskraft", "押付力"),
    ),
    Rating(
        "friction_plate_thickness",
        units.LENGTH,
        "Friction plate thickness",
        1e-5,
        0.2,
        family="wet_multi_plate",
        aliases=("Reiblamellendicke", "摩擦板厚さ"),
    ),
    Rating(
        "mating_plate_thickness",
        units.LENGTH,
        "Mating plate thickness",
        1e-5,
        0.2,
        family="wet_multi_plate",
        aliases=("Gegenlamellendicke", "相手板厚さ"),
    ),
    Rating(
        "plate_density",
        units.DENSITY,
        "Plate density",
        100,
        25e3,
        family="wet_multi_plate",
        aliases=("Lamellendichte", "板の密度"),
    ),
    Rating(
        "plate_specific_heat",
        units.SPECIFIC_HEAT,
        "Plate specific heat",
        50,
        1e4,
        family="wet_multi_plate",
        aliases=("specific heat", "spezifische Wärmekapazität", "比熱"),
    ),
    Rating(
        "heat_transfer",
        units.HEAT_TRANSFER,
        "Heat transfer coefficient",
        1,
        1e6,
        family="wet_multi_plate",
        aliases=("Wärmeübergangskoeffizient", "熱伝達率"),
    ),
    Rating(
        "heat_transfer_flow",
        units.FLOW,
        "Oil flow of the heat transfer coefficient",
        1e-3,
        1e5,
        family="wet_multi_plate",
        aliases=("reference oil flow", "Bezugsölstrom", "基準油量"),
    ),
    Rating(
        "drum_radius",
        units.LENGTH,
        "Drum radius",
        1e-3,
        10,
        family="band",
        aliases=("Trommelradius", "ドラム半径"),
    ),
    Rating(
        "wrap_angle",
        units.ANGLE,
        "Wrap angle",
        10,
        360,
        family="band",
        aliases=("Umschlingungswinkel", "巻付角", "巻き付け角"),
    ),
    Rating(
        "lever_ratio",
        units.RATIO,
        "Lever ratio",
        1e-2,
        1e3,
        family="band",
        aliases=("Hebelverhältnis", "レバー比", "てこ比"),
    ),
    Rating(
        "spring_force",
        units.FORCE,
        "Spring force",
        1e-2,
        1e9,
        family="band",
        aliases=("Federkraft", "ばね力"),
    ),
    Rating(
        "spring_rate",
        units.STIFFNESS,
        "Spring rate",
        0,
        1e12,
        family="band",
        aliases=("spring constant", "Federrate", "ばね定数"),
    ),
    Rating(
        "gap_stiffness",
        units.STIFFNESS,
        "Gap stiffness",
        1,
        1e12,
        family="band",
        aliases=("Spaltsteifigkeit", "すきま剛性"),
    ),
    Rating("gap", units.LENGTH, "Gap", 0, 1, family="band", aliases=("Spalt", "すきま")),
    Rating(
        "gap_set_force",
        units.FORCE,
        "Force at which the gap is set",
        1e-2,
        1e9,
        family="band",
        aliases=("Spalteinstellkraft", "すきま設定力"),
    ),
    Rating(
        "dead_end_force",
        units.FORCE,
        "Dead-end force limit",
        1e-2,
        1e9,
        family="band",
        aliases=("Festendkraft", "固定端力"),
    ),
    Rating(
        "friction_min",
        units.RATIO,
        "Lowest friction coefficient",
        1e-3,
        2,
        family="band",
        aliases=("min friction coefficient", "min Reibwert", "最小 摩擦係数"),
    ),
    Rating(
        "friction_max",
        units.RATIO,
        "Highest friction coefficient",
        1e-3,
        2,
        family="band",
        aliases=("max friction coefficient", "max Reibwert", "最大 摩擦係数"),
    ),
)

RATINGS: dict[str, Rating] = {rating.name: rating for rating in _DECLARED}
CURVES: dict[str, Rating] = {name: rating for name, rating in RATINGS.items() if rating.is_curve}
