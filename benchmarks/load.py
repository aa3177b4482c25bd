"""Classes drag sliders against gunicorn on loopback, for a bounded time.

Each student asks for frames as the page does, and a frame counts if it had reached her by the time
her thumb passed it. The baseline is the old loop, in which every move is a request. Afterwards one
user asks a new server for a sample of the same frames, which must be the same.

    python -m benchmarks.load [--seconds 10] [--long 600]
"""

import argparse
import http.client
import json
import os
import random
import re
import shutil
import statistics
import tempfile
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil

from benchmarks.browser import MOVES_A_SECOND, SWEEP_SECONDS
from benchmarks.report import report
from housedash.core.fields import Number
from housedash.runner.scenario import Scenario
from housedash.web import controls
from housedash.web.frames import MAX_STEPS
from housedash.web.pages import PAGES
from tests.browser.harness import Server, serving

GUNICORN = ("-m", "gunicorn", "app:server", "--bind", "127.0.0.1:0")
FAST = ("switching", "currency_union", "animal_spirits")
HEAVY = {"us_boom": ("learning_gain", 0.1, 0.6), "life_cycle": ("loan_to_value", 0.7, 0.89)}
PLOTLY_SECONDS = 0.12  # What the old loop takes to draw a reply.
BUSY_PAUSE_SECONDS = 0.3  # As in assets/drag/drag.mjs.
SAMPLE = 200
FIELDS = {
    name: {
        key: field
        for key in PAGES[name].levers
        if isinstance(field := Scenario.of(PAGES[name].model).field(key), Number)
    }
    for name in FAST
}


class Drag(NamedTuple):
    """A student's sweeps of one lever, which start at a share of the way there and back."""

    page: str
    query: str
    key: str
    phase: float

    def request(self, **more: object) -> dict[str, object]:
        """What each of her requests holds."""
        page = PAGES[self.page]
        visible = [panel.name for panel in page.panels[: page.first_screen]]
        view = {"page": self.page, "query": self.query, "theme": "light", "visible": visible}
        return view | {"key": self.key, "drawn": {}} | more

    def along(self, seconds: float) -> float:
        """How far along the slider her thumb is, so long after she began to move it."""
        return 1 - abs((2 * self.phase + max(seconds, 0) / SWEEP_SECONDS) % 2 - 1)


Checksums = dict[tuple[Drag, int], int]


@contextmanager
def _posted(server: Server, lane: str, request: object) -> Iterator[http.client.HTTPResponse]:
    host = server.address.removeprefix("http://")
    with closing(http.client.HTTPConnection(host, timeout=120)) as link:
        headers = {"Content-Type": "application/json"}
        link.request("POST", f"/_workbench/{lane}", json.dumps(request), headers)
        yield link.getresponse()


def _post(server: Server, lane: str, request: object) -> dict[str, Any]:
    """Raises on any error. A server that is still starting is asked again, as the page does."""
    for _ in range(300):
        with _posted(server, lane, request) as response:
            reply = json.loads(body := response.read())
        if reply.get("message") or b'"data-failed":true' in body:
            raise RuntimeError(f"{request} gave {body[:300]!r}")
        if "status" not in reply:
            return reply
    raise RuntimeError("The server did not start.")


def _frames(server: Server, drag: Drag, steps: list[int], is_held: bool) -> Iterator[tuple]:
    """Each frame's step and checksum, as it arrives."""
    with _posted(server, "frames", drag.request(steps=steps, dragging=is_held)) as response:
        for line in response:
            if found := re.match(rb'{"step":(\d+)', line):
                yield int(found[1]), zlib.crc32(line)
            elif not line.startswith(b'{"reel"'):
                raise RuntimeError(f"{drag} gave {line[:300]!r}")


def _slide(server: Server, drag: Drag, seconds: float, **how: bool) -> None:
    field = FIELDS[drag.page][drag.key]
    step = round(drag.along(seconds) * controls.last_step(field))
    move = {"action": "slide", "key": drag.key, "value": controls.position_of_step(field, step)}
    _post(server, "live", drag.request(actions=[move], **how))


def _missing(have: dict[int, float], step: int, heading: int, last: int) -> list[int]:
    """The order of `Reel.missing` in assets/drag/reel.mjs, for a thumb that rests or is fast."""

    def rank(other: int) -> float:
        spacing = min(other & -other if other % last else last, last / 12)
        is_behind = (other - step) * (heading - step) < 0
        return (abs(other - heading) + last / 5) * (3 if is_behind else 1) / spacing

    wanted = [other for other in range(last + 1) if other not in have]
    return sorted(wanted, key=lambda other: (other != step or heading != step, rank(other)))[
        :MAX_STEPS
    ]


def _with_frames(server: Server, drag: Drag, seconds: float, seen: Checksums) -> float:
    """Arrive, wait a second, drag and let go. Gives the frames a second that she could show."""
    last, start = controls.last_step(FIELDS[drag.page][drag.key]), time.monotonic() + 1
    arrived: dict[int, float] = {}
    first_move = threading.Timer(
        1, lambda: _slide(server, drag, 0, dragging=True, isFramed=bool(arrived))
    )
    first_move.start()
    while (now := time.monotonic() - start) < seconds and len(arrived) <= last:
        step, heading = (round(drag.along(t) * last) for t in (now, now + 0.25 * (now > 0)))
        before = len(arrived)
        for each, checksum in _frames(
            server, drag, _missing(arrived, step, heading, last), now > 0
        ):
            arrived[each], seen[drag, each] = time.monotonic() - start, checksum
        if len(arrived) == before:
            time.sleep(min(max(start - time.monotonic(), 0.04), BUSY_PAUSE_SECONDS))
    time.sleep(max(start + seconds - time.monotonic(), 0))
    first_move.join()
    _slide(server, drag, seconds)

    steps, times = np.array(list(arrived)), np.array(list(arrived.values()))
    shown, count = round(drag.along(0) * last), 0
    for moment in np.arange(0, seconds, 1 / MOVES_A_SECOND):
        thumb, there = round(drag.along(moment) * last), steps[times <= moment]
        nearest = there[np.abs(there - thumb).argmin()] if there.size else shown
        if abs(nearest - thumb) < abs(shown - thumb):
            shown, count = nearest, count + 1
    return count / seconds


def _old_loop(server: Server, drag: Drag, seconds: float) -> float:
    """One request in flight, and the next once the last is painted."""
    start, count = time.monotonic(), 0
    while (now := time.monotonic() - start) < seconds:
        _slide(server, drag, now, dragging=True)
        count += 1
        time.sleep(max(start + now + PLOTLY_SECONDS - time.monotonic(), 0))
    return count / now


def _lesson(number: int) -> Drag:
    """The first step of "Low rates and tipping points". Each student is elsewhere on the slider."""
    return Drag("switching", "interest_rate=0.05", "interest_rate", random.Random(number).random())


def _own_scenario(number: int) -> Drag:
    rng, page = random.Random(number), FAST[number % len(FAST)]
    return Drag(page, f"simulation.seed={number + 2}", rng.choice([*FIELDS[page]]), rng.random())


def _heavy_user(server: Server, page: str, stop: threading.Event, most: int = 1000) -> int:
    """Keeps a job running, on a new scenario each time. Gives how many were finished."""
    rng, (lever, *ends) = random.Random(f"{page} {most}"), HEAVY[page]
    for finished in range(most):
        query = f"{lever}={rng.uniform(*ends):.5f}"
        request = {"page": page, "query": query, "asker": page, "theme": "light"}
        while _post(server, "later", request | {"panels": ["headline"]})["progress"]:
            if stop.wait(0.2):
                return finished
    return most


@contextmanager
def _fresh_server(home: Path) -> Iterator[Server]:
    """Every worker has loaded the fast pages' kernels, and no frame has been computed."""
    for name in ("results", "frames"):
        shutil.rmtree(home / "cache" / name, ignore_errors=True)
    with serving(GUNICORN, home) as server:
        with ThreadPoolExecutor(8) as pool:
            requests = [Drag(page, "", "", 0).request(actions=[]) for page in FAST * 16]
            list(pool.map(partial(_post, server, "live"), requests))
        yield server
        if "Traceback" in (log := server.log.read_text(encoding="utf-8")):
            raise RuntimeError(log)


def _all_at_once(student: Callable[[Drag], float], drags: list[Drag]) -> list[float]:
    with ThreadPoolExecutor(len(drags)) as pool:
        return list(pool.map(student, drags))


def _a_class(home: Path, what: str, drags: list[Drag], seconds: float, seen: Checksums) -> None:
    with _fresh_server(home) as server:
        rates = _all_at_once(lambda drag: _with_frames(server, drag, seconds, seen), drags)
        old = _all_at_once(lambda drag: _old_loop(server, drag, seconds), drags)
    median, old_median = statistics.median(rates), statistics.median(old)
    report(
        f"Frames a second, {len(drags)} students {what}, {os.cpu_count()} cores",
        f"{min(rates):.1f} for the slowest (median {median:.1f})",
        f"old loop {min(old):.1f} (median {old_median:.1f}), ratio {median / old_median:.0f}",
        "20 each" if drags == list(map(_lesson, range(30))) else "",
        min(rates) >= 20,
    )


def _memory(home: Path, seconds: float, seen: Checksums) -> None:
    """Thirty students keep moving on to new scenarios, while two heavy jobs run."""
    stop, memory = threading.Event(), []
    with _fresh_server(home) as server, ThreadPoolExecutor(30 + len(HEAVY)) as pool:

        def student(number: int) -> None:
            for turn in range(1, 1000):
                if not stop.is_set():
                    _with_frames(server, _own_scenario(number + 31 * turn), 4, seen)

        list(pool.map(lambda page: _heavy_user(server, page, stop, most=4), HEAVY))
        work = [pool.submit(_heavy_user, server, page, stop) for page in HEAVY]
        work += [pool.submit(student, number) for number in range(30)]
        workers = psutil.Process(server.process.pid).children()
        try:
            for _ in range(max(round(seconds), 4)):
                time.sleep(1)
                memory.append(sum(worker.memory_info().rss for worker in workers) / 1e6)
        finally:
            stop.set()
        jobs = sum(each.result() or 0 for each in work)
    quarters = [np.median(part) for part in np.array_split(memory, 4)]
    by_quarter = f"{', '.join(f'{megabytes:.0f}' for megabytes in quarters)} MB by quarter"
    growth = quarters[3] / quarters[1]
    what = f"Workers' memory over {seconds:.0f} s and {jobs} heavy jobs"
    report(what, by_quarter, f"last over second {growth:.2f}", "1.05", growth <= 1.05)


def main() -> None:
    """Print each measurement. Any error in a reply ends the run."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10, help="how long each class drags")
    parser.add_argument("--long", type=float, default=600, help="seconds of load, for memory")
    options, seen = parser.parse_args(), Checksums()
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        for what, make, size in (
            ("on one lesson", _lesson, 30),
            ("on one lesson", _lesson, 100),
            ("on different scenarios", _own_scenario, 30),
        ):
            _a_class(home, what, list(map(make, range(size))), options.seconds, seen)
        if options.long:
            _memory(home, options.long, seen)
        sample = random.Random(0).sample(sorted(seen), min(SAMPLE, len(seen)))
        with _fresh_server(home) as server:
            alone = [dict(_frames(server, drag, [step], True)).get(step) for drag, step in sample]
    differing = sum(seen[each] != checksum for each, checksum in zip(sample, alone, strict=True))
    found = f"{differing} of a sample of {len(sample)} differ from one user's"
    report("Frames delivered", f"{len(seen):,}", found, "none", differing == 0)


if __name__ == "__main__":
    main()
