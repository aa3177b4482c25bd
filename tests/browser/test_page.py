import re

import pytest
from playwright.sync_api import expect
from pytest import approx

from tests.browser.dashboard import MAIN_CHARTS

LEVERS = ("LTV cap", "Mortgage rate", "Supply elasticity", "Intensity of choice")


def test_first_screen_fits_and_offers_no_cloud(visit):
    board = visit()
    expect(board.verdict).to_contain_text("cycles of about 26 years")
    for part in (*map(board.card, MAIN_CHARTS), *map(board.slider, LEVERS)):
        expect(part).to_be_in_viewport(ratio=1)
    expect(board.page.locator(".js-plotly-plot")).to_have_count(9)
    shares = "charts => charts.map(chart => chart._context.showSendToCloud)"
    assert board.page.locator(".js-plotly-plot").evaluate_all(shares) == [False] * 9
    expect(board.page.locator(".modebar-btn")).to_have_count(0)


def test_each_lever_repaints_all_three_charts_while_the_button_is_down(visit):
    board = visit()
    mouse = board.page.mouse
    for lever in LEVERS:
        ranges = [board.axis_range(name, "yaxis") for name in MAIN_CHARTS]
        seen = {name: {board.shapes(name)} for name in MAIN_CHARTS}
        thumb = board.slider(lever).bounding_box()
        board.slider(lever).hover()
        mouse.down()
        # The pointer never rests, so a page that paints only when requests stop would fail.
        for move in range(3000):
            mouse.move(thumb["x"] - 5 - move % 50, thumb["y"] + 8)
            for name in MAIN_CHARTS:
                seen[name].add(board.shapes(name))
            if min(map(len, seen.values())) > 3:
                break
        assert min(map(len, seen.values())) > 3, lever
        assert [board.axis_range(name, "yaxis") for name in MAIN_CHARTS] == ranges
        mouse.up()
        board.press("Reset")
        expect(board.changes).to_have_count(0)


def test_a_drag_keeps_one_request_in_flight_and_ends_on_its_last_value(visit):
    board = visit()
    held = []
    board.page.route("**/_workbench/live", lambda route: held.append(route))
    board.slider("Mortgage rate").hover()
    board.page.mouse.down()
    board.page.mouse.move(600, 240, steps=30)
    board.page.mouse.up()
    assert len(held) == 1
    held[0].continue_()
    board.until(lambda: len(held) == 2)
    held[1].continue_()
    expect(board.box("Mortgage rate")).to_have_value("10")
    expect(board.verdict).to_contain_text("settles at its fundamental")


def test_keyboard_moves_a_lever_and_moving_back_clears_the_change(visit):
    board = visit()
    board.slider("Intensity of choice").press("ArrowLeft")
    expect(board.changes).to_contain_text(["94,900 \N{RIGHTWARDS ARROW} 93,300"])
    expect(board.slider("Intensity of choice")).to_have_attribute("aria-valuetext", "93,300")
    board.slider("Intensity of choice").press("ArrowRight")
    expect(board.changes).to_have_count(0)
    expect(board.box("Intensity of choice")).to_have_value("94,900")


def test_pin_compare_link_undo_and_back(visit, server):
    board = visit()
    board.type("LTV cap", "85.3")
    board.press("Pin as baseline")
    board.type("Mortgage rate", "5")
    expect(board.changes).to_have_count(1)
    expect(board.card("irf")).to_contain_text("Baseline")
    expect(board.card("simulation")).to_contain_text(
        "the fundamental price itself moves by \N{MINUS SIGN}27%"
    )
    board.press("Link")
    expect(board.page.locator("#handout-text")).to_contain_text("baseline.loan_to_value=0.853")
    link = board.page.locator("#handout-text").inner_text()
    expect(board.page).to_have_url(link)
    tiles = board.page.locator("#tiles").text_content()

    fresh = visit(link.removeprefix(server.address))
    expect(fresh.page.locator("#tiles")).to_have_text(tiles)
    expect(fresh.box("LTV cap")).to_have_value("85.3")
    fresh.press("Undo Mortgage rate")
    expect(fresh.slider("Mortgage rate")).to_have_attribute("aria-valuenow", "0.03")
    fresh.choose("Country", "Netherlands")
    expect(fresh.box("Intensity of choice")).to_have_value("2,577")
    fresh.page.go_back()
    expect(fresh.box("LTV cap")).to_have_value("85.3")


def test_save_and_open(visit, tmp_path):
    board = visit("/?preset=JP&table=5&baseline.table=4")
    saved = board.download(lambda: board.press("Save"))
    fresh = visit()
    fresh.open_file(saved)
    expect(fresh.page).to_have_url(re.compile(r"/switching\?preset=JP&table=5&baseline.table=4$"))
    for content, words in ((b"", "empty"), (b"x" * 5_000_000, "larger than the limit")):
        (tmp_path / "bad.json").write_bytes(content)
        fresh.open_file(tmp_path / "bad.json")
        expect(fresh.message).to_contain_text(words)
    expect(fresh.changes).to_have_count(1)


def test_bad_links_and_typing_give_a_message_and_a_working_page(visit):
    board = visit("/nowhere?interest_rate=<b>x</b>&loan_to_value=0.8")
    expect(board.message).to_contain_text("There is no page 'nowhere'")
    expect(board.message).to_contain_text("interest_rate cannot be '<b>x</b>'")
    board.type("LTV cap", "500")
    expect(board.message).to_contain_text("from 60% to 110%")
    expect(board.box("LTV cap")).to_have_value("80")
    board.type("LTV cap", "70")
    expect(board.changes).to_contain_text(["70%"])
    expect(board.message).to_be_hidden()


def test_clicks_set_levers_and_a_zoom_recomputes(visit):
    board = visit()
    mouse = board.page.mouse

    def value(label):
        return float(board.box(label).input_value())

    mouse.click(*board.point("bifurcation", 0.8, up=0.9), delay=50)
    board.until(lambda: value("Mortgage rate") == approx(8, abs=0.1))
    mouse.move(*board.point("bifurcation", 0.3))
    mouse.down()
    mouse.move(*board.point("bifurcation", 0.4), steps=5)
    mouse.up()
    expect(board.page).to_have_url(re.compile("bifurcation.upper"))
    board.until(lambda: board.axis_range("bifurcation", "xaxis") == approx([0.03, 0.04], abs=0.001))
    board.page.wait_for_timeout(500)
    mouse.dblclick(*board.point("bifurcation", 0.5))
    board.until(lambda: board.axis_range("bifurcation", "xaxis") == approx([0, 0.1]))
    expect(board.card("bifurcation")).to_contain_text("Tipping point 3.4%")
    assert value("Mortgage rate") == approx(8, abs=0.1)

    expect(board.card("regime_map")).to_have_attribute("aria-busy", "false")
    mouse.click(*board.point("regime_map", 0.2, up=0.2), delay=50)
    board.until(lambda: (value("Mortgage rate"), value("LTV cap")) == approx((2, 70), abs=0.6))


def test_new_draw_and_a_late_policy_change_only_the_simulation(visit):
    board = visit("/?loan_to_value=0.6")
    response, paths = board.shapes("irf"), board.shapes("simulation")
    board.press("New draw")
    board.until(lambda: board.shapes("simulation") != paths)
    board.type("Policy starts in quarter", "20")
    expect(board.card("simulation")).to_contain_text("Acting early")
    assert board.shapes("irf") == response


def test_exports(visit):
    board = visit()
    for kind, start in (("PNG", b"\x89PNG"), ("SVG", b"<svg"), ("CSV", b"quarter,mean")):
        assert board.download(lambda k=kind: board.export("irf", k)).read_bytes().startswith(start)
    board.export("irf", "Python")
    expect(board.page.get_by_role("dialog")).to_contain_text("housedash.run(")


def test_tabs(visit):
    page = visit().page
    page.get_by_role("tab", name="Evidence").click()
    expect(page.locator('[data-verdict="does not hold"]')).to_have_count(5)
    expect(page.locator(".tally")).to_contain_text("5 do not hold")
    page.get_by_role("tab", name="Equations").click()
    expect(page.locator(".equations mjx-container[display]")).to_have_count(6)
    expect(page.locator(".equations")).not_to_contain_text("$")
    expect(page.locator("[data-mml-node=merror]")).to_have_count(0)
    page.get_by_role("tab", name="Explore").click()
    expect(page.locator("[data-panel=irf] .js-plotly-plot")).to_be_visible()


def test_charts_take_the_pages_colours_in_both_themes(visit):
    board = visit(color_scheme="dark")
    card = board.card("irf")
    for paper in ("rgb(24, 29, 37)", "rgb(255, 255, 255)"):
        expect(card).to_have_css("background-color", paper)
        expect(card.locator(".main-svg").first).to_have_css("background-color", paper)
        board.press("Light / dark")


@pytest.mark.parametrize("width", [400, 820])
def test_narrow_screens_do_not_scroll_sideways(visit, width):
    assert visit(width=width).page.evaluate("document.documentElement.scrollWidth") == width
