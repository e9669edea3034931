"""The catalog's revision, what each revision changed, and the selections saved against them."""

from sqlalchemy import CheckConstraint, Column, ForeignKey, Integer, Table, Text

from catalog.tables.base import Moment, metadata

# The actions of the revision that a restore adds: with the replaced history known, and without.
RESTORE, RECOVERY = "restore", "recover"

catalog_state = Table(
    "catalog_state",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("revision", Integer, nullable=False),
    # Random, and new with each change to a model. Unlike a number, no other database has it.
    Column("ratings_stamp", Text, nullable=False),
    CheckConstraint("id = 1", name="one_row"),
)

revisions = Table(
    "revisions",
    metadata,
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("at", Moment, nullable=False),
    Column("actor", Text, nullable=False),
    Column("action", Text, nullable=False),
    Column("summary", Text, nullable=False),
    Column("undone_by", Integer),
)

# `old` and `new` are whole records in JSON; NULL is before creation or after removal.
changes = Table(
    "changes",
    metadata,
    Column("kind", Text, primary_key=True),
    Column("entity_id", Integer, primary_key=True),
    Column("revision", ForeignKey("revisions.number"), primary_key=True, index=True),
    Column("old", Text),
    Column("new", Text),
)

selections = Table(
    "selections",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("created_by", Text, nullable=False),
    Column("catalog_revision", Integer, nullable=False),
    Column("choice", Integer),
    Column("chosen", Text, nullable=False),
    Column("request", Text, nullable=False),
    Column("answer", Text, nullable=False),
)
