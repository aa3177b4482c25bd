"""The years 1997 to 2011, split into credit, income and learning."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np

from housedash.core.errors import NoConvergenceError
from housedash.core.fields import Choice, Switch
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result
from housedash.core.settings import TEXT
from housedash.core.words import percent
from housedash.models.us_boom.economy import GRIDS
from housedash.models.us_boom.episode import BUST, PATHS, YEARS, Date, Episode
from housedash.models.us_boom.experiments.common import (
    INDEX,
    UNITS,
    Progress,
    explosive,
    unconverged,
)
from housedash.models.us_boom.kept_rule import recall_rule
from housedash.models.us_boom.news import news_path
from housedash.models.us_boom.observed import swings, us_prices
from housedash.models.us_boom.parameters import SLIDES_GAIN, UsBoomParameters

CASES = {
    "learning": "With learning",
    "three_beliefs": "Shortcut",
    "income_and_credit": "Credit, income",
    "credit": "Credit alone",
    "news": "News",
}
LAST_BOOM_DATE = YEARS.index(BUST) - 1
SPLINE_GAINS = (0.0, 0.25, 0.5, 0.625, 0.75)  # Those from which a drag is previewed.
_NOTABLE_FALL, _NOTABLE_GAP = 0.01, 0.05
_MAINLY_A_FALL = 3  # A fall of this many times the rise leads the headline.
_LEFT_RANGE = "With three beliefs, prices leave the range that is solved, so that line stops early."
BOOM_UNITS = {
    **UNITS,
    **dict.fromkeys(("price", "rent", "peak_price", "price_2007", "peak_without_learning"), INDEX),
    **dict.fromkeys(("data_price", "data_peak", "lowest_price", "highest_price"), INDEX),
    "peak_three_beliefs": INDEX,
    "price_1997": "mean two-year earnings a unit of housing",
    **dict.fromkeys(("forecast_error", "standard_deviation"), "log points"),
    **{f"{name}_2007": UNITS[name] for name in ("ownership", "leverage")},
    **dict.fromkeys(("data_source", "grid"), TEXT),
    "ownership_1997": UNITS["ownership"],
    "peak_year": "year",
    "autocorrelation": "correlation",
}


class Settings(Parameters):
    """What the boom is compared with."""

    three_beliefs: Annotated[
        bool,
        Switch(
            label="Show the shortcut",
            help="Also draws the boom under a numerical shortcut from the author's later code, "
            "which solves the model for only three price forecasts and interpolates between them.",
        ),
    ] = True
    other_grids: Annotated[
        str,
        Choice(
            label="Grid check",
            options={
                "none": "None",
                "fine": "Fine",
                "coarse": "Coarse (not converged)",
                "all": "All grids",
            },
            help="Solves the boom again on other numerical grids, and shades the range of "
            "results. The fine grid takes about a minute.",
        ),
    ] = "none"
    news: Annotated[
        bool,
        Switch(
            label="Add news",
            help="Adds a rival explanation: a boom driven by news that demand for housing will "
            "rise. It takes a few seconds.",
        ),
    ] = False


def compute(inputs: Inputs[UsBoomParameters, Settings]) -> Result:
    """Solve each case in turn, and show the result so far after each date."""
    parameters, settings = inputs.parameters, inputs.settings
    episode = Episode.of(parameters)
    episodes = {"learning": episode} | comparisons(episode)
    if settings.three_beliefs and episode.gain:  # Without learning there is one belief.
        episodes["three_beliefs"] = replace(episode, three_beliefs=True)
    for grid in GRIDS:
        if grid != parameters.grid and settings.other_grids in (grid, "all"):
            episodes[grid] = Episode.of(parameters.model_copy(update={"grid": grid}))
    progress = Progress(inputs, len(YEARS) * (len(episodes) + settings.news))

    def dates_of(name: str) -> Iterator[Date]:
        if name == "news":
            yield from news_path(parameters, progress)
            return
        recall_rule(episodes[name], inputs, progress)
        try:
            yield from episodes[name].dates(progress)
        except NoConvergenceError:
            if name != "three_beliefs":  # The shortcut's failure must not hide the exact boom.
                raise

    # After a drag, the previewed path is a better picture than the first few dates of the exact.
    is_previewed = PATHS.get(replace(episode, gain=SPLINE_GAINS[-1]))
    paths: dict[str, list[Date]] = {name: [] for name in (*episodes, *["news"] * settings.news)}
    for name, path in paths.items():
        for date in dates_of(name):
            path.append(date)
            progress.advance()
            if inputs.interim and (paths["credit"] or not is_previewed):
                inputs.interim(report(inputs, paths))
    result = report(inputs, paths)
    if len(paths.get("three_beliefs", YEARS)) < len(YEARS):
        return replace(result, warnings=(*result.warnings, _LEFT_RANGE))
    return result


def comparisons(episode: Episode) -> dict[str, Episode]:
    """The episode without learning, and without the rise in income as well."""
    return {
        "income_and_credit": replace(episode, gain=0),
        "credit": replace(episode, gain=0, income_rises=False),
    }


def series_of(dates: Sequence[Date]) -> dict[str, Floats]:
    """A path's series, with NaN at the dates that are still to come."""
    values = np.full((len(YEARS), len(Date._fields)), np.nan)
    values[: len(dates)] = dates or np.nan
    columns = dict(zip(Date._fields, values.T, strict=True))
    del columns["excess_demand"]
    return columns | {name: columns[name] / columns[name][0] for name in ("price", "rent")}


def peak_of(price: Floats) -> float:
    """The highest price before the bust; NaN while dates are still to come.

    The bust is left out because it also ends a high boom interest rate, which can lift prices.
    """
    return np.nan if np.isnan(price).any() else float(price[: LAST_BOOM_DATE + 1].max())


def course_of(price: Floats) -> str:
    """What prices do before the bust, in words that follow "prices"."""
    boom = price[: LAST_BOOM_DATE + 1]
    rise, fall = boom.max() - 1, 1 - boom.min()
    if not round(rise, 3):
        course = "never rise above their 1997 level"
    elif fall > _MAINLY_A_FALL * rise:
        course = f"mainly fall: they are never more than {percent(rise, 1)} above 1997"
    else:
        course = f"peak {percent(rise, 1)} above 1997, in {YEARS[boom.argmax()]}"
    if fall >= _NOTABLE_FALL:
        course += f", and are {percent(fall, 1)} below it in {YEARS[boom.argmin()]}"
    return course


def report(inputs: Inputs[UsBoomParameters, Settings], paths: Mapping[str, list[Date]]) -> Result:
    """The result from the dates of each case, as far as they are solved."""
    parameters, years = inputs.parameters, np.array(YEARS)
    solved = {name: series_of(dates) for name, dates in paths.items()}
    cases = {name: solved[name] for name in CASES if name in solved}
    learning, (data, source) = cases["learning"], us_prices(inputs.data)
    price, boom = learning["price"], learning["price"][: LAST_BOOM_DATE + 1]
    by_grid = {parameters.grid: price} | {x: solved[x]["price"] for x in GRIDS if x in solved}
    compared = {name: case["price"] for name, case in cases.items()} | {"data": data}
    spread, persistence = np.array([swings(path) for path in compared.values()]).T
    without = peak_of(cases["income_and_credit"]["price"])
    interpolated = peak_of(compared["three_beliefs"]) if "three_beliefs" in cases else np.nan
    return Result(
        verdict=_verdict(parameters.learning_gain, price, without, interpolated),
        summary={
            "peak_price": np.nanmax(boom),
            "peak_year": years[np.nanargmax(boom)],
            **{
                f"{x}_2007": learning[x][LAST_BOOM_DATE] for x in ("price", "ownership", "leverage")
            },
            "ownership_1997": learning["ownership"][0],
            "peak_without_learning": without,
            "peak_three_beliefs": interpolated,
            "price_1997": paths["learning"][0].price,
            "data_peak": peak_of(data),
            "data_source": source,
        },
        tables={
            "path": {
                "year": years,
                **learning,
                "lowest_price": np.fmin.reduce(list(by_grid.values())),
                "highest_price": np.fmax.reduce(list(by_grid.values())),
                "data_price": data,
            },
            "cases": {
                "case": np.repeat(list(cases), len(years)),
                "year": np.tile(years, len(cases)),
                **{x: np.concatenate([case[x] for case in cases.values()]) for x in learning},
            },
            "grids": {
                "grid": np.array(list(by_grid)),
                "peak_price": np.array([peak_of(path) for path in by_grid.values()]),
            },
            "statistics": {
                "case": np.array(list(compared)),
                "peak_price": np.array([peak_of(path) for path in compared.values()]),
                "standard_deviation": spread,
                "autocorrelation": persistence,
            },
        },
        units=BOOM_UNITS,
        warnings=unconverged(parameters) + explosive(np.nanmax(price)),
    )


def _verdict(gain: float, price: Floats, without_learning: float, three_beliefs: float) -> str:
    if np.isnan(price).any():
        return f"Solving the boom, date by date: {YEARS[np.isfinite(price).sum() - 1]} so far."
    if not gain:
        return f"Without learning, prices {course_of(price)}."
    rate = "the paper's learning rate" if gain == SLIDES_GAIN else f"a learning rate of {gain:g}"
    verdict, peak = f"At {rate}, prices {course_of(price)}", peak_of(price)
    if abs(peak - without_learning) >= 0.0005:
        verdict += (
            f"; credit and incomes alone, without learning, give {percent(without_learning - 1, 1)}"
        )
    if three_beliefs - peak > _NOTABLE_GAP and gain == SLIDES_GAIN:
        verdict += (
            f". A numerical shortcut gives {percent(three_beliefs - 1)}, and probably explains the "
            "paper's large boom"
        )
    return f"{verdict}."
