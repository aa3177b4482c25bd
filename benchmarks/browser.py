"""Frames in a drag, the wait for the exact picture, start-up and memory, in Chromium.

Each figure stands beside a bare Dash page, or beside "the old loop": our own page with its frames
and its canvas refused, so that every move is a request that Plotly draws.

    python -m benchmarks.browser [--seconds 4] [--long 600] [--only drags starts memory] [PAGE ...]
"""

import argparse
import asyncio
import shutil
import statistics
import tempfile
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import NamedTuple

import psutil
from playwright.async_api import Browser, Locator, Page, async_playwright

from benchmarks.report import report
from tests.browser.harness import HOUSEDASH, Server, find_chromium, serving

BARE = ("-m", "benchmarks.bare_page")
PAGES = ("switching", "currency_union", "animal_spirits", "outlook")
MOVES_A_SECOND = 60
SWEEP_SECONDS = 1.0  # From end to end. A slower drag would run out of new values on a short slider.

_THREE_CHARTS = """[...document.querySelectorAll('.js-plotly-plot')]
    .filter(chart => chart.querySelector('.js-line')).length >= 3"""
_AT_REST = "document.querySelector('.js-line') && !document.querySelector('[aria-busy=true]')"
# A frame counts once all the charts have been redrawn and the browser has begun to show them.
_COUNT_FRAMES = """(isBare) => {
    const redrawn = new Set();
    const marks = (window.marks = {frames: 0, isNew: false});
    addEventListener('housedash:frame', () => {
        marks.isNew = true;
        setTimeout(() => (marks.shown ??= performance.now()));
    });
    for (const chart of document.querySelectorAll('.js-plotly-plot')) {
        chart.on('plotly_afterplot', () => {
            if (isBare && redrawn.add(chart).size === 3) { marks.isNew = true; redrawn.clear(); }
        });
    }
    addEventListener('pointerup', ({timeStamp}) => (marks.released = timeStamp), true);
    addEventListener('keydown', ({timeStamp}) => (marks.pressed = timeStamp), true);
    const look = () => {
        marks.frames += marks.isNew;
        marks.isNew = false;
        if (marks.released && !marks.exact && !isBare && housedash.isAnswered()) {
            marks.exact = true;
            setTimeout(() => (marks.exact = performance.now()));
        }
        requestAnimationFrame(look);
    };
    look();
}"""
_WITHOUT_FRAMES = """HTMLCanvasElement.prototype.getContext = new Proxy(
        HTMLCanvasElement.prototype.getContext,
        {apply: (get, canvas, kind) => canvas.closest('.chart') ? null : get.apply(canvas, kind)});
    window.fetch = new Proxy(fetch, {apply: (get, _, [url, options]) =>
        String(url).endsWith('/frames') ? Promise.reject() : get(url, options)});"""


class Feel(NamedTuple):
    """Frames a second; milliseconds to the exact picture, and from a key to its picture."""

    frames: float
    exact: float
    key: float


@asynccontextmanager
async def _tab(browser: Browser) -> AsyncIterator[Page]:
    async with await browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        yield await context.new_page()


def _empty_caches(home: Path) -> None:
    for name in ("results", "frames"):
        shutil.rmtree(home / "cache" / name, ignore_errors=True)


async def _drag(page: Page, thumb: Locator, track: Locator, seconds: float) -> float:
    """Arrive, wait a second, sweep to and fro, and let go. Gives the frames a second."""
    mouse = await page.context.new_cdp_session(page)
    await thumb.hover()
    await asyncio.sleep(1)
    box, grip = await track.bounding_box(), await thumb.bounding_box()
    left, travel = box["x"] + 8, box["width"] - 16
    along, y = (grip["x"] + grip["width"] / 2 - left) / travel, grip["y"] + grip["height"] / 2
    await page.mouse.down()
    before, start = await page.evaluate("marks.frames"), time.perf_counter()
    async with asyncio.TaskGroup() as moves:  # Waiting for each move would allow 15 a second.
        for move in range(1, round(seconds * MOVES_A_SECOND) + 1):
            await asyncio.sleep(start + move / MOVES_A_SECOND - time.perf_counter())
            x = left + travel * (1 - abs((along + move / MOVES_A_SECOND / SWEEP_SECONDS) % 2 - 1))
            event = {"type": "mouseMoved", "x": x, "y": y, "button": "left", "buttons": 1}
            moves.create_task(mouse.send("Input.dispatchMouseEvent", event))
    frames = (await page.evaluate("marks.frames") - before) / (time.perf_counter() - start)
    await mouse.send("Input.dispatchMouseEvent", event | {"type": "mouseReleased", "buttons": 0})
    await page.mouse.up()
    return frames


async def _open(page: Page, address: str) -> Locator:
    """Load one of our pages until it is at rest. Gives the tracks of its main levers."""
    await page.goto(address)
    await page.wait_for_function(_AT_REST, timeout=180_000)
    await page.evaluate(_COUNT_FRAMES, False)
    return page.locator(".levers > .control > .slider")


async def _feel(page: Page, address: str, lever: int, seconds: float) -> Feel:
    track = (await _open(page, address)).nth(lever)
    thumb = track.get_by_role("slider")
    frames = await _drag(page, thumb, track, seconds)
    await page.wait_for_function("marks.exact > 1")
    exact = await page.evaluate("marks.exact - marks.released")
    await page.wait_for_function(_AT_REST, timeout=180_000)
    await asyncio.sleep(1)
    await page.evaluate("marks.shown = undefined")
    is_at_start = await thumb.evaluate("thumb => +thumb.ariaValueNow === +thumb.ariaValueMin")
    await page.keyboard.press("ArrowRight" if is_at_start else "ArrowLeft")
    await page.wait_for_function("marks.shown")
    return Feel(frames, exact, await page.evaluate("marks.shown - marks.pressed"))


async def drags(browser: Browser, home: Path, pages: list[str], seconds: float) -> None:
    """The first drag of each main lever: none of its frames has been computed before."""
    async with _tab(browser) as page:
        with serving(BARE, home) as server:
            await page.goto(server.address)
            await page.wait_for_function(_THREE_CHARTS, timeout=60_000)
            await page.evaluate(_COUNT_FRAMES, True)
            parts = page.get_by_role("slider"), page.locator(".dash-slider-track")
            bare = await _drag(page, *parts, seconds)
    _empty_caches(home)
    with serving(HOUSEDASH, home) as server:
        for name in pages:
            address = f"{server.address}/{name}"
            async with _tab(browser) as page:
                await page.add_init_script(_WITHOUT_FRAMES)
                old = await _feel(page, address, 0, seconds)
                levers = await page.locator(".levers > .control:has(> .slider)").evaluate_all(
                    "controls => controls.map(control => control.dataset.label)"
                )
            _empty_caches(home)
            async with _tab(browser) as page:
                feels = [await _feel(page, address, i, seconds) for i in range(len(levers))]
            for lever, (frames, *_) in zip(levers, feels, strict=True):
                report(
                    f"Frames a second, {name}, {lever}",
                    f"{frames:.1f}",
                    f"old loop {old.frames:.1f}, bare page {bare:.1f}, ratio {frames / bare:.1f}",
                    "30, and 3.5 times the bare page",
                    frames >= max(30, 3.5 * bare),
                )
            for what, measure, most in (("Exact picture", "exact", 300), ("Key press", "key", 50)):
                times = [getattr(feel, measure) for feel in feels]
                median = statistics.median(times)
                measured = f"{median:.0f} ms (slowest lever {max(times):.0f})"
                baseline = f"old loop {getattr(old, measure):.0f} ms"
                report(f"{what}, {name}", measured, baseline, f"{most} ms", max(times) <= most)


async def _start(browser: Browser, command: tuple[str, ...], home: Path) -> tuple[float, float]:
    """The seconds from launching a server to three charts, and its memory in MB by then."""
    async with _tab(browser) as page:
        start = time.perf_counter()
        with serving(command, home, PYTHONDONTWRITEBYTECODE="") as server:  # As once installed.
            await page.goto(server.address)
            await page.wait_for_function(_THREE_CHARTS, timeout=120_000)
            return time.perf_counter() - start, _megabytes(server)


async def starts(browser: Browser, home: Path, repeats: int) -> None:
    """Alternate the two pages, each time on a new server and in a new browser context."""
    first, compiling = await _start(browser, HOUSEDASH, home)
    runs = []
    for _ in range(repeats):
        _empty_caches(home)
        runs.append((*await _start(browser, HOUSEDASH, home), *await _start(browser, BARE, home)))
    ours, memory, bare, bare_memory = map(statistics.median, zip(*runs, strict=True))
    measured = f"{ours:.1f} s (the first, which may compile, {first:.1f} s)"
    baseline = f"bare page {bare:.1f} s, ratio {ours / bare:.2f}"
    report("Start to three charts", measured, baseline, "1.2 times", ours <= 1.2 * bare)
    measured = f"{memory:.0f} MB ({compiling:.0f} MB at the first start)"
    baseline = f"bare page {bare_memory:.0f} MB, ratio {memory / bare_memory:.1f}"
    report("Server memory", measured, baseline, "400 MB", max(memory, compiling) <= 400)


def _megabytes(server: Server) -> float:
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


async def memory(browser: Browser, home: Path, seconds: float) -> None:
    """Drag one lever after another, each from a new scenario, so that new frames keep coming."""
    samples = []
    with serving(HOUSEDASH, home) as server:
        async with _tab(browser) as page:
            tracks = await _open(page, server.address)
            inspector = await page.context.new_cdp_session(page)
            end = time.monotonic() + seconds
            while time.monotonic() < end or len(samples) < 16:
                track = tracks.nth(len(samples) % await tracks.count())
                await _drag(page, track.get_by_role("slider"), track, min(seconds / 16, 9.3))
                await inspector.send("HeapProfiler.collectGarbage")
                heap = await inspector.send("Runtime.getHeapUsage")
                used = heap["usedSize"] + heap["embedderHeapUsedSize"] + heap["backingStorageSize"]
                samples.append((used / 1e6, _megabytes(server)))
    size = len(samples) // 4
    for where, series in zip(("browser", "server"), zip(*samples, strict=True), strict=True):
        peaks = [max(series[i * size : (i + 1) * size]) for i in range(4)]
        measured = f"{', '.join(f'{peak:.0f}' for peak in peaks)} MB at most in each quarter"
        growth = peaks[3] / peaks[1]
        what = f"Memory of the {where} over {seconds:.0f} s of dragging"
        report(what, measured, f"last over second {growth:.2f}", "1.05", growth <= 1.05)


async def main() -> None:
    """Run the parts that are asked for, by default all."""
    parts = ["starts", "drags", "memory"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", default=list(PAGES))
    parser.add_argument("--seconds", type=float, default=4, help="the length of each drag")
    parser.add_argument("--long", type=float, default=600, help="seconds of dragging, for memory")
    parser.add_argument("--repeats", type=int, default=5, help="how many starts to time")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    options = parser.parse_args()
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=find_chromium(), args=["--disable-gpu"]
        )
        with tempfile.TemporaryDirectory() as folder:
            if "starts" in options.only:
                await starts(browser, Path(folder), options.repeats)
            if "drags" in options.only:
                await drags(browser, Path(folder), options.pages, options.seconds)
            if "memory" in options.only:
                await memory(browser, Path(folder), options.long)
        await browser.close()


if __name__ == "__main__":
    asyncio.run(main())
