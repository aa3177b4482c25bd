"""The notice of a long job: the time left, Cancel, and Start again."""

import pytest
from playwright.sync_api import expect

from tests.browser.harness import serving
from tests.homes import with_cache
from tests.test_jobs import Host

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    home = with_cache(tmp_path_factory.mktemp("host"), "kernels")
    command = ["-m", "gunicorn", "tests.toy_server:server", "--bind", "127.0.0.1:0", "--workers=1"]
    with serving(command, home) as server:
        yield Host(server.address, home)


def test_a_job_is_cancelled_and_started_again_by_keyboard(visit, host):
    board = visit("/toy?task=20", host.address, charts=[])
    notice = board.page.locator("#job")
    expect(notice).to_contain_text("Computing.")
    board.page.locator("#skip").press("Enter")
    board.page.keyboard.press("Tab")
    expect(notice.get_by_role("button", name="Cancel")).to_be_focused()
    board.page.keyboard.press("Enter")
    expect(notice.get_by_role("status")).to_have_text("Cancelled.")
    board.until(lambda: len(host.log("20-0")) == 2)
    board.page.wait_for_timeout(1500)
    assert [event for event, _ in host.log("20-0")] == ["start", "end"]

    expect(notice.get_by_role("button", name="Start again")).to_be_focused()
    board.page.keyboard.press("Enter")
    board.until(lambda: len(host.log("20-0")) == 3)
    host.release("20-0")
    expect(board.verdict).to_have_text("Exact 20-0")
    expect(notice).to_be_hidden()


def test_a_tap_cancels_and_another_scenario_starts_afresh(browser, host):
    with browser.new_context(has_touch=True, viewport={"width": 390, "height": 760}) as phone:
        page = phone.new_page()
        page.goto(f"{host.address}/toy?task=21")
        page.get_by_role("button", name="Cancel").tap()
        expect(page.locator("#job")).to_contain_text("Cancelled.")
        host.release("22-0")
        page.evaluate("housedash.show('task=22')")
        expect(page.locator("#verdict")).to_have_text("Exact 22-0")
        expect(page.locator("#job")).to_be_hidden()


def test_the_time_left_follows_the_pace_since_the_job_first_moved(visit, host):
    host.release("0-0")
    said = visit("/toy", host.address, charts=[]).page.evaluate(
        """async (polls) => {
          const { Pace, inWords } = await import("./assets/jobs.mjs");
          const pace = new Pace();
          return polls.map(([done, second]) => inWords(pace.secondsLeft(done, 1000 * second)));
        }""",
        [(0, 0), (0.1, 30), (0.2, 50), (0.7, 90), (0.99, 120), (0.1, 121), (0.5, 137)],
    )
    unknown = "Working out the time left."
    assert said == [
        *(unknown, unknown, "About 3 minutes left.", "About 30 seconds left."),
        *("A few seconds left.", unknown, "About 20 seconds left."),
    ]
