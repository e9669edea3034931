"""Renaming, merging and deleting, and the update of the built-in ratings."""

from typing import Annotated

from pydantic import Field

from api.access import actor
from api.context import database
from api.etags import IF_MATCH, seen
from api.operations import API, Page, Routes, page_of
from api.rest.files import DryRun
from api.rest.models import MODEL
from catalog.builtin.update import UpdateReport, update_builtin
from catalog.models.upkeep import deleting, merging, names, renaming
from catalog.models.upkeep.merging import UpkeepReport
from catalog.storage.paging import Paging
from catalog.tables.base import LARGEST_ID
from selector.quantities.fields import Request

routes = Routes("upkeep", __name__)


class ModelMerging(Request):
    into: Annotated[int, Field(ge=1, le=LARGEST_ID, strict=True)] = Field(
        description="The id of the model that stays."
    )


@routes.operation("GET", f"{API}/makers", "open")
def list_makers(query: Paging) -> Page[names.Maker]:
    """The makers, with their series and former names."""
    with database().reading() as connection:
        found = names.list_makers(connection)
    return page_of(found[query.offset :][: query.limit], len(found), query)


@routes.operation("GET", f"{API}/duplicates", "viewer")
def list_duplicates(query: Paging) -> Page[names.Duplicates]:
    """Makers, and models of one maker, whose names differ only in spelling."""
    with database().reading() as connection:
        found = names.find_duplicates(connection)
    return page_of(found[query.offset :][: query.limit], len(found), query)


@routes.operation("POST", f"{API}/makers/rename", "editor")
def rename_maker(body: renaming.MakerRenaming) -> UpkeepReport:
    """Rename a maker. Later imports know the old name."""
    return renaming.rename_maker(database(), body, actor())


@routes.operation("POST", f"{API}/makers/merge", "editor")
def merge_makers(body: renaming.MakerMerging) -> UpkeepReport:
    """Give a maker's models to another, and merge those that have the same name."""
    return renaming.merge_makers(database(), body, actor())


@routes.operation("POST", f"{API}/series/rename", "editor")
def rename_series(body: renaming.SeriesRenaming) -> UpkeepReport:
    """Rename a series. Later imports know the old name."""
    return renaming.rename_series(database(), body, actor())


@routes.operation("POST", f"{MODEL}/merge", "editor", headers=IF_MATCH)
def merge_model(model_id: int, body: ModelMerging) -> UpkeepReport:
    """Merge this duplicate into another model.

    That one gains its offers and the ratings that it lacked. `kept` lists where the two differed.
    """
    return merging.merge_models(database(), model_id, body.into, seen(), actor())


@routes.operation("POST", f"{MODEL}/delete", "editor", headers=IF_MATCH)
def delete_model(model_id: int) -> UpkeepReport:
    """Delete a model, where DELETE only retires it.

    Refused with 409 where an offer, a saved selection or a requisition refers to it.
    """
    return deleting.delete_model(database(), model_id, seen(), actor())


@routes.operation("POST", f"{API}/catalog/update", "admin")
def update_catalog(query: DryRun) -> UpdateReport:
    """Bring in this release's new and corrected built-in ratings. What users changed stays."""
    return update_builtin(database(), actor(), query.dry_run)
