"""How well the fan forecast out of sample, beside the switching model on the same quarters."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from housedash.core.errors import InputError
from housedash.core.model import CountryData, Experiment, Inputs
from housedash.core.result import Floats, Result, columns_of
from housedash.core.settings import FLAG, TEXT, NoSettings
from housedash.core.words import number, percent
from housedash.empirical import fan, shipped
from housedash.empirical.fan_record import FEWEST_QUARTERS, HORIZONS, Forecasts, past_forecasts
from housedash.models.switching.estimation.bubbles import OVERVALUED
from housedash.models.switching.estimation.fundamental import static_sample
from housedash.models.switching.estimation.real_time import past_fans

SHIPPED_FILE = Path(__file__).with_name("backtest_scores.json")
FORECASTERS = {
    "fan": "The fan",
    "fan_without_rents": "The fan without rents",
    "drift": "Average growth alone",
    "switching": "The switching model",
}
_PREDICTORS = {"fan": ("last", "year", "gap"), "fan_without_rents": ("last", "year"), "drift": ()}

_RELATIVE = 'root mean square error over that of "no change"'
_SHARES = ["coverage", "below_line", "below_line_overvalued"]
UNITS = {
    **dict.fromkeys(["forecaster", "data"], TEXT),
    **dict.fromkeys(["countries", "forecasts"], "count"),
    **dict.fromkeys(["relative_error", "switching_relative_error"], _RELATIVE),
    **dict.fromkeys([*_SHARES, *(f"switching_{name}" for name in _SHARES)], "fraction"),
    "horizon": "quarters",
    "quantile_loss": "log points",
    "is_shipped": FLAG,
}


def compute(inputs: Inputs[Any, NoSettings]) -> Result:
    """Score the forecasters on the stored countries; with too few, give the shipped scores."""
    try:
        scores = _scores(inputs)
    except InputError as error:
        return replace(shipped_result(), warnings=(str(error),) if inputs.data else ())
    return _result(scores, "your data", is_shipped=False)


def shipped_result() -> Result:
    """The scores that ship with housedash, labelled as such."""
    return _result(shipped.read(SHIPPED_FILE)["scores"], shipped.LABEL, is_shipped=True)


def files_to_ship(countries: tuple[CountryData, ...]) -> dict[Path, str]:
    """The content of the shipped file, computed from the OECD's data."""
    inputs = Inputs(NoSettings(), NoSettings(), NoSettings(), countries)
    return {SHIPPED_FILE: shipped.to_text(scores=_scores(inputs))}


def _scores(inputs: Inputs[Any, NoSettings]) -> list[dict[str, Any]]:
    """A row for each forecaster and horizon. Without rents, only two forecasters can take part."""
    countries, histories = zip(*fan.pool_of(inputs.data), strict=True)
    has_rents = all(history.has_rents for history in histories)
    past = replace(inputs, data=countries).for_each_country(_switching_past)
    rows = []
    for horizon in HORIZONS:
        made = {
            name: past_forecasts(histories, predictors, horizon)
            for name, predictors in _PREDICTORS.items()
            if has_rents or "gap" not in predictors
        }
        if not all(len(forecasts.outcome) for forecasts in made.values()):
            raise InputError(
                f"A back-test needs {FEWEST_QUARTERS} quarters of data before a forecast and "
                f"{HORIZONS[-1]} after it, and your series are too short for that."
            )
        if has_rents:
            theirs = np.array([each[1][:, horizon - 1] for each in _at(made["fan"], past)])
            is_known = np.isfinite(theirs[:, 0])
            made["switching"] = replace(made["fan"], quantiles=theirs).where(is_known)
        rows += [
            {"forecaster": name, "horizon": horizon, **_scored(forecasts, past)}
            for name, forecasts in made.items()
            if len(forecasts.outcome)
        ]
    return sorted(rows, key=lambda row: list(FORECASTERS).index(row["forecaster"]))


_Past = dict[int, tuple[float, Floats]]  # By quarter: the gap then, and the model's fan from there.


def _switching_past(data: CountryData) -> _Past:
    try:
        sample = static_sample(data)
    except InputError:
        return {}
    gaps_and_fans = zip(*past_fans(sample), strict=True)
    return dict(zip(sample.columns["quarter"].tolist(), gaps_and_fans, strict=True))


def _at(forecasts: Forecasts, past: Sequence[_Past]) -> list[tuple[float, Floats]]:
    """The switching model's gap and fan for the country and quarter of each forecast."""
    unknown = np.nan, np.full((len(fan.LEVELS), fan.HORIZON), np.nan)
    places = zip(forecasts.country, forecasts.origin, strict=True)
    return [past[country].get(origin, unknown) for country, origin in places]


def _scored(forecasts: Forecasts, past: Sequence[_Past]) -> dict[str, float]:
    is_overvalued = np.array([gap > OVERVALUED for gap, _ in _at(forecasts, past)])
    breaches = forecasts.is_below[is_overvalued]
    return {
        "countries": len(np.unique(forecasts.country)),
        **forecasts.scores(),
        "below_line_overvalued": float(breaches.mean()) if len(breaches) else np.nan,
    }


def _result(scores: list[dict[str, Any]], data: str, *, is_shipped: bool) -> Result:
    at_risk = {row["forecaster"]: row for row in scores if row["horizon"] == fan.AT_RISK_QUARTERS}
    ours, theirs = at_risk.get("fan") or at_risk["fan_without_rents"], at_risk.get("switching")
    headline = ("relative_error", *_SHARES)
    basis = f"In the back-test that ships with housedash ({data})" if is_shipped else "On your data"
    verdict = (
        f"{basis}, the fan's three-year error is {number(ours['relative_error'], 2)} times that of "
        f'"no change", and {percent(ours["below_line"])} of outcomes fell below its 1-in-20 line.'
    )
    if theirs:
        verdict += (
            f" For the switching model these are {number(theirs['relative_error'], 2)} times and "
            f"{percent(theirs['below_line'])}."
        )
    return Result(
        verdict=verdict,
        summary={
            **{name: ours[name] for name in ("countries", "forecasts", *headline)},
            **{f"switching_{name}": theirs[name] if theirs else None for name in headline},
            "data": data,
            "is_shipped": is_shipped,
        },
        tables={"scores": columns_of(scores)},
        units=UNITS,
    )


EXPERIMENT = Experiment(
    "How well the no-change fan and the switching model forecast prices out of sample.",
    NoSettings,
    compute,
    slow=True,
    reads="all",
)
