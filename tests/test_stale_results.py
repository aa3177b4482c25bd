"""Nothing that one caller does to a result or to the code gives another caller a wrong number."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import housedash
from housedash.core import patience, sources
from housedash.core.folders import cache_folder
from housedash.core.result import Result
from housedash.models import MODELS
from housedash.runner import jobs
from housedash.runner.cache import ResultCache
from housedash.runner.scenario import Scenario
from tests.requests import until

ROOT = Path(__file__).parents[1]
DONE = Result(verdict="Done.", summary={}, tables={}, units={})


def printed(code, home, folder=ROOT):
    environment = os.environ | {"HOUSEDASH_HOME": str(home), "PYTHONPATH": str(folder)}
    command = [sys.executable, "-B", "-c", code]
    return json.loads(subprocess.check_output(command, cwd=folder, env=environment))


def spoil(result):
    for table in result.tables.values():
        for column in table.values():
            column[...] = np.zeros(1, column.dtype)


def test_changing_a_result_leaves_the_models_memory_alone():
    first = housedash.run("life_cycle", "expectations")
    prices = first.tables["curve"]["price"].tolist()
    spoil(first)
    again = housedash.run("life_cycle", "expectations", expected_growth=0.02)
    assert again.tables["curve"]["price"].tolist() == prices
    assert 0.5 < min(prices) < max(prices) < 2


@pytest.mark.parametrize(
    ("model", "name"),
    [
        (model, name)
        for model in MODELS.values()
        for name, experiment in model.experiments.items()
        if experiment.reads == "nothing" and not (experiment.heavy or experiment.slow)
    ],
    ids=lambda each: getattr(each, "name", each),
)
def test_changing_a_result_leaves_the_next_one_alone(model, name):
    compute, inputs = model.experiments[name].compute, Scenario.of(model).inputs(name)
    first = compute(inputs)
    expected = first.to_dict()
    spoil(first)
    assert compute(inputs).to_dict() == expected


@pytest.mark.parametrize(
    ("column", "fault"),
    [
        (np.ones((2, 2)), r"has shape \(2, 2\)"),
        (np.array(1.0), r"has shape \(\)"),
        (np.ones(3), "has 3 rows, but 'year' has 2"),
        ([1.0, 2.0], "is a list"),
        (np.array([1.0, None]), "holds values of type object"),
        (np.ones(2, complex), "holds values of type complex"),
    ],
)
def test_a_malformed_table_is_refused_by_its_column(column, fault):
    table = {"year": np.ones(2), "price": column}
    with pytest.raises(housedash.InputError, match=f"column 'price' of the table 'path' {fault}"):
        Result(verdict="", summary={}, tables={"path": table}, units=dict.fromkeys(table, ""))


TOY = {
    "constants": "from typing import NamedTuple\nimport numpy as np\n"
    "RATE = 2.0\nOFFSET = 100.0\nWEIGHTS = np.array([1000.0])\n"
    "class Pair(NamedTuple):\n    first: float\n    second: float\n",
    "helpers": "from housedash.core.kernels import inlined\nfrom constants import RATE\n"
    "@inlined\ndef scaled(x):\n    return RATE * x\n",
    "toy": "from housedash.core.kernels import kernel\nimport constants\n"
    "from helpers import scaled\n@kernel\ndef total(pair):\n"
    "    return scaled(pair.first) + constants.OFFSET + constants.WEIGHTS[0]\n",
}
RUN_TOY = (
    "import json, constants, toy\n"
    "print(json.dumps([toy.total(constants.Pair(1.0, 5.0)), bool(toy.total.stats.cache_hits)]))"
)


@pytest.mark.long
def test_a_kernel_is_compiled_again_after_an_edit_in_another_file(tmp_path):
    for name, text in TOY.items():
        (tmp_path / f"{name}.py").write_text(text)
    code = f"import sys; sys.path.insert(0, {str(tmp_path)!r})\n{RUN_TOY}"
    assert [printed(code, tmp_path) for _ in range(2)] == [[1102, False], [1102, True]]
    for name, old, new, answer in [
        ("constants", "RATE = 2.0", "RATE = 3.0", 1103),
        ("constants", "100.0", "200.0", 1203),
        ("constants", "1000.0", "2000.0", 2203),
        ("helpers", "RATE * x", "RATE + x", 2204),
        ("constants", "first: float\n    second", "second: float\n    first", 2208),
    ]:
        file = tmp_path / f"{name}.py"
        file.write_text(file.read_text().replace(old, new))
        assert printed(code, tmp_path) == [answer, False]


@pytest.mark.long
def test_an_edited_constant_gives_what_empty_caches_give(tmp_path):
    shutil.copytree(ROOT / "housedash", tmp_path / "housedash")
    code = (
        "import housedash\n"
        "print(housedash.run('life_cycle', 'long_run', loan_to_value=0.8).summary['ownership'])"
    )
    before = printed(code, tmp_path / "used", tmp_path)
    file = tmp_path / "housedash/models/life_cycle/economy.py"
    file.write_text(file.read_text().replace("\nDEPRECIATION = ", "\nDEPRECIATION = 0.02  # "))
    after = printed(code, tmp_path / "used", tmp_path)
    assert after == pytest.approx(0.862, abs=0.001)  # As computed with empty caches.
    assert abs(after - before) > 0.1


@pytest.mark.long
def test_a_constant_set_in_one_process_does_not_reach_the_next(tmp_path):
    run = "import housedash, json\n"
    run += "print(json.dumps(housedash.run('currency_union', 'irf').summary))"
    alter = "from housedash.models.currency_union import steady_state\n"
    alter += "steady_state.RISK_AVERSION = 5\n"
    altered, later = printed(alter + run, tmp_path), printed(run, tmp_path)
    assert later == housedash.run("currency_union", "irf").summary != altered


def test_the_fingerprint_notices_changes_in_memory_and_never_goes_back(monkeypatch):
    from housedash.models.switching.estimation import least_squares  # noqa: PLC0415
    from housedash.models.switching.parameters import PAPERS_MODEL  # noqa: PLC0415

    seen = [sources.fingerprint()]
    assert sources.fingerprint() == seen[0]
    with monkeypatch.context() as patch:
        patch.setattr(least_squares, "LAGS", 4)
        seen.append(sources.fingerprint())
        patch.setitem(PAPERS_MODEL, "interest_rate", 0.01)
        seen.append(sources.fingerprint())
    for step in (1, -1):
        least_squares.LOWER[0] += step
        seen.append(sources.fingerprint())
    assert len(set(seen)) == 5


@pytest.fixture
def waits(monkeypatch):
    """How long each wait for a cache could last, of those that ran out."""
    ran_out, exception = [], patience.Future.exception

    def spy(future, timeout):
        try:
            return exception(future, timeout)
        except TimeoutError:
            ran_out.append(timeout)
            raise

    monkeypatch.setattr(patience.Future, "exception", spy)
    return ran_out


@pytest.mark.parametrize("is_open", [False, True], ids=["on opening", "in use"])
def test_a_locked_cache_is_waited_for_once_and_used_again_when_free(tmp_path, is_open, waits):
    results = ResultCache(tmp_path)
    (results if is_open else ResultCache(tmp_path)).disk()
    holder = sqlite3.connect(tmp_path / "cache.db", isolation_level=None)
    holder.execute("BEGIN IMMEDIATE")
    for key in "abcde":
        assert results.get_or_compute(key, lambda: DONE) is DONE
    assert jobs.Jobs(results).request("job", lambda *_: DONE, "asker") is DONE
    assert len(waits) == 1
    assert waits[0] < 1
    holder.close()
    until(lambda: results.put("f", DONE) or ResultCache(tmp_path).get("f"))


def test_slow_operations_share_one_allowance():
    healthy, started = threading.Event(), []
    guard = patience.Patience(healthy.wait)
    for _ in range(10):
        with suppress(TimeoutError):
            guard.run(lambda: started.append(1) or time.sleep(0.3))
    assert 1 <= len(started) <= 3
    healthy.set()


def test_caches_can_live_apart_from_the_data(tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_CACHE", str(tmp_path))
    assert cache_folder("results") == tmp_path / "results"
