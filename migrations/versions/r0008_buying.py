"""Buyers limited to a supplier, and carts that can be edited."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("buyers", sa.Column("supplier_id", sa.Integer))
    # Only a new table can make SQLite stop using an id again.
    with op.batch_alter_table(
        "requisitions",
        recreate="always" if op.get_bind().dialect.name == "sqlite" else "never",
        table_kwargs={"sqlite_autoincrement": True},
    ) as requisitions:
        requisitions.add_column(sa.Column("buyer", sa.Text))
    op.create_table(
        "sizings",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column(
            "buyer_id", sa.Integer, sa.ForeignKey("buyers.id", ondelete="CASCADE"), nullable=False
        ),
        sa.Column("key", sa.Text, nullable=False, unique=True),
        sa.Column("fingerprint", sa.Text, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("request", sa.Text, nullable=False),
        sa.Column("answer", sa.Text, nullable=False),
        sa.UniqueConstraint("buyer_id", "fingerprint"),
    )
    with op.batch_alter_table("cart_lines") as lines:
        lines.add_column(sa.Column("offer_id", sa.Integer))
        lines.add_column(sa.Column("sizing_id", sa.Integer))
        lines.add_column(
            sa.Column("may_lack_price", sa.Boolean, nullable=False, server_default=sa.false())
        )
        lines.create_foreign_key(
            op.f("fk_cart_lines_sizing_id"), "sizings", ["sizing_id"], ["id"], ondelete="CASCADE"
        )
        lines.drop_constraint(op.f("uq_cart_lines_visit_id_model_id"), type_="unique")
        lines.create_index(op.f("ix_cart_lines_visit_id"), ["visit_id"])
