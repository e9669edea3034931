"""Requisitions. Once made they never change, whatever becomes of the prices."""

import re
from datetime import date, datetime
from typing import Any

from pydantic import Field
from sqlalchemy import Connection, Row, insert, select
from typing_extensions import TypedDict

from catalog.access.tokens import hashed
from catalog.errors import ConflictError, NotFoundError
from catalog.procurement.currencies import Currency
from catalog.procurement.offers.caveats import caveat_sentences, unsized
from catalog.procurement.offers.items import totals_of
from catalog.procurement.offers.offers import Day
from catalog.procurement.requisitions.lines import FrozenLine, LineBody, frozen_lines
from catalog.storage.paging import Paging, page
from catalog.storage.transactions import Storage
from catalog.tables.base import now
from catalog.tables.buying import requisitions
from catalog.tables.history import catalog_state
from selector.errors import Fault, InputError
from selector.quantities.fields import LONGEST_NAME, Name, Note, Request

MOST_LINES = 200
KEY_HEADER = "Idempotency-Key"


class RequisitionBody(Request):
    name: Name | None = None
    buyer: Name | None = Field(
        None, description="The company that asks for quotations; by default the caller's name."
    )
    note: Note | None = Field(None, description="For the suppliers.")
    needed_by: Day | None = None
    currency: Currency | None = Field(
        None, description="In which offers are compared, and the ERP sheets give their amounts."
    )
    lines: list[LineBody] = Field(min_length=1, max_length=MOST_LINES)


class RequisitionLine(FrozenLine):
    """`sheet_url` is the calculation sheet of the saved selection."""

    sheet_url: str | None


class QuotationRequest(TypedDict):
    """The lines that go to one supplier, or to the maker where no supplier has an offer."""

    number: int
    seller: str
    lines: list[int]
    url: str


class RequisitionSummary(TypedDict):
    """`totals` are by currency, and leave out the `unpriced_lines`."""

    id: int
    name: str
    buyer: str
    note: str | None
    needed_by: date | None
    currency: str | None
    created_at: datetime
    created_by: str
    catalog_revision: int
    fictional: bool
    totals: dict[str, str]
    unpriced_lines: int


class Requisition(RequisitionSummary):
    lines: list[RequisitionLine]
    requests_for_quotation: list[QuotationRequest]


def create_requisition(
    database: Storage, body: RequisitionBody, actor: str, key: str | None
) -> tuple[int, bool]:
    """Its id, and whether it is new: the same caller, key and body give the first one again."""
    if key is not None and not re.fullmatch(r"[ -~]{1,255}", key):
        raise InputError(Fault(KEY_HEADER, "Give 1 to 255 printable ASCII characters."))
    # A body without a buyer hashes as in release 0.1.0, so that a retry outlasts an upgrade.
    request_hash = hashed(body.model_dump_json(exclude=None if body.buyer else {"buyer"}))
    stored = requisitions.c
    with database.writing() as connection:
        same_key = select(stored.id, stored.request_hash).where(
            stored.created_by == actor, stored.idempotency_key == key
        )
        if key and (earlier := connection.execute(same_key).first()):
            if earlier.request_hash != request_hash:
                raise ConflictError(
                    f"This {KEY_HEADER} made requisition {earlier.id}, from another request. "
                    "Use a new key."
                )
            return earlier.id, False
        lines = frozen_lines(connection, body.lines, body.currency)
        models = ", ".join(dict.fromkeys(line["model"] for line in lines))
        added = insert(requisitions).values(
            name=body.name or models[:LONGEST_NAME],
            buyer=body.buyer,
            note=body.note or None,
            needed_by=body.needed_by,
            currency=body.currency or next(iter(totals_of(lines)), None),
            created_at=now(),
            created_by=actor,
            catalog_revision=connection.scalar(select(catalog_state.c.revision)),
            idempotency_key=key,
            request_hash=request_hash,
            lines=lines,
        )
        return connection.execute(added.returning(stored.id)).scalar_one(), True


def _summary(row: Row[Any]) -> RequisitionSummary:
    return {
        "id": row.id,
        "name": row.name,
        "buyer": row.buyer or row.created_by,
        "note": row.note,
        "needed_by": row.needed_by,
        "currency": row.currency,
        "created_at": row.created_at,
        "created_by": row.created_by,
        "catalog_revision": row.catalog_revision,
        "fictional": any(line["fictional"] for line in row.lines),
        "totals": totals_of(row.lines),
        "unpriced_lines": sum(line["unit_price"] is None for line in row.lines),
    }


def list_requisitions(
    connection: Connection, paging: Paging
) -> tuple[list[RequisitionSummary], int]:
    """Newest first."""
    rows, total = page(connection, select(requisitions).order_by(requisitions.c.id.desc()), paging)
    return [_summary(row) for row in rows], total


def last_buyer(connection: Connection) -> str | None:
    """The company that the latest requisition to name one named."""
    named = select(requisitions.c.buyer).where(requisitions.c.buyer.is_not(None))
    buyer: str | None = connection.scalar(named.order_by(requisitions.c.id.desc()).limit(1))
    return buyer


def get_requisition(connection: Connection, requisition_id: int, api_url: str) -> Requisition:
    """Its links start with `api_url`, the address of the REST API."""
    query = select(requisitions).where(requisitions.c.id == requisition_id)
    if (row := connection.execute(query).first()) is None:
        raise NotFoundError(f"There is no requisition {requisition_id}.")
    lines: list[Any] = []
    by_seller: dict[tuple[int | None, str], list[int]] = {}
    for line in row.lines:
        saved = line["selection_id"]
        sheet_url = saved and f"{api_url}/selections/{saved}/sheet"
        # Lines stored by earlier releases lack the newer keys.
        lines.append({**unsized(), "with_motor": None, **line, "sheet_url": sheet_url})
        seller = line["supplier_id"], line["supplier"] or line["maker"]
        by_seller.setdefault(seller, []).append(line["line"])
    return {
        **_summary(row),
        "lines": lines,
        "requests_for_quotation": [
            {
                "number": number,
                "seller": name,
                "lines": numbers,
                "url": f"{api_url}/requisitions/{row.id}/rfq/{number}.xml",
            }
            for number, ((_, name), numbers) in enumerate(by_seller.items(), start=1)
        ],
    }


def supplier_notes(line: FrozenLine) -> list[str]:
    """All that the supplier should read with a line."""
    duty = f"The duty to check them against: {'; '.join(line['duty'])}." if line["duty"] else None
    return list(filter(None, (line["with_motor"], *caveat_sentences(line), duty, line["note"])))
