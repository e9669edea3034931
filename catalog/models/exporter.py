"""The whole catalog as a file, retired models included."""

from typing import Literal, get_args

from catalog.datasheets.writer import export
from catalog.models import store
from catalog.storage.transactions import Storage
from selector.collector import collector_paused

FileFormat = Literal["csv", "xlsx", "json"]
FILE_FORMATS: tuple[FileFormat, ...] = get_args(FileFormat)


@collector_paused()
def export_catalog(database: Storage, file_format: FileFormat) -> bytes:
    with database.reading() as connection:
        records = store.load(connection, store.all_ids(connection))
    return export(records.values(), file_format)
