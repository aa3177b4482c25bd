"""How a long job keeps out of the way of people who are dragging sliders."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_NICENESS = 5  # About a third of a request's share of a busy core, and all of an idle one.
_SPARE_NICENESS = 10  # The same again, below any job that somebody waits for.


@contextmanager
def in_the_background(*, is_spare: bool = False) -> Iterator[None]:
    """Lower this thread's priority for good, and afterwards hand back the memory that it freed.

    Threads that it starts inherit the priority. Without the trim, the C library keeps what each
    job's threads once used, and a busy server grows for as long as it runs.
    """
    if sys.platform == "linux":  # Elsewhere a priority is the whole process's.
        with suppress(OSError):
            thread = threading.get_native_id()
            step = _SPARE_NICENESS if is_spare else _NICENESS
            os.setpriority(os.PRIO_PROCESS, thread, os.getpriority(os.PRIO_PROCESS, thread) + step)
    try:
        yield
    finally:
        if sys.platform == "linux":
            with suppress(AttributeError):  # Only the GNU library has it.
                ctypes.CDLL(None).malloc_trim(0)
