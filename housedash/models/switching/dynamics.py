"""The law of motion: the paper's equations (12) and (13), with supply and position limits.

Markets are stepped in blocks, time in the outer loop and markets in a branch-free inner loop.
"""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import BLOCK_WIDTH, block_of, exp, inlined, kernel, on_all_cores
from housedash.core.result import Floats
from housedash.models.switching.market import Market

FLOOR, CEILING = -1.0, 3.0  # A deviation that reaches either has run away, and stays there.


class State(NamedTuple):
    """The last three deviations X = P/P* - 1, newest first, and what else a market remembers."""

    deviation: Any
    first_lag: Any
    second_lag: Any
    reverter_share: Any = 0.5
    excess_stock: Any = 0.0

    @classmethod
    def flat(cls, deviation: Any) -> "State":
        """A price that has stood still for three quarters, with beliefs evenly split."""
        return cls(deviation, deviation, deviation)

    @classmethod
    def moving(cls, deviation: Any, change: Any) -> "State":
        """A gap that has grown by `change` in each of two quarters, with beliefs evenly split."""
        return cls(deviation, deviation - change, deviation - 2 * change)

    def take(self, index: Any) -> "State":
        """Select from a row of states, as indexing selects from an array."""
        return State(*(np.asarray(v)[index] if np.ndim(v) else v for v in self))


class Paths(NamedTuple):
    """Arrays of shape (quarters, paths), and the state in which the paths end."""

    deviation: Floats
    reverter_share: Floats
    sentiment: Floats
    end: State


def simulate(market: Market, start: State, shocks: Floats, beliefs_of: int = 0) -> Paths:
    """Step a market, or one market a path, through `shocks` of shape (quarters, paths).

    The belief share and sentiment are recorded for the first `beliefs_of` paths only.
    """
    quarters, paths = shocks.shape
    blocks = pack(market, start, (paths,))
    deviation = np.array(shocks, dtype=np.float64, order="C")
    reverter_share, sentiment = np.empty((2, quarters, min(beliefs_of, paths)))
    _record(blocks, deviation, reverter_share, sentiment)
    end = State(*(unpack(blocks, row, (paths,)) for row in _STATE))
    return Paths(deviation, reverter_share, sentiment, end)


def extremes(market: Market, start: State, steps: int, kept: int) -> tuple[Floats, Floats]:
    """The lowest and highest deviation in the last `kept` of `steps` quarters without noise.

    Markets and starts broadcast against each other, and the results have their joint shape.
    """
    return successive_extremes(market, start, steps, kept, spans=1)[0]


def successive_extremes(
    market: Market, start: State, steps: int, kept: int, spans: int
) -> list[tuple[Floats, Floats]]:
    """`extremes` in each of the last few spans of `kept` quarters, the earliest first."""
    shape = np.broadcast_shapes(market.shape, *map(np.shape, start))
    blocks, found = pack(market, start, shape), []
    for quarters in (steps - (spans - 1) * kept, *[kept] * (spans - 1)):
        blocks["lowest"], blocks["highest"] = CEILING, FLOOR
        sweep = partial(_sweep, steps=quarters, kept=kept)
        if len(blocks) * quarters > _WORTH_THREADS:
            on_all_cores(sweep, blocks)
        else:
            sweep(blocks)
        lowest, highest = (unpack(blocks, row, shape).copy() for row in ("lowest", "highest"))
        found.append((lowest, highest))
    return found


def deviations_at(market: Market, start: State, quarters: NDArray[np.intp]) -> Floats:
    """The deviation in each of some increasing `quarters` without shocks, along a new last axis."""
    shape = np.broadcast_shapes(market.shape, *map(np.shape, start))
    blocks, found = pack(market, start, shape), np.empty((*shape, len(quarters)))
    for index, steps in enumerate(np.diff(quarters, prepend=0).tolist()):
        _sweep(blocks, steps, 0)
        found[..., index] = unpack(blocks, "x1", shape)
    return found


def outcomes(market: Market, start: State, shocks: Floats) -> Floats:
    """The last deviation of each of a row of markets on each path, of shape (markets, paths)."""
    blocks = pack(market, start, market.shape)
    last = np.empty((len(blocks), BLOCK_WIDTH, shocks.shape[1]), np.float32)
    _finish(blocks, np.array(start, float), np.array(shocks.T, order="C"), last)
    return last.reshape(-1, shocks.shape[1])[: market.shape[0]]  # type: ignore[return-value]


def has_run_away(deviation: Any) -> Any:
    """Whether a deviation is pinned at one of the bounds."""
    return (deviation <= FLOOR) | (deviation >= CEILING)


_WORTH_THREADS = 100_000  # Block-steps; about 10 ms of work.
_STATE = ("x1", "x2", "x3", "n1", "h")
_COEFFICIENTS = ("r", "alpha", "response", "phi1", "dphi", "delta", "limits", "ltv", "per_funds")
_SUPPLY = ("surviving", "building", "overhang", "per_discount")
_ROWS = (*_STATE, *_COEFFICIENTS, *_SUPPLY, "belief", "lowest", "highest")
_BLOCK = block_of(_ROWS)


def pack(market: Market, start: State, shape: tuple[int, ...]) -> NDArray[Any]:
    """Lay markets out in blocks, with every division done once. Spare places hold zeros."""
    building = market.depreciation * market.supply_elasticity
    rows = dict(
        zip(_STATE, start, strict=True),
        r=market.gross_discount,
        alpha=market.risk_premium,
        response=market.intensity_of_choice * market.belief_gap,
        phi1=market.reversion_belief,
        dphi=market.belief_gap,
        delta=market.belief_inertia,
        limits=market.position_limits,
        ltv=market.loan_to_value,
        per_funds=1 / market.max_own_funds,
        surviving=1 - market.depreciation,
        building=building,
        overhang=market.overhang_premium * (1 - market.depreciation),
        per_discount=1 / (market.discount + market.overhang_premium * building),
        lowest=CEILING,
        highest=FLOOR,
    )
    size = math.prod(shape)
    blocks = np.zeros(math.ceil(size / BLOCK_WIDTH), _BLOCK)
    padded = np.zeros((len(blocks), BLOCK_WIDTH))
    used = padded.reshape(-1)[:size].reshape(shape)
    for row, values in rows.items():
        used[...] = values
        blocks[row] = padded
    return blocks


def unpack(blocks: NDArray[Any], row: str, shape: tuple[int, ...]) -> Floats:
    """One row of the blocks, in the shape that was given to `pack`."""
    return blocks[row].reshape(-1)[: math.prod(shape)].reshape(shape)


@inlined
def step(b: Any, i: int, shock: float) -> None:
    """Advance market `i` of block `b` by a quarter."""
    x1, x2, h = b.x1[i], b.x2[i], b.h[i]

    # (12): households move towards the forecast that earned more.
    z = b.response[i] * (x1 + b.alpha[i] - b.r[i] * x2) * b.x3[i]
    n1 = b.delta[i] * b.n1[i] + (1 - b.delta[i]) / (1 + exp(z))

    # Trend-followers who cannot act: short of own funds in a boom, unable to sell in a slump.
    short_of_funds = (1 + x1 - b.ltv[i]) * b.per_funds[i]
    sidelined = b.limits[i] * min(max(short_of_funds if x1 > 0 else -x1, 0.0), 1.0)
    belief = b.phi1[i] + b.dphi[i] * (1 - n1) * (1 - sidelined)

    # (13): the market clears, jointly with this quarter's building.
    x = (belief * x1 - b.overhang[i] * h) * b.per_discount[i] + shock
    x = min(max(x, FLOOR), CEILING) if (x1 > FLOOR) & (x1 < CEILING) else x1

    b.x1[i], b.x2[i], b.x3[i], b.n1[i] = x, x1, x2, n1
    b.h[i] = b.surviving[i] * h + b.building[i] * x
    b.belief[i] = belief


@kernel
def _sweep(blocks: NDArray[Any], steps: int, kept: int) -> None:
    for b in blocks:
        for _ in range(steps - kept):
            for i in range(BLOCK_WIDTH):
                step(b, i, 0.0)
        for _ in range(kept):
            for i in range(BLOCK_WIDTH):
                step(b, i, 0.0)
                b.lowest[i] = min(b.lowest[i], b.x1[i])
                b.highest[i] = max(b.highest[i], b.x1[i])


@kernel
def _finish(blocks: NDArray[Any], start: Floats, shocks: Floats, last: NDArray[Any]) -> None:
    for k, b in enumerate(blocks):
        for path in range(len(shocks)):
            for i in range(BLOCK_WIDTH):
                b.x1[i], b.x2[i], b.x3[i] = start[0], start[1], start[2]
                b.n1[i], b.h[i] = start[3], start[4]
            for shock in shocks[path]:
                for i in range(BLOCK_WIDTH):
                    step(b, i, shock)
            for i in range(BLOCK_WIDTH):
                last[k, i, path] = b.x1[i]


@kernel
def _record(blocks: NDArray[Any], paths: Floats, share: Floats, sentiment: Floats) -> None:
    """Replace each shock in `paths` by the deviation that it leads to."""
    for t in range(len(paths)):
        for k, b in enumerate(blocks):
            here = slice(k * BLOCK_WIDTH, (k + 1) * BLOCK_WIDTH)
            x, n1, mood = paths[t, here], share[t, here], sentiment[t, here]
            for i in range(len(x)):
                step(b, i, x[i])
                x[i] = b.x1[i]
            for i in range(len(n1)):
                n1[i], mood[i] = b.n1[i], b.belief[i] / (b.r[i] + b.alpha[i])
