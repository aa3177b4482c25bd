"""The introduction and the glossary's definitions."""

from playwright.sync_api import expect


def test_the_introduction_leads_on_and_stays_closed(visit):
    board = visit()
    page, box = board.page, board.page.get_by_role("region", name="Introduction")
    expect(box.get_by_role("link")).to_have_count(5)
    board.press("Close the introduction")
    expect(box).to_be_hidden()
    page.reload()
    expect(board.verdict).to_contain_text("calm market")
    expect(box).to_be_hidden()


def test_a_term_is_defined_on_hover_and_focus_and_stays_in_its_sentence(visit):
    board = visit()
    page, definition = board.page, board.page.get_by_role("tooltip")
    term = board.verdict.locator("[data-term='Tipping point']")
    expect(term).to_have_css("display", "inline")
    term.hover()
    expect(definition).to_contain_text("starts to have large booms and busts")
    page.locator(".levers [data-term='Intensity of choice']").first.focus()
    expect(definition).to_contain_text("How quickly people switch")
    page.keyboard.press("Escape")
    expect(definition).to_have_count(0)
