"""The second stage: refit with each error divided by its GARCH(1,1) standard deviation."""

import math
from dataclasses import replace

import numpy as np

from housedash.core.kernels import kernel
from housedash.core.result import Floats
from housedash.models.switching.estimation.least_squares import Fit, Problem, fit


def second_stage(first: Fit) -> Fit:
    """The weighted fit, as in the paper's Table 5."""
    return fit(replace(first.problem, weights=1 / np.sqrt(variances(first.errors))))


def compile_kernels() -> None:
    """Call every kernel of the estimation once."""
    second_stage(fit(Problem(np.sin(np.arange(40.0)) / 10, 1.01)))


def variances(errors: Floats) -> Floats:
    """Conditional variances of a Gaussian GARCH(1,1), fitted by maximum likelihood."""
    from scipy.optimize import minimize  # noqa: PLC0415 - slow to import, and seldom needed

    scale = max(float(np.mean(errors**2)), 1e-30)
    squares, path = errors**2 / scale, np.empty(len(errors))
    bounds = ((1e-6, 2), (0, 1), (0, 1))
    searches = [
        minimize(
            _deviance,
            (1 - persistence, persistence, 0.2),
            (squares, path),
            "L-BFGS-B",
            bounds=bounds,
        )
        for persistence in (0.5, 0.95)
    ]
    _deviance(min(searches, key=lambda search: search.fun).x, squares, path)
    return np.asarray(scale * path)


@kernel
def _deviance(point: Floats, squares: Floats, path: Floats) -> float:
    """Minus twice the log-likelihood. The split of persistence a + b keeps the bounds a box."""
    constant, persistence, news_share = point[0], point[1], point[2]
    total, variance, square = 0.0, 1.0, 1.0
    for t in range(len(squares)):
        variance = constant + persistence * (news_share * square + (1 - news_share) * variance)
        square, path[t] = squares[t], variance
        total += math.log(variance) + square / variance
    return total
