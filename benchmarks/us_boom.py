"""The US boom: its household step against the released one, and its solves on all cores."""

import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib.machinery import SourceFileLoader
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType
from unittest.mock import patch

import numpy as np

from benchmarks.report import report
from housedash.models.us_boom import cores, episode, household, krusell_smith
from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.episode import Episode
from housedash.models.us_boom.lifetime import carry_on
from housedash.models.us_boom.parameters import UsBoomParameters

RELEASED = "c4f93a0:housedash/models/us_boom/household.py"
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


def _three_beliefs() -> None:
    episode.PATHS.clear()
    list(replace(BOOM, three_beliefs=True).dates())


def _released_choose() -> Callable[..., None] | None:
    """The released household kernel, from the repository's history if that is there."""
    command, root = ["git", "show", RELEASED], Path(__file__).parents[1]
    try:
        source = subprocess.run(command, cwd=root, check=True, capture_output=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    with TemporaryDirectory() as folder:
        (path := Path(folder, "released_household.py")).write_bytes(source)
        sys.modules[path.stem] = released = ModuleType(path.stem)
        SourceFileLoader(path.stem, str(path)).exec_module(released)
    choose: Callable[..., None] = released.choose
    return choose


def _household_step() -> None:
    """Solve whole lives with each kernel in turn, on one thread and the standard grid."""
    what = "US boom: household step, a whole life at one price"
    if (released := _released_choose()) is None:
        report(what, "not measured", "the released kernel needs the git history")
        return
    outlook, values = krusell_smith.price_rule(BOOM.tight).outlook, {}

    def solve(choose: Callable[..., None]) -> float:
        with patch.object(cores, "CORES", 1), patch.object(household, "choose", choose):
            start = time.process_time()
            values[choose] = outlook.values(carry_on)[0, :, :, household.VALUE].copy()
            return (time.process_time() - start) / len(outlook.states)

    pairs = [(solve(household.choose), solve(released)) for _ in range(6)][1:]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    gap = np.abs(values[household.choose] / values[released] - 1).max()
    baseline = f"released kernel {1e3 * theirs:.0f} ms, {theirs / ours:.2f} times as long"
    report(what, f"{1e3 * ours:.0f} ms of CPU", f"{baseline}; values differ by {gap:.0e} at most")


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
    _compare("stationary equilibrium", lambda: stationary(BOOM.tight), 0.3, 7)
    _compare("price rule", _rule, 5, 1)
    _compare("first boom with learning", _first_boom, 3.5, 3)
    _compare("boom after a move of the gain", _next_boom, 3.5, 3)
    _compare("boom with three beliefs", _three_beliefs, 3.5, 1)
    _household_step()
    standard, fine = _peak_megabytes(), Episode.of(UsBoomParameters.of({"grid": "fine"}))
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda gain: list(replace(fine, gain=gain).dates()), (0, fine.gain)))
    peak, baseline = _peak_megabytes(), f"standard grid {standard:.0f} MB"
    report("US boom: memory, two fine jobs", f"{peak:.0f} MB", baseline, "1 GB", peak < 1000)


if __name__ == "__main__":
    main()
