"""Finds items for a buyer's system that searches the catalog without showing it."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import get_args

from sqlalchemy import ColumnElement, Connection, exists, func, or_, select

from catalog.models.search import has_word
from catalog.names import search_key
from catalog.procurement.offers.items import Item
from catalog.procurement.offers.offers import NAMED_OFFERS
from catalog.procurement.offers.price_book import is_in_force, today
from catalog.procurement.offers.search import offers_matching
from catalog.procurement.punchout.assortment import Assortment
from catalog.procurement.punchout.buyers import Buyer
from catalog.tables.models import models, ratings
from catalog.tables.procurement import offers
from selector.products.ratings import Family
from selector.quantities.numerals import plain_text

MOST_FOUND = 50
_MOST_OFFERS = 1000
_MOST_WORDS = 20

_ByName = Callable[[str], ColumnElement[bool]]
_ROLE_WORDS = {
    "clutch": ("clutch", "clutches", "kupplung", "kupplungen", "クラッチ"),
    "brake": ("brake", "brakes", "bremse", "bremsen", "ブレーキ"),
}


def _has_role(condition: ColumnElement[bool]) -> ColumnElement[bool]:
    return exists().where(ratings.c.model_id == models.c.id, condition)


def _kind(part: str, by_name: _ByName) -> ColumnElement[bool] | None:
    """What a word such as `brakes` or `tooth` asks of a model."""
    if roles := [role for role, words in _ROLE_WORDS.items() if part in words]:
        return _has_role(ratings.c.role.in_(roles))
    if families := [family for family in get_args(Family) if part in family.split("_")]:
        return or_(_has_role(ratings.c.family.in_(families)), by_name(part))
    return None


def _conditions(text: str, by_name: _ByName) -> list[ColumnElement[bool]]:
    conditions = [models.c.status == "active", ~_has_role(ratings.c.built_into.is_not(None))]
    for word in plain_text(text.replace("*", " ")).casefold().split()[:_MOST_WORDS]:
        parts = list(filter(None, re.split("[-_/,]", word)))
        kinds = [kind for part in parts if (kind := _kind(part, by_name)) is not None]
        conditions += kinds if len(kinds) == len(parts) else [by_name(word)]
    return conditions


def find_items(connection: Connection, buyer: Buyer, text: str) -> list[Item]:
    """Each model once, on the cheapest of its offers that match.

    A whole part number or model name gives every offer of just that, and nothing else.
    """
    query = NAMED_OFFERS.where(is_in_force(today()))
    query = query.where(*_conditions(text, partial(offers_matching, connection)))
    if buyer["supplier_id"]:
        query = query.where(offers.c.supplier_id == buyer["supplier_id"])
    # An exact match is among the shortest.
    query = query.order_by(func.length(offers.c.part_number), offers.c.id).limit(_MOST_OFFERS)
    rows = connection.execute(query).all()
    whole = search_key(text)
    exact = [row for row in rows if whole in map(search_key, (row.part_number, row.model))]
    groups: dict[tuple[int, int], set[int]] = defaultdict(set)
    for row in sorted(exact or rows, key=lambda row: row.model_id):
        groups[row.model_id, row.id if exact else 0].add(row.id)
    if not (exact or buyer["supplier_id"]):
        # Models that nobody offers come last, with their price on request.
        is_offered = exists().where(offers.c.model_id == models.c.id, is_in_force(today()))
        named = _conditions(text, has_word)
        unoffered = select(models.c.id).where(~is_offered, *named)
        for model_id in connection.scalars(unoffered.order_by(models.c.id).limit(MOST_FOUND)):
            groups[model_id, 0] = set()
    found = [(model_id, ids) for (model_id, _), ids in groups.items()][:MOST_FOUND]
    assortment = Assortment(connection, buyer, {model_id for model_id, _ in found})
    return [
        assortment.item(model_id, 1, [row for row in assortment.offers(model_id) if row.id in ids])
        for model_id, ids in found
    ]
