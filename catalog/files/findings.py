"""The faults and warnings that reading a file gathers."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from selector.errors import Fault, refuse

MOST_LISTED = 1000
# More are kept than listed, so that the first rows are listed with the faults of all columns.
_MOST_KEPT = 20 * MOST_LISTED

Item = TypeVar("Item")


def capped(faults: list[Fault], plural: str = "", dropped: int = 0) -> list[Fault]:
    """The first faults, ending with a count of the others and of those `dropped` before."""
    if more := dropped + max(len(faults) - MOST_LISTED, 0):
        count = f"{more} more {plural}".rstrip()
        return [*faults[:MOST_LISTED], Fault("file", f"And {count}.")]
    return faults


class FaultList:
    """Counts every fault, and keeps no more than anyone would read."""

    def __init__(self, plural: str) -> None:
        self._plural = plural
        self._kept: dict[Fault, None] = {}
        self._dropped = 0

    def __bool__(self) -> bool:
        return bool(self._kept)

    def add(self, *faults: Fault) -> None:
        self.add_each(faults, lambda fault: fault)

    def add_each(self, items: Sequence[Item], describe: Callable[[Item], Fault]) -> None:
        """One fault for each item. `describe` is called only for those that are kept."""
        room = max(min(MOST_LISTED, _MOST_KEPT - len(self._kept)), 0)
        self._kept.update(dict.fromkeys(map(describe, items[:room])))
        self._dropped += max(len(items) - room, 0)

    def take(self, other: "FaultList") -> None:
        self._kept |= other._kept
        self._dropped += other._dropped

    def listed(self) -> list[Fault]:
        """In the order of the file, ending with a count of those left out."""
        sheets = {sheet: rank for rank, sheet in enumerate({f.sheet: None for f in self._kept})}
        faults = sorted(self._kept, key=lambda fault: (sheets[fault.sheet], fault.row or 0))
        return capped(faults, self._plural, self._dropped)


class Findings:
    def __init__(self) -> None:
        self.faults = FaultList("faults")
        self.warnings = FaultList("warnings")

    def take(self, other: "Findings") -> None:
        self.faults.take(other.faults)
        self.warnings.take(other.warnings)

    def refuse(self) -> None:
        """Raise the faults together, if there are any."""
        refuse(self.faults.listed())
