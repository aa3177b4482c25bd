"""A country's real house price, and the three numbers from which the fan predicts it.

With p the log real price and r the log price-to-rent ratio:

    last = p[t] - p[t-1]      year = p[t] - p[t-4]      gap = r[t] - mean of r up to t
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError
from housedash.core.grids import runs
from housedash.core.model import CountryData
from housedash.core.quarters import quarter_text
from housedash.core.result import Floats

PREDICTORS = ("last", "year", "gap")
FEWEST_QUARTERS = 20
LONGEST_WAIT_FOR_RENTS = 4

_SEASONAL_QUARTERS = 60
_SEASONAL_F = 6.0  # About the 0.1% point of F(3, 50).
_SEASONAL_SWING = 0.01


@dataclass(frozen=True)
class Latest:
    """Where a country stands in its last quarter of data.

    Attributes:
        quarter: That quarter, numbered as in `core.quarters`.
        price: The real price index in that quarter.
        last: Log growth over the last quarter; None for a series with a seasonal pattern.
        year: Log growth over the last year.
        gap: The log price-to-rent ratio less its mean so far; None without recent rents.
    """

    code: str
    name: str
    quarter: int
    price: float
    last: float | None
    year: float
    gap: float | None
    source: str
    vintage: str

    @property
    def predictors(self) -> dict[str, float]:
        """The predictors that are not left out, by name."""
        return {name: value for name in PREDICTORS if (value := getattr(self, name)) is not None}


@dataclass(frozen=True)
class History:
    """A country's real price in consecutive quarters, and its predictors, NaN where unknown."""

    quarter: NDArray[np.int64]
    price: Floats
    predictors: dict[str, Floats]

    @property
    def has_rents(self) -> bool:
        """Whether the gap is known in any quarter."""
        return bool(np.isfinite(self.predictors["gap"]).any())

    def since_rents(self) -> "History":
        """The history from the first quarter that has both prices and rents."""
        start = max(int(np.argmax(np.isfinite(self.predictors["gap"]))) - FEWEST_QUARTERS + 1, 0)
        predictors = {name: values[start:] for name, values in self.predictors.items()}
        return History(self.quarter[start:], self.price[start:], predictors)

    @property
    def is_seasonal(self) -> bool:
        """Whether growth in the last 15 years has differed clearly by the time of year.

        Each quarter's growth is taken less the centred average of the year around it. The four
        seasons' means must pass an F test, and lie more than a percentage point apart.
        """
        growth = self.predictors["last"][1:][-_SEASONAL_QUARTERS:]
        excess = growth[2:-2] - np.convolve(growth, np.array([1, 2, 2, 2, 1]) / 8, "valid")
        season = np.arange(len(excess)) % 4
        means = (np.bincount(season, excess) / np.bincount(season))[season]
        between = np.sum((means - excess.mean()) ** 2) / 3
        within = np.sum((excess - means) ** 2) / (len(excess) - 4)
        return bool(between > _SEASONAL_F * within and np.ptp(means) > _SEASONAL_SWING)


def real_price(data: CountryData) -> tuple[NDArray[np.int64], Floats]:
    """The quarters and values of the real price index, in its latest unbroken run.

    Without a real price, the nominal one is divided by the CPI. The index then starts at the
    nominal one's first value.
    """
    columns = data.columns
    if "real_price" in columns:
        price = columns["real_price"]
    elif "nominal_price" in columns and "cpi" in columns:
        price = columns["nominal_price"] / columns["cpi"]
    elif "nominal_price" in columns:
        raise InputError(
            f"{data.name} has nominal house prices only: import a real price index, or the CPI."
        )
    else:
        raise InputError(f"{data.name} has no real house prices: import a real price index.")
    known = list(runs(np.isfinite(price)))
    if not known:
        raise InputError(
            f"The house prices and the CPI of {data.name} share no quarter: import some that do."
        )
    run = known[-1]
    scale = 1.0 if "real_price" in columns else columns["cpi"][run.start]
    return columns["quarter"][run], scale * price[run]


def history_of(data: CountryData) -> History:
    """The real price and the predictors in each quarter, from the data known in that quarter."""
    quarter, price = real_price(data)
    if len(price) < FEWEST_QUARTERS:
        raise InputError(
            f"A forecast needs {FEWEST_QUARTERS} quarters of real prices in a row, and {data.name} "
            f"has {len(price)}, from {quarter_text(quarter[0])} to {quarter_text(quarter[-1])}."
        )
    log_price = np.log(price)
    predictors = {
        "last": np.r_[np.nan, np.diff(log_price)],
        "year": np.r_[np.full(4, np.nan), log_price[4:] - log_price[:-4]],
        "gap": _gap(data, quarter, log_price),
    }
    return History(quarter, price, predictors)


def latest_of(data: CountryData) -> Latest:
    """The last quarter's price and predictors, or an `InputError` that says what is lacking."""
    history = history_of(data)
    last, year, gap = (float(history.predictors[name][-1]) for name in PREDICTORS)
    return Latest(
        code=data.code,
        name=data.name,
        quarter=int(history.quarter[-1]),
        price=float(history.price[-1]),
        last=None if history.is_seasonal else last,
        year=year,
        gap=gap if np.isfinite(gap) else None,
        source=data.source,
        vintage=data.vintage,
    )


def _gap(data: CountryData, quarter: NDArray[np.int64], log_price: Floats) -> Floats:
    """The gap in each quarter of the price, once its mean rests on five years of rents.

    Rents are often published after prices. For up to a year, the real rent is taken to stay put.
    """
    if "price_to_rent" not in data.columns:
        return np.full(len(quarter), np.nan)
    ratio = np.log(data.columns["price_to_rent"])
    start = int(quarter[0] - data.columns["quarter"][0])
    ratio = ratio[: start + len(quarter)]
    known = np.flatnonzero(np.isfinite(ratio[start:]))
    if len(known):
        since = log_price[known[-1] :][: LONGEST_WAIT_FOR_RENTS + 1]
        ratio[start + known[-1] :][: len(since)] = ratio[start + known[-1]] + since - since[0]
    count = np.cumsum(np.isfinite(ratio))
    gap = ratio - np.nancumsum(ratio) / np.maximum(count, 1)
    return np.where(count >= FEWEST_QUARTERS, gap, np.nan)[start:]
