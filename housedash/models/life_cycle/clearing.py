"""Finding the price and the rent at which both markets clear."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
import scipy  # Its parts load on first use, which keeps the start quick.
from numpy.typing import ArrayLike

from housedash.core.errors import NoConvergenceError
from housedash.core.result import Floats

TOLERANCE = 1e-5  # On the log of demand over supply.
_BROYDEN_STEPS = 24
_LONGEST_STEP = 0.1
_PROBE = 0.01
_REACH = math.log(5)  # How far from the first guess a price or a rent is looked for.

Demand = Callable[[float, float], ArrayLike]  # Owned and rented housing, at a price and a rent.
_Excess = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Supply:
    """Owned housing is `owned` P^eta, and rented housing `rented` (R / `rent`)^eta."""

    owned: float
    rented: float
    rent: float
    elasticity: float

    def at(self, price: float, rent: float) -> Floats:
        """The two stocks."""
        response = np.array([price, rent / self.rent]) ** self.elasticity
        return np.asarray(response * (self.owned, self.rented))


class Prices(NamedTuple):
    """A price and a rent. `jacobian`, that of excess demand in logs, speeds up a search nearby."""

    price: float
    rent: float
    jacobian: Floats | None = None


def clear(demand: Demand, supply: Supply, guess: Prices | None = None) -> Prices:
    """Search by Broyden's method, and if that fails by bracketing the rent inside the price."""
    guess = guess or Prices(1.0, supply.rent)

    def prices_at(point: Floats) -> tuple[float, float]:
        return guess.price * math.exp(point[0]), guess.rent * math.exp(point[1])

    def excess(point: Floats) -> Floats:
        prices = prices_at(point)
        return np.log(np.maximum(demand(*prices), 1e-12) / supply.at(*prices))

    point, jacobian = _broyden(excess, guess.jacobian) or (_bracket(excess), None)
    return Prices(*prices_at(point), jacobian)


def _broyden(excess: _Excess, jacobian: Floats | None) -> tuple[Floats, Floats | None] | None:
    point = np.zeros(2)
    gap = excess(point)
    for _ in range(_BROYDEN_STEPS):
        if np.abs(gap).max() < TOLERANCE:
            break
        if jacobian is None:
            jacobian = np.transpose([excess(probe) - gap for probe in _PROBE * np.eye(2)]) / _PROBE
        if not (step := _step(jacobian, gap)).any():
            return None
        point = point + step
        before, gap = gap, excess(point)
        jacobian = jacobian + np.outer(gap - before - jacobian @ step, step) / (step @ step)
    return (point, jacobian) if np.abs(gap).max() < TOLERANCE else None


def _step(jacobian: Floats, gap: Floats) -> Floats:
    """Newton's step, damped until it is short enough.

    Demand says much about the ratio of rent to price and little about their level. Damping settles
    the ratio first, where a step that is merely cut short would chase a wrong level.
    """
    damping = 1e-9
    while True:
        step = -np.linalg.solve(jacobian.T @ jacobian + damping * np.eye(2), jacobian.T @ gap)
        if not np.abs(step).max() > _LONGEST_STEP:
            return np.asarray(step, dtype=float)
        damping = max(2 * damping, 1e-3)


def _bracket(excess: _Excess) -> Floats:
    rent = 0.0

    @cache
    def gaps(price: float, rent: float) -> Floats:
        return excess(np.array([price, rent]))

    def owned_gap(price: float) -> float:
        nonlocal rent
        rent = _falling_root(lambda rent: gaps(price, rent)[1], rent)
        return float(gaps(price, rent)[0])

    price = _falling_root(cache(owned_gap), 0.0)
    owned_gap(price)
    if np.abs(gaps(price, rent)).max() >= TOLERANCE:
        raise _failure("Demand for housing jumps past its supply, so no price and rent clear")
    return np.array([price, rent])


def _falling_root(function: Callable[[float], float], start: float) -> float:
    """Walk in growing steps to where a falling function changes sign, and close in on that."""

    def snapped(at: float) -> float:
        value = function(at)
        return value if abs(value) >= TOLERANCE else 0.0

    direction, step = np.sign(snapped(start)), 0.02
    while direction and abs(start) < _REACH:
        end = start + direction * step
        if direction * snapped(end) <= 0:
            return float(scipy.optimize.brentq(snapped, start, end, xtol=1e-9))
        start, step = end, min(2 * step, 0.3)
    if direction:
        raise _failure("No price and rent within five times the baseline's clear")
    return start


def _failure(cause: str) -> NoConvergenceError:
    return NoConvergenceError(
        f"{cause} both markets. Raise the supply elasticity, or move expected growth, the interest "
        "rate and the LTV cap towards the baseline."
    )
