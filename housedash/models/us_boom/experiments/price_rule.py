"""The forecasting rule before the boom, and how well it forecasts."""

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.core.settings import TEXT
from housedash.core.words import percent
from housedash.models.us_boom.economy import Economy
from housedash.models.us_boom.experiments.common import FRACTION, NoSettings, Progress, unconverged
from housedash.models.us_boom.kept_rule import recall_fit
from housedash.models.us_boom.krusell_smith import regress
from housedash.models.us_boom.parameters import UsBoomParameters

_UNITS = {
    **dict.fromkeys(("slope", "free_slope", "slides_slope"), "elasticity"),
    **dict.fromkeys(("r_squared", "largest_error"), FRACTION),
    **dict.fromkeys(("intercept", "slides_intercept"), "log price"),
    **dict.fromkeys(("price", "rule_alone"), "mean two-year earnings a unit of housing"),
    **dict.fromkeys(("income_now", "income_next"), TEXT),
    "iterations": "count",
    "year": "years from the start",
}


def compute(inputs: Inputs[UsBoomParameters, NoSettings]) -> Result:
    """The rule's coefficients, its R2, and its error when it is never corrected by the market."""
    fit = recall_fit(Economy.of(inputs.parameters), inputs, Progress(inputs, 1))
    rule, prices, now, following = fit.outlook.rule, fit.prices, fit.regimes[:-1], fit.regimes[1:]
    errors = np.log(prices[1:] / rule.forecast(prices[:-1], now, following))
    r_squared = 1 - np.mean(errors**2) / np.log(prices[1:]).var()
    alone = [prices[0]]
    for regimes in zip(now, following, strict=True):
        alone.append(float(rule.forecast(alone[-1], *regimes)))
    largest = abs(alone / prices - 1).max()
    return Result(
        verdict=(
            f"The rule explains {percent(r_squared, 1)} of the variance of prices. Run for "
            f"{2 * len(prices)} years without seeing actual prices, it is never off by more than "
            f"{percent(largest, 2)}."
        ),
        summary={
            "slope": rule.slope,
            "free_slope": regress(fit.regimes, prices, None).slope,
            "r_squared": r_squared,
            "largest_error": largest,
            "iterations": fit.iterations,
        },
        tables={
            "coefficients": {
                "income_now": np.array(["low", "low", "high", "high"]),
                "income_next": np.array(["low", "high", "low", "high"]),
                "intercept": np.ravel(rule.intercepts),
                "slides_intercept": np.array([-0.073, -0.059, -0.084, -0.070]),
                "slides_slope": np.array([0.889, 0.889, 0.888, 0.888]),
            },
            "history": {
                "year": 2.0 * np.arange(len(prices)),
                "price": prices,
                "rule_alone": np.array(alone),
            },
        },
        units=_UNITS,
        warnings=unconverged(inputs.parameters),
    )
