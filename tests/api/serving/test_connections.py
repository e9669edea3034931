"""Many idle connections, and callers that do not read, on a real server."""

import json
import selectors
import socket
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest

from api.serving import connections
from tests.benchmarks import generated
from tests.support.processes import serving

resource = pytest.importorskip("resource", reason="Windows has no limit of open files to set")

# Python as it is on Windows: only select(), and that for at most 512 sockets.
AS_ON_WINDOWS = """
import select, selectors
selectors.DefaultSelector, real = selectors.SelectSelector, select.select
def limited(reading, writing, failing, timeout):
    assert max(len(reading), len(writing)) <= 512
    return real(reading, writing, failing, timeout)
select.select = limited
"""


def with_files(soft, hard):
    return f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, ({soft}, {hard}))"


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture
def connect():
    if connections.room_for_connections() < connections.MOST_CONNECTIONS:
        pytest.skip("This machine allows too few open files")
    with ExitStack() as stack:
        yield lambda server: stack.enter_context(
            closing(HTTPConnection(server.url[7:], timeout=60))
        )


def is_healthy(connection):
    connection.request("GET", "/healthz")
    return json.load(connection.getresponse()) == {"status": "ok"}


@pytest.mark.parametrize(
    ("first", "count"),
    [(with_files(256, 8000), 1100), (AS_ON_WINDOWS, 600)],
    ids=["few open files", "only select"],
)
def test_idle_connections_are_held(database_url, connect, first, count):
    with serving(database_url, first, CLUTCHWRIGHT_IDLE_SECONDS="600") as server:
        held = [connect(server) for _ in range(count)]
        for connection in held:
            connection.connect()
        assert is_healthy(connect(server))
        assert all(map(is_healthy, held[::20] * 2))


def test_a_full_server_drops_the_longest_idle_for_a_new_caller(database_url, connect):
    with serving(database_url, with_files(128, 128), CLUTCHWRIGHT_IDLE_SECONDS="600") as server:
        held = [connect(server) for _ in range(150)]
        assert all(map(is_healthy, held))
        assert held[0].sock.recv(1) == b""
        assert is_healthy(held[-50])
        assert "room for only 96 connections" in server.log()


def test_an_idle_connection_is_dropped_but_not_a_request_that_has_begun(database_url, connect):
    with serving(database_url, CLUTCHWRIGHT_IDLE_SECONDS="2") as server:
        begun, idle = connect(server), connect(server)
        begun.send(b"GET /healthz HTTP/1.1\r\n")
        assert is_healthy(idle)
        assert idle.sock.recv(1) == b""
        begun.send(b"Host: localhost\r\n\r\n")
        assert begun.sock.recv(12) == b"HTTP/1.1 200"


def test_a_caller_that_does_not_read_its_batch_holds_no_thread(database_url, connect):
    body = json.dumps({"applications": generated.applications(100), "limit": 500})
    with serving(database_url, CLUTCHWRIGHT_THREADS="1") as server:
        slow, other = connect(server), connect(server)
        slow.request("POST", "/api/v1/select/batch", body)
        unread = slow.getresponse()
        assert unread.length > 20_000_000
        other.request("GET", "/readyz")
        assert other.getresponse().status == 200
        assert len(json.load(unread)["results"]) == 100


def test_select_in_lots_sees_every_lot(monkeypatch):
    monkeypatch.setattr(connections, "_SELECTED_AT_ONCE", 2)
    with ExitStack() as stack, connections.SelectInLots() as selector:
        pairs = [tuple(map(stack.enter_context, socket.socketpair())) for _ in range(5)]
        for number, (ours, _) in enumerate(pairs):
            selector.register(ours, selectors.EVENT_READ, number)
        assert selector.select(0) == []
        for number in (0, 4):
            pairs[number][1].send(b"x")
        assert sorted(key.data for key, _ in selector.select(10)) == [0, 4]
