"""Saving selections, and checking them again."""

from itertools import islice

from flask import Response
from pydantic import Field, model_validator

from api.access import actor
from api.context import database
from api.examples import APPLICATIONS
from api.operations import API, Page, Routes, created, json_body, json_response, page_of
from catalog import selections
from catalog.selecting import current_catalog
from catalog.storage.paging import Paging
from selector import engine
from selector.quantities.fields import Name, Request
from selector.request.application import MOST_RESULTS, Application

routes = Routes("saved_selections", __name__)

SELECTIONS = f"{API}/selections"


class SelectionToSave(Request):
    """The application's own keys may also stand beside `name`, in place of `application`."""

    application: Application
    name: Name | None = None
    choice: int | None = Field(
        None, ge=1, le=MOST_RESULTS, strict=True, description="The chosen rank; by default 1."
    )

    @model_validator(mode="before")
    @classmethod
    def nested(cls, body: object) -> object:
        if not isinstance(body, dict) or "application" in body or "function" not in body:
            return body
        own = {key: value for key, value in body.items() if key in cls.model_fields}
        return own | {"application": {key: body[key] for key in body if key not in own}}


_EXAMPLES = {
    title: {"name": title, "application": body} for title, body in islice(APPLICATIONS.items(), 2)
}


@routes.operation(
    "POST", SELECTIONS, "editor", status=201, answer=selections.SavedSelection, examples=_EXAMPLES
)
def save_selection(body: SelectionToSave) -> Response:
    """Select, and keep the request, the answer and the catalog revision for good."""
    with current_catalog(database(), with_prices=True) as catalog:
        answer = engine.select(body.application, *catalog)
    typed = SelectionToSave.nested(json_body())["application"]  # type: ignore[operator]
    saved = selections.save_selection(database(), typed, answer, actor(), body.name, body.choice)
    return created(json_response(saved), ".read_selection", selection_id=saved["id"])


@routes.operation("GET", SELECTIONS, "viewer")
def list_selections(query: Paging) -> Page[selections.SavedSummary]:
    """Saved selections, newest first."""
    with database().reading() as connection:
        return page_of(*selections.list_selections(connection, query), query)


@routes.operation("GET", f"{SELECTIONS}/recheck", "viewer")
def recheck_selections(query: Paging) -> Page[selections.Lapse]:
    """The saved choices that stand worse on today's catalog, and why."""
    with database().reading() as connection:
        lapses = list(selections.recheck(connection))
    return page_of(lapses[query.offset : query.offset + query.limit], len(lapses), query)


@routes.operation("GET", f"{SELECTIONS}/<id:selection_id>", "viewer")
def read_selection(selection_id: int) -> selections.SavedSelection:
    """A saved selection, exactly as it was answered."""
    with database().reading() as connection:
        return selections.get_selection(connection, selection_id)
