"""What the headers of a price list mean."""

import re
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from catalog.files.tables.headers import LONGEST_HEADER, name_key
from catalog.files.tables.layout import Vocabulary
from catalog.procurement.currencies import SIGNS, meanings
from catalog.procurement.offers.lead_times import DAYS_IN_A_WORKING_DAY
from catalog.procurement.price_lists.tables import words
from catalog.procurement.price_lists.tables.quantities import (
    COUNT,
    PACKS,
    PIECES,
    Counted,
    Range,
    count_of,
    counted_in,
    sale_unit,
    take_range,
)
from selector.quantities.numerals import plain_text

_ALIASES = words.section("columns")
COLUMNS = ("price", *_ALIASES)
BOUNDS = ("min_quantity", "max_quantity")
_COUNTS = (*BOUNDS, "min_order", "order_multiple")
NUMBER_COLUMNS = frozenset(
    ("price", *_COUNTS, "price_quantity", "pack_size", "lead_time", "discount", "multiplier")
)
_COLUMN_OF = {
    name_key(alias): name for name, aliases in _ALIASES.items() for alias in (name, *aliases)
}
_UNITS = words.section("units")
# Each word with whether it names a price by itself.
_PRICE_WORDS = words.Lexicon(
    {(basis, False): _UNITS[basis] for basis in ("piece", "each", "pack")},
    {("each", True): ["each"], ("plain", False): _UNITS["joining"]},
    {(kind, False): phrases for kind, phrases in words.section("qualifiers").items()},
    {(kind, True): phrases for kind, phrases in words.section("prices").items()},
)
# Of the kinds that a header names, the first of these decides.
_KINDS = ("former", "total", "special", "own", "list", "gross", "net", "plain")

_DAYS = {
    7: "weeks week wks wk w wochen woche wo 週 週間",
    1: "days day d tage tag kalendertage 日 日間 calendardays",
    DAYS_IN_A_WORKING_DAY: "workingdays workingday businessdays businessday workdays workday "
    "werktage werktag arbeitstage arbeitstag at wt 営業日 稼働日",
    30: "months month monate monat ヶ月 ケ月 ヵ月 カ月 か月 箇月",
}
DAYS_IN = {word: float(days) for days, words in _DAYS.items() for word in words.split()}
CALENDAR_WEEK = re.compile(r"(?<![a-z])(?:[kc]w|kalenderwochen?|calendar week)(?![a-z])", re.I)

_SIGN = "|".join(map(re.escape, sorted(SIGNS, key=len, reverse=True)))
CURRENCY_WORD = re.compile(rf"(?<![^\W\d_])(?:{_SIGN}|[A-Z]{{3}})(?![^\W\d_])|[€£$¥円]", re.I)
_NAMED_COUNTS = words.any_of(it for n in _UNITS if n.isdigit() for it in _UNITS[n])
_PER = re.compile(
    rf"(?:\b(?:per|pro|je)\b|/) ?((?:{COUNT}) ?{PIECES}?|{_NAMED_COUNTS}|{PACKS}(?: of \d+)?)"
    rf"|((?:{COUNT}) ?(?:{PIECES}|{PACKS})) ?(?:あたり|当た?り)"
    rf"|({PACKS} (?:of|à|zu) \d+(?: ?{PIECES})?)",
    re.IGNORECASE,
)
_NUMBER = re.compile(
    rf"#? ?({COUNT})(?:st|nd|rd|th)?(?![a-z]{{0,1}}\d) ?({PIECES})?", re.IGNORECASE
)
_YEAR = re.compile(r"(?<!\d)20[2-9]\d(?:年度?|/\d\d(?:\d\d)?)?(?!\d)")
# After a figure it is a rate, as in `excl. 19 % VAT`.
_PER_SIGN = re.compile(r"(?<!\d)(?<!\d )(‰|%[o0]\b|%)")
_FILLERS = re.compile(rf"\bin\b|{PIECES}", re.IGNORECASE)
_PACK_REMARK = re.compile(rf"(?:[(\[]|\bin ) ?{PACKS}[)\]]?$", re.IGNORECASE)
_MONEY = r"(?:EUR|USD|GBP|CHF|JPY|CNY|INR|SEK|(?i:euro|yen)\b|[€£$¥円])"
_SCALES = {
    10_000: re.compile(r"(?<![\d百千])万(?=円)|(?i:\bin ten thousands\b)"),
    1000: re.compile(
        rf"(?<![\d万])千(?=円)|\b[TkK](?={_MONEY})|(?i:\bin (?:thousands?|tausend|tsd)\b\.?)"
        rf"|(?:(?i:\bin|\bunit:|単位:) ?1[,.' ]?000|(?i:\btsd\.?|\bthousand)) ?(?={_MONEY})"
        r"|(?<!\d)'000s?\b"
    ),
}


class PriceHeader(NamedTuple):
    """`Your price from 10 [EUR] per 100` is a price with all of its details.

    `kind` is one of `_KINDS`. A price is for `per` pieces, or else for what `basis` names.
    `number` is the 2 of `Price 2` and `Qty 2`. A header such as `Qty 10` or `From 2` may stand over
    prices or over quantities, so it is a price that `may_be` another column. A `%` or `‰`
    suggests a price for `hinted_per` pieces.
    """

    name: str
    currencies: tuple[str, ...] = ()
    from_quantity: int | None = None
    per: int | None = None
    days: float | None = None
    scale: int = 1
    is_net: bool = False
    is_calendar_week: bool = False
    to_quantity: int | None = None
    counted: Counted | None = None
    kind: str = "plain"
    basis: Literal["each", "pack", "price_unit"] | None = None
    number: int | None = None
    may_be: str | None = None
    is_tier: bool = False
    is_bare_count: bool = False
    hinted_per: int | None = None
    is_stock: bool = False


def without_scale(text: str) -> tuple[str, int]:
    """`千円` and `TEUR` count in thousands."""
    for scale, pattern in _SCALES.items():
        if pattern.search(text):
            return pattern.sub(" ", text), scale
    return text, 1


@lru_cache(maxsize=4096)
def read_header(text: str) -> PriceHeader | None:
    """
    >>> read_header("Preis ab 10 Stk (€)")[:3]
    ('price', ('EUR',), 10)
    """
    plain = plain_text(text[:LONGEST_HEADER]).replace("_", " ")
    return _named(plain) or _lead_time(plain) or _price_header(plain) or _in_two_languages(plain)


def _named(text: str) -> PriceHeader | None:
    if name := _COLUMN_OF.get(name_key(text)):
        # `Price/unit` is a price, though `Price unit` is not.
        is_price = name == "price_quantity" and re.search(rf"/ ?{PIECES}|[€£$¥]", text, re.I)
        return None if is_price else PriceHeader(name)
    if name := _COLUMN_OF.get(name_key(_FILLERS.sub(" ", _PACK_REMARK.sub(" ", text)))):
        if name in _COUNTS:
            return PriceHeader(name, counted=counted_in(text))
        return None if name == "price_quantity" else PriceHeader(name)
    return None


def _lead_time(text: str) -> PriceHeader | None:
    if _COLUMN_OF.get(name_key(_FILLERS.sub(" ", CALENDAR_WEEK.sub(" ", text)))) == "lead_time":
        return PriceHeader("lead_time", is_calendar_week=bool(CALENDAR_WEEK.search(text)))
    key = name_key(_FILLERS.sub(" ", text))
    for word, days in DAYS_IN.items():
        if key.endswith(word) and _COLUMN_OF.get(key.removesuffix(word)) == "lead_time":
            return PriceHeader("lead_time", days=days)
    return None


def _in_two_languages(text: str) -> PriceHeader | None:
    halves = [_named(it) for it in re.split(r" ?[/(] ?", text, maxsplit=1)]
    return halves[0] if len(halves) == 2 and halves[0] == halves[1] else None


def _without_currencies(text: str) -> tuple[str, tuple[str, ...]]:
    currencies: tuple[str, ...] = ()
    for word in CURRENCY_WORD.findall(text):
        if found := meanings(word):
            currencies = tuple(code for code in found if code in (currencies or found))
            text = text.replace(word, " ", 1)
    return text, currencies


def _without_per(text: str, header: PriceHeader) -> tuple[str, PriceHeader]:
    if not (found := _PER.search(text)):
        return text, header
    try:
        unit = sale_unit(found[1] or found[2] or found[3])
    except ValueError:
        return text, header
    basis: Literal["pack"] | None = "pack" if unit.kind == "pack" else None
    return _PER.sub(" ", text, 1), header._replace(per=unit.pieces, basis=basis)


def _price_header(text: str) -> PriceHeader | None:
    text, scale = without_scale(text)
    text, currencies = _without_currencies(text)
    text = _YEAR.sub(" ", text) if not take_range(text)[0] else text
    text, header = _without_per(text, PriceHeader("price", currencies, scale=scale))
    span, text = take_range(text)
    if sign := _PER_SIGN.search(text):
        header = header._replace(hinted_per=100 if sign[1] == "%" else 1000)
    if number := None if span else _NUMBER.search(text):
        text = _NUMBER.sub(" ", text, 1)
        if number[2]:
            span = Range(count_of(number[1]), None, counted_in(number[2]))
    index = count_of(number[1]) if number and not span else None
    if span:
        header = header._replace(
            from_quantity=span.start, to_quantity=span.end, counted=span.counted
        )
    header = header._replace(number=index, is_bare_count=bool(number and span))
    said = _PRICE_WORDS.split(text)
    bound = _bound_named(text)
    if said is not None and any(is_noun for _, is_noun in said) and not (bound and index):
        return _with_words(header, {kind for kind, _ in said})
    if bound and index:
        return header._replace(may_be=bound, counted=counted_in(text))
    if span and (bound or said is not None):
        return _bare_range(_with_words(header, {kind for kind, _ in said or ()}))
    # `EUR/Stk` and `Your EUR`.
    if said is not None and currencies and not index and (said or header.per or header.basis):
        return _with_words(header, {kind for kind, _ in said})
    return None


def _bound_named(text: str) -> str | None:
    """`Tier 1 qty` is `Tier qty` once its number is gone."""
    name = _COLUMN_OF.get(name_key(_FILLERS.sub(" ", _PACK_REMARK.sub(" ", text))))
    return name if name in BOUNDS else None


def _bare_range(header: PriceHeader) -> PriceHeader:
    start, end = header.from_quantity, header.to_quantity
    if header.is_bare_count or (start and end):
        return header
    return header._replace(number=start or end, may_be=BOUNDS[start is None])


def _with_words(header: PriceHeader, said: set[str]) -> PriceHeader:
    if header.per is None and header.basis is None:
        basis: Any = next((it for it in ("pack", "price_unit", "each") if it in said), None)
        header = header._replace(
            per=1 if "piece" in said and "pack" not in said else None,
            basis=basis,
        )
    kind = next((kind for kind in _KINDS if kind in said), "plain")
    is_taxed = "gross" in said and kind in ("own", "list")
    return header._replace(
        kind="gross" if is_taxed else kind, is_net="net" in said, is_tier="tier" in said
    )


def written(header: PriceHeader) -> str:
    """A header that means the same, for a message that offers a mapping."""
    unit = {"piece": " pcs", "pack": " packs", None: ""}[header.counted]
    start, end = header.from_quantity, header.to_quantity
    span = f"from {start} to {end}" if start and end else f"from {start}" if start else f"to {end}"
    per = f"per {header.per}" if header.per else "per pack" if header.basis == "pack" else ""
    parts = (
        "Net price" if header.is_net else "Price",
        span + unit if start or end else str(header.number or ""),
        per,
        {1000: "in thousands", 10_000: "in ten thousands"}.get(header.scale, ""),
        f"[{header.currencies[0]}]" if len(header.currencies) == 1 else "",
    )
    return " ".join(filter(None, parts))


def vocabulary(mapping: dict[str, str]) -> Vocabulary:
    """`mapping` gives some of the file's headers the meaning of others."""

    def recognise(header: str) -> str | None:
        found = read_header(mapping.get(header, header))
        return found.name if found else None

    return Vocabulary(recognise, None, frozenset(COLUMNS) - NUMBER_COLUMNS)
