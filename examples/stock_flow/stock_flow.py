"""A stock-flow model of house prices. Its numbers are made up, to show how a model plugs in."""

from collections.abc import Mapping
from typing import Annotated

import numpy as np

from housedash import authoring as hd

USER_COST = 0.08  # The yearly cost of owning a home before the change, as a share of its price.
DEPRECIATION = 0.03  # The share of homes that must be replaced each year.
YEARS = 30

RATE = hd.Number(
    label="Change in the mortgage rate", help="It comes in year 0, and it lasts.",
    low=-0.03, high=0.03, step=0.001, percent=True, unit="fraction a year",
)  # fmt: skip
SUPPLY = hd.Number(
    label="Supply elasticity", help="How strongly building responds to prices.",
    low=0, high=4, step=0.1, unit="elasticity",
)  # fmt: skip
MOMENTUM = hd.Number(
    label="Momentum", help="The share of last year's price rise that carries on.",
    low=0, high=0.9, step=0.05, percent=True, unit="fraction",
)  # fmt: skip


class Levers(hd.Parameters):
    """Each parameter has a type, a declaration and a default."""

    rate_change: Annotated[float, RATE] = -0.01
    supply_elasticity: Annotated[float, SUPPLY] = 1.0
    momentum: Annotated[float, MOMENTUM] = 0.5


def path(inputs: hd.Inputs[Levers, hd.NoSettings]) -> hd.Result:
    """Prices move towards what buyers can pay, and builders respond to prices. All is in logs."""
    p, price, stock = inputs.parameters, [0.0, 0.0], [0.0]
    for _ in range(YEARS + 1):
        affordable = -np.log(1 + p.rate_change / USER_COST) - 2 * stock[-1]
        trend = p.momentum * (price[-1] - price[-2])
        price.append(price[-1] + 0.3 * (affordable - price[-1]) + trend)
        stock.append(stock[-1] + DEPRECIATION * (p.supply_elasticity * price[-1] - stock[-1]))
    year, prices, homes = np.arange(YEARS + 1), np.expm1(price[2:]), np.expm1(stock[:-1])
    peak = np.abs(prices).argmax()
    return hd.Result(
        verdict=f"Prices change by {hd.percent(prices[peak])} at most, in year {peak}.",
        summary={"peak": prices[peak], "peak_year": peak},
        tables={"path": {"year": year, "price": prices, "homes": homes}},
        units=dict.fromkeys(["peak", "price", "homes"], "fraction of the starting level")
        | dict.fromkeys(["year", "peak_year"], "years"),
    )


def read_move(lever: str, change: float) -> hd.Reading | str:
    """Tell Compare what to run for a lasting move of a shared lever, or why it cannot."""
    if lever != "interest_rate":
        return "This model follows only a change in the interest rate."

    def effects(results: Mapping[str, hd.Result]) -> hd.Effects:
        table = results["after"].tables["path"]
        return hd.Effects.along(table["year"], table["price"], "real price")

    values = {"rate_change": change}
    runs = {"after": hd.Run("path", values)}
    return hd.Reading(as_what="The mortgage rate", runs=runs, effects=effects, shown=values)


MODEL = hd.Model(
    name="stock_flow",
    title="Stock and flow",
    parameters=Levers,
    experiments={"path": hd.Experiment("Prices and homes after the change.", hd.NoSettings, path)},
    caveats=("Its numbers are made up.",),
    read_move=read_move,
)
