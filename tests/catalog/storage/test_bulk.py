"""Many rows at once."""

from sqlalchemy import Column, Double, MetaData, Table, Text, select

from catalog.storage.bulk import insert_rows, null_for


def test_the_quick_null_is_stored_as_null_among_numbers_and_texts(database):
    table = Table("trial", MetaData(), Column("number", Double), Column("text", Text))
    with database.writing() as connection:
        table.create(connection)
        null = null_for(connection)
        insert_rows(connection, table, ("number", "text"), [(null, "a"), (0.0, null)])
        assert connection.execute(select(table).where(table.c.number.is_(None))).all() == [
            (None, "a")
        ]
        assert connection.execute(select(table).where(table.c.text.is_(None))).all() == [(0, None)]
