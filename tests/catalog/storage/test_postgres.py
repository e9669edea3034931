"""PostgreSQL as it is met: over a link that goes silent, behind a pooler, with other defaults."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest
from sqlalchemy import select, text, update
from sqlalchemy.exc import OperationalError

from api.app import create_app
from api.settings import Settings
from catalog.database import Database
from catalog.storage import connections
from catalog.storage.backup import back_up, restore
from catalog.storage.bulk import insert_rows
from catalog.tables.history import catalog_state
from catalog.tables.models import makers
from tests.support.links import Relay, pgbouncer
from tests.support.postgres import administer, name_of

pytestmark = pytest.mark.parametrize("backend", ["postgresql"])


@pytest.fixture
def relay(database_url, monkeypatch):
    monkeypatch.setattr("catalog.storage.postgres.SILENCE_SECONDS", 2)
    monkeypatch.setattr(connections, "CONNECT_SECONDS", 2)
    with closing(Relay(database_url)) as relay:
        yield relay


@pytest.fixture
def remote(relay):
    with closing(Database(relay.url)) as database:
        yield database


def count_up(database, **options):
    with database.writing(**options) as connection:
        seen = connection.scalar(select(catalog_state.c.revision))
        connection.execute(update(catalog_state).values(revision=seen + 1))


def test_a_silent_link_gives_503_and_then_recovers(relay, remote):
    client = create_app(remote, Settings()).test_client()
    assert client.get("/api/v1/models").status_code == 200
    relay.silence()
    answers = [client.get(path).status_code for path in ("/api/v1/models", "/readyz", "/healthz")]
    assert answers == [503, 503, 200]
    relay.mend()
    assert client.get("/api/v1/models").status_code == 200


def test_a_pooled_link_that_went_silent_is_replaced_unnoticed(relay, remote):
    assert remote.revision() == 1
    relay.silence()
    relay.mend()
    assert remote.revision() == 1


def in_a_query(connection, silence):
    silence()
    connection.execute(select(makers))


def in_a_copy(connection, silence):
    def rows():
        silence()
        yield 9999, "Fictional"

    insert_rows(connection, makers, ("id", "name"), rows())


def in_the_commit(_, silence):
    silence()


@pytest.mark.parametrize("work", [in_a_query, in_a_copy, in_the_commit])
def test_a_writer_whose_link_goes_silent_does_not_keep_the_lock(relay, remote, work):
    with pytest.raises(OperationalError), remote.writing() as connection:
        work(connection, relay.silence)
    relay.mend()
    count_up(remote, wait=20)
    assert remote.revision() == 2


def test_nor_does_one_that_never_comes_back(relay, remote, database, monkeypatch):
    monkeypatch.setattr("catalog.storage.postgres.IDLE_WRITER_SECONDS", 2)
    with pytest.raises(OperationalError), remote.writing() as connection:
        in_a_query(connection, relay.silence)
    count_up(database, wait=20)
    assert database.revision() == 2


def test_waiting_for_the_lock_is_not_taken_for_silence(remote, database):
    with ThreadPoolExecutor(1) as pool:
        with database.writing(patient=True) as connection:
            waiting = pool.submit(count_up, remote)
            connection.execute(text("SELECT pg_sleep(3)"))
        waiting.result()
    assert database.revision() == 2


def test_behind_pgbouncer_in_transaction_mode(database_url, token_for, tmp_path):
    def work(number):
        client = app.test_client()
        tag = {"If-Match": "*", "Authorization": f"Bearer {token}"}
        edit = client.patch("/api/v1/models/1", json={"model": f"Name {number}"}, headers=tag)
        return edit.status_code, client.get("/api/v1/models?limit=1").status_code

    token = token_for("editor")
    with pgbouncer(database_url) as url, closing(Database.open(url)) as pooled:
        app = create_app(pooled, Settings())
        pooled.write_queue.most_waiting = None
        with ThreadPoolExecutor(4) as pool:
            assert set(pool.map(work, range(30))) == {(200, 200)}
        back_up(pooled, tmp_path / "backup")
        restore(pooled, tmp_path / "backup")
        assert pooled.revision() == 31


@pytest.mark.parametrize("level", ["repeatable read", "serializable"])
def test_writers_see_each_other_whatever_the_default_isolation(database_url, level):
    name = name_of(database_url)
    administer(f"ALTER DATABASE {name} SET default_transaction_isolation = '{level}'")
    with ExitStack() as opened, ThreadPoolExecutor(6) as pool:
        servers = [opened.enter_context(closing(Database(database_url))) for _ in range(6)]
        list(pool.map(count_up, servers * 10))
        assert servers[0].revision() == 61
