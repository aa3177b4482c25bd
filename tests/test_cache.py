import os
import pickle
import shutil
import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import diskcache
import numpy as np
import pytest

from housedash.core.folders import cache_folder
from housedash.core.model import CountryData
from housedash.core.result import Result
from housedash.models.switching import MODEL
from housedash.runner import cache
from housedash.runner.scenario import Scenario


class Counter:
    """Computes a result with every kind of column, and counts how often."""

    def __init__(self, rows=2):
        self.calls, self.rows = 0, rows

    def __call__(self):
        self.calls += 1
        columns = {"x": [1.5, np.nan], "n": [1, 2], "flag": [True, False], "text": ["a\n", "é"]}
        table = {name: np.resize(values, self.rows) for name, values in columns.items()}
        return Result(
            verdict="Line\nbreak.",
            summary={"x": np.float64("nan"), "n": np.int64(1)},
            tables={"full": table, "empty": {"x": np.empty(0)}},
            units=dict.fromkeys(columns, "unit"),
            warnings=("Careful.",),
        )


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return os.mkdir, (str(self.path),)


def test_a_result_is_computed_once_and_comes_back_equal(tmp_path):
    compute = Counter()
    first, second = (cache.ResultCache(tmp_path).get_or_compute("key", compute) for _ in range(2))
    assert compute.calls == 1
    assert second.to_dict() == first.to_dict()
    assert second.warnings == ("Careful.",)


def test_the_key_holds_scenario_code_and_data(monkeypatch):
    scenario = Scenario.of(MODEL)
    inputs = scenario.inputs("irf")
    variants = [
        inputs,
        *(
            scenario.edited({key: 4}).inputs("irf")
            for key in ("table", "baseline.table", "irf.seed")
        ),
        *(
            replace(inputs, data=(CountryData("NL", "", "", "", {"price": np.array([1.0, last])}),))
            for last in (1, 2)
        ),
    ]
    keys = {cache.key_for("switching", "irf", variant) for variant in variants}
    assert cache.key_for("switching", "irf", Scenario.of(MODEL).inputs("irf")) in keys
    monkeypatch.setattr(cache, "code_version", lambda: "edited")
    assert len(keys | {cache.key_for("switching", "irf", inputs)}) == len(variants) + 1


def test_the_cache_stays_within_its_limit(tmp_path):
    small = cache.ResultCache(tmp_path, size_limit=2_000_000)
    for index in range(60):
        small.get_or_compute(str(index), Counter(rows=4000))  # 100 kB each.
    assert 0 < sum(path.stat().st_size for path in tmp_path.rglob("*.val")) <= 2_000_000


def test_a_pickle_in_the_cache_is_never_loaded(tmp_path):
    sprung = tmp_path / "sprung"
    with diskcache.Cache(tmp_path) as stock:
        stock["key"] = Trap(sprung)
    compute = Counter()
    cache.ResultCache(tmp_path).get_or_compute("key", compute)
    assert (compute.calls, sprung.exists()) == (1, False)
    pickle.loads(pickle.dumps(Trap(sprung)))
    assert sprung.exists()


@pytest.mark.parametrize("damage", ["database", "entry"])
def test_a_damaged_cache_costs_only_time(tmp_path, damage, caplog):
    if damage == "database":
        (tmp_path / "cache.db").write_bytes(b"not a database" * 100)
    else:
        cache.ResultCache(tmp_path).get_or_compute("key", Counter())
        with sqlite3.connect(tmp_path / "cache.db") as database:
            database.execute("UPDATE Cache SET value = substr(value, 1, length(value) - 9)")
    result = cache.ResultCache(tmp_path).get_or_compute("key", Counter())
    assert result.to_dict() == Counter()().to_dict()
    assert "computing instead" in caplog.text


def test_caches_are_private_and_survive_an_unusable_home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    assert cache_folder("results") == tmp_path / "cache" / "results"
    assert cache_folder("results").stat().st_mode & 0o777 == 0o700
    (tmp_path / "file").touch()
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path / "file"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert cache_folder("results").is_dir()


def test_a_temporary_folder_that_others_could_write_is_not_used(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path / "file"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    usual = cache_folder("results")
    assert cache_folder("results") == usual
    usual.parent.chmod(0o777)
    assert cache_folder("results") != usual


def test_one_changed_digit_in_an_entry_is_noticed(tmp_path):
    results, compute = cache.ResultCache(tmp_path), Counter()
    results.get_or_compute("key", compute)
    results.disk()["key"] = results.disk()["key"].replace(b'"n": 1', b'"n": 7')
    assert results.get_or_compute("key", compute).summary["n"] == 1
    assert compute.calls == 2


@pytest.mark.parametrize("fault", ["deleted", "overwritten"])
def test_a_cache_lost_under_two_running_workers_is_shared_again(tmp_path, fault):
    folder, compute = tmp_path / "results", Counter()
    one, other = cache.ResultCache(folder), cache.ResultCache(folder)
    for each in (one, other):
        each.get_or_compute("old", Counter())
    shutil.rmtree(folder)
    if fault == "overwritten":
        folder.mkdir()
        (folder / "cache.db").write_bytes(b"not a database" * 100)
    for each in (one, other):
        each.get_or_compute("new", compute)
    assert compute.calls == 1


def test_thirty_who_ask_at_once_cost_one_computation(tmp_path):
    compute, together = Counter(), threading.Barrier(30)
    workers = [cache.ResultCache(tmp_path) for _ in range(3)]

    def ask(rank):
        together.wait()
        return workers[rank % 3].get_or_compute("key", lambda: time.sleep(0.1) or compute())

    for worker in workers:
        worker.disk()
    with ThreadPoolExecutor(30) as pool:
        assert {result.verdict for result in pool.map(ask, range(30))} == {"Line\nbreak."}
    assert compute.calls == 1


def test_the_claim_of_a_killed_process_goes_stale(tmp_path):
    results = cache.ResultCache(tmp_path)
    (claim,) = claims = results.get_or_compute("key", lambda: seen_claims(tmp_path)).warnings
    results.disk().clear()
    (tmp_path / claim).touch()
    os.utime(tmp_path / claim, (0, 0))
    assert results.get_or_compute("key", lambda: seen_claims(tmp_path)).warnings == claims
    assert not (tmp_path / claim).exists()


def seen_claims(folder):
    return replace(Counter()(), warnings=tuple(path.name for path in folder.glob("*.claim")))
