"""The fan's record out of sample: forecasts from past quarters, on what was known then."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from housedash.core.quarters import quarter_number
from housedash.core.result import Floats
from housedash.empirical.fan import LEVELS, observations, regress
from housedash.empirical.predictors import History

HORIZONS = (4, 12, 20)
FIRST_ORIGIN = quarter_number(1990, 1)
FEWEST_QUARTERS = 60  # A country's first forecast is made in this quarter of its data.
FEWEST_ROWS = 100


@dataclass(frozen=True)
class Forecasts:
    """Past forecasts of the log change in the real price at one horizon, and what happened.

    Attributes:
        country: The position of each forecast's country in the pool.
        origin: The quarter in which it was made.
        quantiles: Its quantiles at `LEVELS`, a row for each forecast.
        outcome: The log change that followed.
    """

    country: NDArray[np.int64]
    origin: NDArray[np.int64]
    quantiles: Floats
    outcome: Floats

    def where(self, wanted: NDArray[np.bool_]) -> "Forecasts":
        """Some of the forecasts."""
        return Forecasts(*(column[wanted] for column in vars(self).values()))

    @property
    def is_below(self) -> NDArray[np.bool_]:
        """Whether each outcome fell below its 1-in-20 line."""
        return self.outcome < self.quantiles[:, 0]

    def scores(self) -> dict[str, float]:
        """The median's error relative to that of "no change", and how well the tails held."""
        lowest, _, median, _, highest = self.quantiles.T
        squares = np.sum((self.outcome - median) ** 2), np.sum(self.outcome**2)
        return {
            "forecasts": len(self.outcome),
            "relative_error": float(np.sqrt(squares[0] / squares[1])) if squares[1] else np.nan,
            "coverage": float(np.mean(~self.is_below & (self.outcome <= highest))),
            "below_line": float(np.mean(self.is_below)),
            "quantile_loss": float(np.mean((self.outcome - lowest) * (LEVELS[0] - self.is_below))),
        }


def past_forecasts(histories: Sequence[History], names: Sequence[str], horizon: int) -> Forecasts:
    """Refit in each quarter, on the rows whose outcome was known by then, and forecast."""
    rows = np.vstack([observations(history, names, horizon) for history in histories])
    lengths = [len(history.quarter) for history in histories]
    country = np.repeat(np.arange(len(histories)), lengths)
    quarter = np.concatenate([history.quarter for history in histories])
    age = np.concatenate([np.arange(1, length + 1) for length in lengths])

    is_whole = np.isfinite(rows).all(axis=1)
    is_origin = is_whole & (quarter >= FIRST_ORIGIN) & (age >= FEWEST_QUARTERS)
    quantiles = np.full((len(rows), len(LEVELS)), np.nan)
    for now in np.unique(quarter[is_origin]):
        known = rows[is_whole & (quarter + horizon <= now)]
        if len(known) >= FEWEST_ROWS:
            slopes, spread = regress(known)
            made_now = is_origin & (quarter == now)
            quantiles[made_now] = (rows[made_now, :-1] @ slopes)[:, None] + spread
    return Forecasts(country, quarter, quantiles, rows[:, -1]).where(np.isfinite(quantiles[:, 0]))
