"""Compiled kernels on disk, such that a damaged, full or missing folder costs only a compile.

numba's own store raises on such faults, and would run machine code in which a byte has changed.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from housedash.core.folders import write_whole

_DIGEST_BYTES = 32


def keep_compiled(dispatcher: Any, function: Callable[..., Any], folder: Path) -> None:
    """Let a numba function keep its machine code under `folder`, if anything can be kept."""
    # numba reads the folder once, here. Restoring it leaves the caller's own kernels alone.
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        with suppress(RuntimeError):  # It found no folder that it can write.
            dispatcher._cache = _Cache(function)
    finally:
        config.CACHE_DIR = previous


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        stem = Path(self.cache_path, self._impl.filename_base)
        self._cache_file: Any = _Files(stem, self._impl.locator.get_source_stamp())

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


class _Files:
    """One file for each signature, under a checksum of its content and of what it was made from."""

    def __init__(self, stem: Path, source_stamp: object) -> None:
        self._stem, self._made_from = stem, f"{numba.__version__} {source_stamp}"

    def load(self, key: object) -> Any:
        with suppress(OSError):
            stored = self._path(key).read_bytes()
            if stored[:_DIGEST_BYTES] == self._digest(key, stored[_DIGEST_BYTES:]):
                return pickle.loads(stored[_DIGEST_BYTES:])
        return None

    def save(self, key: object, data: object) -> None:
        content = dumps(data)
        write_whole(self._path(key), self._digest(key, content) + content)

    def _digest(self, key: object, content: bytes) -> bytes:
        return hashlib.sha256(f"{self._made_from} {key}".encode() + content).digest()

    def _path(self, key: Any) -> Path:
        signature_and_processor = hashlib.sha256(repr(key[:2]).encode()).hexdigest()[:16]
        return Path(f"{self._stem}.{signature_and_processor}.kernel")
