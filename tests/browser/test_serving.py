"""The page against servers that start, stop and restart."""

import os

from playwright.sync_api import expect

from tests.browser.harness import HOUSEDASH, serving


def test_a_page_says_that_its_server_is_gone_and_goes_on_after_a_restart(visit):
    home = os.environ["HOUSEDASH_HOME"]
    with serving(HOUSEDASH, home) as first:
        board = visit("/?interest_rate=0.04", first.address)
        first.process.kill()
    expect(board.message).to_contain_text("does not answer")
    board.type("LTV cap", "70")
    with serving([*HOUSEDASH, "--port", first.address.rpartition(":")[2]], home):
        expect(board.changes).to_contain_text(["70%", "4%"])
        expect(board.message).to_be_hidden()
        board.leave()


def test_only_the_first_start_compiles(visit, tmp_path):
    for compiles in (True, False):
        with serving(HOUSEDASH, tmp_path) as server:
            visit(address=server.address).leave()
            assert ("Compiling" in server.log.read_text(encoding="utf-8")) == compiles


def test_gunicorn_serves_everything_under_a_prefix(visit):
    command = ["-m", "gunicorn", "app:server", "--bind", "127.0.0.1:0", "--preload"]
    with serving(
        command, os.environ["HOUSEDASH_HOME"], HOUSEDASH_URL_PREFIX="bank/housing"
    ) as host:
        # A request outside the prefix counts as a fault of the page.
        board = visit("", f"{host.address}/bank/housing")
        board.type("Mortgage rate", "9")
        expect(board.verdict).to_contain_text("settles at its fundamental")
        board.press("Link")
        expect(board.page.get_by_role("dialog")).to_contain_text("/bank/housing/switching?interest")
        board.press("Close")
        for name in ("Lessons", "One rate for two countries"):
            board.page.get_by_role("link", name=name).click()
        expect(board.page.locator("#lesson")).to_contain_text("Two countries, one cut")
        board.page.get_by_role("link", name="Monitor").click()
        expect(board.verdict).to_contain_text("no data yet")
        board.leave()
