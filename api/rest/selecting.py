"""Selecting, for one application or a plant's."""

from flask import Response

from api.access import only_supplier, sees_prices
from api.batches import LARGEST_BATCH, Batch, BatchAnswer, answer_in_pieces, parse_batch
from api.context import database
from api.examples import APPLICATIONS
from api.operations import API, XLSX, Routes, download, spooled
from api.uploads import UPLOAD_FIELDS, form_options, upload
from catalog.files import limits
from catalog.plant import PlantOptions, run_plant
from catalog.plant.workbook import plant_template, plant_workbook
from catalog.selecting import current_catalog
from selector import engine
from selector.quantities.fields import read
from selector.report.answer import Selection
from selector.request.application import Application

routes = Routes("selecting", __name__)

_PLANT_FORM = UPLOAD_FIELDS | {
    name: {"type": "string", "description": field.description}
    for name, field in PlantOptions.model_fields.items()
}


@routes.operation("POST", f"{API}/select", "open", examples=APPLICATIONS)
def select(body: Application) -> Selection:
    """Rank the catalog's models for an application.

    Stores nothing. Prices are in the answer only for a caller with a token.
    """
    with current_catalog(database(), sees_prices(), only_supplier()) as catalog:
        return engine.select(body, *catalog)


@routes.operation(
    "POST",
    f"{API}/select/batch",
    "open",
    answer=BatchAnswer,
    examples={
        "A small plant": {
            "applications": list(APPLICATIONS.values()),
            "limit": 1,
            "consolidate": True,
        }
    },
    largest_body=LARGEST_BATCH,
    parse=parse_batch,
)
def select_batch(body: Batch) -> Response:
    """Rank models for each of up to 10 000 applications, on one catalog revision.

    A `limit` of 1 gives just each choice and nearest miss, and is several times faster.
    """
    with spooled() as (file, response):
        for piece in answer_in_pieces(database(), body, sees_prices(), only_supplier()):
            file.write(piece)
    return response


@routes.operation(
    "POST",
    f"{API}/select/plant",
    "open",
    form=_PLANT_FORM,
    media=[XLSX],
    largest_body=limits.SMALL.file_bytes + limits.MEGABYTE,
)
def select_plant() -> Response:
    """Select for a CSV or XLSX table with one application a row, and get a workbook back."""
    options = read(PlantOptions, form_options(_PLANT_FORM))
    plant = run_plant(
        database(),
        *upload(),
        options,
        sees_prices(),
        answers_kept=0,
        budget=limits.SMALL,
        supplier_id=only_supplier(),
    )
    return download(plant_workbook(plant), "plant-results.xlsx")


@routes.operation("GET", f"{API}/exports/plant-template.xlsx", "open", media=[XLSX])
def download_plant_template() -> Response:
    """A workbook to fill with a plant's applications."""
    return download(plant_template(), "plant.xlsx")
