"""The page "Households", whose every result is a job."""

from playwright.sync_api import expect


def test_the_example_cap_becomes_the_scenario(visit):
    board = visit("/life_cycle", charts=["by_age", "by_income", "rents", "moves"])
    expect(board.verdict).to_contain_text(
        "Example: lowering the cap from 90% to 80% would lower ownership under 35"
    )
    board.press("Set the cap to 80%")
    expect(board.page.locator("#tiles")).to_contain_text("106.8")
    expect(board.verdict).not_to_contain_text("Example")
    expect(board.verdict).to_contain_text("model-generated households")
