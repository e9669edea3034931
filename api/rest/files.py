"""Importing and exporting ratings, and taking an import back."""

from typing import Any

from flask import Response
from pydantic import Field

from api.access import actor
from api.context import database
from api.documents import read_json
from api.operations import API, MEDIA_TYPES, Page, Routes, download, page_of
from api.uploads import LARGEST_UPLOAD, UPLOAD_FIELDS, form_options, upload
from catalog.datasheets.reader import read_ratings
from catalog.datasheets.writer import template
from catalog.files.options import ImportOptions
from catalog.models import history
from catalog.models.exporter import FILE_FORMATS, FileFormat, export_catalog
from catalog.models.importer import ImportReport, import_rows
from catalog.models.undo import UndoReport, undo
from catalog.storage.paging import Paging
from selector.quantities.fields import Request, read

routes = Routes("import_and_export", __name__)

_DEFAULTS = ("maker", "series", "role", "family", "source")
_FORM = UPLOAD_FIELDS | {
    name: {"type": "string", "description": description}
    for name, description in {
        "mapping": 'JSON, such as {"Torque": "static_torque [lbf*ft]", "Colour": "ignore"}.',
        "defaults": 'JSON, such as {"role": "brake", "family": "spring_applied"}.',
        "decimal": "The decimal mark, a point or a comma, where the file does not settle it.",
        "encoding": "Where the file does not settle it.",
        "sheet": "Read only this sheet.",
        **{name: f"The default {name}." for name in _DEFAULTS},
    }.items()
}


class DryRun(Request):
    dry_run: bool = Field(False, description="Report what would change, and change nothing.")


def _options() -> ImportOptions:
    given: dict[str, Any] = dict(form_options(_FORM))
    for name in given.keys() & {"mapping", "defaults"}:
        given[name] = read_json(given[name], name)
    defaults = {name: given.pop(name) for name in _DEFAULTS if name in given}
    if isinstance(given.setdefault("defaults", {}), dict):
        given["defaults"] |= defaults
    return read(ImportOptions, given)


@routes.operation("POST", f"{API}/imports", "editor", form=_FORM, largest_body=LARGEST_UPLOAD)
def import_ratings(query: DryRun) -> ImportReport:
    """Import a maker's table: CSV, TSV, XLSX, JSON or pasted text.

    All or nothing. Columns that the file lacks keep their stored values.
    """
    data, name = upload()
    rows = read_ratings(data, name, _options())
    return import_rows(database(), rows, actor(), name or "Pasted table", query.dry_run)


@routes.operation("GET", f"{API}/imports", "viewer")
def list_imports(query: Paging) -> Page[history.Revision]:
    """Past imports, newest first."""
    with database().reading() as connection:
        return page_of(*history.list_revisions(connection, query, "import"), query)


@routes.operation("POST", f"{API}/imports/<id:revision>/undo", "editor")
def undo_import(revision: int) -> UndoReport:
    """Take back a whole import, or any other revision of the models.

    Refused with 409 where one of its models has changed since.
    """
    return undo(database(), revision, actor())


@routes.operation(
    "GET",
    f"{API}/exports/catalog.<any({', '.join(FILE_FORMATS)}):extension>",
    "open",
    media=[MEDIA_TYPES[extension] for extension in FILE_FORMATS],
)
def export_ratings(extension: FileFormat) -> Response:
    """The whole catalog, as a file that imports back unchanged."""
    return download(export_catalog(database(), extension), f"catalog.{extension}")


@routes.operation("GET", f"{API}/exports/template.xlsx", "open", media=[MEDIA_TYPES["xlsx"]])
def download_template() -> Response:
    """An empty workbook to fill with ratings."""
    return download(template(), "template.xlsx")
