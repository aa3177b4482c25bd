"""One period of a household's life: rent, buy, keep, refinance, sell or default, and save.

Values are linear between nodes. A choice of loan or savings is a *place*: a node's index, plus the
fraction of the way to the next. Inside a period, utility is divided by family size.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import inlined, kernel, subroutine
from housedash.core.result import Floats

Singles = NDArray[np.float32]

DISCOUNT, DEFAULT_PENALTY, HELOC_LIMIT = 0.967**2, 0.8, 0.2
SUBSISTENCE, STARVING_SLOPE = 0.01, 3000.0  # Below this consumption, utility is a steep line.
RENTALS, DWELLINGS = 3, 9

VALUE, LOSS = 0, 1  # What a state is worth to the household, and what it will cost its lender.
# A decision's rows. A refinancer has REFINANCE for her loan, and her place on the cash grid for
# her savings. EXIT is the place on that grid of one who leaves, and -1 - place if she defaults.
CHANCE, LOAN, SAVINGS, EXIT, CONSUMPTION = range(5)
REFINANCE = -1.0

_SPENT = 3  # The rows of the best plans are VALUE, LOAN, SAVINGS and this.
_WORTH, _COST, _EULER, _UTILITY = 0, 3, 4, 5  # A menu's rows, with LOAN and SAVINGS.
_TABLE_NODES, _TABLE_SCALE, _FAR = 2048, 256.0, 1e9
_NOUGHT, _ONE = np.uint64(0), np.uint64(1)  # An unsigned index needs no check for wrapping around.


class Setting(NamedTuple):
    """An economy, as the kernel reads it. Shares of a house's value are a period's."""

    liquid: Floats
    cash: Floats
    sizes: Floats
    loan_step: Floats
    annuity: Floats
    family_size: Floats
    transitions: Floats
    noise: Floats
    loan_nodes: int
    bond_price: float
    mortgage_rate: float
    loan_to_value: float
    payment_to_income: float
    loan_fee: float
    loan_points: float
    upkeep: float
    selling_cost: float
    recovery: float
    continuous_loans: bool
    full_heloc: bool


class Markets(NamedTuple):
    """Aggregate states: each one's prices, its regime, and its weights on next period's states.

    `income` and `utility` are by regime.
    """

    price: Floats
    rent: Floats
    regime: NDArray[np.int64]
    weights: Floats
    income: Floats
    utility: Floats


class Decisions(NamedTuple):
    """Choices by aggregate state, age and income.

    Attributes:
        at_home: By row, tenure and liquid node. CHANCE is that of staying. Rows that it has no
            room for are not recorded.
        at_market: By dwelling, row and cash node. CHANCE is that of taking the dwelling.
    """

    at_home: Singles
    at_market: Singles


@lru_cache(maxsize=4)
def utility_tables(taste: float, services: tuple[float, ...]) -> Floats:
    """For each dwelling, -1/u against c^(1/2), and c against u'^(-1/4). Both are nearly straight.

    u = -[(1 - phi) c^0.2 + phi s^0.2]^-5.
    """
    axis = np.arange(_TABLE_NODES) / _TABLE_SCALE
    c = np.geomspace(SUBSISTENCE, axis[-1] ** 2, 8000)
    tables = []
    for housing in taste * np.array(services) ** 0.2:
        marginal = (1 - taste) * c**-0.8 * ((1 - taste) * c**0.2 + housing) ** -6
        inverse = ((1 - taste) * axis**0.4 + housing) ** 5
        tables.append([inverse, np.interp(axis, marginal**-0.25, c)])
    return np.array(tables)


@inlined
def _look_up(table: Floats, row: int, x: float) -> float:
    place = min(x * _TABLE_SCALE, _TABLE_NODES - 1.001)
    i = np.uint32(place)
    return table[row, i] + (place - i) * (table[row, i + np.uint32(1)] - table[row, i])  # type: ignore[no-any-return]


@inlined
def _utility(table: Floats, c: float) -> float:
    fed = max(c, SUBSISTENCE)
    return STARVING_SLOPE * (c - fed) - 1 / _look_up(table, 0, np.sqrt(fed))


@subroutine
def _euler(menu: Floats, count: int, table: Floats) -> None:
    """The one consumption at which it pays to stop inside each segment of a menu."""
    for i in range(count - 1):  # Apart, each loop is short enough for the processor to overlap.
        cost, gain = menu[_COST, i + 1] - menu[_COST, i], menu[_WORTH, i + 1] - menu[_WORTH, i]
        menu[_EULER, i] = np.sqrt(np.sqrt(max(cost, 0.0) / max(gain, 1e-12)))
    for i in range(count - 1):
        menu[_EULER, i] = _look_up(table, 1, menu[_EULER, i])
    for i in range(count - 1):
        menu[_UTILITY, i] = _utility(table, menu[_EULER, i])
    for i in range(count - 1):
        cost, gain = menu[_COST, i + 1] - menu[_COST, i], menu[_WORTH, i + 1] - menu[_WORTH, i]
        c = menu[_EULER, i] if gain > 0 else _FAR
        menu[_EULER, i] = -_FAR if gain >= STARVING_SLOPE * cost else c
    menu[_EULER, count - 1] = _FAR


@subroutine
def _save(
    menu: Floats, count: int, table: Floats, cash: Floats, extra: float, best: Floats
) -> None:
    """Maximise u(cash + extra - cost) + worth along a menu, and keep whatever beats `best`.

    Each node and each segment is a local optimum over one span of cash. The spans overlap where
    worth is not concave, so keeping the best of them gives the exact upper envelope.
    """
    k, nodes = _NOUGHT, np.uint64(len(cash))
    for i in range(count):
        cost, worth, c = menu[_COST, i] - extra, menu[_WORTH, i], menu[_EULER, i]
        while k > _NOUGHT and cash[k - _ONE] >= cost + c:
            k -= _ONE
        while k < nodes and cash[k] < cost + c:
            value = _utility(table, cash[k] - cost) + worth
            if value > best[VALUE, k]:
                best[VALUE, k], best[_SPENT, k] = value, cash[k] - cost
                best[LOAN, k], best[SAVINGS, k] = menu[LOAN, i], menu[SAVINGS, i]
            k += _ONE
        if k == nodes or abs(c) == _FAR:
            continue
        width, rise = menu[_COST, i + 1] - menu[_COST, i], menu[_WORTH, i + 1] - worth
        while k < nodes and cash[k] < cost + c + width:
            t = (cash[k] - cost - c) / width
            value = menu[_UTILITY, i] + worth + t * rise
            if value > best[VALUE, k]:
                best[VALUE, k], best[_SPENT, k] = value, c
                best[LOAN, k] = menu[LOAN, i] + t * (menu[LOAN, i + 1] - menu[LOAN, i])
                best[SAVINGS, k] = menu[SAVINGS, i] + t * (menu[SAVINGS, i + 1] - menu[SAVINGS, i])
            k += _ONE


@inlined
def _place(grid: Floats, x: float, start: int) -> tuple[int, float]:
    """The segment that holds x, from `start` on, and how far along it x lies."""
    i, last = np.uint64(start), np.uint64(len(grid) - 2)
    while i < last and grid[i + _ONE] <= x:
        i += _ONE
    return int(np.int64(i)), (x - grid[i]) / (grid[i + _ONE] - grid[i])


@inlined
def _between(future: Singles, row: int, first: int, loan: float, savings: float) -> float:
    """Next period's value or loss between nodes, for the house whose tenures start at `first`."""
    k, i = min(first + int(loan), future.shape[1] - 2), min(int(savings), future.shape[2] - 2)
    s, t = first + loan - k, savings - i
    low = (1 - t) * future[row, k, i] + t * future[row, k, i + 1]
    high = (1 - t) * future[row, k + 1, i] + t * future[row, k + 1, i + 1]
    return float((1 - s) * low + s * high)


@subroutine
def _savings_menu(
    menu: Floats,
    future: Singles,
    costs: Floats,
    first: int,
    loan: float,
    floor: float,
    charged: float,
) -> int:
    """List all savings from the place `floor` up, with one loan.

    `charged` is 1 for a new loan, whose borrower pays the lender's expected loss, and else 0.
    """
    k = min(first + int(loan), future.shape[1] - 2)
    s, start = first + loan - k, int(floor)
    count = len(costs) - start
    for n in range(count):
        i = np.uint32(start + n)
        loss = (1 - s) * future[LOSS, k, i] + s * future[LOSS, k + 1, i]
        menu[_WORTH, n] = (1 - s) * future[VALUE, k, i] + s * future[VALUE, k + 1, i]
        menu[_COST, n] = costs[i] + charged * loss
        menu[LOAN, n], menu[SAVINGS, n] = loan, i
    for row in range(_EULER):
        menu[row, 0] += (floor - start) * (menu[row, 1] - menu[row, 0])
    return count


@subroutine
def _loans_menu(
    menu: Floats, future: Singles, first: int, top: float, zero: float, step: float, charged: float
) -> int:
    """List all loans from the place `top` down, without savings. Each node brings in `step`."""
    count = int(np.ceil(top)) + 1
    for n in range(count):
        loan = min(top, count - 1.0 - n)
        menu[_WORTH, n] = _between(future, VALUE, first, loan, zero)
        menu[_COST, n] = charged * _between(future, LOSS, first, loan, zero) - step * loan
        menu[LOAN, n], menu[SAVINGS, n] = loan, zero
    return count


@subroutine
def _net_income(income: float, interest: float) -> float:
    deduction = min(0.75 * interest, income)
    return max(0.75 * income**0.849, deduction + 0.75 * (income - deduction) ** 0.849)  # type: ignore[no-any-return]


@subroutine
def _heloc_floor(liquid: Floats, home: float) -> float:
    i, t = _place(liquid, -HELOC_LIMIT * home, 0)
    return i + max(t, 0.0)


@subroutine
def _expect(
    later: Singles, weights: Floats, chances: Floats, patience: float, rate: float, flat: Singles
) -> None:
    """Discount next period's values and lenders' losses, over aggregate and own income states."""
    flat[:] = 0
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


@subroutine
def _shop(
    s: Setting,
    age: int,
    income: float,
    price: float,
    rent: float,
    tables: Floats,
    future: Singles,
    costs: Floats,
    menu: Floats,
    offers: Floats,
) -> None:
    """The best plan in each dwelling, for each amount of cash brought to the market."""
    zero, cash = _heloc_floor(s.liquid, 0.0), s.cash
    for dwelling in range(DWELLINGS):
        size, table, best = s.sizes[dwelling], tables[dwelling], offers[dwelling]
        first, home = max(1 + (dwelling - RENTALS) * s.loan_nodes, 0), price * size
        best[VALUE] = -_FAR
        if dwelling < RENTALS:
            count = _savings_menu(menu, future, costs, first, 0.0, zero, 0.0)
            _euler(menu, count, table)
            _save(menu, count, table, cash, -rent * size, best)
            continue
        step = s.loan_step[age + 1] * size
        limit = min(s.loan_to_value * home, s.payment_to_income * income * s.annuity[age + 1])
        top, proceeds = min(limit / step, s.loan_nodes - 1.0), (1 - s.loan_points) * step
        floor = _heloc_floor(s.liquid, home) if s.full_heloc else zero
        for node in range(int(np.ceil(top)) + 1):
            loan = min(float(node), top)
            count = _savings_menu(menu, future, costs, first, loan, floor, 1.0 * (loan > 0))
            _euler(menu, count, table)
            _save(menu, count, table, cash, proceeds * loan - s.loan_fee * (loan > 0) - home, best)
        if s.continuous_loans:
            count = _loans_menu(menu, future, first, top, zero, proceeds, 1.0)
            _euler(menu, count, table)
            _save(menu, count, table, cash, -s.loan_fee - home, best)


@subroutine
def _pick_dwelling(
    offers: Floats, noise: float, odds: Floats, market: Floats, record: Singles
) -> None:
    """Choose among the dwellings by logit. `market` gets the value and the mean consumption."""
    for k in range(offers.shape[2]):
        top, total, spent = -_FAR, 0.0, 0.0
        for d in range(DWELLINGS):
            top = max(top, offers[d, VALUE, k])
        for d in range(DWELLINGS):
            gap = (offers[d, VALUE, k] - top) / noise
            odds[d] = np.exp(gap) if gap > -16 else 0.0
            total += odds[d]
            spent += odds[d] * offers[d, _SPENT, k]
        market[0, k], market[1, k] = top + noise * np.log(total), spent / total
        for d in range(len(record)):
            record[d, CHANCE, k] = odds[d] / total
            record[d, LOAN, k], record[d, SAVINGS, k] = offers[d, LOAN, k], offers[d, SAVINGS, k]


@subroutine
def _keep(
    s: Setting,
    age: int,
    income: float,
    price: float,
    dwelling: int,
    table: Floats,
    future: Singles,
    costs: Floats,
    menu: Floats,
    cash: Floats,
    kept: Floats,
) -> None:
    """The best plan of an owner who keeps house and loan, and her `cash` once that loan is due."""
    size, rate, liquid = s.sizes[dwelling], s.mortgage_rate, s.liquid
    first, home = 1 + (dwelling - RENTALS) * s.loan_nodes, price * size
    for node in range(s.loan_nodes):
        debt = node * s.loan_step[age] * size
        net, due = _net_income(income, rate * debt), s.upkeep * home + (1 + rate) * debt
        for i in range(len(liquid)):
            cash[node, i], kept[node, VALUE, i] = liquid[i] + net - due, -_FAR
        i = 0
        while s.full_heloc and liquid[i] < 0:
            cash[node, i] += _net_income(income, rate * (debt - liquid[i] / (1 + rate))) - net
            i += 1
    floor, zero = _heloc_floor(liquid, home), _heloc_floor(liquid, 0.0)
    step, reach = s.loan_step[age + 1] * size, s.loan_nodes if s.continuous_loans else 1
    for loan in range(s.loan_nodes):
        count = _savings_menu(menu, future, costs, first, float(loan), floor, 0.0)
        _euler(menu, count, table)
        for node in range(loan, min(loan + reach + 1, s.loan_nodes)):  # Those above prepay.
            _save(menu, count, table, cash[node], step * loan, kept[node])
        if s.continuous_loans and loan:
            count = _loans_menu(menu, future, first, float(loan), zero, step, 0.0)
            _euler(menu, count, table)
            _save(menu, count, table, cash[loan], 0.0, kept[loan])


@inlined
def _along(rows: Floats, row: int, k: int, t: float) -> float:
    i = np.uint64(k)
    return float(rows[row, i] + t * (rows[row, i + _ONE] - rows[row, i]))


@inlined
def _on_grid(k: int, t: float) -> float:
    return k + min(max(t, 0.0), 0.9999)


@subroutine
def _stay_or_leave(
    s: Setting,
    age: int,
    income: float,
    noise: float,
    price: float,
    dwelling: int,
    future: Singles,
    cash: Floats,
    kept: Floats,
    offers: Floats,
    market: Floats,
    values: Singles,
    record: Singles,
) -> None:
    """Set the better of keeping and refinancing against the better of selling and default."""
    size, family, grid, liquid = s.sizes[dwelling], s.family_size[age], s.cash, s.liquid
    first, home = 1 + (dwelling - RENTALS) * s.loan_nodes, price * size
    same, smallest, net = offers[dwelling], offers[0], _net_income(income, 0.0)
    for node in range(s.loan_nodes):
        owed = (1 + s.mortgage_rate) * node * s.loan_step[age] * size
        equity = (1 - s.upkeep - s.selling_cost) * home - owed
        shortfall, tenure = max(owed - s.recovery * home, 0.0), first + node
        r = m = d = 0
        for i in range(len(liquid)):
            r, rt = _place(grid, cash[node, i] + home, r)
            m, mt = _place(grid, liquid[i] + net + equity, m)
            d, dt = _place(grid, liquid[i] + net, d)
            keep, refinance = kept[node, VALUE, i], _along(same, VALUE, r, rt)
            sell = _along(market, 0, m, mt)
            default = _along(smallest, VALUE, d, dt) - DEFAULT_PENALTY / family
            keeps, sells = keep >= refinance, sell >= default
            stay, leave = max(keep, refinance), max(sell, default)
            value, chance, gap = max(stay, leave), 1.0 * (stay > leave), abs(stay - leave) / noise
            if gap < 16:
                odds = np.exp(-gap)
                value += noise * np.log1p(odds)
                chance = (1.0 if stay > leave else odds) / (1 + odds)
            loan, savings = kept[node, LOAN, i], kept[node, SAVINGS, i]
            loss = 0.0 if sells else (1 - chance) * shortfall
            if keeps and node and chance:
                loss += chance * _between(future, LOSS, first, loan, savings)
            values[VALUE, tenure, i], values[LOSS, tenure, i] = family * value, loss
            if len(record):
                record[CHANCE, tenure, i] = chance
                record[LOAN, tenure, i] = loan if keeps else REFINANCE
                record[SAVINGS, tenure, i] = savings if keeps else _on_grid(r, rt)
                record[EXIT, tenure, i] = _on_grid(m, mt) if sells else -1 - _on_grid(d, dt)
            if len(record) > CONSUMPTION:
                staying = kept[node, _SPENT, i] if keeps else _along(same, _SPENT, r, rt)
                leaving = _along(market, 1, m, mt) if sells else _along(smallest, _SPENT, d, dt)
                record[CONSUMPTION, tenure, i] = chance * staying + (1 - chance) * leaving


@subroutine
def _rent_on(
    s: Setting, age: int, income: float, market: Floats, values: Singles, record: Singles
) -> None:
    """A renter takes her savings and her income to the market."""
    k, net = 0, _net_income(income, 0.0)
    for i in range(len(s.liquid)):
        k, t = _place(s.cash, s.liquid[i] + net, k)
        values[VALUE, 0, i], values[LOSS, 0, i] = s.family_size[age] * _along(market, 0, k, t), 0
        if len(record):
            record[CHANCE, 0, i], record[EXIT, 0, i] = 0, _on_grid(k, t)
        if len(record) > CONSUMPTION:
            record[CONSUMPTION, 0, i] = _along(market, 1, k, t)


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
    menu, costs = np.zeros((6, max(nodes, s.loan_nodes))), np.empty(nodes)
    offers, market = np.zeros((DWELLINGS, 4, len(s.cash))), np.empty((2, len(s.cash)))
    cash, kept = np.empty((s.loan_nodes, nodes)), np.zeros((s.loan_nodes, 4, nodes))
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
        _shop(s, age, y, price, markets.rent[state], tables, future, costs, menu, offers)
        _pick_dwelling(offers, noise, odds, market, decisions.at_market[state, age, own])
        _rent_on(s, age, y, market, values, record)
        for d in range(RENTALS, DWELLINGS):
            _keep(s, age, y, price, d, tables[d], future, costs, menu, cash, kept)
            _stay_or_leave(
                s, age, y, noise, price, d, future, cash, kept, offers, market, values, record
            )
