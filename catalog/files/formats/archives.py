"""The ZIP archive of an XLSX or ODS workbook, unpacked no further than it says."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from catalog.files import limits
from catalog.files.cells import bad_file
from selector.errors import InputError

_MOST_PARTS = 10_000


@contextmanager
def damage_refused() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    # Damage shows as any of a dozen errors, and a panic in calamine is not even an Exception.
    except BaseException as error:
        raise bad_file("The workbook is damaged. Save it again as XLSX, or as CSV.") from error


def open_archive(data: bytes, budget: limits.Budget) -> zipfile.ZipFile:
    if data.count(b"PK\x01\x02") > _MOST_PARTS:
        raise limits.too_large(f"{_MOST_PARTS} parts")
    archive = zipfile.ZipFile(io.BytesIO(data))
    entries = archive.infolist()
    budget.check_unpacked(sum(entry.file_size for entry in entries))
    # No spreadsheet uses the other methods, which unpack without a bound.
    if any(it.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for it in entries):
        raise zipfile.BadZipFile("Unknown compression.")
    return archive


def read_part(archive: zipfile.ZipFile, name: str) -> bytes:
    """`ZipFile.read` unpacks all of a part that understates its size, and only then cuts it."""
    with archive.open(name) as part:
        return part.read(archive.getinfo(name).file_size + 1)
