"""The comments on the cells of an XLSX or ODS workbook."""

import posixpath
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from zipfile import ZipFile

from lxml import etree

from catalog.files import limits
from catalog.files.formats.archives import damage_refused, open_archive, read_part
from catalog.files.formats.isolation import isolated

_CELL_NAME = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Comment(NamedTuple):
    """`row` and `column` count from 1."""

    sheet: str
    row: int
    column: int
    text: str


def read_comments(data: bytes | str, budget: limits.Budget = limits.USUAL) -> list[Comment]:
    """Any other kind of file has none."""
    if not isinstance(data, bytes) or not data.startswith(b"PK\x03\x04"):
        return []
    with damage_refused(), open_archive(data, budget) as archive:
        names = archive.namelist()
        if "content.xml" in names:
            has_any = b":annotation" in read_part(archive, "content.xml")
        else:
            has_any = any(b"/comments" in read_part(archive, it) for it in names if ".rels" in it)
    # A parsed part takes many times its size in memory.
    return isolated(budget, _read, data, budget) if has_any else []


def _read(data: bytes, budget: limits.Budget) -> list[Comment]:
    with damage_refused(), open_archive(data, budget) as archive:
        return list(_of_ods(archive) if "content.xml" in archive.namelist() else _of_xlsx(archive))


def _parsed(archive: ZipFile, name: str) -> Any:
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    return etree.fromstring(read_part(archive, name), parser)


def _related(archive: ZipFile, part: str, kind: str) -> dict[str, str]:
    """The parts of one kind that this one refers to, by id."""
    folder, name = posixpath.split(part)
    names = set(archive.namelist())
    if (relations := posixpath.join(folder, "_rels", f"{name}.rels")) not in names:
        return {}
    targets = {
        it.get("Id"): posixpath.normpath(posixpath.join(folder, it.get("Target", ""))).lstrip("/")
        for it in _parsed(archive, relations).iter("{*}Relationship")
        if it.get("Type", "").endswith(f"/{kind}")
    }
    return {id_: target for id_, target in targets.items() if target in names}


def _of_xlsx(archive: ZipFile) -> Iterator[Comment]:
    """Excel keeps a plain copy of each threaded comment here too."""
    workbook = next(it for it in archive.namelist() if it.lower().endswith("workbook.xml"))
    sheets = _related(archive, workbook, "worksheet")
    for sheet in _parsed(archive, workbook).iter("{*}sheet"):
        id_ = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        for part in _related(archive, sheets[id_], "comments").values() if id_ in sheets else ():
            for comment in _parsed(archive, part).iter("{*}comment"):
                if cell := _CELL_NAME.match(comment.get("ref", "")):
                    column = sum((ord(it) - 64) * 26**at for at, it in enumerate(cell[1][::-1]))
                    text = "".join(it.text or "" for it in comment.iter("{*}t"))
                    yield Comment(sheet.get("name", ""), int(cell[2]), column, text)


def _of_ods(archive: ZipFile) -> Iterator[Comment]:
    sheet, top = "", 1
    tags = (f"{_TABLE}table", f"{_TABLE}table-row")
    with archive.open("content.xml") as part:
        for event, it in etree.iterparse(part, ("start", "end"), tag=tags, resolve_entities=False):
            if it.tag == tags[0]:
                sheet, top = it.get(f"{_TABLE}name", "Sheet"), 1
            elif event == "end":
                column = 1
                for cell in it.iterchildren("{*}table-cell", "{*}covered-table-cell"):
                    if paragraphs := cell.findall("{*}annotation//{*}p"):
                        text = "\n".join("".join(line.itertext()) for line in paragraphs)
                        yield Comment(sheet, top, column, text)
                    column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                top += int(it.get(f"{_TABLE}number-rows-repeated", 1))
                it.clear()
