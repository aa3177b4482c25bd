"""What the future is worth to a household that expects prices to grow for some years."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from housedash.core.kernels import kernel, on_all_cores
from housedash.core.result import Floats
from housedash.models.life_cycle.economy import DEPRECIATION, Economy
from housedash.models.life_cycle.household import Outlook, settled_outlook, year_earlier

_SPACING = 0.1  # Between the log prices at which a life is solved.
_LOWEST_RENT_RATIO = 0.01


@dataclass(frozen=True, eq=False)
class Announced:
    """One year's rules, and those that are announced to follow. A plain `Economy` lasts for ever.

    An economy's interest rate is paid on what was borrowed the year before. So it is the next
    economy's rate that sets the cost of housing, and with it the rent that is expected.
    """

    economy: Economy
    later: "Rules"
    solutions: dict[int, Outlook] = field(default_factory=dict)  # By step of the log price.


Rules = Economy | Announced


def announced(economies: Sequence[Economy]) -> Rules:
    """One economy a year, the last of which stays."""
    rules: Rules = economies[-1]
    for economy in reversed(economies[:-1]):
        if economy != rules:
            rules = Announced(economy, rules)
    return rules


def first_year(rules: Rules) -> tuple[Economy, Rules]:
    """The economy of the first year, and the rules from then on."""
    return (rules.economy, rules.later) if isinstance(rules, Announced) else (rules, rules)


@lru_cache(maxsize=4)
def expected_outlook(economy: Rules, anchor: float, growth: float, years: int) -> Outlook:
    """Next year's price is anchor (1 + growth). It grows for `years` in all, and is then flat.

    `economy` holds the rules from next year on.
    """
    growing = []
    for year in range(1, years if growth else 1):
        current, economy = first_year(economy)
        growing.append((current, first_year(economy)[0], anchor * (1 + growth) ** year))
    outlook = _flat(economy, anchor * (1 + growth) ** years)
    for current, following, price in reversed(growing):
        capital_gain = (1 - DEPRECIATION) * growth / (1 + following.interest_rate)
        rent_ratio = max(following.rent_ratio - capital_gain, _LOWEST_RENT_RATIO)
        outlook = year_earlier(current, outlook, price, rent_ratio * price)
    return outlook


def rent_revision(economy: Economy, price: float, premium: float) -> Floats:
    """The factors by which an outlook's values change if rents stay `premium` times the usual.

    They are exact at this price and in this economy, and change little nearby. So one solution
    serves every price that is tried in a year, and any announced rules.
    """
    revised = settled_outlook(economy, price, premium * economy.rent_ratio * price)
    return revised.values / _flat(economy, price).values


def _flat(rules: Rules, price: float) -> Outlook:
    """The outlook on a lasting price, by a cubic through the four nearest that were solved."""
    place = math.log(price) / _SPACING
    below, t = math.floor(place), place % 1
    if t == 0:
        return _under(rules, below)
    steps = np.arange(below - 1, below + 3)
    on_all_cores(lambda some: _solve_all(rules, some.tolist()), steps)
    far_low, low, high, far_high = (_under(rules, i).values for i in steps.tolist())
    nodes = first_year(rules)[0].value_nodes(price)
    return Outlook(nodes, _cubic(far_low, low, high, far_high, t))


@kernel
def _cubic(far_low: Floats, low: Floats, high: Floats, far_high: Floats, t: float) -> Floats:
    """Kept between `low` and `high`: an overshoot gives false equilibria at caps above 100%."""
    values = np.empty_like(low)
    for i in range(low.size):
        a, b, c, d = far_low.flat[i], low.flat[i], high.flat[i], far_high.flat[i]
        bend = (2 - t) * (a - 2 * b + c) + (1 + t) * (b - 2 * c + d)
        values.flat[i] = min(max(b + t * (c - b - (1 - t) / 6 * bend), min(b, c)), max(b, c))
    return values


def _solve_all(rules: Rules, steps: list[int]) -> None:
    for step in steps:
        _under(rules, step)


def _under(rules: Rules, step: int) -> Outlook:
    """Work back from the rules that last. Each year's solution serves all the years before it."""
    if isinstance(rules, Economy):
        return _solved(rules, step)
    if step not in rules.solutions:
        later, price = _under(rules.later, step), math.exp(_SPACING * step)
        rent = first_year(rules.later)[0].rent_ratio * price
        rules.solutions[step] = year_earlier(rules.economy, later, price, rent)
    return rules.solutions[step]


@lru_cache(maxsize=40)  # Each takes 1.3 MB.
def _solved(economy: Economy, step: int) -> Outlook:
    price = math.exp(_SPACING * step)
    return settled_outlook(economy, price, economy.rent_ratio * price)
