"""Headers that stand no further apart than two words, and so were joined into one phrase."""

from catalog.files.formats.pdf.shapes import WIDEST_SPACE, Box, Phrase, lines_of

# In ems.
_ALIGNED = 0.07
_WIDEST_PITCH = 3.8

_LINES_TRIED = 3
_MOST_WORDS = 10
# Where in its width a text is held: at the left, in the middle or at the right.
_ANCHORS = (0, 0.5, 1)


def with_headers_parted(phrases: list[Phrase]) -> list[Phrase]:
    """Cut a phrase where each of its parts is aligned exactly with a text under it."""
    lines = lines_of(phrases)
    parted: dict[Phrase, list[Phrase]] = {}
    for index, line in enumerate(lines, 1):
        for phrase in (it for it in line.phrases if len(it.words) > 1 and not it.is_value):
            for below in lines[index : index + _LINES_TRIED]:
                under = [it for it in below.phrases if it.is_over(phrase)]
                if len(under) > 1 and below.y - line.y < _WIDEST_PITCH * phrase.size:
                    found = (_parts(phrase, under, anchor) for anchor in _ANCHORS)
                    parted[phrase] = next(filter(None, found), [phrase])
                    break
    return [part for it in phrases for part in parted.get(it, [it])]


def _parts(phrase: Phrase, under: list[Phrase], anchor: float) -> list[Phrase] | None:
    words, size = phrase.words, phrase.size

    def fits(start: int, end: int, box: Box) -> bool:
        left, right = words[start][1] - box.left, words[end - 1][2] - box.right
        return abs((1 - anchor) * left + anchor * right) < _ALIGNED * size

    # For each number of words, the parts that they make over the texts so far.
    ways: dict[int, list[Phrase]] = {0: []}
    for text in under:
        ways = {
            end: [*parts, phrase.part(start, end)]
            for start, parts in ways.items()
            for end in range(start + 1, min(start + _MOST_WORDS, len(words)) + 1)
            if fits(start, end, text.box)
        }
    parts = ways.get(len(words))
    # The two words of a group's name may stand over its two columns by chance.
    if parts and len(parts) == 2 and parts[1].box.left - parts[0].box.right < WIDEST_SPACE * size:
        return None
    return parts
