"""The paper's claims about its model, each checked at its calibration."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.core.words import listed, number
from housedash.models.currency_union.experiments import EXPERIMENTS
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.steady_state import COUNTRIES, SteadyState

_PLACES = ("At home", "Abroad")
_ECONOMIES = ("learning", "rational")
_TABLE_2 = (0.999, 0.004, 1.003, 0.139, 1.400, 0.010, 0.108, 5.373, 0.008)


@cache
def _run(name: str, gain: float = 0.011) -> Result:
    p, experiment = UnionParameters.of({"belief_gain": gain}), EXPERIMENTS[name]
    return experiment.compute(Inputs(p, p, experiment.settings.of({})))


def _both(variable: str, of: Callable[[Any], Any] = np.max, economy: str = "learning") -> Any:
    return np.array([of(_run("irf").tables[economy][f"{k}_{variable}"]) for k in COUNTRIES])


def _steady_state() -> Finding:
    home, foreign = (SteadyState.of(UnionParameters.of({}), k) for k in COUNTRIES)
    ours = (home.consumption, home.investment, home.output, *home.table_2, *foreign.table_2)
    agree = [round(a, 3) == b for a, b in zip(ours, _TABLE_2, strict=True)]
    evidence = f"{sum(agree)} of 9 values agree to every digit."
    return Finding(Verdict.of(agree), evidence, ours)


def _housing_plan() -> Finding:
    summary: Any = _run("plan").summary
    planned = _run("plan").tables["plan"]["belief_effect"]
    holds = (
        -1 < summary["price_effect"] < 0
        and planned[0] > 0 > planned[-1]
        and (np.diff(planned) < 0).all()
        and (np.diff(planned, 2) > 0).all()
    )
    evidence = (
        f"A price 1% higher lowers planned housing by {-summary['price_effect']:.3f}%. One point "
        f"more of expected growth raises it by {planned[0]:.0f}% at once. That effect falls ever "
        f"more slowly, and is negative from quarter {summary['below_start_from']}."
    )
    numbers = (summary["price_effect"], planned[0], summary["below_start_from"])
    return Finding(Verdict.of([holds]), evidence, numbers)


def _cash_flow() -> Finding:
    flow = _run("plan").tables["plan"]["cash_flow"][1:]
    verdict = Verdict.of([(flow > 0).all() and (np.diff(flow) < 0).all()])
    evidence = f"It falls from {flow[0]:.2f} to {flow[-1]:.2f} over 80 quarters."
    return Finding(verdict, evidence, (flow[0], flow[-1]))


def _larger_in(country: str, variable: str) -> Callable[[], Finding]:
    def check() -> Finding:
        peaks = _both(variable)
        evidence = f"It peaks at {peaks[0]:.2f}% at home and {peaks[1]:.2f}% abroad."
        return Finding(Verdict.of([COUNTRIES[peaks.argmax()] == country]), evidence, tuple(peaks))

    return check


def _cycles(economy: str, *, claimed: bool) -> Callable[[], Finding]:
    def check() -> Finding:
        peaks, troughs, when = (_both("price", of, economy) for of in (np.max, np.min, np.argmax))
        has_cycle = (when > 0) & (troughs < -peaks / 10)
        evidence = " ".join(
            f"{place}, prices peak at {peak:.2f}% in quarter {quarter} and later fall to "
            f"{number(trough, 2)}%."
            for place, peak, quarter, trough in zip(_PLACES, peaks, when, troughs, strict=True)
        )
        return Finding(Verdict.of(list(has_cycle == claimed)), evidence, tuple(troughs))

    return check


def _foreign_borrows() -> Finding:
    lent = _both("bonds")[0]
    return Finding(
        Verdict.of([lent > 0]), f"Home lends up to {lent:.3f}% of quarterly output.", (lent,)
    )


def _against_rational(variable: str, sign: int) -> Callable[[], Finding]:
    def check() -> Finding:
        paths = _both(variable, np.asarray)
        holds = sign * (paths - _both(variable, np.asarray, "rational")) > 0
        in_boom = np.logical_and.accumulate(_both("price", np.asarray) > 0, axis=1)
        (home, foreign), (of_home, of_foreign) = (holds & in_boom).sum(axis=1), in_boom.sum(axis=1)
        evidence = (
            f"That is so in {home} of the boom's {of_home} quarters at home, and in {foreign} of "
            f"{of_foreign} abroad. It reverses in quarters {{}} and {{}}."
        ).format(*holds.argmin(axis=1))
        return Finding(Verdict.of(list(holds[in_boom])), evidence, tuple(paths[:, 0]))

    return check


def _order_of_magnitude(variable: str) -> Callable[[], Finding]:
    def check() -> Finding:
        multiples = _both(variable) / _both(variable, economy="rational")
        evidence = (
            f"The peak is {multiples[0]:.1f} times as high at home, and {multiples[1]:.1f} abroad."
        )
        if variable == "price":
            evidence += (
                " Most of that comes from believing that changes are permanent: with no "
                "extrapolation at all, home still peaks at "
                f"{_run('irf', gain=0).summary['home_price_peak']:.2f}%."
            )
        if variable == "investment":
            evidence += " These equal the multiples for prices, which investment follows exactly."
        verdict = Verdict.of_size(multiples - 1, 10 - 1, matches=multiples >= 10)
        return Finding(verdict, evidence, tuple(np.log10(multiples)))

    return check


def _rational_misses_it() -> Finding:
    learning, rational = (np.divide(*_both("price", economy=e)) - 1 for e in _ECONOMIES)
    evidence = (
        f"Home's peak exceeds foreign's by {rational:.0%} under rational expectations, and by "
        f"{learning:.0%} under learning."
    )
    return Finding(Verdict.of([rational < learning / 3]), evidence, (rational, learning))


def _rational_countries_differ_less() -> Finding:
    names = ("output", "consumption", "inflation", "real_rate")
    learning, rational = (
        np.array([np.abs(np.subtract(*_both(name, np.asarray, e))).max() for name in names])
        for e in _ECONOMIES
    )
    shares = rational / learning
    evidence = "Under rational expectations the largest gap is this share of that under learning: "
    evidence += listed([f"{x:.0%} for {name}" for name, x in zip(names, shares, strict=True)])
    return Finding(Verdict.of(list(shares < 1)), f"{evidence}.".replace("_", " "), tuple(shares))


def _on_figure(
    figure: int, statement: str, check: Callable[[], Finding], *tested: float, test: str = ""
) -> Claim:
    return Claim(
        statement=statement,
        source=f"Section 5, Figure {figure}",
        published="stated and drawn",
        test=test,
        check=check,
        tested=tested,
        tolerance=1e-3,
    )


def _tenfold(subject: str, variable: str, *tested: float) -> Claim:
    claim = _on_figure(
        3,
        f"With learning, {subject} an order of magnitude more than under rational expectations.",
        _order_of_magnitude(variable),
        *tested,
        test="The peak is at least ten times as high, in each country.",
    )
    return replace(claim, published="an order of magnitude")


_CYCLE = (
    "A cycle means that prices keep rising after the shock, and later fall below their start by "
    "at least a tenth of their peak."
)
_IN_BOOM = "In each quarter until the country's house price is back at its start."

CLAIMS = (
    Claim(
        statement="The calibration gives the published steady state.",
        source="Table 2",
        published="nine values, to three decimals",
        check=_steady_state,
        targeted="We inferred housing investment's share of output from this table.",
        changed="Depreciation is exactly 3% a year, which Table 1 rounds to 0.008 a quarter.",
        tested=(0.9986, 0.00422, 1.00282, 0.1385, 1.4, 0.01, 0.10773, 5.37292, 0.00778),
        tolerance=1e-5,
    ),
    Claim(
        statement="Households plan less housing at a higher price. If they expect prices to grow, "
        "they buy now and plan to sell, ending with less than before.",
        source="Proposition 1",
        published="signs and shapes",
        check=_housing_plan,
        changed="We hold the household's end-of-quarter bonds fixed. The result needs this.",
        tested=(-0.996, 75.027, 32),
        tolerance=1e-3,
    ),
    Claim(
        statement="That plan promises a cash flow that is positive and falling.",
        source="Proposition 2",
        published="signs and shapes",
        check=_cash_flow,
        tested=(4.1209, 0.2133),
        tolerance=1e-3,
    ),
    _on_figure(
        3,
        "After a rate cut, house prices rise more at home, where supply is less elastic, than "
        "abroad.",
        _larger_in("home", "price"),
        1.7489,
        1.4265,
    ),
    _on_figure(
        3,
        "When households learn by extrapolating past prices, the rate cut sets off a cycle of boom "
        "and bust.",
        _cycles("learning", claimed=True),
        -0.4532,
        -0.2080,
        test=_CYCLE,
    ),
    _on_figure(
        3,
        "Under rational expectations there is no such cycle.",
        _cycles("rational", claimed=False),
        -0.0053,
        -0.0094,
    ),
    _on_figure(
        3,
        "Housing investment rises more abroad, where supply is elastic.",
        _larger_in("foreign", "investment"),
        5.8297,
        14.2654,
    ),
    _on_figure(
        3, "The stock of homes rises more abroad.", _larger_in("foreign", "stock"), 0.1879, 0.3807
    ),
    replace(
        _on_figure(3, "The foreign country borrows from home to build.", _foreign_borrows, 0.0221),
        changed="The paper does not give the interest premium on debt, so we chose it.",
    ),
    _tenfold("house prices respond", "price", 1.0853, 1.0440),
    _tenfold("housing investment responds", "investment", 1.0853, 1.0440),
    _tenfold("the stock of homes responds", "stock", 1.0073, 0.8403),
    _on_figure(
        3,
        "Rational expectations cannot produce the difference between the countries' prices.",
        _rational_misses_it,
        0.1148,
        0.2260,
        test="The relative gap between the peaks is under a third of that with learning.",
    ),
    _on_figure(
        4,
        "In the boom, households who learn work more than rational ones, so output is higher.",
        _against_rational("hours", 1),
        0.0858,
        0.1018,
        test=_IN_BOOM,
    ),
    _on_figure(
        4,
        "In the boom, households who learn consume less than rational ones.",
        _against_rational("consumption", -1),
        0.0632,
        0.0614,
        test=_IN_BOOM,
    ),
    _on_figure(
        4,
        "Outside housing, the countries differ even less under rational expectations.",
        _rational_countries_differ_less,
        0.0927,
        0.0921,
        0.1061,
        0.0447,
    ),
    Claim(
        statement="The responses have the sizes that the figures show.",
        source="Figures 3 and 4",
        published="drawn, but not stated",
        check=lambda: Finding(
            Verdict.NOT_CHECKED, "Our copy of the paper has its text but not its figures."
        ),
    ),
    Claim(
        statement="Monetary policy that leans against house prices raises welfare.",
        source="Section 1",
        published="stated, but left to future work",
        check=lambda: Finding(
            Verdict.NOT_CHECKED,
            "The paper has no measure of welfare. The loss function on the Explore tab has "
            "weights that we chose, so it cannot settle this.",
        ),
    ),
)
