import pytest
from jinja2 import FileSystemBytecodeCache

from tests.api.web.reading import visit


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture(scope="session")
def _compiled_templates(tmp_path_factory):
    return FileSystemBytecodeCache(str(tmp_path_factory.mktemp("templates")))


@pytest.fixture
def app(app, _compiled_templates):
    """Compiling the templates anew would be most of each test's time."""
    app.jinja_env.bytecode_cache = _compiled_templates
    return app


@pytest.fixture
def guest(app):
    """A browser that has not signed in."""
    client = app.test_client()
    client.environ_base["HTTP_ACCEPT"] = "text/html"
    return client


@pytest.fixture
def signed_in(app, token_for):
    def sign_in(role):
        client = app.test_client()
        client.environ_base["HTTP_ACCEPT"] = "text/html"
        visit(client, "/sign-in").press("Sign in", {"token": token_for(role)})
        return client

    return sign_in


@pytest.fixture
def owner(signed_in):
    return signed_in("admin")


@pytest.fixture
def id_of(client):
    return lambda model: client.get("/api/v1/models", query_string={"model": model}).json["items"][
        0
    ]["id"]
