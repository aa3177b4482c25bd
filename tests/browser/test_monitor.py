import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import HOUSEDASH, serving


@pytest.fixture(scope="module")
def address(stocked_home):
    with serving(HOUSEDASH, stocked_home) as server:
        yield server.address


def test_without_data_the_shipped_estimates_fill_the_first_screen(visit):
    board = visit("/monitor", charts=["published"])
    table = board.card("countries")
    expect(board.verdict).to_contain_text("no data yet")
    expect(table).to_contain_text("OECD data of early 2024")
    expect(table.get_by_text("weak warning of a bust")).to_be_in_viewport()
    expect(table.get_by_role("row", name="Netherlands")).to_be_in_viewport()
    expect(board.card("published")).to_contain_text("SE")
    board.page.get_by_role("link", name="Estimate").click()
    expect(board.verdict).to_contain_text("There are no data")


def test_from_the_monitor_to_a_policy_scenario(visit, address):
    board = visit("/monitor", address, charts=["heat_map"])
    table, page = board.card("countries"), board.page
    expect(board.card("published")).to_contain_text("SE")
    expect(board.card("scores")).to_contain_text("22 peaks in 20 countries")
    first = table.locator("tbody th").first
    expect(first).to_contain_text("Canada")
    for expected in ("Australia", "United States"):
        table.get_by_role("button", name="Country").click()
        expect(first).to_contain_text(expected)

    onward = table.get_by_role("link", name="Explore policy from here: Netherlands")
    expect(onward).to_have_attribute("href", "outlook?country=NL")
    table.get_by_role("link", name="Booms and busts: Netherlands").click()
    expect(page.locator("#own")).to_have_text("Netherlands, estimated to 2023Q3")
    expect(board.card("simulation")).to_contain_text("from its latest data")
    intensity = board.box("Intensity of choice").input_value()
    board.type("Mortgage rate", "6")
    expect(board.changes).to_have_count(1)
    board.press("Reset")
    expect(board.changes).to_have_count(0)
    expect(board.box("Intensity of choice")).to_have_value(intensity)
    board.choose("Country", "Japan")
    expect(page.locator("#own")).to_be_empty()


@pytest.mark.long
def test_without_data_a_row_leads_to_outlook_and_its_evidence(visit):
    board = visit("/monitor", charts=["published"])
    board.page.get_by_role("link", name="Explore policy from here: Ireland").click()
    expect(board.page).to_have_url(re.compile("outlook.*country=IE"))
    expect(board.page.locator("#tiles")).to_contain_text("\N{MINUS SIGN}23")
    board.page.get_by_role("tab", name="Evidence").click()
    expect(board.page.locator("#reference")).to_contain_text("a poor forecaster")


def test_a_row_of_the_heat_map_leads_to_its_estimate(visit, address):
    board = visit("/monitor", address, charts=["heat_map"])
    board.page.mouse.click(*board.point("heat_map", 0.5, up=0.98), delay=50)
    expect(board.page).to_have_url(re.compile("estimate.country=CA"))
    expect(board.verdict).to_contain_text("Canada, 2023Q")
    board.type("From", "2020Q1")
    expect(board.verdict).to_contain_text("needs 40 quarters")
    expect(board.card("price")).to_be_hidden()
    board.type("From", "1990Q1")
    expect(board.page.locator("#tiles")).to_contain_text("1990Q1 to")
    expect(board.card("price").locator(".js-plotly-plot")).to_be_visible()
