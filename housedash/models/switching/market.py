"""From policy levers to the coefficients of the equations, and to the fundamental price."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from housedash.core.result import Floats
from housedash.models.switching.parameters import ANCHOR_RATE, SwitchingParameters

LOWEST_DISCOUNT = 1.001  # Below this R + alpha, the fundamental price counts as not finite.
NO_FUNDAMENTAL = "The fundamental price is not finite, so price levels are withheld."


@dataclass(frozen=True)
class Market:
    """The coefficients of one market, or of many: each is a number or an array, broadcast."""

    gross_discount: Any  # R
    intensity_of_choice: Any  # beta
    loan_to_value: Any
    supply_elasticity: Any  # epsilon
    position_limits: Any
    reversion_belief: Any  # phi1
    belief_gap: Any  # phi2 - phi1
    belief_inertia: Any  # delta
    risk_premium: Any  # alpha
    depreciation: Any  # d
    max_own_funds: Any  # m
    overhang_premium: Any  # psi

    @classmethod
    def of(cls, parameters: SwitchingParameters, **moved: float | Floats) -> "Market":
        """The market under `parameters`, with some of them, or R itself, moved or swept."""
        values = dict(parameters) | moved
        values.setdefault("gross_discount", _discount(values) - values["risk_premium"])
        return cls(**{field.name: values[field.name] for field in fields(cls)})

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the coefficients broadcast to."""
        return np.broadcast(*vars(self).values()).shape

    @property
    def discount(self) -> Any:
        """A = R + alpha, by which expected prices are discounted."""
        return self.gross_discount + self.risk_premium

    @property
    def has_fundamental(self) -> bool:
        """Whether the fundamental price P* = rent / (A - 1) is finite."""
        return bool(self.discount >= LOWEST_DISCOUNT)

    def take(self, index: Any) -> "Market":
        """Pick from a row of markets, as indexing picks from an array."""
        return Market(*(np.asarray(v)[index] if np.ndim(v) else v for v in vars(self).values()))


def _discount(values: dict[str, Any]) -> Any:
    """A, moved from its published value by the quarterly cost of owning and by rent growth."""
    after_tax_rate = (1 - values["mortgage_deduction"]) * values["interest_rate"]
    cost = (after_tax_rate - ANCHOR_RATE + values["property_tax"]) / 4
    growth = 1 + values["trend_rent_growth"]
    return (values["anchor_discount"] * growth + cost) / (growth + values["rent_growth"] / 4)


def rate_giving(parameters: SwitchingParameters, gross_discount: float) -> float:
    """The mortgage rate at which R has the given value. R is linear in the rate."""
    at_zero, at_one = Market.of(parameters, interest_rate=np.array([0.0, 1.0])).gross_discount
    return float((gross_discount - at_zero) / (at_one - at_zero))


def fundamental_ratio(before: Market, after: Market) -> float:
    """P* after a change over P* before it, at the same rent; NaN if either is not finite."""
    if not (before.has_fundamental and after.has_fundamental):
        return np.nan
    return float((before.discount - 1) / (after.discount - 1))


def fundamental_path(discount: float, rate_change: Floats) -> Floats:
    """P* over its value without a change, in each quarter of an announced path of the real rate.

    `discount` is A, and `rate_change` is a fraction a year whose last entry holds for ever. With
    R[t] = A + change / 4, the price is the discounted rent and next price:
    F[t] = (A - 1 + F[t+1]) / R[t]. It is NaN if the last R leaves no finite price.
    """
    gross = discount + rate_change / 4
    if gross[-1] < LOWEST_DISCOUNT:
        return np.full(len(gross), np.nan)
    # The recursion is in F - 1, so that no change gives exactly 1.
    gaps = [-rate_change[-1] / 4 / (gross[-1] - 1)]
    for change, factor in zip(rate_change[::-1].tolist(), gross[::-1].tolist(), strict=True):
        gaps.append((gaps[-1] - change / 4) / factor)
    return np.add(1, gaps[:0:-1])
