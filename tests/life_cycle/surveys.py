"""Made-up tables of households, drawn from the model's own cross-section."""

import numpy as np

from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.market import baseline_state
from housedash.models.life_cycle.parameters import LifeCycleParameters


def drawn_households(count):
    """Columns in whole euros, at a mean income of 40,000."""
    state = baseline_state(Economy.of(LifeCycleParameters.of({})))
    economy, mass = state.economy, state.mass
    cells = np.random.default_rng(0).choice(mass.size, count, p=mass.ravel())
    age, z, e, house, node = np.unravel_index(cells, mass.shape)
    money = {
        "net_income": economy.income.level[age, z, e],
        "net_financial_assets": economy.histogram_nodes[house, node],
        "house_value": economy.houses[house],
    }
    return {"age": economy.ages[age]} | {
        k: (40_000 * v).round().astype(int) for k, v in money.items()
    }


def as_csv(columns, separator=","):
    rows = [columns, *zip(*(values.tolist() for values in columns.values()), strict=True)]
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)
