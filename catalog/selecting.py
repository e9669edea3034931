"""What a selection reads: one revision's arrays and, for those entitled to them, its prices."""

from collections.abc import Iterator
from contextlib import contextmanager

from catalog.models.cache import CachedCatalog
from selector.engine import Quoter
from selector.products.table import CatalogTable


@contextmanager
def current_catalog(
    database: CachedCatalog, with_prices: bool, supplier_id: int | None = None
) -> Iterator[tuple[CatalogTable, Quoter | None]]:
    """The arguments that `selector.engine.select` takes after the application.

    With `supplier_id`, only that supplier's offers count.
    """
    with database.snapshot() as (connection, table):
        if not with_prices:
            yield table, None
            return
        # A selection without prices starts sooner without the purchasing code.
        from catalog.procurement.offers.quoting import quoter_for

        yield table, quoter_for(database, connection, supplier_id)
