"""The built-in catalog: makers' published ratings, in the CSV files beside this one."""

from hashlib import sha256
from importlib.resources import files

from sqlalchemy import Connection, select

from catalog.datasheets.reader import read_ratings
from catalog.models import history, store
from catalog.models.history import Cause, Change
from catalog.models.importer import import_within
from catalog.records import FileRow, FileRows
from catalog.storage.transactions import Storage
from catalog.tables.history import catalog_state

FIRST_LOAD = Cause("Clutchwright", "import", "Built-in ratings")

# Release 0.1.0 had so many rows from the top of these files. They keep their ids, 1 to 58.
_FIRST_ROWS = {
    "inertia-dynamics.csv": 5,
    "intorq.csv": 9,
    "miki-pulley.csv": 11,
    "siemens.csv": 6,
    "sinfonia.csv": 11,
    "stearns.csv": 16,
}


def _tables() -> dict[str, bytes]:
    found = sorted(files(__name__).iterdir(), key=lambda file: file.name)
    return {file.name: file.read_bytes() for file in found if file.name.endswith(".csv")}


def builtin_rows() -> FileRows:
    first: list[FileRow] = []
    later: list[FileRow] = []
    for name, data in _tables().items():
        rows, count = read_ratings(data, name).rows, _FIRST_ROWS.get(name, 0)
        first += rows[:count]
        later += rows[count:]
    return FileRows(first + later)


def new_edition(connection: Connection) -> list[Change]:
    """The note that the database has had these very files, or nothing if it has that note."""
    lines = (line for data in _tables().values() for line in data.splitlines())
    edition = {"digest": sha256(b"\n".join(lines)).hexdigest()}
    if edition in store.notes(connection, store.BUILTIN_EDITION).values():
        return []
    return [Change(history.next_id(connection, store.BUILTIN_EDITION), None, edition)]


def update_is_waiting(database: Storage) -> bool:
    """Whether this release has built-in ratings that the database has not had. It is quick."""
    with database.reading() as connection:
        return bool(new_edition(connection))


def load_builtin(database: Storage) -> None:
    """Load them as the first revision, unless another process has got there first."""
    rows = builtin_rows()
    with database.writing() as connection:
        if connection.scalar(select(catalog_state.c.revision)) == 0:
            revision = import_within(connection, rows, FIRST_LOAD)["revision"]
            assert revision
            history.record(connection, revision, store.BUILTIN_EDITION, new_edition(connection))
