import os

import pytest

from tests.browser.dashboard import MAIN_CHARTS, Dashboard
from tests.browser.harness import HOUSEDASH, chromium, find_chromium, serving


@pytest.fixture(scope="session")
def browser():
    if not find_chromium() and not os.environ.get("CI"):
        pytest.skip("Chromium is not on PATH; install it, or name it in CHROMIUM")
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server():
    with serving(HOUSEDASH, os.environ["HOUSEDASH_HOME"]) as running:
        yield running


@pytest.fixture(scope="session")
def tab(browser):
    """One for all tests: in a new one, compiling the scripts takes four times as long as a load."""
    return browser.new_page()


@pytest.fixture
def visit(tab, server):
    """Open a link with nothing stored. No page may raise an error or reach beyond its server."""
    opened = []

    def open_link(
        link="/", address=server.address, width=1366, charts=MAIN_CHARTS, color_scheme="light"
    ):
        if opened:
            opened[-1].leave()
        tab.set_viewport_size({"width": width, "height": 768})
        tab.emulate_media(color_scheme=color_scheme)
        opened.append(board := Dashboard(tab, address))
        board.open(link, charts)
        return board

    yield open_link
    if opened:
        opened[-1].leave()
    assert [fault for dashboard in opened for fault in dashboard.faults] == []
