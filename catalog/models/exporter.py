"""The whole catalog as a file, retired models included."""

import io
from collections.abc import Iterator
from typing import IO, Literal, get_args

from catalog.datasheets.writer import write_export
from catalog.models import store
from catalog.records import ModelRecord
from catalog.storage.bulk import in_lots
from catalog.storage.transactions import Storage

FileFormat = Literal["csv", "xlsx", "json"]
FILE_FORMATS: tuple[FileFormat, ...] = get_args(FileFormat)

_MODELS_AT_ONCE = 2000


def export_catalog(database: Storage, file_format: FileFormat) -> bytes:
    file = io.BytesIO()
    write_catalog(database, file_format, file)
    return file.getvalue()


def write_catalog(database: Storage, file_format: FileFormat, file: IO[bytes]) -> None:
    """From one snapshot, with only a few models in memory at a time."""
    with database.reading() as connection:
        ids = store.all_ids(connection)

        def records() -> Iterator[ModelRecord]:
            for lot in in_lots(ids, _MODELS_AT_ONCE):
                yield from store.load(connection, lot).values()

        write_export(records, file_format, file)
