"""Merges a price list into the offers, all or nothing, as one revision."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import count
from typing import cast

from sqlalchemy import Connection, select

from catalog.files.findings import Findings
from catalog.models import history
from catalog.models.history import Cause, Change
from catalog.procurement.bmecat.own_exports import only_restated
from catalog.procurement.bmecat.packs import remembered_pack, unpack
from catalog.procurement.bmecat.updates import carried_over, catalog_offer
from catalog.procurement.offers import ledger, offers, suppliers
from catalog.procurement.offers.ledger import OFFER, SUPPLIER, Record
from catalog.procurement.offers.price_book import today
from catalog.procurement.offers.price_lines import NAMES, PriceLine
from catalog.procurement.offers.rates import load_rates
from catalog.procurement.offers.references import NamedModel
from catalog.procurement.price_lists import succession
from catalog.procurement.price_lists.matching import Matcher
from catalog.procurement.price_lists.reports import (
    OfferChange,
    PriceLeap,
    PriceReport,
    differences,
    doubts,
    largest_leap,
)
from catalog.storage.bulk import in_lots
from catalog.storage.transactions import Storage
from selector.errors import Fault, InputError, quoted

MOST_LISTED_CHANGES = 200


@dataclass
class _Draft:
    """One offer, gathered from the lines that give its breaks."""

    supplier_id: int
    model: NamedModel
    line: PriceLine
    is_update: bool = False

    @property
    def subject(self) -> tuple[int, int]:
        return self.supplier_id, self.model.id

    @property
    def currency(self) -> str | None:
        return self.line.values.get("currency")


def import_prices(
    database: Storage,
    lines: list[PriceLine],
    findings: Findings,
    actor: str,
    summary: str,
    dry_run: bool = False,
    fictional: bool = False,
    approve: Callable[[list[PriceLeap]], bool] | None = None,
) -> PriceReport:
    """Suppliers that are not yet known are added, as `fictional` ones if so asked.

    `approve` sees every leap in price before anything is written. Unless it agrees, the import
    is a dry run.
    """
    with database.reading() if dry_run else database.writing() as connection:
        merge = _Merge(connection, findings, fictional)
        merge.add(lines)
        findings.refuse()
        revision = None
        if approve and not approve(merge.leaps):
            dry_run = True
        if merge.changes and not dry_run:
            changed = {SUPPLIER: merge.new_suppliers, OFFER: merge.changes}
            revision = ledger.save(connection, changed, Cause(actor, "prices", summary))
    created = sum(change.old is None for change in merge.changes)
    return {
        "created": created,
        "updated": len(merge.changes) - created,
        "unchanged": merge.unchanged,
        "unmatched": len(merge.unmatched),
        "new_suppliers": [change.new["name"] for change in merge.new_suppliers if change.new],
        "warnings": [warning.as_dict() for warning in findings.warnings.listed()],
        "changes": merge.described,
        "leaps": merge.leaps[:MOST_LISTED_CHANGES],
        "dry_run": dry_run,
        "revision": revision,
    }


class _Merge:
    def __init__(self, connection: Connection, findings: Findings, fictional: bool) -> None:
        self._connection, self._findings, self._fictional = connection, findings, fictional
        known = suppliers.suppliers_by_name(connection)
        self._supplier_ids = {key: supplier["id"] for key, supplier in known.items()}
        self._suppliers = {it["id"]: SUPPLIER.record_of(it) for it in known.values()}
        self._next_supplier = count(history.next_id(connection, SUPPLIER.name))
        self._next_offer = count(history.next_id(connection, OFFER.name))
        self._stored: dict[tuple[int, int], dict[int, Record]] = defaultdict(dict)
        self._untaken: dict[tuple[int, int], dict[int, Record]] = {}
        self._today, self._rates = today(), load_rates(connection)
        self.new_suppliers: list[Change] = []
        self.changes: list[Change] = []
        self.described: list[OfferChange] = []
        self.leaps: list[PriceLeap] = []
        self.unchanged = 0
        self.unmatched: dict[Fault, None] = {}

    def add(self, lines: list[PriceLine]) -> None:
        names = {line.values.get("supplier") for line in lines}
        if names == {None}:
            message = "The file names no supplier. Add that column, or give the supplier option."
            raise InputError(Fault("supplier", message))
        drafts = self._drafts(lines, self._matcher(filter(None, names)))
        siblings = Counter(draft.subject for draft in drafts)
        # Offers that a line names in full are taken first, so that no vaguer line gets them.
        taken: dict[int, tuple[int, Record] | None] = {}
        for at in sorted(range(len(drafts)), key=lambda at: not drafts[at].currency):
            taken[at] = self._take(drafts[at], any_part=False)
        for at, draft in enumerate(drafts):
            stored = taken[at]
            if stored is None and siblings[draft.subject] == 1:
                stored = self._take(draft, any_part=True)
            self._merge(draft, *stored or (next(self._next_offer), None))

    def _matcher(self, names: Iterable[str]) -> Matcher:
        table, parts = OFFER.table, defaultdict(set)
        for lot in in_lots({self._supplier_ids.get(suppliers.name_key(n), 0) for n in names}):
            query = select(table).where(table.c.supplier_id.in_(lot)).order_by(table.c.id)
            for row in self._connection.execute(query).mappings():
                self._stored[row["supplier_id"], row["model_id"]][row["id"]] = OFFER.record_of(row)
                parts[row["supplier_id"], row["part_number"]].add(row["model_id"])
        return Matcher(self._connection, parts)

    def _drafts(self, lines: list[PriceLine], matcher: Matcher) -> list[_Draft]:
        drafts: dict[tuple[object, ...], _Draft] = {}
        for line in lines:
            name = line.values.get("supplier")
            supplier_id = self._supplier_ids.get(suppliers.name_key(name or ""))
            try:
                model = matcher.match(line.values, supplier_id)
            except LookupError as error:
                named = line.values.get("model") or line.values.get("part_number")
                self.unmatched[line.fault("model", str(error), named)] = None
                continue
            if not name:
                self._findings.faults.add(line.fault("supplier", "This line names no supplier."))
                continue
            written = _Draft(supplier_id or self._add_supplier(name), model, line)
            if line.order_prices is not None:
                written.is_update = True
                unpack(line, remembered_pack(self._stored[written.subject].values(), line))
            self._findings.faults.add(*(faults := line.all_faults()))
            self._findings.warnings.add(*line.warnings)
            for draft in () if faults else self._completed(written):
                key = (*draft.subject, *map(draft.line.values.get, offers.IDENTITY[2:]))
                if (first := drafts.setdefault(key, draft)) is not draft:
                    self._join(first.line, draft.line)
        self._findings.warnings.add(*self.unmatched)
        return list(drafts.values())

    def _completed(self, draft: _Draft) -> Iterator[_Draft]:
        """With its part number. Terms without prices hold for the part in every currency."""
        line, stored = draft.line, self._stored[draft.subject].values()
        try:
            part = line.values.get("part_number") or succession.implied_part_number(
                stored, draft.model.model, draft.currency, self._today
            )
        except LookupError as error:
            self._findings.faults.add(line.fault("part_number", str(error), draft.model.model))
            return
        line.values["part_number"] = part
        if not line.keeps_prices or draft.currency:
            yield draft
            return
        currencies = dict.fromkeys(it["currency"] for it in stored if it["part_number"] == part)
        for currency in currencies or [None]:
            yield replace(draft, line=replace(line, values=line.values | {"currency": currency}))

    def _add_supplier(self, name: str) -> int:
        supplier_id = self._supplier_ids[suppliers.name_key(name)] = next(self._next_supplier)
        record = self._suppliers[supplier_id] = suppliers.new_record(name, self._fictional)
        self.new_suppliers.append(Change(supplier_id, None, record))
        return supplier_id

    def _join(self, first: PriceLine, line: PriceLine) -> None:
        """A later break may leave empty what the first says, but may not contradict it."""
        first.on_request_from += line.on_request_from
        clashes = [
            f"price from {quantity} pieces"
            for quantity, price in line.breaks.items()
            if first.breaks.setdefault(quantity, price) != price
        ]
        for name, value in line.values.items():
            if first.values.get(name) is None:
                first.values[name] = value
            elif name == "lead_time_days" and value not in (None, first.values[name]):
                first.values[name] = max(value, first.values[name])
                message = "The breaks of this offer differ in lead time. The longest was taken."
                self._findings.warnings.add(line.fault(name, message))
            elif name not in NAMES and value not in (None, first.values[name]):
                clashes.append(name)
        for clash in clashes:
            message = f"Row {first.row} gives the same offer another {clash}. Keep one."
            self._findings.faults.add(line.fault(clash.split()[0], message))

    def _take(self, draft: _Draft, any_part: bool) -> tuple[int, Record] | None:
        """The stored offer that the draft updates. A new first day makes a new offer."""
        if draft.subject not in self._untaken:
            self._untaken[draft.subject] = dict(self._stored[draft.subject])
        values, stored = draft.line.values, self._untaken[draft.subject]
        part = values["part_number"]
        fitting = [
            id_
            for id_, old in stored.items()
            if (any_part or old["part_number"] == part)
            and len({old["currency"], values.get("currency")} - {None}) < 2
            and (
                old["valid_from"] == values["valid_from"]
                if "valid_from" in values
                else (old["valid_from"] or date.min) <= self._today
            )
        ]
        if not fitting or len({stored[id_]["part_number"] for id_ in fitting}) > 1:
            return None
        currency = values.get("currency")
        best = max(
            fitting,
            key=lambda id_: (
                stored[id_]["currency"] == currency,
                stored[id_]["valid_from"] or date.min,
            ),
        )
        return best, stored.pop(best)

    def _gaps(self, draft: _Draft, is_first: bool) -> Iterator[tuple[str, str]]:
        """Where the offers will not say what the line seems to."""
        line = draft.line
        for start in sorted(set(line.on_request_from) - line.breaks.keys()):
            if lower := [quantity for quantity in line.breaks if quantity < start]:
                message = (
                    f"The price from {start} pieces is on request, which an offer cannot hold for "
                    f"one break. Such orders will be priced at {line.breaks[max(lower)]}."
                )
                yield "price", message
        if is_first and line.keeps_prices:
            yield "price", "The list has no prices and this offer is new, so it is on request."
        if is_first and (start_day := line.values.get("valid_from")):
            left = succession.running(self._untaken[draft.subject].values(), start_day)
            parts = {old["part_number"] for old in left} - {line.values["part_number"]}
            if parts:
                message = f"The part number is new, so the offer for {quoted(min(parts))} stays."
                yield "part_number", message

    def _last_priced(self, draft: _Draft, new: Record) -> Record | None:
        priced = [it for it in self._stored[draft.subject].values() if it["prices"]]
        alike = succession.in_currency(priced, new["currency"]) or priced
        return alike[-1] if alike else None

    def _merge(self, draft: _Draft, offer_id: int, old: Record | None) -> None:
        line, supplier = draft.line, self._suppliers[draft.supplier_id]
        given = {name: value for name, value in line.values.items() if name not in NAMES}
        stored = self._stored[draft.subject].values()
        before = old or succession.predecessor(stored, given)
        if draft.is_update and (source := catalog_offer(stored, given, self._today)):
            given = carried_over(source, old, before) | given
        kept = old or {name: before[name] for name in offers.TERMS if before}
        new = dict.fromkeys(OFFER.fields) | kept | given
        new |= {name: value for name, value in offers.DEFAULTS.items() if new[name] is None}
        new |= {
            "supplier_id": draft.supplier_id,
            "model_id": draft.model.id,
            "currency": new["currency"] or (old or {}).get("currency"),
            "prices": [{"min_quantity": q, "price": p} for q, p in sorted(line.breaks.items())],
        }
        pack = offers.kept_pack(before, new)
        new["pack"] = given.get("pack", pack if old else offers.inherited(pack))
        if line.keeps_prices and before:
            new |= {name: before[name] for name in ("prices", "currency", "daily_price")}
        elif not line.keeps_prices:
            new["daily_price"] = given.get("daily_price", False)
        if line.is_own_export and old:
            new |= only_restated(line, old)
        for field, message in self._gaps(draft, is_first=before is None):
            self._findings.warnings.add(line.fault(field, message, draft.model.model))
        for fault in offers.contradictions(new, draft.model.maker, supplier["fictional"]):
            self._findings.faults.add(line.fault(fault.field, fault.message))
        if new == old:
            self.unchanged += 1
            return
        for field, message in doubts(before, new, self._today):
            self._findings.warnings.add(line.fault(field, message, draft.model.model))
        self.changes.append(Change(offer_id, old, new))
        # A new part number or currency must not hide a leap.
        if leap := largest_leap(before or self._last_priced(draft, new), new, self._rates):
            names = {"supplier": supplier["name"], "model": draft.model.model}
            self.leaps.append(cast(PriceLeap, names | leap))
        if len(self.described) < MOST_LISTED_CHANGES:
            self.described.append(
                {
                    "change": "updated" if old else "created",
                    "supplier": supplier["name"],
                    "maker": draft.model.maker,
                    "model": draft.model.model,
                    "differences": differences(old or offers.DEFAULTS, new),
                }
            )
