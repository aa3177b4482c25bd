"""Linear interpolation on the grids of savings, loans and cash."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import inlined
from housedash.core.result import Floats
from housedash.models.us_boom.household.layout import FAR, ONE, Singles


class CashIndex(NamedTuple):
    """Finds the segment of the cash grid that holds an amount, without a search.

    The grid's range is cut into equal buckets, so narrow that none holds two nodes.

    Attributes:
        segments: The segment in which each bucket starts.
        density: The number of buckets per unit of cash.
        ends: Where each segment ends. The last one has no end, so that it extrapolates.
        slopes: One over each segment's width.
    """

    grid: Floats
    segments: NDArray[np.uint16]
    density: float
    ends: Floats
    slopes: Floats


@inlined
def index_cash(grid: Floats) -> CashIndex:
    """Build the index of a cash grid."""
    slopes, ends, density = np.empty(len(grid) - 1), np.empty(len(grid) - 1), 0.0
    for k in range(len(slopes)):
        slopes[k], ends[k] = 1 / (grid[k + 1] - grid[k]), grid[k + 1]
        density = max(density, slopes[k])
    ends[-1], k = FAR, 0
    segments = np.empty(int((grid[-1] - grid[0]) * density) + 1, np.uint16)
    for bucket in range(len(segments)):
        k += ends[k] <= grid[0] + bucket / density
        segments[bucket] = k
    return CashIndex(grid, segments, density, ends, slopes)


@inlined
def locate_cash(index: CashIndex, cash: float) -> tuple[np.uint64, float]:
    """The segment of the cash grid that holds an amount, and how far along it the amount lies."""
    bucket = min(max((cash - index.grid[0]) * index.density, 0.0), len(index.segments) - 1.0)
    k = np.uint64(index.segments[np.uint32(bucket)])
    k += np.uint64(index.ends[k] <= cash)
    return k, (cash - index.grid[k]) * index.slopes[k]


@inlined
def along(rows: Floats, row: int, k: np.uint64, t: float) -> float:
    """A row's value at the fraction t of the way from node k to the next."""
    return float(rows[row, k] + t * (rows[row, k + ONE] - rows[row, k]))


@inlined
def on_grid(k: np.uint64, t: float) -> float:
    """A segment and a fraction as one place, held within the grid."""
    return float(k + min(max(t, 0.0), 0.9999))


@inlined
def between(future: Singles, row: int, first: int, loan: float, savings: float) -> float:
    """Next period's value or loss between nodes, for the house whose tenures start at `first`."""
    k = np.uint64(min(first + int(loan), future.shape[1] - 2))
    i = np.uint64(min(int(savings), future.shape[2] - 2))
    s, t = first + loan - k, savings - i
    low = (1 - t) * future[row, k, i] + t * future[row, k, i + ONE]
    high = (1 - t) * future[row, k + ONE, i] + t * future[row, k + ONE, i + ONE]
    return float((1 - s) * low + s * high)
