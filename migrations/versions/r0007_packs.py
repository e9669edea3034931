"""An offer remembers its pack and whether its price is a daily one, and is found by its part."""

import unicodedata

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("offers", sa.Column("pack", sa.JSON))
    op.add_column(
        "offers", sa.Column("daily_price", sa.Boolean, nullable=False, server_default=sa.false())
    )
    op.add_column("offers", sa.Column("part_key", sa.Text, nullable=False, server_default=""))
    connection = op.get_bind()
    parts = connection.execute(sa.text("SELECT id, part_number FROM offers"))
    if keys := [{"id": id_, "key": _key(part)} for id_, part in parts]:
        connection.execute(sa.text("UPDATE offers SET part_key = :key WHERE id = :id"), keys)


def _key(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))
