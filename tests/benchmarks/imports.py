"""An import against a bare insert of the same rows, and the first selection after an edit."""

import sqlite3
from contextlib import closing

from catalog.database import Database
from catalog.datasheets.reader import read_ratings
from catalog.models.importer import import_rows
from catalog.tables import metadata
from tests.benchmarks import edits, generated
from tests.benchmarks.measuring import SIZES, catalog_rows, report_ratio, seconds

_REPEATS = 5


def run(catalogs):
    times = {}
    for size in SIZES[1:]:
        data = generated.as_csv(catalog_rows(size))
        runs = [_import_and_insert(catalogs.folder, data) for _ in range(_REPEATS)]
        times[size] = [min(column) for column in zip(*runs, strict=True)]
    report_ratio("Import / bare bulk insert, 100000 rows", *times[100_000], at_most=3)
    report_ratio("Import, 100000 / 10000 rows", times[100_000][0], times[10_000][0], at_most=12)
    edits.run(catalogs)


def _import_and_insert(folder, data):
    """The import is timed from a CSV file's bytes to the commit."""
    paths = folder / "imported.sqlite3", folder / "inserted.sqlite3"
    imported, inserted = (Database.open(f"sqlite:///{path}", with_builtin=False) for path in paths)
    importing = seconds(lambda: import_rows(imported, read_ratings(data), "bench", ""))
    imported.close()
    inserted.close()
    with closing(sqlite3.connect(paths[0])) as source, closing(sqlite3.connect(paths[1])) as target:
        target.execute("PRAGMA foreign_keys = 1")
        inserting = seconds(_insert, target, list(_stored_rows(source)))
    for path in paths:
        path.unlink()
    return importing, inserting


def _stored_rows(source):
    """For each table that the import filled, its statement and rows, without empty columns."""
    for table in metadata.sorted_tables:
        columns = table.c.keys()
        counts = ", ".join(f'count("{name}")' for name in columns)
        filled = source.execute(f"SELECT {counts} FROM {table.name}").fetchone()
        names = [f'"{name}"' for name, count in zip(columns, filled, strict=True) if count]
        if names and not table.name.endswith("_state"):
            places = ", ".join("?" * len(names))
            statement = f"INSERT INTO {table.name} ({', '.join(names)}) VALUES ({places})"
            yield (
                statement,
                source.execute(f"SELECT {', '.join(names)} FROM {table.name}").fetchall(),
            )


def _insert(target, tables):
    with target:
        for statement, rows in tables:
            target.executemany(statement, rows)
