"""The error that all bad input raises, whichever way it came in."""

import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from difflib import get_close_matches
from typing import Any

LONGEST_QUOTE = 80


@dataclass(frozen=True)
class Fault:
    """One thing wrong, or doubtful, with the input. A fault in a file also says where it is."""

    field: str
    message: str
    row: int | None = None
    column: str | None = None
    value: str | None = None
    sheet: str | None = None

    def as_dict(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value is not None}

    @property
    def _table(self) -> str:
        """A table of a PDF or a web page names its own place."""
        if not self.sheet or re.fullmatch(r"(page \d+, )?table \d+|page \d+", self.sheet):
            return self.sheet or ""
        return f"sheet {self.sheet}"

    def __str__(self) -> str:
        place = [
            self._table,
            f"row {self.row}" if self.row is not None else "",
            f"column {self.column}" if self.column else self.field,
        ]
        where = ", ".join(filter(None, place))
        return f"{where}: {self.message}" if where else self.message


class InputError(ValueError):
    """Input that cannot be used, with every fault that was found in it."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__("\n".join(map(str, faults)))
        self.faults = faults


class TooLargeError(InputError):
    """Input past a stated limit of size."""


def refuse(faults: Iterable[Fault]) -> None:
    """Raise all the faults together, if there are any."""
    if found := tuple(faults):
        raise InputError(*found)


def quoted(value: object) -> str:
    """A user's value for a message: cut short, with control characters escaped."""
    text = str(value)
    return repr(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…")


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence naming the nearest known word, or nothing where none is near."""
    nearest = get_close_matches(word[:LONGEST_QUOTE].lower(), list(known), n=1, cutoff=0.65)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""
