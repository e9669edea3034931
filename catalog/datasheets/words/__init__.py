"""Makers' words, kept in one TOML file for each language.

`[words]` lists, under one or more ideas, the words that express them, separated by commas.
`[names]` are words that mean their idea only as a whole header. `endings` may follow any word of
the language, and with `compounds` its words may be written together. `[role]`, `[family]` and the
like list the words for each value of that column. Letter case, accents and hyphens do not matter.
"""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, TypeAlias

from catalog.files.tables.headers import name_key
from selector.products.ratings import RATINGS

LANGUAGES = ("en", "de", "it", "fr", "ja", "zh")

Ideas: TypeAlias = frozenset[str]

_ACCENTS = re.compile("[\u0300-\u036f]")
_SHORTEST_WITH_ENDING = 3


@dataclass(frozen=True)
class Lexicon:
    """The ideas of each word, by its `word_key`. `stems` are those that make compounds.

    `phrases` are the keys of those that are listed as several words.
    """

    words: dict[str, Ideas]
    stems: dict[str, Ideas]
    names: dict[str, Ideas]
    phrases: set[str]


def word_key(text: str) -> str:
    """
    >>> word_key("Velocità"), word_key("Größe"), word_key("Pull-in")
    ('velocita', 'groesse', 'pullin')
    """
    key = name_key(text)
    if key.isascii():
        return key
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", key)))


@cache
def lexicon() -> Lexicon:
    words: dict[str, Ideas] = {}
    inflected: dict[str, Ideas] = {}
    stems: dict[str, Ideas] = {}
    names: dict[str, Ideas] = {}
    phrases: set[str] = set()
    for language in map(_file, LANGUAGES):
        own = dict(_entries(language["words"]))
        forms = {
            word + ending: ideas
            for word, ideas in own.items()
            for ending in _listed(language.get("endings", ""))
            if len(word) >= _SHORTEST_WITH_ENDING
        }
        words, inflected = own | words, forms | inflected
        listed = (word for each in language["words"].values() for word in _listed(each))
        phrases |= {word_key(word) for word in listed if not word.isalpha()}
        stems |= forms | own if language.get("compounds") else {}
        names |= _entries(language.get("names", {}))
    # The geometry of one family is named by whole terms, which have no parts worth knowing.
    for name, rating in RATINGS.items():
        if rating.family or name == "friction_coefficient":
            words[word_key(rating.label)] = frozenset({name})
            phrases.add(word_key(rating.label))
    return Lexicon(inflected | words, stems, names, phrases)


@cache
def symbols() -> dict[str, dict[str, Ideas]]:
    """For each quantity, the ideas of its symbols."""
    return {quantity: dict(_entries(listed)) for quantity, listed in _file("symbols").items()}


def value_words(column: str, value: str) -> list[str]:
    """Makers' words for one value of a text column, such as the role `brake`."""
    listed = (_file(language).get(column, {}).get(value, "") for language in LANGUAGES)
    return [word for words in listed for word in _listed(words)]


def _entries(table: Mapping[str, str]) -> Iterator[tuple[str, Ideas]]:
    for ideas, words in table.items():
        yield from ((word_key(word), frozenset(ideas.split())) for word in _listed(words))


def _listed(words: str) -> list[str]:
    return [word.strip() for word in words.split(",") if word.strip()]


@cache
def _file(name: str) -> dict[str, Any]:
    return tomllib.loads((files(__name__) / f"{name}.toml").read_text(encoding="utf-8"))
