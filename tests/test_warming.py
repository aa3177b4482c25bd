"""Preparing pages ahead: the plan, the command, and what an idle server does by itself."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

from housedash.core.errors import InputError
from housedash.lessons import files
from housedash.runner.cache import ResultCache
from housedash.runner.jobs import Jobs, PendingError
from housedash.web import idle, warming
from housedash.web.app import create_app
from housedash.web.lessons import STAGES
from housedash.web.pages import PAGES
from tests.browser.harness import HOUSEDASH, serving
from tests.homes import with_cache
from tests.requests import post, until
from tests.test_jobs import Host

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it looks for processes in /proc")
GUNICORN = ("-m", "gunicorn", "app:server", "--bind", "127.0.0.1:0", "--workers", "3", "--preload")


@pytest.mark.long
def test_the_plan_holds_every_result_that_a_page_or_a_lesson_asks_for(client, monkeypatch):
    planned = {piece.key for chore in warming.plan() for piece in chore.pieces}
    asked = set()

    def note(_self, key, *_arguments, **_options):
        asked.add(key)
        raise PendingError

    monkeypatch.setattr(ResultCache, "get_or_compute", note)
    monkeypatch.setattr(Jobs, "request", note)
    monkeypatch.setattr(Jobs, "finished", lambda *_: None)
    shown = [(name, "") for name in PAGES]
    for name, path in files.paths().items():
        for number, step in enumerate(files.read(path, STAGES).steps, 1):
            for answer in (0, 1):
                reply = post(
                    client, "", lane="lesson", lesson=name, step=number, answer=answer, asker="a"
                )
                shown.append((step.page, reply["query"]))
    for page, query in shown:
        for panels in (PAGES[page].parts, ()):  # With nothing to wait for, the previews start.
            assert "message" not in post(client, query, lane="later", page=page, panels=panels)
    assert len(asked) > len(PAGES)
    assert asked <= planned


def test_the_command_fills_the_cache_for_a_page(cli, client, monkeypatch):
    code, out, err = cli("warm", "currency_union")
    assert code == 0
    assert "[2 of 2, " in err
    assert "results are ready" in out
    monkeypatch.setattr(ResultCache, "put", lambda *_: pytest.fail("this was not prepared"))
    parts = list(PAGES["currency_union"].parts)
    assert (
        list(post(client, "", lane="later", page="currency_union", panels=parts)["panels"]) == parts
    )


def test_the_command_says_if_the_cache_keeps_nothing(cli, monkeypatch):
    monkeypatch.setattr(ResultCache, "get", lambda *_: None)
    code, _, err = cli("warm", "currency_union")
    assert code == 1
    assert "The cache could not keep" in err


def test_bad_input_is_named(cli, monkeypatch):
    code, _, err = cli("warm", "life_cycles")
    assert code == 2
    assert "life_cycle" in err.replace("life_cycles", "")
    monkeypatch.setenv(idle.VARIABLE, "maybe")
    with pytest.raises(InputError, match="it must be on or off"):
        create_app()


def children_in(home):
    """The processes that prepare pages for this home folder."""
    found = []
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        with suppress(OSError):
            line = path.read_text(errors="replace")
            if "work_while_idle" in line and str(home) in line:
                found.append(int(path.parent.name))
    return found


def results_in(home):
    return len(ResultCache(home / "cache" / "results").disk())


@on_linux
@pytest.mark.long
def test_workers_share_one_child_that_has_the_lowest_priority_and_ends_with_them(tmp_path):
    home = with_cache(tmp_path, "kernels")
    with serving(GUNICORN, home, HOUSEDASH_WARM="on") as server:
        host = Host(server.address, home)
        with ThreadPoolExecutor(12) as pool:
            list(pool.map(lambda asker: host.ask("", asker, "cancel", "switching"), "abcdef" * 8))
        (child,) = until(lambda: children_in(home))
        until(lambda: os.getpriority(os.PRIO_PROCESS, child) == 19)
        time.sleep(2 * idle.QUIET_SECONDS)
        assert children_in(home) == [child]
    until(lambda: not children_in(home))


@on_linux
@pytest.mark.long
@pytest.mark.parametrize("choice", ["on", "off"])
def test_the_child_can_be_switched_off_and_outlives_no_killed_server(tmp_path, choice):
    home = with_cache(tmp_path, "kernels")
    with serving(HOUSEDASH, home, HOUSEDASH_WARM=choice) as server:
        until(lambda: Host(server.address, home).verdict("", "a", "live", "switching"))
        if choice == "on":
            until(lambda: children_in(home))
            server.process.kill()
            until(lambda: not children_in(home))
        else:
            time.sleep(6 * idle.QUIET_SECONDS)
            assert not children_in(home)


@pytest.mark.long
def test_the_child_stands_still_while_the_server_is_busy(tmp_path):
    home, sign = with_cache(tmp_path, "kernels"), tmp_path / "busy"
    program = (
        "import sys; from housedash.web import idle, warming; whole = warming.plan;"
        "warming.plan = lambda: whole(['currency_union']);"
        "print(flush=True); idle.work_while_idle(sys.argv[1])"
    )
    with subprocess.Popen(
        [sys.executable, "-c", program, sign],
        env=os.environ | {"HOUSEDASH_HOME": str(home)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as child:
        os.set_blocking(child.stdout.fileno(), False)
        until(lambda: sign.touch() or child.stdout.readline())
        for _ in range(60):
            sign.touch()
            time.sleep(0.1)
        assert (child.poll(), results_in(home)) == (None, 0)
        assert child.wait(120) == 0
    assert results_in(home) > 0
