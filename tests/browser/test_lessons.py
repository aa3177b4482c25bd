"""Lessons in a browser: on the live page, on a phone, and as an exported file."""

import pytest
from playwright.sync_api import expect

from housedash.lessons import files
from tests.browser.dashboard import Dashboard
from tests.browser.fingers import PHONE

MOST_BYTES = 20_000_000


def cards(page):
    return page.locator("[data-panel]:visible")


def test_one_chart_shows_only_after_the_prediction_and_back_stays_in_the_lesson(visit):
    board = visit("/#lesson=tipping-points&step=2", charts=())
    page, card = board.page, board.page.locator("#lesson")
    expect(card).to_contain_text("What happens to the swings this time?")
    expect(cards(page)).to_have_count(0)
    board.press("Nothing more")
    expect(board.card("bifurcation").locator(".js-plotly-plot")).to_be_visible()
    expect(cards(page)).to_have_count(1)
    assert board.card("bifurcation").bounding_box()["width"] > 900
    board.press("Next")
    expect(card).to_contain_text("Step 3 of 4")
    page.go_back()
    expect(card).to_contain_text("Not quite")
    expect(board.box("Mortgage rate")).to_have_value("3")
    page.go_back()
    expect(card).to_contain_text("What happens to the swings this time?")
    expect(cards(page)).to_have_count(0)
    board.press("Leave the lesson")
    expect(board.card("irf").locator(".js-plotly-plot")).to_be_visible()
    expect(board.verdict).to_be_visible()


@pytest.mark.long
def test_on_a_phone_each_question_and_its_chart_are_on_the_screen(browser, server):
    with browser.new_context(**PHONE) as phone:
        board = Dashboard(page := phone.new_page(), server.address)
        board.open("/#lesson=prevention", charts=())
        for _ in range(3):
            expect(page.locator("#lesson .question")).to_be_in_viewport(ratio=1)
            expect(page.locator("#lesson .option").last).to_be_in_viewport(ratio=1)
            page.locator("#lesson .option").first.tap()
            expect(page.locator(".watched .js-plotly-plot")).to_be_in_viewport(ratio=0.8)
            page.locator(".watched").scroll_into_view_if_needed()
            page.get_by_role("button", name="Next").tap()
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert board.faults == []


def drawn(page):
    paths = page.locator(".scatterlayer path")
    return paths.evaluate_all("paths => paths.map(path => path.getAttribute('d')).join()")


@pytest.mark.long
def test_a_downloaded_lesson_asks_answers_and_slides_with_no_network(visit, browser, tmp_path):
    board = visit("/lessons", charts=())
    board.page.set_default_timeout(120_000)
    button = board.page.locator("[data-export=prevention]")
    saved = tmp_path / "lesson.html"
    saved.write_bytes(board.download(button.click).read_bytes())
    board.page.set_default_timeout(30_000)

    with browser.new_context(offline=True) as context:
        file = Dashboard(page := context.new_page(), saved.as_uri())
        file.open("#step=4", charts=())
        expect(page.get_by_text("What happens to the price of a home?")).to_be_visible()
        expect(page.locator(".js-plotly-plot:visible")).to_have_count(0)
        file.press("It drops sharply at once")
        expect(page.locator("#words")).to_contain_text("Prices fall by 27%")
        expect(page.locator("#chart-title")).to_contain_text("from 3% to 5%")
        before = drawn(page)
        page.locator("#slider").press("End")
        expect(page.locator("#chart-title")).to_contain_text("from 3% to 10%")
        file.until(lambda: drawn(page) not in ("", before))
        assert file.faults == []


@pytest.mark.long
@pytest.mark.parametrize("name", files.paths())
def test_every_lesson_exports_under_the_limit_and_draws_each_step(name, cli, browser, tmp_path):
    saved = tmp_path / "lesson.html"
    assert cli("lessons", name, "--export", saved)[0] == 0
    assert saved.stat().st_size < MOST_BYTES
    with browser.new_context(offline=True) as context:
        file = Dashboard(page := context.new_page(), saved.as_uri())
        file.open("", charts=())
        while True:
            page.locator(".option").first.click()
            expect(page.locator("#stage :is(.js-plotly-plot, table):visible")).to_have_count(1)
            expect(page.locator("#slider")).to_be_visible()
            if page.locator("#next").inner_text() != "Next":
                break
            file.press("Next")
        assert file.faults == []
