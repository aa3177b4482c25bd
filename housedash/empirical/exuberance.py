"""Dating explosive prices: the BSADF test of Phillips, Shi and Yu (2015), doi:10.1111/iere.12132.

Over a window of quarters, the change in the price is regressed on its level and its last change:

    y[t] - y[t-1] = a + b y[t-1] + c (y[t-1] - y[t-2]) + e[t]

The statistic at a date is the largest t-statistic of b among the windows that end there. The
shortest window and the critical values follow the R package exuber.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError
from housedash.core.grids import runs
from housedash.core.kernels import inlined, kernel
from housedash.core.model import CountryData
from housedash.core.quarters import quarter_text
from housedash.core.result import Floats, Table
from housedash.empirical.predictors import real_price

FEWEST_QUARTERS = 40
RANDOM_WALKS = 2000
CONFIDENCE = 0.95

_LAGS = 2  # The first regression row needs two earlier prices.
_UNDEFINED = -1e30  # Kernels cannot make NaN.


class Episode(NamedTuple):
    """A spell of explosive prices, by position in the series. Falls can be explosive too."""

    first: int
    last: int
    is_rising: bool


@dataclass(frozen=True)
class Exuberance:
    """The test on one series. The statistic and its critical value are NaN at the start."""

    quarter: NDArray[np.int64]
    price: Floats
    statistic: Floats
    critical_value: Floats

    @property
    def gsadf(self) -> float:
        """The largest statistic of the sample."""
        return float(np.nanmax(self.statistic))

    @property
    def shortest_episode(self) -> int:
        """The logarithm of the sample's length, rounded up to whole quarters."""
        return math.ceil(math.log(len(self.price)))

    @property
    def episodes(self) -> list[Episode]:
        """The long enough spells above the critical value.

        A spell is a rise if the price rose in the year before its largest statistic.
        """
        found = []
        for run in runs(self.statistic > self.critical_value):
            if run.stop - run.start >= self.shortest_episode:
                peak = run.start + int(np.argmax(self.statistic[run]))
                is_rising = bool(self.price[peak] > self.price[peak - 4])
                found.append(Episode(run.start, run.stop - 1, is_rising))
        return found

    @property
    def is_booming(self) -> bool:
        """Whether a rising episode is under way in the last quarter."""
        return any(each.is_rising and each.last == len(self.price) - 1 for each in self.episodes)

    def episode_table(self) -> Table:
        """The episodes with their dates, and the price's change from the quarter before each."""
        first, last, is_rising = np.array(self.episodes, int).reshape(-1, 3).T
        return {
            "start": np.array([quarter_text(number) for number in self.quarter[first]], str),
            "end": np.array([quarter_text(number) for number in self.quarter[last]], str),
            "quarters": last - first + 1,
            "direction": np.where(is_rising, "boom", "slump"),
            "price_change": self.price[last] / self.price[first - 1] - 1,
            "is_ongoing": last == len(self.price) - 1,
        }

    def statistic_table(self) -> Table:
        """The price, the statistic and its critical value in each quarter."""
        return {
            "quarter": np.array([quarter_text(number) for number in self.quarter]),
            "year": self.quarter / 4,
            "price": self.price,
            "bsadf": self.statistic,
            "critical_value": self.critical_value,
        }


UNITS = {
    **dict.fromkeys(["quarter", "start", "end", "direction"], "text"),
    **dict.fromkeys(["gsadf", "bsadf", "critical_value"], "t-statistic"),
    "year": "years",
    "price": "index",
    "quarters": "quarters",
    "price_change": "fraction",
    "is_ongoing": "true or false",
}


def exuberance_of(data: CountryData) -> Exuberance:
    """Test a country's real price, or raise an `InputError` that says why it cannot be tested."""
    quarter, price = real_price(data)
    if len(price) < FEWEST_QUARTERS:
        raise InputError(
            f"The exuberance test needs {FEWEST_QUARTERS} quarters of real prices in a row, and "
            f"{data.name} has {len(price)}."
        )
    statistic = bsadf(price)
    if np.isnan(statistic).all():
        raise InputError(
            f"The real price of {data.name} is constant or follows an exact rule, so it cannot be "
            "tested for exuberance."
        )
    return Exuberance(quarter, price, statistic, critical_values(len(price)))


def shortest_window(length: int) -> int:
    """The fewest regression rows in a window, for a series of this length."""
    return math.floor((0.01 + 1.8 / math.sqrt(length)) * length)


def bsadf(series: Floats, window: int | None = None) -> Floats:
    """The statistic at each date; NaN before the first full window, or if no window has errors."""
    statistic = np.full(len(series), _UNDEFINED)
    _fill_bsadf(np.array(series, float), window or shortest_window(len(series)), statistic)
    return np.where(statistic > _UNDEFINED, statistic, np.nan)


@lru_cache(maxsize=128)
def critical_values(length: int, window: int | None = None) -> Floats:
    """The 95% critical value at each date, from seeded random walks.

    It is the quantile of the largest statistic so far among the windows that start at the first
    observation. As in exuber, the walks are tested without a lagged change. For a given window, a
    longer series leaves the earlier values as they are.
    """
    steps = np.random.default_rng(0).standard_normal((length, RANDOM_WALKS))
    walks = np.ascontiguousarray(np.cumsum(steps, axis=0).T)
    largest = np.full((length, RANDOM_WALKS), _UNDEFINED)
    rows = window or shortest_window(length)
    _fill_running_maximum(walks, rows, largest)
    values = np.quantile(largest, CONFIDENCE, axis=1)
    values[: rows + _LAGS - 1] = np.nan
    values.setflags(write=False)
    return np.asarray(values)


def compile_kernels() -> None:
    """Call each kernel once."""
    bsadf(np.arange(float(FEWEST_QUARTERS)))
    critical_values(FEWEST_QUARTERS)


@kernel
def _fill_bsadf(y: Floats, window: int, statistic: Floats) -> None:
    """For each end, let the window grow backwards one row at a time."""
    sums = np.empty(9)
    for end in range(window + _LAGS - 1, len(y)):
        sums[:] = 0.0
        for rows in range(1, end - _LAGS + 2):
            _add_row(sums, y, end - rows + 1, y[end - 1])
            if rows >= window:
                statistic[end] = max(statistic[end], _t_statistic(sums, rows))


@kernel
def _fill_running_maximum(walks: Floats, window: int, largest: Floats) -> None:
    """For each walk, let the window grow from the first observation. There is no lagged change."""
    for index, y in enumerate(walks):
        levels = changes = level_level = level_change = change_change = 0.0
        for rows in range(1, len(y)):
            level, change = y[rows - 1], y[rows] - y[rows - 1]
            levels += level
            changes += change
            level_level += level * level
            level_change += level * change
            change_change += change * change
            if rows >= window:
                spread = level_level - levels * levels / rows
                covariance = level_change - levels * changes / rows
                unexplained = spread * (change_change - changes * changes / rows) - covariance**2
                newest = covariance * math.sqrt((rows - 2) / unexplained)
                largest[rows, index] = max(largest[rows - 1, index], newest)


@inlined
def _add_row(sums: Floats, y: Floats, t: int, origin: float) -> None:
    """Add a row's values and products. Levels count from a price in the window, for precision."""
    level, lag, change = y[t - 1] - origin, y[t - 1] - y[t - 2], y[t] - y[t - 1]
    sums[0] += level
    sums[1] += lag
    sums[2] += change
    sums[3] += level * level
    sums[4] += level * lag
    sums[5] += level * change
    sums[6] += lag * lag
    sums[7] += lag * change
    sums[8] += change * change


@inlined
def _t_statistic(sums: Floats, rows: int) -> float:
    """The t-statistic of the level: take out the means, then the lagged change (Frisch-Waugh)."""
    level, lag, change = sums[0] / rows, sums[1] / rows, sums[2] / rows
    lag_lag = sums[6] - lag * sums[1]
    if lag_lag <= 1e-12 * sums[6]:
        return _UNDEFINED
    level_lag, lag_change = sums[4] - level * sums[1], sums[7] - lag * sums[2]
    level_level = sums[3] - level * sums[0] - level_lag * level_lag / lag_lag
    level_change = sums[5] - level * sums[2] - level_lag * lag_change / lag_lag
    change_change = sums[8] - change * sums[2] - lag_change * lag_change / lag_lag
    unexplained = level_level * change_change - level_change * level_change
    if level_level <= 1e-12 * sums[3] or unexplained <= 1e-12 * level_level * sums[8]:
        return _UNDEFINED
    return float(level_change * math.sqrt((rows - 3) / unexplained))
