"""The slides' moments, measured after choices. Earnings are annual, and workers' only."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from housedash.core.result import Floats
from housedash.models.us_boom.clearing import Market
from housedash.models.us_boom.economy import LABOUR_SHARE
from housedash.models.us_boom.income import AGES, WORKING_AGES, gross_income
from housedash.models.us_boom.population import DEFAULTS, OWNED, RENTED, SALES

_UNDER_35, _AGED_50, _AGED_75 = slice(7), 14, 27


class Moment(NamedTuple):
    """A row of the slides' tables: the 1998 Survey of Consumer Finances, and their model."""

    label: str
    data: float
    slides: float


TARGETED = {
    "net_worth": Moment("Net worth over earnings, aggregate", 5.5, 4.9),
    "median_net_worth": Moment("Net worth over earnings, median", 1.2, 1.2),
    "late_wealth": Moment("Median net worth, age 75 over age 50", 1.55, 1.48),
    "poor_bequests": Moment("Share of bequests left by the poorer half", 0, 0),
    "housing_share": Moment("Housing's share of spending", 0.16, 0.16),
    "ownership": Moment("Ownership", 0.66, 0.68),
    "young_ownership": Moment("Ownership under 35", 0.39, 0.33),
    "foreclosures": Moment("Foreclosures a year", 0.005, 0.001),
    "equity_share_10": Moment("Home equity over net worth, 10th percentile", 0.11, 0.13),
    "equity_share_50": Moment("Home equity over net worth, median", 0.5, 0.32),
    "equity_share_90": Moment("Home equity over net worth, 90th percentile", 0.95, 0.76),
    "size_ratio": Moment("Size of home, owners over renters", 1.5, 1.6),
    "earnings_ratio": Moment("Earnings, owners over renters", 2.1, 2.7),
    "turnover": Moment("Houses sold a year", 0.1, 0.09),
    "builders": Moment("Employment in construction", 0.05, 0.04),
}
UNTARGETED = {
    "with_mortgage": Moment("Owners with a mortgage", 0.66, 0.64),
    "with_heloc": Moment("Owners with a HELOC", 0.06, 0.02),
    "leverage": Moment("Mortgage debt over house value", 0.42, 0.46),
    "ltv_10": Moment("LTV, 10th percentile", 0.15, 0.01),
    "ltv_50": Moment("LTV, median", 0.57, 0.48),
    "ltv_90": Moment("LTV, 90th percentile", 0.92, 0.84),
    "bottom_fifth": Moment("Wealth share, bottom fifth", 0, 0),
    "middle_fifth": Moment("Wealth share, middle fifth", 0.05, 0.09),
    "top_20": Moment("Wealth share, top fifth", 0.81, 0.67),
    "top_10": Moment("Wealth share, top 10%", 0.7, 0.42),
    "top_1": Moment("Wealth share, top 1%", 0.46, 0.06),
    "house_value_10": Moment("House value over earnings, 10th percentile", 0.9, 0.93),
    "house_value_50": Moment("House value over earnings, median", 2.1, 1.8),
    "house_value_90": Moment("House value over earnings, 90th percentile", 5.5, 4.1),
}
MOMENTS = TARGETED | UNTARGETED


class _Ranked:
    """A weighted sample, in order."""

    def __init__(self, values: Floats, mass: Floats) -> None:
        present = mass > 1e-10
        values = np.broadcast_to(values, mass.shape)[present]
        order = np.argsort(values)
        self.values, self.mass = values[order], mass[present][order]
        self.rank = np.cumsum(self.mass) / self.mass.sum()

    def quantile(self, share: float) -> float:
        return float(np.interp(share, self.rank, self.values)) if len(self.values) else np.nan

    def percentiles(self, name: str) -> dict[str, float]:
        return {f"{name}_{rank}": self.quantile(rank / 100) for rank in (10, 50, 90)}

    def share(self, low: float, high: float) -> float:
        """The share of the total that lies between two ranks."""
        total = np.cumsum(self.mass * self.values)
        below, above = np.interp([low, high], self.rank, total)
        return float((above - below) / total[-1])


def _ratio(top: ArrayLike, bottom: ArrayLike) -> Floats:
    """A ratio that is undefined where the denominator is close to zero."""
    return np.asarray(top / np.where(np.abs(bottom) > 1e-7, bottom, np.nan))


def profiles(market: Market) -> dict[str, Floats]:
    """Means by age. Money is in mean yearly earnings, and flows are yearly."""
    people, economy = market.population, market.population.economy
    assert market.consumption is not None, "only a stationary market records consumption"
    owners = people.tenures[:, 1:].sum(axis=1)
    housing = market.price * people.flows[:, OWNED]
    debt = (people.tenures * economy.balances[1:]).sum(axis=1)
    liquid = people.held.sum(axis=(1, 2), dtype=np.float64) @ economy.grid.liquid
    income = people.held.sum(axis=(2, 3)) * gross_income(1, economy.replacement_rate)
    spent = (people.next_mass(economy) * market.consumption).sum(axis=(1, 2, 3), dtype=np.float64)
    return {
        "ownership": AGES * owners,
        "leverage": _ratio(debt, housing),
        "foreclosures": _ratio(people.flows[:, DEFAULTS] / 2, np.r_[0, owners[:-1]]),
        "income": AGES * income.sum(axis=1),
        "consumption": AGES * spent,
        "housing": 2 * AGES * housing,
        "debt": 2 * AGES * debt,
        "net_worth": 2 * AGES * (liquid + housing - debt),
    }


def moments(market: Market) -> dict[str, float]:
    """Our value of each of the slides' moments."""
    people, economy, by_age = market.population, market.population.economy, profiles(market)
    mass, flows, owners = people.held.astype(np.float64), people.flows.sum(axis=0), people.ownership
    home, debt = market.price * economy.houses[:, None], economy.balances[1:, None, :, None]
    wealth, work = economy.grid.liquid + home - debt, slice(WORKING_AGES)
    earnings = gross_income(1, None)[work, :, None, None] / 2
    earned, heads = (mass[work] * earnings).sum(axis=(0, 1, 3)), people.tenures[work].sum(axis=0)
    pooled = mass.sum(axis=1, keepdims=True)  # Over incomes, on which wealth does not depend.
    everyone, mortgaged = _Ranked(wealth, pooled), pooled * (debt > 0)
    old, middle = (_Ranked(wealth[j], pooled[j]).quantile(0.5) for j in (_AGED_75, _AGED_50))
    rents, sold = market.rent * people.stock, flows[SALES] + flows[DEFAULTS]
    found = {
        "net_worth": (pooled * wealth).sum() / earned.sum(),
        "median_net_worth": _Ranked(wealth[work] / earnings, mass[work]).quantile(0.5),
        "late_wealth": _ratio(old, middle),
        "poor_bequests": _Ranked(economy.estates(market.price), pooled[-1, 0]).share(0, 0.5),
        "housing_share": rents / (rents + by_age["consumption"].mean()),
        "ownership": owners,
        "young_ownership": by_age["ownership"][_UNDER_35].mean(),
        "foreclosures": people.foreclosures,
        "size_ratio": _ratio(flows[OWNED] * (1 - owners), flows[RENTED] * owners),
        "earnings_ratio": _ratio(earned[1:].sum() * heads[0], earned[0] * heads[1:].sum()),
        "turnover": _ratio(sold + people.tenures[-1, 1:].sum(), 2 * owners),
        "builders": LABOUR_SHARE
        * market.price
        * economy.construction(market.price)
        / (2 * earned.sum()),
        "with_mortgage": _ratio(mortgaged.sum(), owners),
        "with_heloc": _ratio(pooled[..., economy.grid.liquid < 0].sum(), owners),
        "leverage": people.leverage(market.price),
        "bottom_fifth": everyone.share(0, 0.2),
        "middle_fifth": everyone.share(0.4, 0.6),
        **{f"top_{top}": everyone.share(1 - top / 100, 1) for top in (20, 10, 1)},
        **_Ranked(_ratio(debt, home), mortgaged).percentiles("ltv"),
        **_Ranked(_ratio(home - debt, wealth), pooled * (home > 0) * (wealth > 1e-7)).percentiles(
            "equity_share"
        ),
        **_Ranked(home / earnings, mass[work].sum(axis=3, keepdims=True) * (home > 0)).percentiles(
            "house_value"
        ),
    }
    return {name: float(found[name]) for name in MOMENTS}


def misfit(found: dict[str, float]) -> float:
    """The mean gap to the slides' model, each over the sum of the two values: 0 to 1.

    Moments that the slides put at zero have no scale, and are left out.
    """
    pairs = [(found[name], moment.slides) for name, moment in MOMENTS.items() if moment.slides]
    return float(np.mean([abs(ours - theirs) / (abs(ours) + theirs) for ours, theirs in pairs]))
