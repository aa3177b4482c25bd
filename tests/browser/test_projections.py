"""The local projections, from the stored estimates to the user's panel and back."""

from playwright.sync_api import expect

from tests.browser.test_data_panel import DROP
from tests.data.panels import as_csv, made_up_panel


def test_a_panel_replaces_the_stored_estimates_until_it_is_deleted(visit):
    board = visit("/projections", charts=["response", "by_country"])
    page, rows = board.page, made_up_panel()
    expect(board.verdict).to_contain_text("by 0.35% in quarter 3")
    page.evaluate(DROP, ["mine.csv", as_csv([*rows, rows[1]]).decode()])
    expect(page.locator("#data-status")).to_contain_text("both for country AT, quarter 2000Q1")

    page.evaluate(DROP, ["mine.csv", as_csv(rows).decode()])
    expect(page.locator("#datasets")).to_contain_text("360 rows")
    expect(page.locator("#tiles")).to_contain_text("6 countries")
    board.press("Show ownership")
    expect(board.verdict).to_contain_text("Where ownership is higher")

    page.once("dialog", lambda question: question.accept())
    board.press("Delete mine")
    expect(board.verdict).to_contain_text("The stored estimates cover only")
    board.press("Reset")
    expect(page.locator("#tiles")).to_contain_text("9 countries")
