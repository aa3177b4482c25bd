"""A committee's questions, asked on the page."""

import pytest
from playwright.sync_api import expect

from tests.browser.harness import HOUSEDASH, serving
from tests.browser.test_access import serious, settled
from tests.homes import with_cache

CHARTS = ("lending", "by_borrower", "binding")


@pytest.mark.long
def test_a_cap_is_pinned_and_tightened_on_her_own_loans(visit, tmp_path):
    path = tmp_path / "ours.csv"
    path.write_text(
        "loan;LTV;LTI;rate;weight\n200;70;4;0,15;50\n200;85;4;0,2;30\n200;95;4;0,2;20\n"
    )
    with serving(HOUSEDASH, with_cache(tmp_path / "home")) as server:
        board = visit("/borrowers", server.address, charts=CHARTS)
        board.type("LTV cap", "90")
        expect(board.verdict).to_contain_text("Made-up loans: an LTV cap of 90% would affect")
        expect(board.card("lending")).to_contain_text("LTV 90%")
        assert serious(settled(board)) == []

        with board.page.expect_file_chooser() as chooser:
            board.page.locator("#data-drop").click()
        chooser.value.set_files(path)
        board.press("Per cent: 1 means 1%")
        expect(board.verdict).to_contain_text("An LTV cap of 90% would affect 20.0% of loans.")
        expect(board.page.locator("aside")).to_contain_text("the table has no column term_years")

        board.press("Pin as baseline")
        board.type("LTV cap", "80")
        expect(board.verdict).to_contain_text("goes from 20.0% to 50.0%")
        board.slider("LTV cap").first.press("End")
        expect(board.box("LTV cap")).to_have_value("off")
        board.page.get_by_role("tab", name="Equations").click()
        expect(board.page.get_by_role("heading", name="The allowance")).to_be_visible()
        board.leave()
