"""The household's problem, against brute force and its own rules."""

from dataclasses import replace

import numba
import numpy as np
import pytest

from housedash.models.us_boom import household, income
from housedash.models.us_boom.beliefs import Regimes, Rule
from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.economy import OWNED_SIZES, RENTED_SIZES, Economy, Grid
from housedash.models.us_boom.household import (
    CHANCE,
    LOAN,
    LOSS,
    SAVINGS,
    VALUE,
    interpolation,
    saving,
)
from housedash.models.us_boom.lifetime import Outlook, carry_on
from housedash.models.us_boom.parameters import UsBoomParameters
from housedash.models.us_boom.population import Population

COARSE = Economy.of(UsBoomParameters.of({"grid": "coarse"}))
PRICE = 0.53


def outlook(economy):
    return Outlook(economy, Regimes((1.0,), (0.13,), ((1.0,),)), Rule(((0.0,),), 1.0), (PRICE,))


@numba.njit
def save(menu, table, cash, best):
    saving.solve_euler(menu, menu.shape[1], table)
    saving.save(menu, menu.shape[1], table, cash, 0.0, best)


@numba.njit
def unbeaten(menu, extra, rival):
    return saving.unbeaten(menu, menu.shape[1], extra, rival, rival.shape[1])


@numba.njit
def places(grid, amounts):
    index, found = interpolation.index_cash(grid), np.empty_like(amounts)
    for i in range(len(amounts)):
        segment, along = interpolation.locate_cash(index, amounts[i])
        found[i] = segment + along
    return found


@pytest.mark.parametrize("seed", range(8))
def test_the_saving_step_matches_brute_force_where_values_are_not_concave(seed):
    random, liquid, cash = (
        np.random.default_rng(seed),
        COARSE.grid.liquid,
        np.geomspace(0.05, 20, 60),
    )
    worth = -20 / (liquid + 2) + np.cumsum(random.exponential(0.4, len(liquid)) ** 2)
    cost = 0.95 * liquid + random.uniform(0, 0.02, len(liquid))
    menu, best = np.zeros((saving.MENU_ROWS, len(liquid))), np.full((4, len(cash)), -1e9)
    menu[saving.WORTH], menu[saving.COST], menu[SAVINGS] = worth, cost, range(len(liquid))
    save(menu, household.utility_tables(0.13, (1.5,))[0], cash, best)

    def value(place):
        c = cash - np.interp(place, menu[SAVINGS], cost)
        fed = np.maximum(c, 0.01)
        utility = 3000 * (c - fed) - (0.87 * fed**0.2 + 0.13 * 1.5**0.2) ** -5
        return utility + np.interp(place, menu[SAVINGS], worth)

    searched = value(np.linspace(0, len(liquid) - 1, 19_001)[:, None]).max(axis=0)
    assert best[VALUE] == pytest.approx(searched, abs=1e-4)
    assert value(best[SAVINGS]) == pytest.approx(searched, abs=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_only_plans_that_a_rival_menu_beats_are_dropped(seed):
    random = np.random.default_rng(seed)
    menu, rival = np.zeros((2, saving.MENU_ROWS, 30))
    for each in (menu, rival):
        each[saving.COST] = np.sort(random.uniform(0, 10, 30))
        each[saving.WORTH] = np.sqrt(each[saving.COST]) + random.normal(0, 0.04, 30)
    menu[saving.WORTH] -= 0.05 * menu[saving.COST]
    useful = unbeaten(menu, 1.0, rival)
    assert 0 < useful < 30
    costs = np.linspace(menu[saving.COST, useful], menu[saving.COST, -1], 5000)
    own = np.interp(costs, menu[saving.COST], menu[saving.WORTH])
    assert (np.interp(costs - 1, rival[saving.COST], rival[saving.WORTH]) >= own).all()


def test_the_cash_index_finds_the_same_segments_as_a_search():
    grid = Grid(48, 19, 256).cash
    amounts = np.r_[-3, grid, grid - 1e-9, np.linspace(-0.3, 30, 5000)]
    segments = np.clip(np.searchsorted(grid, amounts, side="right") - 1, 0, len(grid) - 2)
    expected = segments + (amounts - grid[segments]) / np.diff(grid)[segments]
    assert places(grid, amounts) == pytest.approx(expected, abs=1e-9)


def test_decisions_in_some_states_are_those_in_all():
    whole = replace(outlook(COARSE), nodes=(0.5, 0.53, 0.56), rule=Rule(((-0.07,),), 0.888))
    every, middle = whole.decisions(3, 4), whole.decisions(1, 4)
    whole.decide(every, carry_on)
    whole.decide(middle, carry_on, first=1)
    assert (middle.at_market[0, :, :, :, CHANCE] == every.at_market[1, :, :, :, CHANCE]).all()


def test_incomes_have_mean_one_and_the_stated_persistence():
    logs = np.log(income.wages())
    logs -= (logs @ income.SHARES)[:, None]
    assert (income.wages()[:22] @ income.SHARES).mean() == pytest.approx(1)
    for age, chances in enumerate(income.transitions()[:21]):
        assert income.SHARES @ chances == pytest.approx(income.SHARES)
        assert chances @ logs[age + 1] == pytest.approx(0.97**2 * logs[age])


def test_values_rise_in_savings_and_lenders_never_gain():
    values = outlook(COARSE).values(carry_on)[:30]
    assert (np.diff(values[:, :, :, VALUE], axis=-1) > 0).all()
    assert values[:, :, :, LOSS].min() == 0 < values[:, :, :, LOSS].max()


@pytest.mark.parametrize("continuous", [False, True])
def test_new_loans_reach_each_cap_and_never_pass_it(continuous):
    economy = replace(
        COARSE, loan_to_value=0.8, payment_to_income=0.15, continuous_loans=continuous
    )
    decisions = outlook(economy).decisions(1, 4)
    outlook(economy).decide(decisions, carry_on)
    market = decisions.at_market[0]
    loans = market[:, :, 3:, LOAN].max(axis=-1) * economy.loan_step[1:, None, None] * OWNED_SIZES
    payments = loans / (economy.annuity[1:, None] * income.gross_income(1, None))[..., None]
    assert (loans / (PRICE * OWNED_SIZES)).max() == pytest.approx(0.8)
    assert payments.max() == pytest.approx(0.15)
    assert market[:, :, :, CHANCE].sum(axis=2) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("freedom", ["continuous_loans", "full_heloc"])
def test_more_freedom_leaves_the_oldest_no_worse_off(freedom):
    bound, free = (
        outlook(economy).values(carry_on)[29, :, :, VALUE]
        for economy in (COARSE, replace(COARSE, **{freedom: True}))
    )
    assert (free - bound).min() > -1e-3
    assert (free - bound).max() > 0.01


def test_entrants_spend_what_they_have():
    economy = replace(COARSE, loan_to_value=0.0, grid=Grid(48, 4, 128))
    market = stationary(economy)
    people, liquid = market.population, economy.grid.liquid
    mass = people.next_mass(economy)[0]
    had = mass.sum(axis=1) * (liquid + 0.75 * income.wages()[0, :, None] ** 0.849)
    saved = economy.bond_price * (people.held[0] * liquid).sum()
    housed = market.rent * people.flows[0, 0] + market.price * people.flows[0, 1]
    assert people.flows[0, 0] >= RENTED_SIZES[0] * people.held[0, :, 0].sum()
    assert (mass * market.consumption[0]).sum() + saved + housed == pytest.approx(
        had.sum(), rel=1e-4
    )


def test_a_new_rate_keeps_every_balance():
    people, dearer = stationary(COARSE).population, replace(COARSE, interest_rate=0.02)
    before, after = (
        (Population(x, people.next_mass(x), people.flows).tenures * x.balances[:-1]).sum()
        for x in (COARSE, dearer)
    )
    assert after == pytest.approx(before, rel=1e-3)
