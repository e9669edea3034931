"""The calculation sheets of saved selections, as operations of the API."""

from flask import Response

from api.context import database
from api.operations import API, MEDIA_TYPES, Routes
from api.web.pages import page
from api.web.sheet.content import Sheet, saved_sheet
from api.web.sheet.pdf import pdf_download
from catalog.selections import get_selection

routes = Routes("calculation_sheets", __name__)

_SHEET = f"{API}/selections/<id:selection_id>/sheet"


def _sheet(selection_id: int) -> Sheet:
    with database().reading() as connection:
        return saved_sheet(get_selection(connection, selection_id))


@routes.operation("GET", _SHEET, "viewer", media=["text/html"])
def read_sheet(selection_id: int) -> Response:
    """A saved selection's calculation sheet, as a page to print.

    It is made from the stored request and answer alone. Add `?units=us` for US units.
    """
    return page("sheet", sheet=_sheet(selection_id), selection_id=selection_id)


@routes.operation("GET", f"{_SHEET}.pdf", "viewer", media=[MEDIA_TYPES["pdf"]])
def read_sheet_pdf(selection_id: int) -> Response:
    """A saved selection's calculation sheet, as a PDF.

    Answers 501 where the `pdf` extra is not installed. Add `?units=us` for US units.
    """
    return pdf_download(_sheet(selection_id))
