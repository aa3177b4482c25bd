"""Where a market stands at the end of its sample, on its own estimates."""

from dataclasses import replace
from typing import Any

import numpy as np

from housedash.core.errors import InputError
from housedash.core.model import CountryData
from housedash.core.parameters import Values
from housedash.core.quarters import quarter_text
from housedash.core.result import Floats
from housedash.empirical import fan
from housedash.empirical.exuberance import Exuberance, exuberance_of
from housedash.models.switching import long_run
from housedash.models.switching.estimation.bubbles import beliefs_by_quarter, is_bubble
from housedash.models.switching.estimation.fundamental import Sample, growth
from housedash.models.switching.estimation.least_squares import Fit, fit
from housedash.models.switching.parameters import LEVERS, PAPERS_MODEL, SwitchingParameters

PLAUSIBLE_YIELDS = (0.03, 0.07)
GROWTH_QUARTERS = 12


def as_parameters(sample: Sample, found: Fit) -> Values:
    """The paper's model on a fit's estimates, in the sample's last state, to six digits."""
    rent_growth = np.zeros(1)
    if {"rent", "real_price", "nominal_price"} <= sample.columns.keys():
        deflator = sample.columns["nominal_price"] / sample.columns["real_price"]
        rent_growth = growth(sample.columns["rent"] / deflator)
    known_growth = rent_growth[np.isfinite(rent_growth)]
    numbers = found.estimates | {
        "risk_premium": found.problem.risk_premium,
        "anchor_discount": sample.discount,
        "trend_rent_growth": known_growth.sum() / max(len(known_growth), 1),
        "shock_sd": np.sqrt(np.mean(found.residuals**2)),
        "latest_deviation": sample.deviation[-1],
        "latest_first_lag": sample.deviation[-2],
        "latest_second_lag": sample.deviation[-3],
        "latest_reverter_share": found.reverter_share[-1],
        **_sampling_errors(found),
    }
    return {**PAPERS_MODEL, **{name: float(f"{value:.6g}") for name, value in numbers.items()}}


def _sampling_errors(found: Fit) -> dict[str, float]:
    """The errors as the model takes them: all 0 if there are none, and no wider than it admits."""
    covariance = found.covariance
    phi1, gap, log_beta, delta = np.sqrt(np.diag(covariance))
    errors = {
        "reversion_belief_error": phi1,
        "belief_gap_error": gap,
        "belief_error_correlation": covariance[0, 1] / (phi1 * gap) if phi1 * gap else 0,
        "log_intensity_error": log_beta,
        "belief_inertia_error": delta,
    }
    return {
        name: float(np.clip(np.nan_to_num(error), *SwitchingParameters.number(name).bounds))
        for name, error in errors.items()
    }


def real_price(sample: Sample) -> Floats:
    """The real price, as given or from the nominal one and the CPI; NaN if neither is there."""
    columns, absent = sample.columns, np.full(len(sample.deviation), np.nan)
    if "real_price" in columns:
        return columns["real_price"]
    return np.asarray(100 * columns.get("nominal_price", absent) / columns.get("cpi", absent))


def standing(sample: Sample, found: Fit, data: CountryData | None = None) -> dict[str, Any]:
    """The indicators of the last quarter. What does not exist, or cannot be told, is NaN.

    Prices at risk and exuberance come from `data`, whose prices may run on after the rents end.
    Without it they come from the sample.
    """
    is_stable = found.sentiment_at_rest < 1
    others = [sample.with_mean_yield(y) for y in PLAUSIBLE_YIELDS if sample.yield_is_assumed]
    refits = (fit(replace(found.problem, discount=other.discount)) for other in others)
    hangs = any((refit.sentiment_at_rest < 1) != is_stable for refit in refits)
    sentiment = beliefs_by_quarter(found)[0][-1]
    prices = data or CountryData("", "", "", "", sample.columns)
    return {
        "last_quarter": quarter_text(sample.columns["quarter"][-1]),
        "deviation": sample.deviation[-1],
        "sentiment": sentiment,
        "bubble_regime": is_bubble(sentiment, sample.deviation[-1]),
        "price_growth": growth(real_price(sample), GROWTH_QUARTERS)[-1],
        "prices_at_risk": _prices_at_risk(prices),
        **_exuberance_now(exuberance_if_any(prices)),
        "distance_to_tipping_rate": _distance_to_tipping_rate(as_parameters(sample, found)),
        "stability": "depends on the yield" if hangs else "stable" if is_stable else "unstable",
        "stability_margin": sample.discount * (1 - found.sentiment_at_rest),
        "critical_discount": sample.discount * found.sentiment_at_rest - found.problem.risk_premium,
    }


def exuberance_if_any(data: CountryData) -> Exuberance | None:
    """The exuberance test; None if the country has too few real prices for it."""
    try:
        return exuberance_of(data)
    except InputError:
        return None


def _exuberance_now(test: Exuberance | None) -> dict[str, Any]:
    """The latest statistic, whether an explosive boom is under way, and when the last one was."""
    booms = [episode for episode in test.episodes if episode.is_rising] if test else []
    dates = [quarter_text(test.quarter[at]) for at in booms[-1][:2]] if test and booms else ["", ""]
    return {
        "bsadf": test.statistic[-1] if test else np.nan,
        "critical_value": test.critical_value[-1] if test else np.nan,
        "is_exuberant": bool(test and test.is_booming),
        "last_boom_start": dates[0],
        "last_boom_end": dates[1],
    }


def _prices_at_risk(data: CountryData) -> float:
    try:
        return fan.prices_at_risk(fan.latest_of(data), fan.shipped_coefficients())
    except InputError:  # It has no real prices.
        return np.nan


def _distance_to_tipping_rate(values: Values) -> float:
    """The same number as on the model's page, when that is opened on these estimates."""
    try:
        parameters = SwitchingParameters.of(values)
    except InputError:  # Data so wild that the model does not admit them, such as a gap past 300%.
        return np.nan
    from_calm = long_run.tipping_points(parameters, long_run.STEPS)[0]
    return float(from_calm[list(LEVERS).index("interest_rate")] - parameters.interest_rate)
