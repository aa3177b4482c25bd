"""Bringing data in on the Monitor page."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.harness import HOUSEDASH, ROOT, serving
from tests.data import ireland
from tests.data.oecd import reply, stand_in
from tests.data.samples import ROWS, explorer, text
from tests.homes import with_cache

DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  const drop = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
  document.getElementById("data-drop").dispatchEvent(drop);
}"""


@pytest.fixture
def oecd(monkeypatch):
    with stand_in() as server:
        monkeypatch.setenv("HOUSEDASH_OECD_URL", server.address)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server


@pytest.fixture
def board(visit, oecd, tmp_path):
    """The Monitor of a server with an empty store, which borrows the test run's compiled code."""
    with serving(HOUSEDASH, with_cache(tmp_path)) as own:
        yield visit("/monitor", own.address, charts=["published"])


def test_a_file_is_corrected_imported_and_deleted(board):
    page, dialog = board.page, board.page.locator("#data-preview")
    page.on("filechooser", lambda _: None)  # Playwright needs a moment to start listening.
    rows = [["when", "<i>mine</i>", "rent"], *([f"{y}Q{q}", p, r] for y, q, p, r in ROWS)]
    page.evaluate(DROP, ["sheet.csv", text(rows).decode()])
    expect(dialog).to_contain_text("2 need your attention")
    expect(dialog.get_by_role("button", name="Import")).to_be_disabled()
    dialog.get_by_label("Measure of <i>mine</i>").select_option("Nominal house price")
    expect(dialog).not_to_contain_text("Nothing says what it measures")
    board.type("One country", "swe")
    expect(dialog).to_contain_text("Sweden, 1995Q1 to 2006Q4")
    board.box("Name").fill("Desk figures")
    board.press("Import 2 series")
    expect(page.locator("#datasets li")).to_contain_text("Desk figures")
    expect(page.locator("main")).to_contain_text("Sweden")

    page.once("dialog", lambda question: question.accept())
    board.press("Delete Desk figures")
    expect(page.locator("#datasets")).to_contain_text("None yet")

    with page.expect_file_chooser() as chooser:
        page.locator("#data-drop").press("Enter")
    files = {"notes.txt": b"no table", "oecd.csv": explorer()}
    chooser.value.set_files(
        [{"name": n, "mimeType": "text/csv", "buffer": b} for n, b in files.items()]
    )
    expect(dialog).to_contain_text("No dates")
    page.keyboard.press("Escape")
    expect(dialog.get_by_role("button", name="Import 8 series")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#data-status")).to_have_text("Imported oecd.")


def test_the_download_fails_with_a_link_and_then_works(board, oecd):
    assert oecd.requests == []
    oecd.reply = reply(b"", 429)
    board.press("Download from the OECD")
    expect(board.page.locator("#data-status")).to_contain_text("few downloads an hour")
    expect(board.page.get_by_role("link", name="Save the file")).to_be_visible()
    oecd.reply = reply(explorer())
    board.press("Download from the OECD")
    expect(board.page.locator("#datasets li")).to_contain_text("OECD, download of")


@pytest.mark.long
def test_misread_irish_rents_are_flagged_until_the_next_download(visit, oecd, tmp_path):
    home = with_cache(tmp_path)
    shutil.copytree(ROOT / "tests/released/ireland/download", home / "data")
    oecd.reply = reply(ireland.DOWNLOAD)
    with serving(HOUSEDASH, home) as own:
        board = visit("/monitor", own.address, charts=[])
        datasets = board.page.locator("#datasets")
        expect(datasets).to_contain_text("To repair it, download from the OECD again, and")
        expect(datasets).to_contain_text("Aggregates: OECD")
        board.open("/estimate?estimate.country=IE", charts=["price"])
        expect(board.card("price")).to_contain_text("may be its house prices")
        board.open("/monitor", charts=[])
        board.press("Download from the OECD")
        expect(datasets).not_to_contain_text("To repair it")
