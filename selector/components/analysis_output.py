"""What the results of the analyses share: curves as plain lists, and defaults put into words."""

import math
from collections.abc import Iterable
from typing import Annotated, TypeAlias, TypeVar

import numpy as np
from pydantic import Field

from selector.arrays import Number
from selector.quantities.fields import Request

# Columns of equal length, each with its unit at the end of its key. The first is the abscissa.
Curve: TypeAlias = dict[str, list[float]]

_Value = TypeVar("_Value")
# Null only where the request leaves out what this result needs, which 0.1.0 did not allow.
IfAsked: TypeAlias = Annotated[
    _Value | None, Field(json_schema_extra={"x-null-unless-asked": True})
]


def curve(**columns: Number) -> Curve:
    """Columns as lists of floats. A single number is repeated, and None is left out.

    >>> curve(time_s=[0, 1], limit_c=170, absent=None)
    {'time_s': [0.0, 1.0], 'limit_c': [170.0, 170.0]}
    """
    given = {
        key: np.asarray(column, float) for key, column in columns.items() if column is not None
    }
    stretched = np.broadcast_arrays(*given.values())
    return {key: column.tolist() for key, column in zip(given, stretched, strict=True)}


def finite(value: Number) -> float | None:
    """A plain float, or None where there is no finite answer."""
    return float(value) if value is not None and math.isfinite(value) else None


def defaults_applied(request: Request, names: Iterable[str]) -> list[str]:
    """A sentence for each of the named fields that was left to its default."""
    fields = type(request).model_fields
    return [
        f"{fields[name].title} is taken as {fields[name].default}."
        for name in names
        if name not in request.model_fields_set
    ]
