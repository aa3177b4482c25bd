"""Would sentiment or exuberance have warned of busts? Our own test, beside simple indicators.

At each quarter the indicators use only the data up to then, though of today's vintage. The model is
refitted once a year. An event is a peak of real prices that a bust follows.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError
from housedash.core.model import CountryData, Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result, Table
from housedash.core.settings import TEXT
from housedash.empirical import exuberance
from housedash.models.switching.episodes import turning_points
from housedash.models.switching.estimation.bubbles import (
    against_overvaluation,
    beliefs_by_quarter,
    is_bubble,
)
from housedash.models.switching.estimation.fundamental import Sample, growth, static_sample
from housedash.models.switching.estimation.real_time import FIRST_WINDOW, vintages
from housedash.models.switching.estimation.standing import real_price
from housedash.models.switching.experiments.common import FRACTION
from housedash.models.switching.parameters import SwitchingParameters

FEWEST_QUARTERS = 140
UNDECIDED = 16  # The last quarters, whose outcome is not known yet.
WARNING_QUARTERS = 12
INDICATORS = {
    "sentiment": "Sentiment",
    "sentiment_if_overvalued": "Sentiment, if overvalued",
    "deviation": "Overvaluation",
    "price_growth": "Three-year price growth",
    "exuberance": "Exuberance test",
}
_NO_SIGNAL = -10.0  # For a quarter in which the exuberance test is not defined.
_RESAMPLES = 1000
_AREA = "area under the ROC curve; 0.5 is chance"

UNITS = {
    **dict.fromkeys(["auroc", "auroc_low", "auroc_high", "auroc_price_fall"], _AREA),
    **dict.fromkeys(["advantage", "advantage_low", "advantage_high"], "difference in AUROC"),
    **dict.fromkeys(["flag_before_peaks", "flag_otherwise", "false_alarms", "hits"], FRACTION),
    **dict.fromkeys(["exuberant_before_peaks", "exuberant_otherwise"], FRACTION),
    **dict.fromkeys(["countries", "events", "quarters"], "count"),
    "indicator": TEXT,
}


class Settings(Parameters):
    """The test has no settings, so that it cannot be tuned to pass."""


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Score each indicator. Intervals come from resampling whole countries."""
    records = list(filter(None, inputs.for_each_country(_record)))
    events = sum(len(np.unique(r["next_peak"][r["warned"]])) for r in records)
    summary: dict[str, Any] = {"countries": len(records), "events": events}
    if not events or all((r["warned"] | r["in_bust"]).all() for r in records):
        verdict = (
            f"The back-test needs {FEWEST_QUARTERS} quarters of real prices and rents for a "
            "country, with both a bust and calm years."
        )
        return Result(
            verdict=verdict, summary=summary, tables={"scores": {}, "roc": {}}, units=UNITS
        )

    pooled = {name: np.concatenate([r[name] for r in records]) for name in records[0]}
    country = np.repeat(np.arange(len(records)), [len(r["warned"]) for r in records])
    scored, warned = ~pooled["in_bust"], pooled["warned"]
    draws = np.random.default_rng(0).multinomial(
        len(records), [1 / len(records)] * len(records), _RESAMPLES
    )
    weights = np.vstack([np.ones(len(records)), draws])  # The first row is the sample itself.
    areas = {
        name: auroc(pooled[name][scored], warned[scored], country[scored], weights)
        for name in INDICATORS
    }
    low, high = np.nanquantile([area[1:] for area in areas.values()], (0.025, 0.975), axis=1)
    advantage = areas["sentiment"] - areas["deviation"]
    flag = is_bubble(pooled["sentiment"], pooled["deviation"])
    summary |= {
        "quarters": scored.sum(),
        "advantage": advantage[0],
        "advantage_low": np.nanquantile(advantage[1:], 0.025),
        "advantage_high": np.nanquantile(advantage[1:], 0.975),
        "flag_before_peaks": flag[scored & warned].mean(),
        "flag_otherwise": flag[scored & ~warned].mean(),
        "exuberant_before_peaks": pooled["is_exuberant"][scored & warned].mean(),
        "exuberant_otherwise": pooled["is_exuberant"][scored & ~warned].mean(),
    }
    scores = {
        "indicator": np.array(list(INDICATORS)),
        "auroc": np.array([area[0] for area in areas.values()]),
        "auroc_low": low,
        "auroc_high": high,
        "auroc_price_fall": np.array(
            [auroc(pooled[name], pooled["falls"], country, weights[:1])[0] for name in INDICATORS]
        ),
    }
    curves = [_roc(name, pooled[name][scored], warned[scored]) for name in INDICATORS]
    roc = {name: np.concatenate([curve[name] for curve in curves]) for name in curves[0]}
    warnings = ("With fewer than five countries the intervals mean little.",) * (len(records) < 5)
    return Result(
        verdict=_verdict(summary, areas),
        summary=summary,
        tables={"scores": scores, "roc": roc},
        units=UNITS,
        warnings=warnings,
    )


def auroc(
    score: Floats, event: NDArray[np.bool_], group: NDArray[np.intp], weights: Floats
) -> Floats:
    """The chance that an event outscores a non-event, for each row of weights on the groups."""
    groups = range(weights.shape[1])
    calm = [np.sort(score[~event & (group == g)]) for g in groups]
    wins = np.zeros((len(groups), len(groups)))
    for g, others in enumerate(calm):  # Ties count for half.
        beaten = sum(others.searchsorted(score[event], side) for side in ("left", "right")) / 2
        wins[:, g] = np.bincount(group[event], beaten, len(groups))
    events = np.bincount(group[event], minlength=len(groups))
    pairs = (weights @ events) * (weights @ [len(others) for others in calm])
    return np.asarray(((weights @ wins) * weights).sum(axis=1) / np.where(pairs, pairs, np.nan))


def real_time_indicators(sample: Sample) -> Table:
    """The gap and sentiment of each quarter as they could be known then; NaN at first."""
    deviation, sentiment = np.full((2, len(sample.deviation)), np.nan)
    for quarters, _, filtered in vintages(sample):
        deviation[quarters] = filtered.problem.deviation[quarters]
        sentiment[quarters] = beliefs_by_quarter(filtered)[0][quarters]
    return {"deviation": deviation, "sentiment": sentiment}


def real_time_exuberance(price: Floats) -> Table:
    """The statistic less its critical value, and whether it showed a boom, as known each quarter.

    The shortest window is the same for any length of series, so that later data change nothing.
    """
    window = exuberance.shortest_window(FEWEST_QUARTERS)
    excess = exuberance.bsadf(price, window) - exuberance.critical_values(len(price), window)
    return {
        "exuberance": np.nan_to_num(excess, nan=_NO_SIGNAL),
        "is_exuberant": (excess > 0) & (growth(price, 4) > 0),
    }


def _record(data: CountryData) -> Table | None:
    """A country's indicators and outcomes by quarter; None for a group, or with too little data."""
    if data.is_aggregate:
        return None
    try:
        sample = static_sample(data)
    except InputError:
        return None
    price = real_price(sample)
    if len(price) < FEWEST_QUARTERS or not np.isfinite(price).all():
        return None
    known = real_time_indicators(sample)
    time, turns = np.arange(len(price)), turning_points(price)
    passed = turns.searchsorted(time)  # Turns alternate, a peak first.
    next_peak = np.append(turns, 10 * len(price))[passed]
    in_bust = passed % 2 == 1
    record = {
        **known,
        **real_time_exuberance(price),
        "sentiment_if_overvalued": np.where(known["deviation"] > 0, known["sentiment"], 0),
        "price_growth": growth(price, WARNING_QUARTERS),
        "in_bust": in_bust,
        "next_peak": next_peak,
        "warned": ~in_bust & (next_peak - time < WARNING_QUARTERS),
        "falls": np.roll(growth(price, WARNING_QUARTERS), -WARNING_QUARTERS) <= -0.1,
    }
    return {name: column[FIRST_WINDOW - 1 : -UNDECIDED] for name, column in record.items()}


def _roc(name: str, score: Floats, event: NDArray[np.bool_]) -> Table:
    limits = np.r_[np.inf, np.quantile(score, np.linspace(1, 0, 101))]
    alarms = score >= limits[:, None]
    hits, false_alarms = alarms[:, event].mean(axis=1), alarms[:, ~event].mean(axis=1)
    return {"indicator": np.full(len(limits), name), "false_alarms": false_alarms, "hits": hits}


def _verdict(summary: dict[str, Any], areas: dict[str, Floats]) -> str:
    finding = against_overvaluation(summary)
    best = max(areas, key=lambda name: areas[name][0])
    return (
        f"Sentiment warned of busts {finding} overvaluation alone ({areas['sentiment'][0]:.2f} "
        f"against {areas['deviation'][0]:.2f}). The exuberance test scored "
        f"{areas['exuberance'][0]:.2f}. The best indicator was {INDICATORS[best].lower()} "
        f"({areas[best][0]:.2f})."
    )
