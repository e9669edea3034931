"""Suppliers, offers, exchange rates, requisitions, buyers, visits and carts."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

SORTED_TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
MOMENT = sa.DateTime(timezone=True)


def required(name: str, *details: Any, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, *details, nullable=False, **options)


def revised_table(name: str, *parts: Any) -> None:
    """The catalog's history gives its ids, and each row names the revision that last changed it."""
    op.create_table(
        name,
        required("id", sa.Integer, primary_key=True, autoincrement=False),
        *parts,
        required("revision", sa.Integer, sa.ForeignKey("revisions.number")),
    )


def upgrade() -> None:
    create_prices()
    create_requisitions()
    create_punchout()


def create_prices() -> None:
    state = op.create_table(
        "price_state",
        required("id", sa.Integer, primary_key=True, autoincrement=False),
        required("stamp", sa.Text),
        sa.CheckConstraint("id = 1", name="one_row"),
    )
    op.bulk_insert(state, [{"id": 1, "stamp": ""}])
    revised_table(
        "suppliers",
        required("name", SORTED_TEXT, unique=True),
        sa.Column("vendor_number", sa.Text),
        sa.Column("email", sa.Text),
        sa.Column("note", sa.Text),
        required("fictional", sa.Boolean),
    )
    revised_table(
        "offers",
        required("supplier_id", sa.Integer, sa.ForeignKey("suppliers.id"), index=True),
        required("model_id", sa.Integer, sa.ForeignKey("models.id"), index=True),
        required("part_number", sa.Text),
        sa.Column("currency", sa.Text),
        required("prices", sa.JSON),
        required("min_order", sa.Integer),
        required("order_multiple", sa.Integer),
        sa.Column("lead_time_days", sa.Integer),
        sa.Column("valid_from", sa.Date),
        sa.Column("valid_until", sa.Date),
        sa.Column("unspsc", sa.Text),
        sa.Column("eclass", sa.Text),
        sa.CheckConstraint("min_order >= 1 AND order_multiple >= 1", name="quantities"),
        sa.CheckConstraint("valid_from <= valid_until", name="validity"),
    )
    revised_table(
        "exchange_rates",
        required("base", sa.Text),
        required("quote", sa.Text),
        required("rate", sa.Text),
        sa.UniqueConstraint("base", "quote"),
    )


def create_requisitions() -> None:
    op.create_table(
        "requisitions",
        required("id", sa.Integer, primary_key=True),
        required("name", sa.Text),
        sa.Column("note", sa.Text),
        sa.Column("needed_by", sa.Date),
        sa.Column("currency", sa.Text),
        required("created_at", MOMENT),
        required("created_by", sa.Text),
        required("catalog_revision", sa.Integer),
        sa.Column("idempotency_key", sa.Text),
        required("request_hash", sa.Text),
        required("lines", sa.JSON),
        sa.UniqueConstraint("created_by", "idempotency_key"),
    )


def create_punchout() -> None:
    op.create_table(
        "buyers",
        required("id", sa.Integer, primary_key=True),
        required("name", sa.Text, unique=True),
        required("identity", sa.Text, index=True),
        sa.Column("domain", sa.Text),
        sa.Column("from_identity", sa.Text),
        required("secret_hash", sa.Text),
        sa.Column("currency", sa.Text),
        required("cxml_unit", sa.Text),
        required("oci_unit", sa.Text),
        required("created_at", MOMENT),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "visits",
        required("id", sa.Integer, primary_key=True),
        required(
            "buyer_id", sa.Integer, sa.ForeignKey("buyers.id", ondelete="CASCADE"), index=True
        ),
        required("protocol", sa.Text),
        sa.Column("return_url", sa.Text),
        required("echo", sa.JSON),
        required("start_hash", sa.Text, unique=True),
        sa.Column("key_hash", sa.Text, unique=True),
        required("created_at", MOMENT, index=True),
        sa.CheckConstraint("protocol = 'cxml' OR protocol = 'oci'", name="protocol"),
    )
    op.create_table(
        "cart_lines",
        required("id", sa.Integer, primary_key=True),
        required("visit_id", sa.Integer, sa.ForeignKey("visits.id", ondelete="CASCADE")),
        required(
            "model_id", sa.Integer, sa.ForeignKey("models.id", ondelete="CASCADE"), index=True
        ),
        required("quantity", sa.Integer),
        required("missing", sa.JSON),
        sa.UniqueConstraint("visit_id", "model_id"),
    )
