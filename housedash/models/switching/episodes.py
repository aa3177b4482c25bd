"""Dating booms and busts in price paths (our definition).

A bust is a fall of 15% or more from a peak; it ends at the trough before a rebound of 10%. A boom
runs from such a trough to the peak before the next bust.
"""

from typing import NamedTuple

import numpy as np

from housedash.core.kernels import kernel
from housedash.core.result import Floats

FALL, REBOUND = 0.15, 0.10


class Episodes(NamedTuple):
    """Booms or busts. Lengths and sizes are of those that ended within their path."""

    begun: int
    quarters: Floats
    size: Floats  # The change in price from start to end, as a fraction.


def booms_and_busts(prices: Floats) -> tuple[Episodes, Episodes]:
    """Date the episodes of all paths in `prices`, which has shape (quarters, paths)."""
    quarters, size = np.empty((2, prices.size))
    ended, booms, busts = _date(np.array(prices.T, order="C"), quarters, size)
    quarters, size = quarters[:ended], size[:ended]
    rose = size > 0
    return Episodes(booms, quarters[rose], size[rose]), Episodes(
        busts, quarters[~rose], size[~rose]
    )


@kernel
def _date(paths: Floats, quarters: Floats, size: Floats) -> tuple[int, int, int]:
    ended = booms = busts = 0
    for price in paths:
        rising, turn, extreme = True, -1, 0  # No turning point is known at first.
        for t in range(1, len(price)):
            if price[t] > price[extreme] if rising else price[t] < price[extreme]:
                extreme = t
            elif (
                price[t] <= (1 - FALL) * price[extreme]
                if rising
                else price[t] > (1 + REBOUND) * price[extreme]
            ):
                if turn >= 0:
                    quarters[ended] = extreme - turn
                    size[ended] = price[extreme] / price[turn] - 1
                    ended += 1
                busts += rising
                booms += not rising
                rising, turn, extreme = not rising, extreme, t
    return ended, booms, busts
