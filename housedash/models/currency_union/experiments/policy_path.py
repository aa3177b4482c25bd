"""A dated policy path, as a series of surprises to the policy rule. This is our extension.

The shocks are not announced. If they were, inflation would fall ahead of a tightening and the rule
would cut the real rate in answer, so that the promise of a rise would set off a housing boom.
"""

import numpy as np

from housedash.core.errors import InputError, NoConvergenceError
from housedash.core.model import Inputs
from housedash.core.policy import SETTLED, Policy
from housedash.core.policy_result import levels, path_result, rate_against_shock
from housedash.core.result import Floats, Result, Table
from housedash.core.words import exact_percent, number
from housedash.models.currency_union import responses
from housedash.models.currency_union.edge import critical_gain
from housedash.models.currency_union.equations import system
from housedash.models.currency_union.experiments.common import caveats, reason
from housedash.models.currency_union.moves import ABSENT
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import Determinacy, solve
from housedash.models.currency_union.steady_state import COUNTRIES

BAND = "The range between the union's two countries, whose supply of housing differs."
_LARGE = 0.25  # A change in the log price beyond which a linear model is a rough guide at best.


def compute(inputs: Inputs[UnionParameters, Policy]) -> Result:
    """The union's averages. Without the policy the economy stays in its steady state."""
    policy = inputs.settings
    for lever in policy.moved:
        if lever in ABSENT:
            raise InputError(ABSENT[lever])
    shocks = policy.changes("interest_rate", policy.last_quarter)
    p = _with_supply(inputs.parameters, policy) if shocks.any() else inputs.parameters
    table = _after_surprises(p, shocks)

    def union(name: str) -> Floats:
        home, foreign = (table[f"{k}_{name}"] for k in COUNTRIES)
        return np.asarray(p.home_size * home + (1 - p.home_size) * foreign) / 100

    by_country = np.array([table[f"{k}_price"] for k in COUNTRIES]) / 100
    if (furthest := np.abs(by_country).max()) >= 1:
        raise InputError("The model is linear, and does not hold for moves of 100% or more.")
    path = {
        "quarter": np.arange(1, policy.last_quarter + 1),
        "price": np.expm1(union("price")),
        "price_low": np.expm1(by_country.min(axis=0)),
        "price_high": np.expm1(by_country.max(axis=0)),
        "output": np.expm1(union("output")),
        "policy_rate": table["policy_rate"] / 100,
    }
    warnings = caveats(p) + rate_against_shock(shocks, path["policy_rate"])
    if furthest > _LARGE:
        warnings += ("The model is linear, so it is only a rough guide to moves as large as this.",)
    return path_result(path, _reading(p, policy, shocks, union("real_rate")), BAND, warnings)


def _with_supply(p: UnionParameters, policy: Policy) -> UnionParameters:
    """Both countries' elasticities move. They fix the steady state, so they follow no path."""
    changes = policy.changes("supply_elasticity", SETTLED)
    if np.ptp(changes):
        raise InputError(
            "This model can combine a move of the rate only with a change in the supply "
            "elasticity that comes at once and lasts."
        )
    names = [f"{k}_supply_elasticity" for k in COUNTRIES]
    return p.model_copy(update={name: float(levels(p, name, changes)[0]) for name in names})


def _after_surprises(p: UnionParameters, shocks: Floats) -> Table:
    """Each quarter's surprise tops up what is left of the last shock to the level that is asked."""
    solution = solve(system(p))
    if isinstance(solution, Determinacy):
        raise NoConvergenceError(reason(p, solution, critical_gain(p)))
    surprises = shocks - p.shock_persistence * np.append(0, shocks[:-1])
    per_cent_a_quarter = 100 * surprises / 4
    return responses.along(p, solution, np.outer(per_cent_a_quarter, responses.impulse("policy")))


def _reading(p: UnionParameters, policy: Policy, shocks: Floats, real_rate: Floats) -> str:
    if not shocks.any() and "supply_elasticity" in policy.moved:
        return (
            "The supply elasticity only changes how prices respond to a shock, so on its own it "
            "has no effect in this model."
        )
    reading = (
        "The change in the rate is a run of surprises to a currency union's policy rule, each "
        f"expected to fade by {exact_percent(1 - p.shock_persistence)} a quarter."
    )
    if not shocks.any():
        return reading
    return (
        f"{reading} Inflation and the rule respond too, so the real rate itself moves by at most "
        f"{number(10_000 * np.abs(real_rate).max())} bp."
    )
