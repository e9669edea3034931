"""Takes back a whole revision, as a new revision."""

from sqlalchemy import Connection, select, update
from typing_extensions import TypedDict

from catalog.errors import ConflictError, NotFoundError
from catalog.models import history, store
from catalog.models.cache import CachedCatalog
from catalog.models.former_names import FormerNames
from catalog.models.history import Cause, Change
from catalog.tables.history import RECOVERY, RESTORE, changes, revisions
from selector.errors import quoted

_MOST_NAMED = 10


class UndoReport(TypedDict):
    """The counts are of models, suppliers, offers and exchange rates."""

    revision: int
    restored: int
    removed: int


def undo(database: CachedCatalog, revision: int, actor: str) -> UndoReport:
    """Refused where something of it has changed since, as the later work would be lost."""
    with database.writing() as connection:
        made = connection.execute(select(revisions).where(revisions.c.number == revision)).first()
        if made is None:
            raise NotFoundError(f"There is no revision {revision}.")
        if made.undone_by:
            raise ConflictError(f"Revision {revision} was undone by revision {made.undone_by}.")
        if made.action in (RESTORE, RECOVERY):
            raise ConflictError(
                f"Revision {revision} restored a backup. To take it back, restore another."
            )
        back = _reversed(connection, revision, history.MODEL)
        _refuse_changed_models(connection, revision, back)
        store.refuse_large_sets(connection, back)
        notes = {kind: _reversed(connection, revision, kind) for kind in store.NOTE_KINDS}
        _refuse_changed_notes(connection, revision, notes)
        if not notes[store.FORMER_NAME]:
            _refuse_former_names(connection, revision, back)
        done = list(back)

        def meanwhile(number: int) -> None:
            done.extend(database.dependents.take_back(connection, revision, number))
            for kind, changed in notes.items():
                history.record(connection, number, kind, changed)

        cause = Cause(actor, "undo", f"Undo revision {revision}")
        number = store.save(connection, back, cause, meanwhile)
        if not done and not any(notes.values()):
            raise ConflictError(f"Revision {revision} changed nothing that can be undone.")
        connection.execute(
            update(revisions).where(revisions.c.number == revision).values(undone_by=number)
        )
    removed = sum(change.new is None for change in done)
    return {"revision": number, "restored": len(done) - removed, "removed": removed}


def _reversed(connection: Connection, revision: int, kind: str) -> list[Change]:
    made = select(changes).where(changes.c.revision == revision, changes.c.kind == kind)
    done = map(history.change_of, connection.execute(made))
    return [Change(id_, new, old) for id_, old, new in done]


def _refuse_changed_models(connection: Connection, revision: int, back: list[Change]) -> None:
    current = store.load(connection, (change.id for change in back))
    names = {(new["maker"], new["model"]): id_ for id_, _, new in back if new}
    taken = store.ids_by_name(connection, names)
    blocking = [name for name, id_ in taken.items() if id_ != names[name]]
    for id_, old, new in back:
        if current.get(id_) != old and (record := old or new):
            blocking.append((record["maker"], record["model"]))
    if blocking:
        named = ", ".join(" ".join(name) for name in blocking[:_MOST_NAMED])
        raise ConflictError(
            f"{len(blocking)} of its models changed after revision {revision}: {named}. "
            "Undo those changes first."
        )


def _refuse_former_names(connection: Connection, revision: int, back: list[Change]) -> None:
    """A removed model must not bring back a name that has been given up since."""
    names = FormerNames.load(connection)
    for maker, series in {
        (new["maker"], new.get("series")) for _, old, new in back if new and not old
    }:
        was, now = maker, names.maker(maker)
        if was == now and series:
            was, now = series, names.series_today(connection, maker, series)
        if was != now:
            raise ConflictError(
                f"{quoted(was)} has become {quoted(now)} since revision {revision}. "
                "Undo that first, or import the model again."
            )


def _refuse_changed_notes(
    connection: Connection, revision: int, notes: dict[str, list[Change]]
) -> None:
    for kind, back in notes.items():
        current = store.notes(connection, kind) if back else {}
        if any(current.get(change.id) != change.old for change in back):
            later = "renaming or merge" if kind == store.FORMER_NAME else "update"
            raise ConflictError(f"A later {later} builds on revision {revision}. Undo that first.")
