"""Runs the revisions on the connection that the catalog hands over, or on its own."""

from alembic import context
from sqlalchemy import Connection

from catalog.storage.connections import connect, database_url
from catalog.tables import metadata


def migrate(connection: Connection) -> None:
    context.configure(
        connection=connection,
        target_metadata=metadata,
        render_as_batch=True,
        transactional_ddl=True,
    )
    with context.begin_transaction():
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    migrate(given)
else:
    with connect(database_url(), foreign_keys=False).begin() as own:
        migrate(own)
