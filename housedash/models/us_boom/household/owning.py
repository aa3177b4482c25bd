"""An owner's options: keep the loan, refinance, sell or default."""

import numpy as np

from housedash.core.kernels import subroutine
from housedash.core.result import Floats
from housedash.models.us_boom.household.interpolation import (
    CashIndex,
    along,
    between,
    locate_cash,
    on_grid,
)
from housedash.models.us_boom.household.layout import (
    CHANCE,
    CONSUMPTION,
    DEFAULT_PENALTY,
    EXIT,
    FAR,
    LOAN,
    LOSS,
    REFINANCE,
    RENTALS,
    SAVINGS,
    SPENT,
    VALUE,
    Setting,
    Singles,
)
from housedash.models.us_boom.household.saving import (
    heloc_floor,
    loans_menu,
    save,
    savings_menu,
    solve_euler,
)
from housedash.models.us_boom.income import net_income

# A logit between two options, by their gap in units of noise: what the worse option adds to the
# value of the better one, and the chance that it is taken. Past the last gap, both count as 0.
_LAST_GAP, _STEPS = 16, 128
_ODDS = np.exp(-np.arange(_LAST_GAP * _STEPS + 1) / _STEPS)
_LOGIT = np.array([np.log1p(_ODDS), _ODDS / (1 + _ODDS)])


@subroutine
def keep_loan(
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
        net, due = net_income(income, rate * debt), s.upkeep * home + (1 + rate) * debt
        for i in range(len(liquid)):
            cash[node, i], kept[node, VALUE, i] = liquid[i] + net - due, -FAR
        i = 0
        while s.full_heloc and liquid[i] < 0:
            cash[node, i] += net_income(income, rate * (debt - liquid[i] / (1 + rate))) - net
            i += 1
    floor, zero = heloc_floor(liquid, home), heloc_floor(liquid, 0.0)
    step, reach = s.loan_step[age + 1] * size, s.loan_nodes if s.continuous_loans else 1
    for loan in range(s.loan_nodes):
        count = savings_menu(menu, future, costs, first, float(loan), floor, 0.0)
        solve_euler(menu, count, table)
        for node in range(loan, min(loan + reach + 1, s.loan_nodes)):  # Those above prepay.
            save(menu, count, table, cash[node], step * loan, kept[node])
        if s.continuous_loans and loan:
            count = loans_menu(menu, future, first, float(loan), zero, step, 0.0)
            solve_euler(menu, count, table)
            save(menu, count, table, cash[loan], 0.0, kept[loan])


@subroutine
def default_on_loan(
    s: Setting, age: int, income: float, index: CashIndex, smallest: Floats, defaulted: Floats
) -> None:
    """By liquid node: the value of default, the place on the cash grid, and consumption.

    A defaulter keeps only her savings and rents the smallest dwelling, whatever she owned and owed.
    """
    net = net_income(income, 0.0)
    for i in range(len(s.liquid)):
        k, t = locate_cash(index, s.liquid[i] + net)
        defaulted[VALUE, i] = along(smallest, VALUE, k, t) - DEFAULT_PENALTY / s.family_size[age]
        defaulted[EXIT, i] = -1 - on_grid(k, t)
        defaulted[CONSUMPTION, i] = along(smallest, SPENT, k, t)


@subroutine
def stay_or_leave(
    s: Setting,
    age: int,
    income: float,
    noise: float,
    price: float,
    dwelling: int,
    future: Singles,
    index: CashIndex,
    cash: Floats,
    kept: Floats,
    same: Floats,
    market: Floats,
    defaulted: Floats,
    values: Singles,
    record: Singles,
) -> None:
    """Set the better of keeping and refinancing against the better of selling and default.

    To refinance is to buy the `same` dwelling again, and to sell is to go to the `market`.
    """
    size, family, liquid = s.sizes[dwelling], s.family_size[age], s.liquid
    first, home = 1 + (dwelling - RENTALS) * s.loan_nodes, price * size
    net, sharpness = net_income(income, 0.0), _STEPS / noise
    is_risky = False
    for node in range(s.loan_nodes):
        owed = (1 + s.mortgage_rate) * node * s.loan_step[age] * size
        equity = (1 - s.upkeep - s.selling_cost) * home - owed
        shortfall, tenure = max(owed - s.recovery * home, 0.0), np.uint64(first + node)
        plans, left, largest = kept[node], cash[node], np.float32(0)
        for i in range(len(liquid)):
            largest = max(largest, future[LOSS, tenure, i])
        if node and largest > 0:  # Lenders may lose on this loan, and so on all larger ones.
            is_risky = True
        for i in range(len(liquid)):
            r, rt = locate_cash(index, left[i] + home)
            m, mt = locate_cash(index, liquid[i] + net + equity)
            keep, refinance = plans[VALUE, i], along(same, VALUE, r, rt)
            sell, default = along(market, 0, m, mt), defaulted[VALUE, i]
            keeps, sells = keep >= refinance, sell >= default
            stay, leave = max(keep, refinance), max(sell, default)
            value, chance = max(stay, leave), 1.0 * (stay > leave)
            gap = abs(stay - leave) * sharpness
            if gap < _LAST_GAP * _STEPS:
                g = np.uint64(np.uint32(gap))
                value += noise * along(_LOGIT, 0, g, gap - g)
                chance = abs(chance - along(_LOGIT, 1, g, gap - g))
            loan, savings = plans[LOAN, i], plans[SAVINGS, i]
            loss = 0.0 if sells else (1 - chance) * shortfall
            if is_risky and keeps and chance:
                loss += chance * between(future, LOSS, first, loan, savings)
            values[VALUE, tenure, i], values[LOSS, tenure, i] = family * value, loss
            if len(record):
                record[CHANCE, tenure, i] = chance
                record[LOAN, tenure, i] = loan if keeps else REFINANCE
                record[SAVINGS, tenure, i] = savings if keeps else on_grid(r, rt)
                record[EXIT, tenure, i] = on_grid(m, mt) if sells else defaulted[EXIT, i]
            if len(record) > CONSUMPTION:
                staying = plans[SPENT, i] if keeps else along(same, SPENT, r, rt)
                leaving = along(market, 1, m, mt) if sells else defaulted[CONSUMPTION, i]
                record[CONSUMPTION, tenure, i] = chance * staying + (1 - chance) * leaving
