"""One experiment at every combination of some values."""

import math
import os
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from dataclasses import replace
from itertools import islice, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import HousedashError, InputError
from housedash.core.fields import Field, Value
from housedash.core.kernels import CORES
from housedash.core.result import Caveat, Result
from housedash.core.settings import TEXT
from housedash.runner.cache import VERSION
from housedash.runner.execute import execute, keys_of
from housedash.runner.scenario import Scenario
from housedash.runner.scenario_files import to_document

MAX_POINTS = 10_000

_Point = Mapping[str, Value]


def sweep(
    scenario: Scenario,
    experiment: str,
    values: Mapping[str, object],
    progress: Callable[[int, int], None] | None = None,
    *,
    cache: bool = True,
) -> Result:
    """A result whose table `sweep` has a row for each combination. The last name varies fastest.

    Every name and value is checked first, and so is the number of combinations.
    """
    keys = keys_of(scenario, experiment, values)
    fields = {name: scenario.field(key) for name, key in keys.items()}
    points = _points(fields, values)
    outcomes = _run_all(scenario, experiment, points, progress, cache=cache)

    results = [each if isinstance(each, Result) else None for each in outcomes]
    notes = {
        "reason": ["" if isinstance(each, Result) else each for each in outcomes],
        "warnings": [" ".join(each.serious_warnings) if each else "" for each in results],
    }
    columns: dict[str, Sequence[Value | None]] = {n: [p[n] for p in points] for n in fields}
    units = {name: field.unit for name, field in fields.items()} | dict.fromkeys(notes, TEXT)
    for name, unit in {n: r.units[n] for r in results if r for n in r.summary}.items():
        found = [each.summary.get(name) if each else None for each in results]
        if found != columns.get(name):  # Many summaries repeat a setting.
            label = f"{name}_result" if name in units else name
            columns[label], units[label] = found, unit
    solved = sum(map(bool, results))
    return Result(
        verdict=f"{solved:,} of {len(points):,} points have a solution.",
        summary={"points": len(points), "solved": solved},
        tables={"sweep": {name: _column(found) for name, found in (columns | notes).items()}},
        units={"points": "count", "solved": "count"} | units,
        warnings=_warnings(outcomes),
        scenario=to_document(scenario, experiment),
        version=VERSION,
    )


def _points(fields: Mapping[str, Field], values: Mapping[str, object]) -> list[_Point]:
    if not values:
        raise InputError("A sweep needs the values of at least one parameter or setting.")
    lists = {name: _listed(given) for name, given in values.items()}
    if empty := [name for name, listed in lists.items() if not listed]:
        raise InputError(f"The list of values for {empty[0]} is empty.")
    if (size := math.prod(map(len, lists.values()))) > MAX_POINTS:
        is_cut = any(len(listed) > MAX_POINTS for listed in lists.values())
        raise InputError(
            f"A sweep may have {MAX_POINTS:,} combinations, and this one has "
            f"{'more' if is_cut else format(size, ',')}. List fewer values."
        )
    parsed = ([fields[name].parse(name, raw) for raw in listed] for name, listed in lists.items())
    return [dict(zip(lists, point, strict=True)) for point in product(*parsed)]


def _listed(given: object) -> list[object]:
    """A value or several as a list. It stops just past the limit, since a generator may not end."""
    if isinstance(given, np.ndarray):
        given = np.atleast_1d(given)
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [given]
    return list(islice(given, MAX_POINTS + 1))


def _run_all(
    scenario: Scenario,
    experiment: str,
    points: Sequence[_Point],
    progress: Callable[[int, int], None] | None,
    *,
    cache: bool,
) -> list[Result | str]:
    """Each point's result without its tables, or the reason why it has none."""
    declared, is_over = scenario.model.experiment(experiment), threading.Event()
    # Thousands of quick results would push out of the cache what took long to compute.
    cache = cache and bool(declared.slow or declared.heavy or declared.builds_on)

    def stop_if_over(_done: int, _total: int) -> None:
        if is_over.is_set():
            raise CancelledError

    def run(point: _Point) -> Result | str:
        try:
            result = execute(scenario, experiment, point, stop_if_over, cache=cache)
        except HousedashError as error:
            return str(error)
        return replace(result, tables={}, scenario={})

    report = progress or (lambda _done, _total: None)
    pool = ThreadPoolExecutor(CORES if declared.heavy else os.cpu_count())
    try:
        report(0, len(points))
        futures = [pool.submit(run, point) for point in points]
        for done, future in enumerate(as_completed(futures), 1):
            future.result()  # A bug ends the sweep at once.
            report(done, len(points))
        return [future.result() for future in futures]
    finally:  # After Ctrl+C, the points under way stop at their next report of progress.
        is_over.set()
        pool.shutdown(wait=False, cancel_futures=True)


def _column(values: Sequence[Value | None]) -> NDArray[Any]:
    """A missing entry is empty among text, and NaN among numbers or flags."""
    if any(isinstance(value, str) for value in values):
        return np.array(["" if value is None else str(value) for value in values])
    return np.array([np.nan if value is None else value for value in values])


def _warnings(outcomes: Sequence[Result | str]) -> tuple[str, ...]:
    """One warning for all the points that carry any, and each routine caveat once."""
    results = [each for each in outcomes if isinstance(each, Result)]
    caveats = tuple(map(Caveat, dict.fromkeys(c for each in results for c in each.caveats)))
    if not results:
        return (f"No point has a solution. {outcomes[0]}",)
    counts = Counter(warning for each in results for warning in each.serious_warnings)
    if not counts:
        return caveats
    warned = sum(bool(each.serious_warnings) for each in results)
    return (
        f"The column `warnings` has a warning for {warned:,} of {len(outcomes):,} points. The most "
        f"common is: {counts.most_common(1)[0][0]}",
        *caveats,
    )
