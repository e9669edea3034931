"""Join a page's characters into phrases, with their superscripts and subscripts."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from catalog.files.formats.pdf.content import Content, turned
from catalog.files.formats.pdf.shapes import Box, Drawing, Phrase, Piece, Rule, around
from catalog.files.formats.scripts import lowered, raised

# In ems. A space is about 0.28 wide, and 0.6 in a typewriter's font.
_WORD_GAP = 0.14
_FIGURE_GAP = 0.42
_PHRASE_GAP = 0.66
_LEADER = re.compile(r"[.·…_]{4,}")


@dataclass
class _Chain:
    """Pieces in a row. `main` is one that is neither raised nor lowered."""

    pieces: list[Piece]
    main: Piece
    end: float

    def distance(self, piece: Piece) -> float | None:
        """How far off this line the piece is, if it can be the next."""
        size = max(self.main.size, piece.size)
        gap, shift = (piece.start - self.end) / size, abs(piece.base - self.main.base) / size
        is_smaller = min(self.main.size, piece.size) < 0.92 * size
        if shift < 0.1:
            are_figures = self.pieces[-1].text[-1].isdigit() and piece.text[0].isdigit()
            is_typed_space = abs(gap - 0.6) < 0.01
            fits = -0.5 < gap < (_FIGURE_GAP if are_figures and not is_typed_space else _PHRASE_GAP)
        elif is_smaller:
            # A superscript may stand over a subscript.
            fits = shift < 0.62 and -1.2 < gap < 0.45 and piece.start > self.main.start
        else:
            fits = shift < 0.5 and -0.2 < gap < (_PHRASE_GAP if shift < 0.2 else _WORD_GAP)
        return shift if fits else None

    def add(self, piece: Piece) -> None:
        self.pieces.append(piece)
        self.end = max(self.end, piece.end)
        if piece.size > 1.08 * self.main.size:
            self.main = piece

    def words(self) -> list[tuple[str, float, float]]:
        words: list[tuple[str, float, float]] = []
        for piece in self.pieces:
            rise = (self.main.base - piece.base) / self.main.size
            least = 0.1 if piece.size < 0.92 * self.main.size else 0.2
            text = raised(piece.text) if rise > least else piece.text
            text = lowered(text) if rise < -least / 2 and least < 0.2 else text
            if words and piece.start - words[-1][2] < _WORD_GAP * self.main.size:
                words[-1] = (words[-1][0] + text, words[-1][1], max(piece.end, words[-1][2]))
            else:
                words.append((text, piece.start, piece.end))
        return words


def read_phrases(content: Content) -> tuple[list[Phrase], Drawing]:
    """The phrases, and the drawing without the lines that underline or strike out text."""
    by_angle = defaultdict(list)
    for piece in content.pieces:
        if not _LEADER.fullmatch(piece.text):
            by_angle[piece.angle].append(piece)
    drawing = content.drawing
    phrases = [_upright(it) for it in _chains(by_angle.pop(content.angle, []), drawing.down)]
    marks = _text_marks(phrases, drawing.across)
    for angle, pieces in by_angle.items():
        phrases += _turned_phrases(pieces, angle, content)
    return phrases, replace(drawing, across=[it for it in drawing.across if it not in marks])


def _chains(pieces: list[Piece], walls: list[Rule]) -> list[_Chain]:
    walls = sorted(walls)
    places = [wall.at for wall in walls]
    chains: list[_Chain] = []
    open_chains: list[_Chain] = []
    for piece in sorted(pieces, key=lambda piece: piece.start):
        open_chains = [it for it in open_chains if piece.start - it.end < 2 * it.main.size]
        near = [it for it in open_chains if abs(it.main.base - piece.base) < 2 * piece.size]
        if any(_repeats(it.pieces[-1], piece) for it in near):
            continue
        fitting = [(far, it) for it in near if (far := it.distance(piece)) is not None]
        chain = min(fitting, key=lambda pair: pair[0])[1] if fitting else None
        if chain:
            between = walls[
                bisect_left(places, chain.end - 1) : bisect_right(places, piece.start + 1)
            ]
            if not any(wall.covers(piece.base - 0.3 * piece.size) for wall in between):
                chain.add(piece)
                continue
        chains.append(_Chain([piece], piece, piece.end))
        open_chains.append(chains[-1])
    return chains


def _repeats(last: Piece, piece: Piece) -> bool:
    """Bold type may be made by printing twice."""
    shift = abs(last.start - piece.start) + abs(last.base - piece.base)
    return last.text == piece.text and shift < 0.12 * piece.size


def _box(chain: _Chain) -> Box:
    base, size = chain.main.base, chain.main.size
    return Box(chain.pieces[0].start, base - 0.8 * size, chain.end, base + 0.2 * size)


def _upright(chain: _Chain) -> Phrase:
    return Phrase(
        chain.words(), _box(chain), chain.main.base - 0.3 * chain.main.size, chain.main.size
    )


def _text_marks(phrases: list[Phrase], rules: list[Rule]) -> set[Rule]:
    rules = sorted(rules)
    places = [rule.at for rule in rules]
    marks = set()
    for phrase in phrases:
        left, _, right, _ = phrase.box
        size = phrase.size
        near = slice(
            bisect_left(places, phrase.y - 0.2 * size), bisect_right(places, phrase.y + 0.6 * size)
        )
        for rule in rules[near]:
            if rule.start > left - 0.15 * size and rule.end < right + 0.15 * size:
                marks.add(rule)
                phrase.is_struck |= rule.at < phrase.y + 0.2 * size
    return marks


def _turned_phrases(pieces: list[Piece], angle: int, content: Content) -> Iterator[Phrase]:
    def on_page(x: float, y: float) -> Box:
        x, y = turned(*turned(x, y, angle), content.angle)
        return Box(x, y, x, y)

    def box_of(chain: _Chain) -> Box:
        left, top, right, bottom = _box(chain)
        if angle % 90:
            # Slanted text stands for the column at its lower end.
            ends = on_page(left, chain.main.base), on_page(right, chain.main.base)
            x, y, _, _ = max(ends, key=lambda end: end.top)
            return Box(x - chain.main.size / 2, y - chain.main.size, x + chain.main.size / 2, y)
        return around([on_page(left, top), on_page(right, bottom)])

    walls = {90: content.drawing.across, 270: content.drawing.across}.get(
        (angle - content.angle) % 360, []
    )
    sign = -1 if (angle - content.angle) % 360 == 90 else 1
    walls = [Rule(sign * it.at, *sorted((-sign * it.start, -sign * it.end))) for it in walls]
    blocks: list[list[_Chain]] = []
    for chain in sorted(_chains(pieces, walls), key=lambda chain: chain.main.base):
        # Slanted headers stand closer than their columns, so each line is taken for a header.
        for block in () if angle % 90 else blocks[-50:]:
            both = around([box_of(block[-1]), box_of(chain)])
            if _is_next_line(block[-1], chain) and not _is_divided(both, content.drawing):
                block.append(chain)
                break
        else:
            blocks.append([chain])
    for block in blocks:
        box, size = around(map(box_of, block)), block[0].main.size
        text = "\n".join(" ".join(word for word, _, _ in it.words()) for it in block)
        yield Phrase([(text, box.left, box.right)], box, box.bottom - size / 2, size, True)


def _is_next_line(last: _Chain, chain: _Chain) -> bool:
    overlap = min(last.end, chain.end) - max(last.pieces[0].start, chain.pieces[0].start)
    return overlap > 0 and chain.main.base - last.main.base < 1.65 * chain.main.size


def _is_divided(box: Box, drawing: Drawing) -> bool:
    middle = (box.top + box.bottom) / 2
    return any(box.left + 2 < it.at < box.right - 2 and it.covers(middle) for it in drawing.down)
