"""Turns what a requisition asks for into lines with today's prices."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from pydantic import Field, model_validator
from sqlalchemy import Connection

from catalog import selections
from catalog.errors import NotFoundError
from catalog.models import store
from catalog.procurement.amounts import LARGEST_QUANTITY, Quantity
from catalog.procurement.offers.caveats import Caveats, caveats_of
from catalog.procurement.offers.items import Item, item_of, motor_remark, offer_remarks
from catalog.procurement.offers.ledger import Id
from catalog.procurement.offers.offers import get_offer
from catalog.procurement.offers.price_book import PriceBook, Terms
from catalog.procurement.offers.references import model_named, supplier_named
from catalog.procurement.offers.suppliers import Supplier
from catalog.procurement.requisitions.duty import duty_phrases
from catalog.records import ModelRecord
from selector.errors import Fault, InputError, refuse
from selector.quantities import units
from selector.quantities.fields import Name, Note, Request, read
from selector.report.answer import Verdict
from selector.request.application import Filter


class LineBody(Request):
    """Names one of a saved selection, a model and an offer. A saved pair gives two lines."""

    selection_id: Id | None = None
    model_id: Id | None = None
    maker: Name | None = None
    model: Name | None = Field(None, description="With `maker`, in place of `model_id`.")
    offer_id: Id | None = None
    supplier_id: Id | None = Field(None, description="Buy from this supplier, offer or not.")
    quantity: Quantity | None = Field(
        None, description="By default the selection's, or 1. A selection's `units` multiply it."
    )
    note: Note | None = Field(None, description="For the supplier.")

    @model_validator(mode="after")
    def _names_one_thing(self) -> Self:
        ways = self.selection_id, self.model_id or self.model or self.maker, self.offer_id
        if sum(way is not None for way in ways) != 1:
            raise ValueError("Give one of selection_id, model_id, maker with model, and offer_id.")
        if self.offer_id and self.supplier_id:
            raise ValueError("An offer has its supplier: leave out supplier_id.")
        return self


class FrozenLine(Item):
    """The supplier reads `note`, and `duty`: the demands behind `to_confirm`. Not `remarks`.

    `with_motor` is a sentence, for a model that cannot be bought alone.
    """

    line: int
    selection_id: int | None
    verdict: Verdict | None
    duty: list[str]
    with_motor: str | None
    note: str | None
    remarks: list[str]


@dataclass
class _Wish:
    """One model of one `LineBody`."""

    path: str
    body: LineBody
    model_id: int
    terms: Terms
    supplier: Supplier | None = None
    verdict: Verdict | None = None
    caveats: Caveats | None = None
    duty: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def frozen_lines(
    connection: Connection, bodies: Sequence[LineBody], currency: str | None
) -> list[FrozenLine]:
    wishes: list[_Wish] = []
    faults: list[Fault] = []
    for index, body in enumerate(bodies):
        path = f"lines[{index}]"
        try:
            wishes += _wishes(connection, path, body, currency)
        except NotFoundError as error:
            faults.append(
                Fault(f"{path}.{'offer' if body.offer_id else 'selection'}_id", str(error))
            )
        except InputError as error:
            faults += [replace(fault, field=f"{path}.{fault.field}") for fault in error.faults]
    records = store.load(connection, {wish.model_id for wish in wishes})
    book = PriceBook.load(connection, records.keys())
    lines = []
    for number, wish in enumerate(wishes, start=1):
        record = records.get(wish.model_id)
        if record is None or record["status"] != "active":
            name = record["model"] if record else f"Model {wish.model_id}"
            faults.append(Fault(wish.path, f"{name} is discontinued or removed. Choose another."))
            continue
        lines.append(_line(number, wish, record, book))
        if wish.body.offer_id and lines[-1]["offer_id"] is None:
            faults.append(Fault(f"{wish.path}.offer_id", "This offer does not hold today."))
    refuse(faults)
    return lines


def _wishes(connection: Connection, path: str, body: LineBody, currency: str | None) -> list[_Wish]:
    supplier = supplier_named(connection, body.supplier_id, None) if body.supplier_id else None
    if body.selection_id is None:
        if body.offer_id:
            model_id = get_offer(connection, body.offer_id)["model_id"]
        else:
            model_id = model_named(connection, body.model_id, body.maker, body.model).id
        return [_Wish(path, body, model_id, Terms(body.quantity or 1, currency), supplier)]
    saved = selections.get_selection(connection, body.selection_id)
    if saved["choice"] is None:
        raise InputError(Fault("selection_id", "This selection found no model to buy."))
    candidate, request = saved["answer"]["candidates"][saved["choice"] - 1], saved["request"]
    lead_time = read(Filter, request.get("filter", {})).max_lead_time
    machines, each = body.quantity or request.get("quantity") or 1, request.get("units") or 1
    if machines * each > LARGEST_QUANTITY:
        message = f"With {each} units on each shaft, this is more than {LARGEST_QUANTITY} pieces."
        raise InputError(Fault("quantity", message))
    terms = Terms(
        machines * each,
        currency or (request.get("currency") or "").upper() or None,
        None if lead_time is None else units.LEAD_TIME.from_si(lead_time),
    )
    remarks = [
        f"On today's catalog this choice is {lapse['verdict_now']}: {' '.join(lapse['reasons'])}"
        for lapse in selections.recheck(connection, body.selection_id)
    ]
    if each > 1:
        remarks.append(f"The quantity is {machines} × {each} units on one shaft.")
    return [
        _Wish(
            path,
            body,
            model_id,
            terms,
            supplier,
            candidate["verdict"],
            caveats,
            list(duty_phrases(saved["answer"], request, candidate, model_id))
            if caveats["to_confirm"]
            else [],
            list(remarks),
        )
        for model_id, caveats in caveats_of(saved["answer"], candidate).items()
    ]


def _line(number: int, wish: _Wish, record: ModelRecord, book: PriceBook) -> FrozenLine:
    body, remarks = wish.body, wish.remarks
    rows = [
        row
        for row in book.rows_of(wish.model_id)
        if body.offer_id in (None, row.id) and body.supplier_id in (None, row.supplier_id)
    ]
    own = PriceBook(rows, book.rates)
    terms = wish.terms._replace(currency=wish.terms.currency or own.main_currency)
    offer = own.best(wish.model_id, terms)
    if offer is None and (offer := own.best(wish.model_id, terms._replace(max_lead_days=None))):
        remarks.append("No offer meets the selection's lead time any more.")
    if len(own.currencies) > 1 and (lacking := own.without_rate(terms.currency)):
        remarks.append(f"Offers in {', '.join(lacking)} could not be compared: no exchange rate.")
    item = item_of(wish.model_id, record, terms.quantity, offer, wish.caveats)
    remarks += offer_remarks(item, rows)
    if supplier := wish.supplier:
        item["supplier_id"], item["supplier"] = supplier["id"], supplier["name"]
        item["vendor_number"] = supplier["vendor_number"]
        item["fictional"] |= supplier["fictional"]
    return {
        **item,
        "line": number,
        "selection_id": body.selection_id,
        "verdict": wish.verdict,
        "duty": wish.duty,
        "with_motor": motor_remark(record),
        "note": body.note or None,
        "remarks": remarks,
    }
