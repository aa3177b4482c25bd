"""Random house prices on the same shocks, with and without leaning against them (our extension)."""

from typing import Annotated, Any

import numpy as np

from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Result
from housedash.core.sampling import normal_draws
from housedash.core.settings import SEED, horizon
from housedash.models.currency_union.edge import critical_gain
from housedash.models.currency_union.equations import system
from housedash.models.currency_union.experiments.common import caveats, reason
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.responses import PER_CENT, innovation_loadings
from housedash.models.currency_union.solver import Determinacy, Solution, solve
from housedash.models.currency_union.steady_state import COUNTRIES

EXAMPLE_LEANING = 0.05
_COLUMNS = [f"{k}_price{rule}" for k in COUNTRIES for rule in ("", "_leaning")]
UNITS = {
    **dict.fromkeys([*_COLUMNS, *(f"{name}_sd" for name in _COLUMNS)], PER_CENT),
    **dict.fromkeys(["expectations", "leaning"], "text"),
    "quarter": "quarters",
}


class Settings(Parameters):
    """The length and the seed of the simulated history."""

    quarters: Annotated[
        int,
        horizon(20, 2000, "How many quarters are simulated."),
    ] = 100
    seed: Annotated[
        int,
        SEED,
    ] = 0


def compute(inputs: Inputs[UnionParameters, Settings]) -> Result:
    """Simulate with and without leaning. If learning is explosive, use rational expectations."""
    p, settings = inputs.parameters, inputs.settings
    plain = p.model_copy(update={"price_level_response": 0, "price_growth_response": 0})
    leaning = p if p != plain else p.model_copy(update={"price_growth_response": EXAMPLE_LEANING})
    outcomes = [solve(system(rule)) for rule in (plain, leaning)]
    warnings, is_rational = (
        caveats(p),
        isinstance(outcomes[0], Determinacy) and isinstance(outcomes[1], Determinacy),
    )
    if isinstance(outcomes[0], Determinacy):
        warnings += (reason(plain, outcomes[0], critical_gain(plain)),)
    if is_rational:
        outcomes = [solve(system(rule, rational=True)) for rule in (plain, leaning)]

    loadings = innovation_loadings()
    impulses = normal_draws(settings.seed, settings.quarters, len(loadings)) @ loadings
    paths = {"quarter": np.arange(settings.quarters) + 1.0} | dict.fromkeys(
        _COLUMNS, np.full(settings.quarters, np.nan)
    )
    for rule, outcome in zip(("", "_leaning"), outcomes, strict=True):
        if isinstance(outcome, Solution):
            states = outcome.states_after(impulses)
            paths |= {f"{k}_price{rule}": states @ outcome.row(f"{k}.q") for k in COUNTRIES}
    weights = {"level": leaning.price_level_response, "growth": leaning.price_growth_response}
    summary: dict[str, Any] = {
        "expectations": "rational" if is_rational else "learning",
        "leaning": " and ".join(
            f"{weight:g} on {name}" for name, weight in weights.items() if weight
        ),
        **{f"{name}_sd": paths[name].std() for name in _COLUMNS},
    }
    return Result(
        verdict=_verdict(summary),
        summary=summary,
        tables={"paths": paths},
        units=UNITS,
        warnings=warnings,
    )


def _verdict(summary: dict[str, Any]) -> str:
    plain, leaning = summary["home_price_sd"], summary["home_price_leaning_sd"]
    if np.isnan(plain + leaning):
        return "At least one of the two rules has no unique stable solution."
    twin = ", under rational expectations" if summary["expectations"] == "rational" else ""
    return (
        f"If the central bank leans against house prices (a weight of {summary['leaning']}), "
        f"their standard deviation at home goes from {plain:.1f}% to {leaning:.1f}%{twin}."
    )
