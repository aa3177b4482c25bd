"""Statistics by path, for series of shape (paths, quarters). NaN if a series never moves."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats

_JARQUE_BERA_LIMIT = 5.991  # The 95th percentile of chi-squared with two degrees of freedom.
_STILL = 1e-9


def median(values: Floats) -> float:
    """The median of those that exist; NaN if none does."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if known.size else np.nan


def standardised(series: Floats) -> Floats:
    """Each path with mean 0 and standard deviation 1."""
    centred = series - series.mean(axis=-1, keepdims=True)
    spread = np.sqrt((centred * centred).mean(axis=-1, keepdims=True))
    return np.asarray(centred / np.where(spread > _STILL, spread, np.nan))


def correlation(one: Floats, other: Floats) -> Floats:
    """Pearson's."""
    return np.asarray((standardised(one) * standardised(other)).mean(axis=-1))


def rolling_correlation(one: Floats, other: Floats, window: int) -> Floats:
    """Pearson's over each trailing window; the first is that of quarter `window`."""

    def mean(series: Floats) -> Any:
        total = np.pad(series, ((0, 0), (1, 0))).cumsum(axis=1)
        return (total[:, window:] - total[:, :-window]) / window

    a, b = mean(one), mean(other)
    variances = (mean(one * one) - a * a) * (mean(other * other) - b * b)
    return np.asarray(
        (mean(one * other) - a * b) / np.sqrt(np.where(variances > _STILL**2, variances, np.nan))
    )


def mean_spell(is_high: NDArray[np.bool_]) -> Floats:
    """The mean length, in quarters, of a path's unbroken spells in one state or the other."""
    return np.asarray(is_high.shape[-1] / (np.diff(is_high).sum(axis=-1) + 1))


def kurtosis_and_rejection(series: Floats) -> tuple[Floats, Floats]:
    """The kurtosis, which is 3 if normal, and whether Jarque-Bera rejects normality at 5%."""
    z = standardised(series)
    square = z * z
    skewness, kurtosis = (square * z).mean(axis=-1), (square * square).mean(axis=-1)
    statistic = series.shape[-1] / 6 * (skewness**2 + (kurtosis - 3) ** 2 / 4)
    return kurtosis, (statistic > _JARQUE_BERA_LIMIT) * 1.0
