"""Scrolling by touch changes nothing, while taps and drags along a slider still work."""

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import Dashboard
from tests.browser.fingers import PHONE, centre, swipe

pytestmark = pytest.mark.long
CLICK_DELAY_MS = 400  # A chart waits for a second click before it acts on the first.


def scenario(board):
    board.page.wait_for_timeout(CLICK_DELAY_MS)
    board.until(lambda: board.page.evaluate("housedash.isAnswered()"))
    return board.page.evaluate("housedash.query()")


def test_a_swipe_scrolls_and_only_a_tap_or_a_drag_along_a_slider_sets_a_lever(browser, server):
    with browser.new_context(**PHONE) as phone:
        board = Dashboard(page := phone.new_page(), server.address)
        board.open("/", charts=())
        thumb = board.slider("Mortgage rate")
        track = thumb.locator("..")
        diagram, paths = (board.card(x).locator(".nsewdrag") for x in ("bifurcation", "simulation"))
        for element, across in ((track, 0.9), (thumb, 0.5), (diagram, 0.5), (paths, 0.5)):
            start = centre(element, across)
            before = page.evaluate("scrollY")
            swipe(page, start, right=-30, up=150)
            assert page.evaluate("scrollY") > before + 100
        swipe(page, centre(diagram, 0.2), right=120)
        assert scenario(board) == ""
        assert board.axis_range("bifurcation", "xaxis") == [0, 0.1]

        page.touchscreen.tap(*centre(diagram, 0.8))
        board.until(lambda: 7.8 < float(board.box("Mortgage rate").input_value()) < 8.2)
        page.touchscreen.tap(*centre(track, 0.5))
        expect(board.box("Mortgage rate")).to_have_value("5")
        swipe(page, centre(thumb), right=-190, up=20)
        expect(board.box("Mortgage rate")).to_have_value("0")
        assert board.faults == []


def test_a_click_on_the_simulation_starts_a_policy_and_a_drag_does_not(visit):
    board = visit()
    mouse = board.page.mouse
    mouse.move(*board.point("simulation", 0.2))
    mouse.down()
    mouse.move(*board.point("simulation", 0.6), steps=5)
    mouse.up()
    assert scenario(board) == ""
    mouse.click(*board.point("simulation", 0.5), delay=50)
    board.until(lambda: "policy_quarter=" in board.page.url)


def test_a_tap_on_a_term_defines_it(browser, server):
    with browser.new_context(**PHONE) as phone:
        Dashboard(page := phone.new_page(), server.address).open("/", charts=())
        page.locator("#verdict [data-term='Tipping point']").tap()
        expect(page.get_by_role("tooltip")).to_be_in_viewport(ratio=1)
