"""Volatility under a policy rule, against the efficient economy (our extension)."""

import numpy as np

from housedash.core.result import Floats
from housedash.models.currency_union.equations import system
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.responses import innovation_loadings
from housedash.models.currency_union.solver import Solution, solve
from housedash.models.currency_union.steady_state import COUNTRIES

_PAPERS_RULE = {"inflation_response": 1.5, "price_level_response": 0, "price_growth_response": 0}


def efficient_economy(p: UnionParameters) -> Solution | None:
    """The economy with rational expectations and flexible prices, under the paper's rule."""
    solution = solve(system(p.model_copy(update=_PAPERS_RULE), rational=True, flexible=True))
    return solution if isinstance(solution, Solution) else None


def variances(p: UnionParameters, efficient: Solution | None) -> Floats:
    """Volatility of annualised producer inflation, the output gap and the house price gap.

    Countries are weighted by size, and both economies get the same shocks. NaN if unbounded.
    """
    from scipy.linalg import block_diag, solve_discrete_lyapunov  # noqa: PLC0415 - slow to import

    actual = solve(system(p))
    if not isinstance(actual, Solution) or efficient is None:
        return np.full(3, np.nan)
    loadings = np.tile(innovation_loadings(), 2)
    covariance = solve_discrete_lyapunov(
        block_diag(actual.transition, efficient.transition), loadings.T @ loadings
    )
    total = np.zeros(3)
    for k, size in zip(COUNTRIES, (p.home_size, 1 - p.home_size), strict=True):
        inflation = 4 * actual.row(f"{k}.ppi")
        gaps = [np.r_[actual.row(f"{k}.{name}"), -efficient.row(f"{k}.{name}")] for name in "yq"]
        rows = np.array([np.r_[inflation, 0 * inflation], *gaps])
        total += size * ((rows @ covariance) * rows).sum(axis=1)
    return np.asarray(np.maximum(total, 0))
