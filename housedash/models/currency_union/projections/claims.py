"""The paper's empirical claims, judged on our stored estimates for its countries and years."""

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
    return cases, f"Significant at 95% {'; '.join(words)}.", tuple(values)


def _easing_raises_prices() -> Finding:
    cases, evidence, values = _significance("response")
    plain = stored_estimates(Settings(sign_restriction=False))
    without = quarters_in_words(is_significant(plain.paths, "response"))
    evidence = (
        f"The first peaks are {', '.join(f'{number(value, 2)}%' for value in values)}. {evidence} "
        f"Without the sign restriction, {without} for OECD real prices."
    )
    return Finding(Verdict.of(cases), evidence, values)


def _slow_permits_amplify() -> Finding:
    _, evidence, values = _significance("interaction")
    cases = [bool(is_significant(e.paths, "interaction").any()) for e in _estimates().values()]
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
        f"first is {years} by the year of the permit days, and {countries} with one country out."
    )
    cases = [_ROUGHLY_HALF[0] <= value <= _ROUGHLY_HALF[1] for value in ratios.values()]
    return Finding(Verdict.of(cases), evidence, tuple(ratios.values()))


def _standard_deviations() -> Finding:
    facts = stored_estimates(Settings()).facts
    plain = stored_estimates(Settings(sign_restriction=False)).facts["shock_sd"]
    shock, days = facts["shock_sd"], facts["interaction_sd"]
    evidence = (
        f"{number(shock, 2)} basis points ({number(plain, 2)} without the sign restriction), and "
        f"{number(days, 1)} days in 2019. We cannot explain the gap in the shock."
    )
    cases = [abs(ours / theirs - 1) <= 0.1 for ours, theirs in ((shock, 13), (days, 49))]
    return Finding(Verdict.of(cases), evidence, (shock, days))


def _other_interactions() -> Finding:
    return Finding(
        Verdict.NOT_CHECKED,
        "We have no data on these. Add any of them to a panel as a column to estimate it.",
    )


CLAIMS = (
    Claim(
        statement="In the data, an easing raises house prices (our test: at the first peak).",
        source="Section 2, Figure 2",
        published="all responses are significant",
        check=_easing_raises_prices,
        tested=(0.346, 0.525, 0.544),
        tolerance=1e-3,
    ),
    Claim(
        statement="They rise more where permits take longer (our test: in any quarter).",
        source="Section 2, Figure 2",
        published="all responses are significant",
        check=_slow_permits_amplify,
        tested=(0.102, 0.176, 0.283),
        tolerance=1e-3,
    ),
    Claim(
        statement="One standard deviation more permit days adds about half (our test: 40% to 60%).",
        source="Section 2",
        published="roughly 50%",
        check=_by_about_half,
        tested=(0.30, 0.33, 0.52),
        tolerance=5e-3,
    ),
    Claim(
        statement="The shock and the permit days vary as much as stated (our test: within 10%).",
        source="Figure 2",
        published="standard deviations of 13 basis points and 49 days",
        check=_standard_deviations,
        tested=(6.26, 47.3),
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
