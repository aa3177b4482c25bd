"""Year after year of equilibria, under each of the paper's concepts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from housedash.core.errors import NoConvergenceError
from housedash.models.life_cycle.clearing import Prices
from housedash.models.life_cycle.cross_section import next_year
from housedash.models.life_cycle.experiments.common import Steps, price_curve
from housedash.models.life_cycle.market import Beliefs, Equilibrium, Market
from housedash.models.life_cycle.series import Series

CONCEPTS = {
    "main": "The model's price (main text)",
    "temporary": "The actual price (A.1)",
    "partial": "Actual price, households age (A.2)",
    "modified": "The model's price and growth (A.3)",
}

Year = tuple[Beliefs, Equilibrium] | None  # None where there is no equilibrium.


@dataclass(frozen=True)
class Case:
    """A market, and what its two types expect on seeing some growth."""

    market: Market
    beliefs: Callable[[float], Beliefs]


def on_observed_growth(case: Case, series: Series, concept: str, steps: Steps) -> Iterator[Year]:
    """The main text, A.1 and A.2. The last two expect growth from the data's price."""
    market, guess, last_anchor = case.market, Prices(1.0, case.market.rent), 1.0
    for price, growth in zip(series.price.tolist(), series.growth.tolist(), strict=True):
        beliefs, anchor = case.beliefs(growth), None if concept == "main" else price
        if anchor:  # Price and rent move nearly in step with the anchor.
            scale, last_anchor = anchor / last_anchor, anchor
            guess = Prices(scale * guess.price, scale * guess.rent, guess.jacobian)
        try:
            found = market.equilibrium(beliefs, anchor=anchor, guess=guess, pulse=steps.pulse)
        except NoConvergenceError:
            if concept == "partial":  # Later years start from this one's choices.
                raise
            yield None
        else:
            guess = found.prices
            if concept == "partial":
                choices = (
                    market.choices(each, guess.price, guess.rent, anchor) for each in beliefs
                )
                pairs = zip(market.masses, choices, strict=True)
                market = replace(market, masses=tuple(next_year(market.economy, *x) for x in pairs))
            yield beliefs, found
        steps.step()


def on_own_growth(case: Case, series: Series, strength: float, steps: Steps) -> Iterator[Year]:
    """A.3: growth = rho (P / P_last - 1), at the very price P that it brings about.

    Of several solutions, that nearest zero is taken. P_last is the model's own, or the data's in
    the first year and after a year without a solution.
    """
    curve, span = price_curve(case.market, case.beliefs, steps)
    grid = np.linspace(*span, 2001)
    last_price = series.price[0] / (1 + series.growth[0])
    for observed in series.price:
        gap = strength * (curve(grid) / last_price - 1) - grid
        at = np.flatnonzero(np.diff(gap > 0))
        roots = grid[at] + (grid[at + 1] - grid[at]) * gap[at] / (gap[at] - gap[at + 1])
        if len(roots):
            beliefs = case.beliefs(float(min(roots, key=abs)))
            found = case.market.equilibrium(beliefs, pulse=steps.pulse)
            last_price = found.prices.price
            yield beliefs, found
        else:
            last_price = observed
            yield None
        steps.step()
