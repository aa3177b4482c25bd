"""The household's problem: a second route, invariants, and the reference moments."""

from dataclasses import replace

import numpy as np
import pytest

from housedash.models.life_cycle import beliefs, household, moments
from housedash.models.life_cycle.cross_section import next_year
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.market import SteadyState, baseline_state
from housedash.models.life_cycle.parameters import LifeCycleParameters
from tests.life_cycle.brute_force import SMALL, iterate_values, ownership_by_age

ECONOMY = Economy.of(LifeCycleParameters.of({}))


def at_rest(economy):
    return SteadyState.at(economy, 1.0, economy.rent_ratio)


def test_dc_egm_converges_to_brute_force():
    brute = ownership_by_age(SMALL, *iterate_values(SMALL, 500))
    coarse, fine = (
        moments.profiles(at_rest(replace(SMALL, nodes=n)))["ownership"] for n in (48, 400)
    )
    assert fine == pytest.approx(brute, abs=0.005)
    assert fine.mean() == pytest.approx(brute.mean(), abs=0.001)
    assert coarse.mean() == pytest.approx(brute.mean(), abs=0.006)


def test_income_has_mean_one_and_the_papers_persistence():
    income = ECONOMY.income
    assert baseline_state(ECONOMY).mass.sum(
        axis=(3, 4)
    ).ravel() @ income.level.ravel() == pytest.approx(1)
    log_state = np.log(income.level[0, :, 1] / income.level[0, 2, 1])
    assert income.transition[0] @ log_state == pytest.approx(0.9669 * log_state)
    assert income.state_weights @ log_state**2 == pytest.approx(0.0146 / (1 - 0.9669**2))


@pytest.mark.parametrize("cap", [0.7, 1.05])
def test_invariants(cap):
    state = at_rest(replace(ECONOMY, loan_to_value=cap))
    economy, choices, nodes = state.economy, state.choices, ECONOMY.histogram_nodes
    assert state.mass.min() >= 0
    assert state.mass.sum(axis=(1, 2, 3, 4)) == pytest.approx(np.full(56, 1 / 56))
    assert state.held[-1][:, nodes < 0].sum() == 0
    np.testing.assert_allclose(
        next_year(economy, state.mass, choices), state.mass, atol=1e-15, equal_nan=False
    )
    loans = -choices.move_saving[:, :, 4:] / np.array(economy.owned_sizes)[:, None]
    assert loans.max() == pytest.approx(cap)
    on_floor = state.mass * (1 - choices.stay_chance) * (choices.wealth_place == 0)
    assert on_floor.sum() < 0.001


def test_each_cohorts_budget_adds_up():
    """Net worth moves with income, interest and spending, each of which is measured on its own."""
    state = baseline_state(ECONOMY)
    means, home = moments.profiles(state), ECONOMY.houses[:, None]
    sold = 56 * (state.mass * (1 - state.choices.stay_chance) * home).sum(axis=(1, 2, 3, 4))
    last = {name: np.r_[0, values[:-1]] for name, values in means.items()}
    interest = 0.03 * last["savings"] - 0.04 * last["debt"]
    spent = means["consumption"] + means["rent_paid"] + 0.03 * last["housing"] + 0.07 * 0.97 * sold
    saved = means["net_worth"] - last["net_worth"]
    assert saved == pytest.approx(means["income"] + interest - spent, abs=1e-4)


def test_dearer_homes_are_like_larger_ones():
    x, rent = 1.3, ECONOMY.rent_ratio
    utility = x**-0.15
    larger = replace(
        ECONOMY,
        owned_sizes=tuple(x * size for size in ECONOMY.owned_sizes),
        rented_sizes=tuple(x * size for size in ECONOMY.rented_sizes),
        shelter=x * ECONOMY.shelter,
        taste_scale=utility * ECONOMY.taste_scale,
        bequest_weight=utility * ECONOMY.bequest_weight,
    )
    dearer = household.settled_outlook(ECONOMY, x, x * rent).values[..., 0, :]
    scaled = household.settled_outlook(larger, 1.0, rent).values[..., 0, :]
    np.testing.assert_allclose(scaled, utility * dearer, rtol=1e-10, equal_nan=False)


def test_the_stored_solutions_interpolate_to_a_direct_one():
    price, rent = 1.05, 1.05 * ECONOMY.rent_ratio
    stored = beliefs.expected_outlook(ECONOMY, price, 0.0, 1).values[..., 0, :]
    direct = household.settled_outlook(ECONOMY, price, rent)
    assert np.median(np.abs(stored / direct.values[..., 0, :] - 1)) < 1e-4
    again = household.year_earlier(ECONOMY, direct, price, rent)
    np.testing.assert_allclose(again.values, direct.values, rtol=1e-12, equal_nan=False)


def test_moments_match_an_independent_implementation():
    state = baseline_state(ECONOMY)
    expected = [-0.188, 0.749, 1.56, 0.108, 0.696, 0.919, 1, 0.214, 0.343, 0.551]
    assert list(moments.table_4(state).values()) == pytest.approx(expected, abs=0.005)
    assert state.flows.totals[:2] == pytest.approx((2.072, 0.332), abs=0.015)
