"""What a maker's column headers mean, as someone confirmed in an import."""

from sqlalchemy import Column, Integer, Table, Text

from catalog.tables.base import Moment, metadata

# `maker` is the name at the time. Former names lead from it to today's, also after a merge.
column_meanings = Table(
    "column_meanings",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("maker", Text, nullable=False),
    Column("header", Text, nullable=False),
    Column("meaning", Text, nullable=False),
    Column("actor", Text, nullable=False),
    Column("confirmed_at", Moment, nullable=False),
    sqlite_autoincrement=True,
)
