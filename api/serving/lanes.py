"""Bounds the requests that are slow or that wait, so that they cannot crowd out the rest."""

import re
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from threading import Condition, Lock, local

from flask import Flask, current_app, g, has_request_context, request
from werkzeug.exceptions import ServiceUnavailable

from api.access import LARGEST_BODY, current_user

PATIENCE_SECONDS = 5
MOST_WRITERS = 200
PATIENT_WRITERS = 4

# Routes are known by their address, so that a new export or upload needs no mark.
_HEAVY = re.compile(
    r"/exports/|\.(pdf|xlsx|csv|xml|zip|<.*>)$"
    r"|/(recheck|undo|rename|merge|duplicates|catalog/update)$|^/upkeep"
)
_HASHING = re.compile(r"\w+ /punchout/(cxml|oci)|POST (/api/v1)?/buyers")


class Lane:
    """A few requests run at once. Others wait in order, but only while the line moves."""

    def __init__(self, work: str, running: int, waiting: int) -> None:
        self.work = work
        self.most_running = running
        self.most_waiting = waiting
        self._running = 0
        self._line: deque[object] = deque()
        self._moved_at = 0.0
        self._changed = Condition()

    @contextmanager
    def place(self) -> Iterator[None]:
        """Raises ServiceUnavailable where the line is full, or has stopped."""
        with self._changed:
            if self._line or self._running == self.most_running:
                self._wait_in_line()
            self._running += 1
            self._moved_at = time.monotonic()
        try:
            yield
        finally:
            with self._changed:
                self._running -= 1
                self._moved_at = time.monotonic()
                self._changed.notify_all()

    def _wait_in_line(self) -> None:
        self._line.append(ticket := object())
        is_too_long = len(self._line) > self.most_waiting
        try:
            while self._line[0] is not ticket or self._running == self.most_running:
                patience = self._moved_at + PATIENCE_SECONDS - time.monotonic()
                if is_too_long or patience <= 0:
                    detail = f"The service is busy with {self.work}. Try again shortly."
                    raise ServiceUnavailable(detail, retry_after=PATIENCE_SECONDS)
                self._changed.wait(patience)
        finally:
            self._line.remove(ticket)
            self._changed.notify_all()


class Lanes:
    def __init__(self, heavy: int) -> None:
        # Callers without a token have their own, so that they cannot keep the staff out.
        self.heavy_without_token = Lane("other large requests", heavy, waiting=16)
        self.heavy_with_token = Lane("other large requests", heavy, waiting=16)
        self.hashing = Lane("other sign-ins", running=4, waiting=64)
        # They wait in the database's own line, which sheds them when it stops.
        self.writing = Lane("other changes", running=MOST_WRITERS, waiting=0)
        # Told how many threads are in lanes, so that a server can put others in their place.
        self.replace_threads: Callable[[int], None] = lambda _: None
        self._taken = 0
        self._counting = Lock()
        self._thread = local()

    @contextmanager
    def through(self, lane: Lane) -> Iterator[None]:
        """An import is in two lanes when it writes, but takes only one thread."""
        is_counted = getattr(self._thread, "is_counted", False)
        with nullcontext() if is_counted else self._thread_taken(), lane.place():
            yield

    @contextmanager
    def _thread_taken(self) -> Iterator[None]:
        try:
            self._count(+1)
            yield
        finally:
            self._count(-1)

    def _count(self, change: int) -> None:
        self._thread.is_counted = change > 0
        with self._counting:
            self._taken += change
            self.replace_threads(self._taken)


def install(app: Flask) -> None:
    """After the guard, so that a request that is refused anyway takes no place."""
    app.extensions["lanes"] = Lanes(app.extensions["settings"].heavy_requests)
    app.extensions["database"].writers_line = _writers_line
    app.extensions["database"].write_queue.most_waiting = PATIENT_WRITERS
    app.before_request(_enter)
    app.teardown_request(_leave)


def lane_of(lanes: Lanes, method: str, rule: str, view: object, has_token: bool) -> Lane | None:
    if _HASHING.fullmatch(f"{method} {rule}"):
        return lanes.hashing
    if getattr(view, "largest_body", 0) > LARGEST_BODY or _HEAVY.search(rule):
        return lanes.heavy_with_token if has_token else lanes.heavy_without_token
    return None


def _enter() -> None:
    if (route := request.url_rule) is None:
        return
    lanes: Lanes = current_app.extensions["lanes"]
    view = current_app.view_functions[route.endpoint]
    if lane := lane_of(lanes, request.method, route.rule, view, current_user() is not None):
        g.lane, g.place_in_lane = lane, ExitStack()
        g.place_in_lane.enter_context(lanes.through(lane))


def _leave(_: BaseException | None = None) -> None:
    if place := g.pop("place_in_lane", None):
        place.close()


def _writers_line() -> AbstractContextManager[None]:
    if not has_request_context():
        return nullcontext()
    lanes: Lanes = current_app.extensions["lanes"]
    if g.get("lane") is lanes.hashing:
        # Its hashing is over, and the punch-outs that only read must not wait for a writer.
        _leave()
    return lanes.through(lanes.writing)
