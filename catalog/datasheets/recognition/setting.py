"""What a header's meaning depends on besides the header: the family, and the other columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from catalog.datasheets.recognition.parts import Parts

_MOTOR_FIGURES = frozenset({"torque", "moment", "speed", "inertia", "mass"})
_WATTS = frozenset({"W", "Watt", "Watts", "watt", "watts", "P"})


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
        if self.has("motor_rating") or any(
            "motor" in it and it & _MOTOR_FIGURES and "brake" not in it for it in self._ideas
        ):
            return True
        bare = {it - {"rated", "continuous", "rotating", "at_speed"} for it in self._ideas}
        has_speed = {"speed"} in bare
        has_torque = {"torque"} in bare or {"moment"} in bare
        has_output = self.has("output", without="inertia speed torque") or any(
            it.ideas - {"rated", "motor"} in ({"power"}, {"capacity"})
            and (not _WATTS.issuperset(it.units) or (self.names_motors and has_torque))
            for it in self.headers
        )
        if self.is_all("powder", "hysteresis"):
            return False
        if self.names_motors and (has_speed or (has_torque and self.has("brake"))):
            return True
        return has_output and (has_speed or has_torque)
