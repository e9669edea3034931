"""Migrations and the table of arrays, on both databases."""

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import CheckConstraint, inspect, text
from sqlalchemy.exc import IntegrityError

from catalog.database import Database
from catalog.models import arrays, store
from catalog.selections import table_of
from catalog.tables import metadata
from selector.engine import select as select_from
from tests.benchmarks import generated
from tests.catalog.storage.helpers import everything
from tests.support.processes import cli
from tests.support.tables import brakes, imported, patch


def test_the_migrations_make_exactly_the_defined_tables(database):
    with database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        for name, table in metadata.tables.items():
            # Alembic compares neither check constraints nor primary keys.
            made = {check["name"] for check in inspect(connection).get_check_constraints(name)}
            assert made == {c.name for c in table.constraints if isinstance(c, CheckConstraint)}
            key = inspect(connection).get_pk_constraint(name)["constrained_columns"]
            assert key == table.primary_key.columns.keys()


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE ratings SET static_torque = -1",
        "UPDATE ratings SET family = 'steam'",
        "UPDATE models SET name = 'the same'",
        "UPDATE models SET maker_id = 999 WHERE id = 1",
        "DELETE FROM ratings",
    ],
)
def test_the_schema_itself_refuses_nonsense(database, statement):
    with pytest.raises(IntegrityError), database.writing() as connection:
        connection.execute(text(statement))


def test_the_built_in_ratings_are_loaded_only_once(editor, database, database_url):
    patch(editor, "JB-5", {"model": "Renamed"})
    before = everything(database)
    Database.open(database_url).close()
    assert everything(database) == before


def test_a_database_newer_than_the_program_is_refused(database, client):
    with database.writing() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    result = cli("catalog", "demo")
    assert (result.exit_code, database.revision()) == (2, 1)
    assert "newer than this program" in result.stderr
    assert client.get("/readyz").status_code == 503


def test_the_arrays_follow_a_change_made_elsewhere_without_a_rebuild(
    editor, database_url, monkeypatch
):
    builds, build = [], arrays.build_table
    monkeypatch.setattr(arrays, "build_table", lambda c: builds.append(1) or build(c))
    elsewhere = Database(database_url)
    assert [elsewhere.table().revision for _ in range(3)] == [1, 1, 1]
    imported(editor, brakes(10))
    assert [elsewhere.table().revision for _ in range(3)] == [2, 2, 2]
    assert len(builds) == 1
    elsewhere.close()


def test_the_arrays_hold_what_was_stored(editor, database):
    imported(editor, generated.as_csv(generated.catalog_rows(120, gaps=0.2)))
    patch(editor, "JC-1.2", {"status": "discontinued"})
    with database.reading() as connection:
        records = store.load(connection, store.all_ids(connection))
    active = table_of({id_: r for id_, r in records.items() if r["status"] == "active"})
    for application in generated.applications(10):
        assert select_from(application, database.table()) == select_from(
            application, active.at_revision(3)
        )
