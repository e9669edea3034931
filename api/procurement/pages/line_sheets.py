"""The calculation sheet of a cart's line. Its key opens it, also after the visit."""

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import allow
from api.context import database
from api.procurement.pages.forms import page
from api.web.pages import moment
from api.web.sheet.content import Sheet, calculation_sheet
from api.web.sheet.pdf import pdf_download
from catalog.procurement.punchout.sizings import get_sizing

routes = Blueprint("web_line_sheets", __name__, url_prefix="/punchout")


def _sheet() -> Sheet:
    with database().reading() as connection:
        sizing = get_sizing(connection, request.args.get("key", ""))
    origin = [("Put in a cart", moment(sizing.created_at))]
    return calculation_sheet(sizing.request, sizing.answer, sizing.candidate, [], origin)


@routes.get("/sheet")
@allow("public")
def sheet() -> Response:
    return page("line_sheet", sheet=_sheet())


@routes.get("/sheet.pdf")
@allow("public")
def sheet_pdf() -> Response:
    return pdf_download(_sheet())
