"""Long work in background threads, shared by all processes that use one cache folder.

The processes meet on a board: one cache entry that lists each job with its progress, who is waiting
for it, and a lease that its process keeps renewing. Pages poll. So two people who ask for the same
result share a job, a job that nobody waits for stops, and one whose process died is started
again by the next poll.
"""

import json
import logging
import threading
import time
import uuid
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from typing import Any

import diskcache

from housedash.core.errors import HousedashError
from housedash.core.result import Result
from housedash.runner.background import in_the_background
from housedash.runner.cache import FAULTS, ResultCache, shared_cache

MAX_JOBS = 32  # Running or waiting, in all processes together.
THREADS = 2  # In each process.
LEASE_SECONDS = 8.0
PATIENCE_SECONDS = 30.0  # How long an asker counts as waiting after the last poll.

Progress = Callable[[int, int], None]
Work = Callable[[Progress | None, Callable[[Result], None] | None], Result]
_Board = dict[str, dict[str, Any]]
_BOARD, _KEPT_IN_MEMORY = "job board", 8


class PendingError(HousedashError):
    """The result is not there yet."""

    def __init__(self, progress: float = 0.0, *, is_refused: bool = False) -> None:
        busy = f"The server is busy with {MAX_JOBS} computations; yours starts when one ends."
        super().__init__(busy if is_refused else "That is still being computed.")
        self.progress, self.is_refused = progress, is_refused


class _CancelledError(Exception):
    """Unwinds a job that nobody waits for."""


class Jobs:
    """One process's part in the work. It starts no thread until there is a job."""

    def __init__(self, results: ResultCache, lease_seconds: float = LEASE_SECONDS) -> None:
        self._results, self._lease_seconds = results, lease_seconds
        self._slots = threading.Semaphore(THREADS)
        self._recent: dict[str, Result] = {}  # In case the disk could not take them.

    def finished(self, key: str) -> Result | None:
        """The result, if it is there."""
        return self._results.get(key) or self._recent.get(key)

    def so_far(self, key: str) -> Result | None:
        """The last interim result of a job, if it gives any."""
        return self._results.get(_interim_key(key))

    def request(self, key: str, work: Work, asker: str) -> Result:
        """Give the result, or see that it is being computed and raise `PendingError`.

        A job that failed raises its message. Without a usable cache, the work is done at once.
        """
        if result := self.finished(key):
            return result
        if self._results.is_full:
            return self._keep(key, work(None, None))
        try:
            with self._board() as board:
                is_new = key not in board
                if is_new and sum("error" not in job for job in board.values()) >= MAX_JOBS:
                    raise PendingError(is_refused=True)
                fresh = {
                    "id": uuid.uuid4().hex,
                    "lease": self._lease(),
                    "progress": 0,
                    "askers": {},
                }
                job = board.setdefault(key, fresh)
                job["askers"][asker] = time.time() + PATIENCE_SECONDS
        except diskcache.Timeout:  # The board is merely busy; the next poll tries again.
            raise PendingError from None
        except FAULTS as fault:
            self._results.note(fault)
            return self._keep(key, work(None, None))
        if "error" in job:
            raise HousedashError(job["error"])
        if is_new:
            threading.Thread(target=self._run, args=(key, job["id"], work), daemon=True).start()
        raise PendingError(job["progress"])

    def keep_only(self, asker: str, keys: Collection[str]) -> None:
        """Withdraw an asker from all other jobs: a newer request cancels the older."""
        with suppress(*FAULTS), self._board() as board:
            for key in board.keys() - keys:
                board[key]["askers"].pop(asker, None)

    def _run(self, key: str, job_id: str, work: Work) -> None:
        done, cancelled, progress, error = threading.Event(), threading.Event(), [0.0], None

        def report(step: int, steps: int) -> None:
            if cancelled.is_set():
                raise _CancelledError
            progress[0] = step / max(steps, 1)

        def keep_in_touch() -> None:
            while not done.wait(0.15) and not cancelled.is_set():
                if not self._update(key, job_id, progress=progress[0]):
                    cancelled.set()

        threading.Thread(target=keep_in_touch, daemon=True).start()
        try:
            with self._slots, in_the_background():
                report(0, 1)
                if not self.finished(key):  # Another process may have ended it a moment ago.
                    self._keep(key, work(report, partial(self._results.put, _interim_key(key))))
        except _CancelledError:
            pass
        except HousedashError as fault:
            error = str(fault)
        except Exception:
            logging.getLogger(__name__).exception("A job failed.")
            error = "The computation failed; the server's log has the cause."
        done.set()
        with suppress(*FAULTS), self._board() as board:
            if board.get(key, {}).get("id") == job_id:
                if error:  # It stays up for one lease, for those who poll.
                    board[key] |= {"error": error, "lease": self._lease()}
                else:
                    del board[key]

    def _update(self, key: str, job_id: str, progress: float) -> bool:
        """Renew the lease; False if the job is no longer wanted, or is now another process's."""
        with suppress(*FAULTS), self._board() as board:
            job = board.get(key)
            if not job or job["id"] != job_id:
                return False
            job |= {"progress": progress, "lease": self._lease()}
        return True

    @contextmanager
    def _board(self) -> Iterator[_Board]:
        """The live jobs, locked against all other threads and processes, and saved afterwards."""
        disk, now = self._results.disk(), time.time()
        with disk.transact():
            board = {}
            with suppress(ValueError, KeyError, TypeError, AttributeError):  # Damaged, so empty.
                board = {
                    key: job
                    for key, job in json.loads(disk.get(_BOARD, b"{}")).items()
                    if job["lease"] > now and max(job["askers"].values(), default=0) > now
                }
            yield board
            disk.set(_BOARD, json.dumps(board).encode())

    def _lease(self) -> float:
        return time.time() + self._lease_seconds

    def _keep(self, key: str, result: Result) -> Result:
        self._recent = dict([*list(self._recent.items())[1 - _KEPT_IN_MEMORY :], (key, result)])
        self._results.put(key, result)
        return result


def _interim_key(key: str) -> str:
    return f"{key} so far"


@cache
def shared_jobs() -> Jobs:
    """The jobs of the user's own cache folder."""
    return Jobs(shared_cache())
