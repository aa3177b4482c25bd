"""A disk cache for the price rule, which is slow to solve and depends on few levers."""

from collections import defaultdict
from typing import Any

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.models.us_boom.beliefs import SLOPE, Rule
from housedash.models.us_boom.clearing import Market
from housedash.models.us_boom.economy import Economy
from housedash.models.us_boom.episode import Episode
from housedash.models.us_boom.krusell_smith import FITS, INCOME_RISK, Fit, price_rule
from housedash.models.us_boom.lifetime import Outlook, Tick
from housedash.models.us_boom.population import Population


def recall_rule(episode: Episode, inputs: Inputs[Any, Any], tick: Tick) -> None:
    """Have the episode's rule in memory: from the runner's cache, or else solved and kept there."""
    recall_fit(episode.tight.with_slides_supply(), inputs, tick)


def recall_fit(economy: Economy, inputs: Inputs[Any, Any], tick: Tick) -> Fit:
    """An economy's price rule: from memory, from the runner's cache, or solved and kept there."""
    if inputs.keep and not FITS.get(economy):
        kept = inputs.keep(f"price rule {economy}", lambda: _packed(price_rule(economy, tick)))
        return FITS.put(economy, _unpacked(economy, kept))
    return price_rule(economy, tick)


def _packed(fit: Fit) -> Result:
    market = fit.market_1997
    arrays = {
        "intercepts": np.array(fit.outlook.rule.intercepts),
        "nodes": np.array(fit.outlook.nodes),
        "regimes": fit.regimes,
        "prices": fit.prices,
        "held": market.population.held,
        "flows": market.population.flows,
        "market": np.array([market.price, market.rent, market.excess_demand]),
    }
    tables = {name: {"values": values.ravel()} for name, values in arrays.items()}
    return Result(
        verdict="",
        summary={"iterations": fit.iterations, "price_1995": fit.price_1995},
        tables=tables
        | {f"{name} shape": {"values": np.array(x.shape)} for name, x in arrays.items()},
        units=defaultdict(str),
    )


def _unpacked(economy: Economy, kept: Result) -> Fit:
    def array(name: str) -> Any:
        return kept.tables[name]["values"].reshape(kept.tables[f"{name} shape"]["values"])

    summary: Any = kept.summary
    price, rent, excess = array("market")
    rule, nodes = Rule.of(array("intercepts"), SLOPE), tuple(array("nodes").tolist())
    return Fit(
        Outlook(economy, INCOME_RISK, rule, nodes),
        array("regimes"),
        array("prices"),
        summary["iterations"],
        summary["price_1995"],
        Market(price, rent, Population(economy, array("held"), array("flows")), excess),
    )
