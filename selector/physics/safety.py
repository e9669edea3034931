"""The safety factor Kt, by the class of the driven machine and the kind of motor."""

from typing import Literal, NamedTuple

from selector.errors import did_you_mean, quoted

LoadClass = Literal["light", "medium", "heavy", "shock"]
MotorKind = Literal["electric", "turbine", "petrol", "diesel"]

ENGINES = ("petrol", "diesel")
FEWEST_TABULATED_CYLINDERS = 4
SMOOTH_CYLINDERS = 6
LIGHT_MACHINE_POWER = 1500.0
POWER_LIMITED_MACHINES = ("small machine tool", "small woodworking machine")


class Factors(NamedTuple):
    motor: float
    smooth_engine: float
    rough_engine: float


FACTORS: dict[LoadClass, Factors] = {
    "light": Factors(1.7, 2.4, 2.9),
    "medium": Factors(2.0, 2.8, 3.4),
    "heavy": Factors(2.5, 3.5, 4.3),
    "shock": Factors(3.4, 4.8, 5.8),
}

_MACHINES_BY_CLASS: dict[LoadClass, str] = {
    "light": "small machine tool, small woodworking machine, office machine",
    "medium": "medium machine tool, medium woodworking machine, carding machine, "
    "spinning machine, small press, fan",
    "heavy": "heavy machine tool, heavy woodworking machine, medium press, centrifugal pump, "
    "centrifugal compressor, loom, printing machine, conveyor, blower, small planer, "
    "tapping machine, drop hammer",
    "shock": "large press, large planer, shear, broaching machine, reciprocating pump, "
    "reciprocating compressor, mixer, mill, rolling mill, paper machine",
}
MACHINES: dict[str, LoadClass] = {
    machine: load_class
    for load_class, machines in _MACHINES_BY_CLASS.items()
    for machine in machines.split(", ")
}


def machine_named(text: str) -> str:
    """The table's name for a machine, typed in any case, singular or plural."""
    name = " ".join(text.lower().replace("_", " ").replace("-", " ").split())
    spellings = (name, name.removesuffix("s"), name.removesuffix("es"))
    for spelling in spellings:
        if spelling in MACHINES:
            return spelling
    kinds = [known for known in MACHINES if known.endswith(tuple(f" {s}" for s in spellings))]
    if kinds:
        raise ValueError(f"The safety factor depends on which kind: {', '.join(kinds)}.")
    hint = did_you_mean(name, MACHINES)
    raise ValueError(
        f"{quoted(text)} is not in the safety-factor table.{hint} "
        "Otherwise give load_class or safety_factor."
    )


def safety_factor(
    load_class: LoadClass, kind: MotorKind = "electric", cylinders: int | None = None
) -> float:
    """Kt from the table. Of engines, only a petrol one with six cylinders takes the lower figure.

    >>> safety_factor("heavy"), safety_factor("heavy", "diesel", 6)
    (2.5, 4.3)
    """
    factors = FACTORS[load_class]
    if kind not in ENGINES:
        return factors.motor
    is_smooth = kind == "petrol" and (cylinders or 0) >= SMOOTH_CYLINDERS
    return factors.smooth_engine if is_smooth else factors.rough_engine
