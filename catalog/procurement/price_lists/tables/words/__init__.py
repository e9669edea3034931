"""The words of suppliers' price lists. Each language has a file here; en.toml explains them."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from importlib.resources import files
from typing import Generic, TypeVar

from catalog.files.tables.headers import name_key

Meaning = TypeVar("Meaning")

_LANGUAGES = [
    tomllib.loads(file.read_text("utf-8"))
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name)
    if file.name.endswith(".toml")
]


def section(name: str) -> dict[str, list[str]]:
    """The phrases of all languages, by their meaning."""
    found: dict[str, list[str]] = defaultdict(list)
    for language in _LANGUAGES:
        for meaning, phrases in language.get(name, {}).items():
            found[meaning] += [" ".join(phrase.split()) for phrase in phrases.split(",")]
    return dict(found)


def any_of(phrases: Iterable[str]) -> str:
    """A pattern for whole words. Japanese has no spaces to tell where those end."""
    listed = sorted(set(phrases), key=lambda phrase: (-len(phrase), phrase))
    spaced = "|".join(re.escape(it) for it in listed if it[0] < "\u3000") or "(?!)"
    others = "|".join(re.escape(it) for it in listed if it[0] >= "\u3000") or "(?!)"
    return rf"(?:(?<![a-zäöüß])(?:{spaced})(?![a-zäöüß])\.?|{others})"


class Lexicon(Generic[Meaning]):
    """Takes a text apart into known words, with or without spaces between them."""

    def __init__(self, *parts: Mapping[Meaning, list[str]]) -> None:
        self._meanings = {
            name_key(phrase): meaning
            for part in parts
            for meaning, phrases in part.items()
            for phrase in phrases
        }
        self._longest = max(map(len, self._meanings))

    def split(self, text: str) -> list[Meaning] | None:
        """The meanings of the fewest words that make up all of it, or None if none do."""
        key = name_key(text)
        best: dict[int, list[Meaning]] = {0: []}
        for start in range(len(key)):
            if start not in best:
                continue
            for end in range(start + 1, min(len(key), start + self._longest) + 1):
                is_shorter = end not in best or len(best[start]) + 1 < len(best[end])
                if is_shorter and key[start:end] in self._meanings:
                    best[end] = [*best[start], self._meanings[key[start:end]]]
        return best.get(len(key))
