"""One fit and the whole monitor against SciPy, and the exuberance test against a numpy loop."""

import math
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from benchmarks.report import median_seconds, report
from housedash.core.model import CountryData
from housedash.core.result import Floats
from housedash.empirical import exuberance
from housedash.models.switching import MODEL
from housedash.models.switching.dynamics import State, simulate
from housedash.models.switching.estimation.fundamental import static_sample
from housedash.models.switching.estimation.least_squares import LOWER, UPPER, Fit, Problem, fit
from housedash.models.switching.market import Market
from housedash.runner.scenario import Scenario

COUNTRIES, QUARTERS = 24, 215


def main() -> None:
    """Time fits on simulated countries, each as long as the longest real one."""
    scenario = Scenario.of(MODEL)
    shocks = 0.02 * np.random.default_rng(0).standard_normal((QUARTERS, COUNTRIES))
    ratios = 1 + simulate(Market.of(scenario.parameters), State.flat(0.0), shocks).deviation.T
    quarter = 4 * 1970 + np.arange(QUARTERS)
    data = tuple(
        CountryData(
            str(i), str(i), "", "", {"quarter": quarter, "price_to_rent": r, "real_price": r}
        )
        for i, r in enumerate(ratios)
    )
    sample = static_sample(data[0])
    problem = Problem(sample.deviation, sample.discount)

    def with_scipy() -> float:
        starts = [
            (0.93, 0.15, math.log(3 * 10**p), delta) for p in (2, 3, 4, 5) for delta in (0.1, 0.6)
        ]
        searches = (
            least_squares(lambda x: Fit.at(problem, x).errors, x0, bounds=(LOWER, UPPER))
            for x0 in starts
        )
        return 2 * min(search.cost for search in searches)

    np.testing.assert_allclose(np.sum(fit(problem).errors ** 2), with_scipy(), rtol=1e-5)
    one, slow = median_seconds(lambda: fit(problem)), median_seconds(with_scipy, 5)
    report(
        "One fit",
        f"{one * 1e3:.1f} ms",
        f"SciPy {slow * 1e3:.0f} ms, ratio {slow / one:.0f}",
        "0.1 s",
        one <= 0.1,
    )
    for name, used, target in (
        ("estimate", data[:1], 0.1),
        ("monitor", data, 3),
        ("backtest", data, 0),
    ):
        inputs, run = replace(scenario.inputs(name), data=used), MODEL.experiments[name].compute
        seconds = median_seconds(lambda i=inputs, r=run: r(i), 3)
        baseline = f"{seconds / (slow * len(used)):.2f} of one SciPy fit for each country"
        report(
            f"Experiment {name}",
            f"{seconds:.3f} s",
            baseline,
            f"{target} s" if target else "",
            seconds <= target,
        )
    time_exuberance(data)


def time_exuberance(data: tuple[CountryData, ...]) -> None:
    """Every country has a length of its own, so each needs its own critical values."""
    shortened = [
        replace(each, columns={name: column[cut:] for name, column in each.columns.items()})
        for cut, each in enumerate(data)
    ]

    def test_all() -> None:
        exuberance.critical_values.cache_clear()
        for each in shortened:
            exuberance.exuberance_of(each)

    price = data[0].columns["real_price"]
    np.testing.assert_allclose(exuberance.bsadf(price), plain_bsadf(price), atol=1e-6)
    ours = median_seconds(lambda: exuberance.bsadf(price))
    plain = median_seconds(lambda: plain_bsadf(price), 3)
    report(
        "BSADF of one country",
        f"{ours * 1e3:.2f} ms",
        f"a numpy loop {plain * 1e3:.0f} ms, ratio {plain / ours:.0f}",
        "50 times",
        plain / ours >= 50,
    )
    seconds = median_seconds(test_all, 3)
    report(
        f"Exuberance of {len(data)} countries, with critical values",
        f"{seconds:.2f} s",
        f"a numpy loop without them {plain * len(data):.0f} s",
        "2 s",
        seconds <= 2,
    )


def plain_bsadf(price: Floats) -> Floats:
    """One regression for each window."""
    change, window = np.diff(price), exuberance.shortest_window(len(price))
    design = np.column_stack([price[1:-1], change[:-1], np.ones(len(price) - 2)])
    statistic = np.full(len(price), np.nan)
    for stop in range(window, len(design) + 1):
        for start in range(stop - window + 1):
            x, y = design[start:stop], change[1:][start:stop]
            inverse = np.linalg.inv(x.T @ x)
            slopes = inverse @ (x.T @ y)
            variance = np.sum((y - x @ slopes) ** 2) / (len(y) - 3)
            t = slopes[0] / np.sqrt(variance * inverse[0, 0])
            statistic[stop + 1] = np.fmax(statistic[stop + 1], t)
    return statistic


if __name__ == "__main__":
    main()
