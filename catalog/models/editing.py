"""Creates, changes and retires single models. A change names the revision that it started from."""

from collections.abc import Container, Iterator, Sequence
from typing import Annotated

from pydantic import Field
from sqlalchemy import Connection

from catalog.errors import ConflictError
from catalog.models import history, plausibility, store
from catalog.models.documents import ModelBody, ModelDocument, applied, document
from catalog.models.history import Cause, Change
from catalog.records import ModelRecord
from catalog.storage.transactions import Storage
from selector.errors import Fault, refuse
from selector.products.contradictions import Remark, contradictions
from selector.products.ratings import Role
from selector.quantities.fields import Note, Request, read
from selector.request.supposed import Supposed


def create_model(database: Storage, body: ModelBody, actor: str) -> ModelDocument:
    record = applied(body, None)
    with database.writing() as connection:
        model_id = history.next_id(connection, history.MODEL)
        return _save(connection, model_id, None, record, actor, "create")


def change_model(
    database: Storage,
    model_id: int,
    body: ModelBody,
    seen: Container[str],
    actor: str,
    replace: bool = False,
) -> ModelDocument:
    """Lay `body` over the model, or `replace` it. `seen` must hold its revision, as text."""
    with database.writing() as connection:
        old, revision = store.load_unchanged(connection, model_id, seen)
        new = applied(body, {"status": old["status"]} if replace else old)
        if new == old:
            return document(model_id, old, revision)
        is_retiring = (old["status"], new["status"]) == ("active", "discontinued")
        return _save(connection, model_id, old, new, actor, "retire" if is_retiring else "edit")


def retire_model(
    database: Storage, model_id: int, seen: Container[str], actor: str
) -> ModelDocument:
    return change_model(database, model_id, ModelBody(status="discontinued"), seen, actor)


def save_supposed(
    database: Storage,
    supposed: Supposed,
    roles: Sequence[Role],
    source: str,
    actor: str,
    seen: Container[str] | None = None,
) -> ModelDocument:
    """Store what an application with these `roles` supposed, as an ordinary edit.

    The model's source goes on to name the new figures, and where they come from.
    """
    source = read(_Source, {"source": source}).source
    with database.writing() as connection:
        model_id = store.id_of(connection, supposed.maker, supposed.model)
        old, revision = store.load_unchanged(connection, model_id, seen)
        new = old | {"ratings": dict(old["ratings"])}
        for role, figures in supposed.by_role(old["ratings"], roles).items():
            stored = old["ratings"][role]
            values = supposed.over(role, stored, figures)
            if changed := [name for name in figures if values[name] != stored.get(name)]:
                cited = f"{', '.join(changed)}: {source}"
                text = "; ".join(filter(None, (stored.get("source"), cited)))
                new["ratings"][role] = values | read(_Source, {"source": text}).model_dump()
        if new == old:
            return document(model_id, old, revision)
        return _save(connection, model_id, old, new, actor, "edit")


class _Source(Request):
    source: Annotated[Note, Field(min_length=1)]


def _save(
    connection: Connection,
    model_id: int,
    old: ModelRecord | None,
    new: ModelRecord,
    actor: str,
    action: str,
) -> ModelDocument:
    name = new["maker"], new["model"]
    roles = new["ratings"].items()
    refuse(
        Fault(f"ratings.{role}.{field}", message)
        for role, values in roles
        for field, message in contradictions(role, values)
    )
    holder = store.ids_by_name(connection, [name]).get(name, model_id)
    if holder != model_id:
        raise ConflictError(f"{' '.join(name)} already exists, as model {holder}.")
    changed = [Change(model_id, old, new)]
    store.refuse_large_sets(connection, changed)
    revision = store.save(connection, changed, Cause(actor, action, " ".join(name)))
    saved = document(model_id, new, revision)
    doubts = _doubts(connection, model_id, old, new)
    saved["warnings"] = [
        Fault(f"ratings.{role}.{it.field}", it.message).as_dict() for role, it in doubts
    ]
    return saved


def _doubts(
    connection: Connection, model_id: int, old: ModelRecord | None, new: ModelRecord
) -> Iterator[tuple[str, Remark]]:
    before = old["ratings"] if old else {}
    for role, values in new["ratings"].items():
        yield from ((role, remark) for remark in plausibility.doubts(values, before.get(role)))
    own = {model_id: new}
    for id_, role, remark in plausibility.strays(own | store.others_in_series(connection, own)):
        was = before.get(role, {}).get(remark.field)
        if id_ == model_id and was != new["ratings"][role][remark.field]:
            yield role, remark
