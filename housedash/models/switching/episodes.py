"""Dating booms and busts in price paths (our definition).

A bust is a fall of 15% or more from a peak; it ends at the trough before a rebound of 10%. A boom
runs from such a trough to the peak before the next bust.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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
    paths = np.array(prices.T, order="C")
    turns, is_peak = _turns(paths)
    ended = np.append(np.diff(turns // len(prices)) == 0, False)[: len(turns)]

    def starting_at(kind: NDArray[np.bool_]) -> Episodes:
        first = np.flatnonzero(kind & ended)
        start, end = turns[first], turns[first + 1]
        return Episodes(int(kind.sum()), end - start + 0.0, paths.flat[end] / paths.flat[start] - 1)

    return starting_at(~is_peak), starting_at(is_peak)


def turning_points(price: Floats) -> NDArray[np.intp]:
    """The positions of one path's peaks and troughs, which alternate from a peak."""
    return _turns(np.array(price[None, :]))[0]


@kernel
def _turns(paths: Floats) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """Each confirmed turning point's position in the flattened paths, and whether it is a peak."""
    turns, is_peak = np.empty(paths.size, np.intp), np.empty(paths.size, np.bool_)
    count = 0
    for row, price in enumerate(paths):
        rising, extreme = True, 0
        for t in range(1, len(price)):
            if price[t] > price[extreme] if rising else price[t] < price[extreme]:
                extreme = t
            elif (
                price[t] <= (1 - FALL) * price[extreme]
                if rising
                else price[t] > (1 + REBOUND) * price[extreme]
            ):
                turns[count], is_peak[count] = row * len(price) + extreme, rising
                rising, extreme, count = not rising, t, count + 1
    return turns[:count], is_peak[:count]
