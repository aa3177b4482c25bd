"""A drag shows frames that were computed ahead, on a canvas that matches Plotly's picture."""

import base64
import json

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.ndimage import maximum_filter, minimum_filter

from tests.browser.dashboard import MAIN_CHARTS

pytestmark = pytest.mark.long

RATE = "Mortgage rate"
# At each `housedash:frame`: the lever's box, the headline with its tiles, and the canvases in use.
RECORD = """label => {
    window.seen = [];
    addEventListener('housedash:frame', () => seen.push({
        value: document.querySelector(`input[aria-label="${label}"]`).value,
        headline: document.querySelector('[data-panel=headline]').textContent,
        canvases: document.querySelectorAll('[data-sketched]').length,
    }));
}"""
DECODE = """async png => {
    const file = await fetch(`data:image/png;base64,${png}`);
    const image = await createImageBitmap(await file.blob());
    const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
    pen.drawImage(image, 0, 0);
    const {data} = pen.getImageData(0, 0, image.width, image.height);
    return [image.width, btoa(Array.from(data, byte => String.fromCharCode(byte)).join(''))];
}"""


def at_rest(board):
    board.until(lambda: board.page.evaluate("housedash.isDrawn()"))
    expect(board.page.locator("[data-sketched]")).to_have_count(0)


def requests_to(board, route):
    asked = []
    board.page.route(
        f"**/_workbench/{route}",
        lambda r: (asked.append(r.request.post_data_json), r.continue_()),
    )
    return asked


def arrive(board, how):
    """Reach a slider, and wait until the browser has its first few frames."""
    batches = []

    def relay(route):
        response = route.fetch()
        batches.append(response.text().count('{"step":'))
        route.fulfill(response=response)

    board.page.route("**/_workbench/frames", relay)
    how()
    board.until(lambda: sum(batches[:-1]) >= 5)


def hold(board, lever):
    """Press a thumb. Gives a function that moves it so many pixels from there."""
    thumb, page = board.slider(lever), board.page
    thumb.hover()
    page.mouse.down()
    box = thumb.bounding_box()

    def move(pixels):
        page.mouse.move(box["x"] + box["width"] / 2 + pixels, box["y"] + 8)

    return move


def holding_still(board, lever):
    """Wait until the page has caught up with the thumb, and give the lever's value."""
    position = float(board.slider(lever).get_attribute("aria-valuenow"))
    shown = board.box(lever).input_value
    board.until(lambda: float(shown()) == pytest.approx(100 * position))
    return shown()


def pixels(board, name):
    shot = board.card(name).locator(".chart").screenshot()
    width, colours = board.page.evaluate(DECODE, base64.b64encode(shot).decode())
    return np.frombuffer(base64.b64decode(colours), np.uint8).reshape(-1, width, 4).astype(int)


def strays(one, other):
    """How many pixels of either picture are far from all colours within a pixel in the other."""
    near = {"size": (3, 3, 1)}
    return sum(
        ((a < minimum_filter(b, **near) - 60) | (a > maximum_filter(b, **near) + 60)).any(2).sum()
        for a, b in ((one, other), (other, one))
    )


@pytest.mark.parametrize(
    ("link", "lever", "charts", "scheme"),
    [
        ("/?baseline=pinned&simulation.policy_quarter=20", "LTV cap", MAIN_CHARTS, "light"),
        ("/?bifurcation.axis=intensity_of_choice&interest_rate=0.005", RATE, MAIN_CHARTS, "dark"),
        ("/?preset=NL#present", RATE, MAIN_CHARTS, "light"),
        ("/currency_union", "Long-run real rate", ("price", "simulation", "edge"), "light"),
        ("/animal_spirits", "LTV cap", ("house_price", "percentiles", "output", "irf"), "dark"),
        ("/outlook?loan_to_value_change=-0.1", "LTV cap", ("prices", "effects", "policy"), "light"),
    ],
)
def test_the_canvas_draws_the_picture_that_plotly_draws(visit, link, lever, charts, scheme):
    board = visit(link, charts=charts, color_scheme=scheme)
    if link.endswith("#present"):
        board.press("Present")
    at_rest(board)
    before = {name: pixels(board, name) for name in charts}
    board.page.evaluate(RECORD, lever)
    hold(board, lever)(-24)
    board.until(lambda: board.page.evaluate("seen.length"))
    board.page.wait_for_timeout(1500)
    board.page.evaluate("housedash.redrawCharts()")  # In case the axes were Plotly's to change.
    for name in charts:
        expect(board.card(name).locator("canvas")).to_be_visible()
    sketched = {name: pixels(board, name) for name in charts}
    # Without a canvas, the same figure on the same axes falls to Plotly.
    board.page.evaluate("""() => {
        for (const canvas of document.querySelectorAll('canvas')) canvas.getContext = () => null;
        housedash.redrawCharts();
    }""")
    expect(board.page.locator("[data-sketched]")).to_have_count(0)
    plotted = {name: pixels(board, name) for name in charts}
    assert {name: strays(sketched[name], plotted[name]) for name in charts} == pytest.approx(
        dict.fromkeys(charts, 0), abs=10
    )
    # The measure does tell two values apart. A longer note may have made a chart lower.
    pairs = [(sketched[name], before[name]) for name in charts]
    assert max(strays(new[: len(old)], old[: len(new)]) for new, old in pairs) > 100


def test_each_frame_shows_one_value_and_the_release_changes_nothing_that_it_says(visit):
    board = visit("/?baseline=pinned")
    at_rest(board)
    page, moves = board.page, requests_to(board, "live")
    page.evaluate(RECORD, RATE)
    arrive(board, board.slider(RATE).hover)
    move = hold(board, RATE)
    for pixels_across in (20, 40, 60, 80):
        move(pixels_across)
        value = holding_still(board, RATE)
        expect(board.changes).to_contain_text([f"{value}%"])
    expect(board.card("regime_map")).to_have_attribute("aria-busy", "true")
    page.mouse.up()
    at_rest(board)
    assert len(moves) == 2  # The first and the last.
    seen = page.evaluate("seen")
    assert seen[-1]["value"] == value == board.box(RATE).input_value()
    assert {each["canvases"] for each in seen} == {3}

    page.evaluate("seen.length = 0")
    frames = list({each["value"]: each["headline"] for each in seen}.items())[-4:]
    for value, headline in frames:
        board.type(RATE, value)
        expect(board.card("headline")).to_have_text(headline)
    assert page.evaluate("seen.map(each => [each.value, each.canvases])") == [
        [value, 0] for value, _ in frames
    ]


def test_a_key_press_is_shown_from_a_frame_before_the_server_answers(visit):
    board = visit()
    at_rest(board)
    held, before = [], board.shapes("irf")
    board.page.route("**/_workbench/live", lambda route: held.append(route))
    arrive(board, board.slider(RATE).focus)
    board.page.keyboard.press("ArrowRight")
    expect(board.box(RATE)).to_have_value("3.05")
    expect(board.changes).to_contain_text(["3.05%"])
    assert board.shapes("irf") != before


def test_fetching_follows_the_pointer_and_stops_when_it_leaves(visit):
    board = visit()
    at_rest(board)
    asked = requests_to(board, "frames")
    board.slider(RATE).hover()
    board.until(lambda: len(asked) > 1)
    assert asked[0]["steps"][:3] == [60, 61, 59]
    board.slider("Intensity of choice").hover()
    board.until(lambda: asked[-1]["key"] == "intensity_of_choice")
    board.verdict.hover()
    board.page.wait_for_timeout(300)
    count = len(asked)
    board.page.wait_for_timeout(1500)
    assert len(asked) == count


def test_frames_from_before_another_change_are_not_shown(visit):
    board = visit()
    at_rest(board)
    board.slider(RATE).press("ArrowRight")
    board.page.wait_for_timeout(1500)
    board.type("LTV cap", "70")
    expect(board.changes).to_have_count(2)
    board.page.evaluate(RECORD, RATE)
    hold(board, RATE)(2)
    holding_still(board, RATE)
    expect(board.changes).to_have_count(2)
    headline = board.page.evaluate("seen.at(-1).headline")
    board.page.mouse.up()
    at_rest(board)
    expect(board.card("headline")).to_have_text(headline)


def test_a_drag_goes_on_when_frames_fail(visit):
    board = visit()
    at_rest(board)
    refusal = {"status": 400, "body": json.dumps({"message": "No."})}
    board.page.route("**/_workbench/frames", lambda route: route.fulfill(**refusal))
    hold(board, RATE)(400)
    expect(board.box(RATE)).to_have_value("10")
    expect(board.verdict).to_contain_text("settles at its fundamental")
    board.page.mouse.up()
    at_rest(board)
