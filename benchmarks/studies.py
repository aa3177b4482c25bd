"""The comparison with its baselines cached, and the policy search against running each pair."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from benchmarks.report import median_seconds, report

MOVES = {
    "loan_to_value": (-0.1, -0.05),
    "interest_rate": (0.005, 0.0025),
    "supply_elasticity": (1, 0.5),
}


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _command(lever: str, change: float) -> None:
    arguments = ["compare", "--lever", lever, "--change", str(change)]
    subprocess.run([sys.executable, "-m", "housedash", *arguments], check=True, capture_output=True)


def _comparison() -> None:
    import housedash  # noqa: PLC0415 - after HOUSEDASH_HOME is set

    for lever, (first, second) in MOVES.items():
        housedash.compare(lever, first)
        for how, run, change in (
            ("in a running process", housedash.compare, second),
            ("as a new command", _command, second / 2),
        ):
            new, again = (_seconds(partial(run, lever, change)) for _ in range(2))
            baseline = f"all cached {again:.2g} s, ratio {new / again:.0f}"
            report(
                f"Compare {lever}, every kind, {how}", f"{new:.1f} s", baseline, "10 s", new <= 10
            )
        if lever != "supply_elasticity":
            passing, lasting = (
                _seconds(partial(housedash.compare, lever, second / 5, kind))
                for kind in ("passing", "lasting")
            )
            baseline = f"the lasting move {lasting:.1f} s, ratio {passing / lasting:.2f}"
            report(f"Compare {lever}, passing", f"{passing:.1f} s", baseline, "10 s", passing <= 10)


def _search() -> None:
    from housedash.models.switching import MODEL  # noqa: PLC0415
    from housedash.runner.scenario import Scenario  # noqa: PLC0415

    for target in ("boom_peak", "prices_at_risk"):
        scenario = Scenario.of(MODEL, None, {"policy_search.target": target})
        search = partial(
            MODEL.experiments["policy_search"].compute, scenario.inputs("policy_search")
        )
        inputs: Any = scenario.inputs("simulation")
        least = {"paths": 100} if target == "boom_peak" else {"quarters": 12}
        inputs = replace(inputs, settings=inputs.settings.model_copy(update=least))
        one = median_seconds(partial(MODEL.experiments["simulation"].compute, inputs))
        pairs, seconds = len(search().tables["map"]["value"]), median_seconds(search, 5)
        baseline = f"the least simulation for each of {pairs:,} pairs {one * pairs:.1f} s"
        baseline += f", {one * pairs / seconds:.0f} times as long"
        report(f"Policy search on {target}", f"{seconds:.2f} s", baseline, "2 s", seconds <= 2)


def main() -> None:
    """Print each measurement."""
    with tempfile.TemporaryDirectory() as home:
        os.environ["HOUSEDASH_HOME"] = home
        _search()
        _comparison()


if __name__ == "__main__":
    main()
