"""What stands on a page, in points. Its text runs along x, and y grows downwards."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median
from typing import NamedTuple

from catalog.files.cells import NOT_PUBLISHED, SMALL_FRACTION

# Rules that are nearer than this are one rule, or touch.
NEAR = 3.0
# In ems. A wider gap between two words may be one between columns.
WIDEST_SPACE = 0.4

_VALUE = re.compile(
    r"(?!10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+ ?[^\W\d]|1/[a-z])[<>≤≥~≈±+\-−øØφ]? ?[.,]?\d[\d.,' ]*"
    r"(?:[x×·*/~–-] ?\d[\d.,]*|[eE][+-]?\d+)?[^\d\s]{0,4}(?: [^\d\s]{1,5})?"
    rf'|(?:\d+ ?)?{SMALL_FRACTION}"?|\d+-\d+/\d+"?|{NOT_PUBLISHED.pattern}'
)


def is_value(text: str) -> bool:
    """A figure, perhaps with a short unit or a footnote's mark, or the dash in its place."""
    return len(text) < 40 and bool(_VALUE.fullmatch(text))


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


class Rule(NamedTuple):
    """A straight line, from `start` to `end` along one axis and `at` a place on the other."""

    at: float
    start: float
    end: float

    def covers(self, place: float) -> bool:
        return self.start <= place <= self.end


def joined_rules(rules: Iterable[Rule]) -> list[Rule]:
    """Programs draw a line cell by cell, or dash by dash."""
    joined: list[Rule] = []
    for level in clusters(sorted(rules), 0.8):
        first = len(joined)
        for rule in sorted(level, key=lambda rule: rule.start):
            if len(joined) > first and rule.start <= joined[-1].end + NEAR:
                joined[-1] = joined[-1]._replace(end=max(rule.end, joined[-1].end))
            else:
                joined.append(rule)
    return [rule for rule in joined if rule.end - rule.start > 2 * NEAR]


def clusters(rules: Sequence[Rule], width: float = NEAR) -> list[list[Rule]]:
    """Sorted rules, grouped by where they are."""
    groups: list[list[Rule]] = []
    for rule in rules:
        if groups and rule.at - groups[-1][0].at <= width:
            groups[-1].append(rule)
        else:
            groups.append([rule])
    return groups


class Piece(NamedTuple):
    """Characters of one size that follow each other without a space.

    `start`, `end` and `base` are measured along and across the text, which is turned by `angle`.
    """

    text: str
    start: float
    end: float
    base: float
    size: float
    angle: int


@dataclass(eq=False)
class Phrase:
    """Words that belong together. `y` is the middle of the line, or the foot of turned text."""

    words: list[tuple[str, float, float]]
    box: Box
    y: float
    size: float
    is_turned: bool = False
    is_struck: bool = False

    @cached_property
    def text(self) -> str:
        return " ".join(word for word, _, _ in self.words)

    @cached_property
    def is_value(self) -> bool:
        return not self.is_turned and is_value(self.text)

    @property
    def x(self) -> float:
        return (self.box.left + self.box.right) / 2

    def is_over(self, other: "Phrase") -> bool:
        """Whether the two share a stretch of the page's width."""
        return self.box.left < other.box.right and other.box.left < self.box.right

    def part(self, start: int, end: int) -> "Phrase":
        words = self.words[start:end]
        box = self.box._replace(left=words[0][1], right=words[-1][2])
        return Phrase(words, box, self.y, self.size, is_struck=self.is_struck)


@dataclass(eq=False)
class Line:
    """Phrases at one height, from left to right."""

    phrases: list[Phrase]

    @cached_property
    def y(self) -> float:
        return median(phrase.y for phrase in self.phrases)

    @cached_property
    def size(self) -> float:
        return median(phrase.size for phrase in self.phrases)

    @cached_property
    def box(self) -> Box:
        return around(phrase.box for phrase in self.phrases)

    @cached_property
    def values(self) -> int:
        return sum(phrase.is_value for phrase in self.phrases)

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)


def lines_of(phrases: Iterable[Phrase]) -> list[Line]:
    groups: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        if groups and phrase.y - groups[-1][0].y <= 0.35 * min(phrase.size, groups[-1][0].size):
            groups[-1].append(phrase)
        else:
            groups.append([phrase])
    return [Line(sorted(group, key=lambda phrase: phrase.box.left)) for group in groups]


def interlocked(lines: list[Line]) -> dict[Line, Line]:
    """For each line, the whole that it makes with those half a line higher or lower.

    Cells of one and of two lines stand so, when they are centred in their row.
    """
    groups: list[list[Line]] = []
    for line in lines:
        last = groups[-1] if groups else []
        is_near = bool(last) and line.y - last[0].y < 0.75 * min(line.size, last[0].size)
        others = (it for own in last for it in own.phrases)
        if is_near and not any(it.is_over(own) for it in others for own in line.phrases):
            last.append(line)
        else:
            groups.append([line])
    wholes: dict[Line, Line] = {}
    for group in groups:
        phrases = sorted((it for line in group for it in line.phrases), key=lambda it: it.box.left)
        wholes |= dict.fromkeys(group, Line(phrases))
    return wholes


@dataclass
class Drawing:
    """The rules that run `across` and `down`, and the shaded rectangles by their colour."""

    across: list[Rule] = field(default_factory=list)
    down: list[Rule] = field(default_factory=list)
    shades: list[tuple[Box, tuple[int, ...]]] = field(default_factory=list)

    def within(self, box: Box, margin: float = NEAR) -> "Drawing":
        left, top, right, bottom = box
        return Drawing(
            _within(self.across, top - margin, bottom + margin, left, right),
            _within(self.down, left, right, top, bottom),
            [
                (it, colour)
                for it, colour in self.shades
                if it.left < right and it.right > left and it.top < bottom and it.bottom > top
            ],
        )


def _within(rules: list[Rule], low: float, high: float, start: float, end: float) -> list[Rule]:
    return [
        rule for rule in rules if low <= rule.at <= high and rule.start < end and rule.end > start
    ]
