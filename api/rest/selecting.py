"""Selecting, for one application or a plant's."""

from api.access import sees_prices
from api.context import database
from api.examples import APPLICATIONS
from api.operations import API, Routes
from catalog.selecting import current_catalog
from selector import engine
from selector.answer import Selection
from selector.application import Application

routes = Routes("selecting", __name__)


@routes.operation("POST", f"{API}/select", "open", examples=APPLICATIONS)
def select(body: Application) -> Selection:
    """Rank the catalog's models for an application.

    Stores nothing. Prices are in the answer only for a caller with a token.
    """
    with current_catalog(database(), sees_prices()) as catalog:
        return engine.select(body, *catalog)
