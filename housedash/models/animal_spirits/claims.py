"""The paper's claims, against a model whose repairs were built to give the right signs."""

from collections.abc import Callable
from functools import cache

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.result import Floats
from housedash.core.words import percent
from housedash.models.animal_spirits.dynamics import SERIES, simulate
from housedash.models.animal_spirits.experiments.distribution import SHORT_SAMPLE
from housedash.models.animal_spirits.parameters import SpiritsParameters
from housedash.models.animal_spirits.statistics import correlation, kurtosis_and_rejection, median

_PAIRS = [(a, b) for a in ("firm_spread", "household_spread") for b in ("output", "spirits")]


@cache
def _measured(**changes: float) -> dict[str, Floats]:
    """Statistics of each of 1,000 paths. The paths themselves are too large to keep."""
    s = simulate(SpiritsParameters.of(changes), tuple(SERIES), paths=1000, seed=0).series
    found = {f"{a} {b}": correlation(s[a], s[b]) for a, b in [*_PAIRS, ("output", "spirits")]}
    found["kurtosis"], found["rejects"] = kurtosis_and_rejection(s["output"])
    found["short kurtosis"], found["short rejects"] = kurtosis_and_rejection(
        s["output"][:, :SHORT_SAMPLE]
    )
    for name in ("spirits", "bubble_probability"):
        found[name] = np.histogram(s[name], (0, 0.1, 0.45, 0.55, 0.9, 1))[0][::2] / s[name].size
    sds = {
        f"{name} sd": s[name].std(axis=1) for name in ("output", "firm_spread", "household_spread")
    }
    return found | sds | {"inflation": s["inflation"].mean(axis=1)}


def _against(name: str, paper: float) -> Callable[[], Finding]:
    """It holds if the paper's number is within our band, and partly if only its sign is."""

    def check() -> Finding:
        low, middle, high = np.quantile(_measured()[name], (0.05, 0.5, 0.95))
        verdict = Verdict.of([low <= paper <= high, middle * paper > 0])
        return Finding(
            verdict, f"{middle:.3f}; 90% of paths lie between {low:.3f} and {high:.3f}.", (middle,)
        )

    return check


def _fat_tails() -> Finding:
    short, long = _measured()["short kurtosis"], _measured()["kurtosis"]
    evidence = (
        f"{median(short):.2f} over 125 quarters, where {percent(np.mean(short >= 5.6))} of paths "
        f"reach 5.6. Over 900 quarters it is {median(long):.2f}."
    )
    return Finding(
        Verdict.of([np.mean(short >= 5.6) > 0.05]), evidence, (median(short), median(long))
    )


def _not_normal() -> Finding:
    shares = tuple(float(_measured()[name].mean()) for name in ("rejects", "short rejects"))
    evidence = (
        f"In {percent(shares[0])} of paths of 900 quarters, and {percent(shares[1])} of 125. The "
        "test over-rejects on persistent series."
    )
    return Finding(Verdict.of([share > 0.9 for share in shares]), evidence, shares)


def _bubble_amplifies() -> Finding:
    ratio = median(_measured()["output sd"] / _measured(bubble_enabled=False)["output sd"])
    evidence = (
        f"Output's standard deviation rises by {percent(ratio - 1, 1)}, on a housing shock that we "
        "chose to give bubbles."
    )
    return Finding(Verdict.of([ratio > 1, ratio > 1.1]), evidence, (ratio,))


def _bubble_fattens_tails() -> Finding:
    on, off = median(_measured()["kurtosis"]), median(_measured(bubble_enabled=False)["kurtosis"])
    return Finding(
        Verdict.of([on > off]),
        f"Kurtosis is {on:.2f} with the bubble and {off:.2f} without.",
        (off,),
    )


def _peaks(name: str, wanted: tuple[bool, bool, bool]) -> Callable[[], Finding]:
    """A tenth of the range is a peak if it holds more than a tenth of the quarters."""

    def check() -> Finding:
        shares = _measured()[name]
        evidence = (
            "Quarters below 0.1, around 0.5 and above 0.9: {:.1%}, {:.1%} and {:.1%}.".format(
                *shares
            )
        )
        return Finding(Verdict.of(list((shares > 0.1) == wanted)), evidence, tuple(shares))

    return check


def _bubble_inflates() -> Finding:
    gaps = _measured()["inflation"] - _measured(bubble_enabled=False)["inflation"]
    evidence = (
        f"It is higher in {percent(np.mean(gaps > 0))} of paths. The model is symmetric, so its "
        "mean is zero either way."
    )
    return Finding(Verdict.of([np.mean(gaps > 0) > 0.9]), evidence, (median(gaps),))


def _ltv_tightens_the_link() -> Finding:
    low, high = (
        median(_measured(loan_to_value=cap)["household_spread output"]) for cap in (0.3, 0.9)
    )
    evidence = (
        f"From {low:.2f} at a cap of 30% to {high:.2f} at 90%. We chose the housing shock to give "
        "this order."
    )
    return Finding(Verdict.of([high < low]), evidence, (low, high))


def _capital_moves_the_link() -> Finding:
    thin, thick = (_measured(bank_capital_ratio=ratio) for ratio in (0, 0.18))
    sds, links = (
        [median(case[name]) for case in (thin, thick)]
        for name in ("firm_spread sd", "firm_spread output")
    )
    evidence = (
        f"From no capital to 18%, its standard deviation falls from {sds[0]:.2f} to {sds[1]:.2f}, "
        f"but its correlation with output stays at {links[0]:.2f} and {links[1]:.2f}."
    )
    return Finding(
        Verdict.of([sds[0] > 2 * sds[1], abs(links[0] - links[1]) > 0.1]), evidence, tuple(sds)
    )


def _claim(
    statement: str, published: str, check: Callable[[], Finding], tolerance: float, *tested: float
) -> Claim:
    return Claim(
        statement=statement,
        source="its simulations",
        published=published,
        check=check,
        tested=tested,
        tolerance=tolerance,
    )


CLAIMS = (
    _claim(
        "Output moves with animal spirits.",
        "a correlation of 0.7",
        _against("output spirits", 0.7),
        0.01,
        0.652,
    ),
    _claim(
        "Output has tails this fat in a short sample.",
        "a kurtosis of 5.6",
        _fat_tails,
        0.15,
        3.09,
        4.11,
    ),
    _claim("Jarque-Bera rejects that output is normal.", "always", _not_normal, 0.04, 0.95, 0.43),
    _claim(
        "The bubble amplifies the business cycle (our test: by 10%).",
        "strongly",
        _bubble_amplifies,
        0.005,
        1.020,
    ),
    _claim(
        "The bubble makes output's tails fatter.",
        "a lower kurtosis without it",
        _bubble_fattens_tails,
        0.15,
        4.18,
    ),
    _claim(
        "Firms' spread falls when output rises.",
        "a correlation of -0.114",
        _against("firm_spread output", -0.114),
        0.005,
        -0.938,
    ),
    _claim(
        "Firms' spread falls when spirits rise.",
        "-0.082",
        _against("firm_spread spirits", -0.082),
        0.01,
        -0.699,
    ),
    _claim(
        "Households' spread falls when output rises.",
        "-0.31",
        _against("household_spread output", -0.31),
        0.02,
        -0.283,
    ),
    _claim(
        "Households' spread falls when spirits rise.",
        "-0.084",
        _against("household_spread spirits", -0.084),
        0.02,
        -0.141,
    ),
    _claim(
        "The bubble probability gathers at 0, a half and 1.",
        "three peaks",
        _peaks("bubble_probability", (True, True, True)),
        0.01,
        0.004,
        0.084,
        0.328,
    ),
    _claim(
        "Spirits gather at the two extremes.",
        "two peaks",
        _peaks("spirits", (True, False, True)),
        0.01,
        0.143,
        0.174,
        0.142,
    ),
    _claim(
        "Inflation is higher on average with the bubble.", "higher", _bubble_inflates, 0.015, 0.003
    ),
    _claim(
        "A looser LTV cap ties households' spread closer to output.",
        "Figures 8 to 11",
        _ltv_tightens_the_link,
        0.02,
        -0.197,
        -0.369,
    ),
    _claim(
        "Bank capital changes how firms' spread moves with output.",
        "Figures 8 to 11",
        _capital_moves_the_link,
        0.01,
        0.379,
        0.067,
    ),
)
