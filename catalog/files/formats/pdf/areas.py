"""Where a page's tables are: in a net of rules, or where lines of text fall into columns."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile, pairwise, takewhile
from statistics import median

import numpy as np

from catalog.files.formats.pdf.shapes import (
    NEAR,
    Box,
    Drawing,
    Line,
    Phrase,
    around,
    clusters,
    interlocked,
    lines_of,
)

# In ems, from one line to the next.
_WIDEST_PITCH = 3.8
_TIGHT_PITCH = 1.5
_MOST_LONE_LINES = 3
_WORDS_OF_PROSE = 6
# In points, beside and under a chart.
_SCALE_WIDTH = 24


@dataclass
class Area:
    phrases: list[Phrase]
    box: Box
    drawing: Drawing


def find_areas(phrases: list[Phrase], drawing: Drawing) -> list[Area]:
    """From the top of the page down."""
    areas = []
    free = phrases
    nets = sorted(_nets(drawing), key=lambda box: (box.right - box.left) * (box.bottom - box.top))
    for box in nets:
        inside = [it for it in free if box.holds(it.x, it.y)]
        if _is_chart(box, inside, drawing):
            scales = Box(
                box.left - _SCALE_WIDTH, box.top - 5, box.right + 5, box.bottom + _SCALE_WIDTH
            )
            others = [net for net in nets if net != box]
            free = [
                it
                for it in free
                if not scales.holds(it.x, it.y) or any(net.holds(it.x, it.y) for net in others)
            ]
        elif len(inside) >= 2:
            outside = [it for it in free if not any(net.holds(it.x, it.y) for net in nets)]
            inside += _rows_beyond(box, inside, outside)
            box = around([box, *(it.box for it in inside)])
            areas.append(Area(inside, box, drawing.within(box)))
            taken = set(inside)
            free = [it for it in free if it not in taken]
    for lines in _aligned(free, drawing):
        box = around(line.box for line in lines)
        own = drawing.within(box, 1.5 * lines[0].size)
        areas.append(Area([it for line in lines for it in line.phrases], box, own))
    return sorted(areas, key=lambda area: (round(area.box.top / 10), area.box.left))


def _nets(drawing: Drawing) -> Iterator[Box]:
    """The boxes of rules that touch each other, where those part columns and not just frame."""
    across, down = drawing.across, drawing.down
    if not across or not down:
        return
    x, top, bottom = np.array(down).T
    net_of = np.arange(len(down))
    touched = []
    for rule in across:
        touches = (x >= rule.start - NEAR) & (x <= rule.end + NEAR)
        touches &= (top - NEAR <= rule.at) & (bottom + NEAR >= rule.at)
        if len(met := np.flatnonzero(touches)):
            nets = np.unique(net_of[met])
            if len(nets) > 1:
                net_of[np.isin(net_of, nets)] = nets[0]
            touched.append((rule, met[0]))
    boxes: dict[int, list[Box]] = {}
    for rule, index in touched:
        boxes.setdefault(net_of[index], []).append(Box(rule.start, rule.at, rule.end, rule.at))
    for net, parts in boxes.items():
        uprights = [down[index] for index in np.flatnonzero(net_of == net)]
        box = around([*parts, *(Box(it.at, it.start, it.at, it.end) for it in uprights)])
        inner = [it for it in uprights if box.left + 2 * NEAR < it.at < box.right - 2 * NEAR]
        if sum(it.end - it.start for it in inner) > 0.5 * (box.bottom - box.top):
            yield box


def _is_chart(box: Box, inside: list[Phrase], drawing: Drawing) -> bool:
    """A net with hardly anything in its meshes."""
    own = drawing.within(box)
    across = [it for it in own.across if it.end - it.start > 0.5 * (box.right - box.left)]
    down = [it for it in own.down if it.end - it.start > 0.5 * (box.bottom - box.top)]
    meshes = (len(clusters(sorted(across))) - 1) * (len(clusters(sorted(down))) - 1)
    return len(inside) < meshes / 4 and sum(it.is_value for it in inside) < meshes / 10


def _rows_beyond(box: Box, inside: list[Phrase], outside: list[Phrase]) -> list[Phrase]:
    """A net may hold only the header, or only the body."""
    own = lines_of(inside)
    least = max(2, 0.6 * max(len(line.phrases) for line in own))
    lines = lines_of(it for it in outside if box.left <= it.x <= box.right)
    below = [line for line in lines if line.y > box.bottom]
    above = [line for line in reversed(lines) if line.y < box.top]
    added = []
    for edge, beyond, needs_values in ((box.bottom, below, True), (box.top, above, False)):
        reach = 1.8
        for line in beyond if needs_values or own[0].values > 1 else ():
            is_row = len(line.phrases) >= least and (line.values or not needs_values)
            if not is_row or abs(line.y - edge) > reach * line.size:
                break
            added += line.phrases
            edge, reach = line.y, _WIDEST_PITCH if needs_values else 2
    return added


def _aligned(
    phrases: list[Phrase], drawing: Drawing, is_rough: bool = True
) -> Iterator[list[Line]]:
    """What stands side by side is parted first, as it hides where each table ends."""
    lines = lines_of(phrases)
    floor = 0
    runs = list(_runs(lines, is_rough))
    for (start, end), (ceiling, _) in pairwise([*runs, (len(lines), 0)]):
        run = lines[start:end]
        if len(run) < 2 or not any(line.values and _has_columns(line) for line in run):
            continue
        near = lines[max(floor, start - _MOST_LONE_LINES) : min(ceiling, end + _MOST_LONE_LINES)]
        own = [it for line in near for it in line.phrases]
        if (middle := _parting(run, drawing)) is not None:
            yield from _aligned([it for it in own if it.x < middle], drawing)
            yield from _aligned([it for it in own if it.x >= middle], drawing)
        elif is_rough:
            yield from _aligned(own, drawing, is_rough=False)
        else:
            while start > floor and _belongs(lines[start - 1], lines[start], run, drawing):
                start -= 1
            while end < len(lines) and _belongs(lines[end], lines[end - 1], run, drawing):
                end += 1
            yield lines[start:end]
        floor = end


def _has_columns(line: Line) -> bool:
    """A footnote's mark or a bullet before a sentence makes no column."""
    first, *others = line.phrases
    is_item = len(others) == 1 and len(first.text) <= 3 and len(others[0].words) > 2
    return bool(others) and not is_item


def _runs(lines: list[Line], is_rough: bool) -> Iterator[tuple[int, int]]:
    rows = [index for index, line in enumerate(lines) if _has_columns(line)]
    if not rows:
        return
    start = rows[0]
    records: list[Line] = []
    wholes = interlocked(lines)
    usual = _WIDEST_PITCH * lines[start].size
    for last, index in pairwise(rows):
        if lines[last].values:
            latest = wholes[lines[last]]
            records = [latest, max([latest, *records], key=lambda it: len(it.phrases))]
        step, new = lines[last : index + 1], wholes[lines[index]]
        if new is wholes[lines[last]]:
            continue
        if _is_far(step) or (not is_rough and _is_break([*step[:-1], new], records, usual)):
            yield start, last + 1
            start, records, usual = index, [], _WIDEST_PITCH * lines[index].size
        elif lines[last].values and lines[index].values:
            usual = lines[index].y - lines[last].y
    yield start, rows[-1] + 1


def _pitch(lines: list[Line]) -> float:
    """Turned text counts from its top."""
    steps = pairwise(lines)
    return max(min(below.y, below.box.top + below.size / 2) - above.y for above, below in steps)


def _is_far(lines: list[Line]) -> bool:
    size = max(lines[0].size, lines[-1].size)
    return len(lines) - 2 > _MOST_LONE_LINES or _pitch(lines) > _WIDEST_PITCH * size


def _is_break(lines: list[Line], records: list[Line], usual: float) -> bool:
    """Between two lines with columns. `records` are the latest and fullest lines of figures."""
    last, *between, new = lines
    size, pitch = max(last.size, new.size), _pitch(lines)
    if any(line.size > 1.1 * size for line in between) or last.size > 1.3 * new.size:
        return True
    width = max(last.box.right, new.box.right) - min(last.box.left, new.box.left)
    is_interrupted = bool(between) or pitch > 1.4 * usual
    if not records:
        return any(line.box.right - line.box.left > 0.8 * width for line in between)
    return is_interrupted and not any(_shares_columns(record, new) for record in records)


def _shares_columns(one: Line, other: Line) -> bool:
    few, many = sorted((one.phrases, other.phrases), key=len)
    met = [
        [
            it
            for it in many
            if it.box.left < phrase.box.right + 1 and it.box.right > phrase.box.left - 1
        ]
        for phrase in few
    ]
    matched = {found[0] for found in met if len(found) == 1}
    is_whole = len(few) == len(many) or bool(one.values and other.values)
    return is_whole and len(matched) >= 0.8 * len(few)


def _belongs(line: Line, neighbour: Line, run: list[Line], drawing: Drawing) -> bool:
    """Whether a lone line at a table's edge is a group's name or a wrapped cell, not a title."""
    box, size = around(it.box for it in run), neighbour.size
    pitch, width = abs(line.y - neighbour.y), box.right - box.left
    if _has_columns(line) or line.size > 1.1 * size or pitch > 2.6 * size:
        return False
    if line.box.right - line.box.left > 0.7 * width or line.box.left < box.left - 2 * size:
        return False
    side = 1 if line.y > neighbour.y else -1
    wide = [
        it
        for it in drawing.across
        if min(it.end, box.right) - max(it.start, box.left) > 0.9 * width
    ]
    offsets = [side * (rule.at - line.y) for rule in wide]
    if any(-pitch < offset < 0 for offset in offsets):
        return False
    is_indented = line.box.left > neighbour.phrases[0].box.right
    if any(0 < offset < 2.6 * size for offset in offsets):
        return is_indented or side > 0 or pitch < _TIGHT_PITCH * size
    if side < 0:
        return pitch < size or (is_indented and (pitch < 2 * size or not neighbour.values))
    rows = min(
        (below.y - above.y for above, below in pairwise(it for it in run if it.values)), default=0
    )
    return pitch < min(_TIGHT_PITCH * size, 0.87 * rows)


def _parting(run: list[Line], drawing: Drawing) -> float | None:
    """Where a table ends and another, or a column of prose, stands beside it."""
    phrases = sorted((it for line in run for it in line.phrases), key=lambda it: it.box.left)
    rules = drawing.within(around(line.box for line in run), 1.5 * run[0].size).across
    reach = phrases[0].box.right
    partings: list[float] = []
    for index, phrase in enumerate(phrases):
        start, end = reach, phrase.box.left
        reach = max(reach, phrase.box.right)
        if end - start < phrase.size or any(it.start < start and it.end > end for it in rules):
            continue
        left, right = lines_of(phrases[:index]), lines_of(phrases[index:])
        is_ruled = [
            any(
                it.start < side[0].box.left + NEAR and it.end > side[0].box.right - NEAR
                for it in rules
            )
            and sum(map(_has_columns, side)) > 1
            for side in (left, right)
        ]
        if all(is_ruled) or _start_alike(left, right):
            return (start + end) / 2
        if not partings and _are_apart(left, right):
            partings.append((start + end) / 2)
    return partings[0] if partings else None


def _is_table(side: list[Line]) -> bool:
    rows = list(filter(_has_columns, side))
    return len(rows) > 1 and any(it.values for it in rows)


def _start_alike(left: list[Line], right: list[Line]) -> bool:
    """Whether both are tables, with the same words at the head of their first columns."""

    def corner(side: list[Line]) -> list[str]:
        wholes = dict.fromkeys(interlocked(side).values())
        lines = list(dropwhile(lambda line: not _has_columns(line), wholes))
        head = list(takewhile(lambda line: not line.values, lines)) or lines[:1]
        starts = (line.phrases[0] for line in side if line.values)
        first = min(starts, key=lambda it: it.box.left)
        texts = (line.phrases[0] for line in head)
        return [it.text for it in texts if it.box.left < first.box.right and not it.is_value]

    return _is_table(left) and _is_table(right) and [] != corner(left) == corner(right)


def _are_apart(left: list[Line], right: list[Line]) -> bool:
    def is_prose(side: list[Line], other: list[Line]) -> bool:
        words = median(
            max(len(it.words), len(it.text) // 7) for line in side for it in line.phrases
        )
        is_text = words >= _WORDS_OF_PROSE and not any(line.values for line in side)
        return (
            is_text
            and level_share(side, other) < 0.7
            and level_share(other, side) < 0.7
            and not wraps(side, other)
        )

    def wraps(side: list[Line], other: list[Line]) -> bool:
        """Long labels leave wider gaps between rows than within one."""
        pitches = [below.y - above.y for above, below in pairwise(side)]
        is_uneven = sum(it > 1.15 * min(pitches) for it in pitches) >= 0.6 * (len(other) - 1)
        return side is left and is_uneven

    def level_share(side: list[Line], other: list[Line]) -> float:
        return sum(
            any(abs(it.y - line.y) < 0.1 * line.size for it in other) for line in side
        ) / len(side)

    if _is_table(left) and _is_table(right):
        # A lone figure counts: it may be the last column of the table on the other side.
        rows = [[it for it in side if it.values or _has_columns(it)] for side in (left, right)]
        if max(level_share(*rows), level_share(*rows[::-1])) < 0.4:
            return True
    return is_prose(left, right) or is_prose(right, left)
