"""The catalog's text columns, and the choice of a role, family or status from makers' words."""

from collections.abc import Callable, Sequence

from catalog.datasheets.words import value_words, word_key
from selector.errors import did_you_mean, quoted
from selector.products.ratings import ACTUATIONS, FAMILY_NAMES, ROLES, SERVICES, STATUSES

TEXT_COLUMNS = (
    *("maker", "series", "model", "role", "family", "actuation", "service", "built_into"),
    *("set", "status", "source", "note"),
)
PROSE_COLUMNS = ("source", "note")
CHOICES: dict[str, Sequence[str]] = {
    "role": ROLES,
    "family": FAMILY_NAMES,
    "status": STATUSES,
    "actuation": ACTUATIONS,
    "service": SERVICES,
}


def _words(column: str) -> dict[str, str]:
    return {
        word_key(word): choice
        for choice in CHOICES[column]
        for word in (choice, *value_words(column, choice))
    }


def _chooser(column: str) -> Callable[[str], str]:
    known, choices = _words(column), CHOICES[column]

    def choose(text: str) -> str:
        if choice := known.get(word_key(text)):
            return choice
        hint = did_you_mean(text, choices)
        if column == "role" and all(role in text.lower() for role in choices):
            hint = " Give a combined unit one row for each."
        kind = "an actuation" if column == "actuation" else f"a {column}"
        raise ValueError(f"{quoted(text)} is not {kind}. Use {', '.join(choices)}.{hint}")

    return choose


CHOOSERS = {column: _chooser(column) for column in CHOICES}
_FAMILY_WORDS = _words("family")
_SHORTEST_IN_A_HEADING = 6


def family_named_in(heading: str) -> str | None:
    """
    >>> family_named_in("For permanent-magnet brakes"), family_named_in("Small sizes")
    ('permanent_magnet', None)
    """
    key = word_key(heading[:200])
    named = {
        word: family
        for word, family in _FAMILY_WORDS.items()
        if word in key and (len(word) >= _SHORTEST_IN_A_HEADING or not word.isascii())
    }
    # One word may lie within another: 励磁作動 within 無励磁作動.
    families = {it for word, it in named.items() if sum(word in other for other in named) == 1}
    return families.pop() if len(families) == 1 else None
