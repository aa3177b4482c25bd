"""The Python interface: views of a result, sweeps, descriptions and imports."""

import csv
import io
import itertools
import json
import os
import subprocess
import sys
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from pytest import approx

import housedash
from housedash import HousedashWarning, InputError, Result
from housedash.core.result import Caveat
from housedash.runner import execute, sweeps
from tests.borrowers.test_confidentiality import MINE, SECRETS
from tests.homes import with_cache
from tests.requests import post


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(with_cache(tmp_path / "home")))


def printed_by(script, **environment):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def test_importing_housedash_or_what_an_author_needs_loads_no_heavy_library():
    script = "import sys, housedash.authoring; print(*sys.modules)"
    assert not {"pandas", "numba", "plotly", "dash"} & set(printed_by(script).split())


@pytest.mark.long
def test_neither_a_run_nor_the_server_loads_pandas():
    script = (
        "import sys, housedash, housedash.cli, housedash.web.app as web\n"
        "repr(housedash.run('switching', 'irf'))\n"
        "client = web.create_app().server.test_client()\n"
        "assert client.get('/').status_code == client.get('/_dash-layout').status_code == 200\n"
        "print(*sys.modules)"
    )
    loaded = printed_by(script).split()
    assert "dash" in loaded
    assert "pandas" not in loaded


def test_the_repr_is_short_and_names_what_there_is():
    result = housedash.run("switching", "irf", preset="NL")
    text = repr(result)
    assert len(text) < 1000
    assert text.startswith("Result(switching, irf, NL)")
    assert all(name in text for name in result.tables)


def test_the_html_view_keeps_text_as_text():
    text = "<img src=x>"
    result = Result(
        verdict=text,
        summary={text: text},
        tables={text: {text: np.zeros(2)}},
        units={text: text},
        warnings=(text,),
        scenario={"model": text},
    )
    html = result._repr_html_()
    assert "<img" not in html
    assert html.count("&lt;img src=x&gt;") == 8


def test_a_frame_holds_a_table_with_its_units():
    result = housedash.run("switching", "irf")
    frame, (first, table) = result.to_frame(), next(iter(result.tables.items()))
    assert frame.equals(result.to_frame(first))
    assert frame.attrs["units"] == {name: result.units[name] for name in table}
    np.testing.assert_equal({name: frame[name].to_numpy() for name in frame}, dict(table))
    assert result.to_frame("summary")["peak"].tolist() == [result.summary["peak"]]
    with pytest.raises(InputError, match=first):
        result.to_frame("nothing")


def test_a_plot_is_the_chart_that_the_page_draws(client):
    figure = housedash.run("switching", "irf", interest_rate=0.03).plot()
    drawn = post(client, "interest_rate=0.03", visible=["irf"])["panels"]["irf"]["figure"]
    assert isinstance(figure, go.Figure)
    assert figure.layout.title.text
    assert len(figure.data) == len(drawn["data"])
    assert list(figure.layout.yaxis.range) == approx(drawn["layout"]["yaxis"]["range"])


def test_a_column_can_be_plotted_and_an_unknown_chart_lists_the_others():
    result = housedash.run("switching", "irf")
    assert result.plot("mean").data[0].y == approx(result.tables["response"]["mean"], abs=1e-6)
    with pytest.raises(InputError, match="irf"):
        result.plot("nothing")


def test_a_serious_warning_is_raised_at_the_callers_line_and_printed_once_by_the_command(cli):
    with pytest.warns(HousedashWarning, match="no effect") as caught:
        result = housedash.run("switching", "stability", loan_to_value=0.7, position_limits=False)
    assert [str(each.message) for each in caught] == list(result.serious_warnings)
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error", HousedashWarning)
        flags = ("--set", "loan_to_value=0.7", "--set=position_limits=false", "--format=csv")
        code, _, err = cli("run", "switching", "stability", *flags)
    assert (code, err.count(result.serious_warnings[-1])) == (0, 1)


def test_a_caveat_stays_routine_when_a_result_is_copied():
    result = replace(Result(verdict="", warnings=(Caveat("Routine."), "Serious.")), version="1")
    assert result.warnings == ("Routine.", "Serious.")
    assert result.serious_warnings == ("Serious.",)


def test_without_the_cache_nothing_is_read_or_written(monkeypatch):
    cached = housedash.run("switching", "stability")
    monkeypatch.setattr(execute, "shared_cache", None)
    assert housedash.run("switching", "stability", cache=False).summary == cached.summary
    with pytest.raises(TypeError):
        housedash.run("switching", "stability")


def test_a_sweep_has_a_row_for_each_combination_that_equals_its_run(capsys):
    caps, rates = [0.7, 0.8, 0.9], np.array([0.03, 0.05])
    frame = housedash.sweep("switching", "stability", "NL", loan_to_value=caps, interest_rate=rates)
    assert capsys.readouterr().err.endswith("6 of 6\n")
    assert frame.attrs["units"].keys() == set(frame)
    points = itertools.product(caps, rates)
    for row, (cap, rate) in zip(frame.itertuples(), points, strict=True):
        alone = housedash.run("switching", "stability", "NL", loan_to_value=cap, interest_rate=rate)
        assert (row.loan_to_value, row.interest_rate, row.reason) == (cap, rate, "")
        assert row.critical_discount == alone.summary["critical_discount"]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({}, "at least one"),
        ({"loan_to_value": []}, "is empty"),
        ({"loan_to_value": [0.8, 7]}, "loan_to_value cannot be"),
        ({"loan_to_vlue": [0.8]}, "loan_to_value"),
        ({"loan_to_value": [0.8] * 101, "interest_rate": [0.03] * 100}, "has 10,100"),
        ({"loan_to_value": itertools.repeat(0.8)}, "10,000 combinations"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_work(values, message, monkeypatch):
    monkeypatch.setattr(sweeps, "execute", None)
    with pytest.raises(InputError, match=message):
        housedash.sweep("switching", "stability", **values)


def test_the_command_sweeps_as_python_does(cli):
    flags = ("--set", "interest_rate=3%,0.05", "--preset", "NL", "--format", "csv")
    code, out, _ = cli("sweep", "switching", "stability", *flags)
    frame = housedash.sweep("switching", "stability", "NL", interest_rate=[0.03, 0.05])
    rows = list(csv.DictReader(io.StringIO(out)))
    assert (code, list(rows[0])) == (0, list(frame))
    assert [float(row["critical_discount"]) for row in rows] == approx(frame.critical_discount)


def test_describe_is_what_the_command_lists(cli):
    listed = json.loads(cli("list", "--json")[1])
    assert json.loads(json.dumps(housedash.describe())) == listed
    assert housedash.describe("outlook") == housedash.describe()["outlook"]


@pytest.mark.parametrize("dates", ["periods", "timestamps", "column", "file"])
def test_series_are_imported_from_a_frame_or_a_file(home, cli, dates, tmp_path):
    quarters = pd.period_range("2000Q1", periods=40, freq="Q", name="quarter")
    frame = pd.DataFrame({"real_price": 100 + np.arange(40.0)}, quarters)
    frame.to_csv(tmp_path / "mine.csv")
    given = {
        "periods": frame,
        "timestamps": frame.to_timestamp(),
        "column": frame.reset_index(),
        "file": tmp_path / "mine.csv",
    }
    with pytest.warns(HousedashWarning, match="rent"):
        (row,) = housedash.import_series(given[dates], country="NL", name="mine").itertuples()
    assert (row.dataset, row.country, row.measure) == ("mine", "NL", "real_price")
    assert "2000Q1" in row.span
    assert "2009Q4" in row.span
    assert "mine" in cli("data", "list")[1]


def test_no_loan_is_in_a_view_a_frame_a_plot_or_a_sweep(home, cli, tmp_path):
    (tmp_path / "mine.csv").write_bytes(MINE)
    with pytest.raises(InputError, match="not a set of series") as refusal:
        housedash.import_series(pd.read_csv(tmp_path / "mine.csv"))
    assert cli("data", "import", tmp_path / "mine.csv", "--table", "loans")[0] == 0
    result = housedash.run("borrowers", "limits", loan_to_value=0.9)
    swept = housedash.sweep("borrowers", "limits", loan_to_value=[0.9, 1])
    assert "mine.csv" in result._repr_html_()
    assert swept.share_over_limit[0] == result.summary["share_over_limit"]
    frames = [swept, *map(result.to_frame, [*result.tables, "summary"])]
    seen = [str(refusal.value), repr(result), result._repr_html_(), str(result.plot().to_dict())]
    for text in (*seen, *(frame.to_csv() for frame in frames)):
        assert not any(str(secret) in text for secret in SECRETS)


@pytest.mark.long
def test_kernels_give_the_same_numbers_as_plain_python():
    runs = [
        ("switching", "basins", {"points": 10, "steps": 500}),
        ("switching", "simulation", {"paths": 100, "quarters": 60}),
        ("switching", "irf", {"paths": 100, "quarters": 20}),
        ("switching", "phase", {"steps": 500}),
        ("switching", "lyapunov", {"preset": "GB", "points": 20, "steps": 2000}),
        ("animal_spirits", "simulation", {"paths": 200, "quarters": 20}),
        ("currency_union", "irf", {}),
    ]
    script = (
        "import json, housedash\n"
        f"results = [housedash.run(m, e, cache=False, **values) for m, e, values in {runs}]\n"
        "print(json.dumps([result.summary for result in results]))"
    )
    plain = json.loads(printed_by(script, NUMBA_DISABLE_JIT="1"))
    for (model, experiment, values), summary in zip(runs, plain, strict=True):
        compiled = housedash.run(model, experiment, **values).summary
        assert summary == {
            name: approx(value, rel=1e-6) if isinstance(value, float) else value
            for name, value in compiled.items()
        }
