"""The web pages: thin views over the same functions as the API, drawn on the server."""

from flask import Flask

from api import answers
from api.web import candidates, load_cases, pages, supposing, wording
from api.web.plots.candidate import plots_of
from api.web.views import (
    analyses,
    calculation_sheets,
    catalog,
    editing,
    imports,
    plant,
    saved,
    selecting,
    signing_in,
    supposed,
    tokens,
)
from selector.products.ratings import RATINGS

_VIEWS = (
    selecting,
    plant,
    analyses,
    catalog,
    editing,
    imports,
    saved,
    calculation_sheets,
    signing_in,
    supposed,
    tokens,
)


def install(app: Flask) -> None:
    pages.install(app)
    app.jinja_env.globals.update(
        RATINGS=RATINGS,
        answers=answers,
        candidates=candidates,
        load_cases=load_cases,
        plots_of=plots_of,
        supposing=supposing,
    )
    app.jinja_env.filters.update(
        cost_pairs=candidates.cost_pairs,
        result_cell=candidates.cell,
        said=wording.said,
        subscripted=wording.subscripted,
    )
    for view in _VIEWS:
        app.register_blueprint(view.routes)
