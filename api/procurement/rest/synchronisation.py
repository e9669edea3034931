"""Keeping another system's copy of the catalog: the change feed, and BMEcat."""

from contextlib import ExitStack
from tempfile import TemporaryFile

from flask import Response, send_file
from pydantic import Field

from api.access import current_user
from api.context import database
from api.operations import API, MEDIA_TYPES, Page, Routes, page_of
from catalog.procurement.bmecat import writer as bmecat_writer
from catalog.procurement.feed import FeedEntry, FeedQuery, read_feed
from catalog.tables.base import LARGEST_ID
from selector.quantities.fields import Request

routes = Routes("synchronisation", __name__)


class FeedPage(Page[FeedEntry]):
    """The `revision` of the last page is the `since` to ask with next time."""

    revision: int
    includes_prices: bool


class BmecatQuery(Request):
    supplier_id: int | None = Field(
        None, ge=1, le=LARGEST_ID, description="Only this supplier's offers, under its name."
    )


@routes.operation("GET", f"{API}/changes", "open")
def list_changes(query: FeedQuery) -> FeedPage:
    """What changed after a revision, oldest first.

    Suppliers, offers and exchange rates are included only with a token.
    """
    with_prices = current_user() is not None
    with database().reading() as connection:
        entries, total, revision = read_feed(connection, query, with_prices)
    return {**page_of(entries, total, query), "revision": revision, "includes_prices": with_prices}


@routes.operation("GET", f"{API}/exports/bmecat.xml", "viewer", media=[MEDIA_TYPES["xml"]])
def export_bmecat(query: BmecatQuery) -> Response:
    """The active models as BMEcat 2005.1, with ratings as features and prices as tiers."""
    # A product takes some 3 kB, so a large catalog goes through a file. The response closes it.
    with ExitStack() as unless_sent, database().reading() as connection:
        file = unless_sent.enter_context(TemporaryFile())
        bmecat_writer.write_bmecat(connection, file, query.supplier_id)
        file.seek(0)
        unless_sent.pop_all()
    response = send_file(file, MEDIA_TYPES["xml"], as_attachment=True, download_name="bmecat.xml")
    response.headers["Cache-Control"] = "no-store"
    return response
