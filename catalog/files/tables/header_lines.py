"""Join the lines of a header: groups above, and subheadings, symbols and units below."""

import re
from collections.abc import Iterable
from itertools import accumulate

from catalog.files.cells import NOT_PUBLISHED, Cell, Cells, cell_text
from catalog.files.tables.headers import LONGEST_HEADER, is_unit_label, name_key
from catalog.files.tables.vocabulary import Vocabulary, starts_with_number

_MOST_CAPTIONS = 100
UNIT_CAPTIONS = {
    "unit",
    "units",
    "einheit",
    "einheiten",
    "単位",
    "单位",
    "單位",
    "unità",
    "unité",
    "um",
    "dim",
}
_SYMBOL_CAPTIONS = {
    "condition",
    "conditions",
    "bedingung",
    "条件",
    "symbol",
    "symbols",
    "formelzeichen",
    "zeichen",
    "kurzzeichen",
    "記号",
    "符号",
    "代号",
    "simbolo",
    "symbole",
}
_CONDITION = re.compile(r"[\d.,' ]+(?:rpm|r/min|U/min|min\S{0,3}[1¹]|° ?[CF]|℃)", re.IGNORECASE)
_SYMBOL_AND_UNIT = re.compile(r"[A-Za-z]\w{0,2} [\[(].*")
_QUALIFIED_NUMBER = re.compile(r"[\d.,' ]+[^\d.,' ]")


def line_texts(line: Cells) -> list[str]:
    return [" ".join(cell_text(cell).split()) for cell in line.tolist()]


def is_value(cell: Cell) -> bool:
    return starts_with_number(cell) and not (isinstance(cell, str) and is_unit_label(cell))


def as_unit(text: str) -> str:
    return text if text[0] in "[(（［" else f"[{text}]"


def with_line_below(
    parts: list[tuple[str, ...]], line: Cells, apart: set[int], vocabulary: Vocabulary
) -> list[tuple[str, ...]] | None:
    """The header with this line in it, or None if the line is a record."""
    texts = line_texts(line)
    captions = {name_key(text[:LONGEST_HEADER]) for text in texts[:_MOST_CAPTIONS]}
    added = [
        "" if text in own or NOT_PUBLISHED.fullmatch(text) or _is_caption(text) else text
        for own, text in zip(parts, texts, strict=True)
    ]
    names = [vocabulary.name_of(" ".join(own)) for own in parts]
    # The header may be repeated in another language.
    of_texts = [
        text
        for text, name in zip(added, names, strict=True)
        if name in vocabulary.texts and not (vocabulary.guess and vocabulary.name_of(text) == name)
    ]
    added = ["" if name in vocabulary.texts else it for it, name in zip(added, names, strict=True)]
    filled = list(filter(None, added))
    has_figures = any(map(is_value, filled)) and not all(map(is_unit_like, filled))
    # Beside the label of the models, a column of units may say which of their names follow.
    is_of_units = vocabulary.guess and not has_figures and sum(map(is_unit_label, filled)) > 1
    if any(of_texts) and not is_of_units:
        return None
    if captions & _SYMBOL_CAPTIONS:
        return _with_all(parts, added) if vocabulary.guess else parts
    is_merged_down = any(
        name and text in own for name, own, text in zip(names, parts, texts, strict=True)
    )
    if 2 * sum(map(is_unit_label, filled)) >= len(filled):
        if has_figures:
            return _with_subheadings(parts, added, apart, vocabulary) or (
                _with_all(parts, added) if is_merged_down else None
            )
        if not vocabulary.guess:
            return [(*own, as_unit(t)) if t else own for own, t in zip(parts, added, strict=True)]
    joined = _with_subheadings(parts, added, apart, vocabulary)
    return joined or (_with_all(parts, added) if is_merged_down else None)


def with_line_over_units(
    parts: list[tuple[str, ...]], line: Cells, below: Cells, vocabulary: Vocabulary
) -> list[tuple[str, ...]] | None:
    """No record stands between a header and its units, even if it looks like one: `5 minutes`."""
    texts, units = line_texts(line), list(filter(None, line_texts(below)))
    names = [vocabulary.name_of(" ".join(own)) for own in parts]
    has_key = any(
        text and name in vocabulary.texts for text, name in zip(texts, names, strict=True)
    )
    if has_key or len(units) < 2 or not all(map(is_unit_like, units)):
        return None
    if 2 * sum(map(is_unit_label, units)) < len(units):
        return None
    groups: Iterable[tuple[str, ...]] = accumulate(parts, lambda group, own: own or group)
    return [(*g, text) if text else own for g, own, text in zip(groups, parts, texts, strict=True)]


def _with_all(parts: list[tuple[str, ...]], added: list[str]) -> list[tuple[str, ...]]:
    """A line that a header is merged into is no record, even if its other cells mean nothing."""
    return [(*own, text) if text else own for own, text in zip(parts, added, strict=True)]


def _is_caption(text: str) -> bool:
    return name_key(text[:LONGEST_HEADER]) in UNIT_CAPTIONS | _SYMBOL_CAPTIONS


def is_unit_like(text: str) -> bool:
    return not is_value(text) or text == "1" or bool(re.match(r"1/|10\d? ?[^\W\d]", text))


def _with_subheadings(
    parts: list[tuple[str, ...]], added: list[str], apart: set[int], vocabulary: Vocabulary
) -> list[tuple[str, ...]] | None:
    joined: list[tuple[str, ...]] = []
    group: tuple[str, ...] = ()
    # Where the key is empty or merged from above, a line without figures is no record.
    is_useful = bool(vocabulary.guess) and _has_no_key(parts, added, vocabulary)
    for index, (own, text) in enumerate(zip(parts, added, strict=True)):
        # A merged group name comes out of a spreadsheet as one cell and empty ones after it.
        is_ended = index in apart or vocabulary.name_of(" ".join(group)) in vocabulary.texts
        group = own or (() if is_ended else group)
        if not text:
            joined.append(own)
            continue
        is_unit = is_unit_label(text) or (is_unit_like(text) and is_value(text))
        whole = (*group, as_unit(text) if is_unit else text)
        is_known = vocabulary.name_of(" ".join(whole)) is not None
        group_name = vocabulary.name_of(" ".join(group))
        # A bare number is a subheading only where it completes its group, as a speed does.
        is_subheading = _QUALIFIED_NUMBER.match(text) or not group_name
        is_condition = is_useful and _CONDITION.fullmatch(text)
        is_heading = (is_known and is_subheading) or is_condition or (is_useful and is_unit)
        if is_value(text) and not is_heading:
            return None
        if not is_unit and _stands_alone(text, own, group, is_known, vocabulary):
            whole, is_known = (text,), True
        is_useful |= is_known
        joined.append(whole)
    return joined if is_useful else None


def _stands_alone(
    text: str, own: tuple[str, ...], group: tuple[str, ...], is_known: bool, vocabulary: Vocabulary
) -> bool:
    """Whether a subheading is a sound header by itself. The name above it is then its group."""
    name, above = vocabulary.name_of(text), " ".join(group)
    if name is None or vocabulary.guess is None:
        return bool(name and not is_known and not vocabulary.name_of(above))
    if name in vocabulary.texts:
        return not group
    return not vocabulary.likeness_of(above) or not (own or is_known)


def _has_no_key(parts: list[tuple[str, ...]], added: list[str], vocabulary: Vocabulary) -> bool:
    keys = [
        at for at, own in enumerate(parts) if vocabulary.name_of(" ".join(own)) == vocabulary.key
    ]
    units = sum(map(is_unit_label, filter(None, added)))
    return bool(keys or units) or not added[0]


def with_line_above(
    parts: list[tuple[str, ...]], above: list[str], vocabulary: Vocabulary
) -> list[tuple[str, ...]]:
    """A group name is taken where it completes a header; a title over a sound one is not."""
    joined = []
    group = ""
    is_title = len(set(above) - {""}) == 1 and bool(above[0])
    for own, text in zip(parts, above, strict=True):
        group = text or group
        header = " ".join(own)
        is_bare = bool(vocabulary.guess and own and is_unit_label(header))
        is_wordless = bool(vocabulary.guess and _SYMBOL_AND_UNIT.fullmatch(header))
        if text and is_unit_label(text) and not is_bare:
            whole, group = (*own, as_unit(text)), ""
        elif own and (is_bare or is_wordless or not vocabulary.name_of(header)):
            whole = (group, *((as_unit(header),) if is_bare else own))
        else:
            whole = (text, *own)
        is_better = bool(vocabulary.name_of(" ".join(whole)))
        if (
            vocabulary.guess
            and not is_title
            and (is_bare or is_wordless or not vocabulary.name_of(header))
        ):
            # A header in doubt is better shown whole. A bare unit must not stand for its name.
            is_better = bool(text or is_bare or vocabulary.likeness_of(" ".join(whole)))
        elif vocabulary.guess and vocabulary.name_of(header) and not is_unit_label(text):
            is_better &= not is_title and bool(vocabulary.likeness_of(text))
        joined.append(whole if whole[0] and text not in own and is_better else own)
    return joined
