"""A fingerprint of the code that is running, so that a cached result is never older than it."""

import hashlib
import sys
import time
import uuid
from copy import copy
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = ("housedash", "numba", "numpy", "scipy")


def _digest_of_files() -> str:
    digest = hashlib.sha256(" ".join(map(version, _LIBRARIES)).encode())
    for path in sorted(_PACKAGE.rglob("*")):
        if path.suffix in {".py", ".csv", ".json"}:
            digest.update(path.relative_to(_PACKAGE).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


# Read on import: a file that is edited later is not the code that runs in this process.
IMPORTED_AT, _FILES = time.time(), _digest_of_files()
# A random mark for each change made to the code in memory. No other process has the same marks.
alterations: list[str] = []
_containers: list[tuple[Any, Any]] = []


def fingerprint() -> str:
    """The same in two processes only if they run the same files, and neither has altered them."""
    for index, (live, copied) in enumerate(_containers):
        if not _is_same(live, copied):
            _containers[index] = live, copy(live)
            alterations.append(uuid.uuid4().hex)
    return _FILES + "".join(alterations[-1:])


def watch(*packages: str, registry: object = None) -> None:
    """From now on, notice when a constant or function in these packages' modules is changed.

    Someone may try `steady_state.RISK_AVERSION = 5` in a notebook. Her results must not reach other
    processes through the cache, even after she restores the value: a model may have remembered it.
    A `registry` is a collection that is meant to grow.
    """
    for name, module in list(sys.modules.items()):
        if name.startswith(packages) and type(module) is ModuleType:
            module.__class__ = _Watched
            _containers.extend(
                (value, copy(value))
                for label, value in vars(module).items()
                if label.isupper()
                and isinstance(value, dict | list | np.ndarray)
                and value is not registry
                and not any(value is live for live, _ in _containers)
            )


class _Watched(ModuleType):
    def __setattr__(self, name: str, value: object) -> None:
        if not isinstance(value, ModuleType):  # Importing a submodule sets it on its package.
            alterations.append(uuid.uuid4().hex)
        super().__setattr__(name, value)


def _is_same(live: Any, copied: Any) -> bool:
    if isinstance(live, np.ndarray):
        return bool(live.tobytes() == copied.tobytes())
    try:
        return bool(live == copied)
    except ValueError:  # An entry was replaced by an array.
        return False
