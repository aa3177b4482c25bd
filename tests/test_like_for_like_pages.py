"""On Households, Banks and the currency union, a page says what it compares with what."""

import base64

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.models.life_cycle.experiments.common import REBUILT
from housedash.models.life_cycle.experiments.equilibrium import FROM_CALM
from housedash.runner.scenario import Scenario
from housedash.studies import subject_named
from housedash.web.charts.currency_union import responses
from housedash.web.charts.life_cycle import households
from housedash.web.charts.theme import THEMES
from housedash.web.declarations import Scene

THEME = THEMES["light"]


def scene(model, experiment, baseline=None, **values):
    scenario = Scenario.of(subject_named(model)).with_baseline(baseline).edited(values)
    result = housedash.run(model, experiment, baseline=baseline, **values)
    before = None if baseline is None else housedash.run(model, experiment, **baseline)
    return Scene(scenario, scenario.settings[experiment], result, before, THEME)


def lines(drawing, colour):
    return [
        np.frombuffer(base64.b64decode(trace["y"]["bdata"]), "<f4")
        for trace in drawing.body["data"]
        if trace.get("line", {}).get("color") == colour and trace.get("mode") == "lines"
    ]


def test_households_opens_with_charts_of_the_cap_on_its_lever():
    opening = scene("life_cycle", "ownership")
    (drawn,) = lines(chart := households.by_age(opening), THEME.accent)
    tile = housedash.run("life_cycle", "long_run").summary["young_ownership"]
    assert drawn[:2].mean() == approx(tile, abs=1e-6)
    assert not lines(chart, THEME.baseline)
    assert "baseline's cap of 90%" in chart.note
    assert households.rents(opening).title.startswith("What tenants")


@pytest.mark.long
@pytest.mark.parametrize("experiment", ["equilibrium", "long_run", "ownership"])
def test_another_baselines_housing_stock_is_explained(experiment):
    assert not housedash.run("life_cycle", experiment).warnings
    (warning,) = housedash.run("life_cycle", experiment, baseline={"loan_to_value": 1}).warnings
    assert "matches demand at the baseline's cap of 100%" in warning


def test_other_households_are_not_passed_off_as_a_policy():
    result = housedash.run("life_cycle", "long_run", discount_factor=0.95)
    assert (result.summary["price"], result.warnings) == (1, (REBUILT,))


def test_this_years_prices_are_not_said_to_be_against_a_baseline_that_expects_growth():
    boom = {"expected_growth": 0.04}
    assert FROM_CALM in housedash.run("life_cycle", "equilibrium", baseline=boom, **boom).verdict
    assert FROM_CALM not in housedash.run("life_cycle", "equilibrium", **boom).verdict


def test_the_unions_baseline_history_keeps_its_own_rule():
    leaning = scene("currency_union", "simulation", {"price_growth_response": 0.2})
    (grey,) = lines(responses.simulation(leaning), THEME.baseline)
    assert grey[:100] == approx(leaning.baseline.tables["paths"]["home_price_leaning"], abs=1e-4)


def test_the_unions_solid_history_follows_the_users_rule():
    leaning = scene("currency_union", "simulation", price_growth_response=0.2)
    _dashed, solid = lines(responses.simulation(leaning), THEME.accent)
    assert solid == approx(leaning.result.tables["paths"]["home_price_leaning"], abs=1e-4)


def test_a_rational_history_is_not_drawn_against_a_baseline_that_learns():
    past_the_edge = scene("currency_union", "simulation", {}, belief_gain=0.04)
    assert past_the_edge.result.summary["expectations"] == "rational"
    drawing = responses.simulation(past_the_edge)
    assert not lines(drawing, THEME.baseline)
    assert "The baseline is not drawn" in drawing.note


def test_the_unions_first_chart_says_when_the_policy_rate_goes_the_other_way():
    assert "the other way, by +1" in responses.price(scene("currency_union", "irf")).note
    brief = scene("currency_union", "irf", shock_persistence=0)
    assert "the other way" not in responses.price(brief).note


def test_the_headline_of_banks_says_that_exploding_paths_are_left_out():
    assert "explode" not in housedash.run("animal_spirits", "simulation").verdict
    result = housedash.run("animal_spirits", "simulation", taylor_inflation=0.4)
    assert 0 < result.summary["exploded_share"] < 1
    assert f"{result.summary['exploded_share']:.1%} of paths that explode" in result.verdict
