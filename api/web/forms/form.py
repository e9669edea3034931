"""A form as it was filled in, with its faults."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from werkzeug.datastructures import MultiDict

from selector.errors import Fault


@dataclass
class Form:
    """A fault stands beside the control that its `field` names. `focus` names one to start in."""

    values: MultiDict[str, str] = field(default_factory=MultiDict)
    faults: Sequence[Fault] = ()
    labels: dict[str, str] = field(default_factory=dict)
    focus: str = ""

    def value(self, name: str) -> str:
        return self.values.get(name, "")

    def errors(self, name: str) -> list[str]:
        return [fault.message for fault in self.faults if fault.field == name]

    def touches(self, names: Iterable[str]) -> bool:
        """Whether any of these controls or lists is in use, so that it must not be folded away."""
        used = [name for name, value in self.values.items() if value]
        used += [self.focus, *(fault.field for fault in self.faults)]
        return not set(names).isdisjoint(name.partition("[")[0] for name in used)
