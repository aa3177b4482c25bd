"""The user's own households: the table's declaration, and its rows as histograms."""

from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import scipy  # Its parts load on first use, which keeps the start quick.
from numpy.typing import NDArray

from housedash.core.errors import InputError
from housedash.core.result import Floats, Table
from housedash.core.tables import Column, TableData, TableKind
from housedash.core.words import percent
from housedash.models.life_cycle.economy import MOST_DEBT, MOST_SAVINGS, Economy
from housedash.models.life_cycle.income import FIRST_AGE, LAST_AGE, TRANSITORY_VARIANCE

_MOST_MONEY = 1e15
_COLUMNS = (
    Column("age", "Age of the head of household", "years", low=0, high=120),
    Column("net_income", "Yearly income after tax", low=0.001, high=_MOST_MONEY),
    Column("net_financial_assets", "Savings less mortgage", low=-_MOST_MONEY, high=_MOST_MONEY),
    Column(
        "house_value", "The value of the household's home; 0 for a renter", low=0, high=_MOST_MONEY
    ),
    Column("weight", "The survey weight", low=0, high=1e12, required=False),
    Column(
        "attentive",
        "1 if the household follows price trends",
        kind="whole",
        low=0,
        high=1,
        required=False,
    ),
    Column("year", "The year of the survey", kind="whole", low=1900, high=2200, required=False),
    Column("price_index", "That year's house prices", low=1e-6, high=1e12, required=False),
)

_Split = list[tuple[NDArray[np.int64], Floats]]  # The nodes on either side, each with its weight.


class Survey(NamedTuple):
    """The histograms of the attentive and the inattentive, and what was changed to fit the grid."""

    masses: tuple[Floats, Floats]
    warnings: tuple[str, ...]


def _weights(columns: Table) -> Floats:
    """Weights that add up to 1 over the ages of the model, and are 0 outside them."""
    age = np.floor(columns["age"])
    weight = columns.get("weight", 1.0) * ((age >= FIRST_AGE) & (age <= LAST_AGE))
    if not weight.any():
        raise InputError(f"No household is aged {FIRST_AGE} to {LAST_AGE} with a weight above 0.")
    return np.asarray(weight / weight.sum())


HOUSEHOLDS = TableKind(name="households", label="Households", columns=_COLUMNS, check=_weights)


@lru_cache(maxsize=2)
def survey_of(economy: Economy, table: TableData) -> Survey:
    """Put money in mean incomes and homes in units of size, and spread the rows over the grid."""
    weight = _weights(table.columns)
    rows = {name: column[weight > 0] for name, column in table.columns.items()}
    left_out, weight = np.sum(weight == 0), weight[weight > 0]
    mean_income = np.average(rows["net_income"], weights=weight)
    index, warnings = _price_index(rows, weight)
    income, assets = rows["net_income"] / mean_income, rows["net_financial_assets"] / mean_income
    size = rows["house_value"] / mean_income / index
    age = rows["age"].astype(np.int64) - FIRST_AGE

    def histogram(among: NDArray[np.bool_]) -> Floats:
        money = (column[among] for column in (income, assets, size))
        return _histogram(economy, age[among], weight[among] / weight[among].sum(), *money)

    attentive = rows.get("attentive", np.zeros(len(age))) == 1
    if attentive.any() and not attentive.all():
        masses = histogram(attentive), histogram(~attentive)
        share = percent(weight[attentive].sum())
        warnings.append(f"In your table {share} are attentive; the lever reweights the two types.")
    else:
        masses = (histogram(np.ones_like(attentive)),) * 2
    if left_out:
        warnings.append(
            f"Rows left out, as not aged {FIRST_AGE} to {LAST_AGE} or of weight 0: {left_out:,}."
        )
    return Survey(masses, (*warnings, *_off_the_grid(economy, assets, size, weight)))


def _price_index(rows: Table, weight: Floats) -> tuple[Floats, list[str]]:
    """Each row's house price, with a mean of 1: as given, or else from its year's homes."""
    index, warnings = np.ones(len(weight)), []
    if "price_index" in rows:
        index = rows["price_index"]
    elif "year" in rows and np.ptp(rows["year"]) and rows["house_value"].any():
        year, owners = np.unique(rows["year"], return_inverse=True)[1], rows["house_value"] > 0
        value, mass = (np.bincount(year, weight * x) for x in (rows["house_value"], owners))
        pooled = np.full(len(mass), value.sum() / mass.sum())
        index = np.divide(value, mass, out=pooled, where=mass > 0)[year]
        warnings = ["Without a column price_index, each year's mean home value stands in for it."]
    return index / np.average(index, weights=weight), warnings


def _histogram(
    economy: Economy,
    age: NDArray[Any],
    weight: Floats,
    income: Floats,
    assets: Floats,
    size: Floats,
) -> Floats:
    """Split each row over z by Bayes' rule given its income, and over the rest linearly."""
    process, nodes = economy.income, economy.histogram_nodes
    shape = process.level.shape + nodes.shape
    relative = income[:, None] / process.level[age, :, 1]
    likelihood = -(np.log(relative) ** 2) / (2 * TRANSITORY_VARIANCE)
    posterior = scipy.special.softmax(np.log(process.state_weights) + likelihood, axis=1)
    shocks, holdings = (
        process.level[0, 0] / process.level[0, 0, 1],
        _holdings(economy, assets, size),
    )

    mass = np.zeros(np.prod(shape))
    for z in range(economy.income_states):
        for (e, by_shock), (holding, share) in product(_split(shocks, relative[:, z]), holdings):
            cell = np.ravel_multi_index((age, z, e, holding), (*shape[:3], nodes.size))
            mass += np.bincount(cell, weight * posterior[:, z] * by_shock * share, len(mass))
    return mass.reshape(shape)


def _holdings(economy: Economy, assets: Floats, size: Floats) -> _Split:
    """Flat indices of (house, asset node). A mortgage keeps its ratio to the home."""
    nodes, owns = economy.histogram_nodes, size > 0
    loan_ratio = np.minimum(assets, 0) / np.where(owns, size, np.inf)
    holdings = []
    for owned, by_size in _split(economy.houses[1:], size):
        house = (owned + 1) * owns
        held = np.maximum(assets, 0) + loan_ratio * economy.houses[house]
        node, above = np.zeros(len(held), np.int64), np.zeros(len(held))
        for each, row in enumerate(nodes):
            here = house == each
            (node[here], _), (_, above[here]) = _split(row, held[here])
        flat = house * nodes.shape[1] + node
        holdings += [(flat, by_size * (1 - above)), (flat + 1, by_size * above)]
    return holdings


def _split(nodes: Floats, values: Floats) -> _Split:
    below = np.clip(np.searchsorted(nodes, values, side="right") - 1, 0, len(nodes) - 2)
    above = np.clip((values - nodes[below]) / (nodes[below + 1] - nodes[below]), 0, 1)
    return [(below, 1 - above), (below + 1, above)]


def _off_the_grid(economy: Economy, assets: Floats, size: Floats, weight: Floats) -> list[str]:
    smallest, *_, largest = economy.owned_sizes
    cases = {
        f"homes over a tenth outside {smallest:.1f} to {largest:.1f} mean incomes": (size > 0)
        & ((size < 0.9 * smallest) | (size > 1.1 * largest)),
        f"savings above {MOST_SAVINGS:.0f} mean incomes": assets > MOST_SAVINGS,
        f"debt without a home, or above {percent(MOST_DEBT)} of it": assets < -MOST_DEBT * size,
    }
    found = [f"{percent(weight[x].sum(), 1)} have {what}" for what, x in cases.items() if x.any()]
    return [f"Moved to the edge of the model's grid: {'; '.join(found)}."] if found else []
