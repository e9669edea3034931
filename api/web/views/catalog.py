"""Browsing the catalog, and a model's page."""

from dataclasses import replace

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import allow
from api.context import database
from api.web.forms import search as filters
from api.web.forms.model import CHOICES
from api.web.pages import may, page, without_blanks
from api.web.paging import asked_page
from api.web.plots.ratings import curve_plots
from catalog.builtin import update_is_waiting
from catalog.models import history, search, store
from catalog.models.documents import ModelDocument
from catalog.models.replacements import find_replacements
from catalog.storage.paging import Paging
from selector.errors import InputError, refuse
from selector.products.ratings import RATINGS, USUAL_ACTUATION
from selector.quantities.fields import read

routes = Blueprint("web_catalog", __name__)

_COLUMNS = ("static_torque", "dynamic_torque", "max_speed", "heat_dissipation", "total_work")
_MOST_COLUMNS = 9
_REPLACEMENTS_SHOWN = 8


@routes.get("/models")
@allow("open")
def browse() -> Response:
    if tidier := without_blanks():
        return tidier
    form, paging = filters.LAYOUT.fill(request.args), asked_page()
    given = filters.LAYOUT.request(form)
    models: list[ModelDocument] = []
    total = 0
    with database().reading() as connection:
        makers = {name: name for name in search.maker_names(connection)}
        try:
            refuse(form.faults)
            models, total = search.find_models(
                connection, read(search.Search, given | dict(paging))
            )
        except InputError as error:
            form = filters.LAYOUT.with_faults(form, error.faults)
    asked_for = [name.partition("_")[2] for name in given] + [given.get("sort", "").lstrip("-")]
    columns = [RATINGS[name] for name in dict.fromkeys((*_COLUMNS, *asked_for)) if name in RATINGS]
    return page(
        "catalog",
        form=form,
        is_update_waiting=may("admin") and update_is_waiting(database()),
        names=[replace(i, options=makers) if i.name == "maker" else i for i in filters.NAMES],
        ranges=filters.RANGES,
        columns=columns[-_MOST_COLUMNS:],
        models=models,
        total=total,
        paging=paging,
    )


@routes.get("/models/<id:model_id>")
@allow("open")
def model(model_id: int) -> Response:
    paging = asked_page()
    with database().reading() as connection:
        record, _ = store.load_one(connection, model_id)
        document = search.get_model(connection, model_id)
        revisions, total = history.model_history(connection, model_id, paging)
    return page(
        "model",
        model=document,
        choices=CHOICES,
        usual_actuation=USUAL_ACTUATION,
        roles={
            role: (values, list(curve_plots(values))) for role, values in record["ratings"].items()
        },
        replacements=find_replacements(
            database(), model_id, Paging(limit=_REPLACEMENTS_SHOWN, offset=0)
        ),
        revisions=revisions,
        total=total,
        paging=paging,
    )
