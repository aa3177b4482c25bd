"""The slides' claims. Booms are checked on the coarse grid, which takes a fraction of the time."""

from dataclasses import replace

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.model import CountryData, Inputs
from housedash.core.result import Floats
from housedash.core.words import percent
from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.economy import Economy
from housedash.models.us_boom.episode import Date, Episode
from housedash.models.us_boom.experiments import price_rule
from housedash.models.us_boom.experiments.boom import LAST_BOOM_DATE
from housedash.models.us_boom.experiments.common import NoSettings
from housedash.models.us_boom.moments import MOMENTS, moments
from housedash.models.us_boom.observed import swings, us_prices
from housedash.models.us_boom.parameters import FITTED_GAIN, SLIDES_GAIN, UsBoomParameters

_COARSE = UsBoomParameters.of({"grid": "coarse"})
_NEAR = 0.15  # A number within this share of the slides' is taken to match it.
_BOOM = "Housing boom simulation results"


def _path(gain: float, *, income_rises: bool = True) -> dict[str, Floats]:
    dates = replace(Episode.of(_COARSE), gain=gain, income_rises=income_rises).dates()
    path = dict(zip(Date._fields, np.array(list(dates)).T, strict=True))
    return path | {"price": path["price"] / path["price"][0]}


def _matches(*names: str) -> Finding:
    found = moments(stationary(Economy.of(UsBoomParameters.of({}))))
    near = [abs(found[name] / MOMENTS[name].slides - 1) < _NEAR for name in names]
    evidence = " ".join(f"{MOMENTS[name].label}: {found[name]:.3g}." for name in names)
    return Finding(Verdict.of(near), evidence, tuple(found[name] for name in names))


def _moments(statement: str, source: str, **tested: float) -> Claim:
    return Claim(
        statement=statement,
        source=source,
        published="; ".join(f"{MOMENTS[name].slides:g}" for name in tested),
        check=lambda: _matches(*tested),
        tested=tuple(tested.values()),
        tolerance=0.005,
    )


def _rule_fits() -> Finding:
    result = price_rule.compute(Inputs(_COARSE, _COARSE, NoSettings.of({})))
    table, r_squared = result.tables["coefficients"], float(result.summary["r_squared"] or 0)
    gap = abs(table["intercept"] - table["slides_intercept"]).max()
    evidence = f"{result.verdict} Its intercepts lie within {gap:.4f} of the slides'."
    return Finding(Verdict.of([gap < 0.003, r_squared >= 0.9999]), evidence, (gap, r_squared))


def _credit_alone() -> Finding:
    path = _path(0, income_rises=False)
    price, owners, debt = (
        path[name][LAST_BOOM_DATE] - path[name][0] for name in ("price", "ownership", "leverage")
    )
    evidence = (
        f"By 2007 prices move {percent(price, 1, signed=True)}, ownership {100 * owners:+.1f} "
        f"points and leverage {100 * debt:+.1f} points, on the coarse grid."
    )
    holds = [abs(price) < 0.02, owners > 0.01, debt > 0.01]
    return Finding(Verdict.of(holds), evidence, (price, owners, debt))


def _boom_size() -> Finding:
    slides, fitted = (_path(gain)["price"].max() - 1 for gain in (SLIDES_GAIN, FITTED_GAIN))
    evidence = (
        f"Prices peak {percent(slides, 1)} up, on the coarse grid. With the gain fitted to the "
        f"boom, {FITTED_GAIN}, they peak {percent(fitted)} up."
    )
    return Finding(Verdict.of([abs(slides / 0.3 - 1) < _NEAR]), evidence, (slides, fitted))


def _errors_persist() -> Finding:
    errors = [
        _path(gain)["forecast_error"][1 : LAST_BOOM_DATE + 1] for gain in (SLIDES_GAIN, FITTED_GAIN)
    ]
    slides, fitted = (int((each > 0).sum()) for each in errors)
    evidence = f"Positive at {slides} of 5 dates at the slides' gain, and {fitted} at the fitted."
    return Finding(Verdict.of([slides == 5, fitted == 5]), evidence, (slides, fitted))


def _ownership_rises() -> Finding:
    owners = _path(FITTED_GAIN)["ownership"]
    before, after = owners[0], owners[LAST_BOOM_DATE]
    evidence = (
        f"At the fitted gain it goes from {percent(before, 1)} in 1997 to {percent(after, 1)} in "
        "2007, on the coarse grid."
    )
    return Finding(Verdict.of([after > before]), evidence, (after - before,))


def _matches_us_prices(data: tuple[CountryData, ...]) -> Finding:
    observed = swings(us_prices(data)[0])
    if np.isnan(observed).any():
        missing = "This needs real US prices for 1997 to 2011: get them on the Monitor page."
        return Finding(Verdict.NOT_CHECKED, missing)
    slides, fitted = (swings(_path(gain)["price"]) for gain in (SLIDES_GAIN, FITTED_GAIN))
    evidence = "Standard deviation and autocorrelation, 1997 to 2011: " + "; ".join(
        f"{percent(spread, 1)} and {persistence:.2f} {where}"
        for (spread, persistence), where in (
            (observed, "in the data"),
            (slides, "at the slides' gain"),
            (fitted, "at the fitted gain."),
        )
    )
    near = [abs(ours / theirs - 1) < _NEAR for ours, theirs in zip(slides, observed, strict=True)]
    return Finding(Verdict.of(near), evidence)


CLAIMS = (
    _moments(
        "The calibration gives ownership, overall and under 35, and housing's share of spending.",
        "Targeted calibration",
        ownership=0.687,
        young_ownership=0.359,
        housing_share=0.167,
    ),
    _moments(
        "It gives the houses sold a year, and employment in construction.",
        "Targeted calibration",
        turnover=0.031,
        builders=0.024,
    ),
    _moments(
        "It gives debt over house value, and the median LTV.",
        "Untargeted calibration",
        leverage=0.333,
        ltv_50=0.726,
    ),
    Claim(
        statement="A log-linear rule forecasts prices all but perfectly.",
        source="Computational details",
        published="R2 of 0.9999",
        check=_rule_fits,
        tested=(0.0026, 0.9983),
        tolerance=0.002,
    ),
    Claim(
        statement="Looser credit raises ownership and leverage, and hardly prices.",
        source=_BOOM,
        published="a muted effect on prices",
        check=_credit_alone,
        tested=(-0.0025, 0.053, 0.093),
        tolerance=0.005,
    ),
    Claim(
        statement=f"Learning with a gain of {SLIDES_GAIN} gives a boom of the size seen.",
        source=_BOOM,
        published="the rise seen, taken as 30%",
        check=_boom_size,
        tested=(0.058, 0.305),
        tolerance=0.01,
    ),
    Claim(
        statement="Forecast errors stay positive through the boom.",
        source=_BOOM,
        published="persistently positive",
        check=_errors_persist,
        tested=(3, 5),
    ),
    Claim(
        statement="Ownership rises in the boom.",
        source=_BOOM,
        published="a rise",
        check=_ownership_rises,
        tested=(-0.023,),
        tolerance=0.005,
    ),
    Claim(
        statement="The boom matches the standard deviation and autocorrelation of US prices.",
        source="Conclusion",
        published="a match",
        check=_matches_us_prices,
        on_data=True,
    ),
)
