from playwright.sync_api import expect


def test_currency_union_past_its_edge_still_shows_the_twin(visit):
    board = visit("/currency_union", charts=["price", "simulation", "edge"])
    expect(board.verdict).to_contain_text("+1.75% at home")
    board.type("Rate shock, bp", "-25")
    expect(board.verdict).to_contain_text("+0.44% at home")
    board.type("Long-run real rate", "0.5")
    expect(board.verdict).to_contain_text("Explosive")
    expect(board.card("price")).to_contain_text("only rational expectations")
    board.slider("Long-run real rate").press("End")
    expect(board.box("Long-run real rate")).to_have_value("8.15")
    expect(board.card("rates")).to_contain_text("The easing raises the policy rate because")


def test_banks_follow_a_drag_on_fewer_paths_and_finish_on_all(visit):
    board = visit("/animal_spirits", charts=["house_price", "percentiles", "output", "irf"])
    tiles, before = board.page.locator("#tiles"), board.shapes("irf")
    board.slider("LTV cap").hover()
    board.page.mouse.down()
    board.page.mouse.move(600, 150, steps=5)
    expect(tiles).to_contain_text("of 128")
    assert board.shapes("irf") != before
    board.page.mouse.up()
    expect(tiles).to_contain_text("of 1,000")
    board.choose("Model version", "add banks")
    expect(board.card("house_price")).to_be_hidden()
    expect(board.card("percentiles")).to_contain_text("How widely output swings")
