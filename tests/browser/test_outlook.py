"""An economist's first three questions, asked on the page."""

import pytest
from playwright.sync_api import expect

from tests.browser.harness import HOUSEDASH, serving
from tests.browser.test_access import serious, settled

CHARTS = ("prices", "effects", "policy")


def test_a_phased_cap_and_a_passing_rise_in_rates_with_no_data(visit):
    board = visit("/outlook", charts=CHARTS)
    expect(board.verdict).to_contain_text("with no change in policy")
    expect(board.card("prices")).to_contain_text("Past prices appear once you have data")
    board.type("LTV cap", "-10")
    board.choose("LTV cap: delay", "2024Q4")
    board.choose("LTV cap: phase-in", "2 years")
    expect(board.verdict).to_contain_text("from 2024Q4, phased in over 2 years")
    expect(board.verdict).to_contain_text("Households")
    expect(board.card("by_year")).to_contain_text("Home ownership under 35")
    assert serious(settled(board)) == []

    board.press("Reset")
    board.choose("Country", "United States")
    board.type("Real interest rate", "200")
    expect(board.verdict).to_contain_text(
        "United States: with real rates 200 bp higher for 2 years"
    )
    expect(board.card("effects")).to_contain_text("Meta-study")


def test_a_badly_pasted_path_stays_in_its_box_to_be_corrected(visit):
    board = visit("/outlook", charts=CHARTS)
    board.page.get_by_text("More levers", exact=True).click()
    board.box("Path of rates").fill("Rate\n3,0\nfour\n5")
    board.press("Use this path")
    expect(board.message).to_contain_text("Entry 2, 'four', is not a number")
    expect(board.box("Path of rates")).to_have_value("Rate\n3,0\nfour\n5")
    board.box("Path of rates").fill("Rate\n3,0\n4\n5")
    board.press("Use this path")
    expect(board.verdict).to_contain_text("with your path of real rates")


@pytest.mark.long
def test_the_same_policy_is_replayed_from_2000(visit, stocked_home):
    with serving(HOUSEDASH, stocked_home) as server:
        board = visit("/outlook?loan_to_value_change=-0.2", server.address, charts=CHARTS)
        board.until(lambda: "?" in board.page.locator(".related a").get_attribute("href"))
        board.page.get_by_role("link", name="Replay the past").click()
        expect(board.verdict).to_contain_text("10.0% lower in 2008Q1")
        board.leave()


@pytest.mark.parametrize("width", [1366, 1301, 900, 390])
def test_the_whole_menu_fits(visit, width):
    page = visit("/outlook", width=width, charts=CHARTS).page
    for item in page.locator(".masthead :is(nav a, .desk button)").all():
        expect(item).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.long
def test_an_effect_stays_on_its_chart_during_a_drag_from_no_change(visit, stocked_home):
    with serving(HOUSEDASH, stocked_home) as server:
        board = visit("/replay?country=SE", server.address, charts=["effect"])
        board.slider("LTV cap").hover()
        board.page.mouse.down()
        board.page.mouse.move(30, board.slider("LTV cap").bounding_box()["y"] + 8, steps=10)
        board.until(lambda: board.axis_range("effect", "yaxis")[0] < -0.2)
        board.leave()
