"""Takes back a whole revision of the models, as a new revision."""

from sqlalchemy import select, update
from typing_extensions import TypedDict

from catalog.errors import ConflictError, NotFoundError
from catalog.models import history, store
from catalog.models.history import Cause, Change
from catalog.storage.transactions import Storage
from catalog.tables.history import changes, revisions

_MOST_NAMED = 10


class UndoReport(TypedDict):
    revision: int
    restored: int
    removed: int


def undo(database: Storage, revision: int, actor: str) -> UndoReport:
    """Refused where a model has changed since, as the later work would be lost."""
    with database.writing() as connection:
        made = connection.execute(select(revisions).where(revisions.c.number == revision)).first()
        if made is None:
            raise NotFoundError(f"There is no revision {revision}.")
        if made.undone_by:
            raise ConflictError(f"Revision {revision} was undone by revision {made.undone_by}.")
        of_models = (changes.c.revision == revision) & (changes.c.kind == history.MODEL)
        done = [
            history.change_of(row) for row in connection.execute(select(changes).where(of_models))
        ]
        if not done:
            raise ConflictError(f"Revision {revision} changed no model, and cannot be undone.")
        current = store.load(connection, (change.id for change in done))
        names = {(old["maker"], old["model"]): id_ for id_, old, _ in done if old}
        taken = store.ids_by_name(connection, names)
        blocking = [name for name, id_ in taken.items() if id_ != names[name]]
        for id_, old, new in done:
            if current.get(id_) != new and (record := new or old):
                blocking.append((record["maker"], record["model"]))
        if blocking:
            named = ", ".join(" ".join(name) for name in blocking[:_MOST_NAMED])
            raise ConflictError(
                f"{len(blocking)} of its models changed after revision {revision}: {named}. "
                "Undo those changes first."
            )
        back = [Change(id_, new, old) for id_, old, new in done]
        store.refuse_large_sets(connection, back)
        cause = Cause(actor, "undo", f"Undo revision {revision}")
        number = store.save(connection, back, cause)
        connection.execute(
            update(revisions).where(revisions.c.number == revision).values(undone_by=number)
        )
    removed = sum(change.new is None for change in back)
    return {"revision": number, "restored": len(back) - removed, "removed": removed}
