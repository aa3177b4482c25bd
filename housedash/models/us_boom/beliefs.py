"""What households and lenders believe about house prices, and how they learn."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from housedash.core.result import Floats

SLOPE = 0.888
LOW, HIGH = 0, 1


@dataclass(frozen=True)
class Regimes:
    """A Markov chain of aggregate income and of the taste for housing."""

    income: tuple[float, ...]
    taste: tuple[float, ...]
    chances: tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Rule:
    """The forecast log p' = intercepts[regime][next regime] + slope log p."""

    intercepts: tuple[tuple[float, ...], ...]
    slope: float

    @classmethod
    def of(cls, intercepts: Floats, slope: float) -> Self:
        """A rule from an array of intercepts."""
        return cls(tuple(map(tuple, intercepts.tolist())), float(slope))

    def forecast(self, price: ArrayLike, regime: ArrayLike, following: ArrayLike) -> Floats:
        """Next period's price, if the regime `following` comes."""
        intercept = np.array(self.intercepts)[np.asarray(regime), np.asarray(following)]
        return np.asarray(np.exp(intercept + self.slope * np.log(price)))

    def error(self, before: float, after: float, regime: int) -> float:
        """By how much a log price beat the forecast for a regime that lasts."""
        return float(np.log(after / self.forecast(before, regime, regime)))

    def updated(self, before: float, after: float, regime: int, gain: float) -> Self:
        """The rule after one step of gradient learning from two successive prices."""
        step = gain * self.error(before, after, regime)
        return self.of(np.array(self.intercepts) + step, self.slope + step * np.log(before))

    def leads_to(self, price: float, regime: int, periods: int) -> float:
        """Where the rule takes a price in a regime that lasts, within a factor of four."""
        ahead = price
        for _ in range(periods):
            ahead = min(max(float(self.forecast(ahead, regime, regime)), price / 4), 4 * price)
        return ahead
