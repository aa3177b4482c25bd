"""Outlook's back-test and exuberance test, and its Evidence tab."""

import json

import pytest
from pytest import approx

import housedash
from housedash.core.model import Inputs
from housedash.core.settings import NoSettings
from housedash.data.store import Store
from housedash.runner.execute import all_countries
from housedash.studies.outlook import backtest
from housedash.web.charts.outlook.evidence import evidence
from housedash.web.tables import rows_of
from tests.empirical.countries import country, made_up, wandering


def backtest_on(countries):
    return backtest.compute(Inputs(NoSettings(), NoSettings(), NoSettings(), tuple(countries)))


def scores_of(result):
    return {(row["forecaster"], row["horizon"]): row for row in rows_of(result.tables["scores"])}


def test_without_data_the_back_test_gives_the_shipped_scores_and_says_so(cli):
    code, out, _ = cli("run", "outlook", "backtest")
    result = json.loads(out)
    assert (code, result["summary"]["is_shipped"]) == (0, True)
    assert "ships with housedash" in result["verdict"]
    assert "early 2024" in result["summary"]["data"]
    assert result["summary"]["forecasts"] == 2482
    assert result["summary"]["relative_error"] == approx(0.88, abs=0.01)


@pytest.mark.long
def test_the_shipped_scores_are_what_the_data_give(stocked):
    ((path, text),) = backtest.files_to_ship(all_countries(Store.default())).items()
    # A flat optimum may differ between processors, and move a forecast across its line.
    fresh = json.loads(text, parse_float=lambda text: approx(float(text), abs=0.002))
    assert fresh == json.loads(path.read_bytes())


def test_the_shipped_scores_bear_out_what_the_evidence_tab_says():
    scores = scores_of(backtest.shipped_result())
    for horizon in (4, 12, 20):
        fan, without, switching = (
            scores[name, horizon] for name in ("fan", "fan_without_rents", "switching")
        )
        assert fan["quantile_loss"] < without["quantile_loss"]
        assert without["relative_error"] < fan["relative_error"] < 1 < switching["relative_error"]
        assert fan["below_line"] < 0.05 < switching["below_line"]
        assert switching["below_line"] < switching["below_line_overvalued"]
        assert switching["forecasts"] == fan["forecasts"]
    assert scores["fan", 20]["relative_error"] >= scores["drift", 20]["relative_error"]
    assert "2.0 times that of" in str(evidence())


def test_with_ten_countries_the_back_test_is_computed():
    result = backtest_on(made_up(seed, 108) for seed in range(10))
    assert (result.summary["is_shipped"], result.summary["countries"]) == (False, 10)
    assert result.summary["forecasts"] == 10 * (108 - 80 - 12)
    assert {name for name, _ in scores_of(result)} == set(backtest.FORECASTERS)


def test_prices_alone_test_the_fan_without_rents():
    result = backtest_on(country(f"C{seed}", real_price=wandering(seed)) for seed in range(10))
    assert {name for name, _ in scores_of(result)} == {"fan_without_rents", "drift"}
    assert result.summary["switching_relative_error"] is None


@pytest.mark.parametrize(
    ("count", "length", "cause"), [(9, 120, "needs 10 countries"), (10, 70, "too short")]
)
def test_too_few_data_give_the_shipped_scores_and_the_cause(count, length, cause):
    result = backtest_on(made_up(seed, length) for seed in range(count))
    assert result.summary["is_shipped"]
    assert cause in result.warnings[0]


def test_exuberance_dates_the_dutch_booms(stocked):
    result = housedash.run("outlook", "exuberance", country="NL")
    assert result.summary["gsadf"] == max(result.tables["statistic"]["bsadf"][-150:])
    assert result.summary["gsadf"] == approx(8.048, abs=0.001)
    assert result.tables["episodes"]["start"].tolist() == ["1993Q3", "2020Q1"]
    assert "rose explosively from 1993Q3" in result.verdict


def test_exuberance_needs_no_rents(stocked):
    assert housedash.run("outlook", "exuberance", country="BR").summary["name"] == "Brazil"


def test_exuberance_without_data_says_how_to_get_them(cli):
    code, _, err = cli("run", "outlook", "exuberance", "--set", "country=NL")
    assert (code, "housedash data" in err) == (2, True)
