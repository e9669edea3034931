"""Titles, group headers and footnotes that change what a table's prices mean."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from catalog.files.cells import Indices, cell_text
from catalog.files.tables.columns import Column, Table
from catalog.procurement.currencies import meanings
from catalog.procurement.price_lists.tables import clauses, words
from catalog.procurement.price_lists.tables.headers import (
    CURRENCY_WORD,
    PriceHeader,
    without_scale,
    written,
)
from catalog.procurement.price_lists.tables.quantities import COUNT, PACKS, PIECES, count_of
from selector.errors import Fault, quoted
from selector.quantities.numerals import plain_text

_LONGEST_NOTE = 1000
_PER = re.compile(
    # A bare slash also stands in `2026/27`, and `per` before a date means "as of".
    rf"\b(?:per|pro|je) ?(?!20[2-9]\d\b)({COUNT})(?![./-]?\d|\. ?\w+ \d{{4}})"
    rf"|(?:/|\b(?:for|für)\b) ?({COUNT}) ?{PIECES}"
    rf"|({COUNT}) ?[個台] ?(?:あたり|当た?り|単価|につき|の価格|分の?(?:価格|値段|金額))"
    rf"|\b(?:prices?|preise?) (?:\w+ )?(?:for|für) (\d{{1,3}})(?= ?$|[.,;)](?!\d)| ?{PIECES})"
    rf"|(?:\bprice unit|\bpreiseinheit|\bPE)\b\W{{0,3}}({COUNT})"
    rf"|(?:[€£$¥円]|\b(?-i:[A-Z]{{3}})|\bprices?|\bpreise?) ?/ ?(10+)\b"
    r"|\b(?:per|pro|je|for (?:a|one|the)|für (?:ein|das))"
    r" (pair|paar|dozen|dutzend|hundred|hundert|thousand|tausend)\b"
    rf"|(?<!\d)(?<!\d )([%‰])[ -]?(?:{PIECES}|preis)"
    r"|\b(pair|paar) ?(?:price|preis)",
    re.IGNORECASE,
)
_PACK = re.compile(
    rf"{PACKS} ?(?:of|à|a|zu|mit|[:=(]) ?({COUNT})(?![.,]?\d| ?(?:mm|kg|v|nm)\b)"
    rf"|({COUNT})(?:er)?[ -]?(?:pack|pk|packung|karton|satz|set)\b"
    rf"|({COUNT})[ -]?{PIECES}[ -]?"
    rf"(?:(?:in|im|to) (?:an? |the |einem |einer )?|[で1一]{{1,2}})?{PACKS}"
    rf"|({COUNT}) ?{PIECES} ?入"
    rf"|({COUNT}) ?{PIECES}? ?(?:/|per|pro|je) ?{PACKS}|\b(?:VPE|VE) ?({COUNT})"
    rf"|(?:\bper|\bpro|\bje|\bsold (?:in|as|by)(?: the| a)?) (?:{PACKS}|pairs)"
    rf"|{PACKS}(?:単価|あたり|単位)"
    r"|\bpaarweise|\b(?:sold|supplied) (?:only )?(?:as a pair|in pairs)|ペア(?:販売|価格)",
    re.IGNORECASE,
)
_SPELT = {word: count for count, said in words.section("counts").items() for word in said}
# German joins such a word to the next, as in `Doppelpack` and `Zweierset`.
_SPELT_COUNT = re.compile(
    rf"\b({'|'.join(sorted(_SPELT, key=len, reverse=True))})(?=\b|(?:er)?-?(?:pack|set|satz))",
    re.IGNORECASE,
)
_SET_SCREW = re.compile(r"\bset[ -]screw", re.IGNORECASE)
_COUNT_WORDS = {"pa": 2, "do": 12, "du": 12, "hu": 100, "th": 1000, "ta": 1000, "%": 100, "‰": 1000}
_TAX = r"(?:vat|tax(?:es)?|gst|mwst|ust|mehrwertsteuer|umsatzsteuer)\b"
_NOT_NET = re.compile(
    r"\bgross\b(?! weight)|\bbrutto(?!gewicht| gewicht)|税込|内税|消費税[を込]含?[みむ]?(?!ま)"
    rf"|(?<!not )(?<!n't )(?<!nicht )\b(?:in[ck]l?\w*|enthalten)\b.{{0,25}}?\b{_TAX}"
    rf"|\b{_TAX}[ -](?:is )?(?:in[ck]l\w*|enthalten)"
    r"|\d ?% ?(?:discount|rabatt|nachlass|off\b|surcharge|zuschlag|引)"
    r"|(?<!cash )(?:discount|rabatt|nachlass|surcharge|zuschlag|値引き?|割引)\D{0,8}[\d.,]+ ?%"
    r"|(?:掛け?率|multiplier)\D{0,8}\d",
    re.IGNORECASE,
)
_EXCLUDED = re.compile(
    rf"\b(?:ex[ck]?l?\w*|zzgl|zuzüglich|ohne|plus|without)\b[^,;]{{0,15}}?{_TAX}", re.I
)
# Codes that are also words count only as in `in TRY`.
_WORDS = re.compile("ALL|TOP|TRY|CUP|PEN|MAD|BOB|GEL|SOS|MOP|RUB|BAM|AMD|KGS|PHP", re.IGNORECASE)
_SPELT_OUT = {
    r"u\.?s\.?[ -]?dollars?": "USD",
    "dollars?": "$",
    "euros?": "EUR",
    "yen": "JPY",
    "yuan|renminbi": "CNY",
    "(?:pounds? )?sterling": "GBP",
    "swiss francs?|franken": "CHF",
}
_ANY_SPELT_OUT = re.compile("|".join(_SPELT_OUT), re.IGNORECASE)
# Without one of these before it, such a word may be part of a firm's name.
_LEAD_IN = r"([(\[]|\b(?:in|currency:?|währung:?|price list|preisliste|prices|preise) )"
_IN_JAPANESE = {"米ドル": "USD", "USドル": "USD", "ドル": "$", "ユーロ": "EUR", "人民元": "CNY"}
# Among other kana it is part of a word, as in `ハンドル`.
_JAPANESE_CURRENCY = re.compile(
    rf"(?<![ァ-ーA-Za-z])({'|'.join(_IN_JAPANESE)}|[A-Z]{{3}}(?=[ぁ-ん建]))(?![ァ-ー])"
)
_TAX_SAID = re.compile(rf"\bin[ck]l\w*\b.{{0,25}}?\b{_TAX}|\b{_TAX}[ -](?:is )?in[ck]l", re.I)
_SENTENCE_END = re.compile(r"[\n。]|(?<=[a-zäöüß]{6})\. (?=[A-ZÄÖÜ])")
_AMOUNT_BEFORE = re.compile(r"(?<![\d.,])(?!20\d\d ?$)\d[\d.,-]* ?$")
_AMOUNT_AFTER = re.compile(r" ?(?!20\d\d\b)\d")


@dataclass(frozen=True)
class Note:
    """`currencies` holds what each sign or code in the text can mean.

    `count` is a number of pieces that stands by itself, as in `Clutches (10 pcs)`. The text
    `adjusts` prices if it takes a percentage off them or adds one.
    """

    text: str
    currencies: tuple[tuple[str, ...], ...]
    per: int | None
    scale: int
    is_gross: bool
    names_a_pack: bool = False
    count: int | None = None
    adjusts: bool = False
    place: str = "The sheet"


def _plain(text: str) -> str:
    """With its counts in digits, and without the `set` that is no pack."""
    plain = _SET_SCREW.sub("screw", plain_text(text[:_LONGEST_NOTE]))
    return _SPELT_COUNT.sub(lambda it: _SPELT.get(it[1].lower(), it[1]), plain)


def read_note(text: str) -> Note:
    plain = _plain(text)
    unscaled, scale = without_scale(plain)
    currencies = tuple(_currencies(unscaled))
    note = Note(text, currencies, _per(plain), scale, _is_gross(plain), bool(_PACK.search(plain)))
    parts = _clauses(text)
    return replace(note, count=clauses.lone_count(parts), adjusts=clauses.adjusts_prices(parts))


@lru_cache(maxsize=4096)
def read_remark(text: str) -> Note:
    """For text that may be about anything, where `CAD` is seldom a currency."""
    if not (note := read_note(text)).currencies:
        return note
    about = (it for it in _clauses(text) if clauses.names_prices(it) or _is_only_currency(it))
    currencies = [codes for it in about for codes in _currencies(without_scale(it)[0])]
    return replace(note, currencies=tuple(currencies))


def about_prices(text: str) -> list[str]:
    """The sentences that speak of prices."""
    return [
        it
        for it in map(str.strip, _SENTENCE_END.split(text))
        if clauses.names_prices(it) or _PER.match(it) or _TAX_SAID.search(it)
    ]


def _clauses(text: str) -> list[str]:
    return clauses.split(_plain(text.replace("\n", "; ")))


def _is_only_currency(clause: str) -> bool:
    bare = CURRENCY_WORD.sub(lambda it: "" if meanings(it[0]) else it[0], _with_codes(clause))
    return bare != clause and not clause.islower() and clauses.says_nothing(bare)


def _per(text: str) -> int | None:
    if not (found := _PER.search(text)):
        return None
    count = next(filter(None, found.groups()))
    return _COUNT_WORDS.get(count[:2].lower()) or count_of(count)


def _is_gross(text: str) -> bool:
    if not _NOT_NET.search(text):
        return False
    return bool(_NOT_NET.search(_EXCLUDED.sub(" ", clauses.without_cash_discounts(text))))


def is_applied(note: Note, header: PriceHeader) -> bool:
    """`List less 30 %` beside `Your price` only tells how that came about."""
    return (header.is_net or header.kind == "own") and clauses.names_list_prices(note.text)


def contradicts(remark: str, priced: int, pack: int | None) -> bool:
    """Whether a row's own remark casts doubt on a net price for `priced` pieces."""
    plain = _plain(remark)
    if _is_gross(plain) or _per(plain) not in (None, priced):
        return True
    if not (found := _PACK.search(plain)):
        return False
    size = next(filter(None, found.groups()), None)
    return count_of(size) not in (1, pack) if size else (pack or 1) == 1


def _with_codes(text: str) -> str:
    """With its currencies' names as codes or signs."""
    for name, code in _SPELT_OUT.items() if _ANY_SPELT_OUT.search(text) else ():
        text = re.sub(rf"{_LEAD_IN}(?:{name})\b", rf"\g<1>{code}", text, flags=re.IGNORECASE)
    return _JAPANESE_CURRENCY.sub(lambda it: f" {_IN_JAPANESE.get(it[1], it[1])} ", text)


def _currencies(text: str) -> Iterator[tuple[str, ...]]:
    """One that goes with an amount, as in `Freight 15 EUR`, says nothing about the prices."""
    text = _with_codes(text)
    for found in CURRENCY_WORD.finditer(text):
        word, before = found[0], text[: found.start()]
        if not (codes := meanings(word)):
            continue
        is_announced = bool(re.search(r"(?:\bin|currency:?|währung:?) $", before, re.IGNORECASE))
        if _WORDS.fullmatch(word):
            is_meant = is_announced and word.isupper() and word != "ALL"
        else:
            has_amount = _AMOUNT_BEFORE.search(before) or _AMOUNT_AFTER.match(text, found.end())
            is_name = word.isalpha() and word.istitle()
            is_meant = is_announced or not (has_amount or is_name)
        if is_meant:
            yield codes


def notes_of(table: Table, tables: list[Table]) -> list[Note]:
    """From the top of its sheet, and from the lines between it and its neighbours."""
    grid = table.grid
    if grid.keyed:
        return []
    spans = [_rows_of(other)[[0, -1]].tolist() for other in tables if other.grid is grid]
    own, rows = _rows_of(table), grid.row_numbers
    before = max((span[-1] for span in spans if span[-1] < own[0]), default=0)
    after = min((span[0] for span in spans if span[0] > own[-1]), default=np.inf)
    is_near = (rows < min(span[0] for span in spans)) | ((rows > before) & (rows < after))
    lines = grid.cells[is_near & ~np.isin(rows, own)].tolist()
    headers = grid.cells[rows == own[0]].tolist()
    # A sentence falls into several cells where its commas are not quoted.
    joint = "," if grid.delimiter == "," else " "
    texts = [joint.join(filter(None, map(cell_text, it))) for it in lines if it not in headers]
    texts += [it.header for it in table.columns if not it.name and not (it.cells != "").any()]
    texts += [*grid.above, *grid.below]
    notes = [read_note(text) for text in dict.fromkeys(texts) if text]
    # The `10 pcs` of a header's second line is a price break.
    parts = plain_text(" ".join(part for it in table.columns for part in it.parts))
    banded = {
        joint.join(filter(None, map(cell_text, line)))
        for line in lines
        if all(cell == "" or plain_text(cell_text(cell)) in parts for cell in line)
    }
    return [replace(it, count=None) if it.text in banded else it for it in notes]


def _rows_of(table: Table) -> Indices:
    if table.transposed:
        return np.array([column.position for column in table.columns] or [0], np.intp)
    return np.append(table.header_at, table.records_at)


def unsettled(
    notes: list[Note], column: Column, header: PriceHeader, is_mapped: bool, has_per_column: bool
) -> Iterator[Fault]:
    """A note may be about one column, some rows or the freight, so only a header can apply it."""
    is_per_decided = has_per_column or (is_mapped and header.per is not None)
    for note in notes:
        said = f"{note.place} says {quoted(note.text)}"
        is_open = note.adjusts and not note.is_gross and not is_applied(note, header)
        if (note.is_gross and not header.is_net) or (is_open and not (is_mapped and header.is_net)):
            yield column.fault(
                f"{said}, and prices must be net. Give net prices, or if these are, map "
                f"this column to '{written(header._replace(is_net=True))}'."
            )
        if note.scale not in (1, header.scale):
            yield column.fault(
                f"{said}. Delete that, and if it holds for this column, write its header as "
                f"'{written(header._replace(scale=note.scale))}'."
            )
        is_basis_known = has_per_column or header.per is not None or header.basis == "pack"
        if (note.names_a_pack or note.count) and note.per is None and not is_basis_known:
            yield column.fault(
                f"{said}. If the prices are for one piece, map this column to "
                f"'{written(header._replace(per=1))}'. If not, write how many pieces they are for."
            )
        if note.per not in (None, header.per or 1) and not is_per_decided:
            yield column.fault(
                f"{said}. If that holds for this column, map it to "
                f"'{written(header._replace(per=note.per))}', and if not, to "
                f"'{written(header._replace(per=header.per or 1))}'."
            )
