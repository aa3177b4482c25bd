"""Where a run without noise is heading, when it is too close to a threshold to have arrived.

The range that a slowly fading gap covers in the last part of a run looks like a cycle, and is none.
"""

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats
from housedash.models.switching.dynamics import State, has_run_away, successive_extremes
from housedash.models.switching.market import Market
from housedash.models.switching.steady_states import bubble_steady_states, stability_margin

NUDGE = 0.01  # The gap at which a calm market starts.
_ARRIVED = 1e-5  # A range narrower than this is a point.
_LONGER = 10  # A swing that is still shrinking is followed for this many times as long.


def settled_ranges(markets: Market, start: State, steps: int) -> tuple[Floats, Floats]:
    """The lowest and highest long-run deviation of a row of markets, from one start or one each.

    A gap that is fading is put at the stable steady state that it is heading for, whether it creeps
    or swings. One that is still creeping outwards is put where the run ends, since the tipping
    points are defined on that.
    """
    earlier, (lowest, highest) = successive_extremes(markets, start, steps, steps // 5, spans=2)
    is_stable = stability_margin(markets) > 0
    faded = is_stable & (np.maximum(highest, -lowest) < NUDGE)
    lowest[faded] = highest[faded] = 0

    width, falls = highest - lowest, highest <= earlier[0]
    moves = (width > _ARRIVED) & ~(has_run_away(lowest) | has_run_away(highest))
    creeps = moves & (falls | (lowest >= earlier[1]))
    shrinks = moves & ~creeps & (width < 0.998 * (earlier[1] - earlier[0]))
    if not (creeps | shrinks).any():
        return lowest, highest
    rows, rests = _stable_rests(markets, np.flatnonzero(creeps | shrinks), is_stable)

    # A fading gap stops at the first stable steady state on its way.
    ends = np.where(creeps, np.where(falls, lowest, highest), np.nan)
    ahead = np.where(falls[rows], ends[rows] - rests, rests - ends[rows])
    ahead[falls[rows] != (ends[rows] > 0)] = -1
    for index in np.argsort(-ahead)[: np.count_nonzero(ahead >= 0)]:
        ends[rows[index]] = rests[index]

    # A shrinking swing may still end in a cycle, so it is followed for longer.
    around = shrinks[rows] & (lowest[rows] <= rests) & (rests <= highest[rows])
    if around.any():
        rows, rests, long = rows[around], rests[around], _LONGER * steps
        slow = markets.take(rows), start.take(rows)
        before, (low, high) = successive_extremes(*slow, long, long // 5, spans=2)
        dies = (high - low < _ARRIVED) | (high - low < 0.99 * (before[1] - before[0]))
        dies &= (low - _ARRIVED <= rests) & (rests <= high + _ARRIVED)
        ends[rows[dies]] = rests[dies]
    return np.where(np.isnan(ends), lowest, ends), np.where(np.isnan(ends), highest, ends)


def _stable_rests(
    markets: Market, wanted: NDArray[np.intp], is_stable: NDArray[np.bool_]
) -> tuple[NDArray[np.intp], Floats]:
    """The stable steady states of the wanted markets: each one's market, and its deviation."""
    bubbles, calm = bubble_steady_states(markets.take(wanted)), wanted[is_stable[wanted]]
    return (
        np.append(wanted[bubbles.market[bubbles.stable]], calm),
        np.append(bubbles.deviation[bubbles.stable], np.zeros(len(calm))),
    )
