"""Serves the application with waitress, and stops only after the requests in hand."""

import ctypes
import gc
import logging
import platform
import signal
import time
from collections.abc import Callable
from threading import Event
from typing import Any

from flask import Flask
from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer, create_server

from api.settings import Settings
from selector.errors import Fault, InputError

GRACE_SECONDS = 30
# Past this the body is not even received. Below it, a route refuses with a problem document.
LARGEST_RECEIVED = 128_000_000
_POLL_SECONDS = 0.2
_M_ARENA_MAX = -8

log = logging.getLogger("clutchwright")


def serve(app: Flask, host: str, port: int, announce: Callable[[int], None]) -> None:
    """Run until SIGTERM or Ctrl+C. `announce` gets the port, once it is listening."""
    settings: Settings = app.extensions["settings"]
    _share_one_heap()
    sockets: dict[int, Any] = {}
    try:
        create_server(
            app,
            map=sockets,
            host=host,
            port=port,
            threads=settings.threads,
            ident="clutchwright",
            max_request_body_size=LARGEST_RECEIVED,
            clear_untrusted_proxy_headers=not settings.proxies,
        )
    except (OSError, ValueError) as error:
        raise InputError(Fault("--port", f"Cannot listen on {host}:{port}: {error}")) from None
    listeners = [held for held in sockets.values() if isinstance(held, BaseWSGIServer)]
    stopping = Event()
    for signal_number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(signal_number, lambda *_: stopping.set())
    # What is loaded by now lives for good, so the collector need not go through it again.
    gc.freeze()
    announce(int(listeners[0].getsockname()[1]))
    while not stopping.is_set():
        wasyncore.loop(_POLL_SECONDS, map=sockets, count=1)
    log.info("Stopping after the requests in hand")
    for listener in listeners:
        # Its own close() would also close the trigger that wakes the loop for answers.
        wasyncore.dispatcher.close(listener)
    deadline = time.monotonic() + GRACE_SECONDS
    while time.monotonic() < deadline and any(map(_is_busy, list(sockets.values()))):
        wasyncore.loop(_POLL_SECONDS, map=sockets, count=1)
    listeners[0].task_dispatcher.shutdown(timeout=1)
    wasyncore.close_all(sockets)


def _share_one_heap() -> None:
    """glibc keeps a heap for each thread, and each would come to hold a rebuilt catalog's worth."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _is_busy(held: object) -> bool:
    return isinstance(held, HTTPChannel) and bool(
        held.request or held.requests or held.total_outbufs_len
    )
