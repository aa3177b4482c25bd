"""Real US house prices at the model's dates, and the statistics by which paths are compared."""

from collections.abc import Iterable

import numpy as np

from housedash.core.model import CountryData
from housedash.core.result import Floats
from housedash.models.us_boom.episode import YEARS


def us_prices(data: Iterable[CountryData]) -> tuple[Floats, str | None]:
    """Each year's mean real price over 1997's, NaN where it is not stored, and its source."""
    for country in data:
        if country.code == "US":
            columns = country.columns
            absent = np.full(len(columns["quarter"]), np.nan)
            deflated = columns.get("nominal_price", absent) / columns.get("cpi", absent)
            for real in (columns.get("real_price", absent), deflated):
                years = (real[columns["quarter"] // 4 == year] for year in YEARS)
                means = np.array([year.mean() if len(year) == 4 else np.nan for year in years])
                if means[0] > 0:
                    return means / means[0], country.source
    return np.full(len(YEARS), np.nan), None


def swings(price: Floats) -> tuple[float, float]:
    """The standard deviation of the log price and its autocorrelation; NaN if a date is missing."""
    gaps = np.log(price) - np.log(price).mean()
    spread = float(gaps.std())
    return spread, float(gaps[1:] @ gaps[:-1] / (gaps @ gaps)) if spread > 0 else np.nan
