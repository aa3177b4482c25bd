"""How far to trust a fit: simpler rivals, the residuals, and the profile of beta."""

import math

import numpy as np

from housedash.core.result import Floats, Table
from housedash.models.switching.estimation.fundamental import autocorrelation
from housedash.models.switching.estimation.least_squares import LAGS, LOWER, UPPER, Fit, bic, fit

CRITICAL_RATIO = 3.841  # The 95th percentile of chi-squared with one degree of freedom.
_BOX_LAGS = 4


def autoregression_bic(deviation: Floats, order: int) -> float:
    """The BIC of a plain autoregression without a constant, on the model's own observations."""
    lagged = np.column_stack([deviation[LAGS - lag : -lag] for lag in range(1, order + 1)])
    coefficients = np.linalg.lstsq(lagged, deviation[LAGS:])[0]
    return bic(deviation[LAGS:] - lagged @ coefficients, order)


def residual_checks(errors: Floats) -> Table:
    """Ljung-Box tests of the errors and their squares, and Jarque-Bera's test of normality."""
    n, centred = len(errors), errors - errors.mean()
    standard = centred / (centred.std() or 1)
    jarque_bera = n / 6 * (np.mean(standard**3) ** 2 + (np.mean(standard**4) - 3) ** 2 / 4)
    box = [
        n
        * (n + 2)
        * sum(autocorrelation(series, k) ** 2 / (n - k) for k in range(1, _BOX_LAGS + 1))
        for series in (errors, errors**2)
    ]
    # Chi-squared tails have closed forms for four and for two degrees of freedom.
    p_values = [*((1 + q / 2) * math.exp(-q / 2) for q in box), math.exp(-jarque_bera / 2)]
    return {
        "check": np.array(["no autocorrelation", "constant variance", "normality"]),
        "statistic": np.array([*box, jarque_bera]),
        "p_value": np.array(p_values),
    }


def profile(best: Fit, points: int = 41) -> Table:
    """The likelihood ratio against the best fit, with beta held at each value of its box."""
    grid = np.exp(np.unique(np.r_[np.linspace(LOWER[2], UPPER[2], points), best.point[2]]))
    bics = np.array([fit(best.problem, intensity).bic for intensity in grid])
    at_best = np.isclose(grid, best.estimates["intensity_of_choice"])
    bics[at_best] = np.minimum(bics[at_best], best.bic)
    return {"intensity_of_choice": grid, "likelihood_ratio": bics - bics.min()}
