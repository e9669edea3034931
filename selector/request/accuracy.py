"""A stopping accuracy as typed: a length for a load that travels, or an angle."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import PlainValidator, WithJsonSchema

from selector.errors import quoted
from selector.quantities import units
from selector.quantities.fields import Measured
from selector.quantities.numerals import LONGEST_TEXT, split_number


@dataclass(frozen=True)
class Accuracy:
    """In m or rad. A bare number has no `kind`: it is metres if the load travels, else degrees."""

    amount: float
    kind: Literal["length", "angle"] | None

    def resolved(self, travels: bool) -> "Accuracy":
        if self.kind:
            return self
        if travels:
            return Accuracy(self.amount, "length")
        return Accuracy(units.ANGLE.to_si(self.amount), "angle")


def read_accuracy(given: object) -> Accuracy:
    if isinstance(given, str):
        given = given.strip().removeprefix("±").removeprefix("+/-")
    unit = split_number(given)[1] if isinstance(given, str) else ""
    if not unit:
        return Accuracy(Measured(units.COUNT, above=0).read(given), None)
    if units.ANGLE.knows(unit):
        return Accuracy(Measured(units.ANGLE, above=0).read(given), "angle")
    if units.LENGTH.knows(unit):
        return Accuracy(Measured(units.LENGTH, above=0).read(given), "length")
    raise ValueError(f"{quoted(unit)} is not a unit of length or angle, such as mm, in or deg.")


AccuracyField = Annotated[
    Accuracy,
    PlainValidator(read_accuracy),
    WithJsonSchema(
        {
            "anyOf": [{"type": "number"}, {"type": "string", "maxLength": LONGEST_TEXT}],
            "description": "A length ('2 mm') or an angle ('0.5 deg'). A bare number is in m "
            "where the load travels, and otherwise in degrees.",
        }
    ),
]
