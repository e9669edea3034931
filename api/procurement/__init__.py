"""The ways in for purchasing: REST, the buyers' protocols, and pages."""

from flask import Flask

from api.procurement.pages import buyers as buyer_pages
from api.procurement.pages import (
    cart,
    line_sheets,
    offers,
    price_lists,
    rates,
    suppliers,
    template_globals,
)
from api.procurement.pages import requisitions as requisition_pages
from api.procurement.punchout import cxml, oci, visiting
from api.procurement.rest import buyers, prices, requisitions, synchronisation


def install(app: Flask) -> None:
    rest = (prices, requisitions, buyers, synchronisation)
    pages = (
        offers,
        suppliers,
        rates,
        price_lists,
        requisition_pages,
        buyer_pages,
        cart,
        line_sheets,
    )
    for part in (*rest, cxml, oci, visiting, *pages):
        app.register_blueprint(part.routes)
    template_globals.install(app)
    app.wsgi_app = visiting.with_visits(app.wsgi_app, app.extensions["database"])  # type: ignore[method-assign, assignment]
