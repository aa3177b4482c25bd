"""The paper's claims about its model, each checked at its calibration."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.models.currency_union.experiments import EXPERIMENTS
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.steady_state import COUNTRIES, SteadyState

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
    evidence = f"{sum(agree)} of 9 values agree to every digit, with depreciation of 3% a year."
    return Finding(Verdict.of(agree), evidence, ours)


def _housing_plan() -> Finding:
    summary: Any = _run("plan").summary
    planned = _run("plan").tables["plan"]["belief_effect"]
    shape = [
        planned[0] > 0,
        (np.diff(planned) < 0).all(),
        (np.diff(planned, 2) > 0).all(),
        planned[-1] < 0,
    ]
    evidence = (
        f"The price effect is {summary['price_effect']:.3f}. The belief effect falls convexly from "
        f"{planned[0]:.1f} and is negative from quarter {summary['below_start_from']}. This holds "
        "end-of-quarter bonds fixed."
    )
    numbers = (summary["price_effect"], planned[0], summary["below_start_from"])
    return Finding(
        Verdict.of([-1 < summary["price_effect"] < 0, *map(bool, shape)]), evidence, numbers
    )


def _cash_flow() -> Finding:
    flow = _run("plan").tables["plan"]["cash_flow"][1:]
    verdict = Verdict.of([bool((flow > 0).all()), bool((np.diff(flow) < 0).all())])
    return Finding(verdict, f"It falls from {flow[0]:.2f} to {flow[-1]:.2f} over 80 quarters.")


def _larger_in(country: str, variable: str) -> Callable[[], Finding]:
    def check() -> Finding:
        peaks = _both(variable)
        evidence = f"Peaks of {peaks[0]:.2f}% at home and {peaks[1]:.2f}% abroad."
        return Finding(Verdict.of([COUNTRIES[peaks.argmax()] == country]), evidence, tuple(peaks))

    return check


def _bust() -> Finding:
    troughs = _both("price", np.min)
    evidence = f"Troughs of {troughs[0]:.2f}% at home and {troughs[1]:.2f}% abroad."
    return Finding(Verdict.of(list(troughs < 0)), evidence, tuple(troughs))


def _foreign_borrows() -> Finding:
    lent = _both("bonds")[0]
    return Finding(
        Verdict.of([lent > 0]), f"Home lends up to {lent:.3f}% of quarterly output.", (lent,)
    )


def _against_rational(variable: str, sign: int) -> Callable[[], Finding]:
    def check() -> Finding:
        paths = _both(variable, np.asarray)
        holds = sign * (paths - _both(variable, np.asarray, "rational")) > 0
        home, foreign = holds.argmin(axis=1)
        evidence = f"True in the boom; it reverses in quarter {home} at home and {foreign} abroad."
        return Finding(Verdict.of(list(holds.ravel())), evidence, tuple(paths[:, 0]))

    return check


def _order_of_magnitude() -> Finding:
    multiples = _both("price") / _both("price", economy="rational")
    without_gain = _run("irf", gain=0).summary["home_price_peak"]
    evidence = (
        f"{multiples[0]:.1f} times at home and {multiples[1]:.1f} abroad. Most of that comes from "
        "believing that changes are permanent: with no gain at all, home still peaks at "
        f"{without_gain:.2f}%."
    )
    return Finding(Verdict.of(list(multiples > 10)), evidence, tuple(np.log10(multiples)))


def _rational_misses_it() -> Finding:
    learning, rational = (
        np.divide(*_both("price", economy=e)) - 1 for e in ("learning", "rational")
    )
    evidence = (
        f"Home's peak exceeds foreign's by {rational:.0%} under rational expectations, and by "
        f"{learning:.0%} under learning."
    )
    return Finding(
        Verdict.of([rational < learning, rational < 0.01]), evidence, (rational, learning)
    )


def _on_figures(statement: str, check: Callable[[], Finding], *tested: float) -> Claim:
    return Claim(
        statement=statement,
        source="Section 5, Figures 3 and 4",
        published="shown in the figures",
        check=check,
        tested=tested,
        tolerance=1e-3,
    )


CLAIMS = (
    Claim(
        statement="The calibration gives the steady state in Table 2.",
        source="Table 2",
        published="nine values, to three decimals",
        check=_steady_state,
        tested=(0.9986, 0.00422, 1.00282, 0.1385, 1.4, 0.01, 0.10773, 5.37292, 0.00778),
        tolerance=1e-5,
    ),
    Claim(
        statement=(
            "Households plan less housing at a higher price, and buy to resell if they expect "
            "growth."
        ),
        source="Proposition 1",
        published="signs and shapes",
        check=_housing_plan,
        tested=(-0.996, 75.027, 32),
        tolerance=1e-3,
    ),
    Claim(
        statement="That plan promises a positive, falling cash flow.",
        source="Proposition 2",
        published="signs and shapes",
        check=_cash_flow,
    ),
    _on_figures(
        "After a rate cut, prices rise more where supply is less elastic.",
        _larger_in("home", "price"),
        1.7489,
        1.4265,
    ),
    _on_figures("The boom turns into a bust.", _bust, -0.4532, -0.2080),
    _on_figures(
        "The elastic country invests more.", _larger_in("foreign", "investment"), 5.8297, 14.2654
    ),
    _on_figures("Its stock of homes rises more.", _larger_in("foreign", "stock"), 0.1879, 0.3807),
    _on_figures("It borrows from the other.", _foreign_borrows, 0.0221),
    _on_figures(
        "Output is higher than under rational expectations.",
        _against_rational("output", 1),
        0.0858,
        0.1018,
    ),
    _on_figures(
        "Consumption is lower than under rational expectations.",
        _against_rational("consumption", -1),
        0.0632,
        0.0614,
    ),
    _on_figures(
        "Learning makes the price response an order of magnitude larger.",
        _order_of_magnitude,
        1.0853,
        1.0440,
    ),
    _on_figures(
        "Rational expectations miss the difference between the countries.",
        _rational_misses_it,
        0.1148,
        0.2260,
    ),
    Claim(
        statement="The responses have the sizes that the figures show.",
        source="Figures 3 and 4",
        published="read off the figures",
        check=lambda: Finding(
            Verdict.NOT_CHECKED, "Our copy of the paper has its text but not its figures."
        ),
    ),
)
