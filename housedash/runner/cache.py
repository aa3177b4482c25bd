"""Results on disk, shared by all processes of one user: bounded, and never pickled."""

import hashlib
import json
import logging
import sqlite3
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

import diskcache
import numpy as np
from diskcache.core import MODE_PICKLE

from housedash.core.folders import cache_folder
from housedash.core.model import Inputs
from housedash.core.result import Result

SIZE_LIMIT = 256 * 2**20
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
    """A cache whose faults cost time but never a result."""

    def __init__(self, folder: Path, size_limit: int = SIZE_LIMIT) -> None:
        self._folder, self._size_limit = folder, size_limit
        self._opened: diskcache.Cache | None = None
        self._has_warned = False

    def get_or_compute(self, key: str, compute: Callable[[], Result]) -> Result:
        """Fetch the result under `key`, or compute and keep it."""
        if (result := self.get(key)) is None:
            self.put(key, result := compute())
        return result

    def get(self, key: str) -> Result | None:
        """The result under `key`, if it is there and whole."""
        try:
            stored = self.disk().get(key)
            return None if stored is None else _decode(stored)
        except FAULTS as fault:
            self._warn(fault)
            return None

    def put(self, key: str, result: Result) -> None:
        """Keep a result, if the disk allows."""
        try:
            self.disk().set(key, _encode(result))
        except FAULTS as fault:
            self._warn(fault)

    def disk(self) -> diskcache.Cache:
        """The store itself. Using it may raise any of `FAULTS`."""
        if self._opened is None:
            self._opened = diskcache.Cache(
                self._folder,
                timeout=1,
                disk=BytesOnly,
                size_limit=self._size_limit,
                sqlite_cache_size=256,  # Pages, for each thread; the default would take 32 MB.
                sqlite_mmap_size=0,
            )
        return self._opened

    def _warn(self, fault: Exception) -> None:
        if not self._has_warned:
            _log.warning("The cache in %s failed (%s); computing instead.", self._folder, fault)
        self._has_warned = True


@cache
def shared_cache() -> ResultCache:
    """The cache in the user's own folder."""
    return ResultCache(cache_folder("results"))


def key_for(model: str, experiment: str, inputs: Inputs[Any, Any]) -> str:
    """A hash of all that a result depends on: code, scenario and input data."""
    groups = (inputs.parameters, inputs.baseline, inputs.settings)
    digest = hashlib.sha256(
        json.dumps([code_version(), model, experiment, *map(vars, groups)]).encode()
    )
    for dataset in inputs.data:
        layout = {name: (column.dtype.str, len(column)) for name, column in dataset.columns.items()}
        digest.update(json.dumps(vars(dataset) | {"columns": layout}).encode())
        for column in dataset.columns.values():
            digest.update(column.tobytes())
    if inputs.table:
        digest.update(inputs.table.digest.encode())
    return digest.hexdigest()


@cache
def code_version() -> str:
    """A hash of the package's code and tables, so that an edit outdates old results."""
    digest = hashlib.sha256(f"{VERSION} {np.__version__}".encode())
    for path in sorted(Path(str(files("housedash"))).rglob("*")):
        if path.suffix in {".py", ".csv", ".json"}:
            digest.update(path.read_bytes())
    return digest.hexdigest()


def _encode(result: Result) -> bytes:
    """A line of JSON, then the columns' bytes. `np.savez` would take as long as the model does."""
    layout = {
        name: {column: (values.dtype.str, len(values)) for column, values in table.items()}
        for name, table in result.tables.items()
    }
    header = json.dumps(vars(result) | {"tables": layout}).encode()
    columns = (values.tobytes() for table in result.tables.values() for values in table.values())
    return b"".join([header, b"\n", *columns])


def _decode(stored: bytes) -> Result:
    line, _, body = stored.partition(b"\n")
    header, offset = json.loads(line), 0
    for table in header["tables"].values():
        for column, (dtype, length) in table.items():
            table[column] = np.frombuffer(body, dtype, length, offset).copy()
            offset += table[column].nbytes
    return Result(**header | {"warnings": tuple(header["warnings"])})
