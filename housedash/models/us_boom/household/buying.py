"""The housing market: which dwelling to rent or buy, and with which loan."""

import numpy as np

from housedash.core.kernels import subroutine
from housedash.core.result import Floats
from housedash.models.us_boom.household.interpolation import CashIndex, along, locate_cash, on_grid
from housedash.models.us_boom.household.layout import (
    CHANCE,
    CONSUMPTION,
    DWELLINGS,
    EXIT,
    FAR,
    LOAN,
    LOSS,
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
    unbeaten,
)
from housedash.models.us_boom.income import net_income


@subroutine
def shop(
    s: Setting,
    age: int,
    income: float,
    price: float,
    rent: float,
    tables: Floats,
    future: Singles,
    costs: Floats,
    menu: Floats,
    outright: Floats,
    offers: Floats,
) -> None:
    """The best plan in each dwelling, for each amount of cash brought to the market.

    `menu` and `outright` are room for the plans with a loan and for those without one.
    """
    zero, cash = heloc_floor(s.liquid, 0.0), s.cash
    for dwelling in range(DWELLINGS):
        size, table, best = s.sizes[dwelling], tables[dwelling], offers[dwelling]
        first, home = max(1 + (dwelling - RENTALS) * s.loan_nodes, 0), price * size
        for k in range(len(cash)):
            best[VALUE, k] = -FAR
        if dwelling < RENTALS:
            count = savings_menu(menu, future, costs, first, 0.0, zero, 0.0)
            solve_euler(menu, count, table)
            save(menu, count, table, cash, -rent * size, best)
            continue
        step = s.loan_step[age + 1] * size
        limit = min(s.loan_to_value * home, s.payment_to_income * income * s.annuity[age + 1])
        top, proceeds = min(limit / step, s.loan_nodes - 1.0), (1 - s.loan_points) * step
        floor = heloc_floor(s.liquid, home) if s.full_heloc else zero
        plans = savings_menu(outright, future, costs, first, 0.0, floor, 0.0)
        solve_euler(outright, plans, table)
        save(outright, plans, table, cash, -home, best)
        for node in range(1, int(np.ceil(top)) + 1):
            loan = min(float(node), top)
            count, lent = (
                savings_menu(menu, future, costs, first, loan, floor, 1.0),
                proceeds * loan - s.loan_fee,
            )
            useful = unbeaten(menu, count, lent, outright, plans)  # The rich do not borrow to save.
            solve_euler(menu, min(useful + 1, count), table)
            save(menu, useful, table, cash, lent - home, best)
        if s.continuous_loans:
            count = loans_menu(menu, future, first, top, zero, proceeds, 1.0)
            solve_euler(menu, count, table)
            save(menu, count, table, cash, -s.loan_fee - home, best)


@subroutine
def pick_dwelling(
    offers: Floats, noise: float, odds: Floats, market: Floats, record: Singles
) -> None:
    """Choose among the dwellings by logit. `market` gets the value and the mean consumption."""
    for k in range(offers.shape[2]):
        top, total, spent = -FAR, 0.0, 0.0
        for d in range(DWELLINGS):
            top = max(top, offers[d, VALUE, k])
        for d in range(DWELLINGS):
            gap = (offers[d, VALUE, k] - top) / noise
            odds[d] = np.exp(gap) if gap > -16 else 0.0
            total += odds[d]
            spent += odds[d] * offers[d, SPENT, k]
        market[0, k], market[1, k] = top + noise * np.log(total), spent / total
        for d in range(len(record)):
            record[d, CHANCE, k] = odds[d] / total
            record[d, LOAN, k], record[d, SAVINGS, k] = offers[d, LOAN, k], offers[d, SAVINGS, k]


@subroutine
def rent_on(
    s: Setting,
    age: int,
    income: float,
    index: CashIndex,
    market: Floats,
    values: Singles,
    record: Singles,
) -> None:
    """A renter takes her savings and her income to the market."""
    net = net_income(income, 0.0)
    for i in range(len(s.liquid)):
        k, t = locate_cash(index, s.liquid[i] + net)
        values[VALUE, 0, i], values[LOSS, 0, i] = s.family_size[age] * along(market, 0, k, t), 0
        if len(record):
            record[CHANCE, 0, i], record[EXIT, 0, i] = 0, on_grid(k, t)
        if len(record) > CONSUMPTION:
            record[CONSUMPTION, 0, i] = along(market, 1, k, t)
