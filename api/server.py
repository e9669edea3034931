"""Serves the application with waitress, and stops only after the requests in hand."""

import ctypes
import gc
import logging
import platform
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from threading import Event
from typing import Any

from flask import Flask
from waitress import wasyncore
from waitress.server import BaseWSGIServer, create_server
from waitress.task import ThreadedTaskDispatcher

from api.serving.connections import MOST_CONNECTIONS, Connections, room_for_connections
from api.serving.hosts import is_loopback
from api.settings import Settings
from selector.errors import Fault, InputError

GRACE_SECONDS = 30
# Past this the body is not even received. Below it, a route refuses with a problem document.
LARGEST_RECEIVED = 128_000_000
_POLL_SECONDS = 0.2
_M_ARENA_MAX = -8
_SWITCH_SECONDS = 0.001
_NEVER = 2**31

log = logging.getLogger("clutchwright")


class _Threads(ThreadedTaskDispatcher):
    """The health check has its own thread, so it is answered whatever the others wait for."""

    def __init__(self, ordinary: int) -> None:
        super().__init__()
        self._ordinary = ordinary
        self._for_health = ThreadedTaskDispatcher()
        self._for_health.set_thread_count(1)
        self.replace(0)

    def replace(self, taken: int) -> None:
        self.set_thread_count(self._ordinary + taken)

    def add_task(self, task: Any) -> None:
        path = getattr(task.requests[0], "path", "")
        # A buyer's visit is looked up in the database, whatever follows it in the path.
        if path.endswith("/healthz") and "/punchout/" not in path:
            self._for_health.add_task(task)
        else:
            super().add_task(task)


def serve(app: Flask, host: str, port: int, announce: Callable[[int], None]) -> None:
    """Run until SIGTERM or Ctrl+C. `announce` gets the port, once it is listening."""
    settings: Settings = app.extensions["settings"]
    _share_one_heap()
    # A selection gives up Python's lock many times, and waits this long for a batch each time.
    sys.setswitchinterval(_SWITCH_SECONDS)
    if (room := room_for_connections()) < MOST_CONNECTIONS:
        log.warning("The limit of open files leaves room for only %d connections", room)
    connections, threads = Connections(room, settings.idle_seconds), _Threads(settings.threads)
    app.extensions["lanes"].replace_threads = threads.replace
    try:
        create_server(
            app,
            map=connections.sockets,
            _dispatcher=threads,
            host=host,
            port=port,
            ident="clutchwright",
            max_request_body_size=LARGEST_RECEIVED,
            clear_untrusted_proxy_headers=not settings.proxies,
            backlog=MOST_CONNECTIONS,
            # Connections does both jobs.
            connection_limit=_NEVER,
            channel_timeout=_NEVER,
        )
    except (OSError, ValueError) as error:
        raise InputError(Fault("--port", f"Cannot listen on {host}:{port}: {error}")) from None
    listeners = [it for it in connections.sockets.values() if isinstance(it, BaseWSGIServer)]
    is_local = all(is_loopback(listener.getsockname()[0]) for listener in listeners)
    if is_local and not settings.proxies:
        hosts = (*settings.allowed_hosts, host.lower())
        app.extensions["settings"] = replace(settings, allowed_hosts=hosts)
    stopping = Event()
    for signal_number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(signal_number, lambda *_: stopping.set())
    # What is loaded by now lives for good, so the collector need not go through it again.
    gc.freeze()
    announce(int(listeners[0].getsockname()[1]))
    while not stopping.is_set():
        connections.turn(_POLL_SECONDS)
    log.info("Stopping after the requests in hand")
    for listener in listeners:
        # Its own close() would also close the trigger that wakes the loop for answers.
        wasyncore.dispatcher.close(listener)
    deadline = time.monotonic() + GRACE_SECONDS
    while time.monotonic() < deadline and connections.are_busy():
        connections.turn(_POLL_SECONDS)
    threads.shutdown(timeout=1)
    connections.close()


def _share_one_heap() -> None:
    """glibc keeps a heap for each thread, and each would come to hold a rebuilt catalog's worth."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
