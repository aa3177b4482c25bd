"""The two-type temporary equilibrium, in the year of a change."""

from dataclasses import replace
from typing import Any

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Floats, Result
from housedash.core.settings import TEXT
from housedash.core.words import percent
from housedash.models.life_cycle.clearing import Prices
from housedash.models.life_cycle.cross_section import Totals
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.market import TYPES, Market
from housedash.models.life_cycle.parameters import LifeCycleParameters

UNITS = common.UNITS | {
    "type": TEXT,
    "share": common.SHARE,
    **dict.fromkeys(["owned", "rented"], f"{common.MONEY} at the baseline's price, a household"),
}
FROM_CALM = (
    "These changes are measured from a market that expects no growth, not from your baseline."
)
_USUAL_TRIALS = 20


def compute(inputs: Inputs[LifeCycleParameters, common.NoSettings]) -> Result:
    """Clear both markets with the baseline's households and stocks."""
    return in_market(Market.of(inputs.parameters, inputs.baseline, inputs.table), inputs)


def in_market(market: Market, inputs: Inputs[LifeCycleParameters, Any]) -> Result:
    """The equilibrium of this market, which may be an approximate one."""
    p, steps = inputs.parameters, common.Steps(inputs.progress, _USUAL_TRIALS)
    prices, flows = market.equilibrium((p.expected_growth, 0.0), pulse=steps.trial)
    totals = np.array([each.totals for each in flows])
    found = report(p, prices, totals, market.rent, market.households, market.warnings)
    return with_remarks(found, inputs)


def with_remarks(result: Result, inputs: Inputs[LifeCycleParameters, Any]) -> Result:
    """Add what a reader must know about the baseline."""
    warnings = result.warnings + common.baseline_warnings(inputs.parameters, inputs.baseline)
    verdict = f"{result.verdict} {FROM_CALM}" if inputs.baseline.expected_growth else result.verdict
    return replace(result, verdict=verdict, warnings=warnings)


def report(
    p: LifeCycleParameters,
    prices: Prices,
    totals: Floats,
    baseline_rent: float,
    households: str,
    warnings: tuple[str, ...],
) -> Result:
    """The result, from clearing prices and a row of `Totals` for each type."""
    shares, rent_index = (
        np.array([p.attentive_share, 1 - p.attentive_share]),
        prices.rent / baseline_rent,
    )
    overall = Totals(*shares @ totals)
    return Result(
        verdict=(
            f"This year house prices {common.moves(prices.price - 1)} and rents "
            f"{common.moves(rent_index - 1)}. Of {households}, {percent(overall.ownership, 1)} own "
            f"their home and {percent(overall.purchases, 1)} buy one."
        ),
        summary={
            "price": prices.price,
            "rent": prices.rent,
            "rent_index": rent_index,
            "rent_to_price": prices.rent / prices.price,
            **overall._asdict(),
            "households": households,
        },
        tables={
            "types": {
                "type": np.array(TYPES),
                "share": shares,
                "expected_growth": np.array([p.expected_growth, 0.0]),
                **dict(zip(Totals._fields, totals.T, strict=True)),
            }
        },
        units=UNITS,
        warnings=warnings,
    )
