"""Opens the database, and gives a new one the built-in ratings."""

from typing import Self

from sqlalchemy import URL

from catalog.models.cache import CachedCatalog, Dependents


class Database(CachedCatalog):
    """Safe to share between threads. Any number of processes may open the same database."""

    @classmethod
    def open(cls, url: str | URL | None = None, with_builtin: bool = True) -> Self:
        """Open at the newest schema. A new database gets the built-in ratings, once."""
        database = super().open(url)
        with database._closed_on_failure():
            if with_builtin and database.revision() == 0:
                # Only a first start pays for loading the file readers.
                from catalog.builtin import load_builtin

                load_builtin(database)
        return database

    @property
    def dependents(self) -> Dependents:
        from catalog.procurement.offers import upkeep

        return upkeep
