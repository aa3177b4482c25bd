"""The one way in which numba kernels are compiled and spread over cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from housedash.core.folders import cache_folder

F = TypeVar("F", bound=Callable[..., Any])

_FOLDER = cache_folder("kernels")
_OPTIONS: dict[str, Any] = {"nogil": True, "fastmath": True, "error_model": "numpy"}


def kernel(function: F) -> F:
    """Compile on first call, release the GIL, and keep the machine code between runs.

    There is no `parallel=True`: under gunicorn it can return wrong arrays without an error.
    Fast maths assumes finite numbers, so a kernel must neither take nor make NaN.
    """
    # numba reads the folder once, here. Restoring it leaves the caller's own kernels alone.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_FOLDER)  # type: ignore[attr-defined]
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = previous  # type: ignore[attr-defined]


def inlined(function: F) -> F:
    """Mark a kernel's helper. Keep it in the kernel's file: numba sees edits only there."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def on_all_cores(work: Callable[[NDArray[Any]], None], items: NDArray[Any]) -> None:
    """Give each core a slice of `items` for a kernel to update in place."""
    cores = min(os.cpu_count() or 1, 8)
    with ThreadPoolExecutor(cores) as pool:
        list(pool.map(work, np.array_split(items, cores)))
