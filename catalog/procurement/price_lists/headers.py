"""What the headers of a price list mean."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog.files.tables.headers import LONGEST_HEADER, name_key
from catalog.files.tables.layout import Vocabulary
from catalog.procurement.currencies import SIGNS, meanings
from catalog.procurement.offers.lead_times import DAYS_IN_A_WORKING_DAY
from selector.quantities.numerals import plain_text

_ALIASES = {
    "supplier": "supplier name, vendor, vendor name, distributor, Lieferant, 仕入先",
    "maker": "manufacturer, manufacturer name, make, brand, mfr, Hersteller, Marke, メーカー",
    "model": "model name, model no, model number, type, mpn, manufacturer part number, "
    "mfr part no, Modell, Typ, Herstellerartikelnummer, 型式, 形式, 型番",
    "part_number": "part, part no, supplier part number, supplier part no, vendor part number, "
    "sku, item, item no, item number, item code, article, article no, article number, order code, "
    "order no, Artikelnummer, Artikelnr, Art-Nr, Bestellnummer, Bestell-Nr, 品番",
    "price": "unit price, net price, price net, price each, each, list price, cost, unit cost, "
    "net unit price, Preis, Einzelpreis, Stückpreis, Nettopreis, Preis netto, Listenpreis, "
    "価格, 単価, 本体価格",
    "currency": "curr, ccy, currency code, Währung, 通貨",
    "min_quantity": "quantity, qty, from quantity, from qty, quantity from, qty from, min qty, "
    "break, quantity break, price break, Menge, ab Menge, Staffel, Staffelmenge, 数量",
    "price_quantity": "per, price per, price unit, Preiseinheit, PE",
    "min_order": "minimum order, minimum order quantity, min order qty, moq, "
    "Mindestbestellmenge, Mindestmenge, 最小発注数",
    "order_multiple": "multiple, Bestellvielfaches",
    "lead_time": "delivery, delivery time, Lieferzeit, 納期",
    "valid_from": "start date, effective, effective date, gültig ab, gültig von",
    "valid_until": "valid to, valid through, end date, expires, expiry date, gültig bis, 有効期限",
    "unspsc": "unspsc code",
    "eclass": "eclass code, ecl@ss",
    "description": "name, note, notes, remarks, series, Bezeichnung, Beschreibung, 品名",
}
COLUMNS = tuple(_ALIASES)
NUMBER_COLUMNS = frozenset(
    ("price", "min_quantity", "price_quantity", "min_order", "order_multiple", "lead_time")
)
_COLUMN_OF = {
    name_key(alias): name
    for name, aliases in _ALIASES.items()
    for alias in (name, *aliases.split(", "))
}

_DAYS = {
    7: "weeks week wks wk w wochen woche wo 週 週間",
    1: "days day d tage tag kalendertage 日 日間 calendardays",
    DAYS_IN_A_WORKING_DAY: "workingdays workingday businessdays businessday workdays workday "
    "werktage werktag arbeitstage arbeitstag at wt 営業日 稼働日",
    30: "months month monate monat ヶ月 ケ月 ヵ月 カ月 か月 箇月",
}
DAYS_IN = {word: float(days) for days, words in _DAYS.items() for word in words.split()}
PIECES = r"(?:(?:pcs?|pieces?|units?|ea|each|stk|stück|st)\b\.?|[個台])"
CALENDAR_WEEK = re.compile(r"(?<![a-z])(?:[kc]w|kalenderwochen?|calendar week)(?![a-z])", re.I)

_SIGN = "|".join(map(re.escape, sorted(SIGNS, key=len, reverse=True)))
CURRENCY_WORD = re.compile(rf"(?<![^\W\d_])(?:{_SIGN}|[A-Z]{{3}})(?![^\W\d_])|[€£$¥円]", re.I)
COUNT = r"\d{1,3}(?:[,.' ]\d{3})+|\d+"
_PER = re.compile(rf"(?:\b(?:per|pro|je)\b|/) ?(?:({COUNT}) ?(?:{PIECES})?|{PIECES})", re.I)
_FROM = re.compile(
    rf"(?:(?:@|≥|>=|\b(?:from|ab|at|qty)\b) ?({COUNT})\+?"
    rf"|({COUNT}) ?(?:{PIECES})? ?(?:\+|以上|[-~〜] ?(?:{COUNT})|[~〜]))"
    rf" ?(?:{PIECES})?",
    re.IGNORECASE,
)
_NET = r"\b(?:net|netto|(?:excl?|ex|zzgl|ohne)\.? (?:vat|tax|mwst))\b|税抜き?|税別"
_SAYS_NET = re.compile(rf"{_NET}|nettopreis|本体", re.IGNORECASE)
_FILLERS = re.compile(rf"\bin\b|{_NET}|\b{PIECES}", re.IGNORECASE)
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
    """`Price from 10 [EUR] per 100` is a price with all of its details."""

    name: str
    currencies: tuple[str, ...] = ()
    from_quantity: int | None = None
    per: int | None = None
    days: float | None = None
    scale: int = 1
    is_net: bool = False
    is_calendar_week: bool = False


def count_of(digits: str) -> int:
    return int(re.sub(r"\D", "", digits))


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
    if name := _COLUMN_OF.get(name_key(plain)):
        signs = re.findall("[€£$¥]", plain) if name == "price" else ()
        if not signs:
            return PriceHeader(name, is_net=bool(_SAYS_NET.search(plain)))
    if _COLUMN_OF.get(name_key(_FILLERS.sub(" ", CALENDAR_WEEK.sub(" ", plain)))) == "lead_time":
        return PriceHeader("lead_time", is_calendar_week=bool(CALENDAR_WEEK.search(plain)))
    key = name_key(_FILLERS.sub(" ", plain))
    for word, days in DAYS_IN.items():
        if key.endswith(word) and _COLUMN_OF.get(key.removesuffix(word)) == "lead_time":
            return PriceHeader("lead_time", days=days)
    return _price_header(plain) or (PriceHeader(_COLUMN_OF[key]) if key in _COLUMN_OF else None)


def _price_header(text: str) -> PriceHeader | None:
    text, scale = without_scale(text)
    currencies: tuple[str, ...] = ()
    for word in CURRENCY_WORD.findall(text):
        if found := meanings(word):
            currencies = tuple(code for code in found if code in (currencies or found))
            text = text.replace(word, " ", 1)
    per, start = _PER.search(text), _FROM.search(text := _PER.sub(" ", text, 1))
    rest = name_key(_FILLERS.sub(" ", _FROM.sub(" ", text, 1)))
    if _COLUMN_OF.get(rest) != "price" and (rest or not start):
        return None
    return PriceHeader(
        "price",
        currencies,
        count_of(start[1] or start[2]) if start else None,
        count_of(per[1] or "1") if per else None,
        scale=scale,
        is_net=bool(_SAYS_NET.search(text)),
    )


def vocabulary(mapping: dict[str, str]) -> Vocabulary:
    """`mapping` gives some of the file's headers the meaning of others."""

    def recognise(header: str) -> str | None:
        found = read_header(mapping.get(header, header))
        return found.name if found else None

    return Vocabulary(recognise, None, frozenset(COLUMNS) - NUMBER_COLUMNS)
