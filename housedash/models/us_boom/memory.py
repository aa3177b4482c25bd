"""Bounded in-memory caches, so that moving a lever recomputes only what it affects."""

import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

from housedash.models.us_boom.lifetime import Tick

T = TypeVar("T")

_TURN = threading.Lock()


@contextmanager
def turn(tick: Tick) -> Iterator[None]:
    """Wait until no other thread is in a large solve. One uses all cores, and much memory."""
    while not _TURN.acquire(timeout=0.1):
        tick()
    try:
        yield
    finally:
        _TURN.release()


class Memory(Generic[T]):
    """A least-recently-used cache with a limit on its total weight."""

    def __init__(self, capacity: int, weigh: Callable[[T], int] = lambda _: 1) -> None:
        self._capacity, self._weigh = capacity, weigh
        self._values: dict[Hashable, T] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> T | None:
        """The value, if it is still there."""
        with self._lock:
            if key in self._values:
                self._values[key] = self._values.pop(key)
            return self._values.get(key)

    def put(self, key: Hashable, value: T) -> T:
        """Remember a value, and give it back."""
        with self._lock:
            self._values[key] = value
            while sum(map(self._weigh, self._values.values())) > self._capacity:
                del self._values[next(iter(self._values))]
        return value

    def clear(self) -> None:
        """Forget everything."""
        with self._lock:
            self._values.clear()
