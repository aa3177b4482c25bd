"""A stored demand surface, from which the equilibrium is previewed while a slider moves.

The attentive share and the supply elasticity do not enter a household's problem, and expected
growth is an axis of the surface. So a move of any of them needs no new solution.
"""

from functools import cache
from itertools import product
from typing import Any

import numpy as np
import scipy  # Its parts load on first use, which keeps the start quick.

from housedash.core.errors import NoConvergenceError
from housedash.core.model import Inputs, Preview
from housedash.core.result import Floats, Result
from housedash.models.life_cycle.clearing import Prices, Supply, clear
from housedash.models.life_cycle.cross_section import Totals, flows_of
from housedash.models.life_cycle.experiments import common, equilibrium
from housedash.models.life_cycle.market import Market
from housedash.models.life_cycle.parameters import LifeCycleParameters

# The last two are logs, around the equilibrium without expected growth. Demand hardly changes if
# growth and the ratio of rent to price offset each other, so the last axis is sheared along that.
_GROWTH = np.arange(-8, 7, 2) / 100
_PRICE = np.linspace(-0.24, 0.24, 5)
_RENT_TO_PRICE = np.linspace(-0.6, 0.6, 13)
_SHEAR = 6.0
_AXES = (_GROWTH, _PRICE, _RENT_TO_PRICE)


def prepare(inputs: Inputs[LifeCycleParameters, Any]) -> Result:
    """Each type's totals at every node, with the stocks that they must match."""
    market = Market.of(inputs.parameters, inputs.baseline, inputs.table)
    nodes = list(product(*(axis.tolist() for axis in _AXES)))
    steps = common.Steps(inputs.progress, len(nodes))
    centre, rows = market.equilibrium((0.0, 0.0), pulse=steps.pulse).prices, []
    for growth, log_price, log_ratio in nodes:
        price, rent = np.exp([log_price, log_price + log_ratio - _SHEAR * growth]) * centre[:2]
        choices = market.choices(growth, price, rent, None)
        by_mass = {id(mass): mass for mass in market.masses}  # The types may share a histogram.
        totals = {key: flows_of(market.economy, m, choices).totals for key, m in by_mass.items()}
        rows += [totals[id(mass)] for mass in market.masses]
        steps.step()
    return Result(
        verdict="The demand surface.",
        summary={
            "price": centre.price,
            "rent": centre.rent,
            "baseline_rent": market.rent,
            "households": market.households,
        },
        tables={
            "surface": dict(zip(Totals._fields, np.transpose(rows), strict=True)),
            "stocks": dict(zip(("owned", "rented"), market.stocks.T, strict=True)),
        },
        units=equilibrium.UNITS | {"baseline_rent": common.UNITS["rent"]},
        warnings=market.warnings,
    )


def read(inputs: Inputs[LifeCycleParameters, Any], surface: Result) -> Result | None:
    """Clear the markets on a cubic spline of log demand; None if that leaves the surface."""
    p, stocks = inputs.parameters, surface.tables["stocks"]
    stored: Any = surface.summary
    centre = Prices(stored["price"], stored["rent"])
    values = np.column_stack([surface.tables["surface"][name] for name in Totals._fields])
    logs = np.log(np.maximum(values, 1e-9)).reshape(*map(len, _AXES), 2, -1)
    growth = np.array([p.expected_growth, 0])
    by_type = np.einsum("kg,gprkt->prkt", _weights()[0](growth), logs)

    def place(price: float, rent: float) -> list[tuple[Floats, Floats]]:
        """Where each type is on the last two axes."""
        log_price, log_rent = np.log([price / centre.price, rent / centre.rent])
        return [
            (np.full(2, log_price), _PRICE),
            (log_rent - log_price + _SHEAR * growth, _RENT_TO_PRICE),
        ]

    def totals(price: float, rent: float) -> Floats:
        within = (at.clip(axis[0], axis[-1]) for at, axis in place(price, rent))
        weights = (spline(at) for spline, at in zip(_weights()[1:], within, strict=True))
        return np.asarray(np.exp(np.einsum("kp,kr,prkt->kt", *weights, by_type)))

    shares = np.array([p.attentive_share, 1 - p.attentive_share])
    owned, rented = (float(shares @ stocks[name]) for name in ("owned", "rented"))
    supply = Supply(owned, rented, stored["baseline_rent"], p.supply_elasticity)
    try:
        found = clear(lambda price, rent: (shares @ totals(price, rent))[:2], supply, centre)
    except NoConvergenceError:
        return None
    if any(np.abs(at).max() > axis[-1] for at, axis in place(found.price, found.rent)):
        return None
    at_found = totals(found.price, found.rent)
    return equilibrium.report(
        p, found, at_found, supply.rent, stored["households"], surface.warnings
    )


PREVIEW = Preview(("expected_growth", "attentive_share", "supply_elasticity"), prepare, read)


@cache
def _weights() -> list[Any]:
    """For each axis, the weight of each node at a point."""
    return [scipy.interpolate.CubicSpline(axis, np.eye(len(axis))) for axis in _AXES]
