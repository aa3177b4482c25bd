"""The paper's claims that need data. Vintages differ, so these have no tested numbers."""

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.errors import InputError
from housedash.core.model import CountryData, Inputs
from housedash.models.switching import published
from housedash.models.switching.estimation.diagnostics import autoregression_bic
from housedash.models.switching.estimation.fundamental import static_sample
from housedash.models.switching.estimation.least_squares import Fit, Problem, fit
from housedash.models.switching.experiments import backtest
from housedash.models.switching.parameters import SwitchingParameters

_NO_DATA = Finding(
    Verdict.NOT_CHECKED, "This needs prices and rents: get them on the Monitor page."
)


def _on_the_papers_sample(data: tuple[CountryData, ...]) -> dict[str, Fit]:
    """Fits for those of the paper's countries whose whole sample is in the data."""
    fits = {}
    for country in (country for country in data if country.code in published.COUNTRIES):
        first, last = published.sample(country.code)
        try:
            sample = static_sample(country, first, last)
        except InputError:
            continue
        if len(sample.deviation) == last - first + 1:
            fits[country.code] = fit(Problem(sample.deviation, sample.discount))
    return fits


def _estimates(data: tuple[CountryData, ...]) -> Finding:
    if not (fits := _on_the_papers_sample(data)):
        return _NO_DATA
    close, agree = [], []
    for code, found in fits.items():
        values, errors = published.beliefs(code, 3)
        close += list(np.abs(np.array(list(found.estimates.values())) - values) <= errors)
        agree.append((found.sentiment_at_rest < 1) == published.printed(3, code, "locally_stable"))
    evidence = (
        f"On your data, {sum(close)} of {len(close)} estimates lie within one of the paper's "
        f"standard errors, and {sum(agree)} of {len(agree)} stability verdicts agree."
    )
    return Finding(Verdict.of(close + agree), evidence)


def _two_beliefs_fit_better(data: tuple[CountryData, ...]) -> Finding:
    if not (fits := _on_the_papers_sample(data).values()):
        return _NO_DATA
    ar1, ar2 = (
        [f.bic < autoregression_bic(f.problem.deviation, order) for f in fits] for order in (1, 2)
    )
    evidence = (
        f"BIC prefers the model to one belief, an AR(1), in {sum(ar1)} of {len(fits)} countries, "
        f"and to a plain AR(2), which the paper does not try, in {sum(ar2)}."
    )
    return Finding(Verdict.of(ar1 + ar2), evidence)


def _early_warning(data: tuple[CountryData, ...]) -> Finding:
    defaults = SwitchingParameters.of({})
    result = backtest.compute(Inputs(defaults, defaults, backtest.Settings(), data))
    if not (scores := result.tables["scores"]):
        return _NO_DATA
    beats_chance, beats_gap = (
        scores["auroc_low"][0] > 0.5,
        np.greater(result.summary["advantage_low"] or 0, 0),
    )
    return Finding(Verdict.of([beats_chance, beats_gap]), result.verdict)


DATA_CLAIMS = (
    Claim(
        statement="House prices and rents from 1970 to 2017 give the published estimates.",
        source="Table 3",
        published="four parameters for each of eight countries",
        check=_estimates,
        on_data=True,
    ),
    Claim(
        statement="The data support two beliefs (our test: a lower BIC than simple rivals).",
        source="Section 5",
        published="in all eight countries",
        check=_two_beliefs_fit_better,
        on_data=True,
    ),
    Claim(
        statement="Sentiment can give early warning (our test: it beats chance and overvaluation).",
        source="Section 5",
        published="suggested, not tested",
        check=_early_warning,
        on_data=True,
    ),
)
