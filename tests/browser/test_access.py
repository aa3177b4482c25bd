"""The pages under axe-core, and by keyboard alone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

# Between them these have every kind of control, card and table.
PAGES = {
    "/policy_search?baseline=pinned&interest_rate=0.04": ("frontier", 1366, "dark"),
    "/compare?lever=intensity_of_choice": ("prices", 820, "light"),
    "/monitor": ("published", 1920, "light"),
    "/currency_union#lesson=one-rate&step=4&answer=1": ("price", 1366, "dark"),
}


def serious(page):
    found = Axe().run(page).response["violations"]
    return [
        (fault["id"], node["html"])
        for fault in found
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"]
    ]


def settled(board):
    expect(board.page.locator("[aria-busy=true]:visible")).to_have_count(0)
    expect(board.page.locator("button.dash-dropdown:not([aria-label])")).to_have_count(0)
    return board.page


@pytest.mark.parametrize("link", PAGES)
def test_axe_finds_nothing_serious(visit, link):
    chart, width, scheme = PAGES[link]
    assert serious(settled(visit(link, width=width, charts=[chart], color_scheme=scheme))) == []


def test_axe_finds_nothing_serious_in_menus_dialogs_and_tabs(visit):
    board = visit("/?baseline=pinned&loan_to_value=0.8")
    page = settled(board)
    page.get_by_text("More levers").click()
    page.get_by_text("Options").first.click()
    assert serious(page) == []
    for dialog in ("Export brief", "Scenarios"):
        board.press(dialog)
        assert serious(page) == []
        page.keyboard.press("Escape")
    page.get_by_role("tab", name="Evidence").click()
    expect(page.locator('.finding[data-verdict="does not hold"]')).to_have_count(5)
    assert serious(page) == []
    page.get_by_role("link", name="Lessons").click()
    expect(page.locator(".shelf a")).to_have_count(8)
    assert serious(page) == []


def test_a_scenario_is_built_pinned_and_read_by_keyboard_alone(visit):
    board = visit()
    page = settled(board)

    def tab_to(name, key="Tab"):
        focused = "(({ariaLabel, textContent}) => ariaLabel ?? textContent)(document.activeElement)"
        for _ in range(60):
            page.keyboard.press(key)
            if page.evaluate(focused).startswith(name):
                return
        raise AssertionError(f"{name} cannot be reached")

    tab_to("Country")
    for key in ("Enter", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key, delay=150)
    board.until(lambda: "preset=" in page.url)
    tab_to("Pin as baseline")
    page.keyboard.press("Enter")
    tab_to("Mortgage rate", "Shift+Tab")
    page.keyboard.press("ArrowRight")
    expect(board.changes).to_contain_text(["5% \u2192 5.05%"])
    tab_to("Skip to the results", "Shift+Tab")
    page.keyboard.press("Enter")
    tab_to("Explore")
    for key in ("ArrowRight", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("heading", name="Parameters", exact=True)).to_be_visible()
