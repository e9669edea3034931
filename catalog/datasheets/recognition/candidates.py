"""A column on its way to a meaning."""

from dataclasses import dataclass, field

from catalog.datasheets.headers import READABLE, Meaning
from catalog.datasheets.recognition.parts import Parts
from catalog.datasheets.recognition.rules import MAPPED, OWN_NAME
from catalog.files.tables.columns import Column


@dataclass(eq=False)
class Candidate:
    """Without a `meaning` it is not read, for the `reason` given, and `likely` are the choices.

    `confirm` is a warning about a reading that a person should look at.
    """

    column: Column
    parts: Parts
    meaning: Meaning | None = None
    likely: list[str] = field(default_factory=list)
    reason: str = ""
    confirm: str = ""
    is_doubtful: bool = False

    @property
    def name(self) -> str:
        return self.meaning.name if self.meaning else ""

    @property
    def is_rating(self) -> bool:
        return self.name in READABLE

    @property
    def is_settled(self) -> bool:
        """Whether a person has said what it is, by a mapping or by the catalog's own spelling."""
        return bool(self.meaning and (self.meaning.rank >= MAPPED or self.parts.is_literal))

    @property
    def has_own_name(self) -> bool:
        return bool(self.meaning and self.meaning.rank >= OWN_NAME - 5)

    def pass_over(self, reason: str, *likely: str) -> None:
        self.likely = list(dict.fromkeys(filter(None, (*likely, self.name, *self.likely))))
        self.meaning, self.reason, self.confirm, self.is_doubtful = None, reason, "", False

    def doubt(self, reason: str, *likely: str) -> None:
        self.pass_over(reason, *likely)
        self.is_doubtful = True
