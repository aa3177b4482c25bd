"""The paper's claims, each checked at its own learning rate and on the standard grid."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.model import CountryData, Inputs
from housedash.core.result import Floats
from housedash.core.words import percent
from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.economy import Economy
from housedash.models.us_boom.episode import YEARS, Episode
from housedash.models.us_boom.experiments import price_rule
from housedash.models.us_boom.experiments.boom import LAST_BOOM_DATE, peak_of, series_of
from housedash.models.us_boom.experiments.common import NoSettings
from housedash.models.us_boom.moments import TARGETED, UNTARGETED, Moment, moments
from housedash.models.us_boom.observed import swings, us_prices
from housedash.models.us_boom.parameters import SLIDES_GAIN, UsBoomParameters

_PAPER = UsBoomParameters.of({})
_NEAR = 0.15  # A number within this share of the paper's is taken to match it.
_ROUNDS_TO_ZERO = 0.005
_BOOM_SIZE, _MUTED = 0.3, 0.03
_BOOM, _IN_BOOM = "Housing boom simulation results", slice(1, LAST_BOOM_DATE + 1)
_EXACT = (
    "We solve households exactly at each date's beliefs. The paper interpolates on a grid of "
    "beliefs that it does not report."
)


def _path(
    gain: float = SLIDES_GAIN, *, income_rises: bool = True, three_beliefs: bool = False
) -> dict[str, Floats]:
    episode = replace(
        Episode.of(_PAPER), gain=gain, income_rises=income_rises, three_beliefs=three_beliefs
    )
    return series_of(list(episode.dates()))


def _rise(series: Floats) -> float:
    return float(series[LAST_BOOM_DATE] - series[0])


def _is_near(ours: float, theirs: float) -> bool:
    return abs(ours - theirs) < (_NEAR * abs(theirs) or _ROUNDS_TO_ZERO)


def _matches(table: Mapping[str, Moment], guarded: tuple[str, ...]) -> Finding:
    found = moments(stationary(Economy.of(_PAPER)))
    near = {name: _is_near(found[name], moment.slides) for name, moment in table.items()}
    examples = " ".join(
        f"{table[name].label}: {found[name]:.3g} against {table[name].slides:g}."
        for name in guarded
    )
    evidence = f"{sum(near.values())} of {len(near)} match. {examples}"
    numbers = (sum(near.values()), *(found[name] for name in guarded))
    return Finding(Verdict.of(list(near.values())), evidence, numbers)


def _rule_fits() -> Finding:
    result = price_rule.compute(Inputs(_PAPER, _PAPER, NoSettings.of({})))
    table, r_squared = result.tables["coefficients"], float(result.summary["r_squared"] or 0)
    gap = abs(table["intercept"] - table["slides_intercept"]).max()
    evidence = f"{result.verdict} Its intercepts lie within {gap:.4f} of the paper's."
    return Finding(Verdict.of([round(r_squared, 4) >= 0.9999]), evidence, (gap, r_squared))


def _credit_is_muted() -> Finding:
    largest = abs(_path(0, income_rises=False)["price"][_IN_BOOM] - 1).max()
    evidence = f"Looser credit alone moves prices by at most {percent(largest, 1)}."
    return Finding(Verdict.of([largest < _MUTED]), evidence, (largest,))


def _credit_raises_ownership() -> Finding:
    alone, whole = (
        np.array([_rise(path["ownership"]), _rise(path["leverage"])])
        for path in (_path(0, income_rises=False), _path())
    )
    evidence = (
        f"From 1997 to 2007, credit alone adds {100 * alone[0]:.1f} points to ownership and "
        f"{100 * alone[1]:.1f} to leverage. The whole boom adds {100 * whole[0]:.1f} and "
        f"{100 * whole[1]:.1f}."
    )
    accounts = (whole > 0) & (alone > (1 - _NEAR) * whole)
    return Finding(Verdict.of(list(accounts)), evidence, (*alone, *whole))


def _boom_size() -> Finding:
    exact, interpolated = (peak_of(_path(three_beliefs=x)["price"]) - 1 for x in (False, True))
    evidence = (
        f"Prices peak {percent(exact, 1)} above 1997. Interpolating between three beliefs, as the "
        f"author's later code does, gives {percent(interpolated)}, so the gap is probably "
        "numerical. We read that code but did not run it."
    )
    verdict = Verdict.of_size(exact, _BOOM_SIZE, matches=_is_near(exact, _BOOM_SIZE))
    return Finding(verdict, evidence, (exact, interpolated))


def _errors_persist() -> Finding:
    is_positive = _path()["forecast_error"][_IN_BOOM] > 0
    evidence = f"They are positive at {is_positive.sum()} of the 5 dates from 1999 to 2007."
    if not is_positive.all():
        evidence += f" They turn negative in {YEARS[_IN_BOOM][is_positive.argmin()]}."
    return Finding(Verdict.of([is_positive.all()]), evidence, (is_positive.sum(),))


def _ownership_rises() -> Finding:
    owners = _path()["ownership"]
    evidence = (
        f"It goes from {percent(owners[0], 1)} in 1997 to {percent(owners[LAST_BOOM_DATE], 1)} in "
        "2007."
    )
    return Finding(Verdict.of([_rise(owners) > 0]), evidence, (_rise(owners),))


def _against_us_prices(
    compare: Callable[[Floats, Floats], Finding], data: tuple[CountryData, ...]
) -> Finding:
    observed = us_prices(data)[0]
    if np.isnan(observed).any():
        missing = "This needs real US prices for 1997 to 2011: get them on the Monitor page."
        return Finding(Verdict.NOT_CHECKED, missing)
    return compare(_path()["price"], observed)


def _same_path(ours: Floats, observed: Floats) -> Finding:
    model, data = ours[_IN_BOOM] - 1, observed[_IN_BOOM] - 1
    miss = float(np.linalg.norm(model - data) / np.linalg.norm(data))
    evidence = (
        f"From 1997 to 2007 prices rise {percent(model[-1], 1)}, against {percent(data[-1])} in "
        f"the data. The path misses by {percent(miss)} of the rise."
    )
    return Finding(Verdict.of_size(model.mean(), data.mean(), matches=miss < _NEAR), evidence)


def _same_volatility(ours: Floats, observed: Floats) -> Finding:
    model, data = swings(ours)[0], swings(observed)[0]
    evidence = (
        f"From 1997 to 2011 it is {percent(model, 1)}, against {percent(data, 1)} in the data."
    )
    return Finding(Verdict.of_size(model, data, matches=_is_near(model, data)), evidence)


def _same_persistence(ours: Floats, observed: Floats) -> Finding:
    model, data = swings(ours)[1], swings(observed)[1]
    evidence = f"From 1997 to 2011 it is {model:.2f}, against {data:.2f} in the data."
    return Finding(Verdict.of_size(model, data, matches=_is_near(model, data)), evidence)


def _on_us_prices(what: str, compare: Callable[[Floats, Floats], Finding], test: str) -> Claim:
    return Claim(
        statement=f"The model matches the {what} of US house prices in the 2000s.",
        source="Conclusion",
        published="a match",
        check=partial(_against_us_prices, compare),
        on_data=True,
        test=test,
        changed=_EXACT,
    )


def _not_checked(statement: str, published: str, reason: str) -> Claim:
    finding = Finding(Verdict.NOT_CHECKED, reason)
    return Claim(
        statement=statement, source="Conclusion", published=published, check=lambda: finding
    )


_EACH_MOMENT = f"Each moment lies within {percent(_NEAR)} of the paper's model."
_EIGHT_DATES = f"It lies within {percent(_NEAR)} of the data's, for log prices at eight dates."
CLAIMS = (
    Claim(
        statement=f"Learning at a rate of {SLIDES_GAIN} gives a boom of the size seen in the US.",
        source=_BOOM,
        published=f"the rise seen, taken as {percent(_BOOM_SIZE)}",
        check=_boom_size,
        tested=(0.0363, 0.192),
        tolerance=0.002,
        test=f"The peak lies within {percent(_NEAR)} of that rise.",
        changed=_EXACT,
    ),
    _on_us_prices(
        "time path",
        _same_path,
        f"From 1999 to 2007, the root mean square miss is under {percent(_NEAR)} of the rise.",
    ),
    _on_us_prices("standard deviation", _same_volatility, _EIGHT_DATES),
    _on_us_prices("autocorrelation", _same_persistence, _EIGHT_DATES),
    Claim(
        statement="Forecast errors stay positive through the boom.",
        source=_BOOM,
        published="persistently positive",
        check=_errors_persist,
        tested=(3,),
        changed=_EXACT,
    ),
    Claim(
        statement="Looser credit has a muted direct effect on prices.",
        source="Introduction",
        published="a muted effect",
        check=_credit_is_muted,
        tested=(0.01,),
        tolerance=0.002,
        test=f"Credit alone moves prices by less than {percent(_MUTED)}, a tenth of the boom.",
    ),
    Claim(
        statement="Ownership rises in the boom.",
        source=_BOOM,
        published="a rise",
        check=_ownership_rises,
        tested=(0.064,),
        tolerance=0.005,
        changed=_EXACT,
    ),
    Claim(
        statement="Looser credit accounts for the rise in ownership and in mortgage leverage.",
        source="Introduction",
        published="both rises",
        check=_credit_raises_ownership,
        tested=(0.126, 0.121, 0.064, 0.082),
        tolerance=0.005,
        test=f"Credit alone gives at least {percent(1 - _NEAR)} of each rise.",
    ),
    _not_checked(
        "The forecast errors agree with a proxy from the Michigan Survey of Consumers.",
        "the learning rate is fitted to it",
        "The paper shows the proxy only as a chart, and housedash does not have the survey.",
    ),
    _not_checked(
        "Learning allows booms more often than once a generation.",
        "no number",
        "Credit loosens only once in this model, and the paper does not simulate a frequency.",
    ),
    Claim(
        statement="Before the boom, the model gives the moments that it was calibrated to.",
        source="Targeted calibration",
        published=f"{len(TARGETED)} moments",
        check=partial(_matches, TARGETED, ("ownership", "young_ownership", "turnover")),
        tested=(7, 0.675, 0.416, 0.031),
        tolerance=0.005,
        test=_EACH_MOMENT,
        targeted="We set the landlords' cost so that about 68% own.",
    ),
    Claim(
        statement="It also gives moments of debt and wealth that it was not calibrated to.",
        source="Untargeted calibration",
        published=f"{len(UNTARGETED)} moments",
        check=partial(_matches, UNTARGETED, ("leverage", "with_heloc")),
        tested=(7, 0.312, 0.096),
        tolerance=0.005,
        test=_EACH_MOMENT,
    ),
    Claim(
        statement="A log-linear rule forecasts prices all but perfectly.",
        source="Computational details",
        published="R2 of 0.9999",
        check=_rule_fits,
        tested=(0.0046, 0.994),
        tolerance=0.002,
        test="The R2 of the log price around its mean rounds to 0.9999 or more.",
        changed="We set the rule's slope to the paper's, and estimate only its intercepts.",
    ),
)
