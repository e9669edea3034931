"""Importing and exporting ratings, and taking an import back."""

from typing import Any, Literal

from flask import Response
from pydantic import Field

from api.access import actor
from api.context import database
from api.documents import read_json
from api.operations import API, MEDIA_TYPES, Page, Routes, download, page_of, spooled
from api.uploads import LARGEST_UPLOAD, UPLOAD_FIELDS, form_options, upload
from catalog.datasheets.writer import template
from catalog.files.options import ImportOptions
from catalog.models import history
from catalog.models.exporter import FILE_FORMATS, FileFormat, write_catalog
from catalog.models.loading.file_import import ImportReport, read_import
from catalog.models.loading.remembered import Memory, RememberedColumn, forget
from catalog.models.undo import UndoReport, undo
from catalog.storage.paging import Paging
from selector.errors import Fault, InputError
from selector.quantities.fields import Name, Request, read

routes = Routes("import_and_export", __name__)

_DEFAULTS = ("maker", "series", "role", "family", "source")
_FORM = UPLOAD_FIELDS | {
    name: {"type": "string", "description": description}
    for name, description in {
        "mapping": 'JSON, such as {"Torque": "static_torque [lbf*ft]", "Colour": "ignore"}.',
        "defaults": 'JSON, such as {"role": "brake", "family": "spring_applied"}.',
        "decimal": "The decimal mark, a point or a comma, where the file does not settle it.",
        "encoding": "Where the file does not settle it.",
        "sheet": 'Read only this sheet, or this table of a document, such as "page 9, table 1".',
        "pages": "Read only these pages of a PDF, such as 9,13-17.",
        "model_pattern": "Makes model names from bare sizes, such as FX{size}-B.",
        "remember": "With false, no remembered mapping is used, and this one is not kept.",
        **{name: f"The default {name}." for name in _DEFAULTS},
    }.items()
}


class DryRun(Request):
    dry_run: bool = Field(False, description="Report what would change, and change nothing.")


class MakersColumns(Paging):
    maker: Name | None = Field(None, description="Only this maker's.")


def _options() -> tuple[ImportOptions, bool]:
    """With whether mappings are remembered."""
    given: dict[str, Any] = dict(form_options(_FORM))
    if (remember := given.pop("remember", "true").lower()) not in ("true", "false"):
        raise InputError(Fault("remember", "Write true or false."))
    for name in given.keys() & {"mapping", "defaults"}:
        given[name] = read_json(given[name], name)
    defaults = {name: given.pop(name) for name in _DEFAULTS if name in given}
    if isinstance(given.setdefault("defaults", {}), dict):
        given["defaults"] |= defaults
    return read(ImportOptions, given), remember == "true"


@routes.operation("POST", f"{API}/imports", "editor", form=_FORM, largest_body=LARGEST_UPLOAD)
def import_ratings(query: DryRun) -> ImportReport:
    """Import a maker's table: PDF, XLSX, XLS, ODS, CSV, TSV, HTML, JSON or pasted text.

    All or nothing. Columns that the file lacks keep their stored values.
    A mapping is remembered for the maker, and used in its later imports.
    """
    data, name = upload()
    return read_import(database(), data, name, *_options()).run(database(), actor(), query.dry_run)


class ImportsQuery(Paging):
    of: Literal["ratings", "prices", "all"] = "ratings"


_ACTIONS = {"ratings": ("import",), "prices": ("prices",), "all": ("import", "prices")}


@routes.operation("GET", f"{API}/imports", "viewer")
def list_imports(query: ImportsQuery) -> Page[history.Revision]:
    """Past imports of ratings, or of prices, newest first."""
    with database().reading() as connection:
        return page_of(*history.list_revisions(connection, query, _ACTIONS[query.of]), query)


@routes.operation("POST", f"{API}/imports/<id:revision>/undo", "editor")
def undo_import(revision: int) -> UndoReport:
    """Take back a whole import of ratings or of prices, or any other revision of the models.

    Refused with 409 where one of its models has changed since.
    """
    return undo(database(), revision, actor())


@routes.operation("GET", f"{API}/mappings", "viewer")
def list_mappings(query: MakersColumns) -> Page[RememberedColumn]:
    """The column meanings that are remembered from imports. A new mapping replaces one."""
    with database().reading() as connection:
        entries = Memory(connection).listed(query.maker)
    return page_of(entries[query.offset : query.offset + query.limit], len(entries), query)


@routes.operation("DELETE", f"{API}/mappings/<id:mapping_id>", "editor")
def forget_mapping(mapping_id: int) -> RememberedColumn:
    """Forget the meaning of one column. What was imported by it stays."""
    return forget(database(), mapping_id)


@routes.operation(
    "GET",
    f"{API}/exports/catalog.<any({', '.join(FILE_FORMATS)}):extension>",
    "open",
    media=[MEDIA_TYPES[extension] for extension in FILE_FORMATS],
)
def export_ratings(extension: FileFormat) -> Response:
    """The whole catalog, as a file that imports back unchanged."""
    with spooled(f"catalog.{extension}") as (file, response):
        write_catalog(database(), extension, file)
    return response


@routes.operation("GET", f"{API}/exports/template.xlsx", "open", media=[MEDIA_TYPES["xlsx"]])
def download_template() -> Response:
    """An empty workbook to fill with ratings."""
    return download(template(), "template.xlsx")
