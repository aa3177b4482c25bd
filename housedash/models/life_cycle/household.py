"""One year of a household's problem: stay, buy or rent, and save.

The method is DC-EGM with taste shocks (Iskhakov, Jorgensen, Rust and Schjerning 2017). The kernels
call each other, so they share this file.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import exp, inlined, kernel, on_all_cores
from housedash.core.result import Floats
from housedash.models.life_cycle.economy import (
    DEPRECIATION,
    OWNER_SERVICE_FACTOR,
    WEALTH_FLOOR,
    Economy,
)

HOUSING_SHARE = 0.15
RISK_AVERSION = 2.0
_CURVATURE = (1 - HOUSING_SHARE) * (1 - RISK_AVERSION)  # u = comfort c^curvature / (1 - gamma)
_INFEASIBLE = -1e12
_NEGLIGIBLE = 25.0  # An option this many taste scales behind is chosen once in 1e11.
_ROOT_HALF_BITS = int(np.sqrt(0.5).view(np.int64))
_VALUE, _SLOPE, _SAVING, _SHADOW = range(4)  # Rows of the kernels' arrays.
_PLACE = 2


class Outlook(NamedTuple):
    """What the future is worth, W, to a household that ends the year with a house and assets.

    Attributes:
        nodes: Assets, by (house, node).
        values: W and its slope in assets, by (age, z, house, 2, node).
    """

    nodes: Floats
    values: Floats


class Choices(NamedTuple):
    """What households do at today's prices.

    Attributes:
        stay_chance: By (age, z, e, house, asset node), like the next two.
        stay_saving: The assets that a stayer ends the year with.
        wealth_place: Where her wealth after selling lies among the wealth nodes, as a real index.
        move_chance: The chance of each option if she moves, by (age, z, option, wealth node).
        move_saving: The assets that she then ends the year with.
    """

    stay_chance: Floats
    stay_saving: Floats
    wealth_place: Floats
    move_chance: Floats
    move_saving: Floats


class _Problem(NamedTuple):
    """An economy as the kernels take it. `comfort` is an option's factor S^(sigma (1 - gamma))."""

    loan_to_value: float
    interest_rate: float
    mortgage_spread: float
    resale: float
    taste_scale: float
    discount_factor: float
    houses: Floats
    option_sizes: Floats
    option_houses: NDArray[np.int64]
    comfort: Floats
    amortisation: Floats
    wealth_nodes: Floats
    income: Floats
    transition: Floats
    shock_weights: Floats


def settled_outlook(economy: Economy, price: float, rent: float) -> Outlook:
    """Solve a whole life backwards, for a price and a rent that last for ever."""
    outlook = _with_bequest(economy, price)
    ages = np.arange(len(economy.ages) - 1)[::-1].copy()
    _fill(economy, ages, outlook, price, rent, outlook)
    return outlook


def year_earlier(economy: Economy, later: Outlook, price: float, rent: float) -> Outlook:
    """The outlook of all ages on a year at this price and rent, which `later` follows."""
    outlook, ages = _with_bequest(economy, price), np.arange(len(economy.ages) - 1)
    on_all_cores(lambda some: _fill(economy, some, later, price, rent, outlook), ages)
    return outlook


def choose(economy: Economy, outlook: Outlook, price: float, rent: float) -> Choices:
    """The choices at each node of the cross-section."""
    problem, nodes = _problem(economy), economy.histogram_nodes
    choices = _blank_choices(economy, len(economy.ages), nodes)
    on_all_cores(
        lambda ages: _choose_at(problem, ages, outlook, nodes, price, rent, choices),
        np.arange(len(economy.ages)),
    )
    _split_the_poorest(economy, rent, choices.move_chance)
    return choices


@lru_cache(maxsize=32)
def _problem(economy: Economy) -> _Problem:
    services = np.where(economy.option_houses, OWNER_SERVICE_FACTOR, 1) * economy.option_sizes
    return _Problem(
        float(economy.loan_to_value),
        float(economy.interest_rate),
        float(economy.mortgage_spread),
        (1 - economy.sale_cost) * (1 - DEPRECIATION),
        economy.taste_scale,
        float(economy.discount_factor),
        economy.houses,
        economy.option_sizes,
        economy.option_houses,
        (services + economy.shelter) ** (HOUSING_SHARE * (1 - RISK_AVERSION)),
        economy.amortisation,
        economy.wealth_nodes,
        economy.income.level,
        economy.income.transition,
        economy.income.shock_weights,
    )


def _fill(
    economy: Economy,
    ages: NDArray[np.int64],
    later: Outlook,
    price: float,
    rent: float,
    outlook: Outlook,
) -> None:
    unused = _blank_choices(economy, 1, outlook.nodes)
    _look_back(_problem(economy), ages, later, price, rent, outlook, unused)


def _with_bequest(economy: Economy, price: float) -> Outlook:
    """An outlook that holds only the last age: W = beta b1 (bequest + b2)^(1-gamma) / (1-gamma)."""
    nodes, gross = economy.value_nodes(price), 1 + economy.interest_rate
    bequest = gross * nodes + (1 - DEPRECIATION) * price * economy.houses[:, None]
    shifted = np.maximum(bequest, 0) + economy.bequest_shift  # Nobody may die in debt.
    marginal = economy.discount_factor * economy.bequest_weight * shifted**-RISK_AVERSION
    values = np.zeros((len(economy.ages), economy.income_states, len(nodes), 2, economy.nodes))
    values[-1, :, :, _VALUE] = marginal * shifted / (1 - RISK_AVERSION)
    values[-1, :, :, _SLOPE] = marginal * gross
    return Outlook(nodes, values)


def _split_the_poorest(economy: Economy, rent: float, chance: Floats) -> None:
    """Share a wealth cell between no dwelling and the smallest, or demand would jump with rent."""
    size, nodes = economy.rented_sizes[1], economy.wealth_nodes
    step = rent * size / (1 - (economy.shelter / size) ** (HOUSING_SHARE / (1 - HOUSING_SHARE)))
    without = np.clip((step - nodes) / np.gradient(nodes) + 0.5, 0, 1)
    either = chance[:, :, 0] + chance[:, :, 1]
    chance[:, :, 0], chance[:, :, 1] = without * either, (1 - without) * either


def _blank_choices(economy: Economy, ages: int, nodes: Floats) -> Choices:
    """Few large blocks, which the allocator reuses. Five small ones cost page faults each time."""
    _, states, shocks = economy.income.level.shape
    stayers = np.empty((3, ages, states, shocks, *nodes.shape))
    movers = np.empty((2, ages, states, len(economy.option_sizes), len(economy.wealth_nodes)))
    return Choices(*stayers, *movers)


@kernel
def _look_back(
    problem: _Problem,
    ages: NDArray[np.int64],
    later: Outlook,
    price: float,
    rent: float,
    outlook: Outlook,
    unused: Choices,
) -> None:
    """W(age) = beta E V(age + 1). With `later` as `outlook`, falling ages solve a whole life."""
    states = problem.income.shape[1]
    for age in ages:
        for z in range(states):
            worth = _year(problem, age + 1, z, later, outlook.nodes, price, rent, unused, 0)
            flat = worth.reshape(-1)
            for before in range(states):
                weight = problem.discount_factor * problem.transition[age, before, z]
                expected = outlook.values[age, before].reshape(-1)
                for i in range(len(flat)):
                    expected[i] += weight * flat[i]


@kernel
def _choose_at(
    problem: _Problem,
    ages: NDArray[np.int64],
    outlook: Outlook,
    nodes: Floats,
    price: float,
    rent: float,
    choices: Choices,
) -> None:
    for age in ages:
        for z in range(problem.income.shape[1]):
            _year(problem, age, z, outlook, nodes, price, rent, choices, age)


@kernel
def _year(
    problem: _Problem,
    age: int,
    z: int,
    outlook: Outlook,
    nodes: Floats,
    price: float,
    rent: float,
    choices: Choices,
    row: int,
) -> Floats:
    """Fill in a row of `choices`. Gives V and its slope, averaged over e, by (house, 2, node)."""
    later, count = outlook.values[age, z], nodes.shape[1]
    euler = _invert_euler(later)
    moving = _move(problem, age, outlook.nodes, later, euler, price, rent, choices, row, z)
    penalty = (1 - HOUSING_SHARE) * problem.comfort[0] * _power(WEALTH_FLOOR, _CURVATURE - 1)
    income, kept, scale = problem.income[age, z], problem.amortisation[age], problem.taste_scale

    worth, stay, move = np.zeros((len(nodes), 2, count)), np.zeros((4, count)), np.empty((3, count))
    gross, eased, bound, cash = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    for house in range(len(nodes)):
        home, comfort = price * problem.houses[house], problem.comfort[house - len(nodes)]
        for i in range(count):
            owes = nodes[house, min(i + 1, count - 1)] <= 0  # Of the two zeros, the first does.
            gross[i] = 1 + problem.interest_rate + problem.mortgage_spread * owes
            eased[i] = kept * owes  # More debt also loosens the bound on next year's.
            bound[i], stay[_VALUE, i] = eased[i] * nodes[house, i], _INFEASIBLE
        for e in range(len(income)):
            if e == 0 or income[e] != income[e - 1]:  # Pensions have no shock.
                for i in range(count):
                    cash[i] = income[e] + gross[i] * nodes[house, i] - DEPRECIATION * home
                if house:
                    grid = outlook.nodes[house]
                    _save(grid, later[house], euler[house], comfort, cash, bound, stay)
                sale = (DEPRECIATION + problem.resale) * home
                _look_up(problem.wealth_nodes, moving, penalty, cash, sale, move)

            weight, chance = problem.shock_weights[e], choices.stay_chance[row, z, e, house]
            for i in range(count):
                value, chance[i] = _better_of(stay[_VALUE, i], move[_VALUE, i], scale)
                worth[house, _VALUE, i] += weight * value
            for i in range(count):
                stays = gross[i] * stay[_SLOPE, i] - eased[i] * stay[_SHADOW, i]
                moves = gross[i] * move[_SLOPE, i]
                worth[house, _SLOPE, i] += weight * (moves + chance[i] * (stays - moves))
            for i in range(count):
                choices.stay_saving[row, z, e, house, i] = stay[_SAVING, i]
                choices.wealth_place[row, z, e, house, i] = move[_PLACE, i]
    return worth


@kernel
def _look_up(
    nodes: Floats, moving: Floats, penalty: float, cash: Floats, sale: float, move: Floats
) -> None:
    """The value of moving with cash + sale, its slope, and its place among the wealth nodes.

    Below the floor, wealth is made up at `penalty` in utility a unit.
    """
    x = 0
    for i in range(len(cash)):
        wealth = cash[i] + sale
        while x < len(nodes) - 2 and nodes[x + 1] < wealth:
            x += 1
        width, on_grid = nodes[x + 1] - nodes[x], min(max(wealth, nodes[0]), nodes[-1])
        t = (on_grid - nodes[x]) / width
        slope = penalty if wealth < nodes[0] else _slope_between(moving, x, t)
        move[_VALUE, i] = _hermite(moving, x, width, t) + slope * (wealth - on_grid)
        move[_SLOPE, i], move[_PLACE, i] = slope, x + t


@kernel
def _move(
    problem: _Problem,
    age: int,
    nodes: Floats,
    later: Floats,
    euler: Floats,
    price: float,
    rent: float,
    choices: Choices,
    row: int,
    z: int,
) -> Floats:
    """A mover's value and its slope at each wealth node. Nothing else about her past matters."""
    options, count = len(problem.comfort), len(problem.wealth_nodes)
    chance, saving = choices.move_chance[row, z], choices.move_saving[row, z]
    cash, bound, best = np.empty(count), np.empty(count), np.empty((options, 4, count))
    for option in range(options):
        house = problem.option_houses[option]
        cost = (price if house else rent) * problem.option_sizes[option]
        may_borrow = house > 0 and age < len(problem.income) - 1
        for x in range(count):
            cash[x] = problem.wealth_nodes[x] - cost
            bound[x] = -problem.loan_to_value * cost * may_borrow
        comfort = problem.comfort[option]
        _save(nodes[house], later[house], euler[house], comfort, cash, bound, best[option])

    moving, top, total = np.zeros((2, count)), np.full(count, 2 * _INFEASIBLE), np.zeros(count)
    for option in range(options):
        for x in range(count):
            top[x] = max(top[x], best[option, _VALUE, x])
    for option in range(options):
        for x in range(count):
            chance[option, x] = _odds(top[x] - best[option, _VALUE, x], problem.taste_scale)
            total[x] += chance[option, x]
    for option in range(options):
        for x in range(count):
            chance[option, x] /= total[x]
            saving[option, x] = best[option, _SAVING, x]
            moving[_SLOPE, x] += chance[option, x] * best[option, _SLOPE, x]
    for x in range(count):
        moving[_VALUE, x] = top[x] + problem.taste_scale * _log(total[x])
    return moving


@kernel
def _invert_euler(later: Floats) -> Floats:
    """The consumption at which u_c equals the slope of W, at a comfort of 1, by (house, node)."""
    euler = np.empty((later.shape[0], later.shape[2]))
    for house in range(euler.shape[0]):
        for i in range(euler.shape[1]):
            euler[house, i] = _power(
                later[house, _SLOPE, i] / (1 - HOUSING_SHARE), 1 / (_CURVATURE - 1)
            )
    return euler


@kernel
def _save(
    nodes: Floats,
    later: Floats,
    euler: Floats,
    comfort: float,
    cash: Floats,
    bound: Floats,
    best: Floats,
) -> None:
    """Maximise u(cash - A') + W(A') over A' >= bound, for rising `cash` and `bound`.

    W is not concave, so the Euler equation may have several solutions. The best is taken of the
    bound, the top node, and each rising piece of the endogenous grid that covers the cash. `best`
    gets the value, u_c, A' and the bound's shadow price.
    """
    # Until the last loop, `best` holds W and, where the bound binds, W's slope.
    stretch, last = _power(comfort, 1 / (1 - _CURVATURE)), len(nodes) - 1
    i = 0
    for q in range(len(cash)):
        lowest = max(bound[q], nodes[0])
        best[_VALUE, q], best[_SAVING, q], best[_SHADOW, q] = _INFEASIBLE, lowest, -_INFEASIBLE
        while nodes[i + 1] < lowest:
            i += 1
        width = nodes[i + 1] - nodes[i]
        t = (lowest - nodes[i]) / width
        if 0 < cash[q] - lowest <= stretch * (euler[i] + t * (euler[i + 1] - euler[i])) + 1e-9:
            best[_VALUE, q] = _hermite(later, i, width, t)
            best[_SHADOW, q] = _slope_between(later, i, t)
        elif cash[q] >= nodes[last] + stretch * euler[last]:
            best[_VALUE, q], best[_SAVING, q] = later[_VALUE, last], nodes[last]

    q = 0
    for i in range(last):
        low, high = nodes[i] + stretch * euler[i], nodes[i + 1] + stretch * euler[i + 1]
        while q > 0 and cash[q - 1] >= low:
            q -= 1
        while q < len(cash) and cash[q] < low:
            q += 1
        while q < len(cash) and cash[q] < high:
            t, width = (cash[q] - low) / (high - low), nodes[i + 1] - nodes[i]
            saving, value = nodes[i] + t * width, _hermite(later, i, width, t)
            if saving >= bound[q] and (
                best[_VALUE, q] == _INFEASIBLE
                or value + _utility(cash[q] - saving, comfort)
                > best[_VALUE, q] + _utility(cash[q] - best[_SAVING, q], comfort)
            ):
                best[_VALUE, q], best[_SAVING, q], best[_SHADOW, q] = value, saving, -_INFEASIBLE
            q += 1

    for q in range(len(cash)):
        consumption = max(cash[q] - best[_SAVING, q], 1e-9)
        utility = _utility(consumption, comfort)
        best[_VALUE, q] += utility
        best[_SLOPE, q] = _CURVATURE * utility / consumption
        best[_SHADOW, q] = max(best[_SLOPE, q] - best[_SHADOW, q], 0)


@inlined
def _utility(consumption: float, comfort: float) -> float:
    return comfort * _power(consumption, _CURVATURE) / (1 - RISK_AVERSION)


@inlined
def _odds(lag: float, scale: float) -> float:
    """The odds of an option that lags the best by this much, against the best."""
    return exp(-lag / scale) * (lag < _NEGLIGIBLE * scale)


@inlined
def _better_of(stay: float, move: float, scale: float) -> tuple[float, float]:
    """The expected maximum of two values under taste shocks, and the chance of the first."""
    odds = _odds(abs(stay - move), scale)
    return max(stay, move) + scale * _log(1 + odds), (1.0 if stay > move else odds) / (1 + odds)


@inlined
def _hermite(curve: Floats, i: int, width: float, t: float) -> float:
    """The cubic through two values with their slopes, which are limited to keep it monotone."""
    rise = curve[_VALUE, i + 1] - curve[_VALUE, i]
    left = min(width * curve[_SLOPE, i], 3 * rise)
    right = min(width * curve[_SLOPE, i + 1], 3 * rise)
    bend = (1 - t) * (left - rise) - t * (right - rise)
    return float(curve[_VALUE, i] + t * (rise + (1 - t) * bend))


@inlined
def _slope_between(curve: Floats, i: int, t: float) -> float:
    """Interpolate a marginal value through its inverse square root, which is nearly linear."""
    left, right = curve[_SLOPE, i], curve[_SLOPE, i + 1]
    return float(left * right / ((1 - t) * math.sqrt(right) + t * math.sqrt(left)) ** 2)


@inlined
def _power(base: float, exponent: float) -> float:
    return exp(exponent * _log(base))


@inlined
def _log(x: float) -> float:
    """The logarithm to 1e-12, by a series around a power of 2, so that it vectorises."""
    bits = np.float64(x).view(np.int64)
    twos = (bits - _ROOT_HALF_BITS) >> 52
    rest = np.int64(bits - (twos << 52)).view(np.float64)
    y = (rest - 1) / (rest + 1)
    s = y * y
    series = 1 + s * (1 / 3 + s * (1 / 5 + s * (1 / 7 + s * (1 / 9 + s * (1 / 11 + s / 13)))))
    return float(twos * math.log(2) + 2 * y * series)
