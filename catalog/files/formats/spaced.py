"""Text copied from a PDF or a terminal, with only spaces between its cells."""

import re
from collections import Counter
from itertools import takewhile

from catalog.files.cells import NOT_PUBLISHED
from selector.errors import Fault, refuse

_WIDE_GAP = re.compile(r" {2,}")
_WORD_GAP = re.compile(r"(?<!\s)\s++(?![\[(])")
_VALUE = re.compile(rf"[-+]?[.,]?\d[\d.,'×x^eE+\-−⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*|{NOT_PUBLISHED.pattern}")
_MOST_FAULTS = 100


def split_at_spaces(text: str) -> list[list[str]]:
    """Split at wide gaps, or else take the values from the end of each line.

    Spaces cannot show an empty cell, so every line of the table must have all of its values.
    """
    lines = [line.strip() for line in re.split(r"\r\n?|\n", text)]
    rows = [_WIDE_GAP.split(line) if line else [] for line in lines]
    if sum(len(row) > 1 for row in rows) > sum(len(row) == 1 for row in rows) / 2:
        _usual_count([len(row) if any(map(_VALUE.fullmatch, row[1:])) else 0 for row in rows])
        return rows
    return _split_off_values(lines)


def _split_off_values(lines: list[str]) -> list[list[str]]:
    words = [_WORD_GAP.split(line) for line in lines]
    counts = [len(list(takewhile(_VALUE.fullmatch, reversed(line[1:])))) for line in words]
    rows = [[line] if line else [] for line in lines]
    if count := _usual_count(counts):
        full = [index for index, found in enumerate(counts) if found == count]
        # The line of names stands just above the first values.
        first = next((index for index in reversed(range(full[0])) if lines[index]), 0)
        for index in range(first, full[-1] + 1):
            if len(line := words[index]) > count:
                rows[index] = [" ".join(line[:-count]), *line[-count:]]
    return rows


def _usual_count(counts: list[int]) -> int:
    """How many values the lines have, refusing those of the table that differ."""
    tally = Counter(filter(None, counts))
    if not tally:
        return 0
    usual = max(tally, key=lambda count: (tally[count], count))
    first = counts.index(usual)
    while first and counts[first - 1] > 1:
        first -= 1
    message = (
        "This line has more or fewer values than the others, and spaces do not show which column "
        "each is in. Write a dash for an empty cell, or separate the cells with tabs."
    )
    odd = [index for index in range(first, len(counts)) if counts[index] not in (0, usual)]
    refuse(Fault("file", message, row=index + 1) for index in odd[:_MOST_FAULTS])
    return usual
