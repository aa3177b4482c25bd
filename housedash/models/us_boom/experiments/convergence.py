"""Whether learners find the right forecast, if high income and loose credit last."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from housedash.core.errors import NoConvergenceError
from housedash.core.fields import Number
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result
from housedash.core.words import percent
from housedash.models.us_boom.beliefs import HIGH, Rule
from housedash.models.us_boom.episode import LOOSENING, YEARS, Episode
from housedash.models.us_boom.experiments.common import INDEX, Progress, explosive, unconverged
from housedash.models.us_boom.kept_rule import recall_fit
from housedash.models.us_boom.parameters import UsBoomParameters

_LAST_DATES = 5
_UNITS = {
    **dict.fromkeys(("forecast", "right_forecast"), "growth in two years, from the 1997 price"),
    **dict.fromkeys(("largest_gap", "last_gap"), "growth in two years"),
    **dict.fromkeys(("intercept", "right_intercept"), "log price"),
    **dict.fromkeys(("slope", "right_slope"), "elasticity"),
    "year": "year",
    "price": INDEX,
}


class Settings(Parameters):
    """How long the boom's conditions last."""

    last_year: Annotated[
        int,
        Number(
            label="Last year",
            unit="year",
            low=2021,
            high=2101,
            step=2,
            help="High income, loose credit and learning last until this year, with no bust.",
        ),
    ] = 2051


def compute(inputs: Inputs[UsBoomParameters, Settings]) -> Result:
    """The learnt rule at each date, beside the rule that reproduces itself under loose credit."""
    episode = replace(Episode.of(inputs.parameters), lasts_until=inputs.settings.last_year)
    progress = Progress(inputs, len(episode.years))
    old = recall_fit(episode.tight.with_slides_supply(), inputs, progress)
    start = old.market_1997.price
    right = recall_fit(replace(episode.loose, pivot=start), inputs, progress).outlook.rule
    rules: list[Rule] = []
    prices: list[float] = []
    try:
        for year, date in zip(episode.years, episode.dates(progress), strict=True):
            learns = year >= LOOSENING
            rules.append(
                rules[-1].updated(prices[-2], prices[-1], HIGH, episode.gain)
                if learns
                else old.outlook.rule
            )
            prices.append(date.price)
            progress.advance()
            if inputs.interim:
                so_far = _result(inputs, rules, np.array(prices), right)
                inputs.interim(replace(so_far, verdict=f"Solving date by date: {year} so far."))
    except NoConvergenceError:
        verdict = (
            f"Beliefs do not converge: after {episode.years[len(prices) - 1]}, prices run away."
        )
        return replace(_result(inputs, rules, np.array(prices), right), verdict=verdict)
    return _result(inputs, rules, np.array(prices), right)


def _result(
    inputs: Inputs[UsBoomParameters, Settings], rules: list[Rule], prices: Floats, right: Rule
) -> Result:
    """Two coefficients are hard to compare, so each rule forecasts from the price of 1997."""
    years = np.arange(YEARS[0], inputs.settings.last_year + 1, 2)
    *learnt, truth = (
        float(x.forecast(prices[0], HIGH, HIGH)) / prices[0] - 1 for x in (*rules, right)
    )
    gaps = abs(np.array(learnt) - truth)
    largest, last = gaps.max(), gaps[-_LAST_DATES:].max()
    solved = {
        "price": prices / prices[0],
        "forecast": np.array(learnt),
        "intercept": np.array([rule.intercepts[HIGH][HIGH] for rule in rules]),
        "slope": np.array([rule.slope for rule in rules]),
    }
    return Result(
        verdict=(
            "If the boom's income and credit last, households' forecast misses the "
            f"correct one by up to {percent(largest, 1)} of the price, and by up to "
            f"{percent(last, 1)} in the ten years to {years[len(prices) - 1]}."
        ),
        summary={
            "largest_gap": largest,
            "last_gap": last,
            "right_forecast": truth,
            "right_intercept": right.intercepts[HIGH][HIGH],
            "right_slope": right.slope,
        },
        tables={
            "beliefs": {"year": years}
            | {name: np.r_[x, np.full(len(years) - len(x), np.nan)] for name, x in solved.items()}
        },
        units=_UNITS,
        warnings=unconverged(inputs.parameters) + explosive(solved["price"].max()),
    )
