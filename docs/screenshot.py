"""Take the README's screenshot."""

import tempfile
from pathlib import Path

from tests.browser.harness import HOUSEDASH, chromium, serving

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as home,
        serving(HOUSEDASH, home) as server,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1366, "height": 768}, device_scale_factor=1.5)
        page.goto(server.address)
        page.locator("[data-panel=regime_map][aria-busy=false]").wait_for()
        page.screenshot(path=Path(__file__).with_name("screenshot.png"))
