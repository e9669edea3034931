"""Suppliers, offers and exchange rates; requisitions; buyers with their visits and carts.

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
)

from catalog.tables.base import Moment, SortedText, metadata, one_of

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

# The lines are frozen copies, and so refer to nothing by a foreign key.
requisitions = Table(
    "requisitions",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("note", Text),
    Column("needed_by", Date),
    Column("currency", Text),
    Column("created_at", Moment, nullable=False),
    Column("created_by", Text, nullable=False),
    Column("catalog_revision", Integer, nullable=False),
    Column("idempotency_key", Text),
    Column("request_hash", Text, nullable=False),
    Column("lines", JSON, nullable=False),
    UniqueConstraint("created_by", "idempotency_key"),
)

buyers = Table(
    "buyers",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False, unique=True),
    Column("identity", Text, nullable=False, index=True),
    Column("domain", Text),
    Column("from_identity", Text),
    Column("secret_hash", Text, nullable=False),
    Column("currency", Text),
    Column("cxml_unit", Text, nullable=False),
    Column("oci_unit", Text, nullable=False),
    Column("created_at", Moment, nullable=False),
    # A repeated DELETE must not meet a new buyer under the old id.
    sqlite_autoincrement=True,
)

visits = Table(
    "visits",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("buyer_id", ForeignKey("buyers.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("protocol", Text, nullable=False),
    Column("return_url", Text),
    # What the protocol sends back with the cart.
    Column("echo", JSON, nullable=False),
    Column("start_hash", Text, nullable=False, unique=True),
    Column("key_hash", Text, unique=True),
    Column("created_at", Moment, nullable=False, index=True),
    one_of("protocol", ("cxml", "oci")),
)

cart_lines = Table(
    "cart_lines",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("visit_id", ForeignKey("visits.id", ondelete="CASCADE"), nullable=False),
    Column("model_id", ForeignKey("models.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("quantity", Integer, nullable=False),
    # The names of the ratings that the sizing lacked.
    Column("missing", JSON, nullable=False),
    UniqueConstraint("visit_id", "model_id"),
)
