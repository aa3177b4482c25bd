"""The year-by-year transition, against this year's equilibrium, the long run and exact solves."""

from functools import partial
from itertools import islice
from unittest.mock import Mock

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.errors import NoConvergenceError
from housedash.core.model import Inputs
from housedash.core.policy import Policy
from housedash.models.life_cycle import market
from housedash.models.life_cycle.cross_section import flows_of, next_year
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.experiments import policy_path
from housedash.models.life_cycle.household import choose, settled_outlook
from housedash.models.life_cycle.parameters import LifeCycleParameters
from housedash.models.life_cycle.transition import RENT_LEARNING, transition, young_ownership
from tests.policies import check_path, effects, extremes

run = partial(housedash.run, "life_cycle")
BASELINE = LifeCycleParameters.of({})
CAP = LifeCycleParameters.of({"loan_to_value": 0.8})
USUAL_RENT = Economy.of(BASELINE).rent_ratio


def years(count, p=BASELINE, learning=RENT_LEARNING, **policy):
    scenarios = policy_path.yearly(p, Policy.of(policy))
    return list(islice(transition(scenarios, BASELINE, learning=learning), count))


def follow(p=BASELINE, progress=None, **policy):
    return policy_path.compute(Inputs(p, BASELINE, Policy.of(policy), progress=progress))


def test_no_policy_has_exactly_no_effect_and_costs_no_search(monkeypatch):
    monkeypatch.setattr(market, "clear", Mock(side_effect=AssertionError))
    result, supply = follow(), follow(supply_elasticity_change=2)
    assert result.tables["path"]["quarter"].tolist() == list(range(4, 41, 4))
    assert not effects(result).any()
    assert not effects(supply).any()
    assert "no effect" in supply.summary["reading"]


def test_the_baseline_reproduces_itself_when_it_is_carried_forward():
    young = young_ownership(market.baseline_state(Economy.of(BASELINE)).flows)
    assert np.array(years(4)) == approx(np.tile([1, USUAL_RENT, young], (4, 1)), abs=1e-9)


@pytest.mark.parametrize("growth", [0, 0.03])
def test_the_first_year_of_a_lasting_package_is_the_equilibrium(growth):
    beliefs = {"expected_growth": growth, "extrapolation_years": 2}
    policy = {
        "loan_to_value_change": -0.1,
        "interest_rate_change": 0.01,
        "supply_elasticity_change": 0.5,
    }
    (first,) = years(1, LifeCycleParameters.of(beliefs), **policy)
    moved = {"loan_to_value": 0.8, "interest_rate": 0.04, "supply_elasticity": 0.5}
    expected = run("equilibrium", **moved, **beliefs).summary
    assert first[:2] == approx((expected["price"], expected["rent"]), rel=1e-12)


def test_a_cap_locks_out_more_of_the_young_each_year_and_reports_progress():
    progress = Mock()
    result = follow(progress=progress, loan_to_value_change=-0.1)
    path, impact = result.tables["path"], run("equilibrium", loan_to_value=0.8).summary
    check_path(result)
    assert path["price"][0] == approx(impact["price"] - 1, rel=1e-9)
    assert path["rent"][0] == approx(impact["rent_index"] - 1, rel=1e-9)
    assert (np.diff(path["young_ownership"][:8], prepend=0) < 0).all()
    assert {call.args for call in progress.call_args_list} == {(done, 10) for done in range(11)}


def test_rescaled_values_stand_in_for_solving_at_the_rent_that_was_learnt():
    """The second route solves a whole life at every price that it tries."""
    first, second = years(2, CAP)
    now = market.Market.of(CAP, BASELINE)
    mass = next_year(now.economy, now.masses[0], now.choices(0, first.price, first.rent, None))
    learnt = USUAL_RENT + RENT_LEARNING * (first.rent / first.price - USUAL_RENT)

    def demand(price, rent):
        outlook = settled_outlook(now.economy, price, learnt * price)
        return flows_of(now.economy, mass, choose(now.economy, outlook, price, rent)).totals[:2]

    exact = market.clear(demand, now.supply)
    assert mass.sum() == approx(1)
    assert second[:2] == approx(exact[:2], rel=0.002)  # As good as interpolating over prices.
    assert second.rent != approx(years(2, CAP, learning=0)[1].rent, rel=0.02)


def test_households_hurry_to_buy_before_an_announced_cap():
    before, after = years(2, loan_to_value_change=-0.1, loan_to_value_start=4)
    (usual,) = years(1)
    assert before.price > 1.005 > 0.995 > after.price
    assert before.young_ownership > usual.young_ownership + 0.02


def test_the_longer_a_rise_in_the_rate_is_to_last_the_more_prices_fall():
    prices = [
        years(1, interest_rate_change=0.02, interest_rate_duration=quarters)[0].price
        for quarters in (4, 8, 0)
    ]
    assert 0.99 > prices[0] > prices[1] + 0.02 > prices[2] + 0.04


def test_the_stock_stays_when_a_supply_reform_ends(monkeypatch):
    stocks, clear = [], market.clear

    def recording(demand, supply, guess):
        found = clear(demand, supply, guess)
        stocks.append(supply.at(found.price, found.rent))
        return found

    monkeypatch.setattr(market, "clear", recording)
    years(3, interest_rate_change=0.01, supply_elasticity_change=2, supply_elasticity_duration=8)
    assert stocks[1][0] < 0.98 * market.Market.of(BASELINE, BASELINE).supply.owned
    assert stocks[2] == approx(stocks[1], rel=1e-12)


@pytest.mark.long
@pytest.mark.parametrize(
    "moved", [{"loan_to_value": 0.8}, {"interest_rate": 0.04, "supply_elasticity": 1}]
)
def test_the_path_tends_to_the_long_run(moved):
    end = run("long_run", **moved).summary
    last = years(80, LifeCycleParameters.of(moved))[-1]
    assert last == approx((end["price"], end["rent"], end["young_ownership"]), rel=5e-4)


@pytest.mark.long
def test_rents_stay_far_above_the_long_run_if_nobody_learns_them():
    assert years(60, CAP, learning=0)[-1].rent > 1.1 * market.long_run(CAP, BASELINE).rent


@pytest.mark.long
def test_a_scenario_that_is_itself_on_the_move_is_the_reference():
    boom = LifeCycleParameters.of({"expected_growth": 0.04})
    assert not effects(follow(boom)).any()
    rigid, elastic = (
        run("equilibrium", expected_growth=0.04, supply_elasticity=each).summary["price"]
        for each in (0, 1)
    )
    effect = follow(boom, supply_elasticity_change=1).tables["path"]["price"][0]
    assert effect == approx(elastic / rigid - 1, rel=1e-9)


@pytest.mark.parametrize(
    ("policy", "reason"),
    [
        ({"loan_to_value_change": -0.3}, "LTV cap from 90% to 60% .* allows 70% to 105%"),
        ({"interest_rate_change": 0.05, "interest_rate_start": 19}, "rate from 3% to 8%"),
        ({"supply_elasticity_change": -0.3}, "supply elasticity from 0 to -0.3"),
        ({"intensity_of_choice_multiple": 2}, "No intensity of choice"),
    ],
)
def test_what_the_model_cannot_follow_is_refused_before_any_work(policy, reason):
    progress = Mock()
    with pytest.raises(housedash.InputError, match=reason):
        follow(progress=progress, **policy)
    progress.assert_not_called()


def test_a_year_that_does_not_clear_is_named(monkeypatch):
    monkeypatch.setattr(market, "clear", Mock(side_effect=NoConvergenceError))
    with pytest.raises(NoConvergenceError, match="In year 1 no price and rent clear"):
        follow(loan_to_value_change=-0.1)


@pytest.mark.long
def test_the_ends_of_every_range_give_a_sound_path_or_a_reason():
    corners = [
        {"loan_to_value_change": cap, "interest_rate_change": rate, **timing}
        for cap in (-0.2, 0.15)
        for rate in (-0.02, 0.03)
        for timing in ({}, {"loan_to_value_duration": 8, "interest_rate_duration": 8})
    ]
    for policy in corners:
        check_path(follow(**policy))
    for policy in extremes():
        try:
            result = follow(**policy)
        except housedash.InputError:
            continue
        check_path(result)
