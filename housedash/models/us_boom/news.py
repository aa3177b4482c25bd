"""The rival account: news that the taste for housing may rise, after Kaplan, Mitman and Violante.

Credit stays tight and income constant. The news comes in 2003, lasts three dates, and is wrong.
"""

import numpy as np

from housedash.models.us_boom.beliefs import SLOPE, Regimes, Rule
from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.economy import Economy
from housedash.models.us_boom.episode import PATHS, Date
from housedash.models.us_boom.krusell_smith import Search, simulate
from housedash.models.us_boom.lifetime import Outlook, Tick, carry_on
from housedash.models.us_boom.memory import turn
from housedash.models.us_boom.parameters import UsBoomParameters

_TASTES = Regimes(
    income=(1.0, 1.0, 1.0),
    taste=(0.12, 0.12, 0.20),
    chances=((0.95, 0.04, 0.01), (0.025, 0.125, 0.85), (0.01, 0.04, 0.95)),
)
_HISTORY = np.repeat(
    [0, 1, 2, 0, 1, 0, 1, 2, 1, 2, 0, 2, 0, 1, 0],
    [14, 1, 16, 18, 2, 8, 1, 8, 1, 10, 14, 6, 16, 3, 6],
)
_EPISODE = (0, 0, 1, 1, 1, 0, 0)  # From 1999.


def news_path(parameters: UsBoomParameters, tick: Tick = carry_on) -> tuple[Date, ...]:
    """The dates from 1997. They are solved on the coarse grid, as there are 30 aggregate states."""
    economy = Economy.of(parameters.model_copy(update={"grid": "coarse"}))
    if path := PATHS.get(economy):
        return path
    with turn(tick):
        start = stationary(economy, tick, _TASTES.taste[0])
        levels = np.log(start.price * np.array([1.0, 1.25, 1.3]))
        guess = Rule.of(levels - SLOPE * levels[:, None], SLOPE)
        nodes = start.price * np.geomspace(0.75, 1.75, 10)
        search = Search(history=_HISTORY, slope=None, step=0.25, tolerance=2e-3)
        fit, decisions = search.run(
            Outlook(economy, _TASTES, guess, tuple(nodes.tolist())), start, tick
        )
        rule, market = fit.outlook.rule, fit.market_1997
        dates = [Date.of(market, rule.error(fit.price_1995, market.price, 0))]
        markets = simulate(fit.outlook, decisions, market, _EPISODE, tick)
        for regime, market in zip(_EPISODE, markets, strict=True):
            dates.append(Date.of(market, rule.error(dates[-1].price, market.price, regime)))
    return PATHS.put(economy, tuple(dates))
