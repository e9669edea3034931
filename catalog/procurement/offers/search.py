"""Finds offers by words: of the model, of the supplier's name or of the part number."""

import unicodedata

from sqlalchemy import ColumnElement, Connection, and_, or_, select, true

from catalog.models.search import has_word
from catalog.tables.procurement import offers, suppliers


def part_key(text: str) -> str:
    """Without spacing, punctuation, case or accents. Offers store it, so a change needs migrating.

    >>> {part_key(text) for text in ("FP-00 10/Ä", "fp0010a", "ＦＰ 0010.a")}
    {'fp0010a'}
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def offers_matching(connection: Connection, text: str) -> ColumnElement[bool]:
    """Each word must be found somewhere. For a query that joins offers and models."""
    named = connection.execute(select(suppliers.c.id, suppliers.c.name))
    supplier_keys = {id_: part_key(name) for id_, name in named}

    def has(word: str) -> ColumnElement[bool]:
        if not (key := part_key(word)):
            return offers.c.part_number.contains(word, autoescape=True)
        sellers = [id_ for id_, name in supplier_keys.items() if key in name]
        return or_(
            has_word(word), offers.c.part_key.contains(key), offers.c.supplier_id.in_(sellers)
        )

    words = text.split()
    # The hyphen of `FP - 10` is spacing too.
    return and_(true(), *map(has, list(filter(part_key, words)) or words))
