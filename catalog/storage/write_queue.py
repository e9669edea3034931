"""The line in which one process's writers stand, so that they cannot take all of its threads."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Condition
from time import monotonic

from catalog.errors import BusyError

STALLED_SECONDS = 2.0


class WriteQueue:
    """First come, first served. While the line moves, nobody is sent away.

    Once one turn has lasted STALLED_SECONDS, only the first `most_waiting` stay, its head included.
    """

    def __init__(self) -> None:
        self.most_waiting: int | None = None
        self._line: deque[object] = deque()
        self._moved = Condition()
        self._turn_began = 0.0

    @contextmanager
    def turn(self, seconds: float) -> Iterator[float]:
        """Wait up to `seconds` for the head of the line, and give what is left of them."""
        writer, deadline = object(), monotonic() + seconds
        try:
            with self._moved:
                if not self._line:
                    self._turn_began = monotonic()
                self._line.append(writer)
                while place := self._line.index(writer):
                    self._wait(place, deadline)
            yield max(deadline - monotonic(), 0)
        finally:
            with self._moved:
                if self._line[0] is writer:
                    self._turn_began = monotonic()
                self._line.remove(writer)
                self._moved.notify_all()

    def _wait(self, place: int, deadline: float) -> None:
        if self.most_waiting is not None and place >= self.most_waiting:
            deadline = min(deadline, self._turn_began + STALLED_SECONDS)
        if monotonic() >= deadline:
            raise BusyError
        self._moved.wait(deadline - monotonic())
