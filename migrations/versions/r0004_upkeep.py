"""Former names of makers and series, and the state of the built-in ratings."""

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    pass
