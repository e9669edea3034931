"""Percentages and counts in free text. The clause around one tells what it is about."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise

from catalog.procurement.price_lists.tables import words
from catalog.procurement.price_lists.tables.quantities import COUNT, PIECES, count_of, sale_unit

_WORDS = words.section("remarks")
_PRICES, _LIST, _PAYMENT, _OTHER_COUNTS, _LINKING = (
    re.compile(words.any_of(it.lower() for it in _WORDS[group]), re.IGNORECASE)
    for group in ("prices", "list", "payment", "other_counts", "linking")
)
_BREAK = re.compile(
    r"[;()\[\]【】、。|]|,(?!\d)|(?<!\d),| - (?![\d.,]+ ?%)|(?<=[a-z%]{4})\. (?=[A-Z])"
)
_FIGURE = r"(?<![\d.,])\d{1,2}(?:[.,]\d+)?"
# `3割` is 30 %, and `7掛` 70 %.
_PERCENTAGE = rf"{_FIGURE} ?(?:%|percent\b|per cent\b|prozent\b|割|(?=掛))"
_CHARGED = re.compile(
    rf"{_PERCENTAGE} ?(?:(?!plus|and|und|ex|zzgl|zuz|ohne|with|before|in[ck])[^\W\d]+\.? ){{0,2}}"
    + words.any_of(_WORDS["charge"]),
    re.IGNORECASE,
)
_CASH_RATE = re.compile(r"(?<![\d.,])(?:[0-4](?:[.,]\d+)?|5(?:[.,]0+)?) ?%")
_UNITS = words.section("units")
# `Size 10 unit` and `2-piece` count nothing.
_SEVERAL = words.any_of({*_UNITS["piece"], "units", "ea"} - {"piece", "item"})
_ENDS_IN_PIECES = re.compile(
    rf"(?:(?<![\w.,/-])|(?<=[ぁ-鿿]))({COUNT}) ?{_SEVERAL}$", re.IGNORECASE
)
# Abbreviations such as `PR` may be a series.
_NAMED = (it for n in _UNITS if n.isdigit() for it in _UNITS[n] if len(it) > 2 or not it.isascii())
_NAMED_COUNT = re.compile(rf"(?:[1-9]\d{{0,3}} ?)?{words.any_of(_NAMED)}", re.IGNORECASE)
_TIMES = re.compile(r"(?:^|(?<=[^\W\d]{4}) )[x×] ?(\d{1,4})$")
_LOT = re.compile(rf"({COUNT}) ?{PIECES} ?単位")
_MEASURE = re.compile(words.any_of(words.section("unknown")["harmless"]), re.IGNORECASE)


def _phrases(group: str) -> re.Pattern[str]:
    patterns = (
        r"[.:]? ?".join(_PERCENTAGE if it == "#" else re.escape(it) for it in phrase.split())
        for phrase in _WORDS[group]
    )
    return re.compile(rf"(?<![a-zäöü\d/])(?:{'|'.join(patterns)})(?![a-zäöü])", re.IGNORECASE)


_ADJUSTS, _MAY_ADJUST = _phrases("adjusts"), _phrases("may_adjust")


def split(text: str) -> list[str]:
    return [clause for it in _BREAK.split(text) if (clause := it.strip(" *"))]


def names_prices(text: str) -> bool:
    return bool(_PRICES.search(text))


def names_list_prices(text: str) -> bool:
    return bool(_LIST.search(re.sub("(?i)price list", " ", text)))


def says_nothing(text: str) -> bool:
    return not re.search(r"\w", _LINKING.sub(" ", text))


def without_cash_discounts(text: str) -> str:
    """A few percent for paying early leave the price as it is."""
    return _CASH_RATE.sub(" ", text) if _PAYMENT.search(text) else text


def adjusts_prices(clauses: Iterable[str]) -> bool:
    """
    >>> [adjusts_prices([it]) for it in ("less 30 %", "-5%", "torque -5%", "prices plus 19 % VAT")]
    [True, True, False, False]
    """
    before = ""
    for clause in clauses:
        own = _CHARGED.sub(" ", without_cash_discounts(f"{before}\n{clause}").split("\n")[1])
        if _ADJUSTS.search(own):
            return True
        if _MAY_ADJUST.search(own):
            # In `24 V (+10 %)` the clause before says what the percentage is of.
            rest = _MAY_ADJUST.sub(" ", own, 1)
            subject = before if says_nothing(rest) else rest
            if names_prices(own) or names_prices(subject) or _is_no_figure(subject, rest):
                return True
        before = clause
    return False


def _is_no_figure(subject: str, rest: str) -> bool:
    return says_nothing(rest) and not re.search(r"\d", subject) and not _MEASURE.search(subject)


def lone_count(clauses: list[str]) -> int | None:
    """Several pieces that a clause names, unless they are stock, a minimum or accessories.

    >>> [lone_count(split(it)) for it in ("Clutch (pair)", "Clutch 10 pcs", "with keys (2 pcs)")]
    [2, 10, None]
    """
    for before, clause in pairwise(["", *clauses]):
        count = _count_in(clause)
        if count > 1 and not _OTHER_COUNTS.search(f"{before} {clause}"):
            return count
    return None


def is_lot_size(text: str) -> bool:
    """`10個単位` may be only the order multiple."""
    return bool(_LOT.search(text))


def _count_in(clause: str) -> int:
    if found := _LOT.search(clause) or _TIMES.search(clause) or _ENDS_IN_PIECES.search(clause):
        return count_of(found[1])
    with suppress(ValueError):
        return (sale_unit(clause).pieces or 0) if _NAMED_COUNT.fullmatch(clause) else 0
    return 0
