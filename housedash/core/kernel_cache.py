"""Compiled kernels on disk, such that a damaged, full, slow or missing folder costs only a compile.

numba's own store raises on such faults, and would run machine code in which a byte has changed.
It also misses edits to a constant or a helper in another file.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from housedash.core.folders import cache_folder, write_whole
from housedash.core.kernel_digest import digest_of
from housedash.core.patience import Patience

_DIGEST_BYTES = 32
FOLDER = cache_folder("kernels")
_PATIENCE = Patience(lambda: write_whole(FOLDER / "probe", b""))


def keep_compiled(dispatcher: Any, function: Callable[..., Any], folder: Path) -> None:
    """Let a numba function keep its machine code under `folder`, if anything can be kept."""
    # numba reads the folder once, here. Restoring it leaves the caller's own kernels alone.
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        with suppress(RuntimeError):  # It found no folder that it can write.
            dispatcher._cache = _Cache(dispatcher, function)
    finally:
        config.CACHE_DIR = previous


class _Cache(FunctionCache):
    def __init__(self, dispatcher: Any, function: Callable[..., Any]) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        self._cache_file: Any = _Files(Path(self.cache_path, self._impl.filename_base), dispatcher)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


class _Files:
    """One file for each signature, under a checksum of its content and of what it was made from."""

    def __init__(self, stem: Path, dispatcher: Any) -> None:
        self._stem, self._dispatcher = stem, dispatcher

    def load(self, key: object) -> Any:
        with suppress(OSError):
            stored = _PATIENCE.run(self._path(key).read_bytes)
            if stored[:_DIGEST_BYTES] == self._digest(key, stored[_DIGEST_BYTES:]):
                return pickle.loads(stored[_DIGEST_BYTES:])
        return None

    def save(self, key: object, data: object) -> None:
        content = dumps(data)
        stored = self._digest(key, content) + content
        _PATIENCE.run(lambda: write_whole(self._path(key), stored))

    def _digest(self, key: Any, content: bytes) -> bytes:
        source = digest_of(self._dispatcher, key[0] if isinstance(key[0], tuple) else ())
        made_from = f"{numba.__version__} {np.__version__} {source} {key}"
        return hashlib.sha256(made_from.encode() + content).digest()

    def _path(self, key: Any) -> Path:
        signature_and_processor = hashlib.sha256(repr(key[:2]).encode()).hexdigest()[:16]
        return Path(f"{self._stem}.{signature_and_processor}.kernel")
