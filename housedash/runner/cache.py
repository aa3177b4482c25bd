"""Results on disk, shared by all processes of one user: bounded, and never pickled."""

import hashlib
import json
import logging
import shutil
import sqlite3
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import diskcache
import numpy as np
from diskcache.core import DBNAME, MODE_PICKLE

from housedash import plugins
from housedash.core import sources
from housedash.core.folders import cache_folder
from housedash.core.model import Inputs
from housedash.core.patience import Patience
from housedash.core.result import Result
from housedash.studies.comparison import COMPARISON

T = TypeVar("T")

SIZE_LIMIT = 256 * 2**20
CLAIM_SECONDS = 10.0  # How long others wait for whoever began to compute a result.
VERSION = version("housedash")

FAULTS = (OSError, sqlite3.Error, diskcache.Timeout, ValueError, KeyError, TypeError)
_log = logging.getLogger(__name__)


class BytesOnly(diskcache.Disk):  # type: ignore[misc]
    """Text keys and byte values only. The stock class unpickles whatever its folder holds."""

    def put(self, key: object) -> Any:
        if not isinstance(key, str):
            raise TypeError("cache keys must be text")
        return super().put(key)

    def get(self, key: object, raw: bool) -> Any:
        if not raw:
            raise ValueError("the cache holds a pickled key")
        return super().get(key, raw)

    def store(self, value: object, read: bool, key: object = diskcache.UNKNOWN) -> Any:
        if not isinstance(value, bytes):
            raise TypeError("cache values must be bytes")
        return super().store(value, read, key)

    def fetch(self, mode: int, filename: str, value: object, read: bool) -> Any:
        if mode == MODE_PICKLE:
            raise ValueError("the cache holds a pickled value")
        return super().fetch(mode, filename, value, read)


class ResultCache:
    """A cache whose faults cost time but never a result. If deleted or damaged, it starts anew.

    If it is locked or slow, it costs under a second and is then left alone until it recovers.

    Attributes:
        is_full: Whether the last result could not be kept.
    """

    def __init__(self, folder: Path, size_limit: int = SIZE_LIMIT) -> None:
        self._folder, self._size_limit = folder, size_limit
        self._opened: diskcache.Cache | None = None
        self._file_id: int | None = None
        self._opening = threading.Lock()
        self._has_warned = self.is_full = False
        self._patience = Patience(lambda: self.disk().set("probe", b""))

    def get_or_compute(self, key: str, compute: Callable[[], Result]) -> Result:
        """Fetch the result under `key`, or compute and keep it. Who asks meanwhile waits for it."""
        if (result := self.get(key)) is None:
            with self._claim(key):
                if (result := self.get(key)) is None:
                    self.put(key, result := compute())
        return result

    def get(self, key: str) -> Result | None:
        """The result under `key`, if it is there and whole."""
        try:
            stored = self.use(lambda disk: disk.get(key))
            return None if stored is None else _decode(key, stored)
        except FAULTS as fault:
            self.note(fault)
            return None

    def put(self, key: str, result: Result) -> None:
        """Keep a result, if the disk allows."""
        try:
            content = _encode(key, result)
            self.use(lambda disk: disk.set(key, content))
            self.is_full = False
        except FAULTS as fault:
            self.is_full = not isinstance(fault, diskcache.Timeout | TimeoutError)
            self.note(fault)

    def use(self, operation: Callable[[diskcache.Cache], T]) -> T:
        """Work on the store, but not for long. It may raise any of `FAULTS`."""
        return self._patience.run(lambda: operation(self.disk()))

    def disk(self) -> diskcache.Cache:
        """The store itself. Using it may raise any of `FAULTS`, or hang: prefer `use`."""
        with self._opening:
            if self._opened is None or self._file_id != self._present_file_id():
                self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                self._opened = diskcache.Cache(
                    self._folder,
                    timeout=1,
                    disk=BytesOnly,
                    size_limit=self._size_limit,
                    sqlite_cache_size=256,  # Pages, for each thread; the default would take 32 MB.
                    sqlite_mmap_size=0,
                )
                self._file_id = self._present_file_id()
            return self._opened

    def note(self, fault: Exception) -> None:
        """Log the first of `FAULTS`, and clear the folder if its database is beyond use."""
        code = getattr(fault, "sqlite_errorcode", 0) % 256
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            shutil.rmtree(self._folder, ignore_errors=True)
            self._opened = None
        if not self._has_warned:
            _log.warning("The cache in %s failed (%s); computing instead.", self._folder, fault)
        self._has_warned = True

    def _present_file_id(self) -> int | None:
        with suppress(FileNotFoundError):
            return Path(self._folder, DBNAME).stat().st_ino
        return None

    @contextmanager
    def _claim(self, key: str) -> Iterator[None]:
        """Hold a file that says who computes a result. That of a killed process goes stale."""
        claim = self._folder / f"{zlib.crc32(key.encode()):08x}.claim"
        is_ours = False
        with suppress(OSError):  # Without a claim, the result is merely computed twice.
            while not self.is_full and not (
                is_ours := self._patience.run(lambda: _try_to_take(claim))
            ):
                time.sleep(0.005)
        try:
            yield
        finally:
            if is_ours:
                self._patience.finally_run(claim.unlink)


def _try_to_take(claim: Path) -> bool:
    with suppress(FileExistsError):
        claim.touch(exist_ok=False)
        return True
    with suppress(FileNotFoundError):
        if abs(time.time() - claim.stat().st_mtime) > CLAIM_SECONDS:
            claim.unlink()
    return False


@cache
def shared_cache() -> ResultCache:
    """The cache in the user's own folder."""
    return ResultCache(cache_folder("results"))


def keep_step(name: str, compute: Callable[[], Result]) -> Result:
    """What experiments get as `Inputs.keep`."""
    return shared_cache().get_or_compute(step_key(name), compute)


def step_key(name: str) -> str:
    """The key under which a step of an experiment's work is kept."""
    return hashlib.sha256(f"{code_version()} {name}".encode()).hexdigest()


def key_for(model: str, experiment: str, inputs: Inputs[Any, Any]) -> str:
    """A hash of all that a result depends on: code, scenario and input data."""
    groups = (inputs.parameters, inputs.baseline, inputs.settings)
    outside = plugins.stamps(None if model == COMPARISON.name else model)
    digest = hashlib.sha256(
        json.dumps([code_version(), *outside, model, experiment, *map(vars, groups)]).encode()
    )
    for dataset in inputs.data:
        layout = {name: (column.dtype.str, len(column)) for name, column in dataset.columns.items()}
        digest.update(json.dumps(vars(dataset) | {"columns": layout}).encode())
        for column in dataset.columns.values():
            digest.update(column.tobytes())
    if inputs.table:
        digest.update(inputs.table.digest.encode())
    return digest.hexdigest()


def code_version() -> str:
    """Changes with the package's code and tables, so that an edit outdates old results."""
    return sources.fingerprint()


def _encode(key: str, result: Result) -> bytes:
    """A checksum, a line of JSON and the columns' bytes. `np.savez` takes as long as a model."""
    layout = {
        name: {column: (values.dtype.str, len(values)) for column, values in table.items()}
        for name, table in result.tables.items()
    }
    header = json.dumps(vars(result) | {"tables": layout}).encode()
    columns = (values.tobytes() for table in result.tables.values() for values in table.values())
    return sealed(key, b"".join([header, b"\n", *columns]))


def sealed(key: str, content: bytes) -> bytes:
    """An entry as it is stored: a checksum of its key and content, and then the content."""
    return _checksum(key, content) + content


def checked(key: str, stored: bytes) -> bytes:
    """The content of a stored entry. Raises `ValueError` if it is damaged."""
    if stored[:4] != _checksum(key, content := stored[4:]):
        raise ValueError("an entry is damaged")
    return content


def _checksum(key: str, content: bytes) -> bytes:
    return zlib.crc32(content, zlib.crc32(key.encode())).to_bytes(4)


def _decode(key: str, stored: bytes) -> Result:
    line, _, body = checked(key, stored).partition(b"\n")
    header, offset = json.loads(line), 0
    for table in header["tables"].values():
        for column, (dtype, length) in table.items():
            table[column] = np.frombuffer(body, dtype, length, offset)
            offset += table[column].nbytes
    return Result(**header | {"warnings": tuple(header["warnings"])})
