"""The paper's empirical claims, judged on our stored estimates for its countries and years."""

from functools import partial

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.words import number, percent
from housedash.models.currency_union.projections.estimates import (
    Estimates,
    first_peak,
    is_significant,
    ratio,
)
from housedash.models.currency_union.projections.experiment import quarters_in_words
from housedash.models.currency_union.projections.settings import Settings
from housedash.models.currency_union.projections.stored import stored_estimates

_SERIES = {
    "real_price": "OECD real prices",
    "second_real_price": "BIS real prices",
    "price_to_rent": "price-to-rent",
}
_ROUGHLY_HALF = (0.4, 0.6)


def _estimates(*, sign_restriction: bool = True) -> dict[str, Estimates]:
    return {
        label: stored_estimates(Settings(outcome=outcome, sign_restriction=sign_restriction))
        for outcome, label in _SERIES.items()
    }


def _significance(coefficient: str) -> tuple[list[bool], str, tuple[float, ...]]:
    """Whether a coefficient is significant at the first peak, where it is, and its values there."""
    cases, words, values = [], [], []
    for label, found in _estimates().items():
        peak, where = first_peak(found.paths["response"]), is_significant(found.paths, coefficient)
        cases.append(bool(where[peak]))
        words.append(f"{quarters_in_words(where)} for {label}")
        values.append(found.paths[coefficient][peak])
    return cases, f"It is significant {'; '.join(words)}.", tuple(values)


def _easing_raises_prices() -> Finding:
    cases, evidence, values = _significance("response")
    plain = stored_estimates(Settings(sign_restriction=False))
    without = quarters_in_words(is_significant(plain.paths, "response"))
    evidence = (
        f"The first peaks are {', '.join(f'{number(value, 2)}%' for value in values)}. {evidence} "
        "If all policy surprises count, and not only those that move shares the other way, OECD "
        f"real prices rise significantly {without}."
    )
    return Finding(Verdict.of(cases), evidence, values)


def _slow_permits_amplify() -> Finding:
    cases, where, values = _significance("interaction")
    evidence = f"At the first peak it is significant for {sum(cases)} of 3 measures. {where}"
    return Finding(Verdict.of(cases), evidence, values)


def _by_about_half() -> Finding:
    ratios = {
        label: float(ratio(found.paths)[first_peak(found.paths["response"])])
        for label, found in _estimates().items()
    }
    checks = stored_estimates(Settings()).checks
    years, countries = (
        " to ".join(percent(end(ratio(checks)[checks["kind"] == kind])) for end in (np.min, np.max))
        for kind in ("variable", "country")
    )
    evidence = (
        f"At the first peak: {', '.join(f'{percent(x)} for {k}' for k, x in ratios.items())}. The "
        f"first runs from {years} with the year of the permit days, and from {countries} with one "
        "country left out."
    )
    cases = [_ROUGHLY_HALF[0] <= value <= _ROUGHLY_HALF[1] for value in ratios.values()]
    values = tuple(ratios.values())
    return Finding(Verdict.of_size(values, 0.5, matches=cases), evidence, values)


def _shock_size() -> Finding:
    shock, plain = (
        stored_estimates(Settings(sign_restriction=flag)).facts["shock_sd"]
        for flag in (True, False)
    )
    evidence = (
        f"It is {number(shock, 2)} basis points, or {number(plain, 2)} if all surprises count. We "
        "cannot explain the gap."
    )
    return Finding(Verdict.of([abs(shock / 13 - 1) <= 0.1]), evidence, (shock,))


def _permit_days() -> Finding:
    days = stored_estimates(Settings()).facts["interaction_sd"]
    evidence = f"It is {number(days, 1)} days in 2019."
    return Finding(Verdict.of([abs(days / 49 - 1) <= 0.1]), evidence, (days,))


def _other_interactions() -> Finding:
    return Finding(
        Verdict.NOT_CHECKED,
        "We have no data on these. Add any of them to a panel as a column to estimate it.",
    )


_claim = partial(Claim, stored="Our own regressions, for the paper's countries and years.")
_AT_THE_PEAK = "at 95% at the response's first peak, for each of three measures of prices."

CLAIMS = (
    _claim(
        statement="In euro-area data, a surprise easing by the ECB raises house prices.",
        source="Section 2, Figure 2",
        published="all responses are significant",
        test=f"The rise is significant {_AT_THE_PEAK}",
        check=_easing_raises_prices,
        tested=(0.346, 0.525, 0.544),
        tolerance=1e-3,
    ),
    _claim(
        statement="House prices rise more in countries where a building permit takes longer.",
        source="Section 2, Figure 2",
        published="all responses are significant",
        test=f"The extra rise is significant {_AT_THE_PEAK}",
        check=_slow_permits_amplify,
        tested=(0.102, 0.176, 0.283),
        tolerance=1e-3,
    ),
    _claim(
        statement="A wait that is longer by one standard deviation makes the peak response about "
        "half as large again.",
        source="Sections 1 and 2",
        published="roughly 50% larger",
        test="The point estimate is 40% to 60% larger, whether or not it is significant.",
        check=_by_about_half,
        tested=(0.30, 0.33, 0.52),
        tolerance=5e-3,
    ),
    _claim(
        statement="The ECB's surprises have a standard deviation of 13 basis points.",
        source="Figure 2",
        published="13 basis points",
        test="Ours is within 10% of it.",
        check=_shock_size,
        tested=(6.26,),
        tolerance=0.05,
    ),
    _claim(
        statement="The wait for a permit has a standard deviation of 49 days across countries.",
        source="Figure 2",
        published="49 days",
        test="Ours is within 10% of it.",
        check=_permit_days,
        tested=(47.3,),
        tolerance=0.05,
    ),
    Claim(
        statement="Adjustable-rate mortgages, home ownership, wealthy hand-to-mouth households, "
        "capital gains tax and LTV limits do not change the response.",
        source="Appendix A",
        published="none is significant",
        check=_other_interactions,
    ),
)
