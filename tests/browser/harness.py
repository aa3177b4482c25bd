"""A real server and a real browser, for the browser tests and the benchmarks."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
HOUSEDASH = ("-m", "housedash", "serve", "--port", "0", "--no-browser")


class Server(NamedTuple):
    address: str
    process: subprocess.Popen
    log: Path


def find_chromium():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), args=["--disable-gpu"]
        )
        yield browser
        browser.close()


@contextmanager
def serving(arguments, home, python=sys.executable, folder=ROOT, **environment):
    """Run Python with these arguments, and wait for it to print the address that it serves."""
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch, "server.log")
        with log.open("wb") as stream:
            process = subprocess.Popen(
                [python, *arguments],
                env=os.environ
                | {"HOUSEDASH_HOME": str(home), "HOUSEDASH_WARM": "off"}
                | environment,
                cwd=folder,
                stderr=stream,
            )
        try:
            deadline = time.monotonic() + 60
            while not (found := re.search(rb"(http://127\.0\.0\.1:\d+\S*)\s", log.read_bytes())):
                assert process.poll() is None, log.read_text(encoding="utf-8")
                assert time.monotonic() < deadline, log.read_text(encoding="utf-8")
                time.sleep(0.02)
            yield Server(found[1].decode(), process, log)
        finally:
            process.terminate()
            process.wait(30)
