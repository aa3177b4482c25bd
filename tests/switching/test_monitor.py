"""The Monitor's flag, counts and drawings, on series of our own making and on shipped estimates."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from housedash.empirical import fan
from housedash.models.switching import MODEL
from housedash.models.switching.dynamics import State, simulate
from housedash.models.switching.estimation import bubbles, real_time
from housedash.models.switching.estimation.fundamental import static_sample
from housedash.models.switching.estimation.least_squares import Fit, Problem
from housedash.models.switching.experiments import backtest
from housedash.runner.scenario import Scenario
from housedash.web.charts.switching import monitor
from housedash.web.charts.theme import THEMES
from housedash.web.declarations import Scene
from housedash.web.tables import rows_of
from tests.empirical.countries import country, made_up, wandering
from tests.switching.helpers import market

SCENARIO = Scenario.of(MODEL)


def run(experiment, *data, **settings):
    scenario = SCENARIO.edited({f"{experiment}.{name}": value for name, value in settings.items()})
    return MODEL.experiments[experiment].compute(replace(scenario.inputs(experiment), data=data))


def scene_of(result):
    return Scene(SCENARIO, SCENARIO.settings["monitor"], result, None, THEMES["light"])


def test_the_latest_sentiment_is_the_one_that_the_newest_price_gives():
    shocks = 0.015 * np.random.default_rng(1).standard_normal((81, 1))
    path = simulate(market("GB"), State.flat(0.02), shocks, beliefs_of=1)
    seen = Problem(np.r_[[0.02] * 3, path.deviation[:-1, 0]], 1.0068)
    truth = np.array([0.866, 0.2652, np.log(510), 0.0])  # The United Kingdom's Table 3.
    sentiment, trend_share = bubbles.beliefs_by_quarter(Fit.at(seen, truth))
    assert len(sentiment) == len(seen.deviation)
    assert sentiment[2:] == approx(path.sentiment[:, 0], abs=1e-12)
    assert trend_share[-1] == approx(1 - path.reverter_share[-1, 0], abs=1e-12)


@pytest.mark.parametrize(
    ("sentiment", "deviation", "expected"),
    [(1.05, 0.3, True), (1.05, 0.02, False), (1.05, -0.3, False), (0.97, 1.1, False)],
)
def test_a_bubble_needs_both_sentiment_and_overvaluation(sentiment, deviation, expected):
    assert bubbles.is_bubble(sentiment, deviation) == expected


def test_without_data_the_shipped_estimates_stand_in_with_their_date():
    result = run("monitor")
    rows = rows_of(result.tables["countries"])
    assert result.summary["is_shipped"]
    assert "no data yet. On built-in estimates up to 2023Q4" in result.verdict
    assert {row["country"] for row in rows} == set(fan.shipped_latest())
    assert {row["vintage"] for row in rows} == {"early 2024"}
    assert all(row["deviation"] > 0.2 for row in rows if row["bubble_regime"])
    assert "back-test on 20 countries" in result.warnings[0]
    assert result.tables["history"] == {}


def test_a_group_of_countries_is_shown_but_not_counted():
    own, group = made_up(0, 160), replace(made_up(1, 160), is_aggregate=True)
    result = run("monitor", own, group)
    assert result.summary == run("monitor", own).summary
    assert result.tables["aggregates"]["country"].tolist() == [group.code]
    assert "a group, not counted" in str(monitor.countries(scene_of(result)).body)
    assert run("backtest", own, group).summary["countries"] == 1
    assert "groups of countries" in run("monitor", group).verdict


def test_prices_at_risk_use_prices_that_are_newer_than_the_rents():
    price = wandering(3)
    data = country(real_price=price, price_to_rent=np.r_[price[:-2], np.nan, np.nan])
    expected = fan.prices_at_risk(fan.latest_of(data), fan.shipped_coefficients())
    assert run("monitor", data).tables["countries"]["prices_at_risk"][0] == expected
    assert run("estimate", data).summary["prices_at_risk"] == expected


def test_an_estimate_that_ends_early_reads_no_later_prices():
    data = made_up(4)
    cut = replace(data, columns={name: column[:80] for name, column in data.columns.items()})
    assert run("estimate", data, sample_end="1989Q4").summary == run("estimate", cut).summary


def test_a_ratio_alone_gives_no_prices_at_risk_and_no_exuberance():
    result = run("monitor", country(price_to_rent=wandering(5)))
    (row,) = rows_of(result.tables["countries"])
    assert (row["prices_at_risk"], row["bsadf"], row["is_exuberant"]) == (None, None, False)
    assert "not tested" in str(monitor.countries(scene_of(result)).body)


def test_the_heat_maps_colours_reach_the_extremes():
    price = wandering(6) * 1.03 ** np.arange(120)
    result = run("monitor", country(real_price=price, price_to_rent=price))
    trace = monitor.heat_map(scene_of(result)).body["data"][0]
    gap = result.tables["history"]["deviation"]
    assert (trace["zmin"], trace["zmax"]) == (gap.min(), gap.max())
    assert gap.max() > 1
    assert trace["zmin"] + trace["colorscale"][1][0] * np.ptp(gap) == approx(0)


def test_exuberance_in_the_back_test_does_not_see_the_future():
    price = wandering(7, 160) * 1.03 ** np.arange(160)
    full, cut = map(backtest.real_time_exuberance, (price, price[:100]))
    assert cut["is_exuberant"].any()
    for name, known in cut.items():
        assert (full[name][:100] == known).all()


def test_the_models_past_forecasts_do_not_see_the_future():
    ratio = wandering(8, 100)
    (_, full), (_, cut) = (
        real_time.past_fans(static_sample(country(price_to_rent=each)))
        for each in (ratio, ratio[:82])
    )
    assert np.isfinite(cut[59:]).all()
    assert full[59:82] == approx(cut[59:], abs=1e-5)
