"""One period of the household's problem, step by step."""

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import kernel, subroutine
from housedash.core.result import Floats
from housedash.models.us_boom.household.buying import pick_dwelling, rent_on, shop
from housedash.models.us_boom.household.interpolation import index_cash
from housedash.models.us_boom.household.layout import (
    CONSUMPTION,
    DISCOUNT,
    DWELLINGS,
    LOSS,
    RENTALS,
    VALUE,
    Decisions,
    Markets,
    Setting,
    Singles,
)
from housedash.models.us_boom.household.owning import default_on_loan, keep_loan, stay_or_leave
from housedash.models.us_boom.household.saving import MENU_ROWS


@subroutine
def _expect(
    later: Singles, weights: Floats, chances: Floats, patience: float, rate: float, flat: Singles
) -> None:
    """Discount next period's values and lenders' losses, over aggregate and own income states."""
    for i in range(flat.shape[1]):
        flat[VALUE, i] = flat[LOSS, i] = 0
    for state in range(len(weights)):
        for income in range(len(chances)):
            weight = weights[state] * chances[income]
            if weight != 0:
                source = later[state, income]
                of_value, of_loss = np.float32(weight * patience), np.float32(weight / (1 + rate))
                for i in range(flat.shape[1]):
                    flat[VALUE, i] += of_value * source[VALUE, i]
                    flat[LOSS, i] += of_loss * source[LOSS, i]
    for i in range(flat.shape[1]):  # A weight is negative just beyond the last price node.
        flat[LOSS, i] = max(flat[LOSS, i], np.float32(0))


@kernel
def choose(
    tasks: NDArray[np.int64],
    s: Setting,
    markets: Markets,
    later: Singles,
    now: Singles,
    decisions: Decisions,
) -> None:
    """Solve one period for each (age, aggregate state, income state) in `tasks`.

    `later` and `now` hold values by age, state, income, row, tenure and liquid node. Ages wrap
    around, so a caller that needs no values afterwards can do with two.
    """
    nodes, odds = len(s.liquid), np.empty(DWELLINGS)
    future = np.empty(later.shape[3:], np.float32)
    flat, flat_later = future.reshape(2, -1), later.reshape((*later.shape[:4], -1))
    menu, costs = np.zeros((MENU_ROWS, max(nodes, s.loan_nodes))), np.empty(nodes)
    offers, market = np.zeros((DWELLINGS, 4, len(s.cash))), np.empty((2, len(s.cash)))
    cash, kept = np.empty((s.loan_nodes, nodes)), np.zeros((s.loan_nodes, 4, nodes))
    outright = np.zeros_like(menu)
    index, defaulted = index_cash(s.cash), np.empty((CONSUMPTION + 1, nodes))
    for i in range(nodes):
        costs[i] = s.liquid[i] * (s.bond_price if s.liquid[i] > 0 else 1 / (1 + s.mortgage_rate))
    for task in range(len(tasks)):
        age, state, own = tasks[task, 0], tasks[task, 1], tasks[task, 2]
        regime, price, family = markets.regime[state], markets.price[state], s.family_size[age]
        y, tables = markets.income[regime, age, own], markets.utility[regime]
        noise, ahead = s.noise[age, own] / family, flat_later[(age + 1) % len(later)]
        values, record = now[age % len(now), state, own], decisions.at_home[state, age, own]
        chances = s.transitions[age, own]
        _expect(ahead, markets.weights[state], chances, DISCOUNT / family, s.mortgage_rate, flat)
        shop(s, age, y, price, markets.rent[state], tables, future, costs, menu, outright, offers)
        pick_dwelling(offers, noise, odds, market, decisions.at_market[state, age, own])
        rent_on(s, age, y, index, market, values, record)
        default_on_loan(s, age, y, index, offers[0], defaulted)
        for d in range(RENTALS, DWELLINGS):
            keep_loan(s, age, y, price, d, tables[d], future, costs, menu, cash, kept)
            stay_or_leave(
                s,
                age,
                y,
                noise,
                price,
                d,
                future,
                index,
                cash,
                kept,
                offers[d],
                market,
                defaulted,
                values,
                record,
            )
