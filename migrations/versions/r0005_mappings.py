"""Remembered meanings of makers' columns."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "column_meanings",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("maker", sa.Text, nullable=False),
        sa.Column("header", sa.Text, nullable=False),
        sa.Column("meaning", sa.Text, nullable=False),
        sa.Column("actor", sa.Text, nullable=False),
        sa.Column("confirmed_at", sa.DateTime(timezone=True), nullable=False),
        sqlite_autoincrement=True,
    )
