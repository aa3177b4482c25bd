"""Record the README's animation: a drag of the mortgage rate on the first page."""

import io
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Page

from tests.browser.harness import HOUSEDASH, chromium, serving

FILE = Path(__file__).with_name("drag.gif")
MAX_BYTES = 2_000_000
STOPS = 26
MILLISECONDS = 110
_AT_REST = "document.querySelector('.js-line') && !document.querySelector('[aria-busy=true]')"
# A screenshot leaves out the mouse pointer, so a ring stands in for it.
_RING = """() => {
    const ring = document.body.appendChild(document.createElement('div'));
    ring.style.cssText = `position: fixed; z-index: 99; width: 34px; height: 34px; margin: -17px;
        border-radius: 50%; background: #d9822b55; pointer-events: none`;
    addEventListener('pointermove', ({clientX, clientY}) =>
        Object.assign(ring.style, {left: `${clientX}px`, top: `${clientY}px`}), true);
}"""


def _pictures(page: Page) -> Iterator[Image.Image]:
    """Hold the mortgage rate's slider, and take a picture at each stop from high rates to low."""
    page.wait_for_function(_AT_REST, timeout=180_000)
    page.evaluate(_RING)
    thumb = page.get_by_role("slider", name="Mortgage rate")
    track = page.locator(".levers .slider").filter(has=thumb).bounding_box()
    thumb.hover()
    page.wait_for_timeout(4000)  # Time for the frames along the slider to arrive.
    page.mouse.down()
    for along in np.linspace(0.6, 0.2, STOPS):
        page.mouse.move(track["x"] + along * track["width"], track["y"] + track["height"] / 2)
        page.wait_for_timeout(300)
        yield Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def main() -> None:
    """Write the animation, which plays forwards and then backwards."""
    with (
        tempfile.TemporaryDirectory() as home,
        serving(HOUSEDASH, home) as server,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(server.address)
        pictures = list(_pictures(page))
    palette = pictures[-1].quantize(96, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    frames = [*rest, *rest[-2::-1]]
    first.save(FILE, save_all=True, append_images=frames, duration=MILLISECONDS, loop=0)
    if (size := FILE.stat().st_size) > MAX_BYTES:
        raise SystemExit(f"{FILE.name} has {size:,} bytes, and may have {MAX_BYTES:,}.")


if __name__ == "__main__":
    main()
