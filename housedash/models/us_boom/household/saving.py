"""How much to save or repay: an endogenous grid with an upper envelope.

A *menu* lists plans in order of their cost today, with the discounted value that each one brings.
"""

import numpy as np

from housedash.core.kernels import inlined, subroutine
from housedash.core.result import Floats
from housedash.models.us_boom.household.interpolation import along, between
from housedash.models.us_boom.household.layout import (
    FAR,
    HELOC_LIMIT,
    LOAN,
    LOSS,
    NOUGHT,
    ONE,
    SAVINGS,
    SPENT,
    STARVING_SLOPE,
    VALUE,
    Singles,
)
from housedash.models.us_boom.household.preferences import look_up, utility

WORTH, COST, EULER = 0, 3, 4  # A menu's rows, with LOAN and SAVINGS.
MENU_ROWS = 5


@subroutine
def heloc_floor(liquid: Floats, home: float) -> float:
    """The place on the liquid grid of the largest HELOC on a house of this value."""
    limit, i = -HELOC_LIMIT * home, 0
    while i < len(liquid) - 2 and liquid[i + 1] <= limit:
        i += 1
    return float(i + max((limit - liquid[i]) / (liquid[i + 1] - liquid[i]), 0.0))


@subroutine
def savings_menu(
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
    low, high, skipped = np.uint64(k), np.uint64(k + 1), np.uint64(start)
    for n in range(count):  # A loop that writes one row vectorises.
        i = skipped + np.uint64(n)
        menu[WORTH, n] = (1 - s) * future[VALUE, low, i] + s * future[VALUE, high, i]
    for n in range(count):
        i = skipped + np.uint64(n)
        loss = (1 - s) * future[LOSS, low, i] + s * future[LOSS, high, i]
        menu[COST, n] = costs[i] + charged * loss
    for n in range(count):
        menu[LOAN, n], menu[SAVINGS, n] = loan, start + n
    for row in range(EULER):
        menu[row, 0] += (floor - start) * (menu[row, 1] - menu[row, 0])
    return count


@subroutine
def loans_menu(
    menu: Floats, future: Singles, first: int, top: float, zero: float, step: float, charged: float
) -> int:
    """List all loans from the place `top` down, without savings. Each node brings in `step`."""
    count = int(np.ceil(top)) + 1
    for n in range(count):
        loan = min(top, count - 1.0 - n)
        menu[WORTH, n] = between(future, VALUE, first, loan, zero)
        menu[COST, n] = charged * between(future, LOSS, first, loan, zero) - step * loan
        menu[LOAN, n], menu[SAVINGS, n] = loan, zero
    return count


@inlined
def _line(menu: Floats, i: np.uint64, cost: float) -> float:
    """The worth at some cost on the line through segment i of a menu."""
    return along(menu, WORTH, i, (cost - menu[COST, i]) / (menu[COST, i + ONE] - menu[COST, i]))


@subroutine
def unbeaten(menu: Floats, count: int, extra: float, rival: Floats, rival_count: int) -> int:
    """How many plans of a menu are left without the dearest ones, which a rival menu beats.

    The menu brings `extra` cash. A stretch of it is beaten if the rival is worth at least as much
    at every cost there. Both are linear between nodes, so it is enough to compare at the nodes.
    """
    n, last = np.uint64(rival_count - 2), np.uint64(count - 1)
    above = rival[COST, n + ONE]
    for dropped in range(count):
        i = last - np.uint64(dropped)
        cost = menu[COST, i] - extra
        if not rival[COST, 0] <= cost < above:
            return count - dropped
        while rival[COST, n] > cost:
            if dropped and rival[WORTH, n] < _line(menu, i, rival[COST, n] + extra):
                return count - dropped
            n -= ONE
        if _line(rival, n, cost) < menu[WORTH, i]:
            return count - dropped
        above = cost
    return 0


@subroutine
def solve_euler(menu: Floats, count: int, table: Floats) -> None:
    """The one consumption at which it pays to stop inside each segment of a menu.

    It is FAR where a segment brings nothing, and -FAR where it is worth starving for.
    """
    for i in range(count - 1):  # Apart, this loop vectorises.
        cost, gain = menu[COST, i + 1] - menu[COST, i], menu[WORTH, i + 1] - menu[WORTH, i]
        root = np.sqrt(np.sqrt(np.float32(max(cost, 0.0)) / np.float32(max(gain, 1e-12))))
        menu[EULER, i] = -FAR if gain >= STARVING_SLOPE * cost else root if gain > 0 else FAR
    for i in range(count - 1):
        if abs(menu[EULER, i]) != FAR:
            menu[EULER, i] = look_up(table, 1, menu[EULER, i])
    menu[EULER, count - 1] = FAR


@subroutine
def save(menu: Floats, count: int, table: Floats, cash: Floats, extra: float, best: Floats) -> None:
    """Maximise u(cash + extra - cost) + worth along a menu, and keep whatever beats `best`.

    Each node and each segment is a local optimum over one span of cash. The spans overlap where
    worth is not concave, so keeping the best of them gives the exact upper envelope.
    """
    k, nodes = NOUGHT, np.uint64(len(cash))
    for i in range(count):
        cost, worth, c = menu[COST, i] - extra, menu[WORTH, i], menu[EULER, i]
        while k > NOUGHT and cash[k - ONE] >= cost + c:
            k -= ONE
        while k < nodes and cash[k] < cost + c:
            value = utility(table, cash[k] - cost) + worth
            if value > best[VALUE, k]:
                best[VALUE, k], best[SPENT, k] = value, cash[k] - cost
                best[LOAN, k], best[SAVINGS, k] = menu[LOAN, i], menu[SAVINGS, i]
            k += ONE
        if k == nodes or abs(c) == FAR:
            continue
        end = menu[COST, i + 1] - extra + c
        if cash[k] >= end:
            continue
        per_cash, rise = 1 / (menu[COST, i + 1] - menu[COST, i]), menu[WORTH, i + 1] - worth
        at_start = utility(table, c) + worth
        while k < nodes and cash[k] < end:
            t = (cash[k] - cost - c) * per_cash
            value = at_start + t * rise
            if value > best[VALUE, k]:
                best[VALUE, k], best[SPENT, k] = value, c
                best[LOAN, k] = menu[LOAN, i] + t * (menu[LOAN, i + 1] - menu[LOAN, i])
                best[SAVINGS, k] = menu[SAVINGS, i] + t * (menu[SAVINGS, i + 1] - menu[SAVINGS, i])
            k += ONE
