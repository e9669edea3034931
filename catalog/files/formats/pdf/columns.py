"""A table's columns: between its rules, and where its text leaves a gap from top to bottom."""

from bisect import bisect, insort
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from catalog.files.formats.pdf.areas import Area
from catalog.files.formats.pdf.shapes import (
    NEAR,
    WIDEST_SPACE,
    Line,
    Phrase,
    Rule,
    clusters,
    interlocked,
    is_value,
    lines_of,
)


@dataclass
class Columns:
    """`edges` has one more entry than `texts`, which are the extents of each column's text.

    `walls` has the rules that stand at each edge. An edge without any is a gap in the text.
    """

    edges: list[float]
    texts: list[tuple[float, float]]
    walls: list[list[Rule]]

    def __len__(self) -> int:
        return len(self.texts)

    def at(self, x: float) -> int:
        return min(max(bisect(self.edges, x) - 1, 0), len(self) - 1)

    def middle(self, index: int) -> float:
        return sum(self.texts[index]) / 2


def find_columns(area: Area) -> Columns:
    box = area.box
    inner = [it for it in sorted(area.drawing.down) if box.left + NEAR < it.at < box.right - NEAR]
    levels = [level for level in clusters(inner) if _parts_text(level, area.phrases)]
    bounds = [box.left, *(level[0].at for level in levels), box.right]
    columns = Columns([box.left], [], [[]])
    for (left, right), wall in zip(pairwise(bounds), [*levels, []], strict=True):
        own = [
            it for it in area.phrases if it.box.left > left - NEAR and it.box.right < right + NEAR
        ]
        lines = lines_of(it for it in own if left <= it.x <= right)
        divided = sum(len(line.phrases) > 1 for line in lines)
        with_figures = sum(line.values > 0 for line in lines)
        has_gaps = not levels or divided >= max(2, 0.5 * (with_figures or len(lines)))
        texts = (_text_columns(lines) if has_gaps else []) or [(left, right)]
        columns.texts += texts
        columns.edges += [*((one[1] + other[0]) / 2 for one, other in pairwise(texts)), right]
        columns.walls += [*([] for _ in texts[1:]), wall]
    return columns


def _parts_text(level: list[Rule], phrases: list[Phrase]) -> bool:
    """The side of a tick box or of a small picture passes no line of text on both sides."""
    beside = [it for it in phrases if any(rule.covers(it.y) for rule in level)]
    is_long = max(rule.end - rule.start for rule in level) > min(
        (it.size for it in beside), default=0
    )
    return bool(beside) and is_long


def _text_columns(lines: list[Line]) -> list[tuple[float, float]]:
    """The fullest lines of figures lay the columns down, and the other lines add to them."""
    texts: list[tuple[float, float]] = []
    wholes = dict.fromkeys(interlocked(lines).values())
    for line in sorted(wholes, key=lambda it: (it.values < 2, -len(it.phrases))):
        phrases = line.phrases
        met = [_met(texts, it) for it in phrases]
        if not texts or (
            len(phrases) == len(texts) and all(m in ([], [i]) for i, m in enumerate(met))
        ):
            old = texts or [(it.box.left, it.box.right) for it in phrases]
            wider = [_widened(text, it) for text, it in zip(old, phrases, strict=True)]
            if all(one[1] < other[0] for one, other in pairwise(wider)):
                texts = wider
                continue
        texts = _with_line(texts or [(phrases[0].box.left, phrases[0].box.right)], line)
    return texts


def _with_line(texts: list[tuple[float, float]], line: Line) -> list[tuple[float, float]]:
    met = [_met(texts, it) for it in line.phrases]
    filled = [index for found in met for index in found]
    wider, new = list(texts), []
    for phrase, found in zip(line.phrases, met, strict=True):
        if len(found) == 1 and filled.count(found[0]) == 1:
            # A group's name may reach far into the gap beside one of its columns.
            if line.values > 1 or len(line.phrases) >= 0.7 * len(texts):
                wider[found[0]] = _widened(texts[found[0]], phrase)
        elif not found:
            after = bisect(texts, (phrase.x, phrase.x))
            empty = [it for it in (after - 1, after) if 0 <= it < len(texts) and it not in filled]
            if not empty or (len(empty) == 1 and (phrase.is_value or after in (0, len(texts)))):
                new.append((phrase.box.left, phrase.box.right))
    for text in new:
        insort(wider, text)
    return wider


def _widened(text: tuple[float, float], phrase: Phrase) -> tuple[float, float]:
    return min(text[0], phrase.box.left), max(text[1], phrase.box.right)


def _met(texts: list[tuple[float, float]], phrase: Phrase) -> list[int]:
    left, _, right, _ = phrase.box
    return [index for index, (start, end) in enumerate(texts) if start < right and end > left]


def parted(phrase: Phrase, columns: Columns) -> Iterator[Phrase]:
    """In a tight table, the texts of two columns may be no further apart than two words."""
    start = 0
    gaps = [after[1] - before[2] for before, after in pairwise(phrase.words)]
    for index, (before, after) in enumerate(pairwise(phrase.words)):
        one, other = (columns.at((word[1] + word[2]) / 2) for word in (before, after))
        if one == other or columns.walls[other]:
            continue
        is_clear = before[2] < columns.texts[other][0] and after[1] > columns.texts[one][1]
        are_figures = is_value(before[0]) and is_value(after[0])
        if is_clear and (are_figures or gaps[index] > WIDEST_SPACE * phrase.size):
            yield phrase.part(start, index + 1)
            start = index + 1
    yield phrase.part(start, len(phrase.words)) if start else phrase


def reach(phrase: Phrase, line: Line, columns: Columns, hints: list[Rule]) -> range:
    """The columns that a phrase stands over, where no rules say so.

    `hints` are the extents of the rules just under it and of the shades behind it.
    """
    own = columns.at(phrase.x)
    others = [columns.at(it.x) for it in line.phrases if it is not phrase]
    low = max((it + 1 for it in others if it < own), default=0)
    high = min((it for it in others if it > own), default=len(columns))
    for edge, wall in enumerate(columns.walls):
        if any(rule.covers(phrase.y) for rule in wall):
            low, high = (max(low, edge), high) if edge <= own else (low, min(high, edge))
    if high - low == 1 or phrase.is_turned:
        return range(own, own + 1)
    for hint in sorted(hints, key=lambda it: it.end - it.start):
        under = [index for index in range(len(columns)) if hint.covers(columns.middle(index))]
        if own in under and low <= under[0] and under[-1] < high and len(under) < len(columns):
            return range(under[0], under[-1] + 1)
    met = [it for it in _met(columns.texts, phrase) if low <= it < high]
    start, end = columns.texts[own]
    offsets = (phrase.box.left - start, phrase.box.right - end, phrase.x - (start + end) / 2)
    is_inside = offsets[0] > -1 and offsets[1] < 1
    if met == [own] and (is_inside or min(map(abs, offsets)) < 0.3 * phrase.size):
        return range(own, own + 1)
    if met and abs(phrase.box.left - columns.texts[met[0]][0]) < 1:
        return range(met[0], met[-1] + 1)
    return _centred(phrase, columns, range(low, high), met or [own])


def _centred(phrase: Phrase, columns: Columns, free: range, met: list[int]) -> range:
    """The fewest columns that have the phrase at their middle."""

    def offset(span: range) -> float:
        return abs((columns.texts[span[0]][0] + columns.texts[span[-1]][1]) / 2 - phrase.x)

    starts, ends = range(free.start, met[0] + 1)[-12:], range(met[-1] + 1, free.stop + 1)[:12]
    spans = [range(start, end) for start in starts for end in ends]
    best = min(map(offset, spans))
    return min((it for it in spans if offset(it) <= best + 0.8 * phrase.size), key=len)
