"""Each page's default charts in a browser: from empty caches, and after `housedash warm`.

Name some pages to time only those. Every model is compiled and solved, so all take a long time.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from playwright.sync_api import Page as Tab

from benchmarks.report import report
from housedash.web.pages import PAGES
from tests.browser.harness import HOUSEDASH, ROOT, chromium, serving

TARGET_SECONDS = 1.0
_DRAWN = """() => window.housedash?.query?.() !== undefined && housedash.isDrawn()
  && document.querySelector("#verdict")?.textContent && !document.querySelector("[data-job]")
  && performance.now()"""


def seconds_to_draw(tab: Tab, address: str) -> float:
    """From the start of the navigation until all that is in view is exact."""
    tab.goto(address)
    return float(tab.wait_for_function(_DRAWN, timeout=1_800_000, polling=20).json_value()) / 1000


def first_visits(tab: Tab, home: str, names: Sequence[str]) -> Iterator[float]:
    """One visit to each page on a server that has just started, and whose first page is up."""
    with serving(HOUSEDASH, Path(home)) as server:
        seconds_to_draw(tab, f"{server.address}/")
        for name in names:
            yield seconds_to_draw(tab, f"{server.address}/{name}")


def main(names: Sequence[str]) -> None:
    """A cold page gains from the kernels of those before it, so the ratios are cautious."""
    with (
        chromium() as browser,
        tempfile.TemporaryDirectory() as cold,
        tempfile.TemporaryDirectory() as warm,
    ):
        start, tab = time.perf_counter(), browser.new_page(viewport={"width": 1366, "height": 768})
        outcome = subprocess.run(
            [sys.executable, "-m", "housedash", "warm", *names],
            env=os.environ | {"HOUSEDASH_HOME": warm},
            cwd=ROOT,
            capture_output=True,
            text=True,
            check=False,
        )
        took = f"{time.perf_counter() - start:.0f} s"
        said = outcome.stdout.strip() or outcome.stderr.splitlines()[-1]
        report("housedash warm", took, said, "all of it fits the cache", outcome.returncode == 0)
        names = names or list(PAGES)
        after, before = (list(first_visits(tab, home, names)) for home in (warm, cold))
        for name, quick, slow in zip(names, after, before, strict=True):
            report(
                f"Default charts after warming, {name}",
                f"{quick:.2f} s",
                f"from empty caches {slow:.1f} s, ratio {slow / quick:.1f}",
                f"{TARGET_SECONDS:g} s",
                quick <= TARGET_SECONDS,
            )


if __name__ == "__main__":
    main(sys.argv[1:])
