"""Earnings, pensions and entrants' wealth, in mean two-year earnings. Ages count from 0."""

from functools import cache
from math import comb

import numpy as np

from housedash.core.kernels import subroutine
from housedash.core.result import Floats

AGES, WORKING_AGES, INCOMES = 30, 22, 5
YEARS_OF_AGE = 22.5 + 2 * np.arange(AGES)
DOLLARS = 106_000
SHARES = np.array([1, 4, 6, 4, 1]) / 16
PERSISTENCE = 0.97**2
TAX_LEVEL, TAX_PROGRESSIVITY, DEDUCTIBLE_SHARE = 0.75, 0.151, 0.75

# From the author's replication files.
PENSIONS = np.array([0.371, 0.377, 0.390, 0.417, 0.472])
HEIRS = np.array([0.242, 0.429, 0.872, 0.913, 0.911])
INHERITANCES = np.array([3546, 1308, 7730, 16481, 20167]) / DOLLARS
# fmt: off
FAMILY_SIZE = np.array([
    1.074, 1.098, 1.132, 1.166, 1.201, 1.249, 1.296, 1.324, 1.348, 1.366, 1.371,
    1.362, 1.335, 1.301, 1.265, 1.222, 1.191, 1.154, 1.132, 1.115, 1.101, 1.091,
    *[1.0] * (AGES - WORKING_AGES),
])
# fmt: on


def _deviations() -> Floats:
    variances = [0.42**2]
    for _ in range(WORKING_AGES - 1):
        variances.append(PERSISTENCE**2 * variances[-1] + 0.04 * (1 + PERSISTENCE))
    return np.sqrt(variances)


@cache
def wages() -> Floats:
    """Earnings by age and income state, with mean 1 over workers. Retirees show their last."""
    age = YEARS_OF_AGE[:WORKING_AGES, None]
    profile = 0.354212 * age - 0.006568425 * age**2 + 0.0000390134 * age**3
    pay = np.exp(profile + _deviations()[:, None] * np.arange(-2, 3))
    pay /= (pay @ SHARES).mean()
    return np.vstack([pay, np.tile(pay[-1], (AGES - WORKING_AGES, 1))])


def gross_income(aggregate: float, replacement_rate: float | None) -> Floats:
    """Income by age and state. Pensions are nearly flat, or else a share of the last wage."""
    income = aggregate * wages()
    income[WORKING_AGES:] = PENSIONS if replacement_rate is None else replacement_rate * wages()[-1]
    return income


@subroutine
def net_income(income: float, interest: float) -> float:
    """Income after tax, for a household that may deduct a share of its mortgage interest.

    The tax function is that of Heathcote, Storesletten and Violante (2017), "Optimal tax
    progressivity: an analytical framework": of a taxable income y, 0.75 y^(1 - 0.151) is left.
    """
    deduction, power = min(DEDUCTIBLE_SHARE * interest, income), 1 - TAX_PROGRESSIVITY
    deducting = deduction + TAX_LEVEL * (income - deduction) ** power
    return max(TAX_LEVEL * income**power, deducting)  # type: ignore[no-any-return]


@cache
def transitions() -> Floats:
    """For each age, the chances of next period's income states. They give the exact variances."""
    deviation = _deviations()
    working = map(_rouwenhorst, PERSISTENCE * deviation[:-1] / deviation[1:])
    return np.array([*working, *[np.eye(INCOMES)] * (AGES - WORKING_AGES + 1)])


def _rouwenhorst(correlation: float) -> Floats:
    """The five-state Rouwenhorst transition matrix."""

    def heads(coins: int, chance: float) -> list[float]:
        return [comb(coins, k) * chance**k * (1 - chance) ** (coins - k) for k in range(coins + 1)]

    keep = (1 + correlation) / 2
    return np.array([np.convolve(heads(up, keep), heads(4 - up, 1 - keep)) for up in range(5)])


def entrants(liquid: Floats, scale: float) -> Floats:
    """A cohort's mass by income state and liquid node. Heirs' wealth is drawn exponentially."""
    draws = -np.log(1 - (np.arange(400) + 0.5) / 400)
    nodes = np.arange(len(liquid))
    mass = np.zeros((INCOMES, len(liquid)))
    for row, share, mean in zip(mass, HEIRS, INHERITANCES, strict=True):
        places = np.interp(scale * mean * draws, liquid, nodes)
        row += share * np.maximum(1 - abs(places[:, None] - nodes), 0).mean(axis=0)
        row[liquid == 0] += 1 - share
    return np.asarray(mass * SHARES[:, None] / AGES)
