"""The table definitions. A change here needs a migration; a test holds the two equal."""

from catalog.tables import access, buying, history, mappings, models, procurement
from catalog.tables.base import metadata

__all__ = ["access", "buying", "history", "mappings", "metadata", "models", "procurement"]
