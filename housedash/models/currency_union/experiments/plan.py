"""The household's subjectively optimal housing plan: the paper's Propositions 1 and 2."""

from typing import Annotated

import numpy as np

from housedash.core.fields import Choice
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Result
from housedash.core.settings import horizon
from housedash.models.currency_union import steady_state as fixed
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.steady_state import COUNTRIES, SteadyState

_FOR_PRICE = "per cent of housing for 1% on the price"
_FOR_BELIEF = "per cent of housing for a point of believed growth a quarter"
UNITS = {
    "price_effect": _FOR_PRICE,
    **dict.fromkeys(
        ["belief_effect", "belief_effect_now", "belief_effect_in_the_end", "cash_flow"], _FOR_BELIEF
    ),
    **dict.fromkeys(["quarter", "below_start_from"], "quarters"),
    **dict.fromkeys(["wealth_share", "belief_wealth"], "coefficient"),
}


class Settings(Parameters):
    """The household's country, and the plan's horizon."""

    resident: Annotated[
        str,
        Choice(
            label="Household",
            options={k: k for k in COUNTRIES},
            help="The country in which the household lives.",
        ),
    ] = "home"
    quarters: Annotated[
        int,
        horizon(8, 400, "How far ahead the plan is shown."),
    ] = 80


def compute(inputs: Inputs[UnionParameters, Settings]) -> Result:
    """Planned housing by horizon, with end-of-quarter bonds held fixed as the paper does."""
    p, ss = inputs.parameters, SteadyState.of(inputs.parameters, inputs.settings.resident)
    sigma, nu, delta = fixed.RISK_AVERSION, fixed.HOUSING_CURVATURE, fixed.DEPRECIATION
    beta, bb, varrho = ss.beta, ss.home_discount, p.belief_persistence
    upkeep, total_growth = sigma * delta * ss.wealth / nu, varrho / (1 - varrho)
    a = upkeep / (ss.consumption + sigma * ss.output / fixed.INVERSE_FRISCH + upkeep)
    trading = (
        (1 - bb * varrho)
        / (1 - bb)
        * (1 - varrho - delta)
        / (1 - beta * varrho)
        * (1 - beta)
        / delta
    )
    b = total_growth * (1 + trading)

    s = np.arange(inputs.settings.quarters + 1)
    speculation = -total_growth * (1 - varrho**s - bb * (1 - varrho ** (s + 1))) / (1 - bb) / nu
    planned = a * b / nu + speculation
    below = int(s[planned < 0][0]) if (planned < 0).any() else None
    ending = (
        f"and to hold less than before from quarter {below}"
        if below
        else "but not to hold less than before within this horizon"
    )
    return Result(
        verdict=(
            "A household that expects one point more price growth a quarter buys "
            f"{planned[0]:.0f}% more housing. It plans to sell as prices rise, {ending}."
        ),
        summary={
            "price_effect": -(1 - a) / nu,
            "belief_effect_now": planned[0],
            "belief_effect_in_the_end": (a * b - total_growth) / nu,
            "below_start_from": below,
            "wealth_share": a,
            "belief_wealth": b,
        },
        tables={
            "plan": {
                "quarter": s,
                "price_effect": np.full(len(s), -(1 - a) / nu),
                "belief_effect": planned,
                "cash_flow": np.r_[np.nan, (1 - delta) * speculation[:-1] - speculation[1:]],
            }
        },
        units=UNITS,
    )
