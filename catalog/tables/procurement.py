"""Suppliers, offers and exchange rates.

Money is decimal text, since SQLite would keep a NUMERIC as a float.
"""

from sqlalchemy import (
    JSON,
    Boolean,
    CheckConstraint,
    Column,
    Date,
    ForeignKey,
    Integer,
    Table,
    Text,
    UniqueConstraint,
    false,
)

from catalog.tables.base import SortedText, metadata

price_state = Table(
    "price_state",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    # Random, and new with each change to a supplier, offer or rate. Empty before the first.
    Column("stamp", Text, nullable=False),
    CheckConstraint("id = 1", name="one_row"),
)

suppliers = Table(
    "suppliers",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("name", SortedText, nullable=False, unique=True),
    Column("vendor_number", Text),
    Column("email", Text),
    Column("note", Text),
    Column("fictional", Boolean, nullable=False),
    Column("revision", ForeignKey("revisions.number"), nullable=False),
)

offers = Table(
    "offers",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("supplier_id", ForeignKey("suppliers.id"), nullable=False, index=True),
    Column("model_id", ForeignKey("models.id"), nullable=False, index=True),
    Column("part_number", Text, nullable=False),
    Column("currency", Text),
    # [{"min_quantity": 1, "price": "12.50"}, ...] by rising quantity. Empty is on request.
    Column("prices", JSON, nullable=False),
    Column("min_order", Integer, nullable=False),
    Column("order_multiple", Integer, nullable=False),
    Column("lead_time_days", Integer),
    Column("valid_from", Date),
    Column("valid_until", Date),
    Column("unspsc", Text),
    Column("eclass", Text),
    Column("revision", ForeignKey("revisions.number"), nullable=False),
    # {"pieces": 2, "price_quantity": "1"}, from the supplier's last full BMEcat catalog.
    Column("pack", JSON(none_as_null=True)),
    Column("daily_price", Boolean, nullable=False, server_default=false()),
    # The part number as searches compare it.
    Column("part_key", Text, nullable=False, server_default=""),
    CheckConstraint("min_order >= 1 AND order_multiple >= 1", name="quantities"),
    CheckConstraint("valid_from <= valid_until", name="validity"),
)

# One of `base` is worth `rate` of `quote`.
exchange_rates = Table(
    "exchange_rates",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("base", Text, nullable=False),
    Column("quote", Text, nullable=False),
    Column("rate", Text, nullable=False),
    Column("revision", ForeignKey("revisions.number"), nullable=False),
    UniqueConstraint("base", "quote"),
)
