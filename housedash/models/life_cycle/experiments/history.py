"""Sections 5.1 and 5.2: a country's prices against the model's, and who drives them."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from housedash.core.errors import InputError, NoConvergenceError
from housedash.core.fields import Choice, Country, Number, Switch
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result, Table
from housedash.core.settings import TEXT
from housedash.core.words import number, percent
from housedash.models.life_cycle.experiments import common, sequence
from housedash.models.life_cycle.experiments.sequence import CONCEPTS, Case, Year
from housedash.models.life_cycle.market import GENERATED, TYPES, Market
from housedash.models.life_cycle.parameters import LifeCycleParameters
from housedash.models.life_cycle.series import PAPERS_COUNTRY, Series, scaled, series_for

CASES = {
    "data": "Data",
    "model": "Model",
    "all_attentive": "All attentive",
    "none_attentive": "None attentive",
    "constant_mean": "Constant mean",
    "common_belief": "Common belief",
}
_BY_TYPE = [f"{kind}_{name}" for kind in TYPES for name in ("purchases", "sales")]
_INDICES = ("price_index", "rent_index", "price_to_rent_index")
UNITS = common.UNITS | {
    **dict.fromkeys(["case", "concept", "series", "source"], TEXT),
    **dict.fromkeys([*_INDICES, *(f"data_{name}" for name in _INDICES)], "index, mean 1"),
    **dict.fromkeys(_BY_TYPE, "fraction of the type a year"),
    **dict.fromkeys(["boom", "bust", "data_boom", "data_bust"], "change, as a fraction"),
    **dict.fromkeys(["price_correlation", "price_to_rent_correlation"], "correlation"),
    "price_to_rent_sd": "standard deviation of the log",
    "year": "year",
}


def _year(label: str) -> Number:
    return Number(
        label=label,
        unit="year",
        low=1970,
        high=2030,
        limits=(1900, 2100),
        step=1,
        whole=True,
        help="Years that the data lack are left out.",
    )


class Settings(Parameters):
    """The country, the years and the concept of equilibrium."""

    country: Annotated[
        str,
        Country(
            label="Country",
            help="The country whose prices are used. Without data, a made-up boom and bust stands "
            "in.",
        ),
    ] = PAPERS_COUNTRY
    first_year: Annotated[int, _year("First year")] = 2003
    last_year: Annotated[int, _year("Last year")] = 2016
    concept: Annotated[
        str,
        Choice(
            label="Expectations start from",
            options=CONCEPTS,
            help="The price from which households forecast. If it is the actual price, the model "
            "tracks the data by construction.",
        ),
    ] = "main"
    extrapolation: Annotated[
        float,
        Number(
            label="Strength of extrapolation",
            symbol="rho",
            unit="fraction",
            percent=True,
            low=0,
            high=1,
            step=0.01,
            needs=("concept", "modified"),
            help="The share of this year's growth that is expected to continue. It applies only "
            "to the paper's variant A.3.",
        ),
    ] = 0.1
    counterfactuals: Annotated[
        bool,
        Switch(label="Counterfactuals", help="Also run the four other mixes of beliefs."),
    ] = False


@common.ignores_growth
def compute(inputs: Inputs[LifeCycleParameters, Settings]) -> Result:
    """The attentive expect last year's growth again, in place of the lever `expected_growth`."""
    return report(inputs, paths_in(Market.of(inputs.parameters, inputs.baseline), inputs))


def _series(inputs: Inputs[LifeCycleParameters, Settings]) -> tuple[Series, Series]:
    """The data as they are, and with growth held within what households can expect."""
    settings = inputs.settings
    if settings.last_year < settings.first_year:
        raise InputError(f"The last year, {settings.last_year}, is before the first.")
    observed = series_for(inputs.data, settings.country, settings.first_year, settings.last_year)
    lever, is_own = LifeCycleParameters.number("expected_growth"), settings.concept == "modified"
    series = observed if is_own else replace(observed, growth=observed.growth.clip(*lever.bounds))
    return observed, series


def paths_in(market: Market, inputs: Inputs[LifeCycleParameters, Settings]) -> dict[str, Table]:
    """Each case's years in this market, which may be an approximate one."""
    settings, (_, series) = inputs.settings, _series(inputs)
    cases, is_own = _cases(market, float(series.growth.mean())), settings.concept == "modified"
    names = list(cases) if settings.counterfactuals else ["model"]
    each = len(series.year) + is_own * len(common.OWN_GROWTH)
    steps = common.Steps(inputs.progress, each * len(names))

    def run(case: Case) -> Table:
        years = (
            sequence.on_own_growth(case, series, settings.extrapolation, steps)
            if is_own
            else sequence.on_observed_growth(case, series, settings.concept, steps)
        )
        path = common.columns_of(list(map(_row, years)))
        return {"year": series.year, **path, **_indices(path["price"], path["rent"])}

    return {name: run(cases[name]) for name in names}


def report(inputs: Inputs[LifeCycleParameters, Settings], paths: dict[str, Table]) -> Result:
    """The result, from each case's years."""
    settings, (observed, series), names = inputs.settings, _series(inputs), list(paths)
    if np.isnan(paths["model"]["price"]).all():
        raise NoConvergenceError(
            "No year has an equilibrium. Lower the strength of extrapolation or the attentive "
            "share, or raise the supply elasticity."
        )
    data = _indices(series.price, series.price / series.price_to_rent)
    fits = {name: _fit(path, data, series) for name, path in {"data": data, **paths}.items()}
    return Result(
        verdict=_verdict(series, fits["data"], fits["model"]),
        summary={
            "series": series.name,
            "source": series.source,
            "concept": settings.concept,
            **fits["model"],
            **{f"data_{name}": fits["data"][name] for name in ("boom", "bust")},
            "households": GENERATED,
        },
        tables={
            "path": {**paths["model"], **{f"data_{name}": data[name] for name in _INDICES}},
            "cases": {
                "case": np.repeat(names, len(series.year)),
                **{x: np.concatenate([paths[name][x] for name in names]) for x in paths["model"]},
            },
            "fit": common.columns_of([{"case": name, **fit} for name, fit in fits.items()]),
        },
        units=UNITS,
        warnings=series.warnings + _warnings(observed, series, paths, settings.concept),
    )


def _cases(market: Market, mean_growth: float) -> dict[str, Case]:
    """The paper's two types, and its four counterfactuals. The last two rules are our reading."""
    share = market.attentive_share
    mean = share * mean_growth
    return {
        "model": Case(market, lambda growth: (growth, 0.0)),
        "all_attentive": Case(replace(market, attentive_share=1.0), lambda growth: (growth, 0.0)),
        "none_attentive": Case(replace(market, attentive_share=0.0), lambda _: (0.0, 0.0)),
        "constant_mean": Case(
            market, lambda growth: (mean + (1 - share) * growth, mean - share * growth)
        ),
        "common_belief": Case(market, lambda growth: (share * growth, share * growth)),
    }


def _row(year: Year) -> dict[str, float]:
    names = ("expected_growth", "price", "rent", *_BY_TYPE)
    if year is None:
        return dict.fromkeys(names, np.nan)
    beliefs, (prices, flows) = year
    moves = (x for each in flows for x in (each.totals.purchases, each.totals.sales))
    return dict(zip(names, (beliefs[0], prices.price, prices.rent, *moves), strict=True))


def _indices(price: Floats, rent: Floats) -> Table:
    return dict(zip(_INDICES, map(scaled, (price, rent, price / rent)), strict=True))


def _fit(path: Table, data: Table, series: Series) -> dict[str, float]:
    """The boom runs to a path's peak before the middle of the data's largest fall."""
    trough = int(np.argmin(series.price / np.maximum.accumulate(series.price)))
    middle = (
        (int(series.price[: trough + 1].argmax()) + trough) // 2 if trough else len(series.year)
    )
    price, log_ratio = path["price_index"], np.log(path["price_to_rent_index"])
    peak = int(price[: max(middle, 1)].argmax())
    return {
        "price_correlation": _correlation(price, data["price_index"]),
        "price_to_rent_correlation": _correlation(
            path["price_to_rent_index"], data["price_to_rent_index"]
        ),
        "boom": price[peak] / price[0] - 1,
        "bust": price[peak:].min() / price[peak] - 1,
        "price_to_rent_sd": log_ratio.std(),
    }


def _correlation(one: Floats, other: Floats) -> float:
    both = np.array([one, other])[:, np.isfinite(one + other)]
    varies = both.shape[1] > 2 and np.ptp(both, axis=1).min() > 1e-9
    return float(np.corrcoef(both)[0, 1]) if varies else np.nan


def _verdict(series: Series, data: dict[str, float], model: dict[str, float]) -> str:
    def swing(fit: dict[str, float]) -> str:
        sizes = {"rise": fit["boom"], "fall": -fit["bust"]}
        moves = [f"{verb} {percent(size, 1)}" for verb, size in sizes.items() if round(size, 3)]
        return " and then ".join(moves) or "stay level"

    start = f"{series.name[0].upper()}{series.name[1:]}: real prices {swing(data)}."
    if np.isnan(model["boom"] + model["bust"]):
        return f"{start} With {GENERATED}, some years have no equilibrium."
    link = model["price_correlation"]
    end = f", with a correlation of {number(link, 2)}" if np.isfinite(link) else ""
    return f"{start} With {GENERATED}, prices {swing(model)}{end}."


def _warnings(
    observed: Series, series: Series, paths: dict[str, Table], concept: str
) -> tuple[str, ...]:
    low, high = map(percent, LifeCycleParameters.number("expected_growth").bounds)
    clipped = series.year[observed.growth != series.growth]
    gaps = [CASES[name].lower() for name, path in paths.items() if np.isnan(path["price"]).any()]
    warnings = {
        f"Expected growth is held between {low} and {high}, which binds in "
        f"{', '.join(map(str, clipped))}.": len(clipped),
        f"Years without an equilibrium are left empty ({', '.join(gaps)}).": gaps,
        "Expectations start from the data's price, so the fit is mechanical.": concept
        in ("temporary", "partial"),
        "In variant A.3, only the starting price comes from the data.": concept == "modified",
    }
    return tuple(text for text, applies in warnings.items() if applies)
