"""A class of 30 drags sliders against gunicorn on loopback, while two heavy jobs run.

Each student is the page's own loop: one request in flight, the next once the last is painted.
Afterwards one user sends the same requests to a new server with an empty cache. That gives the
baseline, and the replies that the class must have had.
"""

import hashlib
import http.client
import json
import os
import random
import shutil
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil

from benchmarks.report import report
from tests.browser.harness import Server, serving

STUDENTS, SECONDS, PAINT_SECONDS = 30, 120, 0.12
GUNICORN = ("-m", "gunicorn", "app:server", "--bind", "127.0.0.1:0")
# For each fast page, its first screen and its levers' ends on their sliders.
FAST = {
    "switching": (
        ["bifurcation", "irf", "simulation"],
        {"interest_rate": (0, 0.1), "loan_to_value": (0.6, 1.1), "supply_elasticity": (0, 3)},
    ),
    "currency_union": (
        ["price", "simulation", "edge"],
        {"belief_gain": (0, 0.02), "home_supply_elasticity": (-0.3, 1.2)},
    ),
    "animal_spirits": (
        ["house_price", "percentiles", "output", "irf"],
        {"intensity_of_choice": (0, 10), "loan_to_value": (0.1, 0.95)},
    ),
}
HEAVY = {"us_boom": ("learning_gain", 0.1, 0.6), "life_cycle": ("loan_to_value", 0.7, 0.89)}


class Exchange(NamedTuple):
    """One request, a digest of its reply, and how long that took."""

    request: str
    digest: str
    seconds: float


def _connect(server: Server) -> closing[http.client.HTTPConnection]:
    return closing(http.client.HTTPConnection(server.address.removeprefix("http://"), timeout=120))


def _post(server: Server, lane: str, request: str) -> tuple[dict[str, Any], Exchange]:
    """Raises on any error. A server that is still starting is asked again, as the page does."""
    while True:
        start = time.perf_counter()
        with _connect(server) as link:
            link.request(
                "POST", f"/_workbench/{lane}", request, {"Content-Type": "application/json"}
            )
            body = link.getresponse().read()
        seconds, reply = time.perf_counter() - start, json.loads(body)
        if reply.get("message") or b'"data-failed":true' in body:
            raise RuntimeError(f"{request} gave {body[:300]!r}")
        if "status" not in reply:
            ordered = json.dumps(
                reply, sort_keys=True
            )  # Each process orders attributes its own way.
            return reply, Exchange(request, hashlib.sha256(ordered.encode()).hexdigest(), seconds)


def _request(page: str, query: str, asker: str, **more: object) -> str:
    return json.dumps({"page": page, "query": query, "asker": asker, "theme": "light"} | more)


def _move(page: str, query: str, student: int, actions: list[object]) -> str:
    view = {"visible": FAST[page][0], "drawn": {}, "dragging": True}
    return _request(page, query, f"student {student}", actions=actions, **view)


def _student(server: Server, number: int, stop: threading.Event) -> list[Exchange]:
    """Drags one lever after another without a pause, from a scenario that nobody else has."""
    rng, page = random.Random(number), list(FAST)[number % len(FAST)]
    query, seen = f"simulation.seed={number}", []
    while not stop.is_set():
        key, ends = rng.choice(list(FAST[page][1].items()))
        for value in np.linspace(rng.uniform(*ends), rng.uniform(*ends), 12):
            slide = {"action": "slide", "key": key, "value": value}
            reply, exchange = _post(server, "live", _move(page, query, number, [slide]))
            query = reply["query"]
            seen.append(exchange)
            if stop.wait(max(PAINT_SECONDS - exchange.seconds, 0)):
                break
    return seen


def _heavy_user(server: Server, page: str, stop: threading.Event, most: int = 1000) -> int:
    """Keeps a job running, on a new scenario each time. Gives how many were finished."""
    rng, (lever, *ends) = random.Random(f"{page} {most}"), HEAVY[page]
    for finished in range(most):
        request = _request(page, f"{lever}={rng.uniform(*ends):.5f}", page, panels=["headline"])
        while _post(server, "later", request)[0]["progress"]:
            if stop.wait(0.2):
                return finished
    return most


def _warm(server: Server) -> None:
    """Until every worker has loaded the fast pages' kernels."""
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda page: _post(server, "live", _move(page, "", 0, [])), [*FAST] * 16))


def _megabytes(server: Server) -> float:
    workers = psutil.Process(server.process.pid).children()
    return sum(worker.memory_info().rss for worker in workers) / 1e6


def _the_class(server: Server, seconds: int) -> tuple[list[Exchange], list[float], int]:
    stop, memory = threading.Event(), []
    _warm(server)
    with ThreadPoolExecutor(STUDENTS + len(HEAVY)) as pool:
        list(pool.map(lambda page: _heavy_user(server, page, stop, most=4), HEAVY))
        jobs = [pool.submit(_heavy_user, server, page, stop) for page in HEAVY]
        students = [pool.submit(_student, server, number, stop) for number in range(STUDENTS)]
        for _ in range(seconds):
            time.sleep(1)
            memory.append(_megabytes(server))
        stop.set()
    exchanges = [exchange for student in students for exchange in student.result()]
    return exchanges, memory, sum(job.result() for job in jobs)


def main(seconds: int = SECONDS) -> None:
    """Print each measurement. Any error in a reply ends the run."""
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        with serving(GUNICORN, home) as server:
            crowd, memory, jobs = _the_class(server, seconds)
            faults = server.log.read_text(encoding="utf-8").count("Traceback")
        shutil.rmtree(home / "cache" / "results")
        with serving(GUNICORN, home) as server:
            _warm(server)
            alone = [_post(server, "live", exchange.request)[1] for exchange in crowd]

    differing = sum(a.digest != b.digest for a, b in zip(crowd, alone, strict=True))
    measured = (
        f"{len(crowd):,} replies and {jobs} heavy jobs in {seconds} s on {os.cpu_count()} cores"
    )
    found = f"{differing} differ from one user's, {faults} errors"
    report(f"Class of {STUDENTS}", measured, found, "none", differing == faults == 0)
    pages = [json.loads(exchange.request)["page"] for exchange in crowd]
    for page in (None, *Counter(pages)):
        ours, single = (
            np.percentile(
                [1e3 * e.seconds for e, p in zip(each, pages, strict=True) if page in (None, p)],
                [50, 95],
            )
            for each in (crowd, alone)
        )
        baseline = (
            f"one user {single[1]:.0f} ms (median {single[0]:.0f}), ratio {ours[1] / single[1]:.0f}"
        )
        report(
            f"95th percentile, {page or 'all'}",
            f"{ours[1]:.0f} ms (median {ours[0]:.0f})",
            baseline,
        )
    quarters = [np.median(part) for part in np.array_split(memory, 4)]
    by_quarter = f"{', '.join(f'{megabytes:.0f}' for megabytes in quarters)} MB by quarter"
    growth = quarters[3] / quarters[1]
    report("Workers' memory", by_quarter, f"last over second {growth:.2f}", "1.05", growth <= 1.05)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
