"""Makers' words in a table's header, kept in one TOML file for each language."""

import tomllib
from functools import cache
from importlib.resources import files

from selector.products.ratings import Rating

LANGUAGES = ("en", "de", "ja")


def rating_words(rating: Rating) -> tuple[str, ...]:
    """Makers' names for a rating in every language, and then its own `aliases`.

    >>> from dataclasses import replace
    >>> from selector.products.ratings import RATINGS
    >>> rating_words(replace(RATINGS["spring_rate"], aliases=("raideur",)))
    ('spring constant', 'Federrate', 'ばね定数', 'raideur')
    """
    listed = (word for language in LANGUAGES for word in _ratings(language).get(rating.name, ()))
    return (*listed, *rating.aliases)


@cache
def _ratings(language: str) -> dict[str, list[str]]:
    text = (files(__name__) / f"{language}.toml").read_text(encoding="utf-8")
    ratings: dict[str, list[str]] = tomllib.loads(text)["ratings"]
    return ratings
