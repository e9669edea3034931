"""Fixtures. Every database comes from the real migrations, with the built-in ratings."""

import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from api.app import create_app
from api.settings import Settings
from catalog.access.tokens import NewToken, create_token
from catalog.database import Database
from catalog.models.demo import demo_rows
from catalog.models.importer import import_rows
from tests.support import postgres
from tests.support.browser import chromium

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _no_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _no_skips_in_ci((yield))


def _no_skips_in_ci(report):
    if report.skipped and os.environ.get("CLUTCHWRIGHT_TEST_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped in CI: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch, tmp_path):
    """No test reads the user's settings or touches the user's database."""
    for name in os.environ:
        if name.startswith("CLUTCHWRIGHT_") and not name.startswith("CLUTCHWRIGHT_TEST_"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", f"sqlite:///{tmp_path / 'default.sqlite3'}")


@pytest.fixture(scope="session")
def _sqlite_template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "catalog.sqlite3"
    Database.open(f"sqlite:///{path}").close()
    return path


@pytest.fixture(scope="session")
def _postgres_template():
    with postgres.new_database() as url:
        Database.open(url).close()
        yield url


@pytest.fixture(params=["sqlite", "postgresql"])
def backend(request):
    """Override this with a fixture that returns "sqlite" where the database does not matter."""
    return request.param


@pytest.fixture
def empty_url(backend, tmp_path):
    """A database with no schema yet."""
    if backend == "sqlite":
        yield f"sqlite:///{tmp_path / 'empty.sqlite3'}"
        return
    with postgres.new_database() as url:
        yield url


@pytest.fixture
def database_url(backend, request, tmp_path, monkeypatch):
    """A database of the test's own, which is also the one that commands use."""
    if backend == "sqlite":
        path = shutil.copy(request.getfixturevalue("_sqlite_template"), tmp_path / "db.sqlite3")
        monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", f"sqlite:///{path}")
        yield f"sqlite:///{path}"
        return
    with postgres.new_database(like=request.getfixturevalue("_postgres_template")) as url:
        monkeypatch.setenv("CLUTCHWRIGHT_DATABASE_URL", url)
        yield url


@pytest.fixture
def database(database_url):
    opened = Database(database_url)
    yield opened
    opened.close()


@pytest.fixture
def demo(database):
    """Adds the fictional range's ratings."""
    import_rows(database, demo_rows(), "test", "Fictional example range")


@pytest.fixture
def app(database):
    return create_app(database, Settings())


@pytest.fixture
def client(app):
    """Has no token."""
    return app.test_client()


@pytest.fixture
def token_for(database):
    return lambda role: create_token(database, NewToken(name=f"the {role}", role=role))["token"]


def _client_with(role):
    @pytest.fixture(name=role)
    def signed(app, token_for):
        client = app.test_client()
        client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {token_for(role)}"
        return client

    return signed


viewer, editor, admin = map(_client_with, ("viewer", "editor", "admin"))


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched
