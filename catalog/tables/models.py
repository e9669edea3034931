"""Makers, their series and models, and each model's ratings by role."""

from sqlalchemy import (
    CheckConstraint,
    Column,
    Double,
    ForeignKey,
    ForeignKeyConstraint,
    Integer,
    Table,
    Text,
    UniqueConstraint,
)

from catalog.tables.base import SortedText, metadata, one_of
from selector.products.ratings import (
    ACTUATIONS,
    CURVES,
    FAMILY_NAMES,
    RATINGS,
    ROLES,
    SERVICES,
    STATUSES,
)

makers = Table(
    "makers",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("name", SortedText, nullable=False, unique=True),
)

series = Table(
    "series",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("maker_id", ForeignKey("makers.id"), nullable=False),
    Column("name", SortedText, nullable=False),
    UniqueConstraint("maker_id", "name"),
)

models = Table(
    "models",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("maker_id", ForeignKey("makers.id"), nullable=False),
    Column("series_id", ForeignKey("series.id"), index=True),
    Column("name", SortedText, nullable=False),
    Column("status", Text, nullable=False),
    # Maker, series and model as `catalog.names.search_key` folds them, which SQL cannot do.
    Column("search_text", SortedText, nullable=False),
    # The catalog revision that last changed the model, which is its ETag.
    Column("revision", ForeignKey("revisions.number"), nullable=False),
    UniqueConstraint("maker_id", "name"),
    one_of("status", STATUSES),
)

# Values are in each rating's default unit. A curve's column holds a value that has no speed.
ratings = Table(
    "ratings",
    metadata,
    Column("model_id", ForeignKey("models.id"), primary_key=True),
    Column("role", Text, primary_key=True),
    Column("family", Text, nullable=False),
    Column("set", Text),
    Column("source", Text),
    Column("note", Text),
    Column("actuation", Text),
    Column("service", Text),
    Column("built_into", Text),
    *(Column(name, Double) for name in RATINGS),
    *(CheckConstraint(f"{name} >= 0", name=name) for name in RATINGS),
    one_of("role", ROLES),
    one_of("family", FAMILY_NAMES),
    one_of("actuation", ACTUATIONS),
    one_of("service", SERVICES),
)

curve_points = Table(
    "curve_points",
    metadata,
    Column("model_id", Integer, primary_key=True),
    Column("role", Text, primary_key=True),
    Column("rating", Text, primary_key=True),
    Column("speed_rpm", Double, primary_key=True),
    Column("value", Double, nullable=False),
    ForeignKeyConstraint(["model_id", "role"], ["ratings.model_id", "ratings.role"]),
    CheckConstraint("speed_rpm >= 0 AND value >= 0", name="point"),
    one_of("rating", CURVES),
    sqlite_with_rowid=False,
)

# Each `ratings_stamp` that a change to the models replaced, and the last revision that had it.
ratings_stamps = Table(
    "ratings_stamps",
    metadata,
    Column("stamp", Text, primary_key=True),
    Column("revision", Integer, nullable=False),
)
