import os
import pickle
import sqlite3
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
