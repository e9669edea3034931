"""Host names, logs, settings, and what Windows would change."""

import logging
import mimetypes
import os
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from types import SimpleNamespace

import click.core
import pytest

from api.app import create_app
from api.cli import main
from api.observation import ReadableLines
from api.settings import Settings
from selector.errors import InputError
from tests.support.processes import serving, start

WAITING = "import catalog.builtin; catalog.builtin.update_is_waiting = lambda _: True"


@pytest.fixture
def backend():
    return "sqlite"


def status_for(url, host):
    with closing(HTTPConnection(url.removeprefix("http://"), timeout=60)) as connection:
        connection.request("GET", "/api/v1/models", headers={"Host": host})
        return connection.getresponse().status


def test_a_server_on_loopback_answers_only_to_loopback_names(database_url):
    own = ["localhost", "LocalHost.:80", "app.localhost", "127.0.0.1:1", "127.8.9.1", "[::1]:8000"]
    foreign = ["shop.example", "localhost.example", "127.0.0.1.example", "a@localhost", "[::2]", ""]
    with serving(database_url) as server:
        assert {status_for(server.url, host) for host in own} == {200}
        assert {status_for(server.url, host) for host in foreign} == {400}


@pytest.mark.parametrize(
    ("environment", "statuses"),
    [
        ({"CLUTCHWRIGHT_PROXIES": "1"}, [200, 200, 200]),
        ({"CLUTCHWRIGHT_ALLOWED_HOSTS": "Shop.example, [fd00::1]"}, [200, 200, 400]),
    ],
)
def test_proxies_or_named_hosts_let_others_in(database_url, environment, statuses):
    with serving(database_url, **environment) as server:
        hosts = ("localhost", "shop.example:8000", "other.example")
        assert [status_for(server.url, host) for host in hosts] == statuses


def test_a_refusal_names_the_setting_and_a_star_allows_all(database):
    def get(*hosts):
        client = create_app(database, Settings(allowed_hosts=hosts)).test_client()
        return client.get("/healthz", headers={"Host": "shop.example"})

    assert "CLUTCHWRIGHT_ALLOWED_HOSTS" in get("other.example").json["detail"]
    assert get("*").status_code == 200


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ALLOWED_HOSTS", "https://shop.example"),
        ("ALLOWED_HOSTS", "shop.example:8000"),
        ("IDLE_SECONDS", "0"),
        ("HEAVY_REQUESTS", "many"),
    ],
)
def test_a_wrong_setting_is_named(name, value):
    with pytest.raises(InputError, match=f"CLUTCHWRIGHT_{name}: Must be"):
        Settings.from_environment({f"CLUTCHWRIGHT_{name}": value})


@pytest.mark.parametrize(
    ("path", "kind"),
    [
        ("/static/pages.js", "text/javascript"),
        ("/static/layout.css", "text/css"),
        ("/static/icon.svg", "image/svg+xml"),
        ("/docs/swagger/js/swagger-ui-bundle.js", "text/javascript"),
    ],
)
def test_our_files_keep_their_types_whatever_the_registry_says(client, monkeypatch, path, kind):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_: ("text/plain", None))
    with client.get(path) as response:
        assert (response.status_code, response.mimetype) == (200, kind)


def test_arguments_are_not_expanded_on_windows(database_url, monkeypatch, capsys):
    name = "~/$HOME%HOME%*"
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    for arguments in (["create", name, "--role", "viewer"], ["list"]):
        monkeypatch.setattr(sys, "argv", ["clutchwright", "token", *arguments])
        main(standalone_mode=False)
    assert name in capsys.readouterr().out


def test_a_terminal_gets_lines_for_people(database_url):
    screen, terminal = pytest.importorskip("pty", reason="Windows has none").openpty()
    with start("serve", "--port", 0, stdout=subprocess.PIPE, stderr=terminal, text=True) as process:
        try:
            url = process.stdout.readline().split()[3].rstrip("/")
            assert status_for(url, "localhost") == 200
            words = os.read(screen, 1000).decode().split()
        finally:
            process.terminate()
    os.close(screen)
    os.close(terminal)
    assert (words[1:4], words[5]) == (["200", "GET", "/api/v1/models"], "ms")


def test_a_users_text_cannot_steer_the_terminal():
    record = logging.LogRecord("", logging.WARNING, "", 0, "a\x1b[2J\nb", (), None)
    assert ReadableLines().format(record).endswith(" Warning: a [2J b")


def test_serve_says_when_built_in_ratings_are_waiting(database_url):
    for first, is_said in (("", False), (WAITING, True)):
        with serving(database_url, first) as server:
            assert status_for(server.url, "localhost") == 200
            server.process.terminate()
            assert ("catalog update" in server.process.stdout.read()) == is_said
