"""Timing, and one line of output for each measurement."""

import statistics
import time
from collections.abc import Callable


def median_seconds(work: Callable[[], object], repeats: int = 15) -> float:
    """The median time of `work`, after one call that compiles and warms what it needs."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(what: str, measured: str, baseline: str, target: str = "", met: bool = True) -> None:
    """Print a measurement, its baseline, and whether it meets its target."""
    verdict = f"  [{target}: {'met' if met else 'MISSED'}]" if target else ""
    print(f"{what}: {measured}; {baseline}{verdict}", flush=True)
