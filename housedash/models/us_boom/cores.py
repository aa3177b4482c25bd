"""Sharing out steps of about a millisecond, which are over before a new thread reaches its core."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

CORES = min(os.cpu_count() or 1, 8)


@cache
def _helpers(process: int) -> ThreadPoolExecutor:
    """Threads that stay. They do not survive a fork, so each process has its own."""
    return ThreadPoolExecutor(max(CORES - 1, 1), thread_name_prefix="us-boom")


def share_out(work: Callable[[NDArray[Any]], None], items: NDArray[Any]) -> None:
    """Give each core a slice of `items`. The caller takes the first, and any that nobody began."""
    own, *others = np.array_split(items, CORES)
    handed = [_helpers(os.getpid()).submit(work, some) for some in others]
    work(own)
    for some, future in zip(others, handed, strict=True):
        if future.cancel():
            work(some)
        else:
            future.result()
