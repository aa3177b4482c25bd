"""The one way in which numba kernels are compiled and spread over cores."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from housedash.core.kernel_cache import FOLDER, keep_compiled

F = TypeVar("F", bound=Callable[..., Any])

BLOCK_WIDTH = 64
CORES = min(os.cpu_count() or 1, 8)

_OPTIONS: dict[str, Any] = {"nogil": True, "fastmath": True, "error_model": "numpy"}


def kernel(function: F) -> F:
    """Compile a function of numbers and arrays with numba. Use it as a decorator.

    The function is compiled on its first call, and the machine code is kept between runs. It
    releases the GIL, so several threads can run it at once. It uses fast maths, so it must neither
    take nor produce NaN. Set NUMBA_DISABLE_JIT=1 to run it as plain Python, as in a debugger.

    There is no `parallel=True`: under gunicorn it can return wrong arrays without an error.

    Args:
        function: A function that numba can compile in nopython mode.
    """
    dispatcher = numba.njit(**_OPTIONS)(function)
    if dispatcher is not function:  # With NUMBA_DISABLE_JIT there is no machine code to keep.
        keep_compiled(dispatcher, function, FOLDER)
    return cast(F, dispatcher)


def inlined(function: F) -> F:
    """Mark a short helper, which is compiled into each kernel that calls it."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def subroutine(function: F) -> F:
    """Mark a long helper that only kernels call, and that makes no array. It compiles once.

    It counts no references to its arrays: threads that share them would queue for the counts.
    """
    bare: dict[str, Any] = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(F, numba.njit(**bare, **_OPTIONS)(function))


def block_of(rows: Iterable[str]) -> np.dtype[np.void]:
    """A record of short arrays, for a kernel's inner loop to run along.

    It stays in the processor's first cache, and the compiler can see that its rows do not overlap.
    Both are needed for that loop to vectorise well.
    """
    # As `np.record`, its rows are attributes in plain Python too, as they are for numba.
    return np.dtype((np.record, [(row, np.float64, (BLOCK_WIDTH,)) for row in rows]))


@inlined
def exp(z: float) -> float:
    """The exponential within +-36, by a Taylor series. Unlike the library's, it vectorises."""
    y = min(max(z, -36.0), 36.0) / 64
    e = 1 / 120 + y * (1 / 720 + y * (1 / 5040 + y / 40320))
    e = 1 + y * (1 + y * (1 / 2 + y * (1 / 6 + y * (1 / 24 + y * e))))
    for _ in range(6):
        e *= e
    return e


def on_all_cores(work: Callable[[NDArray[Any]], None], items: NDArray[Any]) -> None:
    """Give each core a slice of `items` for a kernel to update in place."""
    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(work, np.array_split(items, CORES)))
