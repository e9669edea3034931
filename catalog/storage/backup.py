"""Backing up and restoring, neither of which destroys the only copy of anything."""

import shutil
from collections.abc import Callable
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import URL, Connection, Table, inspect, select
from sqlalchemy.schema import CreateSchema

from catalog.errors import DamagedDatabaseError, UnusableDatabaseError
from catalog.storage import schema
from catalog.storage.backup_files import backed_up_revision, new_file, opened_backup, write_backup
from catalog.storage.connections import URL_VARIABLE, data_folder, describe, sqlite_file, sqlite_url
from catalog.storage.continuity import Replaced, carry_over
from catalog.storage.copying import copy_tables
from catalog.storage.damage import refuse_damaged
from catalog.storage.sqlite import COMPANIONS, companion, create_private, read_only_engine
from catalog.storage.transactions import Storage
from catalog.tables import access, history, metadata, models, procurement
from catalog.tables.base import now
from selector.errors import Fault, InputError

# What a new installation fills by itself. A row in any other table is somebody's work.
_FILLED_BY_ITSELF = {
    *(table for table in vars(models).values() if isinstance(table, Table)),
    *(history.catalog_state, history.revisions, history.changes, procurement.price_state),
    *(access.sign_in_links, access.failed_sign_ins),
}

_Fill = Callable[[Connection, Replaced], None]


class Restored(NamedTuple):
    """`kept` is a backup of the replaced work, and `set_aside` is where damaged data now is."""

    kept: Path | None = None
    set_aside: Path | str | None = None
    may_revive_tokens: bool = False


def refuse_missing(url: URL) -> None:
    """A mistyped address must not become a new database, to be backed up over a good one."""
    path = sqlite_file(url)
    if path is None or path.is_file():
        with closing(Storage(url)) as storage, storage._closed_on_failure():
            with storage.reading() as connection:
                version = schema.version_of(connection)
            if version:
                return
    raise UnusableDatabaseError(
        f"There is no Clutchwright database at {describe(url)}. Check {URL_VARIABLE}."
    )


def back_up(database: Storage, path: Path, force: bool = False) -> None:
    """Write one snapshot to `path`, which appears whole or not at all. Serving may go on.

    Without `force` it replaces only a backup, and none that is ahead of the database.
    """
    _refuse_the_database_itself(database, path)
    if path.exists() and not path.is_file():
        raise InputError(Fault("file", f"{path} is not an ordinary file. Name another."))
    refuse_damaged(database)
    with database.reading() as connection:
        if not force and path.exists() and path.stat().st_size:
            _refuse_to_overwrite(connection, path)
        write_backup(connection, path.resolve())


def restore(database: Storage, path: Path) -> Path | None:
    """As `restore_and_report`, and gives the file that keeps the replaced work, if any."""
    return restore_and_report(database, path).kept


def restore_and_report(
    database: Storage, path: Path, actor: str = "Clutchwright", is_lost: bool = False
) -> Restored:
    """Replace everything with the backup, all or nothing. `database` may be empty or damaged.

    `is_lost` says that it stands in for a database that went on after the backup, and is gone.
    """
    _refuse_the_database_itself(database, path)
    with opened_backup(path) as source:
        summary = f"Back to revision {_revision(source)}, from a backup"

        def fill(target: Connection, replaced: Replaced) -> None:
            if is_lost:
                replaced.lose_history()
            copy_tables(source, target)
            carry_over(replaced, target, actor, summary)

        try:
            refuse_damaged(database)
            schema.upgrade(database.url)
            return _replace_sound(database, path, fill)
        except DamagedDatabaseError:
            file = sqlite_file(database.url)
            database.close()
            return _replace_damaged_file(file, fill) if file else _replace_tables(database, fill)


def _revision(connection: Connection) -> int:
    return int(connection.execute(select(history.catalog_state.c.revision)).scalar_one())


def _has_work(connection: Connection) -> bool:
    others = (table for table in metadata.sorted_tables if table not in _FILLED_BY_ITSELF)
    firsts = (connection.execute(select(table).limit(1)).first() for table in others)
    return _revision(connection) > 1 or any(row is not None for row in firsts)


def _refuse_the_database_itself(database: Storage, path: Path) -> None:
    if file := sqlite_file(database.url):
        own = [file, *(companion(file, suffix) for suffix in COMPANIONS)]
        if path.resolve() in own or (path.exists() and file.exists() and path.samefile(file)):
            raise InputError(Fault("file", f"{path} is the database itself. Name another file."))


def _refuse_to_overwrite(connection: Connection, path: Path) -> None:
    if (revision := backed_up_revision(path)) is None:
        reason = "exists and is no backup of Clutchwright"
    elif revision > (own := _revision(connection)):
        # Revisions never go back, so this is not the database that the file was made from.
        where = describe(connection.engine.url)
        reason = f"holds work up to revision {revision}, and the database {where} is at {own}"
    else:
        return
    raise InputError(Fault("file", f"{path} {reason}. Name another file, or add --force."))


def _replace_sound(database: Storage, path: Path, fill: _Fill) -> Restored:
    with database.writing(patient=True) as target:
        replaced, kept = Replaced(), None
        if _has_work(target):
            kept = _keep_work(target, path.parent)
            replaced.read(target)
        fill(target, replaced)
    return Restored(kept)


def _keep_work(connection: Connection, folder: Path) -> Path:
    """Beside the backup or, where that cannot be written, with the user's data."""
    with suppress(OSError):
        write_backup(connection, path := _unused_name(folder, "before-restore"))
        return path
    file = sqlite_file(connection.engine.url)
    folder = file.parent if file else data_folder()
    folder.mkdir(0o700, parents=True, exist_ok=True)
    write_backup(connection, path := _unused_name(folder, "before-restore"))
    return path


def _unused_name(folder: Path, start: str) -> Path:
    stem = f"{start}-{now():%Y%m%d-%H%M%S}"
    paths = (folder / f"{stem}{f'-{number}' if number else ''}.sqlite3" for number in count())
    return next(path for path in paths if not path.exists())


def _replace_damaged_file(file: Path, fill: _Fill) -> Restored:
    replaced = Replaced()
    aside = _unused_name(file.parent, f"{file.stem}-damaged")
    with new_file(file) as target:
        # With this, SQLite reads on in a file that is cut short, or whose schema is spoilt.
        with read_only_engine(file, "writable_schema = ON").connect() as damaged:
            replaced.read(damaged, is_damaged=True)
        for suffix in ("", "-wal", "-journal"):
            if (part := companion(file, suffix)).exists():
                replaced.search_for_revocations(part)
                create_private(companion(aside, suffix))
                shutil.copyfile(part, companion(aside, suffix))
        fill(target, replaced)
    schema.upgrade(sqlite_url(file))
    return Restored(None, aside, access.tokens.name in replaced.unread)


def _replace_tables(database: Storage, fill: _Fill) -> Restored:
    """PostgreSQL's damaged tables move to a schema of their own."""
    replaced, aside = Replaced(), f"damaged_{now():%Y%m%d_%H%M%S}"
    with database.writing(patient=True) as target:
        replaced.read(target, is_damaged=True)
        target.execute(CreateSchema(aside))
        for name in inspect(target).get_table_names():
            if name in (*metadata.tables, schema.VERSION_TABLE):
                target.exec_driver_sql(f'ALTER TABLE "{name}" SET SCHEMA {aside}')
        schema.migrate(target)
        fill(target, replaced)
    return Restored(None, f"the schema {aside}", access.tokens.name in replaced.unread)
