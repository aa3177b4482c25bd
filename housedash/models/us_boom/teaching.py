"""The small asset-pricing model: p = f + d E p', where E p' = a0 + a1 p is learnt."""

import numpy as np

from housedash.core.result import Floats
from housedash.models.us_boom.beliefs import SLOPE

DISCOUNT, REST_PRICE = 0.904, 0.53
CRITICAL_GAIN = (1 - DISCOUNT * SLOPE) / (DISCOUNT * SLOPE * (1 + REST_PRICE**2))


def prices(gains: Floats, rise: float, dates: int) -> Floats:
    """The price over its old level, by date and gain, if the payoff rises for good at date 1.

    It is NaN from the date at which beliefs leave no positive price.
    """
    payoff = (1 + rise) * (1 - DISCOUNT) * REST_PRICE
    intercept, slope = np.full_like(gains, (1 - SLOPE) * REST_PRICE), np.full_like(gains, SLOPE)
    path = [np.full_like(gains, REST_PRICE)] * 2
    for _ in range(dates):
        step = gains * (path[-1] - intercept - slope * path[-2])
        intercept, slope = intercept + step, slope + step * path[-2]
        worth, patience = payoff + DISCOUNT * intercept, 1 - DISCOUNT * slope
        path.append(worth / np.where((patience > 0) & (worth > 0), patience, np.nan))
    return np.array(path[1:]) / REST_PRICE
