"""What one kind of table may hold, as far as finding its header needs to know."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from catalog.files.cells import SMALL_FRACTION, Cell
from catalog.files.tables.headers import LONGEST_HEADER, is_unit_label

_NUMBER_START = re.compile(rf"\s*(?:[-+−]?[.,]?\d|{SMALL_FRACTION})")
_FIGURE = re.compile(r"\s*[-+−]?[.,]?\d[\d.,]*(?:\s*[^\s\d]\S*)?\s*")


@dataclass(frozen=True)
class Vocabulary:
    """What one kind of table may hold.

    `recognise` gives the name of the column that a header means, or None. `key` is the column
    that names a record, if each must have one. `texts` are the columns that hold no numbers.
    `guess` gives the likeliest column of a header that is not recognised, which helps to find the
    header and is never read.
    """

    recognise: Callable[[str], str | None]
    key: str | None
    texts: frozenset[str]
    guess: Callable[[str], str | None] | None = None
    _guessed: dict[str, str | None] = field(default_factory=dict, init=False, compare=False)
    _known: dict[str, str | None] = field(default_factory=dict, init=False, compare=False)

    def name_of(self, cell: Cell) -> str | None:
        if not isinstance(cell, str) or not 0 < len(cell) <= LONGEST_HEADER:
            return None
        if cell not in self._known:
            self._known[cell] = self.recognise(cell.strip())
        return self._known[cell]

    def likeness_of(self, cell: Cell) -> str | None:
        """The name of a header, or else the guess."""
        name = self.name_of(cell)
        if name or self.guess is None or not isinstance(cell, str) or cell not in self._known:
            return name
        if cell not in self._guessed:
            self._guessed[cell] = self.guess(cell.strip())
        return self._guessed[cell]

    def names_in(self, line: Iterable[Cell]) -> set[str]:
        """A figure or a bare unit names nothing, even if it shows a quantity."""
        texts = [cell for cell in line if isinstance(cell, str) and cell]
        if self.guess:
            texts = [it for it in texts if not _is_figure_or_unit(it[:LONGEST_HEADER])]
        return set(filter(None, map(self.likeness_of, texts)))

    def is_header(self, names: set[str]) -> bool:
        return len(names) > 1 and (self.key is None or self.key in names)


def starts_with_number(cell: Cell) -> bool:
    if not isinstance(cell, str) or "0" <= cell < ":":
        return True
    return cell != "" and bool(_NUMBER_START.match(cell))


def _is_figure_or_unit(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text)) or is_unit_label(text)
