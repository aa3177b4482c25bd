"""The bubble flag: trend-following has the upper hand in a market that is also overvalued."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from housedash.core.result import Floats
from housedash.core.words import percent
from housedash.empirical import shipped
from housedash.models.switching.estimation.least_squares import LAGS, Fit

OVERVALUED = 0.2
SHIPPED_FILE = Path(__file__).with_name("monitor_estimates.json")


def beliefs_by_quarter(found: Fit) -> tuple[Floats, Floats]:
    """Sentiment and the trend-followers' share once each quarter's price is known; NaN at first.

    A fit's own series hold the beliefs with which households enter a quarter, so they end without
    having seen the newest price. The next quarter's beliefs need nothing more than that price.
    """
    one_more = np.append(found.problem.deviation, 0.0)  # This value enters no belief.
    ahead = Fit.at(replace(found.problem, deviation=one_more, weights=None), found.point)
    unknown = np.full(LAGS - 1, np.nan)
    return np.r_[unknown, ahead.sentiment], np.r_[unknown, 1 - ahead.reverter_share]


def is_bubble(sentiment: Any, deviation: Any) -> Any:
    """Whether sentiment is above 1 while prices are more than 20% above their fundamental."""
    return (sentiment > 1) & (deviation > OVERVALUED)


def shipped_backtest() -> dict[str, Any]:
    """The summary of the back-test of warnings, on the data behind the shipped estimates."""
    return dict(shipped.read(SHIPPED_FILE)["backtest"])


def bubble_caveat() -> str:
    """What to know before acting on the flag, from the shipped back-test."""
    record = shipped_backtest()
    return (
        "The bubble flag describes a boom under way, and is a weak warning of a bust. In a "
        f"back-test on {record['countries']} countries it was up "
        f"{percent(record['flag_before_peaks'])} of the time in the three years before a peak, but "
        f"also {percent(record['flag_otherwise'])} of the time otherwise. As a warning, "
        f"sentiment did {against_overvaluation(record)} overvaluation alone."
    )


def against_overvaluation(backtest: Mapping[str, Any]) -> str:
    """How sentiment compared with overvaluation as a warning, in words that fit between the two."""
    if backtest["advantage_low"] > 0:
        return "better than"
    return "worse than" if backtest["advantage_high"] < 0 else "about as well as"
