"""Which footnote a mark in a header or a name points to."""

import re
import unicodedata

from catalog.files.tables.columns import Column, Table

_LONGEST_NOTES = 20_000
_SIGN = r"(?:[*※†‡]{1,3}|注) ?\d?"
# Within a line, only a mark that no figure looks like starts a footnote.
_NOTE_START = re.compile(
    rf"(?m)(?:^|(?<=[.;] ))\(?({_SIGN}|\d\d?(?![\d,]|\.\d)|[a-f](?![a-z]))[).:]*"
    rf"|(?<=\s)\(?(\d(?=\))|[*※]\d)\)?"
)
_HEADER_MARK = re.compile(
    r"(?:[*＊※†‡]{1,3}|注) ?[\d¹²³⁴-⁹]?(?![\w^])|[¹²³⁴-⁹](?=(?:[,˒ ][¹²³⁴-⁹])*⁾)|[ᵃᵇᶜᵈᵉᶠ①-⑳]"
    r"|(?<=[\s(（])\d(?=[)）])"
    r"|(?<=[^\W\d]{2})(?<!m)(?<!ft|in|GD|PD|WR|WK)[¹²³⁴-⁹]|(?<=[)\]）］])[¹²³⁴-⁹]"
)


def mark_key(mark: str) -> str:
    """
    >>> [mark_key(mark) for mark in ("¹⁾", "(1)", "①", "＊1")]
    ['1', '1', '1', '*1']
    """
    return re.sub(r"[ ()]", "", unicodedata.normalize("NFKC", mark))


def footnotes_of(table: Table) -> dict[str, str]:
    """The texts under a table, by the `mark_key` that each starts with."""
    below = "\n".join(it.text for it in table.asides if it.is_below)[:_LONGEST_NOTES]
    # A raised or circled mark needs no space after it, and must not join a figure there.
    below = re.sub(r"(?m)^([¹²³⁴-⁹①-⑳])(?=\d)", r"\1 ", below)
    text = unicodedata.normalize("NFKC", below)
    starts = list(_NOTE_START.finditer(text))
    notes: dict[str, str] = {}
    for start, end in zip(starts, [*(it.start() for it in starts[1:]), len(text)], strict=False):
        note = text[start.end() : end].strip().partition("\n")[0]
        notes.setdefault(mark_key(start[1] or start[2]), note)
    return notes


def header_marks(column: Column) -> list[str]:
    """The keys of the marks in its header and in the groups above it."""
    texts = (column.header, *column.groups)
    return list(dict.fromkeys(mark_key(it) for text in texts for it in _HEADER_MARK.findall(text)))
