"""The largest Lyapunov exponent: the average rate at which two nearby paths move apart.

A small perturbation is carried along the path by the derivative of the law of motion, and the
exponent is the average logarithm of its growth per quarter (Benettin and others, 1980). It is
negative at a stable steady state, zero on a cycle that never repeats exactly, and positive in
chaos.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import BLOCK_WIDTH, block_of, exp, inlined, kernel
from housedash.core.result import Floats
from housedash.models.switching.dynamics import State, has_run_away, pack, step, unpack
from housedash.models.switching.market import Market

ZERO = 2e-4  # Per quarter. An exponent closer to zero than this cannot be told from zero.
LONGER = (4, 16)  # A positive exponent is measured again on runs this many times as long.

_ROUND = 10  # Quarters between two rescalings of the perturbation.
_PERTURBATION = block_of(("x1", "x2", "x3", "n1", "h", "exponent"))
_TINY = 1e-100


class Exponents(NamedTuple):
    """One entry for each market. An exponent is per quarter, and NaN where prices run away."""

    first: Floats  # On a run of the requested length.
    longest: Floats  # On the longest run made, which is the same run unless `first` is positive.
    is_chaotic: NDArray[np.bool_]


def largest_exponent(market: Market, start: State, steps: int) -> Floats:
    """The exponent over the last half of `steps` quarters without shocks; NaN if prices run away.

    Markets and starts broadcast against each other.
    """
    shape = np.broadcast_shapes(market.shape, *map(np.shape, start))
    blocks = pack(market, start, shape)
    perturbations = np.zeros(len(blocks), _PERTURBATION)
    # The stock is not perturbed directly: without supply it is no part of the model.
    perturbations["x1"], perturbations["x2"], perturbations["n1"] = 1.0, 0.5, 0.25

    # Weights that fade in and out keep the result from depending on where in a cycle the run ends.
    rounds = steps // (2 * _ROUND)
    weights = np.sin(np.linspace(0, np.pi, rounds)) ** 2
    weights = np.append(np.zeros(rounds), weights / (_ROUND * weights.sum()))
    _measure(blocks, perturbations, weights)
    is_lost = has_run_away(unpack(blocks, "x1", shape))
    return np.where(is_lost, np.nan, unpack(perturbations, "exponent", shape))


def checked_exponents(markets: Market, start: State, steps: int) -> Exponents:
    """The exponents of a row of markets, and whether each is chaotic.

    A run that has not settled can show a positive exponent, which then fades as the run gets
    longer. Chaos needs an exponent above `ZERO` on all three runs that does not halve from one
    run to the next.
    """
    first = largest_exponent(markets, start, steps)
    longest, is_chaotic = first.copy(), first > ZERO
    for multiple in LONGER:
        if len(rows := np.flatnonzero(longest > ZERO)):
            again = largest_exponent(markets.take(rows), start, multiple * steps)
            is_chaotic[rows] &= again > np.maximum(ZERO, longest[rows] / 2)
            longest[rows] = again
    return Exponents(first, longest, is_chaotic)


@inlined
def _perturb(b: Any, d: Any, i: int) -> None:
    """Advance perturbation `i` of `d` by a quarter: the derivative of `dynamics.step`."""
    x1, x3, dx1, dx2 = b.x1[i], b.x3[i], d.x1[i], d.x2[i]

    excess_return = x1 + b.alpha[i] - b.r[i] * b.x2[i]
    choosing = 1 / (1 + exp(b.response[i] * excess_return * x3))
    n1 = b.delta[i] * b.n1[i] + (1 - b.delta[i]) * choosing
    dz = b.response[i] * ((dx1 - b.r[i] * dx2) * x3 + excess_return * d.x3[i])
    dn1 = b.delta[i] * d.n1[i] - (1 - b.delta[i]) * choosing * (1 - choosing) * dz

    share = (1 + x1 - b.ltv[i]) * b.per_funds[i] if x1 > 0 else -x1
    slope = (b.per_funds[i] if x1 > 0 else -1.0) if (share > 0) & (share < 1) else 0.0
    active = 1 - b.limits[i] * min(max(share, 0.0), 1.0)
    belief = b.phi1[i] + b.dphi[i] * (1 - n1) * active
    dbelief = -b.dphi[i] * (active * dn1 + (1 - n1) * b.limits[i] * slope * dx1)

    dx = (belief * dx1 + dbelief * x1 - b.overhang[i] * d.h[i]) * b.per_discount[i]
    d.x1[i], d.x2[i], d.x3[i], d.n1[i] = dx, dx1, dx2, dn1
    d.h[i] = b.surviving[i] * d.h[i] + b.building[i] * dx


@inlined
def _rescale(v: Any, i: int, factor: float) -> None:
    v.x1[i] *= factor
    v.x2[i] *= factor
    v.x3[i] *= factor
    v.h[i] *= factor


@kernel
def _measure(blocks: NDArray[Any], perturbations: NDArray[Any], weights: Floats) -> None:
    for k, b in enumerate(blocks):
        d = perturbations[k]
        for weight in weights:
            for _ in range(_ROUND):
                for i in range(BLOCK_WIDTH):
                    _perturb(b, d, i)
                for i in range(BLOCK_WIDTH):
                    step(b, i, 0.0)
            for i in range(BLOCK_WIDTH):
                size = abs(d.x1[i]) + abs(d.x2[i]) + abs(d.x3[i]) + abs(d.n1[i]) + abs(d.h[i])
                size = max(size, _TINY)
                d.exponent[i] += weight * math.log(size)
                _rescale(d, i, 1 / size)
                d.n1[i] /= size
                # Near the fundamental the path's scale does not matter, but its sign does, because
                # of the LTV cap. Scaling it up keeps it from rounding to zero.
                if abs(b.x1[i]) + abs(b.x2[i]) + abs(b.h[i]) < _TINY:
                    _rescale(b, i, 1e50)
