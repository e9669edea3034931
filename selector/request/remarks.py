"""What an answer says beside its numbers."""

from dataclasses import dataclass, field


@dataclass(kw_only=True)
class Remarks:
    """Each default that was applied, and anything doubtful, said once."""

    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def assume(self, text: str) -> None:
        if text not in self.assumptions:
            self.assumptions.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)
