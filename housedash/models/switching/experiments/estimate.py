"""The model estimated on one country's prices and rents."""

from dataclasses import replace
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from housedash.core.errors import InputError
from housedash.core.fields import Choice, Country, Number, Quarter
from housedash.core.grids import runs
from housedash.core.model import CountryData, Inputs
from housedash.core.parameters import Parameters, Values
from housedash.core.quarters import quarter_text, read_quarter
from housedash.core.result import Result, Table
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import percent
from housedash.empirical import exuberance
from housedash.models.switching import published
from housedash.models.switching.estimation import diagnostics, fundamental, replication
from housedash.models.switching.estimation.bubbles import (
    OVERVALUED,
    beliefs_by_quarter,
    bubble_caveat,
)
from housedash.models.switching.estimation.fundamental import Sample
from housedash.models.switching.estimation.least_squares import LAGS, NAMES, Fit
from housedash.models.switching.estimation.standing import (
    as_parameters,
    exuberance_if_any,
    real_price,
    standing,
)
from housedash.models.switching.experiments.common import FACTOR, FRACTION, GAP, STANDING_UNITS
from housedash.models.switching.parameters import SwitchingParameters

VARIANTS = {"plain": 3, "risk_premium": 4, "garch": 5}  # With the paper's table of each.
RISK_PREMIUM = replication.RISK_PREMIUM
SHORTEST_EPISODE = 4

UNITS = {
    **STANDING_UNITS,
    **exuberance.UNITS,
    **dict.fromkeys(["last_boom_start", "last_boom_end"], TEXT),
    **dict.fromkeys(["is_exuberant", "is_bubble"], FLAG),
    **{name: field.unit or FLAG for name, field in SwitchingParameters.declared().items()},
    **dict.fromkeys(["first_quarter", "yield_source", "quarter", "parameter", "variant"], TEXT),
    **dict.fromkeys(["check", "start", "end", "direction", "price_measure"], TEXT),
    **dict.fromkeys(["estimate", "standard_error", "published"], "the parameter's own"),
    **dict.fromkeys(["published_gap"], "the paper's standard errors"),
    **dict.fromkeys(["bic", "bic_ar1", "bic_ar2"], "BIC; lower is better"),
    **dict.fromkeys(["statistic", "likelihood_ratio"], "chi-squared"),
    **dict.fromkeys(["p_value", "residual_autocorrelation", "trend_share"], FRACTION),
    **dict.fromkeys(["intensity_low", "intensity_high"], "per unit of profit"),
    **dict.fromkeys(["price", "fundamental"], "index"),
    **dict.fromkeys(["residual", "furthest"], GAP),
    **dict.fromkeys(["quarters", "observations"], "quarters"),
    **dict.fromkeys(["on_bound", "locally_stable"], FLAG),
    "year": "years",
    "sentiment_at_rest": FACTOR,
    "mean_yield": "fraction a quarter",
}


class Settings(Parameters):
    """The sample and the method."""

    country: Annotated[
        str,
        Country(
            label="Country",
            resets=("sample_start", "sample_end", "rental_yield"),
            help="Any country with prices and rents in your data.",
        ),
    ]
    sample_start: Annotated[
        str,
        Quarter(
            label="From",
            help="The first quarter, such as 1980Q1; if empty, the first there is.",
        ),
    ] = ""
    sample_end: Annotated[
        str,
        Quarter(
            label="To",
            help="The last quarter; if empty, the last there is.",
        ),
    ] = ""
    variant: Annotated[
        str,
        Choice(
            label="Method",
            options={
                "plain": "Least squares",
                "risk_premium": "With a risk premium",
                "garch": "GARCH-weighted",
            },
            help="The methods of the paper's Tables 3, 4 and 5.",
        ),
    ]
    fundamental: Annotated[
        str,
        Choice(
            label="Fundamental price",
            options={"static": "Static Gordon", "dynamic": "Dynamic Gordon"},
            help="The dynamic one also moves with real rates, so it needs a rate and the CPI.",
        ),
    ] = "static"
    rental_yield: Annotated[
        float,
        Number(
            label="Mean rental yield",
            unit="fraction a year",
            percent=True,
            low=0,
            high=0.15,
            step=0.001,
            help="At 0, the paper's yield for its eight countries and an assumed 5% elsewhere.",
        ),
    ] = 0.0

    @classmethod
    def implied(cls, values: Values) -> Values:
        variant = next(name for name, table in VARIANTS.items() if table == values["table"])
        return {"country": values["estimates"], "variant": variant}

    @model_validator(mode="after")
    def _sample_runs_forwards(self) -> Self:
        if self.sample_end and self.sample_start > self.sample_end:
            raise InputError(
                f"The sample cannot start in {self.sample_start} and end in {self.sample_end}."
            )
        return self


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Fit all three variants, and report on the chosen one."""
    settings, (data,) = inputs.settings, inputs.data
    first, last = read_quarter(settings.sample_start), read_quarter(settings.sample_end)
    sample = fundamental.static_sample(data, first, last, settings.rental_yield)
    if settings.fundamental == "dynamic":
        sample = fundamental.dynamic_sample(data, sample)
    fits = fit_variants(sample)
    found = fits[settings.variant]
    profile = diagnostics.profile(found)
    plausible = profile["intensity_of_choice"][
        profile["likelihood_ratio"] < diagnostics.CRITICAL_RATIO
    ]
    known = _until(data, last)
    now, test = standing(sample, found, known), exuberance_if_any(known)
    measure, series = _series(sample, found)
    summary: dict[str, Any] = {
        **as_parameters(sample, found),
        **found.estimates,
        "bic": found.bic,
        "bic_ar1": diagnostics.autoregression_bic(sample.deviation, 1),
        "bic_ar2": diagnostics.autoregression_bic(sample.deviation, 2),
        "residual_autocorrelation": fundamental.autocorrelation(found.errors),
        "intensity_low": plausible[0],
        "intensity_high": plausible[-1],
        "sentiment_at_rest": found.sentiment_at_rest,
        "locally_stable": {"stable": True, "unstable": False}.get(now["stability"]),
        "mean_yield": sample.discount - 1,
        "yield_source": sample.yield_source,
        "observations": len(sample.deviation),
        "first_quarter": series["quarter"][0],
        "price_measure": measure,
        **now,
        **data.description,
    }
    return Result(
        verdict=_verdict(summary),
        summary=summary,
        tables={
            "estimates": _estimates(data, found, VARIANTS[settings.variant]),
            "series": series,
            "episodes": _episodes(series),
            "variants": {
                "variant": np.array(list(fits)),
                "bic": np.array([f.bic for f in fits.values()]),
            }
            | {name: np.array([f.estimates[name] for f in fits.values()]) for name in NAMES},
            "residual_checks": diagnostics.residual_checks(found.errors),
            "profile": profile,
            "exuberance": test.statistic_table() if test else {},
            "exuberance_episodes": test.episode_table() if test else {},
        },
        units=UNITS,
        warnings=_warnings(settings, found, summary),
    )


def fit_variants(sample: Sample) -> dict[str, Fit]:
    """The fits behind the paper's Tables 3, 4 and 5."""
    fits = replication.fits_by_table(sample)
    return {variant: fits[table] for variant, table in VARIANTS.items()}


def _until(data: CountryData, last: int | None) -> CountryData:
    """The data without the quarters after the sample's chosen end."""
    kept = data.columns["quarter"] <= (last or data.columns["quarter"][-1])
    return replace(data, columns={name: column[kept] for name, column in data.columns.items()})


def _estimates(data: CountryData, found: Fit, table: int) -> Table:
    ours = np.array(list(found.estimates.values()))
    paper, paper_errors = published.beliefs(data.code, table)
    return {
        "parameter": np.array(NAMES),
        "estimate": ours,
        "standard_error": found.standard_errors,
        "on_bound": np.array(found.on_bound),
        "published": paper,
        "published_gap": (ours - paper) / paper_errors,
    }


def _series(sample: Sample, found: Fit) -> tuple[str, Table]:
    """The series, and which price they show: the first that covers the sample."""
    quarter, columns = sample.columns["quarter"], sample.columns
    prices = {
        "real price": real_price(sample),
        "nominal price": columns.get("nominal_price", np.nan),
        "price-to-rent ratio": columns["price_to_rent"],
    }
    measure = next(name for name, price in prices.items() if np.isfinite(price).all())
    sentiment, trend_share = beliefs_by_quarter(found)
    return measure, {
        "quarter": np.array([quarter_text(number) for number in quarter]),
        "year": quarter / 4,
        "price": np.asarray(prices[measure]),
        "fundamental": prices[measure] / (1 + sample.deviation),
        "deviation": sample.deviation,
        "trend_share": trend_share,
        "sentiment": sentiment,
        "residual": np.r_[np.full(LAGS, np.nan), found.residuals],
    }


def _episodes(series: Table) -> Table:
    """The spells of a year or more with sentiment above 1. Only overvalued ones are bubbles."""
    spells = [
        run for run in runs(series["sentiment"] > 1) if run.stop - run.start >= SHORTEST_EPISODE
    ]
    furthest = np.array([max(series["deviation"][run], key=abs) for run in spells], float)
    first, last = np.array([(run.start, run.stop - 1) for run in spells], int).reshape(-1, 2).T
    return {
        "start": series["quarter"][first],
        "end": series["quarter"][last],
        "quarters": last - first + 1,
        "direction": np.where(furthest > 0, "boom", "slump"),
        "furthest": furthest,
        "is_bubble": furthest > OVERVALUED,
    }


def _verdict(summary: dict[str, Any]) -> str:
    gap = summary["deviation"]
    if summary["bubble_regime"]:
        mood = "Beliefs are widening the gap, so the model flags a bubble."
    elif gap > OVERVALUED:
        mood = "Beliefs are not widening the gap, so the model flags no bubble."
    else:
        mood = f"The model flags no bubble unless they are more than {percent(OVERVALUED)} above."
    stability = (
        "Whether the fundamental value is stable depends on the rental yield."
        if summary["locally_stable"] is None
        else f"The fundamental value is locally {summary['stability']}: small gaps from it "
        f"{'fade' if summary['locally_stable'] else 'tend to grow'}."
    )
    return (
        f"{summary['name']}, {summary['last_quarter']}: prices are {percent(abs(gap))} "
        f"{'above' if gap > 0 else 'below'} their fundamental value. {mood} {stability}"
    )


def _warnings(settings: Settings, found: Fit, summary: dict[str, Any]) -> tuple[str, ...]:
    fields = SwitchingParameters.declared()
    warnings = [
        f"The estimate of {fields[name].name_in_text} is on a bound; ignore its standard error."
        for name, on_bound in zip(NAMES, found.on_bound, strict=True)
        if on_bound
    ]
    if settings.fundamental == "dynamic":
        warnings.append(
            "The dynamic sample needs rates; the policy rate fills in for the short rate."
        )
    first, last = summary["first_quarter"], summary["last_quarter"]
    if (settings.sample_start or first, settings.sample_end or last) != (first, last):
        warnings.append(f"The data cover only {first} to {last} of the sample that you asked for.")
    if summary["yield_source"] == "assumed":
        hangs = " The stability verdict flips between 3% and 7%." * (
            summary["locally_stable"] is None
        )
        warnings.append(f"The mean rental yield is assumed to be 5%.{hangs}")
    if abs(summary["residual_autocorrelation"]) > 2 / np.sqrt(found.problem.size):
        warnings.append(
            "The residuals are autocorrelated, so standard errors are probably too small."
        )
    if summary["bubble_regime"]:
        warnings.append(bubble_caveat())
    return tuple(warnings)
