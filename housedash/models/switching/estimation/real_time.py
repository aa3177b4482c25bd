"""The model as it could have been estimated in the past, and the forecasts it would have made."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from housedash.core.result import Floats
from housedash.core.sampling import normal_draws, quantiles
from housedash.empirical.fan import HORIZON, LEVELS
from housedash.models.switching.dynamics import State, simulate
from housedash.models.switching.estimation.fundamental import Sample
from housedash.models.switching.estimation.least_squares import LAGS, Fit, Problem, fit
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import PAPERS_MODEL, SwitchingParameters

FIRST_WINDOW = 60
_PATHS = 1000
_LOWEST_DEVIATION = -0.99  # A price of zero has no logarithm.


class Vintage(NamedTuple):
    """One year's estimates.

    Attributes:
        quarters: The positions in the sample at which they were the newest, at most four.
        estimated: The fit on the data up to the first of these.
        filtered: The same estimates, run on to the last of these.
    """

    quarters: slice
    estimated: Fit
    filtered: Fit


def vintages(sample: Sample) -> Iterator[Vintage]:
    """Refit once a year from the 60th quarter. The fundamental rests on the data so far, too."""
    ratio = sample.columns["price_to_rent"]
    for known in range(FIRST_WINDOW, len(ratio) + 1, 4):
        past = replace(sample, annual_yield=sample.annual_yield[:known])
        if sample.yield_is_assumed:
            past = past.with_mean_yield(sample.annual_yield.mean())
        gaps = ratio[: known + 3] / ratio[:known].mean() - 1
        estimated = fit(Problem(gaps[:known], past.discount))
        filtered = Fit.at(Problem(gaps, past.discount), estimated.point)
        yield Vintage(slice(known - 1, len(gaps)), estimated, filtered)


def past_fans(sample: Sample) -> tuple[Floats, Floats]:
    """Each quarter's gap as it was known then, and the paper's model's forecast from there.

    A forecast holds the quantiles of the log change in the price, with the real rent held still.
    The forecasts have the shape (quarters, `LEVELS`, horizons); both are NaN at first.
    """
    deviation = np.full(len(sample.deviation), np.nan)
    fans = np.full((len(deviation), len(LEVELS), HORIZON), np.nan)
    papers_model = SwitchingParameters.of({**PAPERS_MODEL, "risk_premium": 0})
    for quarters, estimated, filtered in vintages(sample):
        gaps, discount = filtered.problem.deviation, filtered.problem.discount
        market = Market.of(papers_model, gross_discount=discount, **estimated.estimates)
        shocks = np.sqrt(np.mean(estimated.residuals**2)) * normal_draws(0, HORIZON, _PATHS)
        deviation[quarters] = gaps[quarters]
        for t in range(quarters.start, quarters.stop):
            start = State(gaps[t], gaps[t - 1], gaps[t - 2], filtered.reverter_share[t - LAGS])
            ahead = quantiles(simulate(market, start, shocks).deviation, LEVELS)
            fans[t] = np.log1p(np.maximum(ahead, _LOWEST_DEVIATION)) - np.log1p(gaps[t])
    return deviation, fans
