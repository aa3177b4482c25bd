"""The US boom on all cores, against the same code on one, and the memory of two fine jobs."""

import resource
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from unittest.mock import patch

from benchmarks.report import report
from housedash.models.us_boom import cores, episode, krusell_smith
from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.episode import Episode
from housedash.models.us_boom.parameters import UsBoomParameters

BOOM = Episode.of(UsBoomParameters.of({}))


def _rule() -> None:
    krusell_smith.FITS.clear()
    krusell_smith.price_rule(BOOM.tight)


def _next_boom() -> None:
    episode.PATHS.clear()
    list(BOOM.dates())


def _first_boom() -> None:
    episode.VALUES.clear()
    _next_boom()


def _seconds(work: Callable[[], object], threads: int) -> float:
    with patch.object(cores, "CORES", threads):
        start = time.perf_counter()
        work()
        return time.perf_counter() - start


def _compare(what: str, work: Callable[[], object], target: float, repeats: int) -> None:
    pairs = [(_seconds(work, cores.CORES), _seconds(work, 1)) for _ in range(repeats)]
    shared, alone = map(statistics.median, zip(*pairs, strict=True))
    baseline = f"one thread {alone:.2f} s, {alone / shared:.1f} times as long"
    report(f"US boom: {what}", f"{shared:.2f} s", baseline, f"{target} s", shared <= target)


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    """Print each measurement."""
    stationary(BOOM.tight)
    _compare("stationary equilibrium", lambda: stationary(BOOM.tight), 0.15, 7)
    _compare("price rule", _rule, 4, 1)
    _compare("first boom with learning", _first_boom, 2, 3)
    _compare("boom after a move of the gain", _next_boom, 2, 3)
    standard, fine = _peak_megabytes(), Episode.of(UsBoomParameters.of({"grid": "fine"}))
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda gain: list(replace(fine, gain=gain).dates()), (0, fine.gain)))
    peak, baseline = _peak_megabytes(), f"standard grid {standard:.0f} MB"
    report("US boom: memory, two fine jobs", f"{peak:.0f} MB", baseline, "1 GB", peak < 1000)


if __name__ == "__main__":
    main()
