"""Outlook: the server's work for a move of a lever, and the wait for every model."""

import itertools
import os
import tempfile
import time
from typing import Any

from benchmarks.report import median_seconds, report

POLICIES: dict[str, dict[str, Any]] = {
    "a phased cap": {"loan_to_value_change": -0.1, "loan_to_value_phase_in": 8},
    "a two-year rise in rates": {"interest_rate_change": 0.02, "interest_rate_duration": 8},
    "both": {
        "loan_to_value_change": -0.1,
        "interest_rate_change": 0.02,
        "interest_rate_duration": 8,
    },
}


def _lever() -> None:
    from housedash.web.app import create_app  # noqa: PLC0415 - after HOUSEDASH_HOME is set

    client, steps = create_app().server.test_client(), itertools.count(1)

    def move(step: int) -> None:
        query = f"interest_rate_duration=8&interest_rate_change={step / 10_000}"
        request = {"page": "outlook", "query": query, "theme": "light", "dragging": True}
        nothing: dict[str, Any] = {"actions": [], "visible": [], "drawn": {}}
        while "panels" not in client.post("/_workbench/live", json=request | nothing).get_json():
            pass

    new, again = median_seconds(lambda: move(next(steps)), 60), median_seconds(lambda: move(1), 60)
    baseline = f"from the cache {1000 * again:.0f} ms, ratio {new / again:.1f}"
    report("Outlook: a move of the rate", f"{1000 * new:.0f} ms", baseline, "40 ms", new <= 0.04)


def _all_models() -> None:
    import housedash  # noqa: PLC0415

    def seconds(experiment: str, values: dict[str, Any]) -> float:
        start = time.perf_counter()
        housedash.run("outlook", experiment, **values)
        return time.perf_counter() - start

    housedash.run("outlook", "paths", loan_to_value_change=-0.01)  # Compiles.
    for name, values in POLICIES.items():
        quick, whole = seconds("forecast", values), seconds("paths", values)
        baseline = f"the fan and the fitted model {1000 * quick:.0f} ms, ratio {whole / quick:.0f}"
        report(f"Outlook: all models on {name}", f"{whole:.1f} s", baseline, "3 s", whole <= 3)


def main() -> None:
    """Print each measurement."""
    with tempfile.TemporaryDirectory() as home:
        os.environ["HOUSEDASH_HOME"] = home
        _all_models()
        _lever()


if __name__ == "__main__":
    main()
