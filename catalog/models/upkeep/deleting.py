"""Deletes a model that nothing refers to. Its history stays, and its id is never used again."""

from collections.abc import Container, Iterator

from pydantic_core import from_json
from sqlalchemy import Connection, select

from catalog.errors import ConflictError
from catalog.models import store
from catalog.models.cache import CachedCatalog
from catalog.models.history import Cause, Change
from catalog.models.upkeep.merging import UpkeepReport, save_upkeep
from catalog.tables.buying import requisitions
from catalog.tables.history import selections
from catalog.tables.procurement import offers

_MOST_NAMED = 10


def delete_model(
    database: CachedCatalog, model_id: int, seen: Container[str] | None, actor: str
) -> UpkeepReport:
    with database.writing() as connection:
        record, _ = store.load_unchanged(connection, model_id, seen)
        name = f"{record['maker']} {record['model']}"
        if users := list(_references(connection, model_id)):
            more = f" and {len(users) - _MOST_NAMED} more" if len(users) > _MOST_NAMED else ""
            raise ConflictError(
                f"{name} is used by {', '.join(users[:_MOST_NAMED])}{more}. "
                "Retire it instead, or merge it if it is a duplicate."
            )
        changed = [Change(model_id, record, None)]
        return save_upkeep(database, connection, changed, Cause(actor, "delete", name), [], {})


def _references(connection: Connection, model_id: int) -> Iterator[str]:
    for id_ in connection.scalars(select(offers.c.id).where(offers.c.model_id == model_id)):
        yield f"offer {id_}"
    for id_, chosen in connection.execute(select(selections.c.id, selections.c.chosen)):
        if any(unit["id"] == model_id for unit in from_json(chosen)["units"]):
            yield f"saved selection {id_}"
    for id_, lines in connection.execute(select(requisitions.c.id, requisitions.c.lines)):
        if any(line.get("model_id") == model_id for line in lines):
            yield f"requisition {id_}"
