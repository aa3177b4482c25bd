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


@pytest.fixture
def visit(browser, server):
    """Open a link in a fresh browser. No page may raise an error or reach beyond its server."""
    opened = []

    def open_link(link="/", address=server.address, width=1366, charts=MAIN_CHARTS, **options):
        context = browser.new_context(viewport={"width": width, "height": 768}, **options)
        opened.append(Dashboard(context.new_page(), address, link, charts))
        return opened[-1]

    yield open_link
    for dashboard in opened:
        dashboard.page.context.close()
    assert [fault for dashboard in opened for fault in dashboard.faults] == []
