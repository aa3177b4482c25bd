"""A second route: value iteration that tries every saving on a grid, with no Euler equation."""

from dataclasses import replace

import numba
import numpy as np

from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.parameters import LifeCycleParameters

SMALL = replace(
    Economy.of(LifeCycleParameters.of({"loan_to_value": 1, "landlord_cost": 0.09})),
    first_age=57,
    income_states=3,
    owned_sizes=(2.43, 4.0),
    rented_sizes=(0.0, 1.32, 2.5),
)


def iterate_values(economy, points):
    """Each age's choices at a price of 1, oldest first, on about `points` levels of saving."""
    e, income = economy, economy.income
    houses, gross = np.array([0, *e.owned_sizes]), 1 + e.interest_rate + e.mortgage_spread
    half = np.linspace(0, 1, points // 2)
    grid = np.array([np.r_[-max(h, 1) * half[:0:-1], 12 * half**2] for h in houses])
    sizes = np.array([*e.rented_sizes, *e.owned_sizes])
    to_house = np.r_[np.zeros(len(e.rented_sizes), int), 1 : len(houses)]
    costs = np.where(to_house, 1, e.rent_ratio) * sizes
    comfort = (np.where(to_house, 0.747, 1) * sizes + 1e-6) ** -0.15
    bequest = (1 + e.interest_rate) * grid + 0.97 * houses[:, None] + e.bequest_shift
    later = np.tile(-e.discount_factor * e.bequest_weight / bequest, (e.income_states, 1, 1))
    interest = np.where(grid < 0, gross, 1 + e.interest_rate) * grid

    policies = []
    for age in range(80, e.first_age - 1, -1):
        level = income.level[age - e.first_age]
        level, weights = (level, income.shock_weights) if age < 65 else (level[:, :1], np.ones(1))
        kept = (gross ** (81 - age) - gross) / (gross ** (81 - age) - 1)
        cash = level[:, :, None, None] + interest
        cap = e.loan_to_value * (age < 80)
        resale = (1 - e.sale_cost) * 0.97
        value, saving = _search(
            grid, later, cash, houses, to_house, costs, comfort, cap, kept, resale
        )
        top = value.max(axis=-1, keepdims=True)
        odds = np.exp((value - top) / e.taste_scale)
        worth = top[..., 0] + e.taste_scale * np.log(odds.sum(axis=-1))
        policies.append((weights, odds / odds.sum(axis=-1, keepdims=True), saving))
        transition = income.transition[max(age - e.first_age - 1, 0)]
        later = e.discount_factor * np.einsum("yz,e,zeha->yha", transition, weights, worth)
    return policies, to_house


def ownership_by_age(economy, policies, to_house):
    """Follow a cohort that makes these choices."""
    income, (states, _, houses, points, _) = economy.income, policies[0][1].shape
    mass, owners = np.zeros((states, houses, points)), []
    mass[:, 0, points // 2] = income.state_weights
    for age, (weights, chance, saving) in enumerate(reversed(policies)):
        flow, held = np.einsum("zha,e,zehao->zehao", mass, weights, chance), np.zeros(mass.shape)
        z, _, house, _, option = at = np.nonzero(flow)
        house = np.where(option == len(to_house), house, np.r_[to_house, 0][option])
        below = np.minimum(saving[at].astype(int), points - 2)
        np.add.at(held, (z, house, below), flow[at] * (below + 1 - saving[at]))
        np.add.at(held, (z, house, below + 1), flow[at] * (saving[at] - below))
        owners.append(held[:, 1:].sum())
        mass = np.einsum("yz,yha->zha", income.transition[age], held)
    return np.array(owners)


@numba.njit(fastmath=True)
def _search(grid, later, cash, houses, to_house, costs, comfort, cap, kept, resale):
    """Each option's best value and the place of its saving on the grid. The last is to stay."""
    stay = len(costs)
    value, saving = np.full((*cash.shape, stay + 1), -1e9), np.zeros((*cash.shape, stay + 1))
    for z, e, h, a in np.ndindex(cash.shape):
        wealth = cash[z, e, h, a] + resale * houses[h]
        for option in range(stay + (h > 0)):
            if option == stay:
                house, weight, loss = h, comfort[h - len(houses)], 0.0
                budget, bound = cash[z, e, h, a] - 0.03 * houses[h], kept * min(grid[h, a], 0)
            else:
                house, weight = to_house[option], comfort[option]
                loss = max(0.1 - wealth, 0) * 0.85 * comfort[0] * 0.1**-1.85
                budget, bound = max(wealth, 0.1) - costs[option], -cap * houses[house]
            nodes, future = grid[house], later[z, house]
            first = 1
            while nodes[first] <= bound:
                first += 1
            t = (bound - nodes[first - 1]) / (nodes[first] - nodes[first - 1])
            best, place = -1e9, first - 1 + t
            if budget > bound:
                at_bound = (1 - t) * future[first - 1] + t * future[first]
                best = at_bound - weight * (budget - bound) ** -0.85
            for i in range(first, len(nodes)):
                if nodes[i] >= budget:
                    break
                trial = future[i] - weight * (budget - nodes[i]) ** -0.85
                if trial > best:
                    best, place = trial, float(i)
            value[z, e, h, a, option], saving[z, e, h, a, option] = best - loss, place
    return value, saving
