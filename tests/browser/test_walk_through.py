"""The steps of docs/walk-through.md, and a page on paper."""

import docx
import pytest
from playwright.sync_api import expect

from tests.browser.harness import HOUSEDASH, serving
from tests.homes import with_cache

A4_TEXT_WIDTH = 688  # In CSS pixels, between margins of 14 mm.


@pytest.mark.long
def test_from_a_file_of_data_to_a_brief_in_word(visit, real_data, tmp_path):
    with serving(HOUSEDASH, with_cache(tmp_path / "home")) as server:
        board = visit("/monitor", server.address, charts=["published"])
        page = board.page
        with page.expect_file_chooser() as chooser:
            page.get_by_text("Drop files here").click()
        chooser.value.set_files(real_data / "oecd_house_prices.csv")
        page.get_by_role("button", name="Import").click()
        expect(board.verdict).to_contain_text("On data up to")
        page.get_by_role("link", name="Explore policy from here: Netherlands").click()
        expect(board.verdict).to_contain_text("no change in policy")
        board.type("LTV cap", "-10")
        board.choose("LTV cap: phase-in", "2 years")
        expect(board.verdict).to_contain_text("1.9% lower")

        def keep(name):
            board.press("Scenarios")
            board.type("Name", name)
            page.get_by_role("checkbox", name=f"Overlay {name}").click()
            page.keyboard.press("Escape")

        keep("Lower cap")
        board.press("Try rates 200 bp higher")
        expect(board.verdict).to_contain_text("200 bp higher")
        keep("Higher rates")
        expect(board.card("overlay_by_year")).to_contain_text("Higher rates")
        board.press("Scenarios")
        board.press("Open Lower cap")
        expect(board.verdict).to_contain_text("1.9% lower")

        board.press("Export brief")
        board.box("Notes").fill("We recommend the cap.")
        page.set_default_timeout(120_000)
        brief = docx.Document(board.download(lambda: board.press("Brief (Word)")))
        page.set_default_timeout(30_000)
        board.leave()
    texts = [each.text for each in brief.paragraphs]
    assert "10 points lower" in texts[1]
    assert "1.9% lower" in texts[2]
    assert "We recommend the cap." in texts
    assert len(brief.inline_shapes) == 3


def test_on_paper_every_chart_is_drawn_again_to_fit(visit):
    page = visit("/?regime_map.points=20", width=1920).page
    widths = "[...document.querySelectorAll('.js-plotly-plot')].map(c => c.layout.width)"
    assert max(page.evaluate(widths)) > A4_TEXT_WIDTH
    page.evaluate(f"addEventListener('beforeprint', () => (window.onPaper = {widths}))")
    assert page.pdf(format="A4").startswith(b"%PDF")
    assert max(page.evaluate("onPaper")) <= A4_TEXT_WIDTH
    assert max(page.evaluate(widths)) > A4_TEXT_WIDTH
