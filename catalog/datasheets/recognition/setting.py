"""What a header's meaning depends on besides the header: the family, and the other columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from catalog.datasheets.recognition.parts import Parts

_MOTOR_FIGURES = frozenset({"torque", "moment", "speed", "inertia", "mass"})


@dataclass(frozen=True)
class Setting:
    """`families` are those of the table's rows, and `headers` all of its headers."""

    families: frozenset[str] = frozenset()
    headers: Sequence[Parts] = ()

    def is_all(self, *families: str) -> bool:
        return bool(self.families) and self.families <= set(families)

    def has(self, *ideas: str, without: str = "") -> bool:
        """Whether one header has all these ideas, and none of those `without`."""
        wanted, unwanted = frozenset(ideas), frozenset(without.split())
        return any(wanted <= it and not unwanted & it for it in self._ideas)

    def has_symbol(self, *symbols: str) -> bool:
        return not self._symbols.isdisjoint(symbols)

    @cached_property
    def _ideas(self) -> set[frozenset[str]]:
        return {it.ideas for it in self.headers}

    @cached_property
    def _symbols(self) -> frozenset[str]:
        return frozenset().union(*(it.symbols for it in self.headers))

    @cached_property
    def names_motors(self) -> bool:
        return any("motor" in it and not it & _MOTOR_FIGURES for it in self._ideas)

    @cached_property
    def is_of_motors(self) -> bool:
        """Whether the table rates motors, so that a bare speed or mass is not the brake's."""
        has_rated_speed = self.has("rated", "speed", without="max")
        has_rated_torque = any(
            it & {"rated", "continuous"}
            and it - {"rated", "continuous"} in ({"torque"}, {"moment"})
            for it in self._ideas
        )
        has_output = self.has("output", without="inertia speed") or self.has(
            "rated", "power", without="coil input"
        )
        if self.has("motor_rating"):
            return True
        if any("motor" in it and it & _MOTOR_FIGURES and "brake" not in it for it in self._ideas):
            return True
        if self.names_motors:
            return has_rated_speed or (
                has_rated_torque and any((has_output, *map(self.has, ("brake", "capacity"))))
            )
        return has_rated_speed and has_rated_torque and has_output
