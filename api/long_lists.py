"""Reads a JSON object with one long list, whose items stay text until each is needed.

Parsed, JSON takes up to 25 times the room of its text.
"""

import json
import re
from dataclasses import dataclass
from typing import Any

from api.documents import checked, json_faults, text_of, without_repeats
from selector.errors import Fault, InputError, TooLargeError

# In characters: for one item, and for all that stands beside the list.
LONGEST_PART = 1_000_000

_FIELD = "body"
_SPACE = re.compile(r"[ \t\n\r]*")
_DECODER = json.JSONDecoder(object_pairs_hook=without_repeats)
# The parser is shown only so much, so it cannot build more. No number or word is longer than this.
_MARGIN = 64
_WINDOWS = (4000, 64_000, LONGEST_PART + _MARGIN)


@dataclass(frozen=True)
class Unparsed:
    """An item that is known to be sound JSON."""

    document: str
    start: int
    end: int

    def __len__(self) -> int:
        return self.end - self.start

    def value(self) -> Any:
        return json.loads(self.document[self.start : self.end])


def read_with_long_list(data: bytes, key: str, most_items: int) -> Any:
    """What `read_json` gives, except that the list at `key` holds Unparsed items."""
    reader = _Reader(text_of(data, _FIELD))
    with json_faults(_FIELD):
        document = reader.members(key, most_items) if reader.takes("{") else reader.value(_FIELD, 0)
        if reader.next_place() < len(reader.text):
            raise reader.error("Extra data")
    return document


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.place = 0

    def next_place(self) -> int:
        self.place = _SPACE.match(self.text, self.place).end()  # type: ignore[union-attr]
        return self.place

    def takes(self, mark: str) -> bool:
        found = self.text.startswith(mark, self.next_place())
        self.place += found
        return found

    def error(self, message: str, offset: int = 0) -> json.JSONDecodeError:
        return json.JSONDecodeError(message, self.text, self.place + offset)

    def has_more(self, closing: str, is_first: bool) -> bool:
        if self.takes(closing):
            return False
        if not (is_first or self.takes(",")):
            raise self.error("Expecting ',' delimiter")
        return True

    def members(self, key: str, most_items: int) -> dict[str, Any]:
        pairs: list[tuple[str, Any]] = []
        in_list = 0
        while self.has_more("}", is_first=not pairs):
            if not self.text.startswith('"', self.next_place()):
                raise self.error("Expecting property name enclosed in double quotes")
            name = self.value(_FIELD, 1)
            if not self.takes(":"):
                raise self.error("Expecting ':' delimiter")
            start = self.place
            if name == key and not in_list and self.takes("["):
                pairs.append((name, self.items(key, most_items)))
                in_list = self.place - start
            else:
                pairs.append((name, self.value(_FIELD, 1)))
            if self.place - in_list > LONGEST_PART:
                raise _too_long(_FIELD, f"What stands beside '{key}'")
        return without_repeats(pairs)

    def items(self, key: str, most: int) -> list[Unparsed]:
        items: list[Unparsed] = []
        while self.has_more("]", is_first=not items):
            if len(items) == most:
                raise InputError(Fault(key, f"The list may have at most {most} items."))
            start = self.next_place()
            self.value(f"{key}[{len(items)}]", 2)
            items.append(Unparsed(self.text, start, self.place))
        return items

    def value(self, field: str, depth: int) -> Any:
        start = self.next_place()
        for size in _WINDOWS:
            window = self.text[start : start + size]
            is_cut = start + size < len(self.text)
            try:
                value, end = _DECODER.raw_decode(window)
            except json.JSONDecodeError as error:
                ran_out = error.pos > size - _MARGIN or error.msg.startswith("Unterminated")
                if not (is_cut and ran_out):
                    raise self.error(error.msg, error.pos) from None
            else:
                if end <= size - _MARGIN:
                    self.place += end
                    return checked(value, _FIELD, depth)
        raise _too_long(field, "This")


def _too_long(field: str, what: str) -> TooLargeError:
    return TooLargeError(Fault(field, f"{what} may have at most {LONGEST_PART:,} characters."))
