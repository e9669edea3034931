"""Selecting for a whole plant's table of applications."""

from base64 import b64encode
from collections import Counter

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import allow, only_supplier, sees_prices
from api.context import database
from api.operations import XLSX
from api.uploads import upload
from api.web.forms import reading
from api.web.forms.form import Form
from api.web.forms.reading import PLANT_LAYOUT, with_file_faults
from api.web.pages import page
from api.web.views.selecting import form_address
from catalog.files import limits
from catalog.plant import PlantOptions, run_plant
from catalog.plant.result_cells import questions
from catalog.plant.workbook import plant_workbook
from selector.errors import InputError, refuse
from selector.quantities.fields import read
from selector.report.sentences import scope

routes = Blueprint("web_plant", __name__)

_ROWS_SHOWN = 500


@routes.get("/plant")
@allow("open")
def form() -> Response:
    return page("plant", form=Form(), fields=reading)


@routes.post("/plant")
@allow("open", limits.SMALL.file_bytes + limits.MEGABYTE)
def run() -> Response:
    filled = PLANT_LAYOUT.fill(request.form)
    try:
        refuse(filled.faults)
        options = read(PlantOptions, PLANT_LAYOUT.request(filled))
        plant = run_plant(
            database(),
            *upload(),
            options,
            sees_prices(),
            answers_kept=_ROWS_SHOWN,
            budget=limits.SMALL,
            supplier_id=only_supplier(),
        )
    except InputError as error:
        return page(
            "plant", 422, form=with_file_faults(PLANT_LAYOUT, filled, error), fields=reading
        )
    merged = plant.consolidation
    return page(
        "plant",
        form=filled,
        fields=reading,
        plant=plant,
        counts=Counter(outcome.verdict for outcome in plant.outcomes),
        outcomes=plant.outcomes[:_ROWS_SHOWN],
        assigned={each["application"]: each for each in merged["assignments"]} if merged else {},
        form_address=form_address,
        questions=questions,
        scope=scope,
        # The workbook travels in the page: nothing is stored, and it is of this very answer.
        workbook=f"data:{XLSX};base64,{b64encode(plant_workbook(plant)).decode()}",
    )
