"""The days on which a product's prices hold: their own, within those of their agreement."""

from calendar import monthrange
from datetime import date

from catalog.procurement.xml_files import Element, child_text, children
from selector.errors import quoted

Span = tuple[date | None, date | None]


def _day(parent: Element | None, name: str) -> date | None:
    """A year or a month alone counts whole."""
    older = (it for it in children(parent, "DATETIME") if it.get("type") == name.lower())
    if (text := child_text(parent, name) or child_text(next(older, None), "DATE")) is None:
        return None
    is_end = "_END_" in name
    try:
        month = f"{text}-{12 if is_end else 1:02}" if len(text) == 4 else text
        if len(month) != 7:
            return date.fromisoformat(text[:10])
        first = date.fromisoformat(f"{month}-01")
        return first.replace(day=monthrange(first.year, first.month)[1]) if is_end else first
    except ValueError:
        raise ValueError(f"{name} must be a date as YYYY-MM-DD, not {quoted(text)}.") from None


def agreed_span(header: Element | None, product: Element) -> Span:
    """Of the agreements that the product names, or else of the default one, or else of all."""
    if not (agreements := list(children(header, "AGREEMENT"))):
        return None, None
    named = {child_text(it, "AGREEMENT_IDREF") for it in product.iter("{*}AGREEMENT_REF")}
    chosen = (
        [it for it in agreements if child_text(it, "AGREEMENT_ID") in named]
        or [it for it in agreements if it.get("default", "").lower() in ("true", "1")]
        or agreements
    )
    start = min(_day(it, "AGREEMENT_START_DATE") or date.min for it in chosen)
    end = max(_day(it, "AGREEMENT_END_DATE") or date.max for it in chosen)
    return None if start == date.min else start, None if end == date.max else end


def span_of(period: Element, catalog: Element | None, agreed: Span) -> Span | None:
    """None for a period that lies wholly outside its agreement."""
    start, end = (
        _day(period, name) or _day(catalog, name) for name in ("VALID_START_DATE", "VALID_END_DATE")
    )
    if (start or date.min) > (agreed[1] or date.max) or (end or date.max) < (agreed[0] or date.min):
        return None
    return (
        max(filter(None, (start, agreed[0])), default=None),
        min(filter(None, (end, agreed[1])), default=None),
    )
