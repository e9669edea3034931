"""The page of a list that the address asks for."""

from flask import request

from catalog.storage.paging import Paging
from selector.quantities.fields import read

ROWS_A_PAGE = 50


def asked_page() -> Paging:
    return read(Paging, {"limit": ROWS_A_PAGE, "offset": request.args.get("offset", 0)})
