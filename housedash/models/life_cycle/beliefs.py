"""What the future is worth to a household that expects prices to grow for some years."""

import math
from functools import lru_cache

import numpy as np

from housedash.core.kernels import kernel, on_all_cores
from housedash.core.result import Floats
from housedash.models.life_cycle.economy import DEPRECIATION, Economy
from housedash.models.life_cycle.household import Outlook, settled_outlook, year_earlier

_SPACING = 0.1  # Between the log prices at which a life is solved.
_LOWEST_RENT_RATIO = 0.01


@lru_cache(maxsize=4)
def expected_outlook(economy: Economy, anchor: float, growth: float, years: int) -> Outlook:
    """Next year's price is anchor (1 + growth). It grows for `years` in all, and is then flat."""
    if growth == 0:
        return _flat(economy, anchor)
    outlook = _flat(economy, anchor * (1 + growth) ** years)
    capital_gain = (1 - DEPRECIATION) * growth / (1 + economy.interest_rate)
    rent_ratio = max(economy.rent_ratio - capital_gain, _LOWEST_RENT_RATIO)
    for year in range(years - 1, 0, -1):
        price = anchor * (1 + growth) ** year
        outlook = year_earlier(economy, outlook, price, rent_ratio * price)
    return outlook


def _flat(economy: Economy, price: float) -> Outlook:
    """The outlook on a lasting price, by a cubic through the four nearest that were solved."""
    place = math.log(price) / _SPACING
    below, t = math.floor(place), place % 1
    if t == 0:
        return _solved(economy, below)
    steps = np.arange(below - 1, below + 3)
    on_all_cores(lambda some: _solve_all(economy, some.tolist()), steps)
    far_low, low, high, far_high = (_solved(economy, i).values for i in steps.tolist())
    return Outlook(economy.value_nodes(price), _cubic(far_low, low, high, far_high, t))


@kernel
def _cubic(far_low: Floats, low: Floats, high: Floats, far_high: Floats, t: float) -> Floats:
    """Kept between `low` and `high`: an overshoot gives false equilibria at caps above 100%."""
    values = np.empty_like(low)
    for i in range(low.size):
        a, b, c, d = far_low.flat[i], low.flat[i], high.flat[i], far_high.flat[i]
        bend = (2 - t) * (a - 2 * b + c) + (1 + t) * (b - 2 * c + d)
        values.flat[i] = min(max(b + t * (c - b - (1 - t) / 6 * bend), min(b, c)), max(b, c))
    return values


def _solve_all(economy: Economy, steps: list[int]) -> None:
    for step in steps:
        _solved(economy, step)


@lru_cache(maxsize=40)  # Each takes 1.3 MB.
def _solved(economy: Economy, step: int) -> Outlook:
    price = math.exp(_SPACING * step)
    return settled_outlook(economy, price, economy.rent_ratio * price)
