"""Saved scenarios, the brief, lessons, the policy search and presenting, in a browser."""

import json
import re

from playwright.sync_api import expect

NAME = '<img src=x onerror="alert(1)"> cap'
STORED = "localStorage.getItem('housedash-scenarios')"


def keep(board, name):
    board.type("Name", name)
    expect(board.page.get_by_role("status")).to_contain_text("ept")


def test_keep_overlay_export_delete_and_import(visit, tmp_path):
    board = visit("/?loan_to_value=0.7")
    page, rows = board.page, board.page.locator(".saved li input:not([type])")
    board.press("Scenarios")
    for name in (NAME, "B", "C", "D", "E"):
        keep(board, name)
        page.get_by_role("checkbox", name=f"Overlay {name}").click()
    expect(page.get_by_role("status")).to_contain_text("Up to four")
    expect(board.card("side_by_side").locator("thead th")).to_have_text(
        ["Scenario", "Current scenario", NAME, *"BCD"]
    )
    expect(board.card("overlay_mean")).to_contain_text("<img src=x")

    exported = tmp_path / "all.json"
    exported.write_bytes(board.download(lambda: board.press("Export all")).read_bytes())
    board.press("Delete B")
    board.press("Undo")
    board.box("Name of D").fill("Renamed")
    board.press("Delete C")  # One click both ends the renaming and deletes.
    expect(page.get_by_role("checkbox", name="Overlay Renamed")).to_be_checked()
    expect(rows).to_have_count(4)
    with page.expect_file_chooser() as chooser:
        board.press("Import")
    chooser.value.set_files(exported)
    expect(page.get_by_role("status")).to_contain_text("Imported 2 of 5")

    page.goto(page.url.partition("/switching")[0] + "/currency_union")
    expect(board.verdict).to_contain_text("rate cut")
    board.press("Scenarios")
    expect(rows).to_have_count(6)
    board.press(f"Open {NAME}")
    expect(board.box("LTV cap")).to_have_value("70")


def test_storage_that_is_full_or_unreadable_loses_nothing(visit):
    board = visit()
    status, newer = board.page.get_by_role("status"), json.dumps({"format": 2, "scenarios": []})
    board.page.evaluate("text => localStorage.setItem('housedash-scenarios', text)", newer)
    board.press("Scenarios")
    board.type("Name", "Mine")
    expect(status).to_contain_text("left as they are")
    assert board.download(lambda: board.press("Export all")).read_text(encoding="utf-8") == newer
    board.page.evaluate(
        """() => {
          localStorage.clear();
          for (let size = 1 << 22, key = 0; size; key++) {
            try { localStorage.setItem(key, "x".repeat(size)); } catch { size >>= 1; }
          }
        }"""
    )
    board.type("Name", "Mine")
    expect(status).to_contain_text("storage is full")
    assert board.page.evaluate(STORED) is None


def test_the_brief_is_one_file_in_which_text_stays_text(visit, browser, tmp_path):
    board = visit("/?loan_to_value=0.8&regime_map.points=20", color_scheme="dark")
    board.press("Export brief")
    board.box("Title").fill(f"</title>{NAME}")
    board.box("Notes").fill("One\n</style><script>alert(2)</script>")
    saved = tmp_path / "brief.html"
    saved.write_bytes(board.download(lambda: board.press("Brief (HTML)")).read_bytes())
    assert board.download(lambda: board.press("Workbook (xlsx)")).read_bytes().startswith(b"PK")

    with browser.new_context(offline=True) as context:
        page, asked = context.new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        page.goto(saved.as_uri())
        assert page.title() == page.locator("h1").inner_text() == f"</title>{NAME}"
        assert page.locator(".notes").inner_text() == "One\n</style><script>alert(2)</script>"
        assert page.locator("script").count() == 0
        assert page.locator("img").evaluate_all("all => all.map(i => i.naturalWidth)") == [680] * 6
        assert [url for url in asked if not url.startswith("data:")] == [saved.as_uri()]


def test_a_lesson_asks_then_sets_the_levers_and_explains(visit):
    board = visit("/lessons", charts=())
    page, card = board.page, board.page.locator("#lesson")
    page.get_by_role("link", name="Low rates and tipping points").click()
    expect(board.box("Mortgage rate")).to_have_value("5")
    board.press("A little larger")
    expect(card).to_contain_text("As you predicted")
    expect(board.box("Mortgage rate")).to_have_value("4")
    board.press("Next")
    board.press("Nothing more")
    expect(card).to_contain_text("from 4.7% to 47%")
    page.reload()
    expect(card).to_contain_text("Not quite")
    expect(board.card("bifurcation")).to_contain_text("Tipping point 3.4%")
    board.type("Mortgage rate", "9")
    board.press("Set them back")
    expect(board.box("Mortgage rate")).to_have_value("3")
    board.press("Leave the lesson")
    expect(board.changes).to_contain_text(["4% \u2192 3%"])


def test_a_pair_adopted_in_the_search_goes_back_to_the_models_page(visit):
    board = visit("/?supply_elasticity=1.5")
    board.until(lambda: "supply" in board.page.locator(".related a").get_attribute("href"))
    board.page.get_by_role("link", name="Policy search").click()
    dot = board.card("frontier").locator(".point").nth(35)
    expect(dot).to_be_visible()
    dot.click(force=True)
    expect(board.box("LTV cap")).to_have_value("95")
    expect(board.verdict).to_contain_text("the loosest cap is 95%")
    board.until(lambda: "0.95" in board.page.locator(".related a").get_attribute("href"))
    board.page.locator(".related a").click()
    expect(board.page.locator(".tile strong").first).to_have_text(re.compile(r"\+2(1\.9|2\.0)%"))


def test_presenting_enlarges_the_charts_type_and_a_sweep_can_be_stopped(visit):
    board = visit()
    tick, sweep = board.card("irf").locator(".xtick text").first, "Sweep the mortgage rate"
    board.press("Present")
    expect(tick).to_have_css("font-size", "14.85px")
    board.press(sweep)
    seen = set()
    board.until(lambda: seen.add(board.shapes("irf")) or len(seen) > 3)
    board.page.keyboard.press("Escape")
    expect(board.page.get_by_role("button", name=sweep)).to_have_attribute("aria-pressed", "false")
    assert float(board.box("Mortgage rate").input_value()) < 10
    board.press(sweep)
    expect(board.box("Mortgage rate")).to_have_value("10")
    expect(board.verdict).to_contain_text("settles at its fundamental")


def test_compare_fills_in_and_follows_a_lever(visit):
    board = visit("/compare?lever=intensity_of_choice", charts=("prices",))
    expect(board.card("effects").get_by_text("No intensity of choice")).to_have_count(3)
    board.choose("Move", "LTV cap")
    expect(board.verdict).to_contain_text("LTV cap 10 points lower")
    expect(board.card("effects").locator(".pending")).to_have_count(0, timeout=120_000)
    expect(board.verdict).not_to_contain_text("Still to come")
    expect(board.card("passing_prices").locator(".js-plotly-plot")).to_be_visible()
    board.choose("How long", "Passing: one year")
    expect(board.verdict).not_to_contain_text("Lasting")
    expect(board.card("prices")).to_be_hidden()
    expect(board.card("passing_effects")).to_contain_text("Ownership under 35")
