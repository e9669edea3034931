"""The way from a mechanism's masses to the unit's shaft, with the numbers put in."""

from dataclasses import dataclass, field
from functools import partialmethod

from typing_extensions import TypedDict

from selector.quantities.numerals import significant


class Step(TypedDict):
    """`numbers` is the formula with its values in SI units, and speeds in rad/s."""

    name: str
    formula: str
    numbers: str
    value: float
    unit: str


@dataclass
class Working:
    """`about` is added to the names of the next steps, such as ", empty"."""

    steps: list[Step] = field(default_factory=list)
    about: str = ""

    def step(self, name: str, unit: str, formula: str, value: float, /, **given: float) -> float:
        """Note one step, and give its value back. `formula` has its symbols in braces."""
        shown = {symbol: significant(number, 4) for symbol, number in given.items()}
        self.steps.append(
            {
                "name": name + self.about,
                "formula": formula.format_map({symbol: symbol for symbol in given}),
                "numbers": formula.format_map(shown),
                "value": value,
                "unit": unit,
            }
        )
        return value

    travel = partialmethod(step, "Travel in a radian of the mechanism's shaft, r", "m")
    inertia = partialmethod(step, "Inertia of the masses, Jm", "kg*m^2")
    weight = partialmethod(step, "Torque of the weight, Tw", "N*m")
    friction = partialmethod(step, "Torque of friction, Tf", "N*m")
