"""What is measured on households: Table 4's moments, profiles by age, and tenure by group."""

from collections.abc import Sequence

import numpy as np

from housedash.core.result import Floats
from housedash.models.life_cycle.cross_section import Flows
from housedash.models.life_cycle.economy import DEPRECIATION
from housedash.models.life_cycle.market import SteadyState

YOUNG = 35  # The first age that is not young.


def table_4(state: SteadyState) -> dict[str, float]:
    """The ten moments of the calibration, on what households end the year with."""
    economy, held = state.economy, state.held
    assets, home = economy.histogram_nodes, state.price * economy.houses[:, None]
    everyone = held.sum(axis=(0, 1))

    def median_worth(age: int) -> float:
        return float(_quantiles(assets + home, held[age - economy.first_age].sum(axis=0), [0.5])[0])

    bequest = (1 + economy.interest_rate) * assets + (1 - DEPRECIATION) * home
    housing = home[1:] / (home[1:] + np.maximum(assets[1:], 0))
    housing_low, housing_high = _quantiles(housing, everyone[1:], [0.1, 0.9])
    burden = state.rent * np.array(economy.rented_sizes[1:]) / economy.income.level[..., None]
    burdens = _quantiles(burden, state.flows.renters[..., 1:], [0.1, 0.5, 0.9])
    return {
        "financial_assets": float(np.sum(everyone * assets)),
        "ownership": float(everyone[1:].sum()),
        "net_worth_75_to_50": median_worth(75) / max(median_worth(50), 1e-3),
        "bequests_of_poorer_half": _share_of_poorer_half(bequest, held[-1].sum(axis=0)),
        "housing_share_p10": housing_low,
        "housing_share_mean": float(np.sum(housing * everyone[1:]) / _some(everyone[1:].sum())),
        "housing_share_p90": housing_high,
        **dict(zip(("rent_share_p10", "rent_share_p50", "rent_share_p90"), burdens, strict=True)),
    }


def profiles(state: SteadyState) -> dict[str, Floats]:
    """Means by age, in mean incomes. Stocks are those at the end of the year."""
    economy, choices, flows = state.economy, state.choices, state.flows
    assets, home = economy.histogram_nodes, state.price * economy.houses[:, None]
    gross = 1 + economy.interest_rate + economy.mortgage_spread * (assets < 0)
    income = economy.income.level[..., None, None]
    stayer_spends = income + gross * assets - DEPRECIATION * home - choices.stay_saving
    cost = np.where(economy.option_houses, state.price, state.rent) * economy.option_sizes
    mover_spends = economy.wealth_nodes - cost[:, None] - choices.move_saving
    movers = flows.movers.sum(axis=2)[:, :, None] * choices.move_chance

    def by_age(amounts: Floats) -> Floats:
        return np.asarray(amounts.reshape(len(amounts), -1).sum(axis=1) * len(amounts))

    return {
        "income": by_age(state.mass * income),
        "consumption": by_age(state.mass * choices.stay_chance * stayer_spends)
        + by_age(movers * mover_spends),
        "rent_paid": by_age(flows.renters * economy.rented_sizes * state.rent),
        "housing": by_age(state.held * home),
        "debt": by_age(state.held * np.maximum(-assets, 0)),
        "savings": by_age(state.held * np.maximum(assets, 0)),
        "net_worth": by_age(state.held * (assets + home)),
        "ownership": by_age(flows.owners),
    }


def tenure(types: Sequence[Flows], shares: Floats, rent: float) -> dict[str, Floats]:
    """Sums by (age, z), over all types: households, owners, and tenants' income and rent."""
    economy = types[0].economy
    owners = np.tensordot(shares, [flows.owners for flows in types], 1).sum(axis=(2, 3))
    renters = np.tensordot(shares, [flows.renters for flows in types], 1)
    return {
        "households": owners + renters.sum(axis=(2, 3)),
        "owners": owners,
        "tenant_income": (renters[..., 1:] * economy.income.level[..., None]).sum(axis=(2, 3)),
        "rent_paid": rent * (renters * economy.rented_sizes).sum(axis=(2, 3)),
    }


def _some(mass: float) -> float:
    return max(mass, 1e-300)


def _ranked(values: Floats, mass: Floats) -> tuple[Floats, Floats]:
    order = np.argsort(values, axis=None)
    return values.ravel()[order], mass.ravel()[order] / _some(mass.sum())


def _quantiles(values: Floats, mass: Floats, levels: list[float]) -> list[float]:
    values, mass = _ranked(values, mass)
    return list(map(float, np.interp(levels, np.cumsum(mass) - mass / 2, values)))


def _share_of_poorer_half(values: Floats, mass: Floats) -> float:
    values, mass = _ranked(values, mass)
    amounts = np.cumsum(values * mass)
    return float(np.interp(0.5, np.cumsum(mass), amounts) / _some(amounts[-1]))
