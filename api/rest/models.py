"""Reading and editing models."""

from typing import Any

from flask import Response

from api.access import actor
from api.context import database
from api.etags import IF_MATCH, seen, tagged
from api.operations import API, Page, Routes, created, page_of
from catalog.models import editing, history, search
from catalog.models.demo import MAKER, SOURCE
from catalog.models.documents import ModelBody, ModelDocument
from catalog.models.replacements import Replacement, find_replacements
from catalog.storage.paging import Paging

routes = Routes("models", __name__)

MODEL = f"{API}/models/<id:model_id>"
_EDIT: dict[str, Any] = {
    "answer": ModelDocument,
    "headers": IF_MATCH,
}
_NEW_MODEL = {
    "maker": MAKER,
    "series": "X",
    "model": "DEMO-X-12",
    "ratings": {
        "brake": {
            "family": "spring_applied",
            "static_torque": "12 lb-ft",
            "dynamic_torque_curve": [{"speed": "1800 rpm", "dynamic_torque": "9 lb-ft"}],
            "source": SOURCE,
        }
    },
}


class ReplacementPage(Page[Replacement]):
    """Trade-offs match every capacity, but are heavier to turn, slower or of another voltage."""

    trade_offs: list[Replacement]


@routes.operation("GET", f"{API}/models", "open")
def list_models(query: search.Search) -> Page[ModelDocument]:
    """Search the catalog.

    `min_` or `max_` before a rating's name gives a range, in any unit.
    """
    with database().reading() as connection:
        return page_of(*search.find_models(connection, query), query)


@routes.operation("GET", MODEL, "open", answer=ModelDocument)
def read_model(model_id: int) -> Response:
    """Read a model, retired or not."""
    with database().reading() as connection:
        return tagged(search.get_model(connection, model_id))


@routes.operation(
    "POST",
    f"{API}/models",
    "editor",
    status=201,
    answer=ModelDocument,
    examples={"Fictional": _NEW_MODEL},
)
def create_model(body: ModelBody) -> Response:
    """Add a model."""
    model = editing.create_model(database(), body, actor())
    return created(tagged(model), ".read_model", model_id=model["id"])


@routes.operation("PATCH", MODEL, "editor", **_EDIT)
def change_model(model_id: int, body: ModelBody) -> Response:
    """Change some of a model, keeping the rest."""
    return tagged(editing.change_model(database(), model_id, body, seen(), actor()))


@routes.operation("PUT", MODEL, "editor", **_EDIT)
def replace_model(model_id: int, body: ModelBody) -> Response:
    """Replace a model. Ratings that are left out are cleared."""
    return tagged(editing.change_model(database(), model_id, body, seen(), actor(), replace=True))


@routes.operation("DELETE", MODEL, "editor", **_EDIT)
def retire_model(model_id: int) -> Response:
    """Retire a model. It leaves selections, and stays readable."""
    return tagged(editing.retire_model(database(), model_id, seen(), actor()))


@routes.operation("GET", f"{MODEL}/history", "open")
def read_history(model_id: int, query: Paging) -> Page[history.ModelRevision]:
    """Who changed a model and when, with old and new values. Newest first."""
    with database().reading() as connection:
        return page_of(*history.model_history(connection, model_id, query), query)


@routes.operation("GET", f"{MODEL}/replacements", "open")
def list_replacements(model_id: int, query: Paging) -> ReplacementPage:
    """Models of any maker that are at least as good."""
    items, total, trade_offs = find_replacements(database(), model_id, query)
    return {**page_of(items, total, query), "trade_offs": trade_offs}
