"""Items as the form fields of SAP's Open Catalog Interface."""

import unicodedata
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import zip_longest

from catalog.procurement.amounts import rounded
from catalog.procurement.offers.caveats import caveat_sentences
from catalog.procurement.offers.items import Item, flagged_description
from catalog.procurement.punchout.references import Reference

_PLACES = 3
_LONGEST_TEXT = 40


def _within(text: str, charset: str) -> str:
    """A browser would send what the character set lacks as `&#8364;`, and overrun the field."""

    def fitted(character: str) -> str:
        plain = unicodedata.normalize("NFKD", character)
        encoded = character.encode(charset, "ignore") or plain.encode(charset, "ignore")
        return encoded.decode(charset) or "?"

    return "".join(map(fitted, " ".join(text.split())))


def _price_fields(item: Item) -> dict[str, object]:
    """A price with four places goes as that of ten pieces, so that nothing is rounded."""
    if item["unit_price"] is None:
        return {}
    price = Decimal(item["unit_price"])
    pieces = 1 if price == rounded(price, _PLACES) else 10
    return {
        "PRICE": f"{price * pieces:.{_PLACES}f}",
        "PRICEUNIT": pieces,
        "CURRENCY": item["currency"],
    }


def item_fields(
    items: Sequence[Item], unit: str, charset: str, sheet_urls: Sequence[str | None] = ()
) -> Iterator[tuple[str, str]]:
    """An item on request has no PRICE, and says so first in its description."""
    for number, (item, sheet) in enumerate(zip_longest(items, sheet_urls), start=1):
        description = flagged_description(item)
        values = {
            "DESCRIPTION": description,
            "QUANTITY": f"{item['quantity']:.{_PLACES}f}",
            "UNIT": unit,
            **_price_fields(item),
            "LEADTIME": item["lead_time_days"],
            "VENDOR": item["vendor_number"],
            "VENDORMAT": item["part_number"],
            "MANUFACTMAT": item["model"],
            "MATGROUP": item["unspsc"],
            "EXT_PRODUCT_ID": Reference(item["model_id"], item["offer_id"]),
        }
        for name, value in values.items():
            if value is not None:
                yield f"NEW_ITEM-{name}[{number}]", _within(str(value), charset)[:_LONGEST_TEXT]
        sold = item["supplier"] and f"Supplier: {item['supplier']}, part {item['part_number']}."
        link = sheet and f"Calculation sheet: {sheet}"
        long_text = " ".join(filter(None, (f"{description}.", sold, *caveat_sentences(item), link)))
        yield f"NEW_ITEM-LONGTEXT_{number}:132[]", _within(long_text, charset)
