"""Reads the JSON and TOML that users write, refusing what has no single meaning."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from selector.errors import Fault, InputError, quoted

DEEPEST_NESTING = 16
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_json(data: bytes | str, field: str = "body") -> Any:
    """NaN is let through, so that the field that holds it can be named."""
    with json_faults(field):
        return checked(json.loads(text_of(data, field), object_pairs_hook=without_repeats), field)


@contextmanager
def json_faults(field: str) -> Iterator[None]:
    """Puts the parser's errors into the user's words."""
    try:
        yield
    except json.JSONDecodeError as error:
        message = (
            f"This is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}."
        )
        raise UnreadableError(Fault(field, message)) from None
    except RecursionError:
        raise _too_deep(field) from None
    except InputError:
        raise
    except ValueError:
        raise UnreadableError(Fault(field, "A number has too many digits.")) from None


def read_toml(data: bytes, field: str) -> Any:
    try:
        return checked(tomllib.loads(text_of(data, field)), field)
    except RecursionError:
        raise _too_deep(field) from None
    except InputError:
        raise
    except ValueError as error:
        raise UnreadableError(Fault(field, f"This is not valid TOML: {error}.")) from None


class UnreadableError(InputError):
    """Not even the syntax is right."""


def text_of(data: bytes | str, field: str) -> str:
    if isinstance(data, str):
        return data
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UnreadableError(
            Fault(field, f"Line {line} is not UTF-8. Save it as UTF-8.")
        ) from None


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(Fault(quoted(key)[1:-1], "This key is given twice. Keep one."))
    return members


def _too_deep(field: str) -> InputError:
    return UnreadableError(Fault(field, f"It is nested more than {DEEPEST_NESTING} levels deep."))


def checked(document: Any, field: str, depth: int = 0) -> Any:
    """`depth` is how deep it stands in a larger document."""
    level = [document]
    for _ in range(depth, DEEPEST_NESTING + 1):
        texts = "".join([value for value in level if type(value) is str])
        if _SURROGATE.search(texts):
            raise UnreadableError(Fault(field, "A string holds half of a UTF-16 surrogate pair."))
        inner: list[Any] = []
        for value in level:
            if type(value) is dict:
                inner += value
                inner += value.values()
            elif type(value) is list:
                inner += value
        if not (level := inner):
            return document
    raise _too_deep(field)
