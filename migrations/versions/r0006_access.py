"""The administrator who came by the one-time link becomes a token, to be listed and revoked."""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

# The same in every upgraded backup, so that a revocation holds for them all.
OWNER = {"name": "owner", "role": "admin", "secret_hash": "link:upgraded"}


def upgrade() -> None:
    browsers = sa.table("browsers", sa.column("token_id"))
    created_at = sa.column("created_at", sa.DateTime(timezone=True))
    tokens = sa.table("tokens", sa.column("id"), created_at, *map(sa.column, OWNER))
    by_link = browsers.c.token_id.is_(None)
    connection = op.get_bind()
    if connection.scalar(sa.select(sa.exists().where(by_link))):
        owner = tokens.insert().values(**OWNER, created_at=datetime.now(UTC).replace(microsecond=0))
        owner_id = connection.scalar(owner.returning(tokens.c.id))
        connection.execute(browsers.update().where(by_link).values(token_id=owner_id))
    with op.batch_alter_table("browsers") as altered:
        altered.alter_column("token_id", existing_type=sa.Integer, nullable=False)
