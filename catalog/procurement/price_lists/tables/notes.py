"""Titles, group headers and footnotes that change what a table's prices mean."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from catalog.files.cells import Indices, cell_text
from catalog.files.tables.columns import Column, Table
from catalog.procurement.currencies import meanings
from catalog.procurement.price_lists.tables import words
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
    rf"\b(?:per|pro|je) ?({COUNT})(?![./-]?\d|\. ?\w+ \d{{4}})"
    rf"|(?:/|\b(?:for|für)\b) ?({COUNT}) ?{PIECES}"
    rf"|({COUNT}) ?[個台] ?(?:あたり|当た?り|単価|につき|の価格|分の?(?:価格|値段|金額))"
    rf"|\b(?:prices?|preise?) (?:\w+ )?(?:for|für) (\d{{1,3}})(?= ?$|[.,;)](?!\d)| ?{PIECES})"
    rf"|(?:\bprice unit|\bpreiseinheit|\bPE)\b\W{{0,3}}({COUNT})"
    rf"|(?:[€£$¥円]|\b(?-i:[A-Z]{{3}})|\bprices?|\bpreise?) ?/ ?(10+)\b"
    r"|\b(?:per|pro|je|for (?:a|one|the)|für (?:ein|das))"
    r" (pair|paar|dozen|dutzend|hundred|hundert|thousand|tausend)\b"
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
_COUNT_WORDS = {"pa": 2, "do": 12, "du": 12, "hu": 100, "th": 1000, "ta": 1000}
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
# Without one of these before it, such a word may be part of a firm's name.
_LEAD_IN = r"([(\[]|\b(?:in|currency:?|währung:?|price list|preisliste|prices|preise) )"
_AMOUNT_BEFORE = re.compile(r"(?<![\d.,])(?!20\d\d ?$)\d[\d.,-]* ?$")
_AMOUNT_AFTER = re.compile(r" ?(?!20\d\d\b)\d")


@dataclass(frozen=True)
class Note:
    """`currencies` holds what each sign or code in the text can mean."""

    text: str
    currencies: tuple[tuple[str, ...], ...]
    per: int | None
    scale: int
    is_gross: bool
    names_a_pack: bool = False


def _plain(text: str) -> str:
    """With its counts in digits, and without the `set` that is no pack."""
    plain = _SET_SCREW.sub("screw", plain_text(text[:_LONGEST_NOTE]))
    return _SPELT_COUNT.sub(lambda it: _SPELT.get(it[1].lower(), it[1]), plain)


def read_note(text: str) -> Note:
    plain = _plain(text)
    unscaled, scale = without_scale(plain)
    currencies = tuple(_currencies(unscaled))
    return Note(text, currencies, _per(plain), scale, _is_gross(plain), bool(_PACK.search(plain)))


def _per(text: str) -> int | None:
    if not (found := _PER.search(text)):
        return None
    count = next(filter(None, found.groups()))
    return _COUNT_WORDS.get(count[:2].lower()) or count_of(count)


def _is_gross(text: str) -> bool:
    return bool(_NOT_NET.search(text) and _NOT_NET.search(_EXCLUDED.sub(" ", text)))


def contradicts(remark: str, priced: int, pack: int | None) -> bool:
    """Whether a row's own remark casts doubt on a net price for `priced` pieces."""
    plain = _plain(remark)
    if _is_gross(plain) or _per(plain) not in (None, priced):
        return True
    if not (found := _PACK.search(plain)):
        return False
    size = next(filter(None, found.groups()), None)
    return count_of(size) not in (1, pack) if size else (pack or 1) == 1


def _currencies(text: str) -> Iterator[tuple[str, ...]]:
    """One that goes with an amount, as in `Freight 15 EUR`, says nothing about the prices."""
    for name, code in _SPELT_OUT.items():
        text = re.sub(rf"{_LEAD_IN}(?:{name})\b", rf"\g<1>{code}", text, flags=re.IGNORECASE)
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
    return [read_note(text) for text in dict.fromkeys(texts) if text]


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
        said = f"The sheet says {quoted(note.text)}"
        if note.is_gross and not header.is_net:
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
        if note.names_a_pack and note.per is None and not is_basis_known:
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
