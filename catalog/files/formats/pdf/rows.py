"""A table's rows: between its rules, and wherever one figure stands over another."""

from bisect import bisect
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from catalog.files.formats.pdf.areas import Area
from catalog.files.formats.pdf.shapes import Line, Phrase, Rule, clusters, joined_rules, lines_of

# In ems, from one line of a cell to the next.
_WIDEST_LEADING = 1.62


@dataclass
class Row:
    """`ceiling` has the rules at its top, and `band` counts the ruled levels above it."""

    lines: list[Line]
    band: int
    ceiling: list[Rule] = field(default_factory=list)


def find_rows(area: Area, phrases: list[Phrase], places: dict[Phrase, range]) -> list[Row]:
    """`places` are the columns that each phrase stands over."""
    levels = clusters(sorted([*area.drawing.across, *_shade_edges(area)]))
    heights = [level[0].at for level in levels]
    bands: dict[int, list[Phrase]] = {}
    for phrase in phrases:
        bands.setdefault(bisect(heights, phrase.y), []).append(phrase)
    usual = _usual_pitch(lines_of(phrases))
    rows = []
    for band in range(min(bands), max(bands) + 1):
        lines = lines_of(bands.get(band, ()))
        is_one = len(bands) > 1 and not _has_records(lines, places)
        groups = _grouped(lines, places, None if is_one else usual) or [[]]
        rows.append(Row(groups[0], band, levels[band - 1] if band else []))
        rows += [Row(group, band) for group in groups[1:]]
    return rows


def _shade_edges(area: Area) -> list[Rule]:
    """Where the colour changes across the whole table, as it does between stripes."""
    shades, box = area.drawing.shades, area.box
    by_colour: dict[tuple[int, ...], tuple[list[Rule], list[Rule]]] = {}
    for shade, colour in shades:
        tops, bottoms = by_colour.setdefault(colour, ([], []))
        tops.append(Rule(shade.top, shade.left, shade.right))
        bottoms.append(Rule(shade.bottom, shade.left, shade.right))
    edges = joined_rules(
        edge
        for colour, (tops, bottoms) in by_colour.items()
        for side, own in ((-0.4, tops), (0.4, bottoms))
        for edge in own
        if not any(
            other == colour and shade.holds((edge.start + edge.end) / 2, edge.at + side)
            for shade, other in shades
        )
    )
    return [
        edge
        for edge in edges
        if edge.end - edge.start > 0.6 * (box.right - box.left)
        and not any(
            abs(it.y - edge.at) < 0.3 * it.size and edge.covers(it.x) for it in area.phrases
        )
    ]


def _usual_pitch(lines: list[Line]) -> float:
    most = max(line.values for line in lines)
    records = [line for line in lines if line.values > most / 2] or lines
    return min((below.y - above.y for above, below in pairwise(records)), default=0.0)


def _figure_columns(lines: list[Line], places: dict[Phrase, range]) -> Counter[int]:
    return Counter(places[it].start for line in lines for it in line.phrases if it.is_value)


def _has_records(lines: list[Line], places: dict[Phrase, range]) -> bool:
    """Whether figures stand over each other in most columns, and not just in one odd cell."""
    counts = _figure_columns(lines, places)
    stacked = sum(count > 1 for count in counts.values())
    return stacked > 0 and 2 * stacked >= len(counts)


def _grouped(
    lines: list[Line], places: dict[Phrase, range], usual: float | None
) -> list[list[Line]]:
    """Join the nearest lines first. Without a `usual` pitch, rules have made the lines one row."""
    groups = {index: [line] for index, line in enumerate(lines)}
    first_of = list(range(len(lines)))
    first_figures = next((index for index, line in enumerate(lines) if line.values), 0)
    pitches = [(below.y - above.y, index) for index, (above, below) in enumerate(pairwise(lines))]
    for pitch, index in sorted(pitches):
        size = max(lines[index].size, lines[index + 1].size)
        upper, lower = groups[first_of[index]], groups[index + 1]
        if usual is None:
            is_turned = any(it.is_turned for line in (*upper, *lower) for it in line.phrases)
            joins = pitch < 2 * size or is_turned or not _share_a_column(upper, lower, places)
        else:
            is_near = pitch < max(0.9 * size, min(0.87 * usual, _WIDEST_LEADING * size))
            is_near |= pitch < _WIDEST_LEADING * size and _goes_on(upper, lower, places)
            joins = is_near and not _figure_columns(upper, places) & _figure_columns(lower, places)
            joins = joins and not (index < first_figures and _heads_a_record(upper, lower, places))
        if joins and not _heads_a_group(upper, lower, places):
            first_of[index + 1 : index + 1 + len(lower)] = [first_of[index]] * len(lower)
            upper += groups.pop(index + 1)
    return list(groups.values())


def _goes_on(upper: list[Line], lower: list[Line], places: dict[Phrase, range]) -> bool:
    """Whether the lower line is the rest of a row's label, which starts in mid-sentence."""
    first, *others = (it for line in lower for it in line.phrases)
    is_rest = not others and (first.text[0].islower() or first.text[0] in "([")
    return is_rest and any(line.values for line in upper) and _share_a_column(upper, lower, places)


def _heads_a_record(upper: list[Line], lower: list[Line], places: dict[Phrase, range]) -> bool:
    """Whether the lower lines are a name and its figures, with a text over most of them."""
    above, below = ({it.start for it in _spans(lines, places)} for lines in (upper, lower))
    headed = (above & _figure_columns(lower, places).keys()) - {0}
    return 0 in below and 2 * len(headed) > len(below) - 1


def _spans(lines: list[Line], places: dict[Phrase, range]) -> set[range]:
    return {places[it] for line in lines for it in line.phrases}


def _share_a_column(upper: list[Line], lower: list[Line], places: dict[Phrase, range]) -> bool:
    return bool(_spans(upper, places) & _spans(lower, places))


def _heads_a_group(upper: list[Line], lower: list[Line], places: dict[Phrase, range]) -> bool:
    """Whether a text in one stands over or under several texts in the other."""
    above, below = _spans(upper, places), _spans(lower, places)
    return any(
        sum(other.start in span and other != span for other in others) > 1
        for spans, others in ((above, below), (below, above))
        for span in spans
        if len(span) > 1
    )
