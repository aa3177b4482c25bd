"""A limit on how long anyone waits for a cache, whose disk may be locked, slow or hung.

A call into SQLite or a network drive cannot be interrupted. So it runs in a helper thread, and the
caller gives up on it. The helpers are daemons: a stuck one does not keep the process from ending.
"""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

T = TypeVar("T")

PATIENCE_SECONDS = 0.8
_QUICK_SECONDS = 0.1  # A healthy disk answers well within this.
_PROBE_SECONDS = 0.25

_Inbox = SimpleQueue[tuple[Callable[[], Any], Future[Any]]]
_idle_helpers: list[_Inbox] = []
if hasattr(os, "register_at_fork"):  # Threads do not survive a fork.
    os.register_at_fork(after_in_child=_idle_helpers.clear)


class Patience:
    """Runs a cache's operations until slow ones in a row have cost a caller `PATIENCE_SECONDS`.

    From then on every operation is refused at once, until `probe` comes back quickly. The probe
    runs in the background, so that finding out costs nobody any time.
    """

    def __init__(self, probe: Callable[[], object]) -> None:
        self._probe = probe
        self._stalled = threading.Lock()
        self._caller = threading.local()

    def run(self, operation: Callable[[], T]) -> T:
        """The operation's result or its error. Raises `TimeoutError` if the cache is stalled."""
        if self._stalled.locked():
            raise TimeoutError("it is locked or slow")
        spent, start = getattr(self._caller, "spent", 0.0), time.monotonic()
        future = _in_a_helper(operation)
        try:
            future.exception(max(PATIENCE_SECONDS - spent, 0))
        except TimeoutError:
            self._caller.spent = 0.0
            if self._stalled.acquire(blocking=False):
                _in_a_helper(self._wait_for_recovery)
            raise TimeoutError("it is locked or slow") from None
        took = time.monotonic() - start
        self._caller.spent = spent + took if took > _QUICK_SECONDS else max(spent - took, 0.0) / 2
        return future.result()

    def finally_run(self, operation: Callable[[], object]) -> None:
        """Tidy up, ignoring faults. If the cache is stalled, it happens in the background."""
        with suppress(OSError):
            (_in_a_helper if self._stalled.locked() else self.run)(operation)

    def _wait_for_recovery(self) -> None:
        while True:
            start = time.monotonic()
            with suppress(Exception):  # A cache that fails quickly costs no time.
                self._probe()
            if time.monotonic() - start < _QUICK_SECONDS:
                return self._stalled.release()
            time.sleep(_PROBE_SECONDS)


def _in_a_helper(operation: Callable[[], T]) -> Future[T]:
    """Helpers are used again, since each holds its own connection to a database."""
    try:
        inbox = _idle_helpers.pop()
    except IndexError:
        inbox = _Inbox()
        threading.Thread(target=_serve, args=(inbox,), name="cache", daemon=True).start()
    future: Future[T] = Future()
    inbox.put((operation, future))
    return future


def _serve(inbox: _Inbox) -> None:
    while True:
        _carry_out(*inbox.get())
        _idle_helpers.append(inbox)


def _carry_out(operation: Callable[[], T], future: Future[T]) -> None:
    try:
        future.set_result(operation())
    except Exception as error:
        future.set_exception(error)
