"""Borrowers: importing up to a million loans, and the server's work for a move of a lever."""

import csv
import itertools
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from benchmarks.report import median_seconds, report

ROWS = (250_000, 500_000, 1_000_000)
LIMITS = {"loan_to_income": 4.5, "debt_service_to_income": 0.4, "allowance": 0.15}


def _import(path: Path, rows: int) -> None:
    """The whole command. Each is larger than the last, so the children's peak memory is its own."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "housedash", "data", "import", path, "--table", "loans"]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    peak = 1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    seconds, start = time.perf_counter() - start, time.perf_counter()
    with path.open(newline="", encoding="utf-8") as file:
        list(csv.reader(file))
    bare = time.perf_counter() - start
    report(
        f"Borrowers: import of {rows:,} loans, {path.stat().st_size / 1e6:.0f} MB",
        f"{seconds:.1f} s and {peak / 1e6:,.0f} MB",
        f"csv.reader alone {bare:.1f} s, ratio {seconds / bare:.1f}",
        "15 s",
        seconds <= 15,
    )


def _levers(client: Any, columns: Any, rows: int) -> None:
    from housedash.runner import warm_up  # noqa: PLC0415
    from housedash.web.pages import HOME  # noqa: PLC0415
    from tests.borrowers import by_pandas  # noqa: PLC0415

    warm_up.in_background(HOME.model).join()  # Or the first request starts it beside the timing.
    frame, steps = by_pandas.prepared(columns), itertools.count(1)
    plain = median_seconds(lambda: by_pandas.assess(frame, loan_to_value=0.9, **LIMITS), 5)

    def move(lever: str, start: float) -> None:
        values = LIMITS | {"loan_to_value": 0.9, lever: start + next(steps) / 10_000}
        query = "&".join(f"{name}={value}" for name, value in values.items())
        request = {"page": "borrowers", "query": query, "theme": "light", "dragging": True}
        shown = {"actions": [], "visible": ["lending", "by_borrower", "binding"], "drawn": {}}
        while "status" in (reply := client.post("/_workbench/live", json=request | shown).json):
            pass
        if len(reply["panels"]) < 4:
            raise SystemExit("The page was not drawn.")

    for lever, start in (("loan_to_value", 0.85), ("stress_rate", 0.02)):
        ours = median_seconds(lambda: move(lever, start), 40)  # noqa: B023 - called at once
        report(
            f"Borrowers: a move of {lever} on {rows:,} loans",
            f"{1000 * ours:.0f} ms",
            f"plain pandas {1000 * plain:.0f} ms, ratio {plain / ours:.1f}",
            "40 ms, and 5 times quicker" if rows == ROWS[-1] else "",
            ours <= 0.04 and plain >= 5 * ours,
        )


def main() -> None:
    """Print each measurement."""
    with tempfile.TemporaryDirectory() as home:
        os.environ["HOUSEDASH_HOME"] = home
        from housedash.studies.borrowers import made_up  # noqa: PLC0415 - after HOUSEDASH_HOME
        from housedash.web.app import create_app  # noqa: PLC0415

        client, path = create_app(shared=False).server.test_client(), Path(home, "loans.csv")
        for rows in ROWS:
            columns = made_up.generate(rows, seed=1)
            path.write_text(made_up.as_csv(columns), encoding="utf-8")
            _import(path, rows)
            _levers(client, columns, rows)


if __name__ == "__main__":
    main()
