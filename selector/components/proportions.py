"""Finds lengths that cannot be meant, which are mostly millimetres typed without their unit."""

from collections.abc import Iterator

from selector.quantities.fields import Request
from selector.quantities.numerals import significant

BARE_LENGTH = "A length without a unit is in metres."


def too_large(request: Request, **largest: float) -> Iterator[str]:
    """A warning for each named length that is above its largest likely value in m."""
    for name, limit in largest.items():
        if (length := getattr(request, name)) and length > limit:
            yield f"The {_words(name)} is {significant(length)} m. Check its unit. {BARE_LENGTH}"


def out_of_proportion(request: Request, name: str, most_times: float, other: str) -> Iterator[str]:
    """A sentence if one length is more than `most_times` another."""
    length, base = abs(getattr(request, name) or 0), getattr(request, other)
    if base and length > most_times * base:
        yield (
            f"The {_words(name)} is {significant(length)} m, but the {_words(other)} is "
            f"{significant(base * 1e3)} mm. Check its unit. {BARE_LENGTH}"
        )


def _words(name: str) -> str:
    return name.replace("_", " ")
