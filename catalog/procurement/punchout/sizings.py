"""The selection behind a cart's line. It outlives the visit, so that the line can be edited."""

import secrets
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from pydantic_core import from_json, to_json
from sqlalchemy import ColumnElement, Connection, insert, select

from catalog.access.tokens import hashed
from catalog.errors import NotFoundError
from catalog.models import store
from catalog.procurement.offers.caveats import Caveats, caveats_of
from catalog.records import ModelRecord
from catalog.tables.base import now
from catalog.tables.buying import sizings
from selector import engine
from selector.errors import Fault, InputError
from selector.products.table import CatalogTable
from selector.report.answer import Candidate, Selection, Verdict, halves
from selector.report.sentences import not_checked

_KEY_BYTES = 16
_WORSENING = ("pass", "unverified", "fail")


@dataclass(frozen=True)
class Sizing:
    """`request` is as it was typed. `answer` has one candidate, and no prices."""

    id: int
    key: str
    created_at: datetime
    request: dict[str, Any]
    answer: Selection

    @property
    def candidate(self) -> Candidate:
        return self.answer["candidates"][0]


class Standing(NamedTuple):
    """`caveats` are by model id."""

    sizing: Sizing
    verdict: Verdict
    caveats: dict[int, Caveats]


def sized(
    request: dict[str, Any], table: CatalogTable, records: dict[int, ModelRecord]
) -> Selection:
    """Today's answer for just these models, as its one candidate. It may have the verdict fail."""
    names = {key: [record[key] for record in records.values()] for key in ("maker", "model")}
    asked = {key: value for key, value in request.items() if key not in ("rank_by", "limit")}
    answer = engine.select(asked | {"filter": names}, table)
    for candidate in answer["candidates"] + answer["rejected"]:
        if {unit["id"] for unit in halves(candidate).values()} == records.keys():
            return {**answer, "candidates": [candidate], "rejected": []}
    raise InputError(Fault("model_id", "This model is not among the results for the application."))


def standing(connection: Connection, table: CatalogTable, sizing: Sizing) -> Standing:
    """As it was sized, unless today's catalog gives a worse verdict."""
    then = sizing.candidate["verdict"]
    caveats = caveats_of(sizing.answer, sizing.candidate)
    verdict: Verdict
    try:
        answer = sized(sizing.request, table, store.load(connection, caveats.keys()))
    except InputError:
        verdict, lapse = "unverified", "It cannot be checked on today's catalog. Size it again."
    else:
        verdict = answer["candidates"][0]["verdict"]
        if _WORSENING.index(verdict) <= _WORSENING.index(then):
            return Standing(sizing, then, caveats)
        caveats = caveats_of(answer, answer["candidates"][0])
        lapse = f"On today's catalog it {'FAILS' if verdict == 'fail' else 'is unverified'}."
    for own in caveats.values():
        # What a pass covered no longer holds.
        own["scope"] = " ".join(filter(None, (lapse, not_checked(sizing.answer))))
    return Standing(sizing, verdict, caveats)


def keep_sizing(
    connection: Connection, buyer_id: int, request: dict[str, Any], answer: Selection
) -> int:
    """Its id. The same request and answer are kept once for each buyer."""
    texts = {"request": to_json(request).decode(), "answer": to_json(answer).decode()}
    identity = {"buyer_id": buyer_id, "fingerprint": hashed("".join(texts.values()))}
    if kept := connection.scalar(select(sizings.c.id).filter_by(**identity)):
        return int(kept)
    added = insert(sizings).values(
        key=secrets.token_hex(_KEY_BYTES), created_at=now(), **identity, **texts
    )
    return int(connection.execute(added.returning(sizings.c.id)).scalar_one())


def find_sizings(connection: Connection, *conditions: ColumnElement[bool]) -> list[Sizing]:
    return [
        Sizing(row.id, row.key, row.created_at, from_json(row.request), from_json(row.answer))
        for row in connection.execute(select(sizings).where(*conditions))
    ]


def get_sizing(connection: Connection, key: str) -> Sizing:
    if not (key.isascii() and key.isalnum()) or not (
        found := find_sizings(connection, sizings.c.key == key)
    ):
        raise NotFoundError("There is no calculation sheet at this address.")
    return found[0]
