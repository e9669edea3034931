"""The built-in catalog: makers' published ratings, in the CSV files beside this one."""

from importlib.resources import files

from sqlalchemy import select

from catalog.datasheets.reader import read_ratings
from catalog.models.history import Cause
from catalog.models.importer import import_within
from catalog.records import FileRows
from catalog.storage.transactions import Storage
from catalog.tables.history import catalog_state


def builtin_rows() -> FileRows:
    tables = sorted(files(__name__).iterdir(), key=lambda file: file.name)
    read = [read_ratings(t.read_bytes(), t.name) for t in tables if t.name.endswith(".csv")]
    return FileRows([row for rows in read for row in rows.rows])


def load_builtin(database: Storage) -> None:
    """Load them as the first revision, unless another process has got there first."""
    rows = builtin_rows()
    with database.writing() as connection:
        if connection.scalar(select(catalog_state.c.revision)) == 0:
            import_within(connection, rows, Cause("Clutchwright", "import", "Built-in ratings"))
