"""Waitress's connections, in a loop where an idle one costs nothing and blocks nobody.

Waitress's own loop asks every connection on every turn, stops accepting at its limit, and uses
select(), which takes 1024 sockets on Linux and 512 on Windows.
"""

import select
import selectors
import sys
import time
from collections import deque
from contextlib import suppress
from operator import attrgetter
from selectors import EVENT_READ, EVENT_WRITE, SelectorKey
from typing import Any

from waitress import wasyncore
from waitress.channel import HTTPChannel

MOST_CONNECTIONS = 2000
# For a request or an answer that has begun, and then stands still.
STALLED_SECONDS = 120

_FILES_WANTED = 4 * MOST_CONNECTIONS
_SWEEP_SECONDS = 1
_SELECTED_AT_ONCE = 500
_GLANCE_SECONDS = 0.005


def room_for_connections() -> int:
    """Raises the limit of open files, often 256 or 1024, as far as is needed and allowed."""
    if sys.platform == "win32":
        return MOST_CONNECTIONS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _FILES_WANTED if hard == resource.RLIM_INFINITY else min(_FILES_WANTED, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
        except (ValueError, OSError):
            wanted = soft
    # The rest is for the database, and for large bodies and answers, which are kept in files.
    return min(MOST_CONNECTIONS, wanted * 3 // 4)


class SelectInLots(selectors.SelectSelector):
    """For Windows, which has only select()."""

    def select(self, timeout: float | None = None) -> list[tuple[SelectorKey, int]]:
        keys = list(self.get_map().values())
        lots = [keys[i : i + _SELECTED_AT_ONCE] for i in range(0, len(keys), _SELECTED_AT_ONCE)]
        ready = [event for lot in lots[1:] for event in _ready(lot, 0)]
        # Only the first lot is waited on, so the wait must end soon to look at the others.
        wait = 0 if ready else _GLANCE_SECONDS if len(lots) > 1 else timeout
        return ready + _ready(keys[:_SELECTED_AT_ONCE], wait)


def _ready(keys: list[SelectorKey], timeout: float | None) -> list[tuple[SelectorKey, int]]:
    reading = [key.fd for key in keys if key.events & EVENT_READ]
    writing = [key.fd for key in keys if key.events & EVENT_WRITE]
    readable, writable, _ = (set(each) for each in select.select(reading, writing, [], timeout))
    return [
        (key, EVENT_READ * (key.fd in readable) | EVENT_WRITE * (key.fd in writable))
        for key in keys
        if key.fd in readable or key.fd in writable
    ]


class _Sockets(dict[int, Any]):
    """Waitress's map of sockets, which notes those that come and go."""

    def __init__(self) -> None:
        self.changed: deque[int] = deque()

    def __setitem__(self, number: int, held: Any) -> None:
        super().__setitem__(number, held)
        self.changed.append(number)

    def __delitem__(self, number: int) -> None:
        super().__delitem__(number)
        self.changed.append(number)


class Connections:
    def __init__(self, most: int, idle_seconds: float) -> None:
        self.sockets = _Sockets()
        self._most = most
        self._idle_seconds = idle_seconds
        has_only_select = issubclass(selectors.DefaultSelector, selectors.SelectSelector)
        self._selector = SelectInLots() if has_only_select else selectors.DefaultSelector()
        # All but the idle connections, whose wishes cannot change until they are read from.
        self._lively: set[int] = set()
        self._swept_at = time.monotonic()

    def turn(self, timeout: float) -> None:
        """Wait until some sockets can be read or written, and do that."""
        self._drop_stale()
        self._watch()
        for key, events in self._selector.select(timeout):
            self._lively.add(key.fd)
            for event, handle in ((EVENT_READ, wasyncore.read), (EVENT_WRITE, wasyncore.write)):
                if events & event and self.sockets.get(key.fd) is key.data:
                    handle(self.sockets[key.fd])

    def are_busy(self) -> bool:
        return any(map(_is_busy, self._channels()))

    def close(self) -> None:
        self._selector.close()
        wasyncore.close_all(self.sockets)

    def _channels(self) -> list[HTTPChannel]:
        return [held for held in list(self.sockets.values()) if isinstance(held, HTTPChannel)]

    def _watch(self) -> None:
        while self.sockets.changed:
            self._lively.add(number := self.sockets.changed.popleft())
            with suppress(KeyError):
                self._selector.unregister(number)
        for number in list(self._lively):
            if (held := self.sockets.get(number)) is None:
                self._lively.remove(number)
                continue
            # Asked first, since a thread may finish its answer at any moment.
            is_idle = isinstance(held, HTTPChannel) and not _is_busy(held)
            events = EVENT_READ * bool(held.readable()) | EVENT_WRITE * bool(held.writable())
            known = self._selector.get_map().get(number)
            if events != (known.events if known else 0):
                if known:
                    self._selector.unregister(number)
                if events:
                    self._selector.register(number, events, held)
            if is_idle and events == EVENT_READ:
                self._lively.remove(number)

    def _drop_stale(self) -> None:
        if len(self.sockets) > self._most:
            # A new caller is worth more than the connection that has been quiet the longest.
            quiet = [channel for channel in self._channels() if not channel.requests]
            if quiet:
                min(quiet, key=attrgetter("last_activity")).handle_close()
        if time.monotonic() - self._swept_at < _SWEEP_SECONDS:
            return
        self._swept_at = time.monotonic()
        for channel in self._channels():
            with channel.outbuf_lock:
                is_our_turn = channel.requests and not channel.total_outbufs_len
                allowed = STALLED_SECONDS if _is_busy(channel) else self._idle_seconds
                if not is_our_turn and time.time() - channel.last_activity > allowed:
                    channel.handle_close()


def _is_busy(channel: HTTPChannel) -> bool:
    return bool(channel.request or channel.requests or channel.total_outbufs_len)
