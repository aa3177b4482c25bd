"""The page "US boom", whose boom arrives date by date."""

from playwright.sync_api import expect


def test_the_fitted_gain_is_named(visit):
    board = visit("/us_boom?grid=coarse", charts=["by_age", "wealth", "price", "forecast_error"])
    expect(board.verdict).to_contain_text("At the slides' gain, 0.3557, prices peak")
    board.type("Learning gain", "0.62")
    expect(board.verdict).to_contain_text("At the gain fitted to a 30% boom, 0.62, prices peak")
    expect(board.verdict).to_contain_text("The bust of 2009 is imposed")
