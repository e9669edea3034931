"""The plain shapes in which catalog data moves between files, the database and the API.

Numbers are in each rating's default unit. What is not in the catalog has no key.
"""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from selector.errors import Fault

# A number, or for a curve [[speed in r/min, value], ...] by rising speed.
RatingValue: TypeAlias = float | list[list[float]]

# One role of a model: "family", "set", "source", "note", and a RatingValue by rating name.
RoleRecord: TypeAlias = dict[str, Any]

# "maker", "series", "model", "status", and "ratings": a RoleRecord by role.
ModelRecord: TypeAlias = dict[str, Any]

MODEL_TEXTS = ("maker", "series", "model", "status")
ROLE_TEXTS = ("family", "set", "source", "note", "actuation", "service", "built_into")


@dataclass(slots=True)
class FileRow:
    """One model in one role, as a file gives it.

    `values` holds "maker" and "model", and every other column that the file has, "role" and the
    texts included. None is an empty cell, and clears the stored value; a column that the file
    lacks has no key, and keeps it.

    `curve_speeds` gives the speeds that the table has point columns for: stored points at other
    speeds are kept. A curve in `values` with no entry here is given whole. `column` is set where
    models run across the columns, and `row` is then the row of their names. `defaulted` names the
    values that came from the caller's defaults and not from the file. `by_coil` marks times that
    are named after the coil, and were read as for a power_on unit because the file does not say.
    """

    values: dict[str, Any]
    row: int
    sheet: str | None = None
    curve_speeds: dict[str, frozenset[float]] = field(default_factory=dict)
    column: str | None = None
    defaulted: frozenset[str] = frozenset()
    by_coil: bool = False


@dataclass
class FileRows:
    """What was read from a file of ratings."""

    rows: list[FileRow]
    warnings: list[Fault] = field(default_factory=list)
