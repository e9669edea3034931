"""The currency of a price list's row, from all that speaks of it."""

from dataclasses import dataclass
from functools import cached_property

from catalog.procurement.price_lists.tables.notes import Note
from selector.errors import quoted

Codes = tuple[str, ...]


def _common(said: list[Codes]) -> set[str] | None:
    """None where nothing is said."""
    options = [set(codes) for codes in said if codes]
    return set.intersection(*options) if options else None


def _either(codes: set[str]) -> str:
    return " or ".join(sorted(codes, reverse=True)[:3])


@dataclass(frozen=True)
class TableCurrency:
    """A currency that `is_mapped` by the caller overrules the notes."""

    headers: list[Codes]
    notes: list[Note]
    option: str | None
    is_mapped: bool
    is_japanese: bool

    @cached_property
    def _noted(self) -> list[Codes]:
        return [] if self.is_mapped else [codes for note in self.notes for codes in note.currencies]

    def of_row(self, cell: Codes, signs: list[Codes]) -> str:
        """`cell` is from the currency column, and `signs` stand on the row's prices."""
        named = _common([cell, *self.headers])
        possible = _common([cell, *self.headers, *signs])
        if possible == set():
            raise ValueError("The row and its headers name different currencies. Keep one.")
        # A currency column is more exact than any title.
        if self._noted and len(cell) != 1:
            possible = self._within_notes(possible)
        if possible is None:
            if self.option:
                return self.option
            which = "is missing"
        elif self.option in possible:
            return str(self.option)
        elif self.option and named is None:
            raise ValueError(
                f"The file gives this price in {_either(possible)}, and the currency option is "
                f"{self.option}. Correct one of them."
            )
        elif len(possible) == 1:
            return possible.pop()
        elif self.is_japanese and "JPY" in possible:
            return "JPY"
        else:
            which = f"could be {_either(possible)}"
        raise ValueError(
            f"The currency {which}. Add a currency column, write it in the header as in "
            "'Price [EUR]', or give the currency option."
        )

    def _within_notes(self, possible: set[str] | None) -> set[str]:
        """Where the notes name several currencies, the table itself must say which."""
        agreed = _common(self._noted) or set()
        allowed = agreed or {code for codes in self._noted for code in codes}
        if found := agreed if possible is None else possible & allowed:
            return found
        first, *others = (note for note in self.notes if note.currencies)
        said = " and ".join(quoted(note.text) for note in [first, *others[:1]])
        but = f", but this price is in {_either(possible)}" if possible else ""
        raise ValueError(
            f"{first.place} says {said}{but}. Map the price column to its currency, as in "
            "'Price [EUR]'."
        )
