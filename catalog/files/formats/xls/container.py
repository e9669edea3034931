"""The compound file that holds an XLS workbook: a small file system, with chains of sectors."""

import struct
from collections.abc import Iterator

import numpy as np

from catalog.files.cells import bad_file
from catalog.files.formats.workbooks import LOCKED

_LAST_SECTOR = 0xFFFFFFFA
_SMALL_SECTOR_BYTES = 64


def workbook_stream(data: bytes) -> bytes:
    [power] = struct.unpack_from("<H", data, 30)
    directory, _, least_large, small_table, _, more_tables, _ = struct.unpack_from("<7I", data, 48)
    size = {9: 512, 12: 4096}[power]
    sectors = data[size:]
    table_sectors = _numbers(data[76:512])
    for _ in range(len(sectors) // size):
        if more_tables >= _LAST_SECTOR or len(table_sectors) * size > len(data):
            break
        *listed, more_tables = _numbers(sectors[more_tables * size : (more_tables + 1) * size])
        table_sectors += listed
    table = _numbers(b"".join(sectors[at * size : (at + 1) * size] for at in table_sectors))
    entries = dict(_entries(_chain(sectors, size, table, directory))[::-1])
    if "encryptedpackage" in entries:
        raise bad_file(LOCKED)
    if (found := entries.get("workbook") or entries.get("book")) is None:
        raise bad_file("This Office file is not a workbook. Copy its table, or save it as a PDF.")
    start, length = found
    if length < least_large:
        small = _numbers(_chain(sectors, size, table, small_table))
        sectors = _chain(sectors, size, table, entries["root entry"][0])
        size, table = _SMALL_SECTOR_BYTES, small
    stream = _chain(sectors, size, table, start)
    if len(stream) < length:
        raise ValueError("The stream is cut short.")
    return stream[:length]


def _numbers(data: bytes) -> list[int]:
    numbers: list[int] = np.frombuffer(data, "<u4").tolist()
    return numbers


def _chain(sectors: bytes, size: int, table: list[int], start: int) -> bytes:
    def parts(at: int) -> Iterator[bytes]:
        for _ in range(len(sectors) // size + 2):
            if at >= _LAST_SECTOR:
                return
            yield sectors[at * size : (at + 1) * size]
            at = table[at]
        raise ValueError("The chain runs in a circle.")

    return b"".join(parts(start))


def _entries(directory: bytes) -> list[tuple[str, tuple[int, int]]]:
    """Each stream's name, with its first sector and its length."""
    return [
        (name.decode("utf-16-le", "replace").partition("\0")[0].lower(), (start, length))
        for name, start, length in struct.iter_unpack("<64s52xII4x", directory)
    ]
