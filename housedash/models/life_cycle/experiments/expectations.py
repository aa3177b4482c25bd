"""Section 5.3: price and rent against what the attentive expect, for the same households."""

from dataclasses import replace

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Result, Table
from housedash.core.words import percent
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.market import Market
from housedash.models.life_cycle.parameters import LifeCycleParameters

_GROWTH = np.arange(-8, 7, 2) / 100
_ELASTICITIES = (0.0, 1.0)  # Beside the scenario's own.


@common.ignores_growth
def compute(inputs: Inputs[LifeCycleParameters, common.NoSettings]) -> Result:
    """The temporary equilibrium at each rate of expected growth."""
    return report(Market.of(inputs.parameters, inputs.baseline, inputs.table), inputs)


def report(market: Market, inputs: Inputs[LifeCycleParameters, common.NoSettings]) -> Result:
    """The curves in this market, which may be an approximate one."""
    p = inputs.parameters
    elasticities = sorted({p.supply_elasticity, *_ELASTICITIES})
    steps = common.Steps(inputs.progress, len(_GROWTH) * len(elasticities))

    def curve(elasticity: float) -> Table:
        beliefs = [(growth, 0.0) for growth in _GROWTH.tolist()]
        price, rent = common.prices_along(
            replace(market, supply_elasticity=elasticity), beliefs, steps
        )
        return {
            "supply_elasticity": np.full(len(_GROWTH), elasticity),
            "expected_growth": _GROWTH,
            "price": price,
            "rent": rent,
            "rent_index": rent / market.rent,
            "rent_to_price": rent / price,
        }

    curves = {elasticity: curve(elasticity) for elasticity in elasticities}
    own = curves[p.supply_elasticity]
    together = {name: np.concatenate([each[name] for each in curves.values()]) for name in own}
    price = dict(zip(_GROWTH, own["price"], strict=True))
    boom, bust = price[0.04] / price[0] - 1, price[-0.04] / price[0] - 1
    verdict = (
        f"If {percent(p.attentive_share)} of {market.households} expect 4% growth, prices "
        f"{common.moves(boom)}. If they expect a fall of 4%, prices {common.moves(bust)}."
    )
    return Result(
        verdict=verdict if np.isfinite(boom + bust) else common.NOT_CLEARED,
        summary={"boom_effect": boom, "bust_effect": bust, "households": market.households},
        tables={"curve": own, "by_elasticity": together},
        units=common.UNITS
        | dict.fromkeys(["boom_effect", "bust_effect"], "fraction of the price without growth")
        | {"supply_elasticity": "elasticity"},
        warnings=market.warnings + (common.NOT_CLEARED,) * bool(np.isnan(together["price"]).any()),
    )
