"""The stamps by which arrays catch up with edits, and search without spacing or accents."""

import re
import unicodedata

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

SEPARATORS = re.compile(r"[\s_\-\u00ad\u200b\u2010-\u2015\u2212\u0300-\u036f]+")
PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "\u0131": "i", "æ": "ae", "œ": "oe", ",": "."}
)


def search_key(text: str | None) -> str:
    apart = unicodedata.normalize("NFKD", text or "").casefold()
    return SEPARATORS.sub("", apart).translate(PLAIN_LETTERS)


def upgrade() -> None:
    op.create_table(
        "ratings_stamps",
        sa.Column("stamp", sa.Text, primary_key=True),
        sa.Column("revision", sa.Integer, nullable=False),
    )
    connection = op.get_bind()
    named = sa.text(
        "SELECT models.id, makers.name, series.name, models.name FROM models "
        "JOIN makers ON makers.id = models.maker_id "
        "LEFT JOIN series ON series.id = models.series_id"
    )
    if texts := [
        {"id": id_, "text": " ".join(map(search_key, names))}
        for id_, *names in connection.execute(named)
    ]:
        connection.execute(sa.text("UPDATE models SET search_text = :text WHERE id = :id"), texts)
