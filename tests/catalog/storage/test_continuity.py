"""No restore brings back a revision number, an ETag or a secret, also over a damaged database."""

import gzip
import os
import sqlite3
from contextlib import closing
from itertools import permutations

import pytest
from sqlalchemy import select, text

from catalog.access import tokens
from catalog.database import Database
from catalog.procurement.punchout import buyers
from catalog.storage.backup import back_up, restore, restore_and_report
from catalog.tables import metadata
from catalog.tables.history import changes, revisions
from tests.catalog.procurement.shop import offer, rate
from tests.catalog.storage.helpers import file_of, overwrite, spoil_table
from tests.support.processes import ROOT, cli
from tests.support.tables import all_records, brakes, imported

on_sqlite = pytest.mark.parametrize("backend", ["sqlite"])


class Reader:
    """Another system, which keeps a copy from the feed."""

    def __init__(self, client):
        self.client, self.since, self.copy = client, 0, {}
        self.catch_up()

    def catch_up(self):
        address = f"/api/v1/changes?since={self.since}&limit=1000"
        while address:
            page = self.client.get(address).json
            for entry in page["items"]:
                self.copy[entry["kind"], entry["id"]] = entry["record"]
            address, self.since = page["next"], page["revision"]
        return {thing: record for thing, record in self.copy.items() if record}


def rename(editor, name, tag="*"):
    return editor.patch("/api/v1/models/1", json={"model": name}, headers={"If-Match": tag})


def test_an_old_etag_overwrites_no_later_edit(editor, database, tmp_path):
    back_up(database, tmp_path / "backup")
    lost = rename(editor, "Lost").headers["ETag"]
    restore(database, tmp_path / "backup")
    assert rename(editor, "Stale", lost).status_code == 412
    later = rename(editor, "Later", editor.get("/api/v1/models/1").headers["ETag"])
    assert (lost, later.headers["ETag"]) == ('"2"', '"4"')
    assert rename(editor, "Stale", lost).status_code == 412


def test_a_reader_learns_of_restores_wherever_it_stopped(editor, database, demo, tmp_path):
    original = editor.get("/api/v1/models/1").json["model"]
    steps = [
        lambda: back_up(database, tmp_path / "older"),
        lambda: rename(editor, "For a while"),
        lambda: rename(editor, original),
        lambda: imported(editor, brakes(10, 20)),
        lambda: offer(database, "DEMO-C-10", "100"),
        lambda: back_up(database, tmp_path / "newer"),
        lambda: rate(database, "EUR", "JPY", "160"),
        lambda: restore(database, tmp_path / "older"),
        lambda: restore(database, tmp_path / "older"),
        lambda: imported(editor, brakes(30)),
        lambda: restore(database, tmp_path / "newer"),
    ]
    readers, numbers = [], []
    for step in steps:
        step()
        readers.append(Reader(editor))
        numbers.append(database.revision())
    assert numbers[5:] == list(range(numbers[5], numbers[5] + 6))
    truth = Reader(editor).catch_up()
    assert {id_ for kind, id_ in truth if kind == "model"} == all_records(database).keys()
    assert {kind for kind, _ in truth} == {"model", "supplier", "offer"}
    for kind, id_ in (("model", 1), ("offer", 1), ("supplier", 1)):
        stored = editor.get(f"/api/v1/{kind}s/{id_}").json
        assert truth[kind, id_]["revision"] == stored["revision"] == numbers[-1]
    for reader in readers:
        assert reader.catch_up() == truth


@on_sqlite
def test_every_table_with_an_etag_is_named_after_its_kind(database, demo):
    offer(database, "DEMO-C-10", "100")
    rate(database, "EUR", "JPY", "160")
    with database.reading() as connection:
        plurals = {f"{kind}s" for kind in connection.scalars(select(changes.c.kind).distinct())}
    tagged = {
        name
        for name, table in metadata.tables.items()
        if "id" in table.c and "revision" in table.c and table.c.revision.foreign_keys
    }
    assert "models" in tagged <= plurals


def test_no_order_of_restores_revives_a_token_or_a_browser(database, token_for, tmp_path):
    back_up(database, tmp_path / "older")
    revoked, live = token_for("viewer"), token_for("editor")
    signed_out = tokens.sign_in(database, live)
    back_up(database, tmp_path / "newer")
    tokens.revoke_token(database, "the viewer")
    tokens.sign_out(database, signed_out)
    for name in ("newer", "older", "older", "newer"):
        restore(database, tmp_path / name)
        with database.reading() as connection:
            assert tokens.user_of_token(connection, revoked) is None
            assert tokens.user_of_browser(connection, signed_out) is None
            assert bool(tokens.user_of_token(connection, live)) == (name == "newer")


def test_a_restore_does_not_revive_a_buyers_old_secret(database, tmp_path):
    buyers.add_buyer(database, buyers.NewBuyer(name="Fictional", identity="works", secret="leaked"))
    back_up(database, tmp_path / "backup")
    buyers.change_buyer(database, "Fictional", buyers.BuyerChange(secret="renewed"))
    restore(database, tmp_path / "backup")

    def sign_in(secret):
        return buyers.authenticate(database, "client", [buyers.Credential("works", secret, None)])

    assert sign_in("renewed")["name"] == "Fictional"
    with pytest.raises(buyers.WrongCredentialsError):
        sign_in("leaked")


def test_a_restore_signs_out_nobody_whom_the_backup_knows(database, token_for, tmp_path):
    cookie = tokens.sign_in(database, token_for("editor"))
    back_up(database, tmp_path / "backup")
    restore(database, tmp_path / "backup")
    with database.reading() as connection:
        assert tokens.user_of_browser(connection, cookie).role == "editor"


def test_no_order_of_restores_revives_a_link_or_its_administrator(database, tmp_path):
    link = tokens.create_sign_in_link(database)
    back_up(database, tmp_path / "unused")
    cookie = tokens.sign_in_by_link(database, link)
    back_up(database, tmp_path / "used")
    tokens.revoke_token(database, "owner")
    for order in permutations(("unused", "used")):
        for name in order:
            restore(database, tmp_path / name)
            assert tokens.sign_in_by_link(database, link) is None
            with database.reading() as connection:
                assert tokens.user_of_browser(connection, cookie) is None


def test_the_first_releases_link_administrator_is_listed_and_stays_revoked(database, tmp_path):
    released = ROOT / "tests/compatibility/releases/0.1.0/backup.sqlite3.gz"
    (path := tmp_path / "released").write_bytes(gzip.decompress(released.read_bytes()))
    with closing(sqlite3.connect(path)) as old, old:
        row = [tokens.hashed("cookie"), "2999-01-01 00:00:00.000000"]
        old.execute("INSERT INTO browsers VALUES (?, NULL, ?)", row)
    restore(database, path)
    with database.reading() as connection:
        assert tokens.user_of_browser(connection, "cookie") == ("owner", "admin")
    assert cli("token", "revoke", "owner").exit_code == 0
    restore(database, path)
    assert "revoked  owner" in cli("token", "list").stdout


DAMAGES = {
    "ratings": lambda path: spoil_table(path, "ratings"),
    "tokens": lambda path: spoil_table(path, "sqlite_autoindex_tokens_1"),
    "state": lambda path: spoil_table(path, "catalog_state"),
    "history": lambda path: spoil_table(path, "changes"),
    "header": lambda path: overwrite(path, 0, 4096),
    "schema": lambda path: overwrite(path, 100, 3996),
    "cut short": lambda path: os.truncate(path, path.stat().st_size - 8192),
}


@pytest.fixture
def went_on(editor, database, token_for, tmp_path):
    """A backup, and then work. Checks that a restore has taken back the work, and no more."""
    revoked = token_for("viewer")
    back_up(database, tmp_path / "backup")
    records = all_records(database)
    tag = rename(editor, "Lost").headers["ETag"]
    imported(editor, brakes(10))
    tokens.revoke_token(database, "the viewer")
    reader = Reader(editor)

    def check(is_history_lost=False):
        assert editor.get("/readyz").status_code == 200
        assert all_records(database) == records
        assert database.revision() > 3
        assert rename(editor, "Later").status_code == 200
        assert rename(editor, "Stale", tag).status_code == 412
        assert tokens.sign_in(database, revoked) is None
        is_refused = editor.get("/api/v1/changes?since=3").status_code == 422
        assert is_history_lost in (is_refused, None)
        if not is_refused:
            assert reader.catch_up() == Reader(editor).catch_up()

    return check


@on_sqlite
@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_file_is_set_aside_under_a_running_server(
    went_on, client, database, tmp_path, damage
):
    assert client.get("/readyz").status_code == 200
    path = file_of(database)
    DAMAGES[damage](path)
    damaged = path.read_bytes()
    # The last check may have been slow enough to earn a rest.
    del client.application.extensions["damage_watch"]
    assert "damaged" in client.get("/readyz").json["detail"]
    result = cli("db", "restore", tmp_path / "backup")
    [aside] = tmp_path.glob("db-damaged-*.sqlite3")
    assert (result.exit_code, aside.read_bytes()) == (0, damaged)
    assert str(aside) in result.stdout
    went_on(None if damage == "cut short" else damage in ("history", "header", "schema"))


@pytest.mark.parametrize("statement", ["DROP TABLE curve_points", "DELETE FROM catalog_state"])
def test_a_database_that_has_lost_a_part_is_set_aside(
    went_on, client, database, tmp_path, statement
):
    with database.writing() as connection:
        connection.execute(text(statement))
    assert client.get("/readyz").status_code == 503
    assert "was damaged" in cli("db", "restore", tmp_path / "backup").stdout
    went_on()


def test_the_numbers_of_a_lost_database_are_skipped(editor, database, empty_url, tmp_path):
    back_up(database, tmp_path / "backup")
    rename(editor, "Lost")
    with closing(Database(empty_url)) as new:
        restore_and_report(new, tmp_path / "backup", is_lost=True)
        first = new.revision()
        restore(new, tmp_path / "backup")
        with new.reading() as connection:
            last = connection.execute(select(revisions).order_by(revisions.c.number)).all()[-1]
    assert first > database.revision()
    assert (last.number, last.action) == (first + 1, "recover")
