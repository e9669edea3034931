"""Things between the program and the tests' PostgreSQL server, each on a free loopback port."""

import os
import selectors
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event, Thread

import pytest
from sqlalchemy import make_url


def _through(url, port):
    return url.set(host="127.0.0.1", port=port).render_as_string(False)


class Relay:
    """A silenced link is still read, so TCP acknowledges it, and the server never sees it close."""

    def __init__(self, database_url):
        url = make_url(database_url)
        self._server = url.host, url.port or 5432
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = _through(url, self._listener.getsockname()[1])
        self._peers, self._silenced, self._is_down = {}, set(), False
        self._closing = Event()
        self._thread = Thread(target=self._run)
        self._thread.start()

    def silence(self):
        self._is_down = True
        self._silenced |= set(self._peers)

    def mend(self):
        """New links work. The old ones stay silent."""
        self._is_down = False

    def close(self):
        self._closing.set()
        self._thread.join()
        for end in (self._listener, *self._peers):
            end.close()

    def _run(self):
        with selectors.DefaultSelector() as watched:
            watched.register(self._listener, selectors.EVENT_READ)
            while not self._closing.is_set():
                for key, _ in watched.select(0.05):
                    if key.fileobj is self._listener:
                        for end in self._accept():
                            watched.register(end, selectors.EVENT_READ)
                    elif not self._forward(key.fileobj):
                        watched.unregister(key.fileobj)

    def _accept(self):
        near, far = self._listener.accept()[0], socket.create_connection(self._server)
        self._peers |= {near: far, far: near}
        if self._is_down:
            self._silenced |= {near, far}
        return near, far

    def _forward(self, end):
        with suppress(OSError):
            data = end.recv(65536)
            if end not in self._silenced:
                peer = self._peers[end]
                peer.sendall(data) if data else peer.shutdown(socket.SHUT_WR)
            return bool(data)
        return False


@contextmanager
def pgbouncer(database_url):
    """In transaction mode, with two sessions that its clients get in turn."""
    program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
    if not program:
        pytest.skip("pgbouncer is not installed")
    url = make_url(database_url)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    login = f"user={url.username}" + (f" password={url.password}" if url.password else "")
    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder, "pgbouncer.ini")
        settings.write_text(
            f"[databases]\n{url.database} = host={url.host} port={url.port or 5432} {login}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\n"
            "default_pool_size = 2\nserver_round_robin = 1\n"
        )
        # It refuses to run as root.
        user = "nobody" if os.geteuid() == 0 else None
        if user:
            for path in (folder, settings):
                shutil.chown(path, user)
        with subprocess.Popen([program, "--quiet", settings], user=user) as process:
            try:
                _await_listening(port, process)
                yield _through(url, port)
            finally:
                process.terminate()


def _await_listening(port, process):
    for _ in range(600):
        assert process.poll() is None
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.05)
    pytest.fail("pgbouncer did not start")
