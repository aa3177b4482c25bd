"""Reference numbers of an independent implementation, with its tolerances, and invariants."""

from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

import housedash
from housedash.core.claim import Verdict
from housedash.core.errors import NoConvergenceError
from housedash.core.model import CountryData
from housedash.models.us_boom import MODEL, teaching
from housedash.models.us_boom.clearing import Market, clear, stationary
from housedash.models.us_boom.economy import Economy, Grid
from housedash.models.us_boom.episode import Episode
from housedash.models.us_boom.experiments import boom, gain_sweep
from housedash.models.us_boom.krusell_smith import price_rule
from housedash.models.us_boom.memory import Memory
from housedash.models.us_boom.moments import moments
from housedash.models.us_boom.news import news_path
from housedash.models.us_boom.observed import swings, us_prices
from housedash.models.us_boom.parameters import FITTED_GAIN, UsBoomParameters
from housedash.models.us_boom.population import Population
from housedash.runner.scenario import Scenario

STANDARD, COARSE = (UsBoomParameters.of({"grid": grid}) for grid in ("standard", "coarse"))
# The grid on which most of the reference numbers were computed.
FEW_LOANS = replace(Economy.of(STANDARD), grid=Grid(48, 10, 128), landlord_cost=0.006)
REFERENCE = {
    "net_worth": (5.27, 0.1),
    "median_net_worth": (1.05, 0.1),
    "housing_share": (0.167, 0.005),
    "ownership": (0.675, 0.02),
    "young_ownership": (0.325, 0.05),
    "foreclosures": (0.0004, 0.0003),
    "turnover": (0.031, 0.005),
    "builders": (0.024, 0.002),
    "with_mortgage": (0.53, 0.05),
    "with_heloc": (0.04, 0.02),
    "leverage": (0.335, 0.04),
    "ltv_10": (0.24, 0.1),
    "ltv_50": (0.69, 0.1),
    "ltv_90": (0.98, 0.1),
    "top_20": (0.69, 0.02),
    "top_10": (0.46, 0.02),
    "top_1": (0.08, 0.02),
}


def rises(episode):
    prices = np.array([date.price for date in episode.dates()])
    return 100 * (prices / prices[0] - 1)


def test_the_stationary_economy():
    market = stationary(FEW_LOANS)
    found = moments(market)
    assert market.price == pytest.approx(0.532, abs=0.004)
    assert market.population.tenures.sum(axis=1) == pytest.approx(1 / 30, rel=1e-5)
    assert 0.03 * market.population.stock == pytest.approx(
        0.311 * (0.6 * market.price) ** 1.5, rel=3e-4
    )
    assert {name: found[name] for name in REFERENCE} == {
        name: pytest.approx(value, abs=tolerance) for name, (value, tolerance) in REFERENCE.items()
    }


def test_the_stationary_economy_on_the_standard_grid():
    found = moments(stationary(Economy.of(STANDARD)))
    assert [found[name] for name in ("young_ownership", "with_heloc", "leverage")] == pytest.approx(
        [0.42, 0.095, 0.31], abs=0.005
    )


def test_elasticity_hardly_moves_the_stationary_price_and_a_cap_lowers_leverage():
    usual, inelastic, capped = (
        housedash.run("us_boom", "stationary", grid="coarse", **change).summary
        for change in ({}, {"supply_elasticity": 0.5}, {"loan_to_value": 0.6})
    )
    assert inelastic["price"] == pytest.approx(usual["price"], rel=0.01)
    assert capped["leverage"] < usual["leverage"]


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize(
    "grid", ["coarse", "standard", pytest.param("fine", marks=pytest.mark.long)]
)
def test_each_landlord_cost_gives_the_slides_ownership(grid, smooth):
    economy = Economy.of(UsBoomParameters.of({"grid": grid, "smooth_choices": smooth}))
    assert stationary(economy).population.ownership == pytest.approx(0.68, abs=0.01)


def test_a_jump_in_demand_is_split_and_a_market_that_never_clears_says_so():
    def market_at(price):
        demand = 1.03 if price < 0.6 else 0.99
        people = Population(None, np.zeros(1), np.array([[demand, 0.0]]))
        return Market(price, 0.0, people, demand - 1)

    market = clear(market_at, 0.5, -1, "")
    assert (market.price, market.population.stock) == pytest.approx((0.6, 1), rel=1e-5)
    with pytest.raises(NoConvergenceError, match="Lower the gain"):
        clear(
            lambda price: replace(market, price=price, excess_demand=1), 0.5, -1, "Lower the gain."
        )


@pytest.mark.long
def test_the_price_rule():
    result = housedash.run("us_boom", "price_rule")
    intercepts = np.ravel(price_rule(FEW_LOANS).outlook.rule.intercepts)
    assert intercepts == pytest.approx([-0.0718, -0.0597, -0.0819, -0.0698], abs=0.002)
    assert result.summary["free_slope"] == pytest.approx(0.913, abs=0.04)
    assert result.summary["r_squared"] > 0.985
    assert result.summary["largest_error"] < 0.006


@pytest.mark.long
@pytest.mark.parametrize(
    ("gain", "income_rises", "reference"),
    [
        (0, False, [0.0, 0.5, 0.1, -0.5, -0.6, -1.2]),
        (0, True, [1.2, 2.0, 1.4, 1.1, 0.8, -0.9]),
        (0.3557, True, [1.2, 3.4, 5.0, 4.8, 2.2, -1.9]),
        (0.62, True, [1.2, 4.6, 10.5, 19.7, 31.6, -5.0]),
    ],
)
def test_the_boom_with_few_loan_nodes(gain, income_rises, reference):
    episode = Episode(FEW_LOANS, FEW_LOANS.loosened(STANDARD), gain, income_rises)
    assert rises(episode)[1:7] == pytest.approx(reference, abs=0.35, rel=0.06)
    assert max(abs(date.excess_demand) for date in episode.dates()) < 3e-4


@pytest.mark.long
@pytest.mark.parametrize(
    ("change", "reference"),
    [
        ({}, [1.02, 2.57, 3.63, 3.32, 1.73]),
        ({"gain": FITTED_GAIN}, [1.02, 3.62, 8.66, 17.27, 30.63]),
        ({"three_beliefs": True}, [1.0, 4.1, 10.1, 16.6, 19.2]),
    ],
)
def test_the_boom_on_the_standard_grid(change, reference):
    episode = replace(Episode.of(STANDARD), **change)
    assert rises(episode)[1:6] == pytest.approx(reference, abs=0.2)
    assert max(abs(date.excess_demand) for date in episode.dates()) < 3e-4


def test_the_coarse_grid_gives_what_it_did_and_says_that_it_has_not_converged():
    result = housedash.run("us_boom", "path", grid="coarse")
    assert result.summary["peak_price"] == pytest.approx(1.058, abs=0.001)
    assert "has not converged" in result.warnings[0]
    assert not housedash.run("us_boom", "stationary").warnings


def test_no_household_is_lost_in_thirty_dates():
    people = price_rule(Economy.of(COARSE)).market_1997.population
    assert people.tenures.sum() == pytest.approx(1, abs=1e-5)


def test_a_dearer_rate_and_elastic_supply_curb_the_boom_from_the_same_start():
    fitted = {"grid": "coarse", "learning_gain": 0.62}
    usual, dear, elastic = (
        Episode.of(UsBoomParameters.of(fitted | change))
        for change in ({}, {"boom_interest_rate": 0.0275}, {"supply_elasticity": 4})
    )
    assert next(usual.dates()) == next(dear.dates()) == next(elastic.dates())
    assert rises(dear)[5] < 0
    assert rises(elastic)[5] < rises(usual)[5] / 3


def test_the_booms_rate_follows_the_earlier_rate_unless_it_is_set():
    scenario = Scenario.of(MODEL).edited({"interest_rate": 0.03})
    assert scenario.value("boom_interest_rate") == 0.03


@pytest.mark.long
def test_news_lifts_prices_at_once_and_then_flattens():
    price = np.array([date.price for date in news_path(COARSE)])
    jump, later = price[3] / price[2] - 1, price[5] / price[3] - 1
    assert jump == pytest.approx(0.24, abs=0.05)
    assert abs(later) < jump / 4


def test_the_boom_is_shown_date_by_date_and_can_be_cancelled():
    inputs, shown = Scenario.of(MODEL, None, {"grid": "coarse"}).inputs("boom"), []
    final = boom.compute(replace(inputs, interim=shown.append))
    assert [np.isfinite(x.tables["path"]["price"]).sum() for x in shown[:8]] == [*range(1, 9)]
    assert shown[-1].to_dict() == final.to_dict()
    unsolved = replace(inputs, parameters=COARSE.model_copy(update={"learning_gain": 0.11}))
    cancel = Mock(side_effect=[*[None] * 10, InterruptedError])
    with pytest.raises(InterruptedError):
        boom.compute(replace(unsolved, progress=cancel))
    assert np.isfinite(boom.compute(unsolved).tables["path"]["price"]).all()


def test_the_sweep_passes_through_the_boom_and_a_lower_cap_lowers_leverage(monkeypatch):
    monkeypatch.setitem(gain_sweep.VALUES, "boom_loan_to_value", (0.6, 1.1))
    result = housedash.run("us_boom", "gain_sweep", grid="coarse", axis="boom_loan_to_value")
    sweep = result.tables["sweep"]
    assert 100 * (sweep["price"][1] - 1) == pytest.approx(rises(Episode.of(COARSE))[5])
    assert sweep["leverage"][0] < sweep["leverage"][1]


def test_the_rebound_in_the_bust_is_not_the_peak_of_a_dear_boom():
    values = {"grid": "coarse", "boom_interest_rate": 0.045}
    alone, scenario = housedash.run("us_boom", "path", **values), Scenario.of(MODEL, None, values)
    dates = list(Episode.of(scenario.parameters).dates())
    whole = boom.report(scenario.inputs("boom"), {"learning": dates, "income_and_credit": dates})
    price = whole.tables["path"]["price"]
    assert price[5] < 0.9 < price[:6].max() < price[6:].max()
    assert whole.summary["peak_year"] < 2009
    assert whole.summary["peak_price"] == alone.summary["peak_price"] == price[:6].max()
    assert whole.tables["statistics"]["peak_price"][0] == price[:6].max()
    for result in (whole, alone):
        assert f"are {1 - price[:6].min():.1%} below it in" in result.verdict


@pytest.mark.parametrize(
    ("price", "words"),
    [
        ([1, 1.1, 1.2, 1.3, 1.2, 1.1, 1.4, 1], "peak 30.0% above 1997, in 2003"),
        (
            [1, 1, 0.7, 0.2, 0.1, 1.8, 1, 1],
            "peak 80.0% above 1997, in 2007, and are 90.0% below it in 2005",
        ),
        (
            [1, 1.01, 0.9, 0.8, 0.7, 0.7, 1.1, 1],
            "mainly fall: they are never more than 1.0% above 1997, and are 30.0% below it in 2005",
        ),
        (
            [1, 1, 0.9, 0.9, 0.9, 0.8, 1.1, 1],
            "never rise above their 1997 level, and are 20.0% below it in 2007",
        ),
    ],
)
def test_the_course_of_prices_in_words(price, words):
    assert boom.course_of(np.array(price)) == words


def test_the_small_model():
    path = housedash.run("us_boom", "teaching").tables["path"]["price"]
    assert path[[1, 3, 5]] == pytest.approx([1.0097, 1.0667, 1.2241], abs=1e-4)
    paths = teaching.prices(teaching.CRITICAL_GAIN * np.array([0.99, 1.01]), 1e-6, 400)
    fading, growing = np.ptp(paths[300:], axis=0) / np.ptp(paths[100:200], axis=0)
    assert fading < 1 < growing


def test_us_prices_are_deflated_yearly_means_over_1997():
    quarter = np.arange(4 * 1990, 4 * 2010 + 2)
    growth = 1.01 ** (quarter - quarter[0])
    columns = {"quarter": quarter, "nominal_price": growth**2, "cpi": growth}
    us = CountryData("US", "United States", "made up", "", columns)
    price, source = us_prices([replace(us, code="SE", source="other"), us])
    assert (price[:7], source) == (pytest.approx(1.01 ** (8 * np.arange(7))), "made up")
    assert np.isnan([price[7], *swings(price)]).all()
    assert swings(np.exp([0.1, -0.1] * 4)) == pytest.approx((0.1, -7 / 8))


def test_stored_us_prices_are_overlaid(stocked):
    result = housedash.run("us_boom", "boom", grid="coarse")
    assert 1.3 < result.summary["data_peak"] < 1.8
    assert np.isfinite(result.tables["statistics"]["autocorrelation"]).all()


def test_memory_forgets_what_was_used_longest_ago():
    memory = Memory(5, len)
    for key in ("aa", "bb"):
        memory.put(key, key)
    memory.get("aa")
    memory.put("cc", "cc")
    assert [memory.get(key) for key in ("aa", "bb", "cc")] == ["aa", None, "cc"]


@pytest.mark.long
def test_no_claim_has_drifted(cli):
    assert cli("verify", "us_boom")[0] == 0


@pytest.mark.long
def test_ownership_rises_at_the_papers_gain_and_prices_swing_less_than_in_a_real_boom():
    def verdict(words, *data):
        return next(x for x in MODEL.claims if words in x.statement).check(*data).verdict

    def as_data(prices):
        columns = {"quarter": np.arange(4 * 1997, 4 * 2013), "real_price": np.repeat(prices, 8)}
        return (CountryData("US", "United States", "made up", "", columns),)

    own = 1 + rises(Episode.of(STANDARD)) / 100
    assert verdict("Ownership rises") is Verdict.HOLDS
    for words in ("standard deviation", "time path"):
        assert verdict(words, as_data(own)) is Verdict.HOLDS
        assert verdict(words, as_data(own**2)) is Verdict.PARTLY
        assert verdict(words, as_data(own**8)) is Verdict.FAILS
        assert verdict(words, ()) is Verdict.NOT_CHECKED
