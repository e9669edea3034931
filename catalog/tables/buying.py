"""Requisitions, and buyers with their visits and carts."""

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Date,
    ForeignKey,
    Integer,
    Table,
    Text,
    UniqueConstraint,
    false,
)

from catalog.tables.base import Moment, metadata, one_of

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
    Column("buyer", Text),
    UniqueConstraint("created_by", "idempotency_key"),
    # The id is on documents that have left the house.
    sqlite_autoincrement=True,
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
    # No foreign key: when the supplier is removed, the buyer must not gain all the others.
    Column("supplier_id", Integer),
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

# `request` and `answer` are JSON, as in a saved selection.
sizings = Table(
    "sizings",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("buyer_id", ForeignKey("buyers.id", ondelete="CASCADE"), nullable=False),
    Column("key", Text, nullable=False, unique=True),
    Column("fingerprint", Text, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("request", Text, nullable=False),
    Column("answer", Text, nullable=False),
    UniqueConstraint("buyer_id", "fingerprint"),
)

cart_lines = Table(
    "cart_lines",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("visit_id", ForeignKey("visits.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("model_id", ForeignKey("models.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("quantity", Integer, nullable=False),
    # The names of the ratings to confirm, for a line whose sizing is not kept.
    Column("missing", JSON, nullable=False),
    # The offer that a reopened line was sent on, which may have been removed since.
    Column("offer_id", Integer),
    Column("sizing_id", ForeignKey("sizings.id", ondelete="CASCADE")),
    # The user has agreed to send it without a price.
    Column("may_lack_price", Boolean, nullable=False, server_default=false()),
)
