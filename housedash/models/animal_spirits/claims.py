"""The paper's claims, against a model whose repairs were built to give the right signs."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.result import Floats
from housedash.core.words import number, percent
from housedash.models.animal_spirits.dynamics import SERIES, simulate
from housedash.models.animal_spirits.experiments.correlations import LOW_AND_HIGH, SPREADS
from housedash.models.animal_spirits.experiments.distribution import SHORT_SAMPLE
from housedash.models.animal_spirits.parameters import SpiritsParameters
from housedash.models.animal_spirits.statistics import (
    correlation,
    kurtosis_and_rejection,
    mean_spell,
    median,
    rolling_correlation,
)

_PAIRS = [*((a, b) for a in SPREADS for b in ("output", "spirits")), ("output", "spirits")]
_NEARLY_ALL = 0.9  # An effect counts as present if it shows in this share of the paths.
_CLEAR_CHANGE = 0.1  # In a correlation, or in a standard deviation relative to its size.
_IN_NEARLY_ALL = (
    "It is so in at least 90% of paths, on the same shocks with and without the bubble."
)
_SIGNS = "Our repairs were built to give this sign."
_HOUSING_SHOCK = "We chose the size of the housing shock to give"


@cache
def _measured(**changes: float) -> dict[str, Floats]:
    """Statistics of each of 1,000 paths. The paths themselves are too large to keep."""
    s = simulate(SpiritsParameters.of(changes), tuple(SERIES), paths=1000, seed=0).series
    found = {f"{a} {b}": correlation(s[a], s[b]) for a, b in _PAIRS}
    found["kurtosis"], found["rejects"] = kurtosis_and_rejection(s["output"])
    found["short kurtosis"], found["short rejects"] = kurtosis_and_rejection(
        s["output"][:, :SHORT_SAMPLE]
    )
    for name in ("spirits", "bubble_probability"):
        found[name] = np.histogram(s[name], (0, 0.1, 0.45, 0.55, 0.9, 1))[0][::2] / s[name].size
    return found | {
        "output sd": s["output"].std(axis=1),
        "firm_spread sd": s["firm_spread"].std(axis=1),
        "inflation": s["inflation"].mean(axis=1),
        "spirits spell": mean_spell(s["spirits"] > 0.5),
        "demand spell": mean_spell(s["housing_demand"] > 0),
    }


def _on_and_off(name: str) -> tuple[Floats, Floats]:
    return _measured()[name], _measured(bubble_enabled=False)[name]


def _correlation(name: str, paper: float) -> Callable[[], Finding]:
    def check() -> Finding:
        low, middle, high = np.quantile(_measured()[name], (0.05, 0.5, 0.95))
        evidence = (
            f"The median correlation is {number(middle, 3)}, and 90% of paths lie between "
            f"{number(low, 3)} and {number(high, 3)}."
        )
        verdict = Verdict.of_size(middle, paper, matches=low <= paper <= high)
        return Finding(verdict, evidence, (middle,))

    return check


def _fat_tails() -> Finding:
    short, long = _measured()["short kurtosis"], _measured()["kurtosis"]
    reach = np.mean(short >= 5.6)
    evidence = (
        f"The median is {median(short):.2f}, and {percent(reach)} of paths reach 5.6. Over 900 "
        f"quarters the median is {median(long):.2f}."
    )
    verdict = Verdict.of_size(median(short) - 3, 5.6 - 3, matches=reach > 0.05)
    return Finding(verdict, evidence, (median(short), median(long)))


def _not_normal() -> Finding:
    on, off = (float(rejects.mean()) for rejects in _on_and_off("short rejects"))
    long = float(_measured()["rejects"].mean())
    evidence = (
        f"It rejects in {percent(on)} of paths with the bubble and {percent(off)} without. Over "
        f"900 quarters it rejects in {percent(long)}, but the test rejects too often when a series "
        "is persistent."
    )
    return Finding(Verdict.of([on > _NEARLY_ALL, off > _NEARLY_ALL]), evidence, (on, off, long))


def _amplifies(**without: float) -> Callable[[], Finding]:
    def check() -> Finding:
        rise = median(_measured()["output sd"] / _measured(**without)["output sd"]) - 1
        verdict = Verdict.of_size(rise, _CLEAR_CHANGE, matches=rise >= _CLEAR_CHANGE)
        return Finding(
            verdict, f"Output's standard deviation is {percent(rise, 1)} higher.", (rise,)
        )

    return check


def _higher_with_bubble(name: str, wording: str, decimals: int = 2) -> Callable[[], Finding]:
    """`wording` has a place for the median with the bubble, and one for that without."""

    def check() -> Finding:
        on, off = _on_and_off(name)
        share = float(np.mean(on > off))
        medians = (number(median(values), decimals) for values in (on, off))
        evidence = f"That is so in {percent(share)} of paths. {wording.format(*medians)}"
        return Finding(Verdict.of([share > _NEARLY_ALL]), evidence, (share,))

    return check


def _peaks(name: str, claimed: tuple[int, ...]) -> Callable[[], Finding]:
    """Of the lowest, the middle and the highest tenth of the range, `claimed` must be peaks."""

    def check() -> Finding:
        shares = _measured()[name]
        evidence = (
            "It is below 0.1 in {:.1%} of quarters, around a half in {:.1%}, and above 0.9 in "
            "{:.1%}."
        ).format(*shares)
        return Finding(Verdict.of([(shares.take(claimed) > 0.1).all()]), evidence, tuple(shares))

    return check


def _households_link_is_stronger() -> Finding:
    firms, households = (_measured()[f"{spread} output"] for spread in SPREADS)
    share = float(np.mean(households < firms))
    evidence = (
        f"That is so in {percent(share)} of paths. The correlation is "
        f"{number(median(households), 2)} for households and {number(median(firms), 2)} for firms."
    )
    return Finding(Verdict.of([share > _NEARLY_ALL]), evidence, (share,))


def _both_spreads_fall_with_expected_prices() -> Finding:
    names = ("expected_price", *SPREADS)
    expected, *spreads = simulate(
        SpiritsParameters.of({}), names, paths=200, seed=0
    ).series.values()
    firms, households = (rolling_correlation(spread, expected, 40) for spread in spreads)
    share = float(np.mean((firms < 0) & (households < 0)))
    return Finding(
        Verdict.of([share > 0.1]),
        f"Both are negative in {percent(share)} of the windows.",
        (share,),
    )


def _low_and_high(lever: str, name: str) -> tuple[float, float]:
    low, high = (median(_measured(**{lever: value})[name]) for value in LOW_AND_HIGH[lever])
    return low, high


def _ltv_tightens_the_link() -> Finding:
    low, high = _low_and_high("loan_to_value", "household_spread output")
    evidence = f"The correlation is {number(low, 2)} at a cap of 30%, and {number(high, 2)} at 90%."
    verdict = Verdict.of_size(low - high, _CLEAR_CHANGE, matches=low - high >= _CLEAR_CHANGE)
    return Finding(verdict, evidence, (low, high))


def _capital_moves_the_link() -> Finding:
    thin, thick = _low_and_high("bank_capital_ratio", "firm_spread output")
    wide, narrow = _low_and_high("bank_capital_ratio", "firm_spread sd")
    evidence = (
        f"The correlation is {number(thin, 2)} with no capital, and {number(thick, 2)} with 18%. "
        f"Capital only shrinks the spread's swings, from {wide:.2f} points to {narrow:.2f}."
    )
    change = abs(thin - thick)
    verdict = Verdict.of_size(change, _CLEAR_CHANGE, matches=change >= _CLEAR_CHANGE)
    return Finding(verdict, evidence, (thin, thick))


def _ltv_matters_more_to_households() -> Finding:
    cap, capital = (
        float(np.ptp(_low_and_high(lever, "household_spread output")))
        for lever in ("loan_to_value", "bank_capital_ratio")
    )
    evidence = f"The cap moves the correlation by {cap:.2f}, and capital moves it by {capital:.2f}."
    return Finding(Verdict.of([cap > capital]), evidence, (cap, capital))


_claim = partial(Claim, changed="The model is our repair of the draft.", tolerance=0.02)


def _on_correlation(statement: str, name: str, paper: float, tested: float) -> Claim:
    is_spread = "spread" in name
    return _claim(
        statement=statement,
        source="Section 5",
        published=f"a correlation of {paper:g}".replace("-", "\N{MINUS SIGN}"),
        test="The paper's number lies within the range of 90% of our paths.",
        check=_correlation(name, paper),
        targeted=_SIGNS if is_spread else "",
        tested=(tested,),
        tolerance=0.02 if "household" in name else 0.005,
    )


CLAIMS = (
    _on_correlation(
        "Output moves with animal spirits, measured as the share of optimists.",
        "output spirits",
        0.7,
        0.652,
    ),
    _claim(
        statement="Bank credit strongly amplifies the swings in output.",
        source="Section 6",
        published="a strong effect, without a number",
        test="Output's standard deviation is at least 10% higher than with fixed spreads.",
        check=_amplifies(firm_spread_slope=0, household_spread_slope=0),
        targeted=_SIGNS,
        tested=(0.044,),
        tolerance=0.005,
    ),
    _claim(
        statement="The housing bubble strongly amplifies the business cycle.",
        source="Sections 5 and 6, Figure 1",
        published="a strong effect, without a number",
        test="Output's standard deviation is at least 10% higher than without the bubble.",
        check=_amplifies(bubble_enabled=False),
        targeted=f"{_HOUSING_SHOCK} clear bubbles.",
        tested=(0.020,),
        tolerance=0.005,
    ),
    _claim(
        statement="Waves of optimism and pessimism last longer with the bubble.",
        source="Section 5, Figure 3",
        published="longer, without a number",
        test=_IN_NEARLY_ALL,
        check=_higher_with_bubble(
            "spirits spell", "A wave lasts {} quarters with the bubble, and {} without.", 1
        ),
        tested=(0.516,),
    ),
    _claim(
        statement="Booms and busts in housing demand last longer with the bubble.",
        source="Section 5, Figure 2",
        published="longer, without a number",
        test=_IN_NEARLY_ALL,
        check=_higher_with_bubble(
            "demand spell",
            "A spell above or below trend lasts {} quarters with the bubble, and {} without.",
            0,
        ),
        tested=(0.334,),
    ),
    _claim(
        statement="Inflation is higher on average with the bubble.",
        source="Section 5, Figure 1",
        published="a shift in its level",
        test=_IN_NEARLY_ALL,
        check=_higher_with_bubble(
            "inflation",
            "Its mean is {} with the bubble and {} without, because the model is symmetric.",
        ),
        tested=(0.484,),
    ),
    _claim(
        statement="Over 125 quarters, output has very fat tails: extremes are far more common than "
        "under a normal distribution, whose kurtosis is 3.",
        source="Section 5, Figure 6",
        published="a kurtosis of 5.6 over 125 quarters",
        test="At least 5% of our paths of that length reach the paper's kurtosis.",
        check=_fat_tails,
        tested=(3.09, 4.11),
        tolerance=0.15,
    ),
    _claim(
        statement="The Jarque-Bera test always rejects that output is normally distributed.",
        source="Section 5, Figure 6",
        published="in all cases",
        test="It rejects in 90% of paths of 125 quarters, with the bubble and without.",
        check=_not_normal,
        tested=(0.43, 0.44, 0.95),
        tolerance=0.04,
    ),
    _claim(
        statement="The bubble makes output's tails fatter.",
        source="Section 5, Figure 6",
        published="further from normal with the bubble",
        test=_IN_NEARLY_ALL,
        check=_higher_with_bubble("kurtosis", "Kurtosis is {} with the bubble and {} without."),
        tested=(0.344,),
    ),
    _claim(
        statement="The probability that the bubble lasts gathers at 0, at a half and at 1.",
        source="Section 5, Figure 5",
        published="three peaks",
        test="Each of those three tenths of the range holds more than a tenth of the quarters.",
        check=_peaks("bubble_probability", (0, 1, 2)),
        tested=(0.004, 0.084, 0.328),
        tolerance=0.01,
    ),
    _claim(
        statement="The share of optimists gathers at its two extremes.",
        source="Section 5, Figure 7",
        published="peaks at 0 and at 1",
        test="The lowest and the highest tenth each hold more than a tenth of the quarters.",
        check=_peaks("spirits", (0, 2)),
        tested=(0.143, 0.174, 0.142),
        tolerance=0.01,
    ),
    _on_correlation(
        "The spread that banks charge firms falls when output rises.",
        "firm_spread output",
        -0.114,
        -0.938,
    ),
    _on_correlation(
        "Firms' spread falls when spirits rise.", "firm_spread spirits", -0.082, -0.699
    ),
    _on_correlation(
        "The spread that banks charge households falls when output rises.",
        "household_spread output",
        -0.31,
        -0.283,
    ),
    _on_correlation(
        "Households' spread falls when spirits rise.", "household_spread spirits", -0.084, -0.141
    ),
    _claim(
        statement="Households' spread is tied more closely to output than firms' spread is.",
        source="Section 5",
        published="\N{MINUS SIGN}0.31 against \N{MINUS SIGN}0.114",
        test="Its correlation is the more negative in 90% of paths.",
        check=_households_link_is_stronger,
        tested=(0.0,),
    ),
    _claim(
        statement="There are phases in which both spreads fall as expected house prices rise.",
        source="Section 5, Figure 8",
        published="several phases",
        test="Both correlations are negative in more than a tenth of ten-year windows.",
        check=_both_spreads_fall_with_expected_prices,
        targeted=_SIGNS,
        tested=(0.799,),
    ),
    _claim(
        statement="Bank capital changes how firms' spread moves with output.",
        source="Section 5.1, Figure 9",
        published="shown, without a number",
        test="The correlation moves by at least 0.1 over the paper's range of capital.",
        check=_capital_moves_the_link,
        tested=(-0.95, -0.94),
        tolerance=0.01,
    ),
    _claim(
        statement="A looser LTV cap ties households' spread more closely to output.",
        source="Section 5.1, Figure 11",
        published="shown, without a number",
        test="The correlation falls by at least 0.1 from a tight cap to a loose one.",
        check=_ltv_tightens_the_link,
        targeted=f"{_HOUSING_SHOCK} this order.",
        tested=(-0.197, -0.369),
    ),
    _claim(
        statement="The LTV cap matters more than bank capital for households' spread.",
        source="Sections 5.1 and 6, Figures 10 and 11",
        published="shown, without a number",
        test="The cap moves that spread's correlation with output further than capital does.",
        check=_ltv_matters_more_to_households,
        targeted="In our repair, capital enters only the spread for firms.",
        tested=(0.172, 0.032),
    ),
)
