"""What an undo, or a merge of two models, does to suppliers, offers and rates.

Both write inside the caller's transaction, as part of a revision that the caller has started.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from sqlalchemy import Column, Connection, select

from catalog.errors import ConflictError
from catalog.models import history
from catalog.models.demo import MAKER
from catalog.models.history import Change
from catalog.procurement.offers import ledger
from catalog.procurement.offers.ledger import OFFER, RATE, SUPPLIER, Kind, Record
from catalog.procurement.offers.offers import ADDED_FIELDS, IDENTITY
from catalog.procurement.offers.references import model_named
from catalog.procurement.offers.suppliers import name_key
from catalog.storage.bulk import in_lots
from catalog.tables import metadata
from catalog.tables.history import changes
from catalog.tables.models import models
from catalog.tables.procurement import offers, suppliers

_MOST_NAMED = 10


def take_back(connection: Connection, undone: int, revision: int) -> list[Change]:
    """Reverses revision `undone`. Refused where later work would be lost.

    A supplier that it added stays, if that has been edited or put to another use since.
    """
    back = {kind: _reversed(connection, kind, undone) for kind in (SUPPLIER, OFFER, RATE)}
    added = [change for change in back[SUPPLIER] if change.new is None]
    back[SUPPLIER] = [change for change in back[SUPPLIER] if change.new]
    for kind, planned in back.items():
        current = _records(connection, kind, kind.table.c.id, [it.id for it in planned])
        _refuse(kind, undone, [it for it in planned if current.get(it.id) != it.old], "changed")
        _refuse(kind, undone, list(_displaced(connection, kind, planned)), "were replaced")
    ledger.write(connection, revision, {SUPPLIER: back[SUPPLIER], RATE: back[RATE]})
    _refuse(OFFER, undone, list(_orphans(connection, back[OFFER])), "lost their model or supplier")
    ledger.write(connection, revision, {OFFER: back[OFFER]})
    current = _records(connection, SUPPLIER, suppliers.c.id, [it.id for it in added])
    unused = [it for it in added if current.get(it.id) == it.old and _is_unused(connection, it.id)]
    ledger.write(connection, revision, {SUPPLIER: unused})
    done = [*back[SUPPLIER], *back[OFFER], *back[RATE], *unused]
    if added and not done:
        _refuse(SUPPLIER, undone, added, "changed or came into use")
    return done


def _reversed(connection: Connection, kind: Kind, revision: int) -> list[Change]:
    def restored(record: Record | None) -> Record | None:
        if record is None or kind is not OFFER:
            return record
        days = {name: record[name] for name in ("valid_from", "valid_until") if record[name]}
        return ADDED_FIELDS | record | {name: date.fromisoformat(it) for name, it in days.items()}

    query = select(changes).where(changes.c.revision == revision, changes.c.kind == kind.name)
    done = map(history.change_of, connection.execute(query.order_by(changes.c.entity_id)))
    return [Change(id_, restored(new), restored(old)) for id_, old, new in done if old != new]


def _records(
    connection: Connection, kind: Kind, column: Column[Any], values: Sequence[Any]
) -> dict[int, Record]:
    return {
        row["id"]: kind.record_of(row)
        for lot in in_lots(set(values))
        for row in connection.execute(select(kind.table).where(column.in_(lot))).mappings()
    }


def _identity(kind: Kind, record: Record) -> object:
    if kind is OFFER:
        return tuple(record[name] for name in IDENTITY)
    return name_key(record["name"]) if kind is SUPPLIER else frozenset(_pair(record))


def _pair(rate: Record) -> tuple[str, str]:
    return rate["base"], rate["quote"]


def _displaced(connection: Connection, kind: Kind, planned: list[Change]) -> Iterator[Change]:
    """Those that would come back as the twin of something newer."""
    if kind is OFFER:
        model_ids = [it.new["model_id"] for it in planned if it.new]
        stored = _records(connection, kind, offers.c.model_id, model_ids)
    else:
        stored = {row["id"]: dict(row) for row in connection.execute(select(kind.table)).mappings()}
    own = {it.id for it in planned}
    taken = {_identity(kind, record) for id_, record in stored.items() if id_ not in own}
    return (it for it in planned if it.new and _identity(kind, it.new) in taken)


def _orphans(connection: Connection, planned: list[Change]) -> Iterator[Change]:
    for name, key in (("supplier_id", suppliers.c.id), ("model_id", models.c.id)):
        lots = in_lots({it.new[name] for it in planned if it.new})
        found = {id_ for lot in lots for id_ in connection.scalars(select(key).where(key.in_(lot)))}
        yield from (it for it in planned if it.new and it.new[name] not in found)


def _is_unused(connection: Connection, supplier_id: int) -> bool:
    keys = (key for table in metadata.tables.values() for key in table.foreign_keys)
    return not any(
        connection.scalar(select(key.parent).where(key.parent == supplier_id).limit(1))
        for key in keys
        if key.references(suppliers)
    )


def _refuse(kind: Kind, revision: int, blocking: list[Change], what: str) -> None:
    def label(record: Record) -> str:
        return record.get("part_number") or record.get("name") or "/".join(_pair(record))

    if blocking:
        named = ", ".join(label(it.old or it.new or {}) for it in blocking[:_MOST_NAMED])
        raise ConflictError(
            f"{len(blocking)} of its {kind.name.replace('_', ' ')}s {what} after revision "
            f"{revision}: {named}. Undo those changes first."
        )


def move_offers(connection: Connection, revision: int, source_id: int, target_id: int) -> int:
    """Gives one model's offers to another. Of two that are then twins, the later edited stays."""
    query = select(offers, suppliers.c.fictional).join(suppliers)
    query = query.where(offers.c.model_id.in_((source_id, target_id)))
    rows = connection.execute(query.order_by(offers.c.revision.desc(), offers.c.id)).mappings()
    maker = model_named(connection, target_id, None, None).maker
    seen, changed, moved = set(), [], 0
    for row in rows.all():
        old = OFFER.record_of(row)
        new = old | {"model_id": target_id}
        if new != old and row["fictional"] and maker != MAKER:
            raise ConflictError(
                f"The offer {old['part_number']} is from a fictional supplier, which can offer "
                f"only models by {MAKER}. Remove it first."
            )
        if (identity := _identity(OFFER, new)) in seen:
            changed.append(Change(row["id"], old, None))
        elif new != old:
            changed.append(Change(row["id"], old, new))
            moved += 1
        seen.add(identity)
    ledger.write(connection, revision, {OFFER: changed})
    return moved
