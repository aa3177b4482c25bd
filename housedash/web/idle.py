"""How an idle server gets `warming` done without delaying anybody.

The work runs in a child process at the lowest priority. A thread would not do: a compile holds
Python's lock and numba's, so requests would wait for the very thread that was meant to give way.
Each process of the server touches one file while it has requests, and the child waits until that
file has been left alone for a moment.
"""

import logging
import os
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from pathlib import Path

import flask

from housedash import plugins
from housedash.core.errors import InputError, quote
from housedash.core.folders import cache_folder
from housedash.runner import warm_up
from housedash.runner.cache import FAULTS, code_version, shared_cache
from housedash.web import warming
from housedash.web.pages import PAGES

VARIABLE = "HOUSEDASH_WARM"
QUIET_SECONDS = 1.5  # For this long after a request, the server counts as busy.
_TICK_SECONDS = 0.2
_DONE_SECONDS = 600  # For this long, other workers take one child's word that all is prepared.
_LOWEST_PRIORITY = 19
_log = logging.getLogger(__name__)


def install(server: flask.Flask, blueprint: str) -> None:
    """Begin after the first request to this blueprint, unless `VARIABLE` switches it off."""
    choice = os.environ.get(VARIABLE, "").strip().lower()
    if choice in ("off", "0", "false", "no"):
        return
    if choice not in ("", "on", "1", "true", "yes"):
        raise InputError(f"{VARIABLE} cannot be {quote(choice)}: it must be on or off.")
    warmer = _Warmer()

    @server.before_request
    def note_request() -> None:
        if not flask.request.path.endswith("/healthz"):  # Open pages ask that every few seconds.
            warmer.last_request = time.time()
        if flask.request.blueprint == blueprint:
            warmer.start()


class _Warmer:
    """One server process's part. Of all that share a cache, only one has a child at a time."""

    def __init__(self) -> None:
        self.last_request = self._last_reported = 0.0
        self._started = threading.Lock()

    def start(self) -> None:
        if self._started.acquire(blocking=False):
            threading.Thread(target=self._run, name="idle", daemon=True).start()

    def _run(self) -> None:
        try:
            self._sign = cache_folder("warming") / "busy"
            self._fill_caches()
        except FAULTS as fault:
            _log.warning("The pages are not prepared ahead (%s).", fault)
            return
        for model in warming.models_of(PAGES.values()):  # This now only loads compiled code.
            self._wait_for_quiet()
            warm_up.in_background(model).join()

    def _fill_caches(self) -> None:
        # An empty database is a lock that works on every system and ends with its process.
        lock = sqlite3.connect(self._sign.with_name("lock"), timeout=0, isolation_level=None)
        with closing(lock):
            self._wait_for_quiet()
            while not _try_to_take(lock):
                self._tick()
            done = " ".join(["warmed", code_version(), *plugins.stamps()])
            if not shared_cache().use(lambda disk: done in disk):
                self._watch_child()
                shared_cache().use(lambda disk: disk.set(done, b"", expire=_DONE_SECONDS))

    def _watch_child(self) -> None:
        """The child ends when the pipe to it closes, and so with this process however that ends."""
        with subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD, str(self._sign)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
        ) as child:
            while child.poll() is None:
                with suppress(OSError):
                    self._tick()
        if child.returncode:
            raise ChildProcessError(f"the process for that ended with status {child.returncode}")

    def _wait_for_quiet(self) -> None:
        while time.time() - self.last_request < QUIET_SECONDS or warm_up.compile_notice().is_busy:
            with suppress(OSError):
                self._tick()

    def _tick(self) -> None:
        """Tell the child of any new request. The requests themselves never wait for this disk."""
        time.sleep(_TICK_SECONDS)
        if self.last_request != self._last_reported:
            self._last_reported = self.last_request
            self._sign.touch()


def _try_to_take(lock: sqlite3.Connection) -> bool:
    try:
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        return False
    return True


# The priority falls before the imports, which take seconds. Ctrl+C is for the server to handle.
_CHILD = f"""
import os, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
if hasattr(os, "nice"):
    os.nice({_LOWEST_PRIORITY})
from {__name__} import work_while_idle
work_while_idle(sys.argv[1])
"""


def work_while_idle(sign: str) -> None:
    """The child's whole life. `sign` is the file that the server touches while it is busy."""

    def end_with_the_server() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(0)

    def pause() -> None:
        with suppress(OSError):
            while abs(time.time() - Path(sign).stat().st_mtime) < QUIET_SECONDS:
                time.sleep(_TICK_SECONDS)

    threading.Thread(target=end_with_the_server, daemon=True).start()
    warm_up.compile_notice().has_fired = True  # Nobody is waiting, so there is nothing to say.
    pause()
    if lost := warming.carry_out(warming.plan(), pause=pause).lost:
        _log.warning("The cache could not keep %d of the results that were prepared ahead.", lost)
