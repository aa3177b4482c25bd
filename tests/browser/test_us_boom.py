"""The page "US boom", whose boom arrives date by date."""

import pytest
from playwright.sync_api import expect

CHARTS = ["price", "forecast_error", "ownership"]


def test_the_exact_boom_stands_beside_the_interpolated_one(visit):
    board = visit("/us_boom?grid=coarse", charts=CHARTS)
    expect(board.verdict).to_contain_text("At the paper's learning rate, prices peak 5.8%")
    expect(board.verdict).to_contain_text("probably explains the paper's large boom")
    for words in ("With learning", "Shortcut", "has not converged", "2009 is imposed"):
        expect(board.card("price")).to_contain_text(words)


@pytest.mark.long
def test_the_boom_follows_a_drag_of_the_learning_rate(visit):
    board = visit("/us_boom?grid=coarse&boom.three_beliefs=false", charts=CHARTS)
    expect(board.verdict).to_contain_text("without learning, give")
    box = board.slider("Learning rate").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def is_previewed():
        for step in (-20, -30):
            board.page.mouse.move(x + step, y)
            board.page.wait_for_timeout(100)
        return board.card("price").get_attribute("data-preview") == "true"

    board.page.wait_for_timeout(15_000)  # The spline's paths are solved while the page is idle.
    board.page.mouse.move(x, y)
    board.page.mouse.down()
    board.until(is_previewed)
    expect(board.verdict).to_contain_text("At a learning rate of 0.2")
    board.page.mouse.up()
    expect(board.card("price")).to_have_attribute("data-preview", "false")
