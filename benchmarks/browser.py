"""Start-up time, repaints during a drag and server memory, beside a bare Dash page."""

import math
import shutil
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page

from benchmarks.report import report
from tests.browser.harness import HOUSEDASH, chromium, serving

BARE = ("-m", "benchmarks.bare_page")
DRAG_SECONDS = 4

_THREE_CHARTS = """[...document.querySelectorAll('.js-plotly-plot')]
    .filter(chart => chart.querySelector('.js-line')).length >= 3"""
# A repaint counts once all three charts have been redrawn and the browser has begun a new frame.
_COUNT_REPAINTS = """() => {
    const redrawn = new Set();
    window.repaints = 0;
    [...document.querySelectorAll('.js-plotly-plot')].slice(0, 3)
        .forEach(chart => chart.on('plotly_afterplot', () => redrawn.add(chart)));
    const frame = () => {
        if (redrawn.size === 3) { window.repaints++; redrawn.clear(); }
        requestAnimationFrame(frame);
    };
    frame();
}"""


@contextmanager
def _opened(
    browser: Browser, command: tuple[str, ...], home: Path
) -> Iterator[tuple[Page, float, int]]:
    """Start a server and load it. Gives the page, the seconds to three charts, and the pid."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        start = time.perf_counter()
        with serving(command, home) as server:
            page.goto(server.address)
            page.wait_for_function(_THREE_CHARTS, timeout=60_000)
            yield page, time.perf_counter() - start, server.process.pid


def _repaints_a_second(page: Page, slider: int) -> float:
    page.wait_for_timeout(2500)
    page.evaluate(_COUNT_REPAINTS)
    track = page.locator(".dash-slider-track").nth(slider).bounding_box()
    page.get_by_role("slider").nth(slider).hover()
    page.mouse.down()
    start = time.perf_counter()
    while (elapsed := time.perf_counter() - start) < DRAG_SECONDS:
        across = 0.5 - 0.48 * math.cos(math.pi * elapsed / DRAG_SECONDS)  # One way: no cache hits.
        page.mouse.move(track["x"] + across * track["width"], track["y"])
        time.sleep(0.008)
    repaints = page.evaluate("window.repaints")
    page.mouse.up()
    return repaints / elapsed


def main() -> None:
    """Alternate the two pages, each time on a new server and in a new browser context."""
    ours, bare = [], []
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        home = Path(folder)
        with _opened(browser, HOUSEDASH, home) as (_, first_start, pid):
            compiling = psutil.Process(pid).memory_info().rss
        for slider in (1, 2, 3, 0, 1):
            shutil.rmtree(home / "cache" / "results")
            with _opened(browser, BARE, home) as (page, seconds, pid):
                bare.append(
                    (seconds, _repaints_a_second(page, 0), psutil.Process(pid).memory_info().rss)
                )
            with _opened(browser, HOUSEDASH, home) as (page, seconds, pid):
                ours.append(
                    (
                        seconds,
                        _repaints_a_second(page, slider),
                        psutil.Process(pid).memory_info().rss,
                    )
                )
    start, repaints, memory = map(statistics.median, zip(*ours, strict=True))
    bare_start, bare_repaints, bare_memory = map(statistics.median, zip(*bare, strict=True))

    ratio = repaints / bare_repaints
    baseline = f"bare page {bare_repaints:.1f}, ratio {ratio:.2f}"
    report("Repaints in a drag", f"{repaints:.1f} a second", baseline, "0.8x", ratio >= 0.8)
    measured = f"{start:.1f} s (the first, which compiles, {first_start:.1f} s)"
    baseline = f"bare page {bare_start:.1f} s, ratio {start / bare_start:.1f}"
    report("Start to three charts", measured, baseline, "4 s", start <= 4)
    measured = f"{memory / 1e6:.0f} MB after a drag ({compiling / 1e6:.0f} MB after compiling)"
    baseline = f"bare page {bare_memory / 1e6:.0f} MB, ratio {memory / bare_memory:.1f}"
    report("Server memory", measured, baseline, "400 MB", max(memory, compiling) <= 400e6)


if __name__ == "__main__":
    main()
