"""Tokens, signed-in browsers and failed sign-ins. Secrets are stored only as hashes."""

from sqlalchemy import Column, ForeignKey, Integer, Table, Text

from catalog.tables.base import Moment, metadata, one_of

tokens = Table(
    "tokens",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("secret_hash", Text, nullable=False, unique=True),
    Column("created_at", Moment, nullable=False),
    Column("revoked_at", Moment),
    one_of("role", ("viewer", "editor", "admin")),
)

browsers = Table(
    "browsers",
    metadata,
    Column("secret_hash", Text, primary_key=True),
    Column("token_id", ForeignKey("tokens.id"), nullable=False),
    Column("expires_at", Moment, nullable=False),
)

sign_in_links = Table(
    "sign_in_links",
    metadata,
    Column("secret_hash", Text, primary_key=True),
    Column("expires_at", Moment, nullable=False),
)

failed_sign_ins = Table(
    "failed_sign_ins",
    metadata,
    Column("id", Integer, primary_key=True),
    # The address, and what it tried.
    Column("client", Text, nullable=False, index=True),
    Column("at", Moment, nullable=False),
)
