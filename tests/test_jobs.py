"""The job runner: across three gunicorn workers, and its limits within one process."""

import json
import os
import shutil
import signal
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from housedash.core.result import Result
from housedash.runner import jobs
from housedash.runner.cache import ResultCache
from tests.browser.harness import serving
from tests.homes import with_cache
from tests.requests import until

DONE = Result(verdict="Done.", summary={}, tables={}, units={})


class Host:
    def __init__(self, address, home):
        self.address, self.home = address, home

    def ask(self, query, asker, lane="later", page="toy", **more):
        request = {
            "page": page,
            "query": query,
            "asker": asker,
            "theme": "light",
            "panels": ["headline"],
        }
        body = json.dumps(request | {"actions": [], "visible": [], "drawn": {}} | more).encode()
        post = Request(
            f"{self.address}/_workbench/{lane}", body, {"Content-Type": "application/json"}
        )
        with build_opener(ProxyHandler({})).open(post, timeout=60) as reply:
            return json.load(reply)

    def verdict(self, *arguments, **options):
        headline = self.ask(*arguments, **options).get("panels", {}).get("headline")
        return headline and headline["props"]["verdict"]["children"]

    def log(self, name):
        path = self.home / f"log-{name}"
        return [line.split() for line in path.read_text().splitlines()] if path.exists() else []

    def release(self, name):
        (self.home / f"go-{name}").touch()


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    home = with_cache(tmp_path_factory.mktemp("host"), "kernels")
    command = [
        "-m",
        "gunicorn",
        "tests.toy_server:server",
        "--bind",
        "127.0.0.1:0",
        "--workers",
        "3",
        "--preload",
    ]
    with serving(command, home) as server:
        yield Host(server.address, home)


def test_many_askers_share_one_job_and_fast_pages_stay_live(host):
    with ThreadPoolExecutor(12) as pool:
        list(pool.map(lambda asker: host.ask("task=1", asker), range(36)))
        until(lambda: host.ask("task=1", 0)["progress"] == {"headline": 0.25})
        assert "+1.75% at home" in until(
            lambda: host.verdict("", "other", "live", "currency_union")
        )
        host.release("1-0")
        assert set(
            pool.map(lambda asker: until(lambda: host.verdict("task=1", asker)), range(12))
        ) == {"Exact 1-0"}
    assert [event for event, _ in host.log("1-0")] == ["start", "end"]


def test_a_newer_request_cancels_the_older_once_nobody_else_waits(host):
    for asker in ("a", "b"):
        host.ask("task=2", asker)
    until(lambda: host.log("2-0"))
    host.ask("task=3", "a")
    until(lambda: host.ask("task=3", "a")["progress"] == {"headline": 0.25})
    assert len(host.log("2-0")) == 1
    for asker in ("a", "b"):
        until(lambda who=asker: "stamps" in host.ask("task=4", who, "live"))
    until(lambda: len(host.log("2-0")) == len(host.log("3-0")) == 2)
    assert host.log("4-0") == []  # A move of a lever starts nothing by itself.


def test_a_cancelled_job_goes_on_until_its_last_asker_cancels(host):
    for asker in ("h", "i", "i lesson"):
        host.ask("task=9", asker)
    until(lambda: host.log("9-0"))
    assert host.ask("task=9", "i", "cancel") == {}
    time.sleep(0.6)  # Four times as long as a job takes to notice.
    assert [event for event, _ in host.log("9-0")] == ["start"]
    host.ask("task=9", "h", "cancel")
    until(lambda: len(host.log("9-0")) == 2, jobs.PATIENCE_SECONDS / 2)
    host.release("9-0")
    assert until(lambda: host.verdict("task=9", "h")) == "Exact 9-0"


def test_a_failure_reaches_whoever_waits(host):
    host.release("13-0")
    assert until(lambda: host.verdict("task=13", "c")) == "Markets did not clear."


def test_a_preview_stands_in_until_the_exact_result(host):
    host.release("5-0")
    until(lambda: host.verdict("task=5", "d"))
    assert until(lambda: host.verdict("task=5&quick=7", "d", "live")) == "Rough 7"
    reply = host.ask("task=5&quick=7", "d", "live")
    assert reply["panels"]["headline"]["stamp"] != reply["stamps"]["headline"]
    host.release("5-7")
    assert until(lambda: host.verdict("task=5&quick=7", "d")) == "Exact 5-7"
    assert host.verdict("task=5&quick=7", "d", "live") == "Exact 5-7"


def test_interim_results_show_while_a_job_runs(host):
    assert until(lambda: host.verdict("task=7", "f")) == "Half"
    assert "headline" in host.ask("task=7", "f")["progress"]
    host.release("7-0")
    until(lambda: host.verdict("task=7", "f") == "Exact 7-0")


def test_a_job_lost_with_its_worker_is_run_again(host):
    host.ask("task=6", "e")
    ((_, pid),) = until(lambda: host.log("6-0"))
    os.kill(int(pid), signal.SIGKILL)
    time.sleep(0.5)
    host.release("6-0")
    assert until(lambda: host.verdict("task=6", "e")) == "Exact 6-0"
    assert [event for event, _ in host.log("6-0")] == ["start", "start", "end"]


def test_the_queue_is_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "MAX_JOBS", 3)
    runner, gate = jobs.Jobs(ResultCache(tmp_path)), threading.Event()

    def outcome(key):
        try:
            return runner.request(key, lambda *_: gate.wait(60) and DONE, key).verdict
        except jobs.PendingError as pending:
            return "refused" if pending.is_refused else "waiting"

    assert list(map(outcome, "abcda")) == ["waiting"] * 3 + ["refused", "waiting"]
    gate.set()
    until(lambda: outcome("d") == "Done.")


def test_spare_jobs_take_neither_the_threads_nor_the_places_of_others(tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "MAX_JOBS", 1)
    runner, gate = jobs.Jobs(ResultCache(tmp_path)), threading.Event()
    for key in "abc":
        with pytest.raises(jobs.PendingError) as waiting:
            runner.request(key, lambda *_: gate.wait(60) and DONE, "a", is_spare=True)
        assert not waiting.value.is_refused
    with pytest.raises(jobs.PendingError):
        runner.request("wanted", lambda *_: DONE, "b")
    assert until(lambda: runner.finished("wanted"), 30).verdict == "Done."
    assert runner.finished("a") is None
    gate.set()


def test_without_a_usable_cache_the_work_is_done_at_once(tmp_path):
    (tmp_path / "file").touch()
    assert jobs.Jobs(ResultCache(tmp_path / "file")).request("key", lambda *_: DONE, "a") is DONE


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has priorities for threads")
def test_a_job_runs_at_a_lower_priority_than_whoever_asked(tmp_path):
    runner, before = jobs.Jobs(ResultCache(tmp_path)), os.nice(0)
    with pytest.raises(jobs.PendingError):
        runner.request("key", lambda *_: replace(DONE, verdict=str(os.nice(0))), "a")
    assert int(until(lambda: runner.finished("key")).verdict) > os.nice(0) == before


def test_a_damaged_board_counts_as_empty(tmp_path):
    results = ResultCache(tmp_path)
    results.disk()["job board"] = b'{"torn'
    runner = jobs.Jobs(results)
    with pytest.raises(jobs.PendingError):
        runner.request("key", lambda *_: DONE, "a")
    assert until(lambda: runner.finished("key")).verdict == "Done."


def test_a_cache_deleted_in_mid_job_loses_no_result(host):
    host.ask("task=8", "g")
    until(lambda: host.log("8-0"))
    shutil.rmtree(host.home / "cache" / "results", ignore_errors=True)
    host.release("8-0")
    assert until(lambda: host.verdict("task=8", "g")) == "Exact 8-0"


def test_thirty_people_opening_one_lesson_cost_one_computation(host):
    def open_lesson(person):
        step = host.ask("", person, "lesson", "currency_union", lesson="one-rate", step=2, answer=2)
        return step["card"], until(
            lambda: host.verdict(step["query"], person, "live", step["page"])
        )

    (host.home / "log-quick").unlink(missing_ok=True)
    with ThreadPoolExecutor(30) as pool:
        first, *others = pool.map(open_lesson, range(30))
    assert others == [first] * 29
    computed = Counter(key for key, _ in host.log("quick"))
    assert set(computed.values()) == {1}
