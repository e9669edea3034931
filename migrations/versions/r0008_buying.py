"""Buyers limited to a supplier, and carts that can be edited."""

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    pass
