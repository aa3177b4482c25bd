"""Long work in background threads, shared by all processes that use one cache folder.

The processes meet on a board: one cache entry that lists each job with its progress, who is waiting
for it, and a lease that its process keeps renewing. Pages poll. So two people who ask for the same
result share a job, a job that nobody waits for stops, and one whose process died is started
again by the next poll.

A spare job prepares a preview. It has a thread and a limit of its own, so that it never takes the
place of a job that somebody is waiting for.
"""

import json
import logging
import threading
import time
import uuid
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cache, partial
from typing import Any, TypeVar

import diskcache

from housedash.core.errors import HousedashError
from housedash.core.result import Result
from housedash.runner.background import in_the_background
from housedash.runner.cache import FAULTS, ResultCache, shared_cache

MAX_JOBS = 32  # Running or waiting, in all processes together.
MAX_SPARE_JOBS = 16
THREADS = 2  # In each process.
LEASE_SECONDS = 8.0
PATIENCE_SECONDS = 30.0  # How long an asker counts as waiting after the last poll.
SPARE_PATIENCE_SECONDS = 120.0  # Nobody polls for a spare job.

T = TypeVar("T")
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
        self._slots, self._spare_slot = threading.Semaphore(THREADS), threading.Semaphore()
        self._recent: dict[str, Result] = {}  # In case the disk could not take them.
        self._running: set[str] = set()

    def finished(self, key: str) -> Result | None:
        """The result, if it is there."""
        return self._results.get(key) or self._recent.get(key)

    def so_far(self, key: str) -> Result | None:
        """The last interim result of a job, if it gives any."""
        return self._results.get(_interim_key(key))

    def request(self, key: str, work: Work, asker: str, *, is_spare: bool = False) -> Result:
        """Give the result, or see that it is being computed and raise `PendingError`.

        A job that failed raises its message. Without a usable cache, the work is done at once.
        """
        if result := self.finished(key):
            return result
        if self._results.is_full:
            return self._at_once(key, work, is_spare)
        limit = MAX_SPARE_JOBS if is_spare else MAX_JOBS
        patience = SPARE_PATIENCE_SECONDS if is_spare else PATIENCE_SECONDS

        def join(board: _Board) -> tuple[dict[str, Any], bool]:
            is_new = key not in board
            alike = (job for job in board.values() if job.get("is_spare", False) == is_spare)
            if is_new and sum("error" not in job for job in alike) >= limit:
                raise PendingError(is_refused=True)
            fresh = {"id": uuid.uuid4().hex, "lease": self._lease(), "progress": 0, "askers": {}}
            job = board.setdefault(key, fresh | {"is_spare": is_spare})
            job["askers"][asker] = time.time() + patience
            return job, is_new

        try:
            job, is_new = self._on_board(join)
        except FAULTS as fault:
            self._results.note(fault)
            if key in self._running:
                raise PendingError from None
            return self._at_once(key, work, is_spare)
        if "error" in job:
            raise HousedashError(job["error"])
        if is_new:
            arguments = (key, job["id"], work, is_spare)
            threading.Thread(target=self._run, args=arguments, daemon=True).start()
        raise PendingError(job["progress"])

    def keep_only(self, asker: str, keys: Collection[str]) -> None:
        """Withdraw an asker from all other jobs: a newer request cancels the older."""

        def withdraw(board: _Board) -> None:
            for key in board.keys() - keys:
                board[key]["askers"].pop(asker, None)

        with suppress(*FAULTS):
            self._on_board(withdraw)

    def _at_once(self, key: str, work: Work, is_spare: bool) -> Result:
        if is_spare:  # No preview is worth holding up a request.
            raise PendingError from None
        return self._keep(key, work(None, None))

    def _run(self, key: str, job_id: str, work: Work, is_spare: bool) -> None:
        done, cancelled, progress, error = threading.Event(), threading.Event(), [0.0], None

        def report(step: int, steps: int) -> None:
            if cancelled.is_set():
                raise _CancelledError
            progress[0] = step / max(steps, 1)

        def keep_in_touch() -> None:
            while not done.wait(0.15) and not cancelled.is_set():
                if not self._update(key, job_id, progress=progress[0]):
                    cancelled.set()

        self._running.add(key)
        threading.Thread(target=keep_in_touch, daemon=True).start()
        try:
            with (
                self._spare_slot if is_spare else self._slots,
                in_the_background(is_spare=is_spare),
            ):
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
        self._running.discard(key)
        with suppress(*FAULTS):
            self._on_board(partial(self._close, key, job_id, error))

    def _close(self, key: str, job_id: str, error: str | None, board: _Board) -> None:
        if board.get(key, {}).get("id") == job_id:
            if error:  # It stays up for one lease, for those who poll.
                board[key] |= {"error": error, "lease": self._lease()}
            else:
                del board[key]

    def _update(self, key: str, job_id: str, progress: float) -> bool:
        """Renew the lease; False if the job is no longer wanted, or is now another process's."""

        def renew(board: _Board) -> bool:
            job = board.get(key)
            if not job or job["id"] != job_id:
                return False
            job |= {"progress": progress, "lease": self._lease()}
            return True

        with suppress(*FAULTS):
            return self._on_board(renew)
        return True

    def _on_board(self, change: Callable[[_Board], T]) -> T:
        """Change the live jobs, locked against all other threads and processes, and save them."""

        def transact(disk: diskcache.Cache) -> T:
            with disk.transact():
                board, now = {}, time.time()
                with suppress(ValueError, KeyError, TypeError, AttributeError):  # Damaged: empty.
                    board = {
                        key: job
                        for key, job in json.loads(disk.get(_BOARD, b"{}")).items()
                        if job["lease"] > now and max(job["askers"].values(), default=0) > now
                    }
                outcome = change(board)
                disk.set(_BOARD, json.dumps(board).encode())
            return outcome

        return self._results.use(transact)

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
