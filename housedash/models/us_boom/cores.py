"""Sharing out steps of about a millisecond, which are over before a new thread reaches its core."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import CORES as CORES

T = TypeVar("T")
R = TypeVar("R")

_thread = threading.local()


@cache
def _helpers(process: int) -> ThreadPoolExecutor:
    """Threads that stay. They do not survive a fork, so each process has its own."""
    return ThreadPoolExecutor(max(CORES - 1, 1), thread_name_prefix="us-boom")


def share_out(work: Callable[[NDArray[Any]], None], items: NDArray[Any]) -> None:
    """Give each core a slice of `items`. The caller takes the first, and any that nobody began."""
    if getattr(_thread, "is_sharing", False):  # The other cores are already at work.
        work(items)
        return
    own, *others = np.array_split(items, CORES)
    handed = [_helpers(os.getpid()).submit(work, some) for some in others]
    work(own)
    for some, future in zip(others, handed, strict=True):
        if future.cancel():
            work(some)
        else:
            future.result()


def side_by_side(work: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """The results of a few whole tasks, which waste less of the cores than their shared steps."""
    results: dict[int, R] = {}

    def alone(some: NDArray[Any]) -> None:
        _thread.is_sharing = True
        try:
            results.update({i: work(items[i]) for i in some})
        finally:
            _thread.is_sharing = False

    share_out(alone, np.arange(len(items)))
    return [results[i] for i in range(len(items))]
