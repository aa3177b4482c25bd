"""One fit and the whole monitor, against SciPy's least squares on the same errors and starts."""

import math
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from benchmarks.report import median_seconds, report
from housedash.core.model import CountryData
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


if __name__ == "__main__":
    main()
